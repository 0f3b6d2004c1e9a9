"""Finds the pixels that surely show a band.

Colour alone is not enough: the blurred side of a line, or the blend of two bands, often has the
very colour of a third. So a band is believed where it is broad and plain, and spreads from there.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from ..._arrays import Bools
from .palette import Palette
from .scan import Scan, length

# For each pixel its band, counted from the lowest hazard, or one of the two codes below.
Ranks: TypeAlias = NDArray[np.int8]
UNREAD, FOREIGN = -1, -2

# Pixels: wider than a line or a letter's stroke, and wider than a town's dot.
_BROAD, _SYMBOL = 7, 14
# Pixels: how far a band spreads from where it is sure, and how far off bands vouch for another.
_SPREAD, _NEARBY = 6, 24
# Shares of the step to the next band: how far off a colour may be, and how uneven a thin band.
_OFF_COLOUR, _UNEVEN = 0.5, 0.5
_FARTHEST_LEVELS = 36.0
_ABOVE_ALL = np.int8(127)


def sure_bands(scan: Scan, palette: Palette, is_graded: bool) -> Ranks:
    """`is_graded` says that the bands are steps of a smooth field, and so lie in their order."""
    seen, is_even = _by_colour(scan, palette)
    broad = _patches(seen, scan.width(_BROAD) | 1)
    sure = _without_small(broad, scan.width(_SYMBOL) ** 2)
    lowest, highest = _range_around(sure, 2 * scan.width(_NEARBY) + 1)
    if is_graded:
        # A small peak or hollow, and a thin band between two others.
        is_next = (broad >= 0) & (broad >= lowest - 1) & (broad <= highest + 1)
        thin = _patches(np.where(is_even, seen, np.int8(UNREAD)), 2)
        is_between = (thin >= lowest) & (thin <= highest)
        sure = np.where(is_next | is_between, seen, sure)
    sure = _spread(sure, seen, scan.width(_SPREAD))
    return np.where(seen == FOREIGN, seen, sure)


def _by_colour(scan: Scan, palette: Palette) -> tuple[Ranks, Bools]:
    """What each pixel's colour says, and whether its neighbours have much the same colour."""
    colours = np.vstack([palette.colours, palette.foreign]).astype(np.float32)
    nearest = np.empty(scan.shape, np.uint8)
    for top in range(0, scan.shape[0], 64):
        # The squared distances, less the pixel's own square, which is the same for all.
        scores = (colours**2).sum(axis=1) - scan.colours[top : top + 64] @ (2 * colours.T)
        nearest[top : top + 64] = scores.argmin(axis=-1)
    others = len(palette.foreign)
    ranks = np.append(palette.ranks, [FOREIGN] * others).astype(np.int8)
    steps = np.append(palette.steps, [_FARTHEST_LEVELS] * others).astype(np.float32)
    reach = np.minimum(_OFF_COLOUR * steps, _FARTHEST_LEVELS) + np.float32(scan.grain)
    seen = ranks[nearest]
    seen[length(scan.colours - colours[nearest]) > reach[nearest]] = UNREAD
    seen[scan.is_clear] = FOREIGN
    return seen, scan.unevenness < (_UNEVEN * steps + np.float32(scan.grain))[nearest]


def _patches(seen: Ranks, side: int) -> Ranks:
    """The pixels in some square of this side that is all one band."""
    is_whole = (seen >= 0) & (
        ndimage.minimum_filter(seen, side) == ndimage.maximum_filter(seen, side)
    )
    is_covered = ndimage.maximum_filter(is_whole, side, origin=side % 2 - 1)
    return np.where(is_covered, seen, np.int8(UNREAD))


def _without_small(ranks: Ranks, least_pixels: int) -> Ranks:
    kept = ranks.copy()
    for rank in range(ranks.max() + 1):
        parts, _ = ndimage.label(is_band := ranks == rank)
        own = parts[is_band]
        kept[is_band] = np.where(np.bincount(own)[own] < least_pixels, UNREAD, rank)
    return kept


def _range_around(ranks: Ranks, side: int) -> tuple[Ranks, Ranks]:
    """The lowest and highest band in a square. With none, the lowest is above the highest."""
    lowest = ndimage.minimum_filter(np.where(ranks >= 0, ranks, _ABOVE_ALL), side)
    return lowest, ndimage.maximum_filter(ranks, side)


def _spread(sure: Ranks, seen: Ranks, pixels: int) -> Ranks:
    """Over the neighbours that have the same band's colour."""
    sure = sure.copy()
    pairs = (np.s_[1:], np.s_[:-1]), (np.s_[:, 1:], np.s_[:, :-1])
    for _ in range(pixels):
        for one, other in (*pairs, *(pair[::-1] for pair in pairs)):
            np.copyto(sure[one], sure[other], where=(sure[other] >= 0) & (seen[one] == sure[other]))
    return sure
