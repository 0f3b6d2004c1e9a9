"""Near-fault factors and spectra by other methods, for comparison only."""

import math
from dataclasses import dataclass

import numpy as np

from ..._rules import other_codes, yaghmaei_sabegh
from ..._rules.editions import edition3
from ..._rules.standard2800 import DESIGN_ACCELERATION, SOIL_TYPES
from .ground import Ground
from .result import rounded

TABLES = {
    "tables_16_17": "Tables 16-17",
    "tables_13_15": "Tables 13-15",
    "ubc97": "Tables 1-3",
    "taiwan": "Tables 5-6",
    **{f"china_{intensity.lower()}": "Table 8" for intensity in other_codes.CHINA},
}


@dataclass(frozen=True)
class Factors:
    """Na and Nv by one method.

    Attributes
    ----------
    na, nv
        The factors; None where the method's table does not reach the site.
    reason
        Any doubt about them, as the code of the reason; the JSON adds its sentence as `message`.
    source_type
        UBC 97's type of source: A, B or C.
    """

    na: float | None
    nv: float | None
    reason: str | None = None
    source_type: str | None = None


@dataclass(frozen=True)
class Attenuation:
    """Yaghmaei-Sabegh's relation for the governing fault.

    Attributes
    ----------
    fault_id, magnitude
        The fault, and its moment magnitude.
    distance_km
        The distance to it, km.
    soil_type
        The soil type that was taken: the softest that the site may have.
    extrapolated
        Whether the distance or the magnitude is beyond the relation's range.
    periods
        The relation's periods, s.
    as_recorded, fault_normal
        Sa in g at each, in the directions of the records and normal to the fault.
    implied_na, implied_nv
        The factors that the relation implies, which miss the tabulated ones.
    tabulated_na, tabulated_nv
        Those of the paper's Tables 13-15.
    """

    fault_id: str
    magnitude: float
    distance_km: float
    soil_type: str
    extrapolated: bool
    periods: tuple[float, ...]
    as_recorded: tuple[float, ...]
    fault_normal: tuple[float, ...]
    implied_na: float
    implied_nv: float
    tabulated_na: float
    tabulated_nv: float


def factors(ground: Ground) -> dict[str, Factors]:
    site = ground.site

    def by_distance(table: other_codes.Table, reason: str) -> Factors:
        na, nv = other_codes.factors(table, site.fault_distance_km)
        return Factors(round(na, 4), round(nv, 4), reason)

    na, nv = np.max([ground.factors_on(soil) for soil in ground.soils], axis=0).tolist()
    reaches = site.fault_distance_km <= other_codes.CHINA_KM
    return {
        "tables_16_17": Factors(site.na, site.nv),
        "tables_13_15": Factors(
            na, nv, "magnitude_beyond_table" if ground.beyond_soil_tables else None
        ),
        "ubc97": _ubc97(ground),
        "taiwan": by_distance(other_codes.TAIWAN, "taiwan"),
        **{
            f"china_{name.lower()}": by_distance(table, "china")
            if reaches
            else Factors(None, None, "table_ends")
            for name, table in other_codes.CHINA.items()
        },
    }


def _ubc97(ground: Ground) -> Factors:
    """The source type is that of the fault with the largest Nv."""
    found = []
    for fault, km in ground.faults:
        rate = fault.slip_rate_mm_yr
        kind = other_codes.ubc_source_type(
            ground.magnitude_of(fault), math.inf if rate is None else rate
        )
        found.append((*other_codes.factors(other_codes.UBC97[kind], km), kind, rate is None))
    _, nv, kind, _ = max(found, key=lambda each: each[1])
    na = max(each[0] for each in found)
    assumed = any(unknown and max(a, v) > 1 and (a == na or v == nv) for a, v, _, unknown in found)
    return Factors(round(na, 4), round(nv, 4), "slip_rate_unknown" if assumed else None, kind)


def attenuation(ground: Ground) -> Attenuation | None:
    """None away from faults, where the relation means nothing."""
    site, paper = ground.site, yaghmaei_sabegh
    km, soil = site.governing_fault_distance_km, ground.soils[-1]
    if km >= paper.NEAR_FAULT_KM:
        return None
    recorded, normal = (
        paper.attenuation(orientation, site.magnitude, km, soft=soil >= 2)
        for orientation in ("as_recorded", "fault_normal")
    )
    # Eqs. 5 and 6, in zone 1 as in the paper, but without Eq. 4's floor of 1.
    implied = [
        round(
            float(
                normal[period] / DESIGN_ACCELERATION[1] / edition3.response_factor(period, soil, 1)
            ),
            4,
        )
        for period in (paper.NA_PERIOD_S, paper.NV_PERIOD_S)
    ]
    tabulated = paper.factors_by_soil(km, site.magnitude, SOIL_TYPES[soil])
    low, high = paper.ATTENUATION_MAGNITUDES
    return Attenuation(
        fault_id=site.governing_fault_id,
        magnitude=site.magnitude,
        distance_km=km,
        soil_type=SOIL_TYPES[soil],
        extrapolated=km > paper.ATTENUATION_KM or not low <= site.magnitude <= high,
        periods=tuple(normal),
        as_recorded=tuple(map(rounded, recorded.values())),
        fault_normal=tuple(map(rounded, normal.values())),
        implied_na=implied[0],
        implied_nv=implied[1],
        tabulated_na=round(tabulated[0], 4),
        tabulated_nv=round(tabulated[1], 4),
    )
