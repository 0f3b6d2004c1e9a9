"""Workbooks. Cells keep their types; a formula gives the value that was last saved."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..._system import limits
from ..._system.child_process import Background
from ..._text.errors import FileError, GeohazardError
from ..._text.messages import quoted
from ..batch import Batch, ReadOptions, choose, column_of, frame_of
from ..positions.sample import Sample
from ..positions.site_columns import find_site_columns
from . import calamine
from .header_row import SEARCHED_ROWS, find_header
from .plain_workbook import is_plain, with_plain_dates

_ZERO_PADDED = re.compile(r"0{2,}")
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-F])_")
# Below this, starting another process costs more than it saves.
_QUICK_FROM_BYTES = 100_000
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class _Sheet(NamedTuple):
    name: str
    is_visible: bool
    rows: Callable[[], Iterator[list[Any]]]


def read(path: Path, options: ReadOptions) -> Iterator[Batch]:
    """By its content, since programs export one format under another's extension."""
    with path.open("rb") as stream:
        start = stream.read(4)
    is_xlsx = False
    if start == _ZIP:
        with limits.open_zip(path) as archive:
            limits.check_whole(path.name, max((m.file_size for m in archive.infolist()), default=0))
            is_xlsx = not {"content.xml", "xl/workbook.bin"} & {*archive.namelist()}
    elif start != _COMPOUND_FILE:
        raise FileError.of("not_a_workbook", file=path.name)
    limits.check_whole(path.name, path.stat().st_size)
    sheets = None
    if not is_xlsx:
        sheets = _by_calamine(path)
    elif path.stat().st_size > _QUICK_FROM_BYTES and is_plain(path):
        # What calamine cannot open, openpyxl may, or will explain.
        with suppress(FileError, OSError):
            found = _by_calamine(path)
            sheets = found if all(with_plain_dates(list(s.rows())) for s in found) else None
    rows = (
        _of_xlsx(path, options)
        if sheets is None
        else list(_chosen(sheets, path.name, options).rows())
    )
    yield _batch(rows, path.name, options)


def _of_xlsx(path: Path, options: ReadOptions) -> list[list[Any]]:
    """openpyxl is the slower, but only it sees the leading zeros and the error values."""
    import openpyxl

    with warnings.catch_warnings(), path.open("rb") as stream:
        # About styles and extensions that openpyxl would drop on saving, which never happens.
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            with closing(openpyxl.load_workbook(stream, read_only=True, data_only=True)) as book:
                sheets = [
                    _Sheet(s.title, s.sheet_state == "visible", partial(_rows, s))
                    for s in book.worksheets
                ]
                return list(_chosen(sheets, path.name, options).rows())
        except (LookupError, ValueError, TypeError, SyntaxError, AttributeError) as error:
            if isinstance(error, GeohazardError):
                raise
            raise FileError.of("workbook_unsound", file=path.name, cause=error) from None


def _by_calamine(path: Path) -> list[_Sheet]:
    # A damaged file can make calamine end its whole process.
    with Background(calamine.__name__) as process:
        process.call("sheets", path)
        return [_Sheet(name, shown, rows.__iter__) for name, shown, rows in process.result()]


def _chosen(sheets: list[_Sheet], name: str, options: ReadOptions) -> _Sheet:
    if options.sheet is None and len(sheets) > 1:
        ranks = [_rank(sheet, options) for sheet in sheets]
        sheets = [sheet for sheet, rank in zip(sheets, ranks, strict=True) if rank == max(ranks)]
        options.note("sheet", name=quoted(sheets[0].name))
    return sheets[choose("sheet", [sheet.name for sheet in sheets], options.sheet, name)]


def _rank(sheet: _Sheet, options: ReadOptions) -> tuple[bool, int]:
    """Coordinates, even unclear ones, come before names, and names before nothing."""
    start, trial = list(islice(sheet.rows(), SEARCHED_ROWS)), replace(options, header_row=None)
    try:
        holds = 1 + (
            find_site_columns(Sample(_batch(start, "", trial).table, trial)).kind != "place"
        )
    except GeohazardError as error:
        holds = {
            "no_coordinates": 0,
            "no_rows": 0,
            "no_such_column": 0,
            "names_unclear": 1,
            "unnamed_coordinates": 1,
            "crs_with_names": 1,
        }.get(error.code, 2)
    return sheet.is_visible and any(start), holds


def _rows(sheet: Any) -> Iterator[list[Any]]:
    # Some programs record a wrong size for the sheet.
    sheet.reset_dimensions()
    cells = 0
    for row in sheet.iter_rows():
        cells += len(row) + 1
        limits.check(cells, limits.WHOLE_FILE_CELLS, "too_many_cells")
        values = [_value(cell) for cell in row]
        while values and values[-1] is None:
            values.pop()
        yield values


def _value(cell: Any) -> Any:
    """A code shown as 00123 is stored as 123; its zeros are in the format."""
    if type(cell.value) is int and _ZERO_PADDED.fullmatch(cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    if type(cell.value) is str and "_x00" in cell.value:
        return _ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), cell.value)
    return cell.value


def _batch(rows: list[list[Any]], name: str, options: ReadOptions) -> Batch:
    header = find_header(rows[: SEARCHED_ROWS + (options.header_row or 0)], options)
    below = rows[header.first_row :]
    body = [row for row in below if any(cell is not None and str(cell).strip() for cell in row)]
    width = max(map(len, [header.names, *body]))
    if not width:
        raise FileError.of("no_rows", file=name)
    limits.check(width * len(body), limits.WHOLE_FILE_CELLS, "too_many_cells")
    header.note(options)
    if len(body) < len(below):
        options.note("empty_rows", count=len(below) - len(body))
    names = header.names + [""] * (width - len(header.names))
    columns = [[row[i] if i < len(row) else None for row in body] for i in range(width)]
    kept = [i for i in range(width) if names[i] or any(cell is not None for cell in columns[i])]
    return Batch(
        frame_of([names[i] for i in kept], [column_of(columns[i]) for i in kept], len(body))
    )
