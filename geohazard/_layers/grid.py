"""A grid over Iran, and sites in its cells."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Bools, Floats, Ints, Rows
from .geodesy import cartesian

WEST, SOUTH, EAST, NORTH = 43.0, 24.0, 65.0, 41.0
CELLS_PER_DEGREE = 64
COLUMNS = int((EAST - WEST) * CELLS_PER_DEGREE)
ROWS = int((NORTH - SOUTH) * CELLS_PER_DEGREE)

# Distances closer than this are a tie, which the earlier feature wins whatever the rounding.
TIE_KM = 1e-6
# Half the diagonal of a one-degree cell at the grid's southern edge, where cells are widest.
DEGREE_RADIUS_KM = 76.0


def covers(latitude: Floats, longitude: Floats) -> Bools:
    return (latitude >= SOUTH) & (latitude < NORTH) & (longitude >= WEST) & (longitude < EAST)


def cell_of(latitude: Floats, longitude: Floats) -> Ints:
    row = ((latitude - SOUTH) * CELLS_PER_DEGREE).astype(np.intp)
    column = ((longitude - WEST) * CELLS_PER_DEGREE).astype(np.intp)
    row *= COLUMNS
    row += column
    return row


def centre_of(cells: Ints, level: int = 0) -> tuple[Floats, Floats]:
    """Latitude and longitude of the middle of cells that are 2**level fine cells wide."""
    row, column = np.divmod(cells, COLUMNS)
    size = 2**level / CELLS_PER_DEGREE
    return SOUTH + (row + 0.5) * size, WEST + (column + 0.5) * size


@dataclass(frozen=True)
class Sites:
    """Points inside the grid, in every form that the layers need."""

    latitude: Floats
    longitude: Floats
    xyz: Floats
    cell: Ints

    @classmethod
    def at(cls, latitude: Floats, longitude: Floats) -> "Sites":
        xyz = cartesian(latitude, longitude)
        return cls(latitude, longitude, xyz, cell_of(latitude, longitude))

    def __len__(self) -> int:
        return len(self.cell)

    def xyz_of(self, rows: Rows) -> Floats:
        return self.xyz[:, rows] if isinstance(rows, slice) else self.xyz.take(rows, axis=1)

    def take(self, rows: Ints) -> "Sites":
        return Sites(self.latitude[rows], self.longitude[rows], self.xyz_of(rows), self.cell[rows])


def descendants(cells: Ints, levels: int) -> Ints:
    """The cells into which these fall when they are halved each way, `levels` times over."""
    side = 2**levels
    offsets = np.arange(side)[:, None] * COLUMNS + np.arange(side)
    found: Ints = ((cells * side)[:, None] + offsets.ravel()).ravel()
    return found


def ancestors(cells: Ints, levels: int) -> Ints:
    """The larger cell that holds each, `levels` halvings up."""
    row, column = np.divmod(cells, COLUMNS)
    found: Ints = row // 2**levels * COLUMNS + column // 2**levels
    return found
