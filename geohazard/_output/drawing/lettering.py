"""Many single lines of text as one artist. A Text for each would be most of a sheet's time."""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from ..._palette import INK

_SHARE_BEFORE = {"left": 0.0, "center": 0.5, "right": 1.0}
# From the anchor down to the baseline, in type sizes.
_DROP = {"baseline": 0.0, "center": 0.26, "top": 0.8, "bottom": -0.3}


_NO_LIGATURES = Text(fontfeatures=["-liga"])


class Line(NamedTuple):
    """`ha` and `va` align it before it is turned about its anchor."""

    x: float
    y: float
    text: str
    size: float
    color: str = INK
    weight: str = "normal"
    ha: str = "left"
    va: str = "baseline"
    rotation: float = 0.0


def family() -> tuple[str, ...]:
    return tuple(mpl.rcParams["font.family"])


@lru_cache(maxsize=256)
def _font(names: tuple[str, ...], size: float, weight: Any, is_ascii: bool) -> FontProperties:
    """Naming the file spares a search at each use, but allows no second font for rare letters."""
    font = FontProperties(family=list(names), size=size, weight=weight)
    return FontProperties(fname=_file(names[0], weight), size=size) if is_ascii else font


@cache
def _file(name: str, weight: Any) -> str:
    return findfont(FontProperties(family=[name], weight=weight))


@lru_cache(maxsize=8192)
def width_per_point(text: str, weight: str, names: tuple[str, ...]) -> float:
    font = _font(names, 100, weight, text.isascii())
    return float(text_to_path.get_text_width_height_descent(text, font, False)[0]) / 100


class Lettering(Artist):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []
        self._family = family()

    def add(self, x: float, y: float, text: str, size: float, **style: Any) -> None:
        if text.strip():
            self.lines.append(Line(x, y, " ".join(text.splitlines()), size, **style))

    def draw(self, renderer: Any) -> None:
        if not self.lines:
            return
        anchors = self.get_transform().transform([line[:2] for line in self.lines]).tolist()
        context, height = renderer.new_gc(), renderer.get_canvas_width_height()[1]
        for line, (x, y) in zip(self.lines, anchors, strict=True):
            size, share = renderer.points_to_pixels(line.size), _SHARE_BEFORE[line.ha]
            back = share and share * size * width_per_point(line.text, line.weight, self._family)
            down, turn = size * _DROP[line.va], math.radians(line.rotation)
            x -= back * math.cos(turn) - down * math.sin(turn)
            y -= back * math.sin(turn) + down * math.cos(turn)
            context.set_foreground(line.color)
            font = _font(self._family, line.size, line.weight, line.text.isascii())
            # For "fi" a PDF would embed the font once more. Persian needs its ligatures, as in هٔ.
            like = _NO_LIGATURES if max(line.text) < "\u0300" else None
            y = height - y if renderer.flipy() else y
            renderer.draw_text(context, x, y, line.text, font, line.rotation, mtext=like)
        context.restore()
