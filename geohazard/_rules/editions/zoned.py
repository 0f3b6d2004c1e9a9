"""The steps that the editions with zones share: C = A B I / R, and the limits on systems."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._arrays import Floats, Ints
from ..._text.citation import GIVEN, Cite
from ..standard2800 import IMPORTANCE_FACTOR, SOIL_TYPES, design_acceleration, soil_parameters
from ..systems import System
from ..workings import put
from .forces import IMPORTANCE, weighed
from .protocol import (
    UNKNOWN_SOIL,
    Cases,
    Coefficients,
    Hazard,
    Limit,
    Shear,
    Structure,
    Value,
    Values,
)

EVERY_SOIL = np.arange(len(SOIL_TYPES))[:, None]
SHARED_CLAUSES = {
    "records": "clause 2-4-1-4",
    "soil_unknown": "clause 2-3-5",
    "soil_profile": "Eq. 2-4, Table 4",
    "soil_type": "Table 4",
}
INFILL_FACTOR, PERIOD_CAP = 0.8, 1.25
TALL_M, ORDINARY_M, SHED_M = 50.0, 15.0, 18.0
# The source of a field of a building.
Citing = Callable[[str], Cite]


def peak(hazard: Hazard) -> Floats:
    return design_acceleration(np.asarray(hazard["zone"]))


def importance_group(group: Ints, height_m: Floats, storeys: Floats) -> Ints:
    return group


def height_limit(system: System, cases: Cases) -> Floats:
    return np.full(len(cases.height_m), system.height_limit_m or np.nan)


def parameters(hazard: Hazard, soil: int) -> tuple[float, float, float]:
    """T0, Ts and S at one site."""
    t0, ts, s = (value.item() for value in soil_parameters(soil, hazard["zone"]))
    return t0, ts, s


def periods(formula: tuple[float, float], system: System, cases: Cases) -> tuple[Floats, Floats]:
    """a H^b, less a fifth for infill in a frame; analysis counts up to 1.25 times it (2-3-6)."""
    empirical = formula[0] * np.power(cases.height_m, formula[1])
    empirical *= np.where(cases.infill & system.is_moment_frame, INFILL_FACTOR, 1)
    capped = np.minimum(cases.period_s, PERIOD_CAP * empirical)
    return empirical, np.where(np.isnan(cases.period_s), empirical, capped)


def shear(cases: Cases, by_soil: Floats, least: float, is_rigid: Any = False) -> Shear:
    """From B on every soil type. `least` times A I is the minimum."""
    a_times_i = peak(cases.hazard) * IMPORTANCE[cases.group]
    # Clause 2-3-5 takes the type with the highest B; of equals, the softest is named.
    soil = np.where(cases.soil == UNKNOWN_SOIL, 3 - by_soil[::-1].argmax(axis=0), cases.soil)
    b, minimum = by_soil[soil, np.arange(len(soil))], least * a_times_i
    c = np.where(is_rigid, minimum, np.maximum(a_times_i * b / cases.r, minimum))
    return Shear(soil, b, c, minimum)


def limits(system: System, cases: Cases, most_storeys: int) -> list[Limit]:
    """Clause 2-3-8 and Table 6, which both editions word alike."""
    if system.row is None:
        return [Limit("not_in_table", True, None)]
    height, storeys, group, zone = cases.height_m, cases.storeys, cases.group, cases.hazard["zone"]
    # Note 4 of Table 6 lifts note 3 for low steel sheds and industrial buildings.
    is_shed = ("shed" in system.traits) & ((storeys == 1) | cases.is_industrial)
    is_shed &= (height <= SHED_M) & (group >= 3)
    ordinary = ("ordinary" in system.traits) & ~is_shed
    is_tall = (height > TALL_M) | (storeys > most_storeys)
    return [
        Limit("too_tall", height > (system.height_limit_m or np.inf)),
        Limit("needs_special", (group == 1) & (zone == 1) & ("special" not in system.traits)),
        Limit("needs_special_frame_or_dual", is_tall & ("tall" not in system.traits)),
        Limit("ordinary_barred", ordinary & ((group <= 2) | ((group == 3) & (zone <= 2)))),
        Limit("ordinary_too_tall", ordinary & (group == 3) & (height > ORDINARY_M)),
    ]


def factors(structure: Structure) -> tuple[float, float]:
    """The design acceleration A and the importance factor I."""
    return peak(structure.case.hazard).item(), IMPORTANCE_FACTOR[structure.group]


def period_values(structure: Structure, formula: tuple[float, float], cite: Citing) -> Values:
    empirical, period = (t.item() for t in periods(formula, structure.system, structure.case))
    infill = "0.8 × " if structure.case.infill and structure.system.is_moment_frame else ""
    template = f"T = {infill}{{0}} H^{{1}} = {infill}{{0}} × {{2}}^{{1}} = {{3}}"
    by_height = put(template, *formula, structure.height_m, empirical)
    capped = put("T = min({}, 1.25 × {}) = {}", structure.given.get("period_s"), empirical, period)
    return {
        "empirical_period_s": Value(empirical, cite("empirical_period_s"), by_height),
        "period_s": Value(period, cite("period_s"), capped),
    }


def shear_values(structure: Structure, found: Shear, b_working: str, cite: Citing) -> Values:
    (a, i), (soil, b, c, minimum) = factors(structure), (column.item() for column in found)
    r = structure.case.r.item()
    c_working = put(
        "C = max(A B I / R, Cmin) = max({} × {} × {} / {}, {}) = {}", a, b, i, r, minimum, c
    )
    return {
        "soil_type": Value(SOIL_TYPES[int(soil)], structure.soil_source),
        "response_factor": Value(b, cite("response_factor"), b_working),
        "seismic_coefficient": Value(c, cite("seismic_coefficient"), c_working),
        "base_shear_kn": weighed(structure, c, cite("base_shear_kn"))["base_shear_kn"],
    }


def system_values(structure: Structure, found: Coefficients, least: float, cite: Citing) -> Values:
    system, minimum = structure.system, found.code.minimum.item()
    working = put("Cmin = {0} A I = {0} × {1} × {2} = {3}", least, *factors(structure), minimum)
    r_source = GIVEN if "behaviour_factor" in structure.given else cite("behaviour_factor")
    return {
        "behaviour_factor": Value(structure.case.r.item(), r_source),
        "overstrength_factor": Value(system.overstrength, cite("behaviour_factor")),
        "deflection_factor": Value(system.deflection_factor, cite("behaviour_factor")),
        "seismic_coefficient_min": Value(minimum, cite("seismic_coefficient_min"), working),
        **weighed(structure, found.code.c.item(), cite("base_shear_kn")),
    }
