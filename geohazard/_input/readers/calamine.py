"""The values in a workbook of any format, through calamine."""

import io
from typing import Any, NamedTuple

from ..._system.child_process import ChildProcess
from ..._text.errors import FileError

Rows = list[list[Any]]


class Sheet(NamedTuple):
    name: str
    is_visible: bool
    rows: Rows


def sheets(content: bytes, name: str) -> list[Sheet]:
    """In a child process, since a damaged file can make calamine end its whole process."""
    with ChildProcess(__name__) as process:
        process.call(_read.__name__, content, name)
        found: list[Sheet] = process.result()
    return found


def _read(content: bytes, name: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        found = []
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                is_visible = sheet.visible == SheetVisibleEnum.Visible
                found.append(Sheet(sheet.name, is_visible, list(map(_row, rows))))
        return found
    except BaseException as error:
        # A panic in Rust is no Exception.
        if isinstance(error, KeyboardInterrupt):
            raise
        raise FileError.of("workbook_unsound", file=name, cause=error) from None


def _row(cells: list[Any]) -> list[Any]:
    """Whole numbers are whole, and blanks are None."""
    row = [int(c) if type(c) is float and c.is_integer() else None if c == "" else c for c in cells]
    while row and row[-1] is None:
        row.pop()
    return row
