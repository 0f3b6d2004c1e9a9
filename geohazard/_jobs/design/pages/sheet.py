"""The sheet that an engineer signs: what the chosen edition uses, and what was asked for."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ...._engine.site import Site, origin
from ...._input.options import declared
from ...._output import site_rows
from ...._output.document.blocks import (
    Block,
    Cautions,
    Heading,
    Line,
    Signature,
    Text,
    Tiles,
    Values,
)
from ...._output.document.editing import with_numbered_sources
from ...._output.drawing.picture import Picture
from ...._rules.editions import EDITIONS
from ...._text.catalogue import Phrases
from ..building_record import Building
from ..ground import Ground
from ..report import Report
from . import brief, inputs, locator, plots, wall, workings
from .building import verdict
from .lines import Lines, sentences, site_lines

_MAP_MM, _SPECTRUM_MM = 62.0, 52.0
_STOREYS_IN_ONE_COLUMN = 8
# The options of a building that its other lines already show.
_SHOWN_ANYWAY = (
    "system", "height_m", "storeys", "importance_group", "behaviour_factor", "weight_kn",
    "storey_weights_kn", "storey_heights_m", "compare_editions",
)  # fmt: skip
# These concern spectra that only the full report has.
_OF_OTHER_SPECTRA = ("sedghi_below_code", "attenuation_mismatch", "near_fault_is_3rd_edition")
# These can stop the design, so they stand under the headline.
_GRAVE = (
    "system_not_allowed", "check_failed", "inside_fault_zone", "on_fault_trace",
    "study_below_floor", "site_study_required", "dynamic_analysis_required",
)  # fmt: skip


def blocks(report: Report, ground: Ground, given: Mapping[str, Any], say: Phrases) -> list[Block]:
    site, building = report.site, report.building
    has_walls = not building or report.wall or given.get("displacement_mm") is not None
    warnings = _warnings(report, bool(has_walls), say)
    grave = [warnings.pop(code) for code in _GRAVE if code in warnings]
    body: list[Block] = [
        Tiles(_tiles(report, say)),
        Cautions(grave),
        Text((site_rows.standing if has_walls else site_rows.brief_standing)(site.edition, say)),
        Picture(
            partial(locator.draw, site, ground.settings, given.get("tiles"), say),
            say("about_locator"),
            _MAP_MM,
        ),
        *(_building(building, given, say) if building else _site(site, say)),
        *_spectrum(report, say),
        *(_results(building, say) if building else []),
        *(_walls(report, say) if has_walls else []),
    ]
    body, sources = with_numbered_sources(body, say)
    notes = [*site_rows.as_understood(site, say), site_rows.own_input(ground.settings, say)]
    return [
        *body,
        Heading(say("heading_other_warnings" if grave else "heading_warnings")),
        Cautions(site_rows.cautions(warnings, site, say)),
        *map(Text, filter(None, notes)),
        Text(f"{sources.text} {say('names_labelled')} {say('credits_of_map')}"),
        Text(f"{say('kinds')} {say('screening_only')}"),
        Signature(
            say("sign_heading"),
            [say(f"sign_{n}") for n in ("name", "licence", "date", "signature")],
        ),
    ]


def _tiles(report: Report, say: Phrases) -> list[Line]:
    site, building, rules = report.site, report.building, EDITIONS[report.site.edition]
    sign = "≤ " * ("upper_bound" in site.warnings)
    shown = (
        {"design_acceleration": (say("tile_acceleration"), f"{site.design_acceleration:.2f}")}
        if rules.HAS_ZONES
        else {n: (f"{n.upper()} (g)", f"{sign}{getattr(site, n):.3f}") for n in ("sds", "sd1")}
    )
    if not (building and building.storey_forces):
        distance = site_rows.distance(site.fault_distance_km)
        shown["fault_distance_km"] = say("tile_distance"), distance
    # An edition that forbids Na and Nv says so in its caveats.
    if not building and not rules.CAVEATS.near_fault:
        shown |= {"na": ("Na", f"{site.na:.2f}"), "nv": ("Nv", f"{site.nv:.2f}")}
    tiles = [Line(*texts, found.kind) for n, texts in shown.items() if (found := origin(site, n))]
    if report.wall:
        tiles += [replace(t, label="kh") for t in Lines(report.wall, say).formatted(kh="{:.3f}")]
    return tiles + (_building_tiles(building, tiles[0].kind, sign, say) if building else [])


def _building_tiles(building: Building, kind_of_hazard: str, sign: str, say: Phrases) -> list[Line]:
    """C and V are no surer than the hazard that they start from."""
    lines = Lines(building, say)
    formats = {"period_s": "{:.3f}", "seismic_coefficient": "{:.4f}", "base_shear_kn": "{:.1f}"}
    tiles = []
    for name, form in formats.items():
        of_hazard = name != "period_s"
        for line in lines.formatted(**{name: sign * of_hazard + form}):
            kind = kind_of_hazard if of_hazard and kind_of_hazard == "inferred" else line.kind
            tiles.append(Line(say(f"tile_{name}"), line.value, kind))
    tiles.append(Line(say("allowed"), verdict(building.allowed, None, say), "code"))
    if "check_failed" in building.warnings:
        tiles.append(Line(say("tile_checks"), say("tile_checks_failed"), "code"))
    return tiles


def _site(site: Site, say: Phrases) -> list[Block]:
    """Without a building, all of the site's own values."""
    of_code: tuple[str, ...] = ("acceleration", "zone", "acceleration_range", "vs30", "soil_type")
    if not EDITIONS[site.edition].HAS_ZONES:
        of_code = ("ss", "s1", "site_class", *site_rows.design_fields(site), "study_floor")
    of_faults = ("nearest_fault", "drawn_trace", "in_fault_zone", "rupture_distance", "strike")
    of_paper = ("governing_fault", "governing_plane", "magnitude", "factors", "factors_by_plane")
    return [
        Heading(say("heading_zone", edition=say(f"edition_{site.edition}"))),
        Values(site_lines(site, say, *of_code)),
        Heading(say("heading_faults")),
        Values(site_lines(site, say, *of_faults)),
        Heading(say("heading_proposed_factors")),
        Values(site_lines(site, say, *of_paper)),
    ]


