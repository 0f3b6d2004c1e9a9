"""GeoPackage, through GDAL."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import pyarrow as pa
import shapely

from ..._text.messages import message
from ..screened import Screened
from .common import Run, arrow_table, attributes, caseless, unique_names, unused_name
from .parquet import wkb_of

LAYER = "sites"


def write(parts: Iterator[Screened], path: Path, run: Run) -> None:
    first, second = next(parts), next(parts, None)
    kind = _geometry_type(first, alone=second is None)
    rest = map(_table, chain([second] if second else [], parts))
    write_layer(
        path, LAYER, *_table(first), kind, (table.append_column("", wkb) for table, wkb, _ in rest)
    )


def _table(part: Screened) -> tuple[pa.Table, pa.Array, Any]:
    # SQLite takes Zone and zone for one name.
    frame = attributes(part, caseless)
    return arrow_table(frame, unique_names(frame.columns, caseless)), *wkb_of(part)


def _geometry_type(first: Screened, alone: bool) -> str:
    """A later batch could hold any type, unless the rows are points from columns."""
    if first.batch.geometry is None and first.shapes is None:
        return "Point"
    geometry = first.geometry()[0]
    kinds = {g.geom_type + " Z" * g.has_z for g in geometry[~shapely.is_missing(geometry)]}
    return kinds.pop() if alone and len(kinds) == 1 else "Unknown"


def write_layer(
    path: Path,
    layer: str,
    table: pa.Table,
    wkb: pa.Array,
    crs: Any,
    kind: str,
    more: Iterable[pa.Table] = (),
) -> None:
    """`more` has further rows, geometry last. Appending would double the time."""
    import pyogrio

    key, geometry = (unused_name(name, table.column_names) for name in ("fid", "geom"))
    table = table.append_column(geometry, wkb)
    failures: list[BaseException] = []

    def batches() -> Iterator[pa.RecordBatch]:
        # GDAL would pass on only the text of an error.
        try:
            for rows in chain([table], more):
                yield from rows.rename_columns(table.column_names).cast(table.schema).to_batches()
        except (Exception, KeyboardInterrupt) as error:
            failures.append(error)

    try:
        pyogrio.write_arrow(
            pa.RecordBatchReader.from_batches(table.schema, batches()),
            path,
            layer=layer,
            driver="GPKG",
            geometry_name=geometry,
            geometry_type=kind,
            crs=crs.to_wkt(),
            # Older QGIS releases warn about later versions.
            dataset_options={"VERSION": "1.2"},
            layer_options={"FID": key, "GEOMETRY_NAME": geometry},
        )
    except RuntimeError as error:
        cause = str(error).rpartition("failed: ")[2][:200]
        # SQLite has already undone the write, so GDAL reports only its own failed undoing.
        is_hidden = any(sign in cause for sign in ("rollback", "no such table", "disk I/O"))
        raise OSError(message("database_failed") if is_hidden else cause) from None
    if failures:
        raise failures[0]
