"""A building as blocks."""

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import partial
from typing import Any

from ...._output.document.blocks import Block, Heading, Line, Table, Text
from ...._output.drawing.picture import Frame, Picture
from ...._rules.editions import EDITIONS
from ...._rules.editions.protocol import Edition
from ...._rules.workings import trimmed
from ...._text.catalogue import Phrases
from ..building_record import Building, Compared, Storey
from . import details, plots
from .lines import Lines, hazard_lines, site_lines

KN, SECONDS, FACTOR, COEFFICIENT = "{:.1f} kN", "{:.3f} s", "{:.3f}", "{:.4f}"
IN_G, _OF_WP = "{:.3f} g", "{:.3f} Wp"


def verdict(answer: bool | None, reason: str | None, say: Phrases) -> str:
    word = say({True: "yes", False: "no", None: "open"}[answer])
    return f"{word}: {say('why_' + reason)}" if reason else word


def permission(building: Building, say: Phrases) -> str:
    """Whether its system is allowed, with any height limit that it exceeds."""
    limit = next((s.height_limit_m for s in building.systems if s.system == building.system), None)
    if building.reason == "too_tall" and limit:
        return f"{say('no')}: {say('why_too_tall_at', limit=f'{limit:g}')}"
    return verdict(building.allowed, building.reason, say)


def vertical_loads(building: Building, lines: Lines) -> list[Line]:
    (general,) = lines.formatted(vertical_coefficient=_OF_WP)
    return [
        replace(general, label=lines.say(f"vertical_load_{building.edition}")),
        *lines.formatted(
            cantilever_vertical_coefficient=_OF_WP,
            member_vertical_coefficient=_OF_WP,
            cantilever_uplift_coefficient=_OF_WP,
        ),
    ]


def blocks(building: Building, say: Phrases) -> list[Block]:
    lines = Lines(building, say)
    size = say("size_value", height=trimmed(building.height_m), storeys=building.storeys)
    return [
        Heading(
            say("heading_building") + say("comma") + say(f"edition_{building.edition}"), major=True
        ),
        Line(say("system"), say(f"system_{building.system}")),
        Line(say("size"), size),
        lines.line("allowed", permission(building, say)),
        *hazard_lines(building.site, say),
        *lines.formatted(
            importance_group="{}",
            importance_factor="{:g}",
            seismic_design_category="{}",
            behaviour_factor="{:g}",
            overstrength_factor="{:g}",
            deflection_factor="{:g}",
        ),
        *details.storey_table(building, say),
        *(_shear(building, lines) + _storeys(building, lines) if building.storey_forces else []),
        *(_loads(building, lines) if building.vertical_coefficient else []),
        *details.storey_model(building, lines),
        *details.checks(building, lines),
        *(_requirements(building, lines) if building.requirements else []),
        *about_options(building, say),
        *(_side_by_side(building, say) if building.editions else []),
        *_directivity(building, lines),
        *(
            _systems(building, lines)
            if EDITIONS[building.edition].systems()[building.system].is_building
            else []
        ),
    ]


def force_format(building: Building) -> str:
    return "{:.1f}" if building.force_unit == "kN" else "{:.4f}"


def shear_formats(building: Building) -> dict[str, str]:
    """The steps from the site's values to the base shear, in order."""
    return {
        "sds": IN_G,
        "sd1": IN_G,
        "empirical_period_s": SECONDS,
        "period_s": SECONDS,
        "shape_factor": FACTOR,
        "correction_factor": FACTOR,
        "response_factor": FACTOR,
        "spectral_acceleration": IN_G,
        "redundancy_factor": "{:g}",
        "seismic_coefficient_min": COEFFICIENT,
        "seismic_coefficient": COEFFICIENT,
        "seismic_coefficient_at_floor": COEFFICIENT,
        "seismic_coefficient_without_redundancy": COEFFICIENT,
        "weight_kn": KN,
        "base_shear_kn": KN,
        "overturning_moment_kn_m": "{:.0f} kN·m",
        "foundation_overturning_moment_kn_m": "{:.0f} kN·m",
        "least_dynamic_coefficient": COEFFICIENT,
        "distribution_exponent": FACTOR,
        "top_force": f"{force_format(building)} {building.force_unit}",
    }


