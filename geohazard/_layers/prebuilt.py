"""Indexes of the bundled layers, built ahead by gis_data/scripts/indexes.py.

Each is filed under a digest of what it was built from, so a changed layer finds none, and is
indexed when it is used.
"""

import gzip
import hashlib
import json
import threading
import weakref
import zlib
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

FILE = Path(__file__).with_name("indexes.gz")
# For fewer points, searching costs less than opening an index.
FROM_POINTS = 30
_SPARE_CELLS = COLUMNS * CELLS_PER_DEGREE // 2
_LONGEST_RUN = 255
Arrays = dict[str, Any]
_unpacking = threading.Lock()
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
        """With what is quicker to work out than to store."""
        return arrays

    @cached_property
    def key(self) -> str:
        digest = hashlib.sha256()
        for numbers in self.inputs():
            # To a thousandth of the unit, since sines differ in their last digit between systems.
            thousandths = np.fmax(np.fmin(np.multiply(numbers, 1000.0), 2e9), -2e9) + 0.4321
            digest.update(np.floor(thousandths).astype("<i4").tobytes())
        return digest.hexdigest()[:24]

    def stored(self, points: int) -> Arrays | None:
        if not points and not self._is_open:
            _asked_for_none.append(weakref.ref(self))
        with self._opening:
            if not self._is_open and points >= FROM_POINTS:
                arrays = all_stored().get(self.key)
                if arrays:
                    arrays = self.opened(arrays)
                    self._arrays = arrays | {"cells": Runs(arrays["cells"], arrays["runs"])}
                self._is_open = True
        return self._arrays


def open_ahead() -> None:
    """Opens the indexes that a search for no points asked for. Threads share the work."""
    with suppress(IndexError):
        while True:
            index = _asked_for_none.popleft()()
            if index and (stored := index.stored(FROM_POINTS)):
                stored["cells"].spread()


def all_stored() -> dict[str, Arrays]:
    """By each index's key. Other threads run on while the file is unpacked."""
    with _unpacking:
        return _unpacked()


@cache
def _unpacked() -> dict[str, Arrays]:
    packed = FILE.read_bytes()
    # A gzip file ends with its unpacked size.
    content = zlib.decompress(packed, zlib.MAX_WBITS + 16, int.from_bytes(packed[-4:], "little"))
    start = content.index(b"\n") + 1
    found: dict[str, Arrays] = {}
    for key, name, kind, count in json.loads(content[:start]):
        start += -start % 4
        found.setdefault(key, {})[name] = values = np.frombuffer(content, kind, count, start)
        start += values.nbytes
    return found


def write(indexes: Iterable[tuple[Index, Bools]]) -> None:
    """Each index, for the cells given with it: a line of JSON that lists the arrays, then each."""
    found = {}
    for index, wanted in indexes:
        arrays = index.built(wanted)
        for name, values in (arrays | _as_runs(arrays["cells"])).items():
            kind = np.min_scalar_type(values.max(initial=0)).newbyteorder("<")
            found[index.key, name] = values.astype(kind)
    listed = [[*names, values.dtype.str, len(values)] for names, values in found.items()]
    content = bytearray(json.dumps(listed).encode() + b"\n")
    for values in found.values():
        content += bytes(-len(content) % 4) + values.tobytes()
    FILE.write_bytes(gzip.compress(content, mtime=0))


def _as_runs(cells: Ints) -> Arrays:
    """Neighbours are mostly alike. Runs are cut so that a byte holds their length."""
    opens_run = np.diff(cells, prepend=-1) != 0
    opens_run[::_LONGEST_RUN] = True
    firsts = np.flatnonzero(opens_run)
    return {"cells": cells[firsts], "runs": np.diff(firsts, append=len(cells))}
