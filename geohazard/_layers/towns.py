"""Listed towns with their zones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from .._arrays import Bools, Floats, Ints, Rows
from .._rules import zone_inference
from .._rules.editions import TOWN_LISTS
from . import bundled
from .candidates import CandidateGrid, Pairs, nearest_of
from .cell_votes import CellVotes, Voters
from .geodesy import cartesian, length, surface_km
from .grid import Sites
from .outlines import provinces

# Rows of the sites, their candidate towns with one column a row, and the chord distances.
Group = tuple[Ints, Ints, Floats]


@dataclass(frozen=True)
class Town:
    name: str
    name_fa: str
    province: str
    latitude: float
    longitude: float
    population: int | None
    zone: int
    fault_distance_km: float
    # The 3rd edition's zone is lost, and the 4th edition's stands in.
    borrowed: bool = False
    doubtful: bool = False


class TownLayer:
    def __init__(self, towns: Sequence[Town], layer: str = "bundled") -> None:
        # A town listed twice counts once, with the higher A.
        by_point = {(t.latitude, t.longitude): t for t in sorted(towns, key=lambda t: -t.zone)}
        self.towns = tuple(sorted(by_point.values(), key=lambda t: (t.zone, t.name, t.latitude)))
        self.layer = layer
        self.names = tuple(town.name for town in self.towns)
        self.names_fa = tuple(town.name_fa or None for town in self.towns)
        self.latitude = np.array([town.latitude for town in self.towns])
        self.longitude = np.array([town.longitude for town in self.towns])
        self.zone = np.array([town.zone for town in self.towns], np.int8)
        self.fault_distance_km = np.array([town.fault_distance_km for town in self.towns])
        self.borrowed = np.array([town.borrowed for town in self.towns])
        self.doubtful = np.array([town.doubtful for town in self.towns])
        codes = {name: code for code, name in enumerate(provinces().names)}
        self.province = np.array([codes.get(town.province, -1) for town in self.towns])
        population = np.array([town.population or 0 for town in self.towns], float)
        self.radius_km = zone_inference.town_radius_km(population)
        self.xyz = cartesian(self.latitude, self.longitude)
        self.cell_votes = CellVotes(
            Voters(self.xyz, self.zone, self.fault_distance_km, self.borrowed, self.doubtful)
        )
        self._nearest = CandidateGrid(len(self.towns), self._can_be_nearest, self.xyz)
        self._covering = CandidateGrid(len(self.towns), self._can_cover, self.xyz, self.radius_km)
        self._voting = CandidateGrid(
            len(self.towns), self._can_vote, self.xyz, self.zone, zone_inference.VOTERS
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """Other processes build their own indexes."""
        for edition in TOWN_LISTS:
            if self is listed_towns(edition):
                return listed_towns, (edition,)
        return TownLayer, (self.towns, self.layer)

    def nearest(self, sites: Sites) -> tuple[Ints, Floats]:
        """Each site's nearest town, and its distance in km."""
        nearest, chord = np.empty(len(sites), np.intp), np.empty(len(sites))
        for rows, towns in self._nearest.leading_then_all(sites, 1):
            nearest[rows], chord[rows] = nearest_of(towns, self._chords(sites, rows, towns), 0)
        return nearest, surface_km(chord)

    def maybe_covering(self, sites: Sites) -> Iterator[Group]:
        return self._measured(self._covering, sites)

    def maybe_voting(self, sites: Sites) -> Iterator[Group]:
        """Where all possible voters share a zone, one stands for them."""
        return self._measured(self._voting, sites)

    def _measured(self, grid: CandidateGrid, sites: Sites) -> Iterator[Group]:
        for rows, towns in grid.groups(sites):
            yield rows, towns, self._chords(sites, rows, towns)

    def _chords(self, sites: Sites, rows: Rows, towns: Ints) -> Floats:
        away = self.xyz.take(towns, axis=1, mode="clip")
        away -= sites.xyz_of(rows)[:, None, :]
        return length(away)

    def _away(self, pairs: Pairs) -> Floats:
        return pairs.centre - self.xyz.take(pairs.feature, axis=1)

    def _can_be_nearest(self, pairs: Pairs) -> Bools:
        away = self._away(pairs)
        return pairs.can_be_nearest(away, length(away))

    def _can_cover(self, pairs: Pairs) -> Bools:
        keep: Bools = length(self._away(pairs)) <= self.radius_km[pairs.feature] + pairs.radius_km
        return keep

    def _can_vote(self, pairs: Pairs) -> Bools:
        distance = length(self._away(pairs))
        last_voter = pairs.least(distance)
        for _ in range(zone_inference.VOTERS - 1):
            last_voter = pairs.least(np.where(distance > last_voter, distance, np.inf))
        may_vote = distance <= last_voter + 2 * pairs.radius_km
        first, zone = pairs.first(may_vote), self.zone.take(pairs.feature)
        unanimous = pairs.least(~may_vote | (zone == zone.take(first)))
        keep: Bools = np.where(unanimous, first == np.arange(len(first)), may_vote)
        return keep


@cache
def listed_towns(edition: int) -> TownLayer:
    return TownLayer(
        [
            Town(
                name=row["name"],
                name_fa=row["name_fa"],
                province=row["province"],
                latitude=float(row["latitude"]),
                longitude=float(row["longitude"]),
                population=int(row["population"] or 0) or None,
                zone=int(row["zone"]),
                fault_distance_km=float(row["fault_distance_km"]),
                borrowed=row["zone_edition"] != row["edition"],
                doubtful=bool(row["doubt"]),
            )
            for row in bundled.table("towns.csv")
            if int(row["edition"]) == edition and row["zone"] and row["latitude"]
        ]
    )
