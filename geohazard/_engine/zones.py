"""The seismic zone and design acceleration of sites."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Bools, Floats, Ints
from .._layers.grid import Sites
from .._layers.outlines import districts, provinces
from .._layers.towns import TownLayer, listed_towns
from .._rules import zone_inference as rule
from .._rules.standard2800 import ZONES, design_acceleration
from .columns import Flags, Labels, Part
from .settings import Settings

BASES = ("listed", "inferred", "user")
# 97% of listed towns have another this near, so the measured accuracy says little beyond it.
FAR_FROM_TOWN_KM = 60.0
TOWN_PROVINCE_KM = 1.0
_A_OF_ZONE = design_acceleration(np.arange(len(ZONES) + 1))


@dataclass
class TownZones:
    """What one list of towns says of each site. `covering` is -1 outside every town."""

    zone: Ints
    highest: Ints
    lowest: Ints
    covering: Ints
    borrowed: Bools
    doubtful: Bools


def from_towns(layer: TownLayer, sites: Sites, fault_distance_km: Floats) -> TownZones:
    """`fault_distance_km` is to the bundled traces."""
    zone, highest, lowest, borrowed, doubtful = layer.cell_votes.at(sites)
    found = TownZones(
        zone, highest, lowest, np.full(len(sites), -1, np.int32), borrowed > 0, doubtful > 0
    )
    marks = [(layer.borrowed, found.borrowed), (layer.doubtful, found.doubtful)]
    marks = [(marked, decides) for marked, decides in marks if marked.any()]
    undecided = np.flatnonzero(zone == 0)
    for some, towns, distance in layer.maybe_voting(sites.take(undecided)):
        rows: Ints = undecided.take(some)
        zones = layer.zone.take(towns)
        if len(towns) == 1:
            found.zone[rows] = found.highest[rows] = found.lowest[rows] = zones[0]
            continue
        voting = rule.voters(distance)
        found.highest[rows], found.lowest[rows] = rule.span(zones, voting)
        to_fault_km = fault_distance_km.take(rows), layer.fault_distance_km.take(towns)
        weight = rule.weights(distance, *to_fault_km)
        weight *= voting
        found.zone[rows] = voted = rule.vote(zones, weight)
        for marked, decides in marks:
            is_marked = marked.take(towns)
            swayed = np.flatnonzero(is_marked.any(axis=0))
            without = rule.vote(zones[:, swayed], weight[:, swayed] * ~is_marked[:, swayed])
            decides[rows[swayed]] = without != voted[swayed]

    for rows, towns, distance in layer.maybe_covering(sites):
        depth = distance / layer.radius_km[towns]
        inside = np.flatnonzero(depth.min(axis=0) <= 1)
        # Where towns overlap, the one whose point is relatively nearest holds.
        town, covered = towns[depth[:, inside].argmin(axis=0), inside], rows[inside]
        found.covering[covered], found.zone[covered] = town, layer.zone[town]
        overlap = rule.span(layer.zone[towns[:, inside]], depth[:, inside] <= 1)
        found.highest[covered], found.lowest[covered] = overlap
        for marked, decides in marks:
            decides[covered] = marked[town]
    return found


def given_by_user(sites: Sites, settings: Settings) -> Ints:
    """0 where the towns decide."""
    if settings.zones is not None and settings.zone is None:
        return settings.zones.of(sites)
    return np.full(len(sites), settings.zone or 0, np.int8)


def _is_from_picture(settings: Settings) -> bool:
    return (
        settings.zone is None and settings.zones is not None and settings.zones.basis == "picture"
    )


def evaluate(sites: Sites, fault_distance_km: Floats, settings: Settings) -> tuple[Part, Flags]:
    """`fault_distance_km` is to the bundled traces, with which the rule was measured."""
    towns = settings.towns
    nearest, nearest_km = towns.nearest(sites)
    own = from_towns(towns, sites, fault_distance_km)
    other = from_towns(listed_towns(settings.rules.OTHER_TOWN_LIST), sites, fault_distance_km)

    given = given_by_user(sites, settings)
    by_user, by_towns = given > 0, given == 0
    zone = np.where(by_user, given, own.zone)
    inferred = own.covering < 0
    layers = (towns.layer, "zone_option" if settings.zone else "zones_file")
    province, district = districts().of(sites)
    # Where a listed town and the outlines disagree, the town's own province holds.
    at_town = np.flatnonzero(nearest_km <= TOWN_PROVINCE_KM)
    known = towns.province.take(nearest.take(at_town))
    overruled = (known >= 0) & (known != province.take(at_town))
    province[at_town[overruled]], district[at_town[overruled]] = known[overruled], -1
    part = {
        "province": Labels(province, provinces().names),
        "district": Labels(district, districts().names),
        "town": Labels(nearest, towns.names),
        "town_fa": Labels(nearest, towns.names_fa),
        "town_distance_km": nearest_km,
        "zone": zone,
        "zone_basis": Labels(np.where(by_user, np.int8(2), inferred), BASES),
        "zone_town": Labels(np.where(by_user, -1, own.covering), towns.names),
        "zone_layer": Labels(by_user.astype(np.int8), layers),
        "design_acceleration": _A_OF_ZONE.take(zone),
        "design_acceleration_min": _A_OF_ZONE.take(np.where(by_user, given, own.lowest)),
        "design_acceleration_max": _A_OF_ZONE.take(np.where(by_user, given, own.highest)),
        "other_edition": settings.rules.OTHER_TOWN_LIST,
        "other_edition_design_acceleration": _A_OF_ZONE.take(other.zone),
        "other_edition_zone_basis": Labels((other.covering < 0).astype(np.int8), BASES),
    }
    flags = {
        "zone_inferred": by_towns & inferred,
        "far_from_listed_town": by_towns & (nearest_km > FAR_FROM_TOWN_KM),
        "towns_overlap": by_towns & ~inferred & (own.highest != own.lowest),
        "zone_from_4th_edition": by_towns & own.borrowed,
        "zone_row_doubtful": by_towns & own.doubtful,
        **dict.fromkeys(settings.rules.CAVEATS.towns, by_towns & (towns.layer == "bundled")),
        "outside_user_zones": by_towns & (settings.zones is not None),
        "read_from_picture": by_user & _is_from_picture(settings),
        "user_zone_lower": by_user & (own.zone < zone),
        "other_edition_higher": other.zone < zone,
        "other_edition_row_doubtful": other.doubtful,
    }
    return part, flags
