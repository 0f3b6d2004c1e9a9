"""The retaining-wall coefficients of sites."""

import math
from functools import cache

import numpy as np

from .._arrays import Bools, Floats, Ints
from .._layers.grid import Sites
from .._layers.wall_regions import SITUATIONS, wall_regions
from .._rules import komak_panah
from .._rules.standard2800 import ZONES, design_acceleration
from .columns import Flags, Labels, Part
from .settings import Settings

LAYERS = ("bundled", "wall_regions_file")


def given_by_user(sites: Sites, settings: Settings) -> Ints:
    """Indices into the regions; -1 where the bundled ones decide."""
    if settings.wall_regions is None:
        return np.full(len(sites), -1, np.int8)
    return np.nan_to_num(settings.wall_regions.at(sites), nan=-1).astype(np.int8)


def evaluate(sites: Sites, zone: Ints, settings: Settings) -> tuple[Part, Flags]:
    situation, displacement_mm = wall_regions().situations(sites), settings.displacement_mm
    if own := settings.wall_regions:
        given = given_by_user(sites, settings)
        # A user's own edges are not in doubt, so no neighbour is shown.
        situation = np.where(given < 0, situation, given * math.prod(SITUATIONS[1:]))
    case = np.add(situation * len(ZONES), zone - 1, dtype=np.intp)
    region, area, other_region, other_g, is_untabulated = _cases()
    aa, av, g = komak_panah.coefficients(area)
    kh = np.round(komak_panah.horizontal_coefficient(g, displacement_mm), 4)
    other = other_region.take(case)
    part = {
        "wall_region": Labels(region.take(case), komak_panah.REGIONS),
        "wall_area": area.take(case),
        "wall_aa": aa.take(case),
        "wall_av": av.take(case),
        "wall_g": g.take(case),
        "wall_displacement_mm": displacement_mm,
        "wall_kh": kh.take(case),
        "wall_other_region": Labels(other, komak_panah.REGIONS),
        "wall_other_g": other_g.take(case),
    }
    flags = {"wall_region_edge": other >= 0, "wall_area_not_tabulated": is_untabulated.take(case)}
    if own:
        part["wall_layer"] = Labels((given >= 0).astype(np.int8), LAYERS)
        flags["wall_region_not_yours"] = given < 0
        flags["read_from_picture"] = (given >= 0) & (own.basis == "picture")
    return part, flags


@cache
def _cases() -> tuple[Ints, Ints, Ints, Floats, Bools]:
    """For each situation in each zone: the region and its area, the neighbour and its G, and
    whether the paper lacks an area for that zone."""
    region, *near_edge, zone = np.indices((*SITUATIONS, len(ZONES)), np.int16).reshape(
        len(SITUATIONS) + 1, -1
    )
    area = komak_panah.AREA_OF_ZONE[region, zone]
    # Where three regions meet, the neighbour with the higher G is the one to know about.
    other_region, other_g = np.full_like(region, -1), np.full(len(region), np.nan)
    for neighbour, is_near in enumerate(near_edge):
        _, _, g = komak_panah.coefficients(komak_panah.AREA_OF_ZONE[neighbour, zone])
        wins = (is_near == 1) & (region != neighbour) & ~(g <= other_g)
        other_region[wins], other_g[wins] = neighbour, g[wins]
    is_untabulated = komak_panah.coefficients(area)[0] != design_acceleration(zone + 1)
    return region, area, other_region, other_g, is_untabulated
