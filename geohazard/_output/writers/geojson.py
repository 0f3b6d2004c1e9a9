"""GeoJSON in WGS 84, one feature a line."""

import json
from collections.abc import Iterator
from pathlib import Path

import shapely

from ..screened import Screened
from .common import About, json_records


def write(parts: Iterator[Screened], path: Path, about: About) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write('{"type":"FeatureCollection","features":[')
        separator = "\n"
        for part in parts:
            geometries = shapely.to_geojson(shapely.orient_polygons(part.geometry_in_degrees()))
            for record, geometry in zip(json_records(part), geometries, strict=True):
                properties = json.dumps(record, ensure_ascii=False, separators=(",", ":"))
                feature = f'"properties":{properties},"geometry":{geometry or "null"}'
                stream.write(f'{separator}{{"type":"Feature",{feature}}}')
                separator = ",\n"
        stream.write("\n]}\n")
