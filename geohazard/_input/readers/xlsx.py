"""The sheets of an .xlsx: calamine's values, with the details that it passes over."""

import io
import re
import zipfile
from bisect import bisect_left
from datetime import date, datetime, time
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from ..._system import limits
from ..._text.errors import FileError
from . import calamine
from .xlsx_details import BookDetails, SheetDetails, details_of

# The row number in the address of a row or a cell.
_ROW_NUMBER = re.compile(rb"""(<[\w:]+\s(?:[^<>]*\s)?r=["'][A-Z]*)(\d+)""")
# Blank cells that calamine may be left to hold in memory.
_MOST_BLANK_CELLS = 1_000_000


def sheets(path: Path) -> list[calamine.Sheet]:
    with limits.open_zip(path) as archive:
        try:
            book = details_of(archive)
        except (LookupError, ValueError, SyntaxError, StopIteration) as error:
            raise FileError.of("workbook_unsound", file=path.name, cause=error) from None
        for each in book.sheets.values():
            cells = len(each.filled_rows) * each.width
            limits.check(cells, limits.WHOLE_FILE_CELLS, "too_many_cells")
        is_ordinary = not book.usual_names and not any(map(_is_sparse, book.sheets.values()))
        content = path.read_bytes() if is_ordinary else _made_ordinary(archive, book)
    return [
        sheet._replace(rows=_completed(sheet.rows, book.sheets[sheet.name]))
        for sheet in calamine.sheets(content, path.name)
        if sheet.name in book.sheets
    ]


def _is_sparse(sheet: SheetDetails) -> bool:
    blank_rows = max(sheet.filled_rows, default=0) - len(sheet.filled_rows)
    return blank_rows * sheet.width > _MOST_BLANK_CELLS


def _made_ordinary(archive: zipfile.ZipFile, book: BookDetails) -> bytes:
    """A copy whose members have their usual names, and whose sparse sheets have no blank rows.

    calamine holds a sheet as a whole rectangle, so one stray cell far below would take gigabytes.
    """

    def moved_up(rows: list[int], address: re.Match[bytes]) -> bytes:
        return b"%b%d" % (address[1], bisect_left(rows, int(address[2]) - 1) + 1)

    filled_rows = {s.member: s.filled_rows for s in book.sheets.values() if _is_sparse(s)}
    sources = {member: member for member in archive.namelist()} | book.usual_names
    with zipfile.ZipFile(content := io.BytesIO(), "w") as copy:
        for member, source in sources.items():
            xml, rows = archive.read(source), filled_rows.get(member)
            copy.writestr(member, _ROW_NUMBER.sub(partial(moved_up, rows), xml) if rows else xml)
    return content.getvalue()


def _completed(values: calamine.Rows, details: SheetDetails) -> calamine.Rows:
    """Every row in its own place, with the details that calamine passed over."""
    by_row = dict(
        zip(details.filled_rows if _is_sparse(details) else count(), values, strict=False)
    )
    last = max([*by_row, *details.filled_rows], default=-1)
    rows = [list(map(_as_moment, by_row.get(number, ()))) for number in range(last + 1)]
    for (row, column), error in details.errors.items():
        rows[row] += [None] * (column + 1 - len(rows[row]))
        rows[row][column] = error
    for (row, column), number in details.numbers.items():
        cell = rows[row][column] if column < len(rows[row]) else None
        # Dates are stored as numbers too, and stay dates. calamine takes one below 0 for midnight.
        if type(cell) is int or (type(cell) is time and float(number) < 0):
            rows[row][column] = number
    return rows


def _as_moment(cell: Any) -> Any:
    """So that a column of days with and without a time has one type."""
    return datetime.combine(cell, time()) if type(cell) is date else cell
