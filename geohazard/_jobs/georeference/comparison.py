"""The picture on the left and its reading on the right, for the user to compare."""

import io

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

from ..._arrays import Floats
from ..._layers.polygons import simple_parts
from ..._output.drawing import typeface
from ..._rules.komak_panah import REGIONS
from .legend import Legend
from .points import Points
from .reading import Reading

_MOST_PIXELS, _GUTTER = 2.5e6, 16
# A gap is a chequer, which no band can look like.
_CHEQUER, _SQUARE = np.array([[255, 255, 255], [190, 190, 190]], np.uint8), 6
_MARK = "#e000e0"


def comparison(reading: Reading, legend: Legend, points: Points) -> bytes:
    """As a PNG. It has no words, so it serves both languages."""
    shown = reading.picture.reduced(_MOST_PIXELS)
    (width, height), scale = shown.image.size, shown.scale_from(reading.picture)
    levels = Image.fromarray((reading.ranks + 1).astype(np.uint8))
    ranks = np.asarray(levels.resize((width, height), Image.Resampling.NEAREST))
    read = Image.fromarray(_painted(ranks.astype(int) - 1, reading.colours))
    for line in simple_parts(np.array([reading.ground.outline])):
        ImageDraw.Draw(read).line((shapely.get_coordinates(line) * scale).ravel().tolist(), "black")
    original, size = shown.on_white(), max(11, width // 80)
    font = ImageFont.truetype(io.BytesIO(typeface.FILES[700].read_bytes()), size)
    pen = ImageDraw.Draw(original)
    places = reading.fit.pixels_at(points.degrees) * scale
    for number, (x, y) in zip(points.numbers, places, strict=True):
        pen.ellipse((x - size / 2, y - size / 2, x + size / 2, y + size / 2), None, _MARK, 2)
        pen.text(
            (x + size * 0.7, y), str(number), _MARK, font, "lm", stroke_width=2, stroke_fill="white"
        )
    sheet = Image.new("RGB", (2 * width + _GUTTER, height + 4 * size), "white")
    sheet.paste(original, (0, 0))
    sheet.paste(read, (width + _GUTTER, 0))
    _draw_key(sheet, height + size // 2, reading.colours, legend, font)
    file = io.BytesIO()
    sheet.save(file, "PNG", compress_level=3)
    return file.getvalue()


def _painted(ranks: np.ndarray, colours: Floats) -> np.ndarray:
    rows, columns = np.ogrid[: ranks.shape[0], : ranks.shape[1]]
    chequer = _CHEQUER[(rows // _SQUARE + columns // _SQUARE) % 2]
    bands = np.clip(colours, 0, 255).round().astype(np.uint8)[ranks]
    painted: np.ndarray = np.where((ranks < 0)[..., None], chequer, bands)
    return painted


def _draw_key(
    sheet: Image.Image, top: int, colours: Floats, legend: Legend, font: ImageFont.FreeTypeFont
) -> None:
    is_named = legend.kind == "wall_region"
    labels = [REGIONS[int(value) - 1] if is_named else f"{value:g}" for value in legend.values]
    height, width = int(1.4 * font.size), min(sheet.width // (len(labels) + 1), 8 * int(font.size))
    ranks = np.tile(np.arange(-1, len(labels)).repeat(width), (height, 1))
    left = sheet.width - ranks.shape[1]
    sheet.paste(Image.fromarray(_painted(ranks, colours)), (left, top))
    for at, label in enumerate(["?", *labels]):
        place = left + (at + 0.5) * width, top + height + 0.3 * font.size
        ImageDraw.Draw(sheet).text(place, label, "black", font, "mt")
