"""The sheets of an .xls, .xlsb or .ods, through calamine."""

from pathlib import Path
from typing import Any

from ..._system.child_process import ChildProcess
from ..._text.errors import FileError
from ..batch import Sheet


def sheets(path: Path) -> list[Sheet]:
    """In a child process, since a damaged file can make calamine end its whole process."""
    with ChildProcess(__name__) as process:
        process.call(_read.__name__, path)
        return [Sheet(name, shown, rows.__iter__) for name, shown, rows in process.result()]


def _read(path: Path) -> list[tuple[str, bool, list[list[Any]]]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        found = []
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                is_visible = sheet.visible == SheetVisibleEnum.Visible
                found.append((sheet.name, is_visible, list(map(_row, rows))))
        return found
    except BaseException as error:
        # A panic in Rust is no Exception.
        if isinstance(error, KeyboardInterrupt):
            raise
        raise FileError.of("workbook_unsound", file=path.name, cause=error) from None


def _row(cells: list[Any]) -> list[Any]:
    """Whole numbers are whole, and blanks are None."""
    row = [int(c) if type(c) is float and c.is_integer() else None if c == "" else c for c in cells]
    while row and row[-1] is None:
        row.pop()
    return row
