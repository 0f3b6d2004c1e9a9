"""A building on one screen of a terminal."""

from collections.abc import Iterator, Sequence

from ...._output import site_rows
from ...._output.document.blocks import Block, Cautions, Heading, Table, Text, Values
from ...._output.document.editing import with_numbered_sources
from ...._output.document.plain import text_of
from ...._text.catalogue import Phrases
from ..building_record import Building
from . import brief, details
from .building import about_options

MOST_LINES = 60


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
    for arranged in (_apart, _run_together):
        excess = len(close(arranged(_blocks(building, table, say, notes)))) - MOST_LINES
        yield close(arranged(_blocks(building, table and _shortened(table, excess), say, notes)))


def _apart(blocks: list[Block]) -> list[Block]:
    return blocks


def _run_together(blocks: list[Block]) -> list[Block]:
    """Each group of values as one paragraph."""

    def paragraph(group: Values) -> Text:
        each = (f"{line.label}: {line.value} {line.source}".rstrip() for line in group.lines)
        return Text(" | ".join(each))

    return [paragraph(block) if isinstance(block, Values) else block for block in blocks]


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
    site = building.site
    forces: list[Block] = []
    if table:
        forces = [Heading(say("heading_shear")), Values(brief.shear(building, say))]
        forces += [*brief.near_fault_shear(building, say), Heading(say("heading_storeys")), table]
    body: list[Block] = [
        Heading(say("heading_building") + say("comma") + say(f"edition_{building.edition}")),
        Values([*brief.site_values(building, say), *brief.description(building, say)]),
        *forces,
        *as_read,
        *brief.demands(building, say),
        *brief.asked_for(building, say),
        *about_options(building, say),
    ]
    body, sources = with_numbered_sources(body, say)
    return [
        Heading(site_rows.title(site, say)),
        Text(site_rows.brief_standing(site.edition, say)),
        *map(Text, site_rows.as_understood(site, say)),
        *body,
        Heading(say("heading_warnings")),
        Cautions(site_rows.cautions(brief.warnings(building, say), site, say)),
        *map(Text, site_rows.acknowledged(site, say)),
        Heading(f"{say('screening_only')} {say('see_full')}"),
        sources,
    ]
