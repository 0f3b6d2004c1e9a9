"""Whole columns of cells as numbers: plain ones at once, the rest once per distinct text."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from .._arrays import Bools, Floats, Ints
from .._layers import grid
from . import coordinates
from .crs import IRAN_UTM_ZONES, utm_zone

_BLANKS = frozenset(
    ["", "-", "--", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "ندارد", "نامشخص"]
)
_PLAIN = r"^-?[0-9]{1,15}(\.[0-9]{1,25})?$"
_SURELY_PLAIN_WIDTH = 27
# What turns each packed form into ddmmss.
PACKED = {"ddmmss": 1, "ddmm": 100, "dd.mmss": 10_000}
_IRAN = {"latitude": (grid.SOUTH, grid.NORTH), "longitude": (grid.WEST, grid.EAST)}


class Numbers(NamedTuple):
    """NaN where a cell is blank or unreadable."""

    values: Floats
    unreadable: Bools


def is_blank(text: str) -> bool:
    return coordinates.plain(text).casefold() in _BLANKS


def text_of(cell: object) -> str:
    """One cell as text; an empty string for a null or a placeholder."""
    text = "" if cell is None or cell is pd.NA or cell is pd.NaT else str(cell).strip()
    return "" if is_blank(text) else text


def distinct(column: pd.Series) -> tuple[Ints, list[str]]:
    """Each cell as an index into the distinct texts."""
    codes, uniques = pd.factorize(column.astype("string[pyarrow]").fillna(""))
    return codes, [text_of(text) for text in uniques.tolist()]


def bytes_of(text: pa.Array) -> tuple[np.ndarray, Ints]:
    """The UTF-8 of a column of large strings, and where each cell starts and the last one ends."""
    _, offsets, content = text.buffers()
    edges = np.frombuffer(offsets, np.int64)[text.offset :][: len(text) + 1]
    return np.frombuffer(content or b"", np.uint8)[edges[0] : edges[-1]], edges - edges[0]


def _plain_numbers(text: pa.Array) -> Floats:
    """NaN where a cell is not plain. Most columns are all plain, which their bytes show quickly."""
    content, edges = bytes_of(text)
    widths = np.diff(edges)
    if len(text) and widths.min() > 0 and widths.max() <= _SURELY_PLAIN_WIDTH:
        is_digit = content - np.uint8(ord("0")) < 10
        ends_are_digits = is_digit.take(edges[:-1]).all() and is_digit.take(edges[1:] - 1).all()
        if ends_are_digits and (is_digit | (content == ord("."))).all():
            with suppress(pa.ArrowInvalid):
                values = np.array(pc.cast(text, pa.float64()), np.float64)
                if values.max() < 1e15:
                    return values
    # Not `if_else`, which in pyarrow 17 garbles a slice of a column of text.
    is_plain = pc.match_substring_regex(text, _PLAIN).fill_null(False)
    values = np.full(len(text), np.nan)
    values[np.array(is_plain, bool)] = pc.cast(text.filter(is_plain), pa.float64()).to_numpy()
    return values


def numbers(
    column: pd.Series, parse: Callable[[str], float | None] = coordinates.parse_number
) -> Numbers:
    unreadable = np.zeros(len(column), bool)
    if column.dtype.kind in "iuf":
        return Numbers(column.to_numpy(np.float64, na_value=np.nan), unreadable)
    column = column.astype("string[pyarrow]")
    text = pa.array(column).cast(pa.large_string())
    values = _plain_numbers(text.combine_chunks() if isinstance(text, pa.ChunkedArray) else text)
    # 535.000 is no easting of 535 m: the point groups its digits.
    rest = np.flatnonzero(
        ~(values >= 1000) if parse is coordinates.parse_metres else np.isnan(values)
    )
    codes, texts = distinct(column.iloc[rest])
    parsed = [parse(text) if text else np.nan for text in texts]
    values[rest] = np.array(parsed, np.float64)[codes]
    unreadable[rest] = np.array([value is None for value in parsed], bool)[codes]
    return Numbers(values, unreadable)


@np.errstate(invalid="ignore", over="ignore")
def unpacked(packed: Numbers, form: str) -> Numbers:
    """Degrees from a number such as 354830, 3548.5 or 35.4830."""
    digits = np.round(np.abs(packed.values) * PACKED[form], 6)
    whole, rest = np.divmod(digits, 10_000)
    minutes, seconds = (rest / 100, 0 * rest) if form == "ddmm" else np.divmod(rest, 100)
    values = np.copysign(whole + minutes / 60 + seconds / 3600, packed.values)
    return Numbers(values, packed.unreadable | (minutes >= 60) | (seconds >= 60))


def degrees(column: pd.Series, axis: str) -> Numbers:
    low, high = _IRAN[axis]

    def parse(text: str) -> float | None:
        angle = coordinates.parse_angle(text)
        # 35.7 E is no latitude. 51.4 E is let through, to be reported as swapped.
        if angle is None or (angle.axis not in (None, axis) and low <= angle.degrees <= high):
            return None
        return angle.degrees

    return numbers(column, parse)


@np.errstate(invalid="ignore")
def sexagesimal(columns: Sequence[pd.Series], axis: str) -> Numbers:
    """Degrees, with minutes and seconds where they have columns of their own."""
    values, unreadable = degrees(columns[0], axis)
    before = values
    for place, column in enumerate(columns[1:], 1):
        part = numbers(column, coordinates.parse_part)
        unreadable = unreadable | part.unreadable | (part.values < 0) | (part.values >= 60)
        # 35.8 degrees with 48 minutes would count them twice.
        unreadable |= (before % 1 > 0) & (part.values > 0)
        before = part.values
        values = values + np.copysign(part.values, values) / 60**place
    return Numbers(values, unreadable)


def metres(column: pd.Series) -> Numbers:
    return numbers(column, coordinates.parse_metres)


def utm_zones(column: pd.Series) -> Ints:
    """0 where a cell names none of Iran's zones."""
    codes, texts = distinct(column)
    zones = [zone if (zone := utm_zone(text)) in IRAN_UTM_ZONES else 0 for text in texts]
    return np.array(zones, np.int8)[codes]
