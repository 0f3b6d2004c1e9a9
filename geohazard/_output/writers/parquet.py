"""GeoParquet, one row group a batch."""

import json
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import shapely

from ..._system.prefetch import in_threads
from ..screened import Screened
from .common import About, arrow_table, attributes, repeats, unique_names, unused_name, with_nulls

_BUFFER_BYTES = 2**22
_WKB_POINT = np.dtype([("order", "u1"), ("type", "<u4"), ("x", "<f8"), ("y", "<f8")])
# EPSG:4326 as PROJJSON. Loading PROJ only to ask for it would take a tenth of a second.
_WGS84 = Path(__file__).with_name("wgs84.json")


def wkb_of(part: Screened) -> tuple[pa.Array, Any]:
    """The geometry and its system, which is None for points from columns, in WGS 84.

    Those skip shapely, at a twentieth of the time.
    """
    if part.batch.geometry is not None or part.shapes is not None:
        geometry, crs = part.geometry()
        return pa.array(shapely.to_wkb(geometry, flavor="iso"), pa.binary()), crs
    records = np.ones(part.columns.size, _WKB_POINT)
    records["x"], records["y"] = part.columns["longitude"], part.columns["latitude"]
    points = with_nulls(pa.binary(_WKB_POINT.itemsize), records, ~np.isnan(records["x"]))
    return points.cast(pa.binary()), None


def _encoding(first: pa.Table) -> dict[str, Any]:
    """No dictionary for distinct values, and no range for categories or the geometry."""
    categories = [field.name for field in first.schema if pa.types.is_dictionary(field.type)]
    simple = [field.name for field in first.schema if not pa.types.is_nested(field.type)]
    others = [name for name in simple if name not in categories]
    return {
        "use_dictionary": categories + [name for name in others if repeats(first[name])],
        "write_statistics": [name for name in others if name != first.column_names[-1]],
        "write_batch_size": 1 << 14,
    }


def _table(part: Screened) -> tuple[pa.Table, Any]:
    """With the geometry last, and its system."""
    frame, (wkb, crs) = attributes(part), wkb_of(part)
    table = arrow_table(frame, unique_names(frame.columns), flat=False)
    return table.append_column(unused_name("geometry", table.column_names), wkb), crs


def write(parts: Iterator[Screened], path: Path, about: About) -> None:
    import pyarrow.parquet as pq

    table, crs = _table(next(parts))
    name = table.column_names[-1]
    system = json.loads(_WGS84.read_bytes()) if crs is None else crs.to_json_dict()
    column: dict[str, Any] = {"encoding": "WKB", "geometry_types": [], "crs": system}
    geo = {"version": "1.1.0", "primary_column": name, "columns": {name: column}}
    schema = table.schema.with_metadata({"geo": json.dumps(geo)})
    tables = chain(iter([table]), (_table(part)[0] for part in parts))
    encoding = _encoding(table)
    del table
    with (
        path.open("wb") as stream,
        # Each write to a Python file waits for the interpreter, so they had better be few.
        pa.output_stream(stream, buffer_size=_BUFFER_BYTES) as buffered,
        pq.ParquetWriter(buffered, schema, **encoding) as writer,
    ):
        # One table is compressed and written while the next is made.
        list(in_threads(writer.write_table, tables, 1))
