"""Finds the pixels that surely show a band.

Colour alone is not enough: the blurred side of a line, or the blend of two bands, often has the
very colour of a third. So a band is believed where it is broad and plain, and spreads from there.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from ..._arrays import Bools, Floats
from .palette import Palette
from .scan import Distances, Scan, length

# For each pixel its band, counted from the lowest hazard, or one of the two codes below.
Ranks: TypeAlias = NDArray[np.int8]
UNREAD, FOREIGN = -1, -2

# Pixels: wider than a line or a letter's stroke, than one with its blur, and than a town's dot.
_BROAD, _RIDGE, _SYMBOL = 7, 13, 14
# Pixels: how far a band spreads from where it is sure, and how far off bands vouch for another.
_SPREAD, _NEARBY = 6, 24
# Shares of the step to the next band: how far off a colour may be, how uneven a thin band, and
# how much darker or lighter than both its sides.
_OFF_COLOUR, _UNEVEN, _STROKE = 0.5, 0.6, 0.2
_ROUNDS = 3
_FARTHEST_LEVELS = 36.0
_ABOVE_ALL = np.int8(127)


def sure_bands(scan: Scan, palette: Palette, is_graded: bool) -> Ranks:
    """`is_graded` says that the bands are steps of a smooth field, and so lie in their order."""
    nearest, distance, steps = _nearest_colours(scan, palette)
    reach = np.minimum(_OFF_COLOUR * steps, _FARTHEST_LEVELS) + scan.grain
    seen = np.where(distance <= reach, nearest, np.int8(UNREAD))
    broad = _patches(seen, scan.width(_BROAD) | 1)
    sure = _without_small(broad, scan.width(_SYMBOL) ** 2)
    is_stroke = (broad < 0) & (scan.strokes > _STROKE * steps + 2 * scan.grain)
    if is_graded:
        is_even = ~is_stroke & (scan.unevenness < _UNEVEN * steps + scan.grain)
        thin = _patches(np.where(is_even, seen, np.int8(UNREAD)), 2)
        sure = _with_thin_bands(sure, np.maximum(broad, thin), scan)
        sure[(broad < 0) & _in_ridges(sure, scan.width(_RIDGE) | 1)] = UNREAD
    # JPEG's ripples along a line are off colour, but still nearest to their own band's.
    likely = np.where(~is_stroke & (distance <= 2 * reach), nearest, np.int8(UNREAD))
    sure = _spread(sure, likely, scan.width(_SPREAD))
    is_foreign = ndimage.grey_opening(seen == FOREIGN, 5)
    return np.where(is_foreign, np.int8(FOREIGN), sure)


def nearest_bands(sure: Ranks) -> tuple[Ranks, Floats]:
    """For each pixel the nearest that is read, and how far off that is."""
    distance, nearest = ndimage.distance_transform_edt(sure < 0, return_indices=True)
    return sure[tuple(nearest)], distance


def _with_thin_bands(sure: Ranks, thin: Ranks, scan: Scan) -> Ranks:
    """Also small peaks and hollows. Each must continue the order of the bands near it."""
    for _ in range(_ROUNDS):
        lowest, highest = _range_around(sure, 2 * scan.width(_NEARBY) + 1)
        sure = np.where((thin >= 0) & (thin >= lowest - 1) & (thin <= highest + 1), thin, sure)
    return sure


def _in_ridges(sure: Ranks, side: int) -> Bools:
    """A true thin band has a lower one on one side and a higher on the other. A line has not."""
    ranks, _ = nearest_bands(sure)
    opened = ndimage.grey_opening(ranks, side)
    found: Bools = (opened < ranks) | (ndimage.grey_closing(opened, side) > ranks)
    return found


def _nearest_colours(scan: Scan, palette: Palette) -> tuple[Ranks, Distances, Distances]:
    """For each pixel: whose that colour is, how far off, and its step to the next band."""
    colours = np.vstack([palette.colours, palette.foreign]).astype(np.float32)
    nearest = np.empty(scan.shape, np.uint8)
    for top in range(0, scan.shape[0], 64):
        # The squared distances, less the pixel's own square, which is the same for all.
        scores = (colours**2).sum(axis=1) - scan.colours[top : top + 64] @ (2 * colours.T)
        nearest[top : top + 64] = scores.argmin(axis=-1)
    others = len(palette.foreign)
    ranks = np.append(palette.ranks, [FOREIGN] * others).astype(np.int8)[nearest]
    ranks[scan.is_clear] = FOREIGN
    steps = np.append(palette.steps, [_FARTHEST_LEVELS] * others).astype(np.float32)
    return ranks, length(scan.colours - colours[nearest]), steps[nearest]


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
