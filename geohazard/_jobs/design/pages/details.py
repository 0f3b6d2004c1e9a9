"""A building's checks and storey model as blocks. Each appears only when its inputs were given."""

from dataclasses import asdict
from functools import partial

from ...._output.document.blocks import Block, Heading, Line, Table, Text
from ...._output.drawing.picture import Picture
from ...._rules.workings import trimmed
from ...._text.catalogue import Phrases
from ..building_record import Building
from . import plots
from .lines import Lines

_MOST_MODES = 10


def checks(building: Building, lines: Lines) -> list[Block]:
    found = check_lines(building, lines)
    return [Heading(lines.say("heading_checks")), *found] if found else []


def check_lines(building: Building, lines: Lines) -> list[Line]:
    say = lines.say
    found = [
        lines.line(
            f"checks.{name}",
            say(
                "check_passed" if check.passed else "check_not_passed",
                value=say("unstable") if check.value is None else trimmed(check.value),
                limit=trimmed(check.limit),
            ),
            say(f"check_{name}"),
        )
        for name, check in building.checks.items()
    ]
    if column := building.column:
        behaviour = say(f"{column.control}_controlled", m=trimmed(column.m or 0, 2))
        found.append(lines.line("column", behaviour))
    return found


def picture(building: Building, lines: Lines) -> Picture:
    return Picture(partial(plots.storey_model, building, lines.say), lines.say("heading_model"), 90)


def storey_model(building: Building, lines: Lines) -> list[Block]:
    say = lines.say
    if not building.modes:
        return []
    shown = building.modes[: min(building.modes_used or 3, _MOST_MODES)]
    rows = [[str(n), f"{m.period_s:.3f}", f"{m.mass_share:.1%}"] for n, m in enumerate(shown, 1)]
    found: list[Block] = [
        Heading(say("heading_model")),
        Text(say("about_storey_model")),
        Table([say("mode"), say("period"), say("mass_share")], rows),
        *lines.formatted(modes_used="{}, CQC"),
    ]
    if building.soft_storeys is not None:
        soft = say("comma").join(map(str, building.soft_storeys)) or say("none")
        found.append(lines.line("soft_storeys", soft))
    if building.responses:
        found += [*dynamic_shears(building, lines), _storeys(building, lines)]
    return [*found, picture(building, lines)]


def dynamic_shears(building: Building, lines: Lines) -> list[Line]:
    say = lines.say
    return [
        lines.line(
            f"responses.{name}",
            f"{each.unscaled_base_shear_kn:.1f} × {each.scale:.3f} = {each.base_shear_kn:.1f} kN",
            say("dynamic_shear") + say("comma") + say(f"curve_{name}"),
        )
        for name, each in building.responses.items()
    ]


def _storeys(building: Building, lines: Lines) -> Table:
    say, head, columns = lines.say, [], []
    for name, each in building.responses.items():
        head += [
            f"{say(key)}{say('comma')}{say(f'curve_{name}')}"
            for key in ("axis_shear", "axis_drift")
        ]
        columns.append([f"{storey.shear_kn:.1f}" for storey in each.storeys])
        columns.append(
            [
                say("unstable") if s.drift_ratio is None else f"{s.drift_ratio:.4f}"
                for s in each.storeys
            ]
        )
    storeys = building.responses["code"].storeys
    levels, stability = (
        [str(s.level) for s in storeys],
        [f"{s.stability_index:.3f}" for s in storeys],
    )
    rows = list(zip(levels, *columns, stability, strict=True))
    return Table([say("storey_level"), *head, say("stability_index")], rows[::-1])


def storey_table(building: Building, say: Phrases) -> list[Block]:
    """The user's own, as it was understood."""
    if (table := building.storey_table) is None:
        return []
    rows = [asdict(storey) for storey in reversed(table.storeys)]
    names = [name for name in rows[0] if any(row[name] is not None for row in rows)]
    cells = [[cell_text(row[name]) for name in names] for row in rows]
    return [
        Heading(say("heading_storey_table")),
        Table([say(f"table_{name}") for name in names], cells),
        *map(Text, table.notes(say.lang)),
    ]


def cell_text(cell: str | float | None) -> str:
    if isinstance(cell, float):
        return f"{cell:.2f}".rstrip("0").rstrip(".")
    return " ".join(str(cell or "").split())
