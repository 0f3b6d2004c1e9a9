"""Array types and index helpers shared by every part."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Rows: TypeAlias = Ints | slice


def ranges(starts: Ints, counts: Ints) -> Ints:
    """The concatenation of range(start, start + count)."""
    shifts = np.repeat(starts - (np.cumsum(counts) - counts), counts)
    joined: Ints = shifts + np.arange(len(shifts))
    return joined


def batches_of(sizes: Ints, total: int) -> list[Ints]:
    """The positions of the sizes above 0, in runs that add up to about `total`."""
    occupied = np.flatnonzero(sizes > 0)
    cuts = np.flatnonzero(np.diff(np.cumsum(sizes[occupied]) // total)) + 1
    return np.split(occupied, cuts) if len(occupied) else []
