"""The known points: where each lies in the picture, and where on the Earth."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._arrays import Floats
from ..._input import cells, coordinates
from ..._input.crs import to_wgs84
from ..._input.positions import headers
from ..._input.quantity_columns import Column, is_number
from ..._text.errors import CoordinateError, FileError
from ..._text.messages import Message, message, quoted
from .qgis_points import read_qgis_points
from .table import Table, pixel_axis, refusal, title_of

if TYPE_CHECKING:
    import pyproj

_MAP_AXES: dict[tuple[str, ...], str] = {("map", "x"): "map_x", ("map", "y"): "map_y"}
_LENGTH_OR_WIDTH = headers.keys("عرض طول")
_NAME = headers.NAME | headers.PLACE


@dataclass(frozen=True)
class Points:
    """`pixels` has x and y in each row, and `degrees` longitude and latitude.

    `numbers` count the file's rows from 1. `crs` is the one that a QGIS file was saved in.
    """

    title: str | Message
    numbers: list[int]
    names: list[str]
    pixels: Floats
    degrees: Floats
    crs: "pyproj.CRS | None" = None
    notes: list[Message] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.numbers)

    def said(self, at: int) -> Message:
        """How a message names a point."""
        (x, y), name = self.pixels[at], self.names[at]
        known_by = quoted(name, 30) if name else f"x {x:g}, y {y:g}"
        return message("point_in_row", number=self.numbers[at], known_by=known_by)

    def refusal(self, code: str, /, **values: object) -> FileError:
        return refusal(self.title, code, **values)


def _role_of(header: str) -> str | None:
    words = headers.words(header)
    if role := pixel_axis(header) or _MAP_AXES.get(words):
        return role
    if (axis := headers.axis(header)) and (axis.explicit or _LENGTH_OR_WIDTH & {*words}):
        return axis.name
    if words in (("enable",), ("enabled",)):
        return "enable"
    return "both" if headers.holds_both(header) else None


def read_points(source: object, projected: "pyproj.CRS | None" = None) -> Points:
    """`projected` is the system of map coordinates that are no degrees, if the file names none."""
    title, crs = title_of(source, "--points"), None
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".points":
        source, crs = read_qgis_points(source, title)
    table = Table(source, title, _role_of)
    table.leave_out_remarks(is_number)
    table.refuse_overlong()
    if enable := table.column("enable"):
        _leave_out_disabled(table, enable)
    x, y = table.column("x"), table.column("y")
    if not (x and y):
        code = (
            "points_columns" if any(any(each.texts) for each in table.columns) else "points_too_few"
        )
        raise refusal(title, code, names=table.headers(), count=0)
    if len(table.rows) < 3:
        raise refusal(title, "points_too_few", count=len(table.rows))
    pixels = np.array([[table.pixels(x, row), table.pixels(y, row)] for row in table.rows])
    if (pixels[:, 1] <= 1).all():
        # QGIS counts y upwards from the top edge.
        pixels[:, 1] = 0 - pixels[:, 1]
    named = headers.find([column.header for column in table.columns], _NAME)
    names = ["" if named is None else table.columns[named].texts[row] for row in table.rows]
    degrees = _degrees(table, crs, projected)
    return Points(title, [row + 1 for row in table.rows], names, pixels, degrees, crs, table.notes)


def _leave_out_disabled(table: Table, enable: Column) -> None:
    is_off = {
        row: enable.texts[row].casefold() in ("0", "0.0", "false", "no") for row in table.rows
    }
    table.rows = [row for row in table.rows if not is_off[row]]
    if disabled := [row + 1 for row in is_off if is_off[row]]:
        table.notes.append(message("points_disabled", numbers=disabled))


def _degrees(table: Table, crs: "pyproj.CRS | None", projected: "pyproj.CRS | None") -> Floats:
    if table.holding("latitude") and table.holding("longitude"):
        return np.column_stack([_angles(table, "longitude"), _angles(table, "latitude")])
    if both := table.column("both"):
        return np.array([_pair(table, both, row) for row in table.rows])
    map_x, map_y = table.column("map_x"), table.column("map_y")
    if not (map_x and map_y):
        raise refusal(table.title, "points_columns", names=table.headers())
    x, y = (_map_coordinates(table, column) for column in (map_x, map_y))
    if crs is None and np.abs([x, y]).max() <= 180:
        return np.column_stack([x, y])
    if (system := crs or projected) is None:
        raise refusal(table.title, "points_without_crs")
    return np.column_stack(to_wgs84(system, x, y)[::-1])


def _map_coordinates(table: Table, column: Column) -> Floats:
    return _checked(table, column, cells.numbers(_series(table, column)), "wanted_number")


def _angles(table: Table, axis: str) -> Floats:
    """From one column, or from those of degrees, minutes and seconds."""
    columns = table.holding(axis)
    parts = {headers.unit(column.header) or 0: column for column in columns}
    if sorted(parts) != list(range(len(columns))):
        columns = list(filter(None, [table.column(axis)]))
    else:
        columns = [parts[unit] for unit in sorted(parts)]
    found = cells.sexagesimal([_series(table, column) for column in columns], axis)
    return _checked(table, columns[0], found, "wanted_degrees")


def _series(table: Table, column: Column) -> pd.Series:
    return pd.Series([column.texts[row] for row in table.rows], dtype=object)


def _checked(table: Table, column: Column, found: cells.Numbers, wanted: str) -> Floats:
    for at in np.flatnonzero(found.unreadable | ~np.isfinite(found.values)):
        raise table.unreadable(column, table.rows[at], wanted)
    return found.values


def _pair(table: Table, column: Column, row: int) -> tuple[float, float]:
    try:
        is_reversed = bool(headers.longitude_first(column.header))
        return coordinates.parse_pair(column.texts[row], is_reversed)[::-1]
    except CoordinateError:
        raise table.unreadable(column, row, "wanted_degrees") from None
