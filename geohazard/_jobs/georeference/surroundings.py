"""Takes out what has a band's colour and is not the map: swatches, titles, margins and sea."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy import ndimage

from ..._arrays import Bools, Floats
from .bands import UNREAD, Ranks
from .ground import Ground, drawn

# A swatch covers less than this share of the picture, and fills this much of its box.
_LARGEST_SWATCH, _SQUARENESS = 0.01, 0.75
# What lies apart from the map and is smaller than this share of it is no part of it.
_LEAST_BODY = 0.08
# A band that covers this much of the sea has the sea's colour.
_MOST_OF_THE_SEA = 0.6


class _Box(NamedTuple):
    rank: int
    top: int
    left: int
    height: int
    width: int

    def holds(self, x: float, y: float) -> bool:
        return 0 <= x - self.left <= self.width and 0 <= y - self.top <= self.height

    def is_sized_like(self, other: "_Box") -> bool:
        sides = (self.height, other.height), (self.width, other.width)
        return all(abs(one - two) <= 3 + 0.2 * one for one, two in sides)

    def around(self, margin: int) -> tuple[slice, slice]:
        return (
            slice(max(self.top - margin, 0), self.top + self.height + margin),
            slice(max(self.left - margin, 0), self.left + self.width + margin),
        )


def clear_swatches(ranks: Ranks, sure: Ranks, places: Sequence[Floats], margin: int) -> None:
    """Known by a place that the legend gives, or as a set of equal boxes, one of each band."""
    boxes = list(_boxes(ranks, sure))
    for box in boxes:
        alike = [other.rank for other in boxes if box.is_sized_like(other)]
        is_of_a_set = max(3, (sure.max() + 1) / 2) <= len({*alike}) >= len(alike) - 2
        if is_of_a_set or any(box.holds(*place) for place in places):
            ranks[box.around(margin)] = UNREAD


def _boxes(ranks: Ranks, sure: Ranks) -> Iterator[_Box]:
    """Patches are told apart once they are filled, since a graticule cuts the map into boxes."""
    for rank in range(ranks.max() + 1):
        parts, _ = ndimage.label(ranks == rank)
        parts[sure != rank] = 0
        for number, spans in enumerate(ndimage.find_objects(parts), 1):
            is_small = spans and (inside := parts[spans]).size < _LARGEST_SWATCH * ranks.size
            if is_small and np.mean(inside == number) > _SQUARENESS:
                yield _Box(rank, spans[0].start, spans[1].start, *inside.shape)


def clear_strays(ranks: Ranks, ground: Ground) -> None:
    bodies, count = ndimage.label(ranks >= 0)
    if count:
        sizes = np.bincount(bodies.ravel())
        is_kept = sizes >= _LEAST_BODY * sizes[1:].max()
        is_kept[bodies[ground.islands]] = True
        ranks[~is_kept[bodies]] = UNREAD


def clear_sea(ranks: Ranks, ground: Ground) -> None:
    """If the sea is painted like a band, only the coast can part them."""
    for sea in ground.seas:
        at_sea = ranks[sea]
        counts = np.bincount(at_sea[at_sea >= 0], minlength=1)
        if counts.max() > _MOST_OF_THE_SEA * len(at_sea):
            parts, _ = ndimage.label((ranks == counts.argmax()) & ~ground.land)
            ranks[(parts > 0) & np.isin(parts, np.unique(parts[sea]))] = UNREAD


def only_paper(sure: Ranks, rank: int, ground: Ground, reach: int, is_graded: bool) -> Bools:
    """Where a band of the paper's colour is only paper.

    It is believed on Iran's land, amid the other bands and, if they have an order, beside the next.
    """
    is_band, is_other = sure == rank, (sure >= 0) & (sure != rank)
    is_believed = is_band & ground.land
    # On a sheet of a part of the country, the margins lie over Iran too.
    if ground.land[[0, -1]].any() or ground.land[:, [0, -1]].any():
        rows, columns = np.nonzero(is_other & ~ndimage.binary_erosion(is_other))
        hull = shapely.convex_hull(shapely.multipoints(np.column_stack([columns, rows])))
        is_believed &= drawn(hull, sure.shape)
    if is_graded:
        parts, _ = ndimage.label(is_believed)
        by_next = ndimage.maximum_filter(is_other & (np.abs(sure - rank) == 1), reach)
        is_believed &= np.isin(parts, np.unique(parts[by_next]))
    is_paper: Bools = is_band & ~is_believed
    return is_paper
