"""The cells in which the towns' vote on the zone comes out the same at every point."""

from typing import TYPE_CHECKING

import numpy as np

from .._arrays import Bools, Floats, Ints
from .._rules import zone_inference as rule
from . import grid, prebuilt
from .faults import bundled_faults

if TYPE_CHECKING:
    from .towns import TownLayer

# The zone, the first and last zone among the voters, and whether borrowed or doubtful rows decide.
_OUTCOMES = (5, 5, 5, 2, 2)
_NEIGHBOURS = 16
# A little more than half a cell's diagonal, for the rounding of distances.
_RADIUS_KM = grid.DEGREE_RADIUS_KM / grid.CELLS_PER_DEGREE * 1.01


class SettledVotes(prebuilt.Index):
    def __init__(self, towns: "TownLayer") -> None:
        super().__init__()
        self._towns = towns

    def inputs(self) -> tuple[object, ...]:
        towns, constants = self._towns, [rule.VOTERS, rule.SHARE, rule.FAULT_OFFSET_KM]
        own = towns.xyz, towns.zone, towns.fault_distance_km, towns.borrowed, towns.doubtful
        return *own, constants, bundled_faults().segments.start

    def at(self, sites: grid.Sites) -> Ints:
        """One row for each part of the outcome; all 0 where the vote must be held."""
        if not (stored := self.stored(len(sites))):
            return np.zeros((len(_OUTCOMES), len(sites)), np.int8)
        parts = np.indices(_OUTCOMES, np.int8).reshape(len(_OUTCOMES), -1)
        outcomes: Ints = parts.take(stored["cells"].take(sites.cell), axis=1)
        return outcomes

    def built(self, wanted: Bools) -> prebuilt.Arrays:
        from scipy.spatial import KDTree

        layer, r = self._towns, _RADIUS_KM
        centres = grid.Sites.at(*grid.centre_of(np.flatnonzero(wanted)))
        km, towns = (each.T for each in KDTree(layer.xyz.T).query(centres.xyz.T, _NEIGHBOURS))
        may, must = km <= km[rule.VOTERS - 1] + 2 * r, km + 2 * r < km[rule.VOTERS]
        zones, own_km = layer.zone[towns], layer.fault_distance_km[towns]
        fault_km = bundled_faults().nearest(centres)[1]
        ends = fault_km - r, fault_km + r
        least = np.minimum(*(rule.weights(km + r, end, own_km) for end in ends)) * must
        most = rule.weights(km - r, np.clip(own_km, *ends), own_km) * may

        zone, span = _sure_vote(zones, least, most), rule.span(zones, may)
        is_sure = (zone > 0) & ~may[-1] & np.equal(span, rule.span(zones, must)).all(axis=0)
        decides = []
        for marked in (layer.borrowed[towns], layer.doubtful[towns]):
            without = _sure_vote(zones, least * ~marked, most * ~marked)
            is_sure &= without > 0
            decides.append(without != zone)
        cells = np.zeros(len(wanted), np.intp)
        outcome = np.array([zone, *span, *decides])[:, is_sure]
        cells[np.flatnonzero(wanted)[is_sure]] = np.ravel_multi_index(tuple(outcome), _OUTCOMES)
        return {"cells": cells}


def _sure_vote(zones: Ints, least: Floats, most: Floats) -> Ints:
    """The zone that any weights within these bounds give, or 0."""
    is_sure = least.any(axis=0)
    for limit in (1, 2, 3):
        one, other = (
            rule.vote(zones, np.where(zones <= limit, *bounds)) <= limit
            for bounds in ((least, most), (most, least))
        )
        is_sure &= one == other
    sure: Ints = rule.vote(zones, most) * is_sure
    return sure
