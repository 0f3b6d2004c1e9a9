"""A building on one screen of a terminal."""

from collections.abc import Iterator

from ...._output import site_rows
from ...._output.document.blocks import Block, Cautions, Heading, Table, Text, Values
from ...._output.document.editing import with_numbered_sources
from ...._output.document.plain import text_of
from ...._text.catalogue import Phrases
from ..building_record import Building
from . import brief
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

    def close(table: Table | None, has_sources: bool = True, wraps: bool = True) -> list[str]:
        set_ = text_of(_blocks(building, table, has_sources, say), say, wraps)
        return [line for line in set_.splitlines() if line]

    table = brief.storey_table(building, say) if building.storey_forces else None
    yield text_of(_blocks(building, table, True, say), say).splitlines()
    yield close(table)
    if table:
        yield close(brief.in_halves(table))
    for has_sources, wraps in ((True, True), (False, True), (False, False)):
        excess = len(close(table, has_sources, wraps)) - MOST_LINES
        yield close(table and _shortened(table, excess), has_sources, wraps)


def _shortened(table: Table, by: int) -> Table:
    """The roof and the base always stay."""
    kept = max(len(table.rows) - by - 1, 2)
    if by <= 0 or kept + 1 >= len(table.rows):
        return table
    upper, lower = table.rows[: kept // 2], table.rows[kept // 2 - kept :]
    return Table(table.head, [*upper, ["…"] * len(table.head), *lower])


def _blocks(
    building: Building, table: Table | None, has_sources: bool, say: Phrases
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
        *brief.table_notes(building, say),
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
        *[sources] * has_sources,
    ]
