"""The writer of each extension."""

from collections.abc import Callable, Iterator
from pathlib import Path

from ..screened import Screened
from . import delimited, geojson, geopackage, kml, parquet, workbook
from .common import About

Writer = Callable[[Iterator[Screened], Path, About], None]

WRITERS: dict[str, Writer] = {
    ".csv": delimited.write,
    ".xlsx": workbook.write,
    ".gpkg": geopackage.write,
    ".geojson": geojson.write,
    ".kml": kml.write,
    ".kmz": kml.write,
    ".parquet": parquet.write,
    ".geoparquet": parquet.write,
}
