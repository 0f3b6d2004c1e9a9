"""GeoParquet, one row group a batch."""

import json
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import shapely

from ..ahead import in_threads
from ..crs import WGS84, parse_crs
from ..screened import Screened
from .common import Run, arrow_table, attributes, repeats, unique_names, unused_name, with_nulls

_WKB_POINT = np.dtype([("order", "u1"), ("type", "<u4"), ("x", "<f8"), ("y", "<f8")])


def wkb_of(part: Screened) -> tuple[pa.Array, Any]:
    """The geometry and its system. Points from columns skip shapely, at a twentieth of the time."""
    if part.batch.geometry is not None or part.shapes is not None:
        geometry, crs = part.geometry()
        return pa.array(shapely.to_wkb(geometry, flavor="iso"), pa.binary()), crs
    records = np.ones(part.columns.size, _WKB_POINT)
    records["x"], records["y"] = part.columns["longitude"], part.columns["latitude"]
    points = with_nulls(pa.binary(_WKB_POINT.itemsize), records, ~np.isnan(records["x"]))
    return points.cast(pa.binary()), parse_crs(WGS84)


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


def write(parts: Iterator[Screened], path: Path, run: Run) -> None:
    import pyarrow.parquet as pq

    table, crs = _table(next(parts))
    name = table.column_names[-1]
    column = {"encoding": "WKB", "geometry_types": [], "crs": crs.to_json_dict()}
    geo = {"version": "1.1.0", "primary_column": name, "columns": {name: column}}
    schema = table.schema.with_metadata({"geo": json.dumps(geo)})
    with path.open("wb") as stream, pq.ParquetWriter(stream, schema, **_encoding(table)) as writer:
        tables = chain([table], (_table(part)[0] for part in parts))
        del table
        list(in_threads(writer.write_table, tables, 1))
