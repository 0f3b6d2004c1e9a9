"""The retaining-wall coefficients of sites."""

import numpy as np

from .._arrays import Ints
from .._layers.grid import Sites
from .._layers.wall_regions import wall_regions
from .._rules import komak_panah
from .._rules.standard2800 import ZONES, design_acceleration
from .columns import Flags, Labels, Listed, Part


def evaluate(sites: Sites, zone: Ints, displacement_mm: float) -> tuple[Part, Flags]:
    regions = wall_regions()
    region = regions.of(sites)
    case = region * len(ZONES) + (zone - 1)
    area = komak_panah.AREA_OF_ZONE.ravel()
    aa, av, g = komak_panah.coefficients(area)
    # The last case is "no other region".
    g_or_none = np.append(g, np.nan)

    # Where three regions meet, the neighbour with the higher G is the one to know about.
    other_region, other = np.full(len(sites), -1, np.int8), np.full(len(sites), len(g), np.int8)
    for neighbour in range(len(komak_panah.REGIONS)):
        rows = np.flatnonzero(regions.near_edge_of(neighbour, sites) & (region != neighbour))
        its_case = neighbour * len(ZONES) + zone.take(rows) - 1
        higher = ~(g.take(its_case) <= g_or_none.take(other.take(rows)))
        other_region[rows[higher]], other[rows[higher]] = neighbour, its_case[higher]

    kh = np.round(komak_panah.horizontal_coefficient(g, displacement_mm), 4)
    part = {
        "wall_region": Labels(region, komak_panah.REGIONS),
        "wall_area": Listed(case, area),
        "wall_aa": Listed(case, aa),
        "wall_av": Listed(case, av),
        "wall_g": Listed(case, g),
        "wall_displacement_mm": displacement_mm,
        "wall_kh": Listed(case, kh),
        "wall_other_region": Labels(other_region, komak_panah.REGIONS),
        "wall_other_g": Listed(other, g_or_none),
    }
    is_untabulated = aa != design_acceleration(np.tile(ZONES, len(komak_panah.REGIONS)))
    flags = {
        "wall_region_edge": other_region >= 0,
        "wall_area_not_tabulated": is_untabulated.take(case),
    }
    return part, flags
