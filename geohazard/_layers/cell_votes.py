"""The cells in which the towns' vote on the zone comes out the same at every point."""

from typing import TYPE_CHECKING

import numpy as np

from .._arrays import Floats, Ints
from .._rules import zone_inference as rule
from . import grid
from .cell_answers import UNSETTLED, SettledByDistance
from .faults import bundled_faults

if TYPE_CHECKING:
    from .towns import TownLayer

# The bits of an answer, lowest first: the zone, the first and last zone among the voters, each
# counted from 0, and whether borrowed or doubtful rows decide.
_WIDTHS = np.array([2, 2, 2, 1, 1], np.int16)[:, None]
_SHIFTS = np.cumsum(_WIDTHS, axis=0, dtype=np.int16) - _WIDTHS
_NEIGHBOURS = 16


class SettledVotes(SettledByDistance):
    def __init__(self, towns: "TownLayer") -> None:
        super().__init__()
        self._towns = towns

    def inputs(self) -> tuple[object, ...]:
        towns, constants = self._towns, [rule.VOTERS, rule.SHARE, rule.FAULT_OFFSET_KM]
        own = towns.xyz, towns.zone, towns.fault_distance_km, towns.borrowed, towns.doubtful
        return *own, constants, bundled_faults().segments.start

    def at(self, sites: grid.Sites) -> Ints:
        """One row for each part of the answer. The zone is 0 where the vote must be held."""
        answers = self.answers(sites.latitude, sites.longitude, sites.cell)
        if answers is None:
            return np.zeros((len(_WIDTHS), len(sites)), np.int8)
        parts: Ints = (answers >> _SHIFTS & (1 << _WIDTHS) - 1).astype(np.int8)
        parts[:3] += 1
        parts *= answers != UNSETTLED
        return parts

    def within(self, centres: grid.Sites, radius_km: float) -> Ints:
        from scipy.spatial import KDTree

        layer, r = self._towns, radius_km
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
        parts = np.vstack([np.array([zone, *span], np.intp) - 1, decides])
        return np.where(is_sure, (parts << _SHIFTS).sum(axis=0), UNSETTLED)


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
