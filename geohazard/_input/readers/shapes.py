"""Shapes from the vertices that a file lists. A shape is read whole or not at all."""

import math
from collections.abc import Sequence
from typing import Any

import shapely

from ..batch import ReadOptions

Vertex = tuple[float, float]
# What building a shape from a file's values can raise.
BROKEN = (
    AttributeError,
    LookupError,
    TypeError,
    ValueError,
    OverflowError,
    RecursionError,
    shapely.errors.ShapelyError,
)
_MULTIPLE = {
    "Point": shapely.multipoints,
    "LineString": shapely.multilinestrings,
    "Polygon": shapely.multipolygons,
}


def vertex(x: Any, y: Any) -> Vertex:
    found = float(x), float(y)
    if not all(map(math.isfinite, found)):
        raise ValueError(found)
    return found


def path(vertices: Sequence[Vertex]) -> shapely.Geometry:
    return shapely.Point(vertices[0]) if len(vertices) == 1 else shapely.LineString(vertices)


def joined(parts: Sequence[shapely.Geometry]) -> shapely.Geometry | None:
    if len(parts) < 2:
        return parts[0] if parts else None
    kinds = {part.geom_type for part in parts}
    return (_MULTIPLE[kinds.pop()] if len(kinds) == 1 else shapely.geometrycollections)(parts)


def note_missing(shapes: Sequence[shapely.Geometry | None], options: ReadOptions) -> None:
    if rows := [row for row, shape in enumerate(shapes, 1) if shape is None]:
        options.note("shapes_unreadable", count=len(rows), row=rows[0])
