"""Parquet and GeoParquet, streamed."""

import json
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import shapely

from ..._text.errors import FileError
from ..batch import Batch, ReadOptions, batch_rows, frame_of
from ..crs import WGS84, parse_crs, refuse_file_references


def read(path: Path, options: ReadOptions) -> Iterator[Batch]:
    import pyarrow.parquet as pq

    try:
        with path.open("rb") as stream, pq.ParquetFile(stream) as file:
            schema = file.schema_arrow
            geometry, crs = _geometry_column(schema, path.name)
            parts = file.iter_batches(batch_rows(len(schema)))
            yield from arrow_batches(parts, schema, file.metadata.num_rows, geometry, crs)
    except (pa.ArrowException, UnicodeError) as error:
        raise FileError.of("unsound_file", file=path.name, format="Parquet", cause=error) from None


def _geometry_column(schema: pa.Schema, name: str) -> tuple[str | None, Any]:
    if b"geo" not in (schema.metadata or {}):
        return None, None
    try:
        described = json.loads(schema.metadata[b"geo"])
        column = described["primary_column"]
        details = described["columns"][column]
        encoding, crs = details["encoding"], details.get("crs", WGS84)
    except (ValueError, LookupError, TypeError):
        raise FileError.of("geoparquet_damaged", file=name) from None
    if encoding != "WKB" or column not in schema.names:
        raise FileError.of("geometry_not_wkb", file=name, encoding=encoding)
    refuse_file_references(crs, name)
    return column, crs and parse_crs(crs)


def arrow_batches(
    parts: Iterator[pa.RecordBatch], schema: pa.Schema, total: int, geometry: str | None, crs: Any
) -> Iterator[Batch]:
    """Arrow types carry over, so a column of whole numbers with gaps stays whole."""
    done = 0
    for part in chain([next(parts, None) or schema.empty_table()], parts):
        done += len(part)
        # Text that is not UTF-8 would otherwise fail wherever it is first used.
        part.validate(full=True)
        own = [i for i, name in enumerate(schema.names) if name != geometry]
        columns = [pd.arrays.ArrowExtensionArray(part.column(i)) for i in own]
        table = frame_of([schema.names[i] for i in own], columns, len(part))
        shapes = None
        if geometry is not None:
            wkb = part.column(geometry).to_numpy(zero_copy_only=False)
            shapes = shapely.from_wkb(wkb, on_invalid="fix")
        yield Batch(table, shapes, crs, share_read=done / max(total, done, 1))
