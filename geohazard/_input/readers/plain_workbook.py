"""Whether calamine, which is far quicker, reads an .xlsx just as openpyxl does."""

import datetime
import re
from pathlib import Path
from typing import Any

from ..._system import limits

_DIFFERENCES = [
    re.compile(pattern)
    for pattern in (
        # Errors and ISO dates, which calamine blanks or reads otherwise.
        rb""" t=["'][ed]["']""",
        # Whole numbers that a float cannot hold, or that were written as floats.
        rb"<v>-?(?:\d{16}|\d+\.0*<|[\d.]+[eE][+\d])",
        # Escapes, and spaces or line ends that only one of them keeps.
        rb"_x[0-9A-Fa-f]{4}_",
        rb"<t>(?:\s|[^<]*\s<)",
        rb"\r(?<!\?>\r)",
        # Markup that these patterns would not see through.
        rb"<(?:!|\w+:(?:c|v|t|xf)\b)",
    )
]
# Formats that both take for a number or both for a date, and that add no leading zeros.
_PLAIN_IDS = {*range(23), *range(37, 45), 48, 49}
_DECORATION = re.compile(rb"&quot;.*?&quot;|\[(?:\$[^\]]*|Red)\]|[\\_].")
_PLAIN_CODE = re.compile(rb"General|(?!00+$)[-0#.,%@ ;()*?+$]+|[-dmyhs/:., ;@]+")
_SAME = {str, int, float, bool, type(None)}


def is_plain(path: Path) -> bool:
    with limits.open_zip(path) as archive:
        names = archive.namelist()
        if "xl/styles.xml" not in names or not _has_plain_formats(archive.read("xl/styles.xml")):
            return False
        sheets = [name for name in names if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
        for name in [*sheets, *{"xl/sharedStrings.xml"}.intersection(names)]:
            content = archive.read(name)
            if b"\0" in content[:100] or any(pattern.search(content) for pattern in _DIFFERENCES):
                return False
            if name in sheets and _span(content) > limits.WHOLE_FILE_CELLS:
                return False
    return bool(sheets)


def with_plain_dates(rows: list[list[Any]]) -> bool:
    """Makes each day a moment, as openpyxl does. The two differ on times, and before 1901."""
    for row in rows:
        for at, cell in enumerate(row):
            if type(cell) not in _SAME:
                if not isinstance(cell, datetime.date) or cell.year <= 1900:
                    return False
                row[at] = datetime.datetime(*cell.timetuple()[:6], getattr(cell, "microsecond", 0))
    return True


def _has_plain_formats(styles: bytes) -> bool:
    own = dict(re.findall(rb'<numFmt numFmtId="(\d+)" formatCode="([^"]*)"', styles))
    used = set(re.findall(rb'<xf [^>]*?numFmtId="(\d+)"', styles))
    if not used or len(own) != styles.count(b"<numFmt "):
        return False
    return all(
        _PLAIN_CODE.fullmatch(_DECORATION.sub(b"", own[n])) if n in own else int(n) in _PLAIN_IDS
        for n in used
    )


def _span(sheet: bytes) -> int:
    """At least the cells of the rectangle that calamine would hold in memory."""
    rows = max(map(int, re.findall(rb' r="(\d+)"', sheet)), default=0)
    letters = (
        3 if re.search(rb' r="[A-Z]{3}', sheet) else 2 if re.search(rb' r="[A-Z]{2}', sheet) else 1
    )
    return int(rows * 26**letters)
