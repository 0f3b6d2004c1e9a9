"""The towns of a zoning map, as tables."""

import numpy as np
import pandas as pd

from .._engine import points
from .._engine.settings import SPECTRAL, Settings
from .._io.batch import Batch
from .._io.screened import Screened
from .._layers.places import Place
from .._rules.editions import TOWN_LISTS
from .contents import Contents

_UNUSED_FIELDS = [
    "status",
    "reason",
    "crosses_fault",
    "matched_place",
    "vs30",
    "vs30_layer",
    "soil_type",
    "site_study",
]


def values_at(places: list[Place], settings: Settings) -> pd.DataFrame:
    listed = {(town.latitude, town.longitude) for town in settings.towns.towns}
    own = pd.DataFrame(
        {
            "place": pd.array([place.name for place in places], "string"),
            "place_fa": pd.array([place.name_fa or None for place in places], "string"),
            "population": pd.array([place.population for place in places], "Int64"),
            "listed": np.array([(p.latitude, p.longitude) in listed for p in places], bool),
        }
    )
    y, x = np.reshape([(place.latitude, place.longitude) for place in places], (-1, 2)).T
    table = Screened(Batch(own), points.evaluate(y, x, settings), None).frame()
    return table.drop(
        columns=[
            *_UNUSED_FIELDS,
            *["in_fault_zone"] * (not settings.fault_zones),
            *(SPECTRAL if settings.rules.HAS_ZONES else ()),
        ]
    )


def changed(contents: Contents) -> pd.DataFrame:
    """Listed in either edition. Users' own zones play no part."""
    places = [place for place in contents.places_of(None) if place.listed]
    tables = {edition: values_at(places, Settings.of(edition=edition)) for edition in TOWN_LISTS}
    older, newer = TOWN_LISTS
    table = tables[older][["place", "place_fa", "population", "latitude", "longitude"]].copy()
    for edition, values in tables.items():
        for name in ("zone", "design_acceleration", "zone_basis"):
            table[f"{name}_edition_{edition}"] = values[name]
    table[f"warnings_edition_{newer}"] = tables[newer]["warnings"]
    return table[tables[older]["zone"] != tables[newer]["zone"]]
