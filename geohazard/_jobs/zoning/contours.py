"""The lines along which a classification of points changes."""

from collections.abc import Callable

import numpy as np
import rasterio.features
import shapely

from ..._arrays import Floats, Ints

Classify = Callable[[Floats, Floats], Ints]

_NODES_ACROSS, _MOST_ACROSS = 350, 5000
# No listed town, with its radius of at least 2 km, can fall between nodes.
_WIDEST_STEP_DEGREES = 0.015
_HALVINGS = 7
_UNKNOWN = -1


class Contours:
    """Classes on a lattice; between nodes that differ, the change is found by bisection."""

    def __init__(self, area: shapely.Geometry, classify: Classify) -> None:
        west, south, east, north = area.bounds
        step = max(area.area**0.5 / _NODES_ACROSS, max(east - west, north - south) / _MOST_ACROSS)
        self._step = step = min(step, _WIDEST_STEP_DEGREES)
        # The odd offset keeps nodes off the round coordinates of a box.
        self._origin = np.array([[west], [south]]) - 1.37 * step
        self._rule = classify
        shape = int((north - south) / step) + 4, int((east - west) / step) + 4
        transform = rasterio.Affine(step, 0, self._origin[0, 0], 0, step, self._origin[1, 0])
        self._squares = rasterio.features.geometry_mask(
            [area], shape, transform, all_touched=True, invert=True
        )
        needed = np.zeros(np.add(shape, 1), bool)
        for corner in _corners(needed):
            corner |= self._squares
        self._classes = np.full(needed.shape, _UNKNOWN, np.int8)
        self._classes[needed] = self._classify(np.array(np.nonzero(needed)[::-1]))

    def _classify(self, nodes: np.ndarray) -> Ints:
        longitude, latitude = self._origin + nodes * self._step
        return self._rule(latitude, longitude)

    def lines(self) -> shapely.Geometry:
        first, *others = _corners(self._classes)
        mixed = self._squares & np.any([corner != first for corner in others], axis=0)
        squares = np.array(np.nonzero(mixed)[::-1])
        # Neighbours name a shared side by the same node and direction, so they get the same point.
        starts = np.hstack([squares + np.c_[[*at]] for at in ((0, 0), (0, 1), (0, 0), (1, 0))])
        ways = np.repeat([(1, 0), (0, 1)], 2 * squares.shape[1], axis=1)
        points = self._crossings(starts, ways).reshape(2, 4, -1).T
        crossed = ~np.isnan(points[..., 0])
        simple = crossed.sum(axis=1) == 2
        through = points[simple][crossed[simple]].reshape(-1, 2, 2)
        # Where three classes meet, or two touch at a corner, the lines join in the middle.
        middles = np.broadcast_to(
            np.nanmean(points[~simple], axis=1)[:, None], points[~simple].shape
        )
        spokes = np.stack([points[~simple], middles], axis=2)[crossed[~simple]]
        pieces = np.concatenate([through, spokes]) * self._step + self._origin.T
        if not len(pieces):
            return shapely.MultiLineString()
        return shapely.line_merge(shapely.multilinestrings(pieces)).simplify(self._step / 100)

    def _crossings(self, starts: Ints, ways: Ints) -> Floats:
        """NaN where both ends of the side have one class."""
        own = self._classes[tuple(starts[::-1])]
        differs = own != self._classes[tuple((starts + ways)[::-1])]
        share, way = np.full(differs.sum(), 0.5), ways[:, differs]
        for halving in range(_HALVINGS):
            unchanged = self._classify(starts[:, differs] + way * share) == own[differs]
            share += np.where(unchanged, 1, -1) / 2 ** (halving + 2)
        crossings = np.full(starts.shape, np.nan)
        crossings[:, differs] = starts[:, differs] + way * share
        return crossings

    def classes_of(self, faces: np.ndarray, inner: Floats) -> Ints:
        """By the nodes around each inner point, which may itself lie in an undrawn speck."""
        place = (inner - self._origin) / self._step
        votes = []
        for corner in ((0, 0), (0, 1), (1, 0), (1, 1)):
            node = np.floor(place).astype(np.intp) + np.c_[[*corner]]
            inside = shapely.contains_xy(faces, *(self._origin + node * self._step))
            votes.append(np.where(inside, self._classes[tuple(node[::-1])], _UNKNOWN))
        agreed = np.max(votes, axis=0)
        sure = (agreed != _UNKNOWN) & np.all((votes == agreed) | np.equal(votes, _UNKNOWN), axis=0)
        return np.where(sure, agreed, self._classify(place))


def _corners(nodes: np.ndarray) -> list[np.ndarray]:
    return [nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, :-1], nodes[1:, 1:]]
