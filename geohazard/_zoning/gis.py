"""The zoning layers as a GeoPackage and as a KMZ."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely

from .._drawing.site_rows import fault_label
from .._io.crs import WGS84, parse_crs
from .._io.writers import kml
from .._io.writers.common import arrow_table, rows_of
from .._io.writers.geopackage import write_layer
from .._layers.polygons import square_km
from . import styles
from .contents import FAULT_FIELDS, Contents
from .patches import Patch

Layer = tuple[pd.DataFrame, np.ndarray]
_GEOMETRY = {"fill": "MultiPolygon", "line": "MultiLineString", "marker": "Point"}
_SHOWN_AT_FIRST = ("zones", "faults", "towns")


def layers(contents: Contents, towns: pd.DataFrame) -> dict[str, Layer]:
    def areas(patches: list[Patch]) -> Layer:
        outlines = np.array([patch.outline for patch in patches])
        table = pd.DataFrame([patch.values for patch in patches])
        return table.assign(area_km2=square_km(outlines).round(4)), outlines

    bands, band_outlines = areas(contents.bands)

    def of_faults(patches: list[Patch]) -> Layer:
        table = pd.DataFrame([patch.values for patch in patches], columns=list(FAULT_FIELDS))
        return table.astype(FAULT_FIELDS), np.array([p.outline for p in patches], object)

    return {
        "zones": areas(contents.zones),
        "near_fault_bands": (bands.astype({"fault_distance_max_km": float}), band_outlines),
        "wall_areas": areas(contents.wall_areas),
        "fault_planes": of_faults(contents.planes),
        "faults": of_faults(contents.faults),
        "towns": (towns, shapely.points(towns[["longitude", "latitude"]].to_numpy())),
    }


def write_geopackage(path: Path, contents: Contents, tables: dict[str, Layer]) -> None:
    for name, style in styles.styles(contents.say).items():
        frame, geometry = tables[name]
        wkb = pa.array(shapely.to_wkb(geometry, output_dimension=2), pa.binary())
        table = arrow_table(frame, list(frame.columns))
        write_layer(path, name, table, wkb, parse_crs(WGS84), _GEOMETRY[style.kind])
    styles.embed(path, contents.say)


def write_kmz(path: Path, contents: Contents, tables: dict[str, Layer]) -> None:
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
            frame, geometry = tables[name]
            with kml.folder(stream, say(f"layer_{name}"), visible := name in _SHOWN_AT_FIRST):
                for row, shape in zip(rows_of(frame), geometry, strict=True):
                    values = dict(zip(frame.columns, row, strict=True))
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
