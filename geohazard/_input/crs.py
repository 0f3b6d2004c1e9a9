"""Coordinate reference systems as people name them."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
import shapely

from .._arrays import Bools, Floats
from .._layers.polygons import densified
from .._system import limits
from .._text.errors import FileError, OptionError
from .coordinates import plain

if TYPE_CHECKING:
    import pyproj

WGS84 = "EPSG:4326"
_LONGEST_EDGE_M, _FARTHEST_M = 2000.0, 2.1e7
IRAN_UTM_ZONES = range(38, 42)
# In Iranian files 40S is latitude band S, north of the equator, never the southern hemisphere.
_UTM_ZONE = re.compile(r"(?i)(?:utm)?[\s:_-]*(?:zone|z|زون)?[\s:_-]*(\d\d)(?:\.0+)?\s*[NRST]?")

# "@null" is Web Mercator's way to say that it needs no grid.
_NAMES_A_FILE = re.compile(
    r"(?i)grids?\s*=(?!@null[\s\"']|@null$)|\b(file|model|init)\s*=(?!epsg:\d)|_GRIDS\b|"
    r"PARAMETERFILE|GEOIDMODEL|geoid_model|difference file|correction file|model file"
)


def utm_zone(text: str) -> int | None:
    """The zone in "39", "39N", "40S" or "UTM zone 41R"."""
    match = _UTM_ZONE.fullmatch(plain(text))
    return int(match[1]) if match else None


def refuse_file_references(definition: object, name: str) -> None:
    """PROJ would open whatever grid or file a definition names, so check before parsing it."""
    if _NAMES_A_FILE.search(str(definition)):
        raise FileError.of("crs_names_file", file=name)


def parse_crs(crs: object) -> "pyproj.CRS":
    import pyproj

    named = plain(str(crs)) if isinstance(crs, str | int) else crs
    if isinstance(named, str) and (zone := utm_zone(named)) is not None:
        if zone not in IRAN_UTM_ZONES:
            raise OptionError.of("utm_zone_abroad", zone=zone)
        named = f"EPSG:{32600 + zone}"
    try:
        parsed = pyproj.CRS.from_user_input(named)
    except pyproj.exceptions.CRSError:
        raise OptionError.of("crs_unknown", crs=crs) from None
    if not (parsed.is_projected or parsed.is_geographic):
        raise OptionError.of("crs_not_horizontal", crs=parsed.name)
    return parsed


@lru_cache(maxsize=16)
def _transformer(crs: "pyproj.CRS") -> "pyproj.Transformer":
    import pyproj

    return pyproj.Transformer.from_crs(crs, WGS84, always_xy=True)


def to_wgs84(crs: "pyproj.CRS", x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude from easting and northing; infinite where there is no such point."""
    import pyproj

    try:
        transformer = _transformer(crs)
    except pyproj.exceptions.ProjError:
        raise OptionError.of("crs_not_convertible", crs=crs.name) from None
    # pyproj mistakes an array of one value for a scalar.
    longitude, latitude = transformer.transform(np.append(x, [0, 0]), np.append(y, [0, 0]))
    return latitude[:-2], longitude[:-2]


def on_earth(shapes: np.ndarray) -> Bools:
    inside: Bools = (np.abs(shapely.bounds(shapes)) <= [180, 90, 180, 90]).all(axis=1)
    return inside


def shapes_to_wgs84(shapes: np.ndarray, crs: "pyproj.CRS | None") -> np.ndarray:
    """A straight edge of a projection curves in degrees, so long edges gain vertices first."""
    if crs is None or crs.equals(WGS84, ignore_axis_order=True):
        return shapes
    if crs.is_projected:
        metre = 1 / crs.axis_info[0].unit_conversion_factor
        step = _LONGEST_EDGE_M * metre
        # A mistyped vertex would wind the shape round the Earth.
        is_wild = (np.abs(shapely.bounds(shapes)) > _FARTHEST_M * metre).any(axis=1)
        shapes = np.where(is_wild, shapely.Point(np.inf, np.inf), shapes)
        lengths = np.nan_to_num(shapely.length(shapes), posinf=0)
        limits.check(lengths.sum() / step, 10 * limits.LAYER_VERTICES, "too_many_vertices")
        shapes[lengths > step] = densified(shapes[lengths > step], step)
    moved: np.ndarray = shapely.transform(
        shapes, lambda x, y: to_wgs84(crs, x, y)[::-1], interleaved=False
    )
    return moved
