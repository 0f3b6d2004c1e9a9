"""What an engineer usually wants of a building. The sheet and the terminal both show this."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ...._output import site_rows
from ...._output.document.blocks import Block, Heading, Line, Table, Text, Values
from ...._rules.editions import EDITIONS
from ...._rules.workings import trimmed
from ...._text.catalogue import Phrases
from ..building_record import Building
from . import details
from .building import (
    COEFFICIENT,
    FACTOR,
    KN,
    SECONDS,
    editions_table,
    force_format,
    permission,
    shear_formats,
    verdict,
    vertical_loads,
)
from .lines import Lines, sentences, site_lines

# These concern values that only the full answer has.
_OF_DETAILS = (
    "facade_fixings", "joint_needs_drift", "gap_by_drift", "edition_4_partial", "modes_only",
    "other_edition_row_doubtful",
)  # fmt: skip
# Any other "no" comes with a condition, which must be shown.
_PLAIN_NOES = ("dynamic_no", "site_spectrum_no", "service_no", "in_zone_1")
_OF_NA_AND_NV = ("factors_", "magnitude_", "above_dipping", "beyond_soil", "outside_user_prov")


def site_values(building: Building, say: Phrases) -> list[Line]:
    """What the edition's spectrum starts from, and the fault."""
    site, has_zones = building.site, EDITIONS[building.edition].HAS_ZONES
    labels = ("acceleration", "zone", "acceleration_range", "vs30") if has_zones else ("ss", "s1")
    return site_lines(site, say, *labels, "study_floor", "nearest_fault", "in_fault_zone")


def description(building: Building, say: Phrases) -> list[Line]:
    lines = Lines(building, say)
    size = say("size_value", height=trimmed(building.height_m), storeys=building.storeys)
    group = say("group_value", group=building.importance_group, i=f"{building.importance_factor:g}")
    soil = "{}" if building.site.soil_type else say("soil_governing", soil="{}")
    found = [
        Line(say("system"), say(f"system_{building.system}"), "user"),
        Line(say("size"), size, "user"),
        lines.line("importance_group", group),
        *lines.formatted(soil_type=soil, seismic_design_category="{}"),
        lines.line("allowed", permission(building, say)),
    ]
    return list(map(_without_obvious_source, found))


def _without_obvious_source(line: Line) -> Line:
    return replace(line, source="") if line.kind == "user" else line


def shear(building: Building, say: Phrases) -> list[Line]:
    """From the period to V, each with its formula."""
    found = Lines(building, say, {**building._workings, **_design_value_workings(building)})
    # What changes nothing is left out, and so is what only some checks need.
    is_idle = {
        "redundancy_factor": building.redundancy_factor == 1,
        "top_force": not building.top_force,
    }
    is_idle |= dict.fromkeys(("overturning_moment_kn_m", "least_dynamic_coefficient"), True)
    formats = {
        name: form for name, form in shear_formats(building).items() if not is_idle.get(name)
    }
    shown = found.formatted(behaviour_factor="{:g}", **formats)
    if building.soil_type and not building.site.soil_type:
        # The site's own are each the worst of any class, so they may differ from these.
        named = {
            say(n): say("on_class", name=n.upper(), soil=building.soil_type) for n in ("sds", "sd1")
        }
        shown = [replace(line, label=named.get(line.label, line.label)) for line in shown]
    return list(map(_without_obvious_source, _with_one_period(shown, building, say)))


def _with_one_period(lines: list[Line], building: Building, say: Phrases) -> list[Line]:
    """Without an analytical period, the empirical one is the design period."""
    if building._workings.get("period_s") or building.empirical_period_s is None:
        return lines
    empirical, design = say("empirical_period_s"), say("period_s")
    kept = [line for line in lines if line.label != design]
    return [replace(line, label=design) if line.label == empirical else line for line in kept]


def _design_value_workings(building: Building) -> dict[str, str]:
    rules = EDITIONS[building.edition]
    if rules.HAS_ZONES or building.site.site_study:
        return {}
    working = rules.shape(vars(building.site), rules.SOIL_TYPES.index(building.soil_type)).working
    return dict(zip(("sds", "sd1"), working.split(";  "), strict=True))


def has_near_fault_shear(building: Building) -> bool:
    return (building.nv or 1) > 1


