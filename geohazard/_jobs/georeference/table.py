"""The small tables of points and of a legend, with refusals that name the file and the row."""

import os
import re
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from ..._input import cells, coordinates, units
from ..._input.batch import Batch, ReadOptions
from ..._input.features import blaming
from ..._input.positions import headers
from ..._input.quantity_columns import Column
from ..._input.readers.source import batches
from ..._system import limits
from ..._text.errors import FileError
from ..._text.messages import Message, message, quoted, within

# What a header's column holds, if it is of use.
RoleOf = Callable[[str], str | None]

_MOST_ROWS = 500
_THOUSANDS = re.compile(r"-?[1-9]\d?([ .,])\d{3}((?!\1)[.,]\d+)?")
_PIXEL_AXES = {
    "x": headers.keys("x col column pixelx sourcex ایکس ستون"),
    "y": headers.keys("y pixely sourcey وای"),
}
_OF_A_PIXEL = headers.keys(
    "pixel pixels px image img picture source swatch from top left پیکسل تصویر نمونه"
)


def pixel_axis(header: str) -> str | None:
    """For headers such as "x", "pixel_y" and "X (px)"."""
    words = set(headers.words(header)) - _OF_A_PIXEL
    return next((axis for axis, names in _PIXEL_AXES.items() if words and words <= names), None)


def title_of(source: object, flag: str) -> str | Message:
    is_file = isinstance(source, str | os.PathLike)
    return message("named_source", role=flag, file=Path(str(source)).name) if is_file else flag


def refusal(title: str | Message, code: str, /, **values: object) -> FileError:
    return FileError(within(title, message(code, **values)))


class Table:
    """`rows` are the positions of the rows that hold data; users count them from 1."""

    def __init__(self, source: object, title: str | Message, role_of: RoleOf) -> None:
        self.title, self.notes = title, list[Message]()
        with blaming(title, has_options=False):
            batch = _whole(source, ReadOptions(heads_a_quantity=lambda cell: bool(role_of(cell))))
        texts = [list(map(cells.text_of, row)) for row in batch.table.to_numpy(object).tolist()]
        is_overlong = [False] * len(texts) if batch.overlong is None else batch.overlong.tolist()
        if texts and all(map(_is_unit, filter(None, texts[0]))):
            del texts[0], is_overlong[0]
        self.overlong = [row for row, is_so in enumerate(is_overlong) if is_so]
        self.columns = [
            Column(str(name), tuple(row[at] for row in texts))
            for at, name in enumerate(batch.table.columns)
        ]
        self._roles = {column: role_of(column.header) for column in self.columns}
        self.rows = [row for row in range(len(texts)) if self._holds_data(row)]

    def _holds_data(self, row: int) -> bool:
        return any(column.texts[row] for column, role in self._roles.items() if role)

    def holding(self, role: str) -> list[Column]:
        return [each for each in self.columns if self._roles[each] == role and any(each.texts)]

    def column(self, role: str) -> Column | None:
        found = self.holding(role)
        if len(found) > 1:
            names = [quoted(each.header) for each in found]
            raise refusal(self.title, "columns_alike", role=role, names=names)
        return found[0] if found else None

    def headers(self) -> list[str]:
        return [quoted(column.header, 20) for column in self.columns[:12]]

    def leave_out_remarks(self, is_data: Callable[[str], bool]) -> None:
        """A line of text under the table, such as its source."""
        while self.rows:
            texts = [text for each in self.columns if (text := each.texts[self.rows[-1]])]
            if len(texts) > 1 or is_data(texts[0]):
                return
            self.notes.append(message("row_of_remark", row=quoted(texts[0], 40)))
            self.rows.pop()

    def refuse_overlong(self) -> None:
        if self.overlong:
            raise refusal(self.title, "profile_row_overlong", number=self.overlong[0] + 1)

    def unreadable(self, column: Column, row: int, wanted: str) -> FileError:
        """`wanted` is the code of the words for what should stand there."""
        said = {"column": column.header, "text": column.texts[row], "wanted": message(wanted)}
        return refusal(self.title, "cell_not_understood", number=row + 1, **said)

    def pixels(self, column: Column, row: int) -> float:
        text = coordinates.plain(column.texts[row]).removesuffix("px").strip()
        # In 1,250 or 1.250, the mark groups digits if the table's decimals have the other.
        grouped = _THOUSANDS.fullmatch(text)
        if grouped and (grouped[2] or grouped[1] in (" ." if self._has_decimal_commas() else " ,")):
            text = text.replace(grouped[1], "")
        if (number := coordinates.parse_number(text)) is None:
            raise self.unreadable(column, row, "wanted_pixels")
        return number

    def _has_decimal_commas(self) -> bool:
        texts = (coordinates.plain(text) for each in self.columns for text in each.texts)
        numbers = [text for text in texts if "," in text and coordinates.parse_number(text)]
        return any(len(text.partition(",")[2]) != 3 for text in numbers)


def _is_unit(text: str) -> bool:
    words = set(headers.words(text))
    is_pixels = bool(words) and words <= _OF_A_PIXEL
    return is_pixels or units.is_unit(text) or headers.bare_unit(text) is not None


def _whole(source: object, options: ReadOptions) -> Batch:
    with closing(batches(source, options)) as read:
        batch = next(read)
    limits.check(len(batch.table), _MOST_ROWS, "too_many_rows")
    if batch.table.shape[1] == 1 and options.delimiter is None:
        return _whole(source, replace(options, delimiter="space"))
    return batch
