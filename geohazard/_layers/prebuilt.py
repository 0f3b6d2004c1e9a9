"""Indexes of the bundled layers, built ahead by gis_data/scripts/indexes.py.

Each is one file, named by a digest of what it was built from. So a changed layer, or a user's own,
finds none, and is indexed when it is used.
"""

import hashlib
import threading
from abc import ABC, abstractmethod
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Bools

FOLDER = Path(__file__).with_name("indexes")
# For fewer points, searching costs less than opening an index.
FROM_POINTS = 30

Arrays = dict[str, Any]


class Index(ABC):
    def __init__(self) -> None:
        self._opening = threading.Lock()
        self._is_open = False
        self._arrays: Arrays | None = None

    @abstractmethod
    def inputs(self) -> tuple[Any, ...]:
        """All the numbers and texts that the index depends on."""

    @abstractmethod
    def built(self, wanted: Bools) -> Arrays:
        """Arrays of whole numbers that serve the wanted cells. "cells" has one for every cell."""

    def opened(self, arrays: Arrays) -> Arrays:
        """The stored arrays, with what is quicker to work out than to store."""
        return arrays

    @cached_property
    def path(self) -> Path:
        digest = hashlib.sha256()
        for each in self.inputs():
            digest.update(each.encode() if isinstance(each, str) else _in_thousandths(each))
        return FOLDER / f"{digest.hexdigest()[:24]}.npz"

    def stored(self, points: int) -> Arrays | None:
        """None if there is no such index, or if so few points are not worth opening it for."""
        with self._opening:
            if not self._is_open and points >= FROM_POINTS:
                if self.path.is_file():
                    self._arrays = self.opened(load(self.path))
                self._is_open = True
        return self._arrays


def save(path: Path, arrays: Arrays) -> None:
    """Neighbouring cells are mostly alike, so "cells" is stored as runs of one number."""
    cells = arrays["cells"]
    starts = np.append(0, np.flatnonzero(np.diff(cells)) + 1)
    arrays = arrays | {"cells": cells[starts], "runs": np.diff(starts, append=len(cells))}
    narrowed: Arrays = {name: _narrowed(values) for name, values in arrays.items()}
    np.savez_compressed(path, **narrowed)


def load(path: Path) -> Arrays:
    with np.load(path) as stored:
        arrays = dict(stored)
    arrays["cells"] = np.repeat(arrays["cells"], arrays.pop("runs"))
    return arrays


def _narrowed(values: np.ndarray) -> np.ndarray:
    """In the smallest type that holds them."""
    most = int(values.max(initial=0))
    return values.astype(np.min_scalar_type(-most - 1 if (values < 0).any() else most))


def _in_thousandths(numbers: Any) -> bytes:
    """Rounded, because sines and cosines differ in their last digit from system to system."""
    finite = np.nan_to_num(np.multiply(numbers, 1000.0), posinf=-1, neginf=-1)
    return bytes(np.rint(finite).astype("<i8").tobytes())
