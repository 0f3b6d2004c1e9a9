"""Standard 2800, 4th edition (2014): from transcriptions. The official text was not seen.

Where tools disagree, the reading with the larger force is taken.
"""

from functools import cache
from typing import Any

import numpy as np

from ..._arrays import Floats
from ..._text.citation import ASSUMED, GIVEN, Cite
from .. import standard2800
from ..standard2800 import soil_parameters
from ..systems import System, listed_in
from ..workings import put
from . import forces, irregularity, zoned
from .protocol import (
    Cases,
    Caveats,
    Coefficients,
    Hazard,
    Limit,
    RecordRule,
    Shear,
    Standing,
    Structure,
    Value,
    Values,
)

NUMBER, TOWN_LIST, OTHER_TOWN_LIST = 4, 4, 3
STANDING = Standing(in_force=False, ended="2026-09-12", reported=True)
CAVEATS = Caveats(
    towns=("unofficial_4th_edition",),
    near_fault=("factors_not_for_4th_edition",),
    rules=("edition_4_transcribed",),
    spectra=("near_fault_is_3rd_edition",),
)
MAPPED: tuple[str, ...] = ("zone",)
SOIL_TYPES: tuple[str, ...] = standard2800.SOIL_TYPES
RECORD_RULE: RecordRule | None = None
HAS_ZONES, THIN_SOIL_IS_ROCK = True, False
UNUSED: tuple[str, ...] = (
    "deposit_m",
    "liquefaction_history",
    *forces.OF_LOOSE_SAND,
    *forces.OF_CHECKS,
)

# a and b of a H^b.
PERIOD = {
    "steel_frame": (0.08, 0.75),
    "concrete_frame": (0.05, 0.9),
    "eccentric": (0.08, 0.75),
    "other": (0.05, 0.75),
}
MINIMUM_SHEAR = 0.12  # times A I W
MOST_STOREYS = 15
# A row for zones 1 and 2, and one for zones 3 and 4.
_S0 = np.array([[1.0, 1.0, 1.1, 1.1], [1.0, 1.0, 1.1, 1.3]])
LONG_PERIOD_S = 4.0
# On the plateau of every soil type, where B is largest.
PLATEAU_S = 0.4
NOTE_2_M = 75.0  # of Table 3-4
STATIC_STOREYS, STATIC_M = 3, 50.0  # 3-2-2
_RHO = 1.2
# Clause 3-3-9.
VERTICAL_OF_A = 0.6
_SOURCE, _ALONE = Cite("code", "edition_4"), Cite("code", "edition_4_alone")

peak, height_limit, importance_group = zoned.peak, zoned.height_limit, zoned.importance_group
storey_response = forces.no_response


def cite(topic: str) -> Cite:
    """Soil and records go by the 3rd edition's clauses."""
    where = zoned.SHARED_CLAUSES.get(topic)
    return Cite("code", "edition_3", where) if where else _SOURCE


def starting_factor(soil: Any, zone: Any) -> Floats:
    """S0, the value of B at a period of zero."""
    s0: Floats = _S0[np.greater(zone, 2).astype(np.intp), soil]
    return s0


def shape_factor(period_s: Any, soil: Any, zone: Any) -> Floats:
    """B1, the spectrum's shape before the near-fault correction N."""
    (t0, ts, s), s0 = soil_parameters(soil, zone), starting_factor(soil, zone)
    b1: Floats = (s0 + (s - s0 + 1) * np.minimum(period_s / t0, 1)) * ts / np.maximum(period_s, ts)
    return b1


def long_period_gain(zone: Any) -> Floats:
    return np.where(np.greater(zone, 2), 0.4, 0.7)


def correction_factor(period_s: Any, soil: Any, zone: Any) -> Floats:
    """N. It stands for near-fault effects, so Na and Nv never apply on top of it."""
    ts = soil_parameters(soil, zone)[1]
    n: Floats = 1 + long_period_gain(zone) * np.clip((period_s - ts) / (LONG_PERIOD_S - ts), 0, 1)
    return n


def response_factor(period_s: Any, soil: Any, zone: Any) -> Floats:
    """B = B1 N."""
    return shape_factor(period_s, soil, zone) * correction_factor(period_s, soil, zone)


def spectrum(hazard: Hazard, soil: int, periods: Floats) -> Floats:
    return peak(hazard) * response_factor(periods, soil, hazard["zone"])


def further_spectra(hazard: Hazard, soils: list[int], periods: Floats) -> Values:
    design = np.max([spectrum(hazard, soil, periods) for soil in soils], axis=0)
    return {"site_specific_floor": Value(0.8 * design, _ALONE)}


