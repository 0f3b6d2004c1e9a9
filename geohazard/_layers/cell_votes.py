"""The cells in which the towns' vote on the zone comes out the same at every point."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._arrays import Bools, Floats, Ints
from .._rules import zone_inference as rule
from . import grid
from .cell_answers import NO_ANSWER, AnswersByDistance
from .faults import bundled_faults

# A vote gives five things: the zone, the first and the last zone among the voters, and whether the
# borrowed and the doubtful rows decide it. A stored answer is the number of one such outcome.
_CHOICES = (4, 4, 4, 2, 2)
_LEAST = np.array([[1], [1], [1], [0], [0]])
_OUTCOMES = np.indices(_CHOICES).reshape(len(_CHOICES), -1) + _LEAST
# NO_ANSWER is -1, so it finds the column of zeros at the end.
_OUTCOME_OF_ANSWER = np.pad(_OUTCOMES, ((0, 0), (0, 1))).astype(np.int8)
# The towns that are looked at around a cell. If the last of them might vote, it has no answer.
_NEIGHBOURS = 16


class Voters(NamedTuple):
    """What the vote needs of each town."""

    xyz: Floats
    zone: Ints
    fault_distance_km: Floats
    borrowed: Bools
    doubtful: Bools


class CellVotes(AnswersByDistance):
    def __init__(self, voters: Voters) -> None:
        super().__init__()
        self._voters = voters

    def inputs(self) -> tuple[object, ...]:
        """With the rule's own text, so that a changed rule is never given the old answers."""
        source = Path(rule.__file__).read_text(encoding="utf-8")
        return *self._voters, bundled_faults().segments.start, source

    def at(self, sites: grid.Sites) -> Ints:
        """One row for each of the five things. The zone is 0 where the vote must still be held."""
        answers = self.answers(sites.latitude, sites.longitude, sites.cell)
        if answers is None:
            answers = np.full(len(sites), NO_ANSWER)
        return _OUTCOME_OF_ANSWER.take(answers, axis=1)

    def within(self, centres: grid.Sites, radius_km: float) -> Ints:
        """Bounds each town's weight over the circle, and holds the vote at those bounds."""
        from scipy.spatial import KDTree

        voters, r = self._voters, radius_km
        km, towns = (each.T for each in KDTree(voters.xyz.T).query(centres.xyz.T, _NEIGHBOURS))
        # Within the circle, the distances to two towns can close on each other by twice its radius.
        may_vote, must_vote = km <= km[rule.VOTERS - 1] + 2 * r, km + 2 * r < km[rule.VOTERS]
        zones, own_km = voters.zone[towns], voters.fault_distance_km[towns]
        fault_km = bundled_faults().nearest(centres)[1]
        ends = fault_km - r, fault_km + r
        least = np.minimum(*(rule.weights(km + r, end, own_km) for end in ends)) * must_vote
        most = rule.weights(km - r, np.clip(own_km, *ends), own_km) * may_vote

        zone, span = _sure_vote(zones, least, most), rule.span(zones, may_vote)
        is_sure = (zone > 0) & ~may_vote[-1]
        is_sure &= np.equal(span, rule.span(zones, must_vote)).all(axis=0)
        decides = []
        for marked in (voters.borrowed[towns], voters.doubtful[towns]):
            without = _sure_vote(zones, least * ~marked, most * ~marked)
            is_sure &= without > 0
            decides.append(without != zone)
        outcome = np.vstack([zone, *span, *decides]) - _LEAST
        return np.where(is_sure, np.ravel_multi_index(outcome, _CHOICES, mode="clip"), NO_ANSWER)


def _sure_vote(zones: Ints, least: Floats, most: Floats) -> Ints:
    """The zone that any weights within these bounds give, or 0."""
    is_sure = least.any(axis=0)
    for limit in (1, 2, 3):
        # The extremes: the zones up to the limit as light as they can be, then as heavy.
        when_light = rule.vote(zones, np.where(zones <= limit, least, most)) <= limit
        when_heavy = rule.vote(zones, np.where(zones <= limit, most, least)) <= limit
        is_sure &= when_light == when_heavy
    sure: Ints = rule.vote(zones, most) * is_sure
    return sure
