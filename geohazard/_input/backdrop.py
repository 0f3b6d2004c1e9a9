"""What an office puts under and over its maps. None of it changes a value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import shapely

from .._layers import grid
from .._layers.polygons import simple_parts
from .._system import limits
from .._system.paths import PathLike, existing_file
from .._text.errors import OptionError
from .tiles import Bounds, Tiles, read_tiles

Overlays: TypeAlias = PathLike | Sequence[Any] | Any
_IRAN = (grid.WEST, grid.SOUTH, grid.EAST, grid.NORTH)
_ORIGIN = re.compile(r"https?://(\{s\}\.)?[a-z0-9.-]+(:\d+)?(?=/[^\s\"'<>]*$)", re.IGNORECASE)
# About a metre.
_SIMPLIFY_DEGREES, _MOST_VERTICES = 1e-5, 1_000_000


@dataclass(frozen=True)
class Backdrop:
    """`overlay` holds lines and points; a polygon is its outline."""

    tiles: Tiles | None = None
    address: str | None = None
    overlay: shapely.Geometry | None = None

    @property
    def origin(self) -> str:
        """The one host that a page may then ask for pictures."""
        found = _ORIGIN.match(self.address or "")
        return found[0].replace("{s}", "*") if found else ""


NO_BACKDROP = Backdrop()


def overlays_in(overlay: Overlays | None) -> list[Any]:
    return (
        [] if overlay is None else list(overlay) if isinstance(overlay, list | tuple) else [overlay]
    )


def backdrop_from(
    tiles: PathLike | None, overlay: Overlays | None, bounds: Bounds = _IRAN
) -> Backdrop:
    address = tiles if isinstance(tiles, str) and "://" in tiles else None
    if address:
        blanks = set(re.findall(r"\{([^}]*)\}", address)) - {"s"}
        if not _ORIGIN.match(address) or blanks not in ({"z", "x", "y"}, {"z", "x", "-y"}):
            raise OptionError.of("tiles_unknown", source=address)
    pictures = None if address or tiles is None else read_tiles(existing_file(tiles), bounds)
    layers = list(map(_shapes_in, overlays_in(overlay)))
    return Backdrop(pictures, address, _drawn(np.concatenate(layers), bounds) if layers else None)


def _shapes_in(source: Any) -> np.ndarray:
    from .features import ANY_SHAPE, read_features

    return read_features(source, "--overlay", ANY_SHAPE).geometry


def _drawn(shapes: np.ndarray, bounds: Bounds) -> shapely.Geometry:
    parts = shapely.force_2d(simple_parts(shapes))
    parts = np.where(shapely.get_dimensions(parts) == 2, shapely.boundary(parts), parts)
    seen = simple_parts(shapely.simplify(shapely.clip_by_rect(parts, *bounds), _SIMPLIFY_DEGREES))
    limits.check(shapely.get_num_coordinates(seen).sum(), _MOST_VERTICES, "overlay_too_detailed")
    return shapely.GeometryCollection(list(seen))
