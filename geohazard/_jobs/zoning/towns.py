"""The towns of a zoning map with their values."""

from typing import Any, NamedTuple

import numpy as np

from ..._engine import points
from ..._engine.settings import SPECTRAL, Settings
from ..._layers.places import Place
from ..._rules.editions import TOWN_LISTS

_UNUSED_FIELDS = {
    *("status", "reason", "crosses_fault", "matched_place"),
    *("vs30", "vs30_layer", "soil_type", "site_study"),
}
_OWN_FIELDS = {"place": object, "place_fa": object, "population": int, "listed": bool}
_TYPES = {"number": float, "integer": np.int16, "flag": bool, "text": object, "warnings": object}
_COMPARED = ("zone", "design_acceleration", "zone_basis")


class Table(NamedTuple):
    """`types` has NumPy's type of each column, in order. A null is None."""

    types: dict[str, type]
    rows: list[dict[str, Any]]


def values_at(places: list[Place], settings: Settings) -> Table:
    listed = {(town.latitude, town.longitude) for town in settings.towns.towns}
    y, x = np.reshape([(place.latitude, place.longitude) for place in places], (-1, 2)).T
    columns = points.evaluate(y, x, settings)
    unused = _UNUSED_FIELDS | set(SPECTRAL if settings.rules.HAS_ZONES else ())
    unused |= set() if settings.fault_zones else {"in_fault_zone"}
    types = _OWN_FIELDS | {n: _TYPES[f.type] for n, f in columns.fields.items() if n not in unused}
    rows = []
    for at, place in enumerate(places):
        row = columns.row(at)
        row |= {
            "place": place.name,
            "place_fa": place.name_fa or None,
            "population": place.population,
            "listed": (place.latitude, place.longitude) in listed,
            "warnings": ";".join(row["warnings"]) or None,
        }
        rows.append({name: row[name] for name in types})
    return Table(types, rows)


def changed(places: list[Place]) -> Table:
    """Those listed in either edition whose zone differs. Users' own zones play no part."""
    listed = [place for place in places if place.listed]
    older, newer = TOWN_LISTS
    tables = {edition: values_at(listed, Settings.of(edition=edition)) for edition in TOWN_LISTS}
    sources = {n: (older, n) for n in ("place", "place_fa", "population", "latitude", "longitude")}
    sources |= {f"{name}_edition_{e}": (e, name) for e in TOWN_LISTS for name in _COMPARED}
    sources[f"warnings_edition_{newer}"] = newer, "warnings"
    return Table(
        {column: tables[e].types[name] for column, (e, name) in sources.items()},
        [
            {column: tables[e].rows[at][name] for column, (e, name) in sources.items()}
            for at in range(len(listed))
            if tables[older].rows[at]["zone"] != tables[newer].rows[at]["zone"]
        ],
    )
