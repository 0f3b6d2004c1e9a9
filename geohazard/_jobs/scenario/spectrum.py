"""A scenario's whole spectrum at one place, beside the code's."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._engine import spectral
from ..._engine.site import Site
from ..._output import site_rows
from ..._output.document.blocks import Heading, Table, Text
from ..._output.drawing import charts
from ..._output.drawing.picture import Frame, Picture
from ..._rules.ground_motion import combined
from ..._rules.ground_motion.common import MECHANISMS, Case
from ..._run.job import Job, PlaceDetail
from ..._run.place import Location, site_at
from ..._text.catalogue import Phrases, warning_sentence
from ..design.ground import Ground
from ..design.spectra import design_spectrum
from .shaking import in_g

if TYPE_CHECKING:
    from ..._output.drawing.paper import Paper

_SHOWN_PERIODS = (0.0, 0.2, 0.5, 1.0, 2.0)


def beside_the_code(job: Job, at: Location, row: Mapping[str, Any], source: str) -> PlaceDetail:
    """`source` says in words what shakes the place."""
    say, settings = job.say, job.settings
    if settings.rules.HAS_ZONES:
        settings = replace(settings, vs30=row["vs30"])
    ground = Ground(site_at(at, settings), settings)
    ground.require_values()
    spectrum = _spectrum(row, ground)
    return PlaceDetail(
        blocks=[Text(source), Heading(say("heading_shaking")), _table(job, spectrum)],
        notes=[_about_the_code(ground.site, say)],
        data={"spectrum": spectrum},
        plot=Picture(partial(_plot, spectrum, say), say("plot_title")),
        plot_subject=[source] if row["fault_id"] else [job.title(), source],
    )


def _spectrum(row: Mapping[str, Any], ground: Ground) -> dict[str, Any]:
    periods, mechanism = combined.periods(), MECHANISMS.index(row["mechanism"])
    given = row["magnitude"], mechanism, row["rupture_distance_km"], row["vs30"]
    case = Case._make(np.array([value]) for value in given)
    ln, sigma = np.array(list(combined.motion(periods, case)))[..., 0].T
    return {
        "periods": periods,
        "median": in_g(ln).tolist(),
        "percentile_84": in_g(ln + sigma).tolist(),
        "code": design_spectrum(ground, np.array(periods)).round(4).tolist(),
        "edition": ground.site.edition,
        "soil_type": ground.site.soil_type,
        "ss_basis": ground.site.ss_basis,
    }


def _about_the_code(site: Site, say: Phrases) -> str:
    edition, a = say(f"edition_{site.edition}"), f"{site.design_acceleration:.2f}"
    key = f"code_{site.zone_basis}" if site.soil_type else "code_5"
    code = say(key, edition=edition, a=a, soil=site.soil_type)
    doubts = (warning_sentence(c, say.lang) for c in site.warnings if c in spectral.DOUBTS)
    return " ".join([code, *doubts, site_rows.standing(site.edition, say)])


def _table(job: Job, spectrum: dict[str, Any]) -> Table:
    say, curves = job.say, [spectrum[name] for name in ("median", "percentile_84", "code")]
    head = [f"{say(key)}{say('comma')}g" for key in ("median", "percentile_84", "curve_code")]
    rows = [
        [f"{period:g}" if period else "PGA", *(job.shown("pga_g", curve[i]) for curve in curves)]
        for i, period in enumerate(spectrum["periods"])
        if period in _SHOWN_PERIODS
    ]
    return Table([say("axis_period"), *head], rows)


def _plot(spectrum: dict[str, Any], say: Phrases, paper: "Paper", frame: Frame) -> None:
    axes = charts.chart(paper, frame, say("axis_period"), say("axis_sa"))
    code = say("curve_code") + say("comma") + say(f"edition_{spectrum['edition']}")
    for name, label, look in (
        ("code", code, "code"),
        ("percentile_84", say("curve_84"), "site_specific_floor"),
        ("median", say("curve_median"), "near_fault"),
    ):
        axes.plot(spectrum["periods"], spectrum[name], label=label, **charts.curve_style(look))
    axes.set_xlim(0, spectrum["periods"][-1])
    charts.legend_over_curves(paper, axes)
