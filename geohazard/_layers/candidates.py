"""For each cell of the grid, the few features that can matter inside it.

A cell only narrows the search. Distances are still measured from each site, so results do not
depend on the grid.
"""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from .._arrays import Bools, Floats, Ints, Rows, batches_of, ranges
from . import prebuilt
from .geodesy import cartesian, length
from .grid import (
    CELLS_PER_DEGREE,
    COLUMNS,
    DEGREE_RADIUS_KM,
    ROWS,
    TIE_KM,
    Sites,
    ancestors,
    centre_of,
    descendants,
)

# A cell of level n is 2**n cells wide. An index that is not prebuilt stops at larger cells, and
# fills them in blocks, so that later batches seldom find one missing.
_TOP_LEVEL, _BLOCK_LEVEL, _COARSE_LEVEL = 8, 5, 2
# Arrays of this many pairs stay in the processor's cache.
_MOST_PAIRS = 2**16
# A stored cell names its entry. These two say that it was not indexed, and that it has nothing.
_UNKNOWN, _EMPTY = 0, 1
# Sites with more candidates than this may share a group with sites that have still more.
_MOST_UNPADDED = 3
_DENSE_ROWS = 2**15
# Rows of the sites, and their candidates in ascending order: one column a row.
Group = tuple[Ints, Ints]


@dataclass(frozen=True)
class Pairs:
    """Cells paired with features, sorted by cell; every cell has at least one pair."""

    centre: Floats
    feature: Ints
    owner: Ints
    starts: Ints
    radius_km: float

    def least(self, values: np.ndarray) -> np.ndarray:
        """For each pair, the least value in its cell."""
        least: np.ndarray = np.minimum.reduceat(values, self.starts).take(self.owner)
        return least

    def first(self, chosen: Bools) -> Ints:
        """For each pair, the first chosen pair of its cell, which must have one."""
        pairs = np.flatnonzero(chosen)
        return pairs.take(pairs.searchsorted(self.starts)).take(self.owner)

    def can_be_nearest(self, away: Floats, gap: Floats) -> Bools:
        """Drops features that the one nearest to the centre beats everywhere in the cell.

        `away` points from each feature to the centre, and `gap` is its length less any constant.
        Distance to a convex feature is at least its tangent plane. Distance to the best one is at
        most its tangent plane plus r²/2d. The planes part by |u - u_best| r at most.
        """
        distance = np.maximum(length(away), 1e-9)
        lead = gap - self.least(gap)
        best, unit, r = self.first(lead == 0), away / distance, self.radius_km
        slack = length(unit - unit.take(best, axis=1)) * r + r * r / (2 * distance.take(best))
        keep: Bools = lead <= np.minimum(slack, 2 * r) + 2 * TIE_KM
        return keep


def _distinct(cells: Ints) -> Ints:
    return np.flatnonzero(np.bincount(cells))


def nearest_of(candidates: Ints, gaps: Floats, tie_km: float) -> tuple[Ints, Floats]:
    """In each column the first candidate within a tie of the least gap, and that least gap."""
    if len(candidates) == 1:
        return candidates[0], gaps[0]
    if len(candidates) == 2:
        first, second = candidates
        return first + (second - first) * (gaps[0] > gaps[1] + tie_km), np.minimum(*gaps)
    least = gaps.min(axis=0)
    return np.where(gaps > least + tie_km, candidates[-1], candidates).min(axis=0), least


