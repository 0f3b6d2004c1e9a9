"""The zoning layers as a GeoPackage and as a KMZ."""

from pathlib import Path
from typing import Any

import numpy as np
import pyogrio.raw
import shapely

from ..._input.crs import WGS84
from ..._layers.polygons import square_km
from ..._output.site_rows import fault_label
from ..._output.writers import gdal_layer
from ..._output.writers import kml_markup as kml
from ..._output.writers.cell_text import as_text
from . import styles
from .contents import FAULT_FIELDS, Contents
from .patches import Patch
from .towns import Table

Layer = tuple[Table, np.ndarray]
_TYPES: dict[type, type] = {str: object, bool: bool, int: int}
_GEOMETRY = {"fill": "MultiPolygon", "line": "MultiLineString", "marker": "Point"}
_SHOWN_AT_FIRST = ("zones", "faults", "towns")


def _layers(contents: Contents) -> dict[str, Layer]:
    def areas(patches: list[Patch]) -> Layer:
        outlines = np.array([patch.outline for patch in patches])
        sizes = square_km(outlines).round(4).tolist()
        rows = [p.values | {"area_km2": km2} for p, km2 in zip(patches, sizes, strict=True)]
        types = {name: _TYPES.get(type(value), float) for name, value in rows[0].items()}
        return Table(types, rows), outlines

    def of_faults(patches: list[Patch]) -> Layer:
        rows = [
            {name: _as(kind, p.values[name]) for name, kind in FAULT_FIELDS.items()}
            for p in patches
        ]
        return Table(FAULT_FIELDS, rows), np.array([patch.outline for patch in patches], object)

    towns = [shapely.Point(row["longitude"], row["latitude"]) for row in contents.towns.rows]
    return {
        "zones": areas(contents.zones),
        "near_fault_bands": areas(contents.bands),
        "wall_areas": areas(contents.wall_areas),
        "fault_planes": of_faults(contents.planes),
        "faults": of_faults(contents.faults),
        "towns": (contents.towns, np.array(towns, object)),
    }


def _as(kind: type, value: Any) -> Any:
    return float(value) if kind is float and value is not None else value


def _column(cells: list[Any], kind: type) -> np.ndarray:
    if kind is object:
        return np.array(list(map(as_text, cells)), object)
    return np.array([0 if cell is None else cell for cell in cells], kind)


def write_both(geopackage: Path, kmz: Path, contents: Contents) -> None:
    layers = _layers(contents)
    _write_geopackage(geopackage, contents, layers)
    _write_kmz(kmz, contents, layers)


def _write_geopackage(path: Path, contents: Contents, layers: dict[str, Layer]) -> None:
    for name, style in styles.styles(contents.say).items():
        (types, rows), geometry = layers[name]
        cells = [[row[field] for row in rows] for field in types]
        with gdal_layer.plain_failures():
            pyogrio.raw.write(
                str(path),
                shapely.to_wkb(geometry, output_dimension=2),
                list(map(_column, cells, types.values())),
                list(types),
                [np.array([cell is None for cell in column], bool) for column in cells],
                crs=WGS84,
                **gdal_layer.options(name, _GEOMETRY[style.kind]),
            )
    styles.embed(path, contents.say)


def _write_kmz(path: Path, contents: Contents, layers: dict[str, Layer]) -> None:
    """KML has no hatching, so what is inferred is fainter."""
    say, by_layer = contents.say, styles.styles(contents.say)
    about = " ".join([say("screening_only"), *contents.cautions, say("credits"), contents.stamp])
    with kml.document(path, contents.title, about) as stream:
        for name, style in by_layer.items():
            for value, (colour, _) in style.classes.items():
                width = 0 if style.kind == "fill" else 2.5
                stream.write(kml.style(f"{name}-{value}", colour, width, 0.75))
                stream.write(kml.style(f"{name}-{value}-inferred", colour, width, 0.45))
        for name, style in by_layer.items():
            table, geometry = layers[name]
            with kml.folder(stream, say(f"layer_{name}"), visible := name in _SHOWN_AT_FIRST):
                for values, shape in zip(table.rows, geometry, strict=True):
                    if (value := values[style.field]) is None:
                        continue
                    label, faint = style.classes[value][1], values.get("zone_basis") == "inferred"
                    if name.startswith("fault"):
                        label = fault_label(values["fault_id"], values["fault_name"], say)
                    elif name == "towns":
                        label = (values["place_fa"] if say.lang == "fa" else None) or values[
                            "place"
                        ]
                    elif faint:
                        label += f" ({say('kind_inferred')})"
                    key = f"{name}-{value}" + "-inferred" * faint
                    stream.write(kml.placemark(label, key, values, shape, visible))
