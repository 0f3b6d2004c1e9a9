"""The cells of a workbook, through calamine."""

from pathlib import Path
from typing import Any

from ..._text.errors import FileError


def sheets(path: Path) -> list[tuple[str, bool, list[list[Any]]]]:
    """Each one's name, whether it is visible, and its rows."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        return [
            (
                sheet.name,
                sheet.visible == SheetVisibleEnum.Visible,
                list(
                    map(_row, book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False))
                ),
            )
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except BaseException as error:
        # A panic in Rust is no Exception.
        if isinstance(error, KeyboardInterrupt):
            raise
        raise FileError.of("workbook_unsound", file=path.name, cause=error) from None


def _row(cells: list[Any]) -> list[Any]:
    """As from an .xlsx: whole numbers are whole, and blanks are None."""
    row = [int(c) if type(c) is float and c.is_integer() else None if c == "" else c for c in cells]
    while row and row[-1] is None:
        row.pop()
    return row