def shape(hazard: Hazard, soil: int) -> Value:
    (t0, ts, s), s0 = zoned.parameters(hazard, soil), starting_factor(soil, hazard["zone"]).item()
    working = put(
        "B: {4} + {5} T / {0} (T < {0});  {2} (T ≤ {1});  "
        "{2} ({1} / T) (1 + {3} (min(T, 4) − {1}) / (4 − {1})) (T > {1})",
        *(t0, ts, s + 1, long_period_gain(hazard["zone"]).item(), s0, s - s0 + 1),
    )
    return Value({"t0_s": t0, "ts_s": ts, "s": s, "s0": s0}, _SOURCE, working)


@cache
def systems() -> dict[str, System]:
    return listed_in("editions/systems_4")


def periods(system: System, cases: Cases) -> tuple[Floats, Floats]:
    if "cantilever" in system.traits:
        # 3-3-3-1 gives it no empirical period, and so no cap.
        return np.full_like(cases.period_s, np.nan), np.nan_to_num(cases.period_s, nan=PLATEAU_S)
    empirical, period = zoned.periods(PERIOD[system.period_form], system, cases)
    # Some tools let an analytical period fall below the empirical one, and some do not.
    is_safer = (period < empirical) & (_shear(cases, empirical).b > _shear(cases, period).b)
    return empirical, np.where(is_safer, empirical, period)


def _shear(cases: Cases, period: Floats, rho: float = 1.0) -> Shear:
    b = response_factor(period, zoned.EVERY_SOIL, cases.hazard["zone"])
    found = zoned.shear(cases, b, MINIMUM_SHEAR)
    return found._replace(c=rho * found.c)


def coefficients(system: System, cases: Cases) -> Coefficients:
    period, rho = periods(system, cases)[1], _RHO if cases.lacks_redundancy else 1.0
    return Coefficients(period, forces.IMPORTANCE[cases.group], _shear(cases, period, rho))


def limits(system: System, cases: Cases) -> list[Limit]:
    """Note 2 of Table 3-4 may lift the limits on height, except on soil IV."""
    is_tall = (cases.height_m > zoned.TALL_M) | (cases.storeys > MOST_STOREYS)
    to_75 = ("note_2" in system.traits) & is_tall & (cases.height_m <= NOTE_2_M) & (cases.soil < 3)
    lifted = ("too_tall", "needs_special_frame_or_dual")
    usual = [
        limit._replace(applies=limit.applies & ~to_75) if limit.reason in lifted else limit
        for limit in zoned.limits(system, cases, MOST_STOREYS)
    ]
    return [*usual, Limit("up_to_75_m", to_75, None)]


def building(structure: Structure) -> Values:
    found, hazard = coefficients(structure.system, structure.case), structure.case.hazard
    t, soil, zone = found.period_s.item(), found.code.soil.item(), hazard["zone"].item()
    (t0, ts, s), s0 = zoned.parameters(hazard, soil), float(starting_factor(soil, zone))
    b1, n = float(shape_factor(t, soil, zone)), float(correction_factor(t, soil, zone))
    c = found.code.c.item()
    rising = "B1 = S0 + (S − S0 + 1) T / T0 = {0} + ({1} − {0} + 1) × {2} / {3} = {5}"
    falling = "B1 = (S + 1) min(Ts / T, 1) = ({1} + 1) × min({4} / {2}, 1) = {5}"
    gain = "N = 1 + c (min(T, 4) − Ts) / (4 − Ts) = 1 + {0} × (min({1}, 4) − {2}) / (4 − {2}) = {3}"
    worked = {
        "allowed": (None, ""),
        "importance_factor": (found.importance.item(), ""),
        "shape_factor": (b1, put(rising if t < t0 else falling, s0, s, t, t0, ts, b1)),
        "correction_factor": (
            n,
            put(gain, long_period_gain(zone).item(), t, ts, n) if t > ts else "T ≤ Ts",
        ),
    }
    values = {
        **{name: Value(value, _SOURCE, working) for name, (value, working) in worked.items()},
        **zoned.system_values(structure, found, MINIMUM_SHEAR, cite),
        **_period_values(structure),
        **zoned.shear_values(
            structure, found.code, put("B = B1 N = {} × {} = {}", b1, n, b1 * n), cite
        ),
        **forces.up_the_height(structure, c, t, _SOURCE),
    }
    values |= forces.soft_storeys(structure)
    if _assumes_flexural_links(structure) and "behaviour_factor" not in structure.given:
        values["behaviour_factor"] = values["behaviour_factor"]._replace(source=_ALONE)
    plain = _shear(structure.case, found.period_s).c.item()
    if structure.case.lacks_redundancy:
        working = put("C = ρ max(A B I / R, Cmin) = {} × {} = {}", _RHO, plain, c)
        values["seismic_coefficient"] = Value(c, _SOURCE, working)
    of_rho = _ALONE._replace(where="clause 3-3-2")
    return values | forces.redundancy(structure, _RHO, _RHO * plain, of_rho) | _others(structure, t)