def _groups(
    rows: Ints, counts: Ints, starts: Ints, pool: Ints, may_repeat: bool
) -> Iterator[Group]:
    """Sites with equally many candidates go together, so each group is a dense array.

    With `may_repeat`, the few sites that have many repeat their last, to make fewer groups.
    """
    # NumPy sorts the narrowest integers in linear time.
    counts = counts.astype(np.min_scalar_type(counts.max(initial=0)), copy=False)
    order = counts.argsort(kind="stable")
    rows, counts, starts = rows.take(order), counts.take(order), starts.take(order)
    first = int(counts.searchsorted(counts.dtype.type(0), "right"))
    while first < len(rows):
        count = counts[first]
        if may_repeat and count > _MOST_UNPADDED:
            count = counts[counts.searchsorted(min(2 * int(count), counts[-1]), "right") - 1]
        end = min(first + _MOST_PAIRS // int(count) + 1, int(counts.searchsorted(count, "right")))
        places = np.arange(count)[:, None]
        if counts[first] < count:
            places = np.minimum(places, counts[first:end] - 1)
        yield rows[first:end], pool.take(starts[first:end] + places).astype(np.intp, copy=False)
        first = end


class CandidateGrid(prebuilt.Index):
    """Candidates per cell, found by halving large cells and pruning at each step."""

    def __init__(
        self,
        feature_count: int,
        can_matter: Callable[[Pairs], Bools],
        *inputs: object,
        may_repeat: bool = False,
    ) -> None:
        """`inputs` are all that `can_matter` depends on."""
        super().__init__()
        self._inputs = (can_matter.__qualname__, *inputs)
        self._feature_count = feature_count
        self._may_repeat = may_repeat
        self._can_matter = can_matter
        self._lock = threading.Lock()
        size = ROWS // 2**_COARSE_LEVEL * COLUMNS
        self._start: Ints = np.zeros(size, np.intp)
        self._count: Ints = np.zeros(size, np.int32)
        self._filled = np.zeros(size, bool)
        self._pool: Ints = np.zeros(0, np.intp)
        self._leading: dict[int, tuple[Ints, Bools]] = {}

    def inputs(self) -> tuple[object, ...]:
        return self._inputs

    def groups(self, sites: Sites) -> Iterator[Group]:
        stored = self.stored(len(sites))
        if stored is None:
            return self._coarse_groups(np.arange(len(sites)), sites.cell)
        entries = stored["cells"].take(sites.cell)
        rows = np.flatnonzero(entries != _EMPTY)
        return self._stored_groups(stored, rows, entries.take(rows), sites)

    def leading_then_all(self, sites: Sites, depth: int) -> Iterator[tuple[Rows, Ints]]:
        """For a grid with no empty cell, where later answers replace earlier ones.

        Every site gets its first `depth` candidates, which spares sorting the many that have no
        more. The others then come again with all of theirs.
        """
        stored = self.stored(len(sites))
        if stored is None:
            yield from self.groups(sites)
            return
        if depth not in self._leading:
            counts, starts = stored["counts"], stored["starts"]
            places = starts + np.minimum(np.arange(depth)[:, None], np.maximum(counts, 1) - 1)
            is_more = (counts > depth) | (counts == 0)
            self._leading[depth] = stored["pool"].take(places, mode="clip"), is_more
        leading, is_more = self._leading[depth]
        entries = stored["cells"].take(sites.cell).astype(np.intp)
        for first in range(0, len(sites), _DENSE_ROWS):
            block = slice(first, first + _DENSE_ROWS)
            yield block, leading.take(entries[block], axis=1, mode="clip").astype(np.intp)
        rows = np.flatnonzero(is_more.take(entries, mode="clip"))
        yield from self._stored_groups(stored, rows, entries.take(rows), sites)

    def _stored_groups(
        self, stored: prebuilt.Arrays, rows: Ints, entries: Ints, sites: Sites
    ) -> Iterator[Group]:
        counts, starts = stored["counts"].take(entries), stored["starts"].take(entries)
        yield from _groups(rows, counts, starts, stored["pool"], self._may_repeat)
        if len(rest := rows[entries == _UNKNOWN]):
            yield from self._coarse_groups(rest, sites.cell[rest])

    def _coarse_groups(self, rows: Ints, cells: Ints) -> Iterator[Group]:
        cells = ancestors(cells, _COARSE_LEVEL)
        if not self._filled.take(cells).all():
            # A thread that waited here finds most of its cells filled.
            with self._lock:
                self._fill(cells[~self._filled.take(cells)])
        return _groups(
            rows, self._count.take(cells), self._start.take(cells), self._pool, self._may_repeat
        )

    def _fill(self, missing: Ints) -> None:
        blocks = _distinct(ancestors(missing, _BLOCK_LEVEL - _COARSE_LEVEL))
        cells, counts, pool = self._search(blocks, _BLOCK_LEVEL, _COARSE_LEVEL)
        # Readers take no lock: the pool only grows, and a cell is marked as filled last.
        self._start[cells] = len(self._pool) + np.cumsum(counts) - counts
        self._count[cells] = counts
        self._pool = np.concatenate([self._pool, pool])
        self._filled[descendants(blocks, _BLOCK_LEVEL - _COARSE_LEVEL)] = True

    def built(self, wanted: Bools) -> prebuilt.Arrays:
        """Cells with the same candidates share an entry."""
        cells, counts, pool = self._search(np.flatnonzero(wanted), 0, 0)
        found = np.split(pool, np.cumsum(counts)[:-1])
        entry_of: dict[tuple[int, ...], int] = {(): _EMPTY}
        entries = wanted.astype(np.intp)
        for at in np.argsort(cells).tolist():
            entries[cells[at]] = entry_of.setdefault(tuple(found[at].tolist()), len(entry_of) + 1)
        pool = np.array([feature for features in entry_of for feature in features], np.intp)
        return {"cells": entries, "counts": np.array([0, *map(len, entry_of)]), "pool": pool}

    def opened(self, arrays: prebuilt.Arrays) -> prebuilt.Arrays:
        counts = arrays["counts"]
        return arrays | {"starts": np.cumsum(counts, dtype=np.int32) - counts}

    def _search(self, wanted: Ints, their_level: int, last_level: int) -> tuple[Ints, Ints, Ints]:
        """The cells of the last level within the wanted ones, their counts and their candidates.

        A cell without candidates may be left out.
        """
        cells = _distinct(ancestors(wanted, _TOP_LEVEL - their_level))
        pool: Ints = np.arange(self._feature_count)
        starts, counts = np.zeros_like(cells), np.full_like(cells, self._feature_count)
        for level in range(_TOP_LEVEL, last_level - 1, -1):
            pool, counts = self._prune(cells, level, pool, starts, counts)
            if level > last_level:
                parent = np.flatnonzero(counts).repeat(4)
                cells = descendants(cells[counts > 0], 1)
                if level > their_level:
                    kept = np.isin(cells, ancestors(wanted, level - 1 - their_level))
                    cells, parent = cells[kept], parent[kept]
                starts, counts = (np.cumsum(counts) - counts)[parent], counts[parent]
        return cells, counts, pool

    def _prune(
        self, cells: Ints, level: int, pool: Ints, starts: Ints, counts: Ints
    ) -> tuple[Ints, Ints]:
        centres = cartesian(*centre_of(cells, level))
        radius_km = DEGREE_RADIUS_KM * 2**level / CELLS_PER_DEGREE
        kept, kept_counts = [pool[:0]], np.zeros_like(counts)
        for part in batches_of(counts, _MOST_PAIRS):
            sizes = counts[part]
            pairs = Pairs(
                centre=np.repeat(centres[:, part], sizes, axis=1),
                feature=pool[ranges(starts[part], sizes)],
                owner=np.repeat(np.arange(len(part)), sizes),
                starts=np.cumsum(sizes) - sizes,
                radius_km=radius_km,
            )
            keep = self._can_matter(pairs)
            kept.append(pairs.feature[keep])
            kept_counts[part] = np.bincount(pairs.owner[keep], minlength=len(part))
        return np.concatenate(kept), kept_counts
