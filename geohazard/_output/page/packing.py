"""Geometry and text in the compact, inert form that the page reads."""

import json
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from ..._layers.polygons import owned_parts, simple_parts


def packed(geometry: Any, digits: int | None = None) -> dict[str, Any]:
    """Each ring or line as steps between whole numbers. Without `digits`, true to a millimetre."""
    return packed_each([shapely.GeometryCollection(list(simple_parts(geometry)))], digits)[0]


def packed_each(geometries: Sequence[Any], digits: int | None = None) -> list[dict[str, Any]]:
    """As `packed`, in one pass."""
    parts, owner = owned_parts(np.array(geometries, object))
    is_other = shapely.get_dimensions(parts) < 2
    rings, polygon = shapely.get_rings(parts, return_index=True)
    owner = np.append(owner[polygon], owner[is_other])
    xy, line = shapely.get_coordinates(np.append(rings, parts[is_other]), return_index=True)
    is_fine = np.bincount(owner[line], (xy.round(5) != xy).any(axis=1), len(geometries)) > 0
    places = np.where(is_fine, 8, 5) if digits is None else np.full(len(geometries), digits)
    whole = np.rint(xy * (10**places)[owner[line], None]).astype(np.int64)
    steps, starts = np.diff(whole, axis=0, prepend=0), np.searchsorted(line, range(len(owner)))
    steps[starts] = whole[starts]
    found: list[dict[str, Any]] = [{"digits": count, "parts": []} for count in places.tolist()]
    numbers, edges = steps.ravel().tolist(), pairwise([*(2 * starts).tolist(), steps.size])
    for at, (start, end) in zip(owner.tolist(), edges, strict=True):
        found[at]["parts"].append(numbers[start:end])
    return found


def inert_json(value: object) -> str:
    """No text in it can end a script element or open a comment."""
    text = json.dumps(
        value, ensure_ascii=False, allow_nan=False, separators=(",", ":"), check_circular=False
    )
    return text.replace("<", "\\u003c").encode(errors="replace").decode()
