"""This product's own rule for the zone between the listed towns. It is no part of the code.

Arrays hold one column a site and one row a town near it. benchmarks/zone_accuracy.py chooses the
constants and measures the rule.
"""

import numpy as np

from .._arrays import Bools, Floats, Ints

VOTERS = 5
# Below one half, because too low is worse than too high.
SHARE = 0.2
FAULT_OFFSET_KM = 10.0
SMALLEST_RADIUS_KM = 2.0
# A disc with about 2,400 people a km²: 31 km for Tehran, which reaches its western edge.
RADIUS_KM_PER_ROOT_PERSON = 0.0115


def town_radius_km(population: Floats) -> Floats:
    """How far from its point a town's listed zone holds."""
    radius: Floats = np.maximum(SMALLEST_RADIUS_KM, RADIUS_KM_PER_ROOT_PERSON * np.sqrt(population))
    return np.round(radius, 2)


def voters(distance_km: Floats, count: int = VOTERS) -> Bools:
    """The nearest towns; those tied for the last place all count."""
    if len(distance_km) <= count:
        return np.ones(distance_km.shape, bool)
    chosen: Bools = distance_km <= np.partition(distance_km, count - 1, axis=0)[count - 1]
    return chosen


def weights(distance_km: Floats, site_to_fault_km: Floats, town_to_fault_km: Floats) -> Floats:
    """1/d², with d stretched where town and site differ in their distance to a fault."""
    ratio = (town_to_fault_km + FAULT_OFFSET_KM) / (site_to_fault_km + FAULT_OFFSET_KM)
    weight: Floats = np.minimum(ratio, 1 / ratio, out=ratio)
    weight /= np.maximum(distance_km, 1e-6)
    weight *= weight
    return weight


def vote(zones: Ints, weight: Floats, share: float = SHARE) -> Ints:
    """The highest A that `share` of the weight reaches or exceeds."""
    needed = share * weight.sum(axis=0)
    zone = np.ones(zones.shape[1], np.int8)
    for limit in (1, 2, 3):
        zone += np.einsum("ij,ij->j", weight, zones <= limit) < needed
    return zone


def span(zones: Ints, counted: Bools) -> tuple[Ints, Ints]:
    """The first and last zone among the counted towns: highest A, then lowest."""
    return 4 - ((4 - zones) * counted).max(axis=0), (zones * counted).max(axis=0)
