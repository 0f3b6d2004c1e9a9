"""How GDAL is asked to write a GeoPackage's layer, and what its failures mean."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..._text.messages import message

_OPTIONAL = ("geopandas", "pandas", "pyarrow")
# Set by a command that reads nothing after it has written, in a process of its own.
is_last_use = False


def array_writer() -> Callable[..., None]:
    """pyogrio imports pandas if it can, which takes longer than writing a province's layers.

    Imported without, it could no longer read frames for anyone else in this process.
    """
    is_light = is_last_use and sys.modules.keys().isdisjoint(_OPTIONAL)
    hidden: dict[str, Any] = dict.fromkeys(_OPTIONAL * is_light)
    sys.modules.update(hidden)
    try:
        import pyogrio.raw
    finally:
        for name in hidden:
            del sys.modules[name]
    write: Callable[..., None] = pyogrio.raw.write
    return write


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
