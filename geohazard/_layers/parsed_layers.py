"""The bundled layers ready parsed, and the shapes that take long to derive from them.

gis_data/scripts/indexes.py stores them. Each is filed under a digest of its layers, so after one
of those changes it is worked out anew.
"""

import hashlib
import zipfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

FILE = Path(__file__).with_name("derived.zip")


@cache
def _digest(layer: Path) -> str:
    return hashlib.sha256(layer.read_bytes()).hexdigest()[:12]


class Derived(NamedTuple):
    name: str
    layers: tuple[Path, ...]
    build: Callable[[], bytes]

    @classmethod
    def of_shapes(cls, name: str, layers: tuple[Path, ...], build: Callable[[], Any]) -> "Derived":
        return cls(f"{name}.wkb", layers, lambda: shapely.geometrycollections(build()).wkb)

    @property
    def key(self) -> str:
        return "/".join([*map(_digest, self.layers), self.name])

    def content(self) -> bytes:
        with zipfile.ZipFile(FILE) as stored:
            return stored.read(self.key) if self.key in stored.namelist() else self.build()

    def shapes(self) -> np.ndarray:
        parts: np.ndarray = shapely.get_parts(shapely.from_wkb(self.content()))
        return parts


def write(all_derived: Iterable[Derived]) -> None:
    """Uncompressed, since inflating would take half as long as parsing the layers."""
    contents = {each.key: each.build() for each in all_derived}
    with zipfile.ZipFile(FILE, "w") as stored:
        for key, content in contents.items():
            stored.writestr(zipfile.ZipInfo(key), content)
