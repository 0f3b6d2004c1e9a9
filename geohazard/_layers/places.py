"""Places with their names, and which of several namesakes is meant."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from . import bundled
from .names import County, find_province
from .towns import TownLayer

FAR_LARGER = 10
# GeoNames' list holds every place known to have more people than this.
UNKNOWN_POPULATION = 500
KM_PER_DEGREE = 111.2


class Place(NamedTuple):
    """`further` places are Overture's. `counties` are keys of what a user's gazetteer says."""

    name: str
    name_fa: str
    province: str
    latitude: float
    longitude: float
    population: int | None
    listed: bool
    other_names: tuple[str, ...] = ()
    users: bool = False
    further: bool = False
    is_neighbourhood: bool = False
    counties: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.name}, {self.province}" if self.province else self.name

    def name_in(self, lang: str) -> str:
        return (self.name_fa if lang == "fa" else "") or self.name

    def described(self, lang: str = "en") -> str:
        """With the point, which tells apart namesakes of one province."""
        label = self.label
        if lang == "fa" and self.province:
            label = f"{self.name_fa or self.name}، {find_province(self.province).name_fa}"
        return f"{label} ({self.latitude:.4f} {self.longitude:.4f})"

    def outranks(self, other: "Place") -> bool:
        mine, theirs = (place.population or UNKNOWN_POPULATION for place in (self, other))
        if self.listed == other.listed:
            return mine >= FAR_LARGER * theirs
        return self.listed and theirs < FAR_LARGER * mine

    def km_to(self, other: "Place | County") -> float:
        """Near enough to tell namesakes apart."""
        east = (self.longitude - other.longitude) * math.cos(math.radians(self.latitude))
        return KM_PER_DEGREE * math.hypot(self.latitude - other.latitude, east)


class OwnPlaces:
    """A user's gazetteer; a cache tells two apart without comparing their rows."""

    def __init__(self, places: Iterable[Place], credit: str | None = None) -> None:
        self.places, self.credit = tuple(places), credit


def likeliest_first(places: Iterable[Place]) -> list[Place]:
    return sorted(places, key=lambda place: (not place.listed, -(place.population or 0)))


def _outranking(places: Sequence[Place]) -> Place | None:
    return next((p for p in places if all(p.outranks(o) for o in places if o is not p)), None)


def winner(places: Sequence[Place]) -> Place | None:
    """The place that outranks its namesakes. A further place counts only if it outranks that."""
    known = _outranking([place for place in places if not place.further])
    if known and not any(place.outranks(known) for place in places if place is not known):
        return known
    return _outranking(places)


def _place(row: dict[str, str], names: Sequence[str], listed: bool = False) -> Place:
    return Place(
        name=row["name"] or row["name_fa"],
        name_fa=row["name_fa"],
        province=row["province"],
        latitude=float(row["latitude"]),
        longitude=float(row["longitude"]),
        population=int(row["population"] or 0) or None,
        listed=listed,
        other_names=tuple(filter(None, (*row["other_names"].split("|"), *names))),
        further="kind" in row,
        is_neighbourhood=row.get("kind") == "neighbourhood",
    )


@cache
def bundled_places() -> tuple[Place, ...]:
    listed = {row["geonames_id"] for row in bundled.table("towns.csv")}
    further, added = [], dict[str, list[str]]()
    for row in bundled.table("localities.csv"):
        if row["geonames_id"]:
            names = row["name"], row["name_fa"], *row["other_names"].split("|")
            added.setdefault(row["geonames_id"], []).extend(names)
        else:
            further.append(_place(row, ()))
    rows = ((row, row["geonames_id"]) for row in bundled.table("places.csv"))
    return (*(_place(row, added.get(key, ()), key in listed) for row, key in rows), *further)


def own_towns(towns: TownLayer | None) -> list[Place]:
    return [
        Place(
            t.name, t.name_fa, t.province, t.latitude, t.longitude, t.population, True, users=True
        )
        for t in (() if towns is None or towns.layer == "bundled" else towns.towns)
    ]


def places_in(area: shapely.Geometry, towns: TownLayer | None = None) -> list[Place]:
    """Those that maps show: GeoNames' places, and a user's own towns."""
    places = [*own_towns(towns), *(place for place in bundled_places() if not place.further)]
    x, y = np.array([(place.longitude, place.latitude) for place in places]).T
    return [places[i] for i in np.flatnonzero(shapely.intersects_xy(area, x, y)).tolist()]
