"""Scans of made-up hazard maps whose true field is known. Nothing here uses the product's code."""

import io
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import pyproj
import rasterio
import shapely
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path as Outline
from PIL import Image, ImageFilter

LAYERS = Path(__file__).parents[1] / "gis_data" / "layers"
LAMBERT = "+proj=lcc +lat_1=30 +lat_2=36 +lat_0=24 +lon_0=54 +datum=WGS84"
# The frame of the map, as shares of the sheet: left, bottom, width and height.
_FRAME = (0.05, 0.06, 0.8, 0.86)


@cache
def iran() -> Any:
    land = geopandas.read_file(LAYERS / "country.geojson").set_index("name").geometry["land"]
    return land.simplify(0.01)


@dataclass(frozen=True)
class PrintedMap:
    """`relief` is the number of hills in the field; with more, the bands are thinner."""

    seed: int = 0
    ramp: str = "YlOrRd"
    bands: int = 12
    crs: str = "EPSG:4326"
    box: tuple[float, float, float, float] = (43.5, 24.5, 64.0, 40.3)
    width: int = 1800
    relief: int = 25
    # Else the bands fill the whole frame.
    only_iran: bool = True
    sea: str = "#cfe6f5"
    line_points: float = 0.6
    turn_deg: float = 1.5
    shear: float = 0.01
    blur: float = 0.8
    noise: float = 3.0
    tint: tuple[float, float, float] = (1.0, 1.0, 1.0)
    shade: float = 0.0
    quality: int = 75

    @property
    def size(self) -> tuple[int, int]:
        return self.width, round(self.width * 0.75)

    @property
    def values(self) -> np.ndarray:
        return (0.85 + 0.05 * np.arange(self.bands)).round(2)

    @property
    def colours(self) -> np.ndarray:
        return np.array(colormaps[self.ramp](np.linspace(0, 1, self.bands))[:, :3] * 255).round()

    def _height(self, longitude: Any, latitude: Any) -> Any:
        """Long hills, as along faults."""
        random, (west, south, east, north) = np.random.default_rng(self.seed), self.box
        x, y = (longitude - west) / (east - west), (latitude - south) / (north - south)
        height = 0.0
        for _ in range(self.relief):
            centre, angle = random.uniform(0, 1, 2), random.uniform(0, np.pi)
            long, short = random.uniform((0.5, 0.2), (1.3, 0.5)) / self.relief**0.5
            along = (x - centre[0]) * np.cos(angle) + (y - centre[1]) * np.sin(angle)
            across = (y - centre[1]) * np.cos(angle) - (x - centre[0]) * np.sin(angle)
            hill = np.exp(-((along / long) ** 2 + (across / short) ** 2) / 2)
            height = height + random.uniform(0.4, 1) * hill
        return height

    @cached_property
    def _levels(self) -> np.ndarray:
        heights = self._height(*self.sites(4000).T)
        low, high = map(float, np.quantile(heights, (0.01, 0.98)))
        return np.linspace(low, high, self.bands + 1)[1:-1]

    def true_bands(self, sites: np.ndarray) -> np.ndarray:
        return np.array(np.searchsorted(self._levels, self._height(*sites.T)))

    def sites(self, count: int) -> np.ndarray:
        """Longitudes and latitudes, evenly over the land on the map."""
        low, high = self.box[:2], self.box[2:]
        tried = np.random.default_rng(self.seed + 1).uniform(low, high, (6 * count, 2))
        found: np.ndarray = tried[shapely.contains_xy(iran(), *tried.T)][:count]
        return found

    @cached_property
    def _to_map(self) -> Any:
        return pyproj.Transformer.from_crs("EPSG:4326", self.crs, always_xy=True)

    @cached_property
    def _flat_mesh(self) -> Any:
        return self._to_map.transform(*self._mesh)

    @cached_property
    def _mesh(self) -> Any:
        west, south, east, north = self.box
        return np.meshgrid(np.linspace(west, east, 360), np.linspace(south, north, 300))

    def _on_sheet(self, longitude: Any, latitude: Any) -> np.ndarray:
        """Pixels, before the sheet is skewed."""
        (x, y), (all_x, all_y) = self._to_map.transform(longitude, latitude), self._flat_mesh
        across = _FRAME[0] + _FRAME[2] * (x - all_x.min()) / np.ptp(all_x)
        up = _FRAME[1] + _FRAME[3] * (y - all_y.min()) / np.ptp(all_y)
        return np.stack([across * self.size[0], (1 - up) * self.size[1]], axis=-1)

    @property
    def _skew(self) -> np.ndarray:
        cosine, sine = np.cos(np.radians(self.turn_deg)), np.sin(np.radians(self.turn_deg))
        return np.array([[cosine, cosine * self.shear - sine], [sine, sine * self.shear + cosine]])

    def _scanned(self, pixels: np.ndarray) -> np.ndarray:
        centre = np.array(self.size) / 2
        moved: np.ndarray = (pixels - centre) @ self._skew.T + centre
        return moved

    def points(self, click_error: float = 0.7) -> pd.DataFrame:
        """Nine crossings of the graticule, clicked to the nearest pixel."""
        west, south, east, north = self.box
        longitude, latitude = np.meshgrid(
            np.linspace(west + 1, east - 1, 3).round(), np.linspace(south + 1, north - 1, 3).round()
        )
        pixels = self._scanned(self._on_sheet(longitude.ravel(), latitude.ravel()))
        x, y = np.random.default_rng(self.seed).normal(pixels, click_error).round().T
        columns = {"x": x, "y": y, "latitude": latitude.ravel(), "longitude": longitude.ravel()}
        return pd.DataFrame(columns)

    @property
    def _swatches(self) -> np.ndarray:
        down = 0.8 - 0.55 * np.arange(self.bands) / self.bands
        return np.column_stack([np.full(self.bands, 0.89 * self.width), down * self.size[1]])

    def legend(self, by_swatch: bool) -> pd.DataFrame:
        if by_swatch:
            x, y = self._scanned(self._swatches).round().T
            return pd.DataFrame({"value": self.values, "x": x, "y": y})
        colours = ["#" + bytes(colour.astype(np.uint8)).hex() for colour in self.colours]
        return pd.DataFrame({"value": self.values, "colour": colours})

    def _printed(self) -> Image.Image:
        # The same sheet at any resolution, so that its lines and letters grow with it.
        figure = Figure((12, 9.001), dpi=self.width / 12)
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, self.size[0]), ylim=(self.size[1], 0))
        axes.set_axis_off()
        mesh = self._on_sheet(*self._mesh)
        frame = np.concatenate([mesh[0], mesh[:, -1], mesh[-1, ::-1], mesh[::-1, 0]])
        axes.fill(*frame.T, facecolor=self.sea, edgecolor="black", zorder=0)
        field = mesh[..., 0], mesh[..., 1], self._height(*self._mesh)
        fills = axes.contourf(*field, [-1, *self._levels, 99], colors=self.colours / 255)
        lines = axes.contour(*field, self._levels, colors="#303030", linewidths=self.line_points)
        named = dict(zip(self._levels, map("{:.2f}".format, self.values), strict=False))
        labels = axes.clabel(lines, fmt=named, fontsize=6)
        rings = shapely.get_rings(shapely.get_parts(iran() & shapely.box(*self.box)))
        paths = [Outline(self._on_sheet(*shapely.get_coordinates(ring).T)) for ring in rings]
        border = PathPatch(Outline.make_compound_path(*paths), fill=False, linewidth=1, zorder=3)
        axes.add_patch(border)
        for artist in (fills, lines, *labels) if self.only_iran else ():
            artist.set_clip_path(border)
        for line in (*mesh[::38], *mesh.swapaxes(0, 1)[::35]):
            axes.plot(*line.T, color="#606060", linewidth=0.4)
        self._letter(axes)
        (canvas := FigureCanvasAgg(figure)).draw()  # type: ignore[no-untyped-call]
        pixels = np.asarray(canvas.buffer_rgba())  # type: ignore[no-untyped-call]
        return Image.fromarray(pixels[-self.size[1] :, :, :3])

    def _letter(self, axes: Any) -> None:
        for number, (x, y) in enumerate(self._on_sheet(*self.sites(30).T)):
            axes.plot(x, y, "o", color="black", markersize=3)
            axes.text(x + 6, y, f"Town {number}", size=8, weight="bold" if number % 3 else "normal")
        title = {"size": 20, "weight": "bold", "color": self.colours[-2] / 255, "ha": "center"}
        axes.text(0.45 * self.size[0], 0.06 * self.size[1], "SPECTRAL ACCELERATION", **title)
        width, height = 0.03 * self.size[0], 0.025 * self.size[1]
        for (x, y), colour, value in zip(self._swatches, self.colours, self.values, strict=True):
            corner = x - width / 2, y - height / 2
            axes.add_patch(Rectangle(corner, width, height, facecolor=colour / 255, ec="black"))
            axes.text(x + 0.7 * width, y, f"{value:.2f}", size=9, va="center")

    def jpeg(self) -> bytes:
        back, centre = np.linalg.inv(self._skew), np.array(self.size) / 2
        numbers = np.column_stack([back, centre - back @ centre]).ravel().tolist()
        skewed = self._printed().transform(
            self.size, Image.Transform.AFFINE, numbers, Image.Resampling.BICUBIC, fillcolor="white"
        )
        pixels = np.asarray(skewed.filter(ImageFilter.GaussianBlur(self.blur))) * np.array(
            self.tint
        )
        x, y = np.meshgrid(*(np.linspace(0, 1, side) for side in self.size))
        pixels *= (1 - self.shade * (0.6 * x + 1.6 * (y - 0.5) ** 2))[..., None]
        pixels += np.random.default_rng(self.seed).normal(0, self.noise, pixels.shape)
        scan, file = Image.fromarray(pixels.clip(0, 255).round().astype(np.uint8)), io.BytesIO()
        scan.save(file, "JPEG", quality=self.quality)
        return file.getvalue()


def values_at(raster: Path, sites: np.ndarray) -> np.ndarray:
    """At longitudes and latitudes; NaN in a gap."""
    with rasterio.open(raster) as opened:
        rows, columns = rasterio.transform.rowcol(opened.transform, *np.transpose(sites))
        cells = opened.read(1, masked=True).astype(float).filled(np.nan)
    found: np.ndarray = cells[rows, columns].round(4)
    return found
