"""Indexes of the bundled layers, built ahead by gis_data/scripts/indexes.py.

Each is filed under a digest of what it was built from, so a changed layer finds none, and is
indexed when it is used.
"""

import hashlib
import io
import threading
import weakref
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Bools, Ints
from .grid import CELLS_PER_DEGREE, COLUMNS, ROWS

FILE = Path(__file__).with_name("indexes.npz")
# For fewer points, searching costs less than opening an index.
FROM_POINTS = 30
_SPARE_CELLS = COLUMNS * CELLS_PER_DEGREE // 2
Arrays = dict[str, Any]
_asked_for_none: deque[weakref.ref["Index"]] = deque(maxlen=64)


class Runs:
    """A number for each cell, held as runs and spread out only over the rows that are asked for."""

    def __init__(self, values: Ints, lengths: Ints) -> None:
        self._values, self._lengths = values, lengths
        self._ends = np.cumsum(lengths, dtype=np.int32)
        # The first cell that is spread out, and the numbers from there on.
        self._spread: tuple[int, Ints] = 0, values[:0]

    def take(self, cells: Ints) -> Ints:
        first, numbers = self._spread
        if len(cells) and len(numbers) < self._ends[-1]:
            low, high = int(cells.min()), int(cells.max())
            if len(numbers):
                low, high = min(low, first), max(high, first + len(numbers) - 1)
            if not len(numbers) or high - low >= len(numbers):
                first, numbers = self.spread(low - _SPARE_CELLS, high + _SPARE_CELLS)
        return numbers.take(cells - first if first else cells)

    def spread(self, low: int = 0, high: int = ROWS * COLUMNS) -> tuple[int, Ints]:
        start, last = self._ends.searchsorted(np.array([low, high], np.int32), "right").tolist()
        runs, first = slice(start, last + 1), int(self._ends[start - 1]) if start else 0
        self._spread = spread = first, np.repeat(self._values[runs], self._lengths[runs])
        return spread


class Index(ABC):
    def __init__(self) -> None:
        self._opening = threading.Lock()
        self._is_open = False
        self._arrays: Arrays | None = None

    @abstractmethod
    def inputs(self) -> tuple[Any, ...]:
        """All the numbers that the index depends on."""

    @abstractmethod
    def built(self, wanted: Bools) -> Arrays:
        """Whole numbers, none negative. "cells" has one for each cell of the grid."""

    def opened(self, arrays: Arrays) -> Arrays:
        """Here "cells" has one number for each of the "runs"."""
        return arrays

    @cached_property
    def key(self) -> str:
        digest = hashlib.sha256()
        for numbers in self.inputs():
            # To a thousandth of the unit, since sines differ in their last digit between systems.
            digest.update(np.floor(np.multiply(numbers, 1000.0) + 0.4321).astype("<f8").tobytes())
        return digest.hexdigest()[:24]

    def stored(self, points: int) -> Arrays | None:
        if not points and not self._is_open:
            _asked_for_none.append(weakref.ref(self))
        with self._opening:
            if not self._is_open and points >= FROM_POINTS:
                arrays = _read(self.key)
                if arrays:
                    arrays = self.opened(arrays)
                    self._arrays = arrays | {"cells": Runs(arrays["cells"], arrays.pop("runs"))}
                self._is_open = True
        return self._arrays


def open_ahead() -> None:
    """Opens the indexes that a search for no points asked for. Threads share the work."""
    with suppress(IndexError):
        while True:
            index = _asked_for_none.popleft()()
            if index and (stored := index.stored(FROM_POINTS)):
                stored["cells"].spread()


@cache
def _file() -> Any:
    """In memory, since a forked process would share an open file's position."""
    return np.load(io.BytesIO(FILE.read_bytes()))


def _read(key: str) -> Arrays:
    file = _file()
    return {name.partition("/")[2]: file[name] for name in file.files if name.startswith(key)}


def write(indexes: Iterable[tuple[Index, Bools]]) -> None:
    """Each index, for the cells given with it. Neighbours are mostly alike, so runs are stored."""
    found = {}
    for index, wanted in indexes:
        arrays = index.built(wanted)
        firsts = np.flatnonzero(np.diff(arrays["cells"], prepend=-1))
        runs = np.diff(firsts, append=len(arrays["cells"]))
        for name, values in (arrays | {"cells": arrays["cells"][firsts], "runs": runs}).items():
            found[f"{index.key}/{name}"] = values.astype(np.min_scalar_type(values.max(initial=0)))
    np.savez_compressed(FILE, allow_pickle=False, **found)
