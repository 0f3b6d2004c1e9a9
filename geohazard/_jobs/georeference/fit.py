"""The shift, turn and stretch that best lay a projection over the picture."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..._arrays import Floats
from ..._layers import geodesy
from .projection import Projection


def km_between(one: Floats, other: Floats) -> Floats:
    """For rows of longitude and latitude."""
    start, end = (geodesy.cartesian(each[:, 1], each[:, 0]) for each in (one, other))
    return geodesy.surface_km(geodesy.length(end - start))


@dataclass(frozen=True, eq=False)
class Fit:
    """A pixel is `flat @ matrix + shift`, where `flat` is the position in the projection.

    `squares` is the sum of the squared misses of the `count` points that it was fitted to, in
    pixels, since it is the clicks that err.
    """

    projection: Projection
    matrix: Floats
    shift: Floats
    squares: float
    count: int

    @classmethod
    def through(cls, projection: Projection, flat: Floats, pixels: Floats) -> "Fit":
        flat_centre, pixel_centre = flat.mean(axis=0), pixels.mean(axis=0)
        matrix = np.linalg.lstsq(flat - flat_centre, pixels - pixel_centre)[0].astype(float)
        shift = pixel_centre - flat_centre @ matrix
        squares = float(((flat @ matrix + shift - pixels) ** 2).sum())
        return cls(projection, matrix, shift, squares, len(flat))

    @property
    def scatter(self) -> float:
        """A point's usual error in pixels. Any three points fit exactly, so they do not count."""
        return math.sqrt(self.squares / max(self.count - 3, 1))

    def pixels_at(self, degrees: Floats) -> Floats:
        return self.projection.forward(degrees) @ self.matrix + self.shift

    def degrees_at(self, pixels: Floats) -> Floats:
        return self.projection.inverse((pixels - self.shift) @ np.linalg.pinv(self.matrix))

    def misses_km(self, pixels: Floats, degrees: Floats) -> Floats:
        return km_between(self.degrees_at(pixels), degrees)

    def misfit_km(self, pixels: Floats, degrees: Floats) -> float | None:
        """As `scatter`, on the ground. None for three points."""
        spare = len(pixels) - 3
        return math.sqrt((self.misses_km(pixels, degrees) ** 2).sum() / spare) if spare else None

    def scaled(self, scale: Floats) -> "Fit":
        """For the same picture at another size."""
        return replace(self, matrix=self.matrix * scale, shift=self.shift * scale)

    def east_and_north(self, degrees: Floats) -> Floats:
        """The steps in the picture, as two rows, of a km east and a km north of a position."""
        step = 0.001
        here, *stepped = self.pixels_at(degrees + np.array([[0, 0], [step, 0], [0, step]]))
        km = step * geodesy.km_per_degree(degrees[1])
        steps: Floats = (np.array(stepped) - here) / km[:, None]
        return steps


def thinness(positions: Floats) -> float:
    """The points' spread across their longest direction, as a share of that along it."""
    along, across = np.linalg.svd(positions - positions.mean(axis=0), compute_uv=False)
    return float(across / along) if along else 0.0
