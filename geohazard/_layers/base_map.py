"""What lies under every map: land abroad, borders, labels and relief."""

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from . import bundled
from .outlines import country, provinces
from .parsed_layers import Derived
from .polygons import lines_of


class Label(NamedTuple):
    kind: str
    name: str
    name_fa: str
    latitude: float
    longitude: float


@dataclass(frozen=True)
class BaseMap:
    land: shapely.Geometry
    borders: shapely.Geometry
    province_borders: shapely.Geometry
    labels: tuple[Label, ...]


@cache
def base_map() -> BaseMap:
    features = bundled.features("neighbours.geojson")
    shapes = {known["kind"]: shape for known, shape in features}
    labels = [
        Label(**known, latitude=p.y, longitude=p.x) for known, p in features if "name" in known
    ]
    return BaseMap(shapes["land"], shapes["borders"], PROVINCE_BORDERS.shapes()[0], tuple(labels))


def _province_borders() -> list[shapely.Geometry]:
    """The provinces' outer edge is coarser than the country's, and would show beside it."""
    rings = shapely.boundary([province.outline for province in provinces().all])
    one, other = shapely.STRtree(rings).query(rings)
    shared = shapely.intersection(rings[one[one < other]], rings[other[one < other]])
    return [shapely.line_merge(lines_of(shared)) & country().territory]


PROVINCE_BORDERS = Derived.of_shapes(
    "province_borders", bundled.paths("provinces.geojson", "country.geojson"), _province_borders
)


def relief(crs: Any, bounds: tuple[float, ...], width: int, height: int) -> np.ndarray:
    """Shade from 0 to 255, where 255 darkens nothing, on a grid of another system."""
    import rasterio
    import rasterio.warp

    west, south, east, north = bounds
    transform = rasterio.Affine((east - west) / width, 0, west, 0, (south - north) / height, north)
    shade = np.full((height, width), 255, np.uint8)
    with rasterio.open(bundled.FOLDER / "relief.tif") as source:
        rasterio.warp.reproject(
            rasterio.band(source, 1),
            shade,
            dst_transform=transform,
            dst_crs=crs,
            init_dest_nodata=False,
            resampling=rasterio.warp.Resampling.bilinear,
        )
    return shade
