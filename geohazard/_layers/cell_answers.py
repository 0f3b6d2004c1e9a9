"""Indexes that hold the answer itself, for each cell of the grid in which it cannot vary.

Most cells lie wholly in one district, for example, so their points need no geometry. A cell that
has no single answer is divided into sixteen parts, most of which have one. Only a point in one of
the remaining parts, along an edge, has to be worked out.
"""

from abc import abstractmethod

import numpy as np

from .._arrays import Bools, Floats, Ints
from . import grid, prebuilt

# Answers are whole numbers from 0. In place of one, a cell or a part may hold these.
NO_ANSWER, _DIVIDED = -1, -2
# A divided cell has this many parts each way.
PARTS = 4
# A little more than half a cell's diagonal, for the rounding of distances.
_RADIUS_KM = grid.DEGREE_RADIUS_KM / grid.CELLS_PER_DEGREE * 1.01
_MOST_CENTRES = 2**16


class CellAnswers(prebuilt.Index):
    def answers(self, latitude: Floats, longitude: Floats, cell: Ints) -> Ints | None:
        """Each point's answer, or NO_ANSWER. None where no index was stored."""
        if not (stored := self.stored(len(cell))):
            return None
        answers: Ints = stored["cells"].take(cell).astype(np.int16)
        rows = np.flatnonzero(answers == _DIVIDED)
        north = _part_of_cell(latitude[rows] - grid.SOUTH)
        east = _part_of_cell(longitude[rows] - grid.WEST)
        answers[rows] = stored["parts"][stored["places"].take(cell[rows]), north, east]
        return answers

    def opened(self, arrays: prebuilt.Arrays) -> prebuilt.Arrays:
        """Adds where in "parts" each divided cell stands."""
        places = np.zeros(len(arrays["cells"]), np.min_scalar_type(len(arrays["parts"])))
        places[arrays["cells"] == _DIVIDED] = np.arange(len(arrays["parts"]))
        return arrays | {"places": places}


def _part_of_cell(degrees_from_edge: Floats) -> Ints:
    return (degrees_from_edge * (grid.CELLS_PER_DEGREE * PARTS)).astype(np.intp) % PARTS


def to_store(answers: Ints, divided: Ints, parts: Ints) -> prebuilt.Arrays:
    """From an answer for every cell, and one for each part of the divided cells, row by row."""
    cells = answers.copy()
    cells[divided] = _DIVIDED
    return {"cells": cells, "parts": parts.reshape(-1, PARTS, PARTS)}


class AnswersByDistance(CellAnswers):
    """For an answer that follows from distances, which change little within a small circle."""

    @abstractmethod
    def within(self, centres: grid.Sites, radius_km: float) -> Ints:
        """The answer that holds all round each centre, or NO_ANSWER."""

    def built(self, wanted: Bools) -> prebuilt.Arrays:
        answers = np.full(len(wanted), NO_ANSWER)
        answers[wanted] = self._around(*grid.centre_of(np.flatnonzero(wanted)), _RADIUS_KM)
        divided = np.flatnonzero(wanted & (answers == NO_ANSWER))
        y, x = (each[:, None] for each in grid.centre_of(divided))
        # From a cell's centre to that of each of its parts.
        steps = (np.indices((PARTS, PARTS)).reshape(2, -1) + 0.5) / PARTS - 0.5
        north, east = steps / grid.CELLS_PER_DEGREE
        parts = self._around((y + north).ravel(), (x + east).ravel(), _RADIUS_KM / PARTS)
        return to_store(answers, divided, parts)

    def _around(self, latitude: Floats, longitude: Floats, radius_km: float) -> Ints:
        some = np.array_split(np.arange(len(latitude)), len(latitude) // _MOST_CENTRES + 1)
        centres = (grid.Sites.at(latitude[rows], longitude[rows]) for rows in some)
        return np.concatenate([self.within(each, radius_km) for each in centres])
