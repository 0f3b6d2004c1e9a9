"""Turns a public digitisation of the 5th edition's maps into GeoTIFFs of Ss and S1.

The download is a script that assigns one JSON value. That value is parsed, and nothing is run.
"""

import base64
import io
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._arrays import Floats
from ..._layers.rasters import BASIS_TAG, CREDIT_TAG, VALUES_TAG
from ..._system import limits
from ..._text.errors import FileError

NAMES = ("ss", "s1")
# Latitude and longitude, then Ss and S1 in g, as they were decoded from the pinned version.
_KNOWN = {
    (35.6892, 51.3890): (1.400, 0.600),
    (36.2972, 59.6067): (1.362, 0.600),
    (37.5527, 45.0761): (1.248, 0.544),
    (38.2402, 48.2908): (1.146, 0.547),
}
_TOLERANCE_G = 0.03
_GAP, _NODATA = 255, -9999.0
_MOST_NODES = 25_000_000


class Grid(NamedTuple):
    """Values in g at nodes `step` degrees apart, from the north-west one; a gap is NaN."""

    values: Floats
    west: float
    north: float
    step: float

    def at(self, latitude: float, longitude: float) -> float:
        """Between the four nodes around, as its maker reads it."""
        rows, columns = (np.arange(size) for size in self.values.shape)
        down = np.maximum(1 - np.abs(rows - (self.north - latitude) / self.step), 0)
        across = np.maximum(1 - np.abs(columns - (longitude - self.west) / self.step), 0)
        weights = np.outer(down, across) * np.isfinite(self.values)
        total = weights.sum()
        return float(np.nansum(weights * self.values) / total) if total else np.nan


def checked_grids(file: Path) -> dict[str, Grid]:
    limits.check_whole(file.name, file.stat().st_size)
    try:
        grids = _grids(file.read_bytes().decode("utf-8-sig", "replace"))
    except (ValueError, LookupError, TypeError, OSError, SyntaxError, RecursionError):
        raise FileError.of("not_the_grid", file=file.name) from None
    for (latitude, longitude), known in _KNOWN.items():
        for name, expected in zip(NAMES, known, strict=True):
            found = grids[name].at(latitude, longitude)
            if not abs(found - expected) <= _TOLERANCE_G + 1e-9:
                where = {"latitude": latitude, "longitude": longitude, "file": file.name}
                values = {"name": name.capitalize(), "found": found, "expected": expected}
                raise FileError.of("grid_differs", **where, **values)
    return grids


def _grids(text: str) -> dict[str, Grid]:
    assignment = re.search(r"(?m)^\s*window\.HAZARD\s*=\s*", text)
    if assignment is None:
        raise ValueError
    data, _ = json.JSONDecoder().raw_decode(text, assignment.end())
    meta = data["meta"]
    west, north, step = (float(meta[key]) for key in ("lon0", "lat1", "d"))
    if not (0 < step < 10 and meta["cols"] * meta["rows"] <= _MOST_NODES):
        raise ValueError
    size = meta["cols"], meta["rows"]
    return {name: Grid(_values(data["grids"][name], size), west, north, step) for name in NAMES}


def _values(layer: Any, size: tuple[int, int]) -> Floats:
    from PIL import Image

    content = base64.b64decode(str(layer["png"]).rpartition(",")[2])
    try:
        picture = Image.open(io.BytesIO(content), formats=["PNG"])
    except Image.DecompressionBombError:
        raise ValueError from None
    if picture.size != size or picture.mode != "L":
        raise ValueError
    grey = np.asarray(picture)
    return np.where(grey == _GAP, np.nan, float(layer["base"]) + float(layer["step"]) * grey)


def write(grid: Grid, name: str, credit: str, path: Path) -> None:
    """Each cell is centred on its node."""
    import rasterio

    half, (height, width) = grid.step / 2, grid.values.shape
    transform = rasterio.Affine(grid.step, 0, grid.west - half, 0, -grid.step, grid.north + half)
    with rasterio.MemoryFile() as memory:
        with memory.open(
            driver="GTiff", width=width, height=height, count=1, dtype="float32", crs="EPSG:4326",
            transform=transform, nodata=_NODATA, compress="deflate", tiled=True,
        ) as raster:  # fmt: skip
            raster.write(np.nan_to_num(grid.values, nan=_NODATA).astype(np.float32), 1)
            raster.units, raster.descriptions = ["g"], [name]
            raster.update_tags(
                **{BASIS_TAG: "unofficial_grid", VALUES_TAG: name, CREDIT_TAG: credit}
            )
        path.write_bytes(memory.read())
