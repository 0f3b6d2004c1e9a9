"""Blocks for a terminal, without their pictures and workings."""

import textwrap
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from ..._text.catalogue import Phrases
from ..terminal import WIDTH, wrapped
from .blocks import Block, Cautions, Heading, Line, Table, Text, Values

_LABEL, _VALUE = 29, 18


def text_of(blocks: Iterable[Block], say: Phrases) -> str:
    return "\n".join(line for block in blocks for line in _lines(block, say)).strip("\n")


def _lines(block: Block, say: Phrases) -> Iterable[str]:
    match block:
        case Heading(text):
            return ["", text]
        case Text(text):
            return [wrapped(text, "  ")]
        case Cautions(items):
            return [wrapped(item, "  - ") for item in items]
        case Values(lines):
            return [text for line in lines for text in _lines(line, say)]
        case Line(label, value, kind):
            origin = f"[{say('kind_' + kind)}] {block.cited(say('comma'))}" if kind else ""
            # Terminals cannot be trusted to align right-to-left text in columns.
            if say.lang == "fa":
                return [f"  {label}: {value} {origin}".rstrip()]
            return [wrapped(f"{value:<{_VALUE}} {origin}", f"  {label:<{_LABEL}} ")]
        case Table():
            return _table(block)
    return []


def _table(table: Table) -> Iterator[str]:
    rows = [table.head, *table.rows]
    columns = list(zip(*rows, strict=True))
    widths = [max(map(len, column)) for column in columns]
    # The headings break first; then the widest column gives way.
    if sum(widths) + 2 * len(widths) > WIDTH:
        widths = [max(map(len, [*head.split(), *cells, " "])) for head, *cells in columns]
    while sum(widths) + 2 * len(widths) > WIDTH and max(widths) > 20:
        widths[widths.index(max(widths))] -= 1
    for row in rows:
        cells = [
            textwrap.wrap(cell, max(width, 1)) for cell, width in zip(row, widths, strict=True)
        ]
        for parts in zip_longest(*cells, fillvalue=""):
            yield ("  " + "  ".join(map(str.ljust, parts, widths))).rstrip()
