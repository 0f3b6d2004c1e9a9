"""An area divided into polygons of equal zone, wall area, fault band or near-fault factor."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._arrays import Floats, Ints
from ..._engine import walls, zones
from ..._engine.settings import Settings
from ..._layers import polygons
from ..._layers.faults import bundled_faults
from ..._layers.grid import Sites
from ..._layers.wall_regions import wall_regions
from ..._rules import komak_panah, yaghmaei_sabegh
from ..._rules.standard2800 import DESIGN_ACCELERATION
from .contours import Contours

_INFERRED = 8


class Patch(NamedTuple):
    values: dict[str, Any]
    outline: shapely.Geometry

    def has(self, **wanted: object) -> bool:
        return wanted.items() <= self.values.items()


def zones_and_walls(area: shapely.Geometry, settings: Settings) -> tuple[list[Patch], list[Patch]]:
    def classify(latitude: Floats, longitude: Floats) -> Ints:
        sites = Sites.at(latitude, longitude)
        found = zones.from_towns(settings.towns, sites, bundled_faults().nearest(sites)[1])
        classes: Ints = found.zone + _INFERRED * (found.covering < 0)
        return classes

    contours = Contours(area, classify)
    own = [p for layer in (settings.zones, settings.wall_regions) if layer for p in layer.polygons]
    lines = [contours.lines(), *wall_regions().edges]
    lines += [polygon.boundary for polygon in own if polygon.envelope.intersects(area.envelope)]
    faces, inner = polygons.faces(area, lines)
    sites = Sites.at(inner[1], inner[0])
    classes, given = contours.classes_of(faces, inner), zones.given_by_user(sites, settings)
    zone = np.where(given > 0, given, classes % _INFERRED)
    basis = np.where(given > 0, "user", np.where(classes > _INFERRED, "inferred", "listed"))
    region = walls.given_by_user(sites, settings)
    wall_area = komak_panah.area(np.where(region < 0, wall_regions().of(sites), region), zone)
    return (
        [Patch(_zone(n, by, settings), shape) for (n, by), shape in _joined(faces, zone, basis)],
        [
            Patch(_wall(n, by, settings), shape)
            for (n, by), shape in _joined(faces, wall_area, basis)
        ],
    )


def _joined(faces: np.ndarray, *keys: np.ndarray) -> list[tuple[Any, shapely.Geometry]]:
    groups = defaultdict(list)
    for face, *key in zip(faces, *(column.tolist() for column in keys), strict=True):
        groups[tuple(key)].append(face)
    return [(key, polygons.polygons_of(shapely.union_all(groups[key]))) for key in sorted(groups)]


def _zone(zone: int, basis: str, settings: Settings) -> dict[str, Any]:
    own_layer = "zone_option" if settings.zone else "zones_file"
    return {
        "zone": zone,
        "design_acceleration": DESIGN_ACCELERATION[zone],
        "zone_basis": basis,
        "zone_layer": own_layer if basis == "user" else settings.towns.layer,
        "edition": settings.edition,
    }


def _wall(number: int, basis: str, settings: Settings) -> dict[str, Any]:
    area = komak_panah.AREAS[number]
    kh = komak_panah.horizontal_coefficient(np.array(area.g), settings.displacement_mm)
    return {
        "wall_area": number,
        "wall_region": area.region,
        "wall_aa": area.aa,
        "wall_av": area.av,
        "wall_g": area.g,
        "wall_displacement_mm": settings.displacement_mm,
        "wall_kh": float(np.round(kh, 4)),
        "zone_basis": basis,
        "edition": settings.edition,
    }


def bands(area: shapely.Geometry, settings: Settings) -> list[Patch]:
    """The last band is open-ended, so that the bands fill the area."""
    traces = [fault.trace for fault in settings.faults.faults]
    reaches = polygons.within_km(traces, yaghmaei_sabegh.DISTANCES_KM, area)
    faces, inner = polygons.faces(area, [reach.boundary for reach in reaches if reach.area])
    shapely.prepare(reaches)
    band = np.sum([~shapely.contains_xy(reach, *inner) for reach in reaches], axis=0)
    limits = list(pairwise((0.0, *yaghmaei_sabegh.DISTANCES_KM, None)))
    return [
        Patch(
            {
                "fault_distance_min_km": limits[number][0],
                "fault_distance_max_km": limits[number][1],
                "near_fault": limits[number][1] is not None,
            },
            shape,
        )
        for (number,), shape in _joined(faces, band)
    ]


def nv_above(area: shapely.Geometry, levels: Iterable[float], settings: Settings) -> list[Patch]:
    """For each level, where Nv exceeds it. A higher level lies inside a lower one."""
    levels, reaches = list(levels), defaultdict(list)
    for part, magnitude in _by_magnitude(area, settings):
        classes = yaghmaei_sabegh.magnitude_class(np.full(len(settings.faults.faults), magnitude))
        for row, factors in enumerate(yaghmaei_sabegh.NV):
            traces = list(settings.reach.shapes[classes == row])
            exceeded = [level for level in levels if level < factors[0]]
            near = polygons.within_km(traces, [_falls_to(each, factors) for each in exceeded], part)
            for level, reach in zip(exceeded, near, strict=True):
                reaches[level].append(reach if part is area else reach & part)
    return [
        Patch({"nv": level}, polygons.polygons_of(shapely.union_all(reaches[level]) & area))
        for level in levels
    ]


def _by_magnitude(area: shapely.Geometry, settings: Settings) -> list[tuple[Any, Any]]:
    """Parts of the area, each with the magnitude that every fault has there, or with their own."""
    own, provinces = settings.faults.magnitude, settings.seismic_provinces
    if settings.magnitude or provinces is None:
        return [(area, settings.magnitude or own)]
    outlines, values = np.array(provinces.polygons), np.array(provinces.values)
    parts = [(shapely.union_all(outlines[values == mw]) & area, mw) for mw in np.unique(values)]
    parts.append((area - shapely.union_all(outlines), own))
    return [(polygons.polygons_of(part), magnitude) for part, magnitude in parts if part.area]


def _falls_to(level: float, factors: Sequence[float]) -> float:
    """The distance at which a row of Table 17 first falls to the level."""
    end = factors.index(1.0)
    return float(np.interp(level, factors[end::-1], yaghmaei_sabegh.DISTANCES_KM[end::-1]))


def square_km_in(parts: Sequence[shapely.Geometry], patches: Sequence[Patch]) -> Floats:
    """One row a part, one column a patch."""
    pieces, patch = shapely.get_parts([patch.outline for patch in patches], return_index=True)
    tree = shapely.STRtree(parts)
    piece, part = tree.query(pieces, "intersects")
    shapely.prepare(pieces)
    shared = tree.geometries[part]
    cut = ~shapely.contains_properly(pieces[piece], shared)
    shared[cut] = shapely.intersection(pieces[piece[cut]], shared[cut])
    areas = np.zeros((len(parts), len(patches)))
    np.add.at(areas, (part, patch[piece]), polygons.square_km(shared))
    return areas
