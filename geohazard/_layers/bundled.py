"""Opens the data files that ship with the package."""

import csv
import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import shapely

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the layers inside the package; a checkout holds them beside it.
_IN_WHEEL = _PACKAGE / "_data"
FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent / "gis_data" / "layers"
_LINE = re.compile(rb"(\[\[-?\d[^\]]*+\](?:,[^\]]*+\])*+\])")


def table(name: str) -> list[dict[str, str]]:
    with (FOLDER / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def features(name: str) -> list[tuple[dict[str, Any], shapely.Geometry]]:
    """NumPy reads the vertices, since a cold start would feel a Python list for each."""
    pieces: list[Any] = _LINE.split((FOLDER / name).read_bytes())
    lines = [
        np.fromstring(text.translate(None, b"[]"), sep=",").reshape(-1, 2) for text in pieces[1::2]
    ]
    pieces[1::2] = [b"%d" % number for number in range(len(lines))]
    found = json.loads(b"".join(pieces))["features"]
    return [(each["properties"], _geometry(lines, **each["geometry"])) for each in found]


def manifest() -> list[dict[str, Any]]:
    layers: list[dict[str, Any]] = json.loads((FOLDER / "manifest.json").read_bytes())["layers"]
    return layers


def _geometry(lines: list[np.ndarray], type: str, coordinates: Any) -> shapely.Geometry:
    """In `coordinates` each line or ring is an index into `lines`."""
    if type == "Point":
        return shapely.points(coordinates)
    if type == "LineString":
        return shapely.linestrings(lines[coordinates])
    if type == "Polygon":
        shell, *holes = (lines[ring] for ring in coordinates)
        return shapely.polygons(shell, list(map(shapely.linearrings, holes)) or None)
    collect = {"MultiLineString": shapely.multilinestrings, "MultiPolygon": shapely.multipolygons}
    return collect[type](
        [_geometry(lines, type.removeprefix("Multi"), part) for part in coordinates]
    )
