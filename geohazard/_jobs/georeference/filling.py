"""Fills lines, labels and blur from the bands beside them. Anything broader stays a gap."""

import math

import numpy as np
from scipy import ndimage

from ..._arrays import Bools
from .bands import FOREIGN, UNREAD, Ranks, nearest_bands
from .scan import Scan

# Half the height of a large label: a share of the picture's diagonal, or some pixels.
_REACH_SHARE, _LEAST_REACH = 0.007, 11
# Pixels: the outline of a map, which is filled from within.
_OUTLINE = 4


def reach_in(scan: Scan) -> int:
    """The farthest that a value is carried, in pixels."""
    return max(_LEAST_REACH, round(_REACH_SHARE * math.hypot(*scan.shape)))


def filled(sure: Ranks, scan: Scan) -> Ranks:
    is_read = sure >= 0
    if not is_read.any():
        return np.full_like(sure, UNREAD)
    nearest, distance = nearest_bands(sure)
    # The true edge lies somewhere under the line or the blur, so the higher band reaches over it.
    around = ndimage.iterate_structure(ndimage.generate_binary_structure(2, 1), scan.width(1))
    ranks: Ranks = ndimage.maximum_filter(nearest, footprint=around)
    in_hole = _in_broad_holes(distance > reach_in(scan), reach_in(scan)) & ~is_read
    is_foreign = sure == FOREIGN
    is_gap = in_hole & (distance > scan.width(_OUTLINE))
    # Paper and sea stay gaps even where they narrow, as in a strait or between two swatches.
    parts, count = ndimage.label(is_foreign)
    is_open = np.zeros(count + 1, bool)
    is_open[parts[in_hole]] = True
    for side in (parts[0], parts[-1], parts[:, 0], parts[:, -1]):
        is_open[side] = True
    ranks[is_gap | (is_foreign & is_open[parts]) | scan.is_clear] = UNREAD
    return ranks


def _in_broad_holes(is_far: Bools, reach: int) -> Bools:
    """The whole of each hole that has a pixel out of reach: its rim is no surer than its middle."""
    if not is_far.any():
        return is_far
    within: Bools = ndimage.distance_transform_edt(~is_far) <= reach + 1
    return within
