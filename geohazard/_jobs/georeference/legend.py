"""A legend's table: a value in each row, with its colour or the place of its swatch."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from PIL import ImageColor

from ..._input.coordinates import parse_number, plain
from ..._input.positions import headers
from ..._input.quantity_columns import Column
from ..._text.messages import Message, message, quoted
from .legend_values import Values, is_value, read_values
from .picture import Picture
from .table import Table, pixel_axis, refusal, title_of

Colour = tuple[float, ...]

_MOST_ROWS = 60
_CHANNELS = {
    "red": headers.keys("r red قرمز"),
    "green": headers.keys("g green سبز"),
    "blue": headers.keys("b blue آبی"),
}
_COLOUR = headers.keys("colour color colours colors rgb hex رنگ")
_VALUE = headers.keys("value values مقدار ارزش")
# What heads the values where nothing is headed "value".
_QUANTITY = headers.keys("ss s sa pga a acceleration zone tavakoli region شتاب پهنه توکلی ناحیه")
_HEX = re.compile(r"(?:#|0x)?([0-9a-f]{6})(?:ff)?")
_TRIPLE = re.compile(r"(?:rgba?)? ?[(\[]?([^()\[\]]+)[)\]]?")


class Entry(NamedTuple):
    """It has a `colour` or a `swatch`, which is x and y."""

    said: Message
    value: float
    colour: Colour | None
    swatch: tuple[float, float] | None


@dataclass(frozen=True)
class Legend:
    """`values` are the distinct ones from the lowest hazard up; a rank is a place among them."""

    title: str | Message
    kind: str
    entries: list[Entry]
    values: list[float]
    notes: list[Message]

    @property
    def ranks(self) -> list[int]:
        return [self.values.index(entry.value) for entry in self.entries]


def _role_of(header: str) -> str | None:
    words = set(headers.words(header))
    channels = (name for name, spellings in _CHANNELS.items() if words and words <= spellings)
    if role := pixel_axis(header) or next(channels, None):
        return role
    roles = (("colour", _COLOUR), ("value", _VALUE), ("quantity", _QUANTITY))
    return next((role for role, spellings in roles if words & spellings), None)


def read_legend(source: object, picture: Picture, kind: str | None) -> Legend:
    table = Table(source, title_of(source, "--legend"), _role_of)
    table.leave_out_remarks(is_value)
    # The reader joins the surplus cells to the last, which mends an unquoted 255,200,0.
    if table.columns and table.columns[-1] != table.column("colour"):
        table.refuse_overlong()
    if not 2 <= len(table.rows) <= _MOST_ROWS:
        raise refusal(table.title, "legend_row_count", count=len(table.rows), most=_MOST_ROWS)
    column = table.column("value") or table.column("quantity")
    if column is None:
        raise refusal(table.title, "legend_columns", names=table.headers())
    values: Values = read_values(table, column, kind)
    entries = [
        _entry(table, row, column, number, picture)
        for row, number in zip(table.rows, values.numbers, strict=True)
    ]
    ordered = sorted(set(values.numbers), key=values.hazard)
    return Legend(table.title, values.kind, entries, ordered, table.notes)


def _entry(table: Table, row: int, values: Column, value: float, picture: Picture) -> Entry:
    """A swatch comes before a typed colour, since it has the picture's own tint."""
    said = message("point_in_row", number=row + 1, known_by=quoted(values.texts[row], 30))
    x, y = table.column("x"), table.column("y")
    if x and y and (x.texts[row] or y.texts[row]):
        # QGIS shows y as a negative number.
        swatch = table.pixels(x, row), abs(table.pixels(y, row))
        if not picture.holds(*swatch):
            width, height = picture.image.size
            raise refusal(table.title, "point_off_picture", point=said, width=width, height=height)
        return Entry(said, value, None, swatch)
    if column := table.column("colour"):
        text = column.texts[row]
    elif len(channels := list(filter(None, map(table.column, _CHANNELS)))) == 3:
        column, text = channels[0], " ".join(each.texts[row] for each in channels)
    elif x and y:
        raise table.unreadable(x, row, "wanted_pixels")
    else:
        raise refusal(table.title, "legend_columns", names=table.headers())
    if (colour := parse_colour(text)) is None:
        raise table.unreadable(column, row, "wanted_colour")
    return Entry(said, value, colour, None)


def parse_colour(text: str) -> Colour | None:
    """From #rrggbb, three numbers up to 255 or up to 1, or a name that the web knows."""
    text = plain(text).casefold()
    if digits := _HEX.fullmatch(text):
        return tuple(bytes.fromhex(digits[1]))
    inside = _TRIPLE.fullmatch(text)
    parts = re.split(r"[\s,;/-]+", inside[1].strip()) if inside else []
    numbers = [number for number in map(parse_number, parts) if number is not None]
    if len(numbers) == len(parts) >= 3 and numbers[3:] in ([], [1], [255]):
        is_share = max(numbers) <= 1 and any("." in part for part in parts)
        is_level = max(numbers) <= 255 and not any(number % 1 for number in numbers)
        scale = 255 if is_share else 1
        return tuple(scale * number for number in numbers[:3]) if is_share or is_level else None
    with suppress(ValueError):
        colour = ImageColor.getrgb(text)[:3]
        return colour if max(colour) <= 255 else None
    return None
