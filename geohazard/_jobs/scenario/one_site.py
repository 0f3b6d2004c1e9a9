"""A scenario at one place, with its whole spectrum beside the code's."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..._engine.columns import warning_mask
from ..._input.batch import Batch
from ..._output import site_rows
from ..._output.document.blocks import Frame, Picture
from ..._output.drawing import charts
from ..._output.screened import Screened
from ..._rules.ground_motion import combined
from ..._rules.ground_motion.common import MECHANISMS, Case
from ..._run.place import location_of, site_at
from ..._run.site_list import Progress
from ..._run.summary_text import cautions, source_text
from ..._text.catalogue import Phrases
from ..design.ground import Ground
from ..design.spectra import design_spectrum
from .shaking import Shaking, in_g, vocabulary
from .summary import ScenarioSummary, Tally

if TYPE_CHECKING:
    from ..._output.drawing.paper import Paper


class OneSite:
    def __init__(self, place: object, crs: object, shaking: Shaking) -> None:
        self.shaking, settings = shaking, shaking.settings
        at = location_of(place, crs, settings)
        columns = shaking.at(np.array([at.latitude]), np.array([at.longitude]))
        columns["warnings"][:] |= warning_mask(
            {"namesakes": np.array([bool(at.namesakes)])}, 1, vocabulary()
        )
        self._row = columns.row(0)
        if settings.rules.HAS_ZONES:
            settings = replace(settings, vs30=self._row["vs30"])
        self.site = site_at(at, settings)
        self._ground = Ground(self.site, settings)
        self._ground.require_values()
        self.title = site_rows.title(self.site, shaking.say)
        self._part = Screened(
            Batch(pd.DataFrame({"place": [self.site.place or self.title]})), columns, None
        )

    def counted_parts(self, progress: Progress | None = None) -> Iterator[Screened]:
        yield self._part

    parts = counted_parts

    def spectrum(self) -> dict[str, Any]:
        row, periods = self._row, combined.periods()
        given = (
            row["magnitude"],
            MECHANISMS.index(row["mechanism"]),
            row["rupture_distance_km"],
            row["vs30"],
        )
        ln, sigma = np.array(
            list(combined.motion(periods, Case._make(np.array([v]) for v in given)))
        )[..., 0].T
        return {
            "periods": periods,
            "median": in_g(ln).tolist(),
            "percentile_84": in_g(ln + sigma).tolist(),
            "code": design_spectrum(self._ground, np.array(periods)).round(4).tolist(),
            "edition": self.site.edition,
            "soil_type": self.site.soil_type,
        }

    def notes(self) -> list[str]:
        say, site = self.shaking.say, self.site
        edition, soil = say(f"edition_{site.edition}"), site.soil_type
        a = f"{site.design_acceleration:.2f}"
        code = (
            say(f"code_{site.zone_basis}", edition=edition, a=a, soil=soil)
            if soil
            else say("code_5", edition=edition)
        )
        return [
            *self.shaking.notes(),
            f"{code} {site_rows.standing(site.edition, say)}",
            *site_rows.namesakes(site, say),
        ]

    def summary(self) -> ScenarioSummary:
        tally = Tally()
        tally.rank(tally.add(self._part.columns), lambda _: [self.title])
        return replace(tally.summary(self.shaking, self.notes()), spectrum=self.spectrum())

    def write_plot(self, path: Path) -> None:
        say, found = self.shaking.say, self.summary()
        picture = Picture(partial(_plot, self.spectrum(), say), say("plot_title"))
        named = [] if self._row["fault_id"] else [found.earthquake]
        subject = ". ".join([self.title, *named, source_text(self._row, say)])
        charts.write(picture, subject, [*found.notes, *cautions(found, say)], path, say)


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
