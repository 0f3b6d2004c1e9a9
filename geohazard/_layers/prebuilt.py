"""Indexes of the bundled layers, built ahead by gis_data/scripts/indexes.py.

Each is filed under a digest of what it was built from, so a changed layer finds none, and is
indexed when it is used.
"""

import hashlib
import threading
import weakref
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Bools

FILE = Path(__file__).with_name("indexes.npz")
# For fewer points, searching costs less than opening an index.
FROM_POINTS = 30
Arrays = dict[str, np.ndarray]
_asked_for_none: deque[weakref.ref["Index"]] = deque(maxlen=64)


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
                self._arrays, self._is_open = self.opened(arrays) if arrays else None, True
        return self._arrays


def open_ahead() -> None:
    """Opens the indexes that a search for no points asked for. Threads share the work."""
    with suppress(IndexError):
        while True:
            if index := _asked_for_none.popleft()():
                index.stored(FROM_POINTS)


def _read(key: str) -> Arrays:
    with np.load(FILE) as file:
        arrays = {n.partition("/")[2]: file[n] for n in file.files if n.startswith(key)}
    if arrays:
        arrays["cells"] = np.repeat(arrays["cells"], arrays.pop("runs"))
    return arrays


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
