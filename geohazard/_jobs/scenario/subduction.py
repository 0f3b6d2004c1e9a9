"""Tells the Makran's subduction earthquakes, which the models do not cover, from crustal ones."""

import re
from functools import cache

import shapely

from ..._layers.areas import AreaIndex
from ..._layers.outlines import makran
from ..._rules.wells_coppersmith import LARGEST_MAGNITUDE

# A fault there that dips less is taken for the plate boundary.
_FLAT_DEG = 20
_NAMES = re.compile("(?i)subduction|megathrust|trench|slab|فرورانش")


@cache
def slab() -> AreaIndex:
    """With Pakistan's part, and the ground over deep earthquakes such as Saravan's of 2013."""
    parts = *makran().polygons, shapely.box(57, 22, 68, 25), shapely.box(60, 22, 68, 28.6)
    return AreaIndex([shapely.union_all(parts)])


def is_over_the_slab(outline: shapely.Geometry) -> bool:
    return bool(outline.intersects(slab().polygons[0]))


def is_subduction(
    outline: shapely.Geometry, magnitude: float, dip_deg: float | None, name: str | None
) -> bool:
    is_like = (
        magnitude > LARGEST_MAGNITUDE or (dip_deg or 90) < _FLAT_DEG or _NAMES.search(name or "")
    )
    return bool(is_like) and is_over_the_slab(outline)
