"""How GDAL is asked to write a GeoPackage's layer, and what its failures mean."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..._text.messages import message


def options(layer: str, kind: str, key: str = "fid", geometry: str = "geom") -> dict[str, Any]:
    return {
        "layer": layer,
        "driver": "GPKG",
        "geometry_type": kind,
        # Older QGIS releases warn about later versions.
        "dataset_options": {"VERSION": "1.2"},
        "layer_options": {"FID": key, "GEOMETRY_NAME": geometry},
    }


@contextmanager
def plain_failures() -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        cause = str(error).rpartition("failed: ")[2][:200]
        # SQLite has already undone the write, so GDAL reports only its own failed undoing.
        is_hidden = any(sign in cause for sign in ("rollback", "no such table", "disk I/O"))
        raise OSError(message("database_failed") if is_hidden else cause) from None
