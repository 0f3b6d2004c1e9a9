"""Workbooks. Cells keep their types; a formula gives the value that was last saved."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from ..._system import limits
from ..._text.errors import FileError, GeohazardError
from ..._text.messages import quoted
from ..batch import Batch, ReadOptions, Sheet, choose, column_of, frame_of
from ..positions.sample import Sample
from ..positions.site_columns import find_site_columns
from . import calamine, xlsx
from .header_row import SEARCHED_ROWS, find_header

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read(path: Path, options: ReadOptions) -> Iterator[Batch]:
    """By its content, since programs export one format under another's extension."""
    with path.open("rb") as stream:
        start = stream.read(4)
    if start not in (_ZIP, _COMPOUND_FILE):
        raise FileError.of("not_a_workbook", file=path.name)
    limits.check_whole(path.name, path.stat().st_size)
    with _sheets(path, start == _ZIP) as sheets:
        rows = list(_chosen(sheets, path.name, options).rows())
    yield _batch(rows, path.name, options)


@contextmanager
def _sheets(path: Path, is_zip: bool) -> Iterator[list[Sheet]]:
    if is_zip:
        with limits.open_zip(path) as archive:
            limits.check_whole(path.name, max((m.file_size for m in archive.infolist()), default=0))
            if not {"content.xml", "xl/workbook.bin"} & {*archive.namelist()}:
                yield xlsx.sheets(archive, path.name)
                return
    yield calamine.sheets(path)


def _chosen(sheets: list[Sheet], name: str, options: ReadOptions) -> Sheet:
    if options.sheet is None and len(sheets) > 1:
        ranks = [_rank(sheet, options) for sheet in sheets]
        sheets = [sheet for sheet, rank in zip(sheets, ranks, strict=True) if rank == max(ranks)]
        options.note("sheet", name=quoted(sheets[0].name))
    return sheets[choose("sheet", [sheet.name for sheet in sheets], options.sheet, name)]


def _rank(sheet: Sheet, options: ReadOptions) -> tuple[bool, int]:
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