def _shear(building: Building, lines: Lines) -> list[Block]:
    say = lines.say
    soil = "{}" if building.site.soil_type else say("soil_governing", soil="{}")
    found: list[Block] = [
        Heading(say("heading_shear")),
        *lines.formatted(soil_type=soil, **shear_formats(building)),
    ]
    if building.na is None:
        return found
    return [
        *found,
        Text(say("stress_level")),
        Heading(say("heading_near_shear")),
        *site_lines(building.site, say, "nearest_fault", "governing_fault"),
        lines.line(
            "nv",
            say("factors_value", na=f"{building.na:.2f}", nv=f"{building.nv:.2f}"),
            say("factors"),
        ),
        *(
            lines.formatted(near_fault_soil_type=soil)
            if building.near_fault_soil_type != building.soil_type
            else []
        ),
        *lines.formatted(
            near_fault_response_factor=FACTOR,
            near_fault_seismic_coefficient=COEFFICIENT,
            near_fault_base_shear_kn=KN,
        ),
    ]


def _storeys(building: Building, lines: Lines) -> list[Block]:
    say, storeys = lines.say, building.storey_forces
    formats = {"level": "{}", "height_m": "{:.2f}"}
    names = [item.name for item in fields(Storey) if getattr(storeys[0], item.name) is not None]
    rows = [
        [formats.get(name, force_format(building)).format(getattr(storey, name)) for name in names]
        for storey in reversed(storeys)
    ]
    line = lines.line(
        "storey_forces", say(f"storeys_in_{building.force_unit}"), say("storeys_unit")
    )
    return [
        Heading(say("heading_storeys")),
        line,
        Table([say(f"storey_{name}") for name in names], rows),
        *[Text(say("about_torsion"))] * ("accidental_torsion" in names),
    ]


def _loads(building: Building, lines: Lines) -> list[Block]:
    say, drift = lines.say, "{:.4f} h"
    parts = [
        replace(
            lines.line("part_coefficients", _OF_WP.format(value), say(f"part_{name}")),
            working=lines.workings[f"part_coefficients.{name}"],
        )
        for name, value in building.part_coefficients.items()
    ]
    is_capped = building.drift_period_s != building.period_s
    return [
        Heading(say("heading_loads")),
        *vertical_loads(building, lines),
        *(
            lines.formatted(
                drift_period_s=SECONDS,
                drift_coefficient=COEFFICIENT,
                drift_distribution_exponent=FACTOR,
            )
            if is_capped
            else []
        ),
        *parts,
        *lines.formatted(
            service_coefficient=COEFFICIENT,
            service_shear_kn=KN,
            drift_limit=drift,
            elastic_drift_limit=drift,
            service_drift_limit=drift,
            separation_gap_m="{:.3f} m",
            property_line_gap_m="{:.3f} m",
            separation_gap_by_drift_m="{:.3f} m",
            property_line_gap_by_drift_m="{:.3f} m",
        ),
        Text(say(f"about_loads_{building.edition}")),
    ]


def about_options(building: Building, say: Phrases) -> list[Block]:
    flags = say("comma").join(f"--{name.replace('_', '-')}" for name in building.unused_inputs)
    lacks_ss = any(each.problem == "needs_ss_s1" for each in building.editions)
    said = [say("unused_inputs", options=flags)] * bool(flags) + [
        say("hint_needs_ss_s1")
    ] * lacks_ss
    return list(map(Text, said))


def picture(building: Building, say: Phrases) -> Picture:
    """Whichever of the two plots the building has, one under the other."""
    parts = [details.picture(building, Lines(building, say))] * bool(building.modes)
    parts += [_editions(building, say)] * bool(building.editions)

    def draw(paper: Any, frame: Frame) -> None:
        for part in parts:
            part.draw(paper, frame._replace(height=part.height))
            frame = frame._replace(top=frame.top + part.height)

    about = say("semicolon").join(part.description for part in parts)
    return Picture(draw, about, sum(part.height for part in parts))


def _editions(building: Building, say: Phrases) -> Picture:
    return Picture(partial(plots.editions, building, say), say("heading_editions"), 80)


