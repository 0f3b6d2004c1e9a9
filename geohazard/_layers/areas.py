"""Which polygon holds a point, for many points at once."""

import threading
from collections.abc import Sequence
from itertools import product

import numpy as np
import shapely

from .._arrays import Bools, Floats, Ints, batches_of, ranges
from . import grid, prebuilt
from .cell_answers import PARTS, CellAnswers, to_store
from .polygons import densified

NOWHERE = -1
_MIXED = -2
# Below this, testing each point costs less than labelling the grid.
_GRID_FROM_POINTS = 20_000

_MOST_PAIRS = 2**17


class AreaIndex(CellAnswers):
    """A point on a shared edge, or in an overlap, belongs to the earliest polygon."""

    def __init__(self, polygons: Sequence[shapely.Geometry] | np.ndarray) -> None:
        self.polygons = np.array(polygons, dtype=object)
        super().__init__()
        shapely.prepare(self.polygons)
        self._bounds = shapely.bounds(self.polygons)
        self._cell_labels: Ints | None = None
        # GEOS builds a prepared geometry's index on first use, which two threads must not share.
        self._testing = threading.Lock()
        self._labelling = threading.Lock()

    def inputs(self) -> tuple[object, ...]:
        # In thousandths of a degree, which the digest then rounds to a tenth of a metre.
        vertices = shapely.get_coordinates(self.polygons) * 1000
        return shapely.get_num_coordinates(self.polygons), vertices

    def locate(self, latitude: Floats, longitude: Floats, cell: Ints) -> Ints:
        """The index of each point's polygon, or NOWHERE."""
        if (labels := self.answers(latitude, longitude, cell)) is not None:
            labels -= 1
        else:
            with self._labelling:
                if self._cell_labels is None:
                    if len(cell) < _GRID_FROM_POINTS:
                        return self._test(latitude, longitude)
                    self._cell_labels = self._label_cells(1)
            labels = self._cell_labels.take(cell)
        if len(mixed := np.flatnonzero(labels == _MIXED)):
            labels[mixed] = self._test(latitude[mixed], longitude[mixed])
        return labels

    def holding(self, sites: grid.Sites) -> Ints:
        return self.locate(sites.latitude, sites.longitude, sites.cell)

    def cover(self) -> tuple[Bools, Bools]:
        """The cells that polygons may reach into, and those that they surely fill."""
        labels = self._label_cells(1)
        return labels != NOWHERE, labels > NOWHERE

    def built(self, wanted: Bools) -> prebuilt.Arrays:
        """An answer is a label plus one: NOWHERE becomes 0, and _MIXED becomes NO_ANSWER."""
        fine = self._label_cells(PARTS).reshape(grid.ROWS, PARTS, grid.COLUMNS, PARTS)
        parts = fine.swapaxes(1, 2).reshape(-1, PARTS * PARTS) + 1
        divided = np.flatnonzero((parts != parts[:, :1]).any(axis=1))
        return to_store(parts[:, 0], divided, parts[divided])

    def _test(self, y: Floats, x: Floats) -> Ints:
        """Each polygon against the points in its box."""
        count = len(self.polygons)
        labels = np.full(len(x), count)
        wests, souths, easts, norths = self._bounds.T
        order = np.argsort(x)
        x, y = x[order], y[order]
        firsts = np.searchsorted(x, wests)
        sizes = np.searchsorted(x, easts, "right") - firsts
        for some in batches_of(sizes, _MOST_PAIRS):
            polygon, row = np.repeat(some, sizes[some]), ranges(firsts[some], sizes[some])
            north = y.take(row)
            boxed = np.flatnonzero(
                (north >= souths.take(polygon)) & (north <= norths.take(polygon))
            )
            polygon, row = polygon[boxed], row[boxed]
            with self._testing:
                held = shapely.intersects_xy(self.polygons[polygon], x[row], y[row])
            np.minimum.at(labels, order[row[held]], polygon[held])
        return np.where(labels < count, labels, NOWHERE)

    def _label_cells(self, parts: int) -> Ints:
        """Cells that no edge touches take one label; along a row it changes only at an edge."""
        per_degree = grid.CELLS_PER_DEGREE * parts
        rows, columns = grid.ROWS * parts, grid.COLUMNS * parts
        edges, step = shapely.boundary(self.polygons), 0.25
        x, y = shapely.get_coordinates(densified(edges, step / per_degree)).T
        x, y = (x - grid.WEST) * per_degree, (y - grid.SOUTH) * per_degree
        mixed = np.zeros((rows, columns), bool)
        for dx, dy in product((-0.51 * step, 0.51 * step), repeat=2):
            row, column = np.clip(y + dy, 0, rows - 1), np.clip(x + dx, 0, columns - 1)
            mixed[row.astype(np.intp), column.astype(np.intp)] = True
        opens_run = mixed != np.roll(mixed, 1)
        opens_run[:, 0] = True
        firsts = np.flatnonzero(opens_run)
        labels, clear = np.full(len(firsts), _MIXED, np.int32), ~mixed.ravel()[firsts]
        row, column = np.divmod(firsts[clear], columns)
        labels[clear] = self._test(
            grid.SOUTH + (row + 0.5) / per_degree, grid.WEST + (column + 0.5) / per_degree
        )
        return np.repeat(labels, np.diff(firsts, append=mixed.size))
