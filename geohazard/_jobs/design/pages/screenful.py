"""A building on one screen of a terminal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...._output import site_rows
from ...._output.document.blocks import Block, Cautions, Heading, Line, Table, Text, Values
from ...._output.document.editing import with_numbered_sources
from ...._output.document.plain import text_of
from ...._text.catalogue import Phrases
from ..building_record import Building
from . import brief, details
from .building import about_options

MOST_LINES = 60
_RESULTS = (
    "period_s", "seismic_coefficient", "seismic_coefficient_at_floor", "base_shear_kn",
    "distribution_exponent",
)  # fmt: skip


def text(building: Building, say: Phrases) -> str:
    """The first way of setting it that fits, or else the shortest."""
    for lines in _ways(building, say):
        if len(lines) <= MOST_LINES:
            break
    return "\n".join(lines)


def _ways(building: Building, say: Phrases) -> Iterator[list[str]]:
    """From the most open to the tightest. No way leaves out a warning."""

    def close(blocks: list[Block]) -> list[str]:
        return [line for line in text_of(blocks, say).splitlines() if line]

    table = brief.storey_table(building, say) if building.storey_forces else None
    whole = _blocks(building, table, say, details.storey_table(building, say))
    yield text_of(whole, say).splitlines()
    yield close(whole)
    notes = brief.table_notes(building, say)
    for forces in (table, table and brief.in_halves(table)):
        yield close(_blocks(building, forces, say, notes))
    for arranged in (_blocks, _barest):
        excess = len(close(arranged(building, table, say, notes))) - MOST_LINES
        shortest = arranged(building, table and _shortened(table, excess), say, notes)
        yield close(shortest)
    # The terminal itself then breaks each long warning.
    yield close([*shortest[:-2], *map(Heading, _warnings(building, say)), shortest[-1]])


def _shortened(table: Table, by: int) -> Table:
    """The roof and the base always stay."""
    kept = max(len(table.rows) - by - 1, 2)
    if by <= 0 or kept + 1 >= len(table.rows):
        return table
    upper, lower = table.rows[: kept // 2], table.rows[kept // 2 - kept :]
    return Table(table.head, [*upper, ["…"] * len(table.head), *lower])


def _blocks(
    building: Building, table: Table | None, say: Phrases, as_read: Sequence[Block]
) -> list[Block]:
    forces: list[Block] = []
    if table:
        forces = [Heading(say("heading_shear")), Values(brief.shear(building, say))]
        forces += [*brief.near_fault_shear(building, say), Heading(say("heading_storeys")), table]
    body: list[Block] = [
        Values([*brief.site_values(building, say), *brief.description(building, say)]),
        *forces,
        *as_read,
        *brief.demands(building, say, is_tight=True),
        *brief.asked_for(building, say),
        *about_options(building, say),
    ]
    body, sources = with_numbered_sources(body, say)
    return [*_opening(building, say), *body, *_closing(building, say), sources]


def _barest(
    building: Building, table: Table | None, say: Phrases, as_read: Sequence[Block]
) -> list[Block]:
    """Where much was asked for: the results without their steps, reasons or clauses."""
    results = [say(name) for name in _RESULTS]
    lines = [
        *brief.site_values(building, say)[:1],
        *brief.description(building, say),
        *(line for line in (brief.shear(building, say) if table else ()) if line.label in results),
    ]
    for answer, label in ((True, "required"), (None, "open")):
        names = [say(n) for n, each in building.requirements.items() if each.required is answer]
        lines += [Line(say(label).capitalize(), say("semicolon").join(names))] * bool(names)
    body = [
        Values(lines),
        *filter(None, [table]),
        *as_read,
        *brief.near_fault_shear(building, say),
        *brief.asked_for(building, say),
        *about_options(building, say),
    ]
    uncited = [
        Values([replace(line, source="", clause="") for line in block.lines])
        if isinstance(block, Values)
        else block
        for block in body
    ]
    return [*_opening(building, say), *uncited, *_closing(building, say)]


def _opening(building: Building, say: Phrases) -> list[Block]:
    site = building.site
    notes = [*site_rows.as_understood(site, say), *site_rows.acknowledged(site, say)]
    return [
        Heading(site_rows.title(site, say)),
        *map(Text, [site_rows.brief_standing(site.edition, say), *notes]),
        Heading(say("heading_building") + say("comma") + say(f"edition_{building.edition}")),
    ]


def _warnings(building: Building, say: Phrases) -> list[str]:
    return site_rows.cautions(brief.warnings(building, say), building.site, say)


def _closing(building: Building, say: Phrases) -> list[Block]:
    return [
        Heading(say("heading_warnings")),
        Cautions(_warnings(building, say)),
        Heading(f"{say('screening_only')} {say('see_full')}"),
    ]
