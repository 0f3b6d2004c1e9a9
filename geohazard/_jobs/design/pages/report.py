"""What a report says, in order."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...._engine.site import Site, origin
from ...._layers import bundled
from ...._output import site_rows
from ...._output.document.blocks import Block, Cautions, Document, Heading, Line, Table, Text, Tiles
from ...._output.drawing.picture import Picture
from ...._output.drawing.typeface import FAMILY
from ...._rules import yaghmaei_sabegh
from ...._rules.workings import trimmed
from ...._text.catalogue import Phrases
from ...._text.messages import quoted
from ..ground import NEARBY_KM, Ground
from ..report import Report
from ..result import Result
from . import building, locator, spectra, wall, workings
from .lines import Lines, of_row, sentences, site_lines

_MOST_FAULTS = 15
# These change what the first page's numbers mean; the others stand beside their sections.
_GRAVE = (
    "system_not_allowed", "dynamic_analysis_required", "r_above_table", "group_assumed",
    "r_unchecked", "period_suspect", "mass_irregular",
    "masonry_by_rules", "no_thrust_solution", "base_slides", "soil_unknown", "site_study_likely",
    "inputs_unused", "check_failed", "cantilever_period_assumed", "site_study_required",
    "group_raised", "links_assumed_flexural", "irregular_by_3rd_edition",
)  # fmt: skip
_DRAWN_ONLY = ("relief.tif", "neighbours.geojson")


def document(
    report: Report,
    ground: Ground,
    inputs: Mapping[str, Any],
    title: str | None,
    say: Phrases,
) -> Document:
    details = [
        *spectra.blocks(report.spectrum, say, with_workings=True),
        _own_warnings(report.spectrum, say),
        *_surroundings(ground, say),
    ]
    if report.building:
        details += [
            *building.blocks(report.building, say),
            _own_warnings(report.building, say),
        ]
    if report.wall:
        details += [*wall.blocks(report.wall, say), _own_warnings(report.wall, say)]
    details += _record(inputs, say)
    subject = site_rows.title(report.site, say)
    stamp = f"{site_rows.stamp(report.site.edition, say)} · {say('screening_only')}"
    return Document(
        say("report_title"),
        title or "",
        subject,
        stamp,
        _answer(report, ground, say),
        details,
    )


def _own_warnings(result: Result, say: Phrases) -> Cautions:
    return Cautions(
        [text for code, text in sentences(result, say).items() if code not in result.site.warnings]
    )


def _answer(report: Report, ground: Ground, say: Phrases) -> list[Block]:
    site = report.site
    headline = {
        "design_acceleration": (say("tile_acceleration"), f"{site.design_acceleration:.2f}"),
        "fault_distance_km": (say("tile_distance"), site_rows.distance(site.fault_distance_km)),
        "na": ("Na", f"{site.na:.2f}"),
        "nv": ("Nv", f"{site.nv:.2f}"),
    }
    if site.sds is not None:
        sign = "≤ " * ("upper_bound" in site.warnings)
        headline = {
            "sds": ("SDS, g", f"{sign}{site.sds:.3f}"),
            "sd1": ("SD1, g", f"{sign}{site.sd1:.3f}"),
            "fault_distance_km": headline["fault_distance_km"],
        }
    tiles = [
        Line(*shown, found.kind)
        for name, shown in headline.items()
        if (found := origin(site, name))
    ]
    values: list[Block] = []
    for heading, rows in site_rows.sections(site, say):
        values += [Heading(heading), *(of_row(row, say) for row in rows)]
    if report.wall:
        lines = Lines(report.wall, say)
        tiles += [replace(line, label="kh") for line in lines.formatted(kh="{:.3f}")]
        values += lines.formatted(thrust_kn_m="{:.1f} kN/m", design_weight_kn_m="{:.1f} kN/m")
    else:
        tiles.append(Line("kh", f"{site.wall_kh:.3f}", "paper"))
    if report.building:
        # C is no surer than the A that it multiplies.
        tiles += [
            replace(line, label="C", kind="inferred" if tiles[0].kind == "inferred" else line.kind)
            for line in Lines(report.building, say).formatted(seismic_coefficient="{:.4f}")
        ]
        values += building.summary(report.building, say)
    said: dict[str, str] = {}
    for result in filter(None, (report.spectrum, report.building, report.wall)):
        said |= sentences(result, say)
    grave = (*_GRAVE, *ground.settings.rules.CAVEATS.rules)
    understood = map(Text, site_rows.as_understood(site, say))
    return [
        Tiles(tiles),
        Text(site_rows.standing(site.edition, say)),
        Picture(partial(locator.draw, site, ground.settings, say), say("about_locator")),
        *values,
        Heading(say("heading_warnings")),
        Cautions(
            [*(said[code] for code in grave if code in said), *site_rows.site_cautions(site, say)]
        ),
        *understood,
        *map(Text, filter(None, [site_rows.own_input(ground.settings, say)])),
        Text(say("kinds")),
    ]


def _both(readings: Iterable[str]) -> str:
    by_trace, by_plane = readings
    return by_trace if by_trace == by_plane else f"{by_trace} ({by_plane})"


def _surroundings(ground: Ground, say: Phrases) -> list[Block]:
    site, rows = ground.site, []
    layer, point = ground.settings.faults, (site.latitude, site.longitude)
    distances = np.array([reach.distances_km(*point) for reach in (layer, layer.planes)]).T
    order = np.argsort(distances[:, 1], kind="stable")
    nearby = order[: max(1, np.count_nonzero(distances[:, 1] <= NEARBY_KM))]
    for fault, km in ((layer.faults[i], distances[i]) for i in nearby[:_MOST_FAULTS]):
        magnitude = ground.magnitude_of(fault)
        factors = yaghmaei_sabegh.factors(km, np.full(2, magnitude))
        rows.append(
            [
                site_rows.fault_label(fault.fault_id, fault.name, say)[:120],
                _both(map(site_rows.distance, km)),
                f"{fault.length_km:.0f}",
                f"{magnitude}",
                "-" if fault.slip_rate_mm_yr is None else trimmed(fault.slip_rate_mm_yr, 2),
                *(_both(map("{:.2f}".format, factor)) for factor in factors),
            ]
        )
    more = len(nearby) - len(rows)
    events = [
        [e.date[:10], f"{e.magnitude:.1f}", f"{e.distance_km:.0f}", f"{e.depth_km:.0f}", e.event_id]
        for e in site.earthquakes
    ]
    head = [say("fault"), say("distance"), say("length"), "Mw", say("slip_rate"), "Na", "Nv"]
    return [
        Heading(say("heading_nearby"), major=True),
        Table(head, rows, (27, 15, 11, 6, 15, 13, 13)),
        Text(
            " ".join(
                [
                    *[say("more_faults", count=more)] * bool(more),
                    say("about_planes"),
                    say("names_labelled"),
                ]
            )
        ),
        Heading(say("heading_workings")),
        *_site_workings(ground, say),
        Heading(say("heading_earthquakes")),
        Table(
            [say(key) for key in ("date", "magnitude", "distance", "depth", "event")],
            events,
            (2, 2, 2, 2, 4),
        )
        if events
        else Text(say("no_earthquakes")),
        *_history(site, say),
    ]


def _history(site: Site, say: Phrases) -> list[Block]:
    rows = [
        [site_rows.year(e.year, say), f"≈ {e.magnitude:.1f}", f"≈ {e.distance_km:.0f}", e.source]
        for e in site.historical_earthquakes
    ]
    head = [say(key) for key in ("date", "magnitude", "distance", "heading_sources")]
    table: list[Block] = [Heading(say("heading_historical")), Table(head, rows, (2, 2, 2, 6))]
    return [*table, Text(say("about_historical"))] if rows else []


def _site_workings(ground: Ground, say: Phrases) -> list[Line]:
    site, profile = ground.site, ground.settings.soil_profile
    fault = next(fault for fault, _ in ground.faults if fault.fault_id == site.governing_fault_id)
    formulas = {
        "magnitude": workings.magnitude(site, fault),
        "factors_by_plane"
        if site.factor_distance == "rupture"
        else "factors": workings.near_fault_factors(site),
        "wall_kh": workings.wall_kh(site.wall_g, site.wall_displacement_mm, site.wall_kh),
        "vs30": workings.vs30(profile, site.vs30) if profile else "",
    }
    return [
        replace(line, working=formula)
        for label, formula in formulas.items()
        for line in site_lines(site, say, label)
    ]


def _shown(name: str, value: Any, say: Phrases) -> str:
    """Of a file only the name: a report is sent to others."""
    if isinstance(value, bool):
        return say("yes" if value else "no")
    if (
        isinstance(value, str | os.PathLike)
        and name != "place"
        and Path(value).suffix[1:2].isalpha()
    ):
        return Path(value).name
    if hasattr(value, "columns"):
        return say("a_table", count=len(value))
    return trimmed(value, 8) if isinstance(value, float) else quoted(value, 1500)[1:-1]


def _record(inputs: Mapping[str, Any], say: Phrases) -> list[Block]:
    given = [
        [name.replace("_", "-"), _shown(name, value, say)]
        for name, value in inputs.items()
        if value is not None
    ]
    layers = [
        [layer["file"], layer["version"], layer["sha256"][:12]]
        for layer in bundled.manifest()
        if layer["file"] not in _DRAWN_ONLY and not layer["file"].startswith(FAMILY)
    ]
    limits = ("screening_only", "limit_zones", "limit_text", "limit_hazards")
    return [
        Heading(say("heading_inputs"), major=True),
        Table([say("option"), say("value")], given, (1, 3)),
        Heading(say("heading_data")),
        Table([say("layer_file"), say("version"), "SHA-256"], layers, (22, 60, 16)),
        Text(say("credits")),
        Heading(say("heading_limits")),
        Cautions([say(key) for key in limits]),
    ]