def _period_values(structure: Structure) -> Values:
    system, given = structure.system, structure.given.get("period_s")
    empirical, t = (each.item() for each in periods(system, structure.case))
    if "cantilever" in system.traits:
        return {"period_s": Value(t, GIVEN if given else ASSUMED)}
    values = zoned.period_values(structure, PERIOD[system.period_form], cite)
    if given and given < t:
        values["period_s"] = Value(t, _SOURCE, put("T = max({}, {}) = {}", given, empirical, t))
    return values


def _others(structure: Structure, design_period: float) -> Values:
    (a, i), height, cd = (
        zoned.factors(structure),
        structure.height_m,
        structure.system.deflection_factor,
    )
    # 3-5-3 lifts the cap on the period, except in group 1.
    t = (
        design_period
        if structure.group == 1
        else max(structure.given.get("period_s", 0), design_period)
    )
    drift, limit = _shear(structure.case, np.array([t])), 0.025 if structure.storeys <= 5 else 0.02
    elastic = cd and limit / cd
    at = {where: _SOURCE._replace(where=f"clause {where}") for where in ("3-3-9", "3-5-2", "3-5-3")}
    vertical = VERTICAL_OF_A * a * i
    return {
        **forces.for_drift(t, drift.c.item(), at["3-5-3"]),
        "drift_response_factor": Value(drift.b.item(), at["3-5-3"]),
        "drift_limit": Value(limit, at["3-5-2"]),
        "elastic_drift_limit": Value(
            elastic, at["3-5-2"], put("Δ = limit / Cd = {} / {} = {}", limit, cd, elastic)
        ),
        "vertical_coefficient": Value(
            vertical,
            at["3-3-9"],
            put("Fv / Wp = 0.6 A I = 0.6 × {} × {} = {}", a, i, vertical),
        ),
        "property_line_gap_m": Value(
            0.005 * height, _SOURCE, put("0.005 H = 0.005 × {} = {}", height, 0.005 * height)
        ),
    }


def _assumes_flexural_links(structure: Structure) -> bool:
    return "links" in structure.system.traits and not structure.given.get("shear_links")


def _dynamic_analysis(structure: Structure) -> tuple[bool | None, str]:
    """3-2-2. The irregularities that rule the static method out were not found in full."""
    if structure.storeys <= STATIC_STOREYS:
        return False, "dynamic_no"
    if structure.height_m >= STATIC_M:
        return True, "from_50_m"
    return (False, "dynamic_no") if irregularity.regularity(structure) else (None, "if_torsion")


def _needs_site_study(structure: Structure) -> bool:
    """2-5-2, of which only these triggers were found."""
    period = forces.longest_period(structure, periods(structure.system, structure.case)[1])
    return structure.height_m > forces.STUDY_HEIGHT_M or period > forces.STUDY_PERIOD_S


def demands(structure: Structure) -> Values:
    in_zone_1 = bool(structure.case.hazard["zone"].item() == 1)
    study = (True, "tall_or_slow") if _needs_site_study(structure) else (None, "clause_not_seen")
    return {
        "dynamic_analysis": Value(
            _dynamic_analysis(structure), _ALONE._replace(where="clause 3-2-2")
        ),
        "site_specific_spectrum": Value(study, _ALONE._replace(where="clause 2-5-2")),
        "vertical_load_on_structure": Value(
            (in_zone_1, "in_zone_1"), _SOURCE._replace(where="clause 3-3-9")
        ),
    }


def doubts(structure: Structure) -> dict[str, bool]:
    traits, given = structure.system.traits, structure.given
    empirical = periods(structure.system, structure.case)[0].item()
    return {
        "site_study_required": _needs_site_study(structure),
        "irregular_by_3rd_edition": irregularity.is_plain(structure),
        "links_assumed_flexural": _assumes_flexural_links(structure) and "shear_links" not in given,
        "cantilever_period_assumed": "cantilever" in traits and "period_s" not in given,
        "period_below_empirical": given.get("period_s", np.inf) < empirical,
        "dual_eccentric_period": "dual_eccentric" in traits,
        "redundancy_assumed": "redundant" not in given,
        "gap_by_drift": structure.storeys > 8 or structure.group <= 2,
        "edition_4_partial": True,
    }
