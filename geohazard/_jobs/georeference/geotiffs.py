"""The base map and the values as north-up GeoTIFFs in degrees."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

import numpy as np
import rasterio
import rasterio.io
from scipy import ndimage

from ..._arrays import Floats
from ..._input.crs import WGS84
from ..._output.rasters import NODATA
from .bands import UNREAD, Ranks
from .fit import Fit
from .ground import bounds_of
from .picture import Picture

_MOST_VALUE_CELLS, _MOST_BASE_CELLS = 8e6, 30e6
# The projection is worked out at every so many cells; between them it is straight to 0.01 pixel.
_KNOT, _STRIP = 8, 256


@dataclass(frozen=True)
class Grid:
    fit: Fit
    transform: rasterio.Affine
    width: int
    height: int

    @classmethod
    def over(cls, fit: Fit, size: tuple[int, int], cells_a_pixel: float, most: float) -> Self:
        """`size` is the picture's width and height."""
        west, south, east, north = bounds_of(fit, *size)
        centre, step = fit.degrees_at(np.array([size]) / 2), 0.001
        here, *stepped = fit.pixels_at(centre + np.array([[0, 0], [step, 0], [0, step]]))
        pixels_a_degree = np.hypot(*(np.array(stepped) - here).T) / step
        sides = np.array([east - west, north - south]) * pixels_a_degree
        sides *= min(cells_a_pixel, math.sqrt(most / sides.prod()))
        width, height = (max(1, int(side + 1e-6)) for side in sides)
        across, down = (east - west) / width, (north - south) / height
        return cls(fit, rasterio.Affine(across, 0, west, 0, -down, north), width, height)

    def strips(self) -> Iterator[tuple[slice, Floats, Floats]]:
        """Some rows at a time, with the picture's x and y at the corners of their cells."""
        for top in range(0, self.height, _STRIP):
            rows = min(_STRIP, self.height - top)
            down, across = (np.arange(0, side + _KNOT + 1, _KNOT) for side in (rows, self.width))
            longitude, latitude = np.meshgrid(
                self.transform.c + self.transform.a * across,
                self.transform.f + self.transform.e * (top + down),
            )
            knots = self.fit.pixels_at(np.column_stack([longitude.ravel(), latitude.ravel()]))
            x, y = (
                _between(_between(each.reshape(latitude.shape).T, self.width).T, rows)
                for each in knots.T
            )
            yield slice(top, top + rows), x, y


def _between(knots: Floats, cells: int) -> Floats:
    """A row for each edge of that many cells."""
    before, past = np.divmod(np.arange(cells + 1), _KNOT)
    share = (past / _KNOT)[:, None]
    lined: Floats = knots[before] * (1 - share) + knots[before + 1] * share
    return lined


def _corners(edges: Floats) -> Floats:
    return np.stack([edges[:-1, :-1], edges[:-1, 1:], edges[1:, :-1], edges[1:, 1:]])


def base_map(original: Picture, fit: Fit) -> bytes:
    picture = original.reduced(_MOST_BASE_CELLS)
    grid = Grid.over(
        fit.scaled(picture.scale_from(original)), picture.image.size, 1, _MOST_BASE_CELLS
    )
    width, height = picture.image.size
    source = [np.asarray(band) for band in picture.image.split()]
    bands = np.zeros((4, grid.height, grid.width), np.uint8)
    for rows, *edges in grid.strips():
        x, y = (_corners(each).mean(axis=0) for each in edges)
        for band, pixels in zip(bands, source, strict=True):
            band[rows] = ndimage.map_coordinates(
                pixels, [y - 0.5, x - 0.5], order=1, mode="nearest"
            )
        bands[3, rows] *= (x >= 0) & (x <= width) & (y >= 0) & (y <= height)
    return _geotiff(bands, grid, {}, photometric="RGB", alpha="YES", predictor=2)


def highest_in_cells(ranks: Ranks, grid: Grid) -> Ranks:
    """The highest band that each cell touches. A cell whose centre is a gap is one."""
    padded = np.pad(ranks, 1, constant_values=UNREAD)

    def pixel(position: Floats, axis: int) -> Any:
        return np.clip(np.floor(position) + 1, 0, padded.shape[axis] - 1).astype(np.intp)

    cells = np.empty((grid.height, grid.width), np.int8)
    for rows, *edges in grid.strips():
        x, y = map(_corners, edges)
        # A cell that ends on a pixel's edge does not touch the next.
        left, right = pixel(x.min(axis=0) + 1e-3, 1), pixel(x.max(axis=0) - 1e-3, 1)
        top, bottom = pixel(y.min(axis=0) + 1e-3, 0), pixel(y.max(axis=0) - 1e-3, 0)
        highest = centre = padded[pixel(y.mean(axis=0), 0), pixel(x.mean(axis=0), 1)]
        for down, across in product(
            range((bottom - top).max() + 1), range((right - left).max() + 1)
        ):
            touched = padded[np.minimum(top + down, bottom), np.minimum(left + across, right)]
            highest = np.maximum(highest, touched)
        cells[rows] = np.where(centre < 0, UNREAD, highest)
    return cells


def value_raster(ranks: Ranks, fit: Fit, values: Sequence[float], tags: Mapping[str, str]) -> bytes:
    # Cells finer than the pixels keep a turned edge from growing.
    grid = Grid.over(fit, (ranks.shape[1], ranks.shape[0]), 2, _MOST_VALUE_CELLS)
    # UNREAD is -1, and so takes the last.
    cells = np.array([*values, NODATA], np.float32)[highest_in_cells(ranks, grid)]
    return _geotiff(cells[None], grid, tags, nodata=NODATA)


def _geotiff(bands: np.ndarray, grid: Grid, tags: Mapping[str, str], **how: object) -> bytes:
    """In memory, since GDAL only logs a write that fails, and misreads some paths."""
    with rasterio.io.MemoryFile() as file:
        with file.open(
            driver="GTiff", width=grid.width, height=grid.height, count=len(bands),
            dtype=bands.dtype, crs=WGS84, transform=grid.transform, tiled=True,
            compress="deflate", zlevel=3, **how,
        ) as raster:  # fmt: skip
            raster.write(bands)
            raster.update_tags(**tags)
        return bytes(file.read())
