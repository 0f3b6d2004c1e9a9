"""The towns of a zoning map with their values."""

import numpy as np
import pandas as pd

from ..._engine import points
from ..._engine.settings import SPECTRAL, Settings
from ..._input.batch import Batch
from ..._layers.places import Place
from ..._output.screened import Screened
from ..._rules.editions import TOWN_LISTS

_UNUSED_FIELDS = (
    "status", "reason", "crosses_fault", "matched_place", "vs30", "vs30_layer", "soil_type",
    "site_study",
)  # fmt: skip
_COMPARED = ("zone", "design_acceleration", "zone_basis")


def values_at(places: list[Place], settings: Settings) -> pd.DataFrame:
    listed = {(town.latitude, town.longitude) for town in settings.towns.towns}
    own = {
        "place": pd.array([place.name for place in places], "string"),
        "place_fa": pd.array([place.name_fa or None for place in places], "string"),
        "population": pd.array([place.population for place in places], "Int64"),
        "listed": np.array([(p.latitude, p.longitude) in listed for p in places], bool),
    }
    y, x = np.reshape([(place.latitude, place.longitude) for place in places], (-1, 2)).T
    frame = Screened(Batch(pd.DataFrame(own)), points.evaluate(y, x, settings), None).frame()
    unused = [*_UNUSED_FIELDS, *(SPECTRAL if settings.rules.HAS_ZONES else ())]
    return frame.drop(columns=unused if settings.fault_zones else [*unused, "in_fault_zone"])


def changed(places: list[Place]) -> pd.DataFrame:
    """Those listed in either edition whose zone differs. Users' own zones play no part."""
    listed, (older, newer) = [place for place in places if place.listed], TOWN_LISTS
    tables = {edition: values_at(listed, Settings.of(edition=edition)) for edition in TOWN_LISTS}
    compared = {f"{name}_edition_{e}": tables[e][name] for e in TOWN_LISTS for name in _COMPARED}
    compared[f"warnings_edition_{newer}"] = tables[newer]["warnings"]
    both = tables[older][["place", "place_fa", "population", "latitude", "longitude"]]
    return both.assign(**compared)[tables[older]["zone"] != tables[newer]["zone"]]
