"""The picture made ready to read: without its grain, and evenly lit."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from ..._arrays import Bools, Floats
from .lighting import evenly_lit
from .picture import Colours, Picture

Distances: TypeAlias = NDArray[np.float32]

# Widths in pixels are stated for a picture with this diagonal, and grow with a larger one.
_USUAL_DIAGONAL, _WIDEST_STROKE = 2000, 7
_SQUARE = 5
# Grain below this many levels troubles no legend. More is smoothed, by the first blur that does it.
_HARMLESS_GRAIN, _BLURS = 3.0, (0.7, 1.1, 1.7)
_NEARLY_WHITE, _PALEST_TINT = 250, 45


def length(colours: Colours | Floats) -> Distances:
    """Of differences between colours, in levels of 0 to 255."""
    found: Distances = np.sqrt(np.einsum("...i,...i->...", colours, colours))
    return found


@dataclass(frozen=True, eq=False)
class Scan:
    """`grain` is the usual distance of a pixel from its band's colour."""

    colours: Colours
    is_clear: Bools
    grain: float

    @classmethod
    def of(cls, picture: Picture) -> "Scan":
        raw = colours = np.asarray(picture.on_white(), np.float32)
        for blur in _BLURS:
            if _grain(colours) <= _HARMLESS_GRAIN:
                break
            colours = ndimage.gaussian_filter(raw, (blur, blur, 0))
        is_clear = np.asarray(picture.image.getchannel("A")) == 0
        return cls(evenly_lit(colours), is_clear, _grain(colours))

    @property
    def shape(self) -> tuple[int, int]:
        return self.colours.shape[0], self.colours.shape[1]

    def width(self, usual: float) -> int:
        """In this picture's pixels."""
        return round(usual * max(1, float(np.hypot(*self.shape)) / _USUAL_DIAGONAL))

    @cached_property
    def unevenness(self) -> Distances:
        """How much the colour changes among each pixel's neighbours."""
        squares = np.zeros(self.shape, np.float32)
        padded = np.pad(self.colours, ((1, 1), (1, 1), (0, 0)), mode="edge")
        for ends in (padded[2:, 1:-1], padded[:-2, 1:-1]), (padded[1:-1, 2:], padded[1:-1, :-2]):
            squares += length(ends[0] - self.colours) ** 2 + length(ends[1] - self.colours) ** 2
        return np.sqrt(squares)

    @cached_property
    def strokes(self) -> Distances:
        """How much darker or lighter each pixel is than both its sides, as a line's is."""
        brightness, side = self.colours.mean(axis=-1), self.width(_WIDEST_STROKE) | 1
        darker = ndimage.black_tophat(brightness, side)
        # Between two dark lines a band is lighter than both sides too, so those go first.
        lighter = ndimage.white_tophat(brightness + darker, side)
        found: Distances = np.maximum(darker, lighter)
        return found

    @cached_property
    def paper(self) -> Floats | None:
        """The colour of the margins, if there are any."""
        depth = self.width(8)
        sides = np.s_[:depth], np.s_[-depth:], np.s_[:, :depth], np.s_[:, -depth:]
        rim = np.concatenate([self.colours[side].reshape(-1, 3) for side in sides])
        colour: Floats = np.median(rim, axis=0).astype(float)
        is_most = np.mean(length(rim - colour) < 6 + 2 * self.grain) > 0.6
        return colour if is_most and np.ptp(colour) < _PALEST_TINT else None


def _grain(colours: Colours) -> float:
    """From the quieter small squares, which hold no line. White is cut off, and so has none."""
    rows, columns = (side // _SQUARE for side in colours.shape[:2])
    whole = colours[: rows * _SQUARE, : columns * _SQUARE]
    squares = whole.reshape(rows, _SQUARE, columns, _SQUARE, 3)[::2, :, ::2]
    is_inked = squares.mean(axis=(1, 3)).min(axis=-1) < _NEARLY_WHITE
    spread = np.sqrt(squares.var(axis=(1, 3)).sum(axis=-1))[is_inked]
    # The quieter ones have about two thirds of the usual grain.
    return 1.5 * float(np.quantile(spread, 0.12)) if len(spread) else 0.0
