"""Indexes that hold an answer for each cell, or each part of a cell, in which it cannot vary."""

from abc import abstractmethod

import numpy as np

from .._arrays import Bools, Floats, Ints
from . import grid, prebuilt

UNSETTLED = -1
# A cell without one answer is divided into this many parts each way.
PARTS = 4
# As stored, an answer is raised by _FIRST, and a divided cell is 0.
_FIRST = 2
# A little more than half a cell's diagonal, for the rounding of distances.
_RADIUS_KM = grid.DEGREE_RADIUS_KM / grid.CELLS_PER_DEGREE * 1.01
_MOST_CENTRES = 1 << 16


class Settled(prebuilt.Index):
    """Answers are whole numbers from 0."""

    def answers(self, latitude: Floats, longitude: Floats, cell: Ints) -> Ints | None:
        """UNSETTLED where a point must be worked out; None without a prebuilt index."""
        if not (stored := self.stored(len(cell))):
            return None
        found = stored["cells"].take(cell)
        rows = np.flatnonzero(found == 0)
        cell = cell.take(rows)
        word, bit = cell >> 5, cell & 31
        earlier = np.bitwise_count(stored["divided"].take(word) & ((1 << bit) - 1))
        part = stored["before"].take(word) + earlier
        for degrees, edge in ((latitude, grid.SOUTH), (longitude, grid.WEST)):
            steps = (degrees.take(rows) - edge) * (grid.CELLS_PER_DEGREE * PARTS)
            part = part * PARTS + (steps.astype(np.intp) & PARTS - 1)
        answers: Ints = found.astype(np.int16)
        answers[rows] = stored["parts"].take(part)
        answers -= _FIRST
        return answers

    def opened(self, arrays: prebuilt.Arrays) -> prebuilt.Arrays:
        """Counts the divided cells before each word of their bits."""
        words = arrays["divided"].view("<u4")
        counts = np.bitwise_count(words)
        return arrays | {"divided": words, "before": np.cumsum(counts, dtype=np.intp) - counts}


def to_store(answers: Ints, divided: Ints, parts: Ints) -> prebuilt.Arrays:
    """An answer for every cell, and for the parts of the divided cells, row by row."""
    cells = answers + _FIRST
    cells[divided] = 0
    bits = np.packbits(cells == 0, bitorder="little")
    return {"cells": cells, "divided": bits, "parts": parts.ravel() + _FIRST}


class SettledByDistance(Settled):
    @abstractmethod
    def within(self, centres: grid.Sites, radius_km: float) -> Ints:
        """The answer that holds all round each centre, or UNSETTLED."""

    def built(self, wanted: Bools) -> prebuilt.Arrays:
        answers = np.full(len(wanted), UNSETTLED)
        answers[wanted] = self._around(*grid.centre_of(np.flatnonzero(wanted)), _RADIUS_KM)
        divided = np.flatnonzero(wanted & (answers == UNSETTLED))
        y, x = (each[:, None] for each in grid.centre_of(divided))
        steps = (np.indices((PARTS, PARTS)).reshape(2, -1) + 0.5) / PARTS - 0.5
        north, east = steps / grid.CELLS_PER_DEGREE
        parts = self._around((y + north).ravel(), (x + east).ravel(), _RADIUS_KM / PARTS)
        return to_store(answers, divided, parts)

    def _around(self, latitude: Floats, longitude: Floats, radius_km: float) -> Ints:
        some = np.array_split(np.arange(len(latitude)), len(latitude) // _MOST_CENTRES + 1)
        centres = (grid.Sites.at(latitude[rows], longitude[rows]) for rows in some)
        return np.concatenate([self.within(each, radius_km) for each in centres])
