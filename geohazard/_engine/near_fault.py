"""Fault distance and the near-fault factors of sites."""

from functools import cache, lru_cache

import numpy as np

from .._arrays import Floats, Ints
from .._layers import outlines
from .._layers.areas import NOWHERE
from .._layers.earthquakes import unexplained
from .._layers.faults import FaultLayer, Reach
from .._layers.grid import Sites
from .._rules.yaghmaei_sabegh import CLASS_MAGNITUDES, NEAR_FAULT_KM, factors, magnitude_class
from .columns import Flags, Labels, Names, Part
from .settings import Settings

# Clause 1-3-1 bars building on or beside a fault, and names no distance.
ON_TRACE_KM = 1.0
_METRES = int(NEAR_FAULT_KM * 1000) + 1


@lru_cache(maxsize=32)
def _names(layer: FaultLayer, attribute: str) -> Names:
    return tuple(getattr(fault, attribute) for fault in layer.faults)


@lru_cache(maxsize=8)
def _estimated(layer: FaultLayer) -> np.ndarray:
    return np.array([fault.magnitude_basis == "trace_length" for fault in layer.faults])


@lru_cache(maxsize=8)
def _drawn(layer: FaultLayer) -> np.ndarray:
    return np.array([fault.uncertainty_km is not None for fault in layer.faults])


@cache
def _factors_by_metre() -> Floats:
    """Na, then Nv, as they are reported: for each magnitude class, at each metre in range."""
    km = np.tile(np.arange(_METRES) / 1000, len(CLASS_MAGNITUDES))
    return np.round(factors(km, np.repeat(CLASS_MAGNITUDES, _METRES)), 4)


def _reported_factors(distance_km: Floats, classes: Ints) -> Floats:
    """Distances are whole metres, so a table is exact."""
    metres = np.minimum(distance_km, NEAR_FAULT_KM) * 1000 + 0.5
    found: Floats = _factors_by_metre().take(classes * _METRES + metres.astype(np.intp), axis=1)
    return found


def _governing(
    reach: Reach, sites: Sites, nearest: Ints, distance_km: Floats, settings: Settings
) -> tuple[Ints, Floats, Floats]:
    """The segment with the largest Nv and its distance, then the largest Na and Nv.

    Factors fall with distance and rise with magnitude class, so only the nearest fault of each
    stronger class can beat the nearest fault of all.
    """
    if settings.magnitude is not None:
        classes = magnitude_class(np.array([settings.magnitude]))
        return nearest, distance_km, _reported_factors(distance_km, classes)
    magnitude = settings.faults.magnitude.take(reach.segments.owner)
    class_of = magnitude_class(magnitude)
    segment, governing_km, classes = nearest.copy(), distance_km.copy(), class_of.take(nearest)
    largest, in_range = _reported_factors(distance_km, classes), distance_km < NEAR_FAULT_KM
    for row in reach.of_class:
        rows = np.flatnonzero(in_range & (classes < row))
        rival, rival_km = reach.nearest_of_class(row, sites.take(rows))
        # Most rivals are out of range.
        near = np.flatnonzero(rival_km < NEAR_FAULT_KM)
        rows, rival, rival_km = rows.take(near), rival.take(near), rival_km.take(near)
        _, nv_so_far = factors(governing_km[rows], magnitude[segment[rows]])
        wins = factors(rival_km, magnitude[rival])[1] > nv_so_far
        segment[rows[wins]], governing_km[rows[wins]] = rival[wins], rival_km[wins]
        of_rival = _reported_factors(rival_km, class_of[rival])
        largest[:, rows] = np.maximum(largest[:, rows], of_rival)
    return segment, governing_km, largest


def _governing_by_province(
    reach: Reach, sites: Sites, nearest: Ints, km: Floats, settings: Settings, given: Floats | None
) -> tuple[Ints, Floats, Floats]:
    """The same, but in a seismic province every fault has the magnitude that is `given` there."""
    segment, governing_km, largest = _governing(reach, sites, nearest, km, settings)
    if given is not None:
        rows = np.flatnonzero(np.isfinite(given))
        segment[rows], governing_km[rows] = nearest[rows], km[rows]
        largest[:, rows] = _reported_factors(km[rows], magnitude_class(given[rows]))
    return segment, governing_km, largest


