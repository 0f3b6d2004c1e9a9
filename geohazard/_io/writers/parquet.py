"""GeoParquet, one row group a batch."""

import json
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import shapely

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
    """No dictionary for distinct values, and no range for categories: they double the time."""
    categories = [field.name for field in first.schema if pa.types.is_dictionary(field.type)]
    simple = [field.name for field in first.schema if not pa.types.is_nested(field.type)]
    others = [name for name in simple if name not in categories]
    return {
        "use_dictionary": categories + [name for name in others if repeats(first[name])],
        "write_statistics": others,
        "write_batch_size": 1 << 14,
    }


def write(parts: Iterator[Screened], path: Path, run: Run) -> None:
    import pyarrow.parquet as pq

    with ExitStack() as stack:
        stream, writer = stack.enter_context(path.open("wb")), None
        for part in parts:
            frame = attributes(part)
            table = arrow_table(frame, unique_names(frame.columns), flat=False)
            name, (wkb, crs) = unused_name("geometry", table.column_names), wkb_of(part)
            table = table.append_column(name, wkb)
            if writer is None:
                column = {"encoding": "WKB", "geometry_types": [], "crs": crs.to_json_dict()}
                geo = {"version": "1.1.0", "primary_column": name, "columns": {name: column}}
                schema = table.schema.with_metadata({"geo": json.dumps(geo)})
                writer = stack.enter_context(pq.ParquetWriter(stream, schema, **_encoding(table)))
            writer.write_table(table)