def _building(building: Building, given: Mapping[str, Any], say: Phrases) -> list[Block]:
    further = {n: given.get(n) for n in declared("design.building") if n not in _SHOWN_ANYWAY}
    used = {n: value for n, value in further.items() if n not in building.unused_inputs}
    unused = {name: given.get(name, True) for name in building.unused_inputs}
    lines = brief.description(building, say)
    for label, options in (("further_inputs", used), ("inputs_not_used", unused)):
        if said := [f"{name}: {value}" for name, value in inputs.in_words(options, say)]:
            lines.insert(-1, Line(say(label), say("semicolon").join(said), "user"))
    shear: list[Block] = [Heading(say("heading_shear")), Values(brief.shear(building, say))]
    return [
        Heading(say("heading_site")),
        Values(brief.site_values(building, say)),
        Heading(say("heading_building")),
        Values(lines),
        *(shear if building.storey_forces else []),
        *[Text(say("stress_level"))] * (building.na is not None),
        *brief.near_fault_shear(building, say),
    ]


def _spectrum(report: Report, say: Phrases) -> list[Block]:
    """Masonry is designed without one."""
    if report.building and not report.building.storey_forces:
        return []
    soil = report.spectrum.soil_type or say("soil_worst")
    heading = say("heading_code_spectrum", soil=soil)
    draw = partial(plots.code_spectrum, report.spectrum, report.building, say)
    return [Heading(heading), Picture(draw, heading, _SPECTRUM_MM)]


def _results(building: Building, say: Phrases) -> list[Block]:
    forces: list[Block] = []
    if building.storey_forces:
        table, is_long = (
            brief.storey_table(building, say),
            building.storeys > _STOREYS_IN_ONE_COLUMN,
        )
        line = Lines(building, say).line("storey_forces", "", say("force_at_level"))
        # The diaphragm's force follows it, and belongs to the full report.
        line = replace(
            line, working=line.working.split(";  ")[0], clause=line.clause.split(say("comma"))[0]
        )
        forces = [
            Heading(say("heading_storeys")),
            Values([line]),
            brief.in_halves(table) if is_long else table,
        ]
    return [
        *forces,
        *brief.table_notes(building, say),
        *brief.demands(building, say),
        *brief.asked_for(building, say),
    ]


def _walls(report: Report, say: Phrases) -> list[Block]:
    site, own = report.site, report.wall
    # Under an edition without zones, the A behind the wall's area is shown nowhere else.
    labels = ("acceleration",) * (not EDITIONS[site.edition].HAS_ZONES)
    lines = site_lines(site, say, *labels, "wall_region", "wall_coefficients", "wall_other")
    if own is None:
        working = workings.wall_kh(site.wall_g, site.wall_displacement_mm, site.wall_kh)
        lines += [replace(line, working=working) for line in site_lines(site, say, "wall_kh")]
    else:
        lines += wall.kh_lines(own, say)
    found: list[Block] = [Heading(say("heading_proposed_walls")), Values(lines)]
    if own and own.wall_height_m is not None:
        found += [Heading(say("heading_thrust")), Values(wall.thrust_lines(own, say))]
    return found


def _warnings(report: Report, has_walls: bool, say: Phrases) -> dict[str, str]:
    site = report.site
    of_site = dict(zip(site.warnings, site.warning_messages(say.lang), strict=True))
    if report.building:
        said = brief.warnings(report.building, say)
    else:
        of_spectrum = sentences(report.spectrum, say).items()
        said = {c: text for c, text in of_spectrum if c not in _OF_OTHER_SPECTRA} | of_site
    if has_walls:
        said |= {code: text for code, text in of_site.items() if code.startswith("wall_")}
    return said | (sentences(report.wall, say) if report.wall else {})
