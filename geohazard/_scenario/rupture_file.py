"""One earthquake's rupture from a file: the ground over it, its traces, or its epicentre."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from .._io import cells, user_layers
from .._io.fault_planes import slip_type, slip_types
from .._io.features import ANY_SHAPE, LINES, POLYGONS, Features, read_features
from .._layers.polygons import polygons_of, simple_parts
from .._rules.wells_coppersmith import magnitude_from_length
from .._text.errors import FileError
from .._text.messages import message, quoted
from .._text.spelling import exact_key
from .earthquake import (
    Earthquake,
    Given,
    Rupture,
    checked,
    magnitudes,
    on_fault,
    point_notes,
    rupture_of,
)

# About 10 km; ruptures seldom jump a wider gap.
_WIDEST_GAP_DEGREES = 0.1


def of_file(source: object, wanted: object, given: Given) -> Earthquake:
    found = read_features(source, "--rupture", ANY_SHAPE)
    found.geometry = shapely.force_2d(found.geometry)
    if wanted is not None:
        found = _rows(found, _called(found, str(wanted)))
    stated = {m for m in user_layers.magnitudes(found).tolist() if not np.isnan(m)}
    slips = set(filter(None, slip_types(found)))
    # A hypocentre or a trace may come with the rupture's own outline.
    dimensions = shapely.get_dimensions(found.geometry)
    found = _rows(found, dimensions == dimensions.max())
    if len(stated) > 1 or not _hang_together(found.geometry):
        raise FileError.of("several_ruptures", source=found.title, names=_names(found))
    if "subduction" in slips:
        raise FileError.of("subduction")
    magnitude = given.magnitude or next(iter(stated), None)
    if dimensions.max() == LINES:
        ruptures = _of_traces(found, given._replace(magnitude=magnitude))
    elif magnitude is None:
        raise FileError.of("rupture_needs_magnitude", source=found.title)
    else:
        slip = given.mechanism or (slip_type(slips.pop()) if len(slips) == 1 else None)
        ruptures = [rupture_of(shape, magnitude, slip) for shape in _outlines(found.geometry)]
    name = (
        quoted(Path(source).name)
        if isinstance(source, str | os.PathLike)
        else message("your_rupture")
    )
    title = message("of_rupture", magnitude=magnitudes(ruptures), file=name)
    return Earthquake(checked(ruptures, given), title, point_notes(ruptures[0]))


def _rows(found: Features, chosen: np.ndarray) -> Features:
    return replace(found, table=found.table[chosen], geometry=found.geometry[chosen])


def _texts(found: Features) -> list[list[str]]:
    table = found.table.drop(columns="geometry", errors="ignore")
    return [list(map(cells.text_of, row)) for row in table.to_numpy(object).tolist()]


def _names(found: Features) -> list[str]:
    rows = zip(found.table.index[:6], _texts(found), strict=False)
    return [quoted(next(filter(None, row), number + 1), 40) for number, row in rows]


def _called(found: Features, name: str) -> np.ndarray:
    """Rows with a cell of that name, else the row of that number, else those that hold the name."""
    key, rows = exact_key(name), [list(map(exact_key, row)) for row in _texts(found)]
    for chosen in (
        [bool(key) and key in row for row in rows],
        [str(number + 1) == name for number in found.table.index],
        [len(key) > 2 and any(key in cell for cell in row) for row in rows],
    ):
        if any(chosen):
            return np.array(chosen)
    raise FileError.of("no_such_rupture", source=found.title, name=name, names=_names(found))


def _hang_together(shapes: np.ndarray) -> bool:
    """Two points are two earthquakes, however near."""
    if not shapely.get_dimensions(shapes).any():
        return len(simple_parts(shapes)) == 1
    reaches = shapely.buffer(shapely.convex_hull(shapes), _WIDEST_GAP_DEGREES / 2)
    return len(simple_parts(shapely.union_all(reaches))) == 1


def _of_traces(found: Features, given: Given) -> list[Rupture]:
    """They break together, so their whole length gives the magnitude."""
    faults = user_layers.faults_of(found, set())
    length_km = sum(fault.length_km for fault in faults)
    magnitude = float(magnitude_from_length(np.array(max(length_km, 0.1))))
    return [on_fault(replace(f, length_km=length_km, magnitude=magnitude), given) for f in faults]


def _outlines(shapes: np.ndarray) -> list[shapely.Geometry]:
    """Each ring is a plane, as ShakeMap writes them, and a vertical one leaves only a line."""
    parts = simple_parts(shapes)
    if shapely.get_dimensions(parts).max() < POLYGONS:
        return list(parts)
    planes = simple_parts(shapely.make_valid(shapely.polygons(shapely.get_rings(parts))))
    ground = polygons_of(shapely.union_all(polygons_of(planes).geoms))
    lines = planes[shapely.get_dimensions(planes) < POLYGONS]
    return [ground] * (not ground.is_empty) + list(lines)
