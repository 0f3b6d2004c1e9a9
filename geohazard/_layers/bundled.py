"""Opens the data files that ship with the package."""

import csv
import json
from functools import cache
from pathlib import Path
from typing import Any

import shapely
from shapely.geometry import shape

from .parsed_layers import Derived

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the layers inside the package; a checkout holds them beside it.
_IN_WHEEL = _PACKAGE / "_data"
FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent / "gis_data" / "layers"


@cache
def table(name: str) -> list[dict[str, str]]:
    """Shared, so not to be changed."""
    with (FOLDER / name).open(encoding="utf-8", newline="") as stream:
        names, *rows = csv.reader(stream)
    return [dict(zip(names, row, strict=True)) for row in rows]


def paths(*names: str) -> tuple[Path, ...]:
    return tuple(FOLDER / name for name in names)


def features(name: str) -> list[tuple[dict[str, Any], shapely.Geometry]]:
    properties, shapes = parsed(name)
    return list(zip(json.loads(properties.content()), shapes.shapes(), strict=True))


def parsed(name: str) -> tuple[Derived, Derived]:
    """A GeoJSON layer's properties and its shapes."""

    def each(member: str) -> list[Any]:
        return [feature[member] for feature in json.loads((FOLDER / name).read_bytes())["features"]]

    return (
        Derived("properties.json", paths(name), lambda: json.dumps(each("properties")).encode()),
        Derived.of_shapes("shapes", paths(name), lambda: [*map(shape, each("geometry"))]),
    )


def manifest() -> list[dict[str, Any]]:
    layers: list[dict[str, Any]] = json.loads((FOLDER / "manifest.json").read_bytes())["layers"]
    return layers
