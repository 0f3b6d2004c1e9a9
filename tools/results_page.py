"""Writes docs/results.md from the docstrings of the records that the public functions give."""

import dataclasses
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import geohazard
from geohazard._text.docstrings import entries, sections

TARGET = Path(__file__).parents[1] / "docs" / "results.md"

_HEAD = """# Results

The fields of the records that the Python functions give, which are also the keys of the JSON.
`help()` on a record shows the same, and `make generated` writes this page from it. A `Site` has
[its own page](fields.md).
"""


def records() -> list[type]:
    """The public records, each followed by those that it holds."""
    public = (getattr(geohazard, name) for name in dir(geohazard))
    return list(dict.fromkeys(record for each in public for record in _records_in(each)))


def _records_in(kind: Any) -> Iterator[type]:
    inner = list(typing.get_args(kind))
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        yield kind
        inner = [hint for name, hint in typing.get_type_hints(kind).items() if name[0] != "_"]
    for each in inner:
        yield from _records_in(each)


def text() -> str:
    parts = [_HEAD]
    for record in records():
        if record is not geohazard.Site:
            rows = map(_row, dict.fromkeys(entries(record.__doc__, "Attributes").values()))
            table = "\n".join(["| Field | Meaning |", "|---|---|", *rows])
            parts.append(f"## {record.__name__}\n\n{sections(record.__doc__)[0]}\n\n{table}\n")
    return "\n".join(parts)


def _row(entry: str) -> str:
    names, _, meaning = entry.partition("\n")
    return f"| `{names.replace(', ', '`, `')}` | {' '.join(meaning.split())} |"


if __name__ == "__main__":
    TARGET.write_text(text(), encoding="utf-8", newline="\n")