def _outcome(each: Compared, group: int, say: Phrases) -> str:
    if each.problem:
        return say.all.get(f"problem_{each.problem}", say("problem_other"))
    said = verdict(each.allowed, each.reason, say)
    is_same = each.importance_group == group
    return said if is_same else say("group_in_edition", verdict=said, group=each.importance_group)


def editions_table(building: Building, say: Phrases) -> Table:
    numbers = {
        "behaviour_factor": "{:g}",
        "period_s": "{:.3f}",
        "seismic_coefficient": COEFFICIENT,
    }
    rows = [
        [
            say(f"edition_{each.edition}"),
            say(f"system_{each.system}") if each.system else "-",
            _outcome(each, building.importance_group, say),
            each.soil_type or "-",
            *("-" if (v := getattr(each, n)) is None else f.format(v) for n, f in numbers.items()),
        ]
        for each in building.editions
    ]
    head = [say("head_edition"), say("system"), say("allowed"), say("soil_type"), "R", "T, s", "C"]
    return Table(head, rows, (13, 30, 27, 9, 6, 8, 9))


def _side_by_side(building: Building, say: Phrases) -> list[Block]:
    return [
        Heading(say("heading_editions")),
        editions_table(building, say),
        Text(say("about_editions")),
        _editions(building, say),
    ]


def _requirements(building: Building, lines: Lines) -> list[Block]:
    say = lines.say
    demands = [
        lines.line(f"requirements.{name}", verdict(found.required, found.reason, say), say(name))
        for name, found in building.requirements.items()
    ]
    return [Heading(say("heading_requirements")), *demands]


def _directivity(building: Building, lines: Lines) -> list[Block]:
    found, say = building.directivity, lines.say
    if found is None:
        return []
    about = say(
        "about_directivity", source=lines.source("directivity"), storeys=found.studied_storeys
    )
    rows = [
        [say(name), say("legend_span", low=low, high=high)]
        for name, (low, high) in found.ranges.items()
    ]
    return [
        Heading(say("heading_directivity")),
        Text(about if found.within_studied_heights else f"{about} {say('beyond_studied_heights')}"),
        Table([say("demand"), say("ratio_found")], rows),
        Text(say("directivity_advice", normal=found.fault_normal_deg)),
    ]


def _limits(
    r: float | None, limits: Sequence[float | None], is_listed: bool, say: Phrases
) -> list[str]:
    missing = say("r_lost") if is_listed else "-"
    return [
        missing if r is None else f"{r:g}",
        "/".join("-" if limit is None else f"{limit:g}" if limit else "NP" for limit in limits),
    ]


def _systems(building: Building, lines: Lines) -> list[Block]:
    say = lines.say
    rows = [
        [
            each.row or "-",
            say(f"system_{each.system}"),
            *_limits(each.behaviour_factor, [each.height_limit_m], bool(each.row), say),
            verdict(each.allowed, each.reason, say),
        ]
        for each in building.systems
    ]
    head = [say("row"), say("system"), "R", say("height_limit"), say("allowed")]
    return [
        Heading(say("heading_systems")),
        Table(head, rows, (7, 52, 8, 9, 38)),
        Text(lines.source("systems")),
    ]


def systems_listed(edition: Edition, say: Phrases) -> list[dict[str, Any]]:
    """Every system that a user may name, with the table's values."""
    return [
        {
            "system": name,
            "row": system.row,
            "behaviour_factor": system.r,
            "height_limit_m": system.row and system.height_limit_m,
            "description": say(f"system_{name}"),
            "height_limits_m": list(system.height_limits_m),
        }
        for name, system in edition.systems().items()
    ]


def catalogue(edition: Edition, say: Phrases) -> list[Block]:
    rows = [
        [row or "-", name, *_limits(r, limits or [limit], bool(row), say), description]
        for name, row, r, limit, description, limits in map(
            dict.values, systems_listed(edition, say)
        )
    ]
    head = [say("row"), "--system", "R", say("height_limit"), say("system")]
    return [
        Heading(say("heading_zone", edition=say(f"edition_{edition.NUMBER}"))),
        Text(say(f"standing_{edition.NUMBER}")),
        Table(head, rows),
        *([] if edition.HAS_ZONES else [Text(say("about_categories"))]),
    ]