def near_fault_shear(building: Building, say: Phrases) -> list[Block]:
    """Only the 3rd edition has one, and only near a fault."""
    if not has_near_fault_shear(building):
        return []
    lines, factors = (
        Lines(building, say),
        site_rows.factors(building.na or 1, building.nv or 1, say),
    )
    values = lines.formatted(
        near_fault_response_factor=FACTOR,
        near_fault_seismic_coefficient=COEFFICIENT,
        near_fault_base_shear_kn=KN,
    )
    return [
        Heading(say("heading_near_shear")),
        Values([lines.line("nv", factors, say("factors")), *values]),
    ]


def storey_table(building: Building, say: Phrases) -> Table:
    """From the roof down, with the names and stiffnesses of the user's own table."""
    storeys, force = building.storey_forces, force_format(building)
    unit = say(f"unit_{building.force_unit}")
    columns = {
        say("storey_level"): [str(s.level) for s in storeys],
        say("storey_height_m"): [f"{s.height_m:.2f}" for s in storeys],
        **{
            f"{say(f'storey_{name}')} ({unit})": [force.format(getattr(s, name)) for s in storeys]
            for name in ("weight", "force", "shear")
        },
    }
    own = building.storey_table.storeys if building.storey_table else ()
    for name in ("name", "stiffness_kn_m"):
        if any(cells := [details.cell_text(getattr(storey, name)) for storey in own]):
            columns[say(f"table_{name}")] = cells
    return Table(list(columns), list(zip(*columns.values(), strict=True))[::-1])


def in_halves(table: Table) -> Table:
    """Its lower half beside its upper one, unless it is too wide for that."""
    if len(table.head) > 5:
        return table
    half, blank = math.ceil(len(table.rows) / 2), [""] * len(table.head)
    pairs = zip(table.rows[:half], [*table.rows[half:], blank], strict=False)
    return Table([*table.head, *table.head], [[*upper, *lower] for upper, lower in pairs])


def _on_one_line(lines: Sequence[Line], say: Phrases) -> Line:
    """With the source of the last, which is the least sure."""
    first, *others = lines
    values = [first.value, *(f"{line.label}: {line.value}" for line in others)]
    return replace(lines[-1], label=first.label, value=say("semicolon").join(values))


def demands(building: Building, say: Phrases, is_tight: bool = False) -> list[Block]:
    """Those that are not required share one line. If `is_tight`, the vertical loads do too."""
    lines, every = Lines(building, say), building.requirements.items()
    spared = [name for name, each in every if not each.required and each.reason in _PLAIN_NOES]
    found = [
        lines.line(f"requirements.{name}", verdict(each.required, each.reason, say), say(name))
        for name, each in every
        if name not in spared
    ]
    if _has_vertical_load_throughout(building):
        loads = vertical_loads(building, lines)
        found += [_on_one_line(loads, say)] if is_tight else loads
    if spared:
        names = say("semicolon").join(map(say, spared))
        found.append(
            replace(lines.line(f"requirements.{spared[0]}", names, say("not_required")), clause="")
        )
    return [Heading(say("heading_requirements")), Values(found)] if found else []


def _has_vertical_load_throughout(building: Building) -> bool:
    """Always under the 5th edition, and in zone 1 under the 4th."""
    demand = building.requirements.get("vertical_load_on_structure")
    is_demanded = demand.required if demand else not EDITIONS[building.edition].HAS_ZONES
    return bool(is_demanded and building.vertical_coefficient)


def asked_for(building: Building, say: Phrases) -> list[Block]:
    """What only some options bring: checks, the storey model and the other editions."""
    lines, found = Lines(building, say), []
    if building.modes:
        period = SECONDS.format(building.modes[0].period_s)
        found.append(lines.line("modes", period, say("first_period")))
    if building.soft_storeys:
        found.append(lines.line("soft_storeys", say("comma").join(map(str, building.soft_storeys))))
    found += [*details.dynamic_shears(building, lines), *details.check_lines(building, lines)]
    blocks: list[Block] = [Heading(say("heading_checks")), Values(found)] if found else []
    if building.editions:
        blocks += [Heading(say("heading_editions")), editions_table(building, say)]
        blocks.append(Text(say("editions_differ")))
    return blocks


def table_notes(building: Building, say: Phrases) -> Sequence[Text]:
    return list(map(Text, building.storey_table.notes(say.lang))) if building.storey_table else []


def warnings(building: Building, say: Phrases) -> dict[str, str]:
    """Those that bear on what is shown, by code."""
    unrelated = (*_OF_DETAILS, *(() if has_near_fault_shear(building) else _OF_NA_AND_NV))
    if not building.storey_forces:
        unrelated += ("soil_unknown",)
    said = sentences(building, say).items()
    return {code: text for code, text in said if not code.startswith(unrelated)}
