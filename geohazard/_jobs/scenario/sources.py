"""For many sites at once, the rupture that shakes each most, and the distance to it."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from ..._arrays import Bools, Floats, Ints
from ..._layers.areas import NOWHERE, AreaIndex
from ..._layers.candidates import Pairs
from ..._layers.geodesy import length, surface_km
from ..._layers.grid import Sites
from ..._layers.lines import LineIndex, Segments
from ..._rules.ground_motion import akkar, boore, combined
from ..._rules.ground_motion.common import ASSUMED_VS30, PGA, Case
from .earthquake import Rupture


class Sources:
    def __init__(self, ruptures: Sequence[Rupture]) -> None:
        self.magnitude = np.array([rupture.magnitude for rupture in ruptures])
        self.mechanism = np.array([rupture.mechanism for rupture in ruptures])
        shapes = np.array([rupture.outline for rupture in ruptures], object)
        is_area = shapely.get_dimensions(shapes) == 2
        self._segments = Segments.of(shapes)
        self._lines = LineIndex(self._segments).can_be_nearest
        models = [[*model.at(PGA).values()] for model in (akkar, boore)]
        self._grid = self._segments.grid(
            self._can_shake_most, self.magnitude, self.mechanism, *models
        )
        # Where planes overlap, the strongest holds the site.
        areas = np.flatnonzero(is_area)
        above = combined.median_pga(
            self.case(areas, np.zeros(len(areas)), np.array([ASSUMED_VS30]))
        )
        self._in_order = areas[np.argsort(-above.round(9), kind="stable")]
        self._areas = AreaIndex(shapes[self._in_order]) if len(areas) else None

    def case(self, rupture: Ints, km: Floats, vs30: Floats) -> Case:
        # One earthquake's terms are then worked out once.
        chosen = rupture if len(self.magnitude) > 1 else np.zeros(1, np.intp)
        return Case(self.magnitude.take(chosen), self.mechanism.take(chosen), km, vs30)

    def strongest(self, sites: Sites, vs30: Floats) -> tuple[Ints, Floats]:
        """By the median PGA on the site's own ground. `vs30` has one value, or one a site."""
        rupture, chord = np.empty(len(sites), np.intp), np.empty(len(sites))

        def pga(which: Ints, chords: Floats, rows: Ints) -> Floats:
            ground = vs30.take(rows) if len(vs30) > 1 else vs30
            return combined.median_pga(self.case(which, surface_km(chords), ground))

        for rows, candidates in self._grid.groups(sites):
            gaps = self._segments.gaps(sites, rows, candidates)
            owner = self._segments.owner.take(candidates)
            rupture[rows], chord[rows] = owner[0], gaps.min(axis=0)
            if len(rivals := np.flatnonzero(owner[0] != owner[-1])):
                owner, gaps, rows = owner[:, rivals], gaps[:, rivals], rows[rivals]
                best = pga(owner, gaps, rows).argmax(axis=0), np.arange(len(rows))
                rupture[rows], chord[rows] = owner[best], gaps[best]
        if self._areas:
            holder = self._areas.holding(sites)
            rows = np.flatnonzero(holder != NOWHERE)
            below = self._in_order[holder[rows]]
            wins = pga(below, np.zeros(len(rows)), rows) >= pga(rupture[rows], chord[rows], rows)
            wins |= below == rupture[rows]
            rupture[rows[wins]], chord[rows[wins]] = below[wins], 0
        return rupture, surface_km(chord)

    def _can_shake_most(self, pairs: Pairs) -> Bools:
        """Each rupture's nearest edges, unless by every model another beats it in all the cell."""
        rupture = self._segments.owner.take(pairs.feature)
        opens = (np.diff(rupture, prepend=-1) != 0) | (np.diff(pairs.owner, prepend=-1) != 0)
        firsts, group = np.flatnonzero(opens), np.cumsum(opens) - 1
        keep = self._lines(Pairs(pairs.centre, pairs.feature, group, firsts, pairs.radius_km))
        if len(firsts) == len(pairs.starts):
            return keep
        gaps = length(self._segments.offset(pairs.centre, pairs.feature))
        km, r = surface_km(np.minimum.reduceat(gaps, firsts)), pairs.radius_km * 1.02
        rupture, ground = rupture[firsts], np.array([ASSUMED_VS30])
        least, most = (
            combined.rock_pga(self.case(rupture, d, ground))
            for d in (km + r, np.maximum(km - r, 0))
        )
        cells = Pairs(
            pairs.centre, rupture, pairs.owner[firsts], firsts.searchsorted(pairs.starts), r
        )
        weakness = -np.sum(least, axis=0)
        best = cells.first(weakness == cells.least(weakness))
        may_win = np.any([high >= low[best] for low, high in zip(least, most, strict=True)], axis=0)
        keep &= may_win[group]
        return keep


@lru_cache(maxsize=4)
def sources_of(ruptures: tuple[Rupture, ...]) -> Sources:
    return Sources(ruptures)
