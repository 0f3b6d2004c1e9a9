"""Polygon work in WGS 84 degrees, with distances and areas true on the ellipsoid."""

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import Any

import numpy as np
import shapely

from .._arrays import Floats

# Edges run straight in degrees; at this length they are straight in any projection too.
_EDGE_DEGREES = 0.02
# Within a tile this size, its own equidistant projection is true to a metre in 18 km.
_TILE_DEGREES = 2
# An arc of 18 km radius then strays by 5 m.
_QUARTER_SEGMENTS = 32


def simple_parts(geometry: object) -> np.ndarray:
    """Points, lines and polygons, however deeply they were collected."""
    return owned_parts(geometry)[0]


def owned_parts(geometries: object) -> tuple[np.ndarray, np.ndarray]:
    """The simple parts, and the position of the geometry that each came from."""
    parts, owner = shapely.get_parts(geometries, return_index=True)
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts, within = shapely.get_parts(parts, return_index=True)
        owner = owner[within]
    is_filled = ~shapely.is_empty(parts)
    return parts.compress(is_filled), owner[is_filled]


def polygons_of(geometry: object) -> shapely.MultiPolygon:
    parts = simple_parts(geometry)
    return shapely.MultiPolygon(list(parts[shapely.get_dimensions(parts) == 2]))


def lines_of(geometry: object) -> shapely.MultiLineString:
    parts = simple_parts(geometry)
    return shapely.MultiLineString(list(parts[shapely.get_dimensions(parts) == 1]))


def densified(geometry: Any, longest_edge: float) -> Any:
    """GEOS refuses a line or a ring of no length, which clipping and digitising both leave."""
    try:
        return shapely.segmentize(geometry, longest_edge)
    except shapely.errors.GEOSException:
        return shapely.segmentize(shapely.make_valid(geometry), longest_edge)


class Projection:
    """Between degrees and the metres of a projected system."""

    def __init__(self, crs: str) -> None:
        import pyproj

        self.crs = crs
        self.xy = pyproj.Proj(crs)

    def forward(self, geometry: Any) -> Any:
        dense = densified(geometry, _EDGE_DEGREES)
        return shapely.transform(dense, self.xy, interleaved=False)

    def back(self, geometry: Any, edge_m: float = 2000.0) -> Any:
        dense = densified(geometry, edge_m)
        return shapely.transform(dense, self.degrees, interleaved=False)

    def degrees(self, x: Any, y: Any) -> Any:
        """Longitude and latitude."""
        return self.xy(x, y, inverse=True)


def equidistant(latitude: float, longitude: float) -> Projection:
    return Projection(f"+proj=aeqd +lat_0={latitude} +lon_0={longitude} +datum=WGS84")


@cache
def equal_area() -> Projection:
    return Projection("+proj=aea +lat_1=27.5 +lat_2=37.5 +lat_0=32.5 +lon_0=54 +datum=WGS84")


def projection_for(area: shapely.Geometry) -> Projection:
    """The UTM zone of the middle, unless the area is much wider than one."""
    west, _, east, _ = area.bounds
    zone = int(((west + east) / 2 + 180) // 6) + 1
    return Projection(f"EPSG:{32600 + zone}") if east - west <= 7.5 else equal_area()


def square_km(geometry: Any) -> Floats:
    areas: Floats = shapely.area(equal_area().forward(geometry)) / 1e6
    return areas


def disc(latitude: float, longitude: float, radius_km: float) -> shapely.Geometry:
    circle = shapely.Point(0, 0).buffer(radius_km * 1000, quad_segs=2 * _QUARTER_SEGMENTS)
    return equidistant(latitude, longitude).back(circle)


def within_km(
    traces: Sequence[shapely.Geometry], distances_km: Sequence[float], around: shapely.Geometry
) -> list[shapely.Geometry]:
    """For each distance, the ground that near to a trace; complete only inside `around`."""
    # No degree in Iran is shorter than 80 km.
    margin = max(distances_km, default=0) / 80
    west, south, east, north = np.add(around.bounds, [-margin, -margin, margin, margin])
    tree = shapely.STRtree(traces)
    pieces: list[list[shapely.Geometry]] = [[] for _ in distances_km]
    size = _TILE_DEGREES
    for x, y in product(np.arange(west, east, size), np.arange(south, north, size)):
        tile = shapely.box(x, y, min(x + size, east), min(y + size, north))
        near = tree.geometries[tree.query(tile, "intersects")]
        if len(near):
            local = equidistant(tile.centroid.y, tile.centroid.x)
            cut = local.forward(simple_parts(shapely.intersection(near, tile)))
            for found, km in zip(pieces, distances_km, strict=True):
                reach = shapely.union_all(
                    shapely.buffer(cut, km * 1000, quad_segs=_QUARTER_SEGMENTS)
                )
                found.append(shapely.make_valid(local.back(reach)))
    return [polygons_of(shapely.union_all(found)) for found in pieces]


def faces(area: shapely.Geometry, lines: Sequence[shapely.Geometry]) -> tuple[np.ndarray, Floats]:
    """The pieces into which lines cut an area, and a point inside each, as x and y.

    Neighbours share their vertices, so any grouping of them has no gap and no overlap.
    """
    network = shapely.union_all([area.boundary, *lines])
    pieces = simple_parts(shapely.polygonize(simple_parts(network)))
    xy = shapely.get_coordinates(shapely.point_on_surface(pieces)).T
    inside = shapely.contains_xy(area, *xy)
    return pieces[inside], xy[:, inside]