def evaluate(
    sites: Sites, nearest: Ints, distance_km: Floats, zone: Ints, settings: Settings
) -> tuple[Part, Flags]:
    layer, size = settings.faults, len(sites)
    planes, fault = layer.planes, layer.segments.owner.take(nearest)
    provinces = settings.seismic_provinces if settings.magnitude is None else None
    given = provinces.at(sites) if provinces else None
    segment, governing_km, by_trace = _governing_by_province(
        layer, sites, nearest, distance_km, settings, given
    )
    edge, rupture_km = planes.nearest(sites)
    is_above = (rupture_km == 0) & layer.dips[planes.segments.owner].take(edge)
    # A plane holds its trace, so these guard only against rounding.
    rupture_km = np.minimum(rupture_km, distance_km)
    edge, plane_km, by_plane = _governing_by_province(
        planes, sites, edge, rupture_km, settings, given
    )
    (na, nv), (na_max, nv_max) = by_trace, np.maximum(by_plane, by_trace, out=by_plane)
    if settings.distance == "rupture":
        segment = layer.closest_segments(planes.segments.owner[edge], sites, nearest)
        governing_km, na, nv = plane_km, na_max, nv_max

    governing, near = layer.segments.owner.take(segment), distance_km < NEAR_FAULT_KM
    in_range = governing_km < NEAR_FAULT_KM
    if settings.magnitude is None:
        magnitude: Floats | float = layer.magnitude.take(governing)
        basis = Labels(governing, _names(layer, "magnitude_basis"))
    else:
        magnitude = settings.magnitude
        basis = Labels(0, (settings.magnitude_basis,))
    in_province = np.zeros(size, bool) if given is None else np.isfinite(given)
    if given is not None:
        magnitude = np.where(in_province, given, magnitude)
        codes = np.where(in_province, len(basis.names), governing)
        basis = Labels(codes, (*basis.names, "tavakoli"))
    strike = layer.strike_deg
    part = {
        "fault_id": Labels(fault, _names(layer, "fault_id")),
        "fault_name": Labels(fault, _names(layer, "name")),
        "fault_layer": Labels(fault, _names(layer, "layer")),
        "fault_distance_km": distance_km,
        "fault_dip_direction_deg": layer.dip_direction_deg.take(fault),
        "rupture_distance_km": rupture_km,
        "near_fault": near,
        "na": na,
        "nv": nv,
        "na_max": na_max,
        "nv_max": nv_max,
        "factor_distance": Labels(0, (settings.distance,)),
        "governing_fault_id": Labels(governing, _names(layer, "fault_id")),
        "governing_fault_name": Labels(governing, _names(layer, "name")),
        "governing_fault_layer": Labels(governing, _names(layer, "layer")),
        "governing_fault_distance_km": governing_km,
        "magnitude": magnitude,
        "magnitude_basis": basis,
        "fault_strike_deg": strike.take(segment),
        "fault_normal_deg": np.where(strike < 90, strike + 90, strike - 90).take(segment),
    }
    has_bundled = "bundled" in _names(layer, "layer")
    flags = {
        "on_fault_trace": distance_km <= ON_TRACE_KM,
        "above_dipping_fault": is_above,
        "fault_model_drawn": in_range & (_drawn(layer).take(fault) | _drawn(layer).take(governing)),
        "makran_subduction": outlines.makran().holding(sites) != NOWHERE,
        "earthquake_without_trace": unexplained().holds(sites) & has_bundled,
        "faults_incomplete": np.full(size, has_bundled),
        "user_faults_only": np.full(size, not has_bundled),
        "magnitude_estimated": in_range
        & _estimated(layer).take(governing)
        & ~in_province
        & (settings.magnitude is None),
        "factors_outside_zone_1": in_range & (zone != 1),
        **dict.fromkeys(settings.rules.CAVEATS.near_fault, in_range),
    }
    if provinces:
        flags["outside_user_provinces"] = ~in_province
        flags["read_from_picture"] = in_province & (provinces.basis == "picture")
    if settings.fault_zones:
        part["in_fault_zone"] = flags["inside_fault_zone"] = settings.fault_zones.at(sites) == 1
    return part, flags
