"""Standard 2800, 3rd edition (2005), read in an English translation."""

from collections.abc import Iterable
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np

from ..._arrays import Floats
from ..._text.citation import Cite, near_fault_paper
from .. import standard2800
from ..shear_building import Modes
from ..standard2800 import soil_parameters
from ..systems import System, listed_in
from ..workings import put, trimmed
from ..yaghmaei_sabegh import plateau_end
from . import edition3_checks as checks
from . import forces, irregularity, zoned
from .protocol import (
    Cases,
    Caveats,
    Coefficients,
    Hazard,
    Limit,
    RecordRule,
    Standing,
    Structure,
    Value,
    Values,
)

NUMBER, TOWN_LIST, OTHER_TOWN_LIST = 3, 3, 4
# By the order printed in the 4th edition's preface.
STANDING = Standing(in_force=False, ended="2015-09")
CAVEATS = Caveats()
MAPPED: tuple[str, ...] = ("zone",)
SOIL_TYPES: tuple[str, ...] = standard2800.SOIL_TYPES
HAS_ZONES, THIN_SOIL_IS_ROCK = True, True
UNUSED: tuple[str, ...] = ("redundant",)
# 2-4-1-4.
RECORD_RULE: RecordRule | None = RecordRule(
    3, 10.0, 3, 1.4, (0.2, 1.5), standard2800.CORNER_PERIODS_S
)

# Eqs. 2-5 to 2-7, as a and b of a H^b.
PERIOD = {"steel_frame": (0.08, 0.75), "concrete_frame": (0.07, 0.75), "other": (0.05, 0.75)}
MOST_STOREYS = 14  # 2-3-8-4: from 15 on, only special frames and dual systems
# Table 7.
PART_FACTOR = {
    "walls": 0.7,
    "parapets": 2.0,
    "ornaments": 2.0,
    "equipment": 1.0,
    "precast_connections": 1.0,
}
RIGID_PERIOD_S = 0.06  # 2-14-1
LEAST_SHEAR = 0.1  # Eq. 2-2, times A I
DECAY = 2 / 3  # Eq. 2-3: the power of Ts / T
# Eq. 2-10: past a period, Ft over V is T times a slope, up to a limit.
TOP_FORCE_FROM_S, TOP_FORCE_SLOPE, TOP_FORCE_MOST = 0.7, 0.07, 0.25
# 2-2-2: where the static procedure ends.
STATIC_REGULAR_M, STATIC_IRREGULAR_M, STATIC_IRREGULAR_STOREYS = 50.0, 18.0, 5
SERVICE_M, SERVICE_STOREYS = 50.0, 15  # 2-13-1
_MASONRY_M = 8.0  # 3-2-1
MASONRY = System(
    "unreinforced-masonry", "other", height_limit_m=_MASONRY_M, traits=frozenset({"masonry"})
)
_CLAUSES = zoned.SHARED_CLAUSES | {
    "spectrum": "Eq. 2-3, Table 3",
    "weight": "Table 1",
    "overturning": "clause 2-3-11",
    "shape": "Table 3",
    "systems": "clause 2-3-8, Table 6, clause 3-2",
    "allowed": "clause 2-3-8, Table 6",
    "behaviour_factor": "Table 6",
    "period_s": "clause 2-3-6",
    "response_factor": "Eq. 2-3, Table 3",
    "seismic_coefficient": "clause 2-3-1",
    "seismic_coefficient_min": "Eq. 2-2",
    "base_shear_kn": "Eq. 2-1",
}
_NON_BUILDING_CLAUSES = {
    "allowed": "clause 2-14-1, Table 8",
    "behaviour_factor": "Table 8",
    **dict.fromkeys(
        ("period_s", "seismic_coefficient", "seismic_coefficient_min"), "clause 2-14-1"
    ),
}
_FAR = 1e9

peak, height_limit, importance_group = zoned.peak, zoned.height_limit, zoned.importance_group


def _at(where: str) -> Cite:
    return Cite("code", "edition_3", where)


def cite(topic: str) -> Cite:
    return _at(_CLAUSES[topic])


def _cite_for(system: System, field: str) -> Cite:
    if field == "empirical_period_s":
        return _at(f"Eq. 2-{5 + list(PERIOD).index(system.period_form)}")
    own = {"allowed": "clause 3-2"} if system.is_masonry else {}
    return _at((_CLAUSES | (own if system.is_building else _NON_BUILDING_CLAUSES))[field])


def response_factor(period_s: Any, soil: Any, zone: Any, na: Any = 1.0, nv: Any = 1.0) -> Floats:
    """B by Eq. 2-3; with Na and Nv, by Yaghmaei-Sabegh & Mohammad-Alizadeh's Eq. 7.

    The branches meet at `yaghmaei_sabegh.plateau_end`.
    """
    t0, ts, s = soil_parameters(soil, zone)
    short = na * (1 + s * np.minimum(period_s / t0, 1))
    long = nv * (s + 1) * (ts / np.maximum(period_s, 1e-9)) ** DECAY
    factor: Floats = np.minimum(short, long)
    return factor


def spectrum(hazard: Hazard, soil: int, periods: Floats) -> Floats:
    return peak(hazard) * response_factor(periods, soil, hazard["zone"])


def further_spectra(hazard: Hazard, soils: list[int], periods: Floats) -> Values:
    design = np.max([spectrum(hazard, soil, periods) for soil in soils], axis=0)
    return {
        "service": Value(design * (1 / 6), _at("clause 2-13-2")),
        "site_specific_floor": Value(design * (2 / 3), _at("clause 2-4-1-3")),
    }


def shape(hazard: Hazard, soil: int) -> Value:
    t0, ts, s = zoned.parameters(hazard, soil)
    template = "B: 1 + {2} T / {0} (T < {0});  {3} (T ≤ {1});  {3} ({1} / T)^(2/3) (T > {1})"
    return Value({"t0_s": t0, "ts_s": ts, "s": s}, cite("shape"), put(template, t0, ts, s, s + 1))


@cache
def systems() -> dict[str, System]:
    return listed_in("editions/systems_3", MASONRY)


def periods(system: System, cases: Cases) -> tuple[Floats, Floats]:
    if not system.is_building:
        return np.full_like(cases.period_s, np.nan), cases.period_s
    return zoned.periods(PERIOD[system.period_form], system, cases)


def _least(system: System) -> float:
    """Of C over A I: Eq. 2-2, and 2-14-1."""
    return LEAST_SHEAR if system.is_building else 0.5


def coefficients(system: System, cases: Cases) -> Coefficients:
    period = periods(system, cases)[1]
    b = partial(response_factor, period, zoned.EVERY_SOIL, cases.hazard["zone"])
    is_rigid = (not system.is_building) & (period < RIGID_PERIOD_S)
    code, near_fault = (
        zoned.shear(cases, each, _least(system), is_rigid) for each in (b(), b(cases.na, cases.nv))
    )
    return Coefficients(period, forces.IMPORTANCE[cases.group], code, near_fault)


def limits(system: System, cases: Cases) -> list[Limit]:
    if not system.is_masonry:
        return zoned.limits(system, cases, MOST_STOREYS) if system.is_building else []
    # 3-2-1 and 3-2-2. The roof is measured from the ground, and a basement may rise above that.
    roof_m = np.round(cases.height_m + np.nan_to_num(cases.rise_m), 6)
    may_be_too_tall = np.isnan(cases.rise_m) & (roof_m + checks.BASEMENT_RISE_M > _MASONRY_M)
    return [
        Limit("masonry_too_tall", (roof_m > _MASONRY_M) | (cases.storeys > 2)),
        Limit("masonry_basements", np.full(len(cases.height_m), cases.basements > 1)),
        Limit("masonry_storey_too_tall", cases.tallest_storey_m > 6),
        Limit("masonry_walls_too_thin", cases.thinnest_wall_m < checks.THINNEST_WALL_M),
        # 2-3-8-3 bars it, unless chapter 2 is read as leaving masonry out.
        Limit("needs_special", (cases.group == 1) & (cases.hazard["zone"] == 1), None),
        Limit("masonry_tie_beam", cases.tallest_storey_m > 4, True),
        Limit("masonry_roof_level", may_be_too_tall, True),
    ]


def building(structure: Structure) -> Values:
    system, own = structure.system, partial(_cite_for, structure.system)
    values = _other_loads(structure) | {"allowed": Value(None, own("allowed"))}
    if system.is_masonry:
        return values | checks.masonry(structure)
    found = coefficients(system, structure.case)
    values |= zoned.system_values(structure, found, _least(system), own) | _shears(structure, found)
    values |= _storey_forces(structure, found)
    values |= checks.overturning(structure, values["storey_forces"].value["force"])
    if not system.is_building:
        return values | {"period_s": Value(found.period_s.item(), own("period_s"))}
    values |= zoned.period_values(structure, PERIOD[system.period_form], own)
    return values | _service_and_drift(structure, found, values["weight_kn"].value)


def _shears(structure: Structure, found: Coefficients) -> Values:
    assert found.near_fault is not None
    case, t, soil = structure.case, found.period_s.item(), found.near_fault.soil.item()
    na, nv = case.na[soil].item(), case.nv[soil].item()
    proposed = near_fault_paper(f"Eq. 7, {structure.factor_source.where}")
    values = {"na": Value(na, structure.factor_source), "nv": Value(nv, structure.factor_source)}
    for prefix, shear, scales, source in (
        ("", found.code, None, partial(_cite_for, structure.system)),
        ("near_fault_", found.near_fault, (na, nv), lambda _: proposed),
    ):
        working = _b_working(
            t, zoned.parameters(case.hazard, shear.soil.item()), scales, shear.b.item()
        )
        own = zoned.shear_values(structure, shear, working, source)
        if not structure.system.is_building and t < RIGID_PERIOD_S:
            rigid = put(
                "T < 0.06 s:  C = 0.5 A I = 0.5 × {} × {} = {}",
                *zoned.factors(structure),
                shear.c.item(),
            )
            own["seismic_coefficient"] = own["seismic_coefficient"]._replace(working=rigid)
        values |= {prefix + name: value for name, value in own.items()}
    return values


def _b_working(
    t: float, soil: tuple[float, ...], scales: tuple[float, float] | None, b: float
) -> str:
    t0, ts, s = soil
    is_long = t > plateau_end(ts, *(scales or (1, 1)))
    start, times = (
        (("Na ", "Nv ")[is_long], f"{trimmed(scales[is_long])} × ") if scales else ("", "")
    )
    symbols, numbers = "(S + 1)", "({0} + 1)"
    if is_long:
        symbols, numbers = "(S + 1) (Ts / T)^(2/3)", "({0} + 1) × ({3} / {1})^(2/3)"
    elif t < t0:
        symbols, numbers = "(1 + S T / T0)", "(1 + {0} × {1} / {2})"
    return put(f"B = {start}{symbols} = {times}{numbers} = {{4}}", s, t, t0, ts, b)


def _storey_forces(structure: Structure, found: Coefficients) -> Values:
    assert found.near_fault is not None
    weights, t, c = structure.weights, found.period_s.item(), found.code.c.item()
    v = c * weights.sum()
    top = 0.0 if t <= TOP_FORCE_FROM_S else min(TOP_FORCE_SLOPE * t, TOP_FORCE_MOST) * v
    lateral, moment = forces.distributed(v - top, structure, 1)  # Eq. 2-9
    lateral[-1] += top
    columns = {"force": lateral, "near_fault_force": lateral * found.near_fault.c.item() / c}
    columns |= checks.torsion(structure, lateral)
    working = put("Fi = (V − Ft) Wi hi / Σ(W h) = ({} − {}) Wi hi / {}", v, top, moment)
    if structure.system.is_building:
        # Eq. 2-19, within the limits of 2-9-1.
        low, high = np.multiply((0.35, 0.7), np.prod(zoned.factors(structure)))
        share = np.cumsum(lateral[::-1]) / np.cumsum(weights[::-1])
        columns["diaphragm_force"] = np.clip(share[::-1], low, high) * weights
        template = "Fpi = Wi min(max(Vi / ΣWj, 0.35 A I), 0.7 A I) = Wi min(max(Vi / ΣWj, {}), {})"
        working += ";  " + put(template, low, high)
    at_top = put("Ft = min(0.07 T, 0.25) V = min(0.07 × {}, 0.25) × {} = {}", t, v, top)
    return {
        "top_force": Value(top, _at("Eq. 2-10"), at_top if top else "T ≤ 0.7 s"),
        "storey_forces": Value(columns, _at("Eq. 2-9, Eq. 2-19"), working),
    }


def _worked(where: str, template: str, *numbers: Any) -> Value:
    """The last number is the value."""
    return Value(numbers[-1], _at(where), put(template, *numbers))


def _other_loads(structure: Structure) -> Values:
    """Coefficients multiply the weight of the member or part."""
    (a, i), height = zoned.factors(structure), structure.height_m
    vertical, of_part = 0.7 * (a * i), "Fp / Wp = A Bp I = {} × {} × {} = {}"
    return {
        "importance_factor": Value(i, _at("Table 5")),
        "vertical_coefficient": _worked(
            "Eq. 2-13", "Fv / Wp = 0.7 A I = 0.7 × {} × {} = {}", a, i, vertical
        ),
        "cantilever_vertical_coefficient": _worked(
            "clause 2-3-12-2", "Fv / Wp = 2 × {} = {}", vertical, 2 * vertical
        ),
        **{
            f"part_coefficients.{name}": _worked(
                "clause 2-8, Table 7", of_part, a, bp, i, bp * (a * i)
            )
            for name, bp in PART_FACTOR.items()
        },
        "separation_gap_m": _worked(
            "clause 1-6-3", "H / 100 = {} / 100 = {}", height, 0.01 * height
        ),
        "property_line_gap_m": _worked(
            "clause 1-6-3", "H / 200 = {} / 200 = {}", height, 0.005 * height
        ),
    }


def _service_and_drift(structure: Structure, found: Coefficients, weight: float | None) -> Values:
    (a, i), b, r = zoned.factors(structure), found.code.b.item(), structure.case.r.item()
    service = 1 / 6 * (a * i) * b
    # Drift may be found with the uncapped period (2-5-4), so the stricter limit is taken.
    t = structure.given.get("period_s", found.period_s.item())
    limit = 0.025 if t < 0.7 else 0.02
    by_soil = response_factor(np.array([t]), zoned.EVERY_SOIL, structure.case.hazard["zone"])
    drift = zoned.shear(structure.case, by_soil, _least(structure.system))
    share, c = checks.least_share(_is_regular(structure)), found.code.c.item()
    at_limit = put("{} / (0.7 × {}) × {}", limit, r, structure.height_m)
    return {
        **checks.gaps(structure, limit / (0.7 * r) * structure.height_m, at_limit),
        "least_dynamic_coefficient": _worked("clause 2-4-2-4", "{} × {} = {}", share, c, share * c),
        "least_dynamic_shear_kn": Value(weight and share * c * weight, _at("clause 2-4-2-4")),
        "drift_period_s": Value(t, _at("clause 2-5-4")),
        "drift_response_factor": Value(drift.b.item(), _at("clause 2-5-4")),
        "drift_coefficient": Value(drift.c.item(), _at("clause 2-5-4")),
        "service_coefficient": _worked(
            "Eq. 2-21", "Cser = A B I / 6 = {} × {} × {} / 6 = {}", a, b, i, service
        ),
        "service_shear_kn": _worked(
            "Eq. 2-21", "Vser = Cser W = {} × {} = {}", service, weight, weight and service * weight
        ),
        "drift_limit": Value(limit, _at("clause 2-5-4")),
        "elastic_drift_limit": _worked(
            "Eq. 2-14", "ΔW = ΔM / (0.7 R) = {} / (0.7 × {}) = {}", limit, r, limit / (0.7 * r)
        ),
        "service_drift_limit": Value(0.005, _at("clause 2-5-5")),
    }


def _verdict(name: str, where: str, outcomes: Iterable[bool]) -> Value:
    """Sure only if every value of what is unknown gives one answer."""
    found = set(outcomes)
    required = None if len(found) > 1 else bool(found.pop())
    word = {True: "yes", False: "no", None: "open"}[required]
    return Value((required, f"{name}_{word}"), _at(where))


def demands(structure: Structure) -> Values:
    given, height, storeys, group = (
        structure.given,
        structure.height_m,
        structure.storeys,
        structure.group,
    )

    def possible(name: str, extremes: tuple[Any, Any] = (0, _FAR)) -> Iterable[Any]:
        return (given[name],) if name in given else extremes

    sand = product(*map(possible, ("spt_n", "water_table_m", "clay_percent", "silt_or_gravel")))
    loose = (n < 20 and water <= 10 and (clay < 20 or bool(silt)) for n, water, clay, silt in sand)
    found = {
        "geotechnical_study": _verdict("geotechnical", "clause 1-3-2", [group <= 2]),
        "liquefaction_study": _verdict("liquefaction", "clause 1-3-3", loose),
        "fault_study": _verdict("fault", "clause 1-3-1", [True, structure.on_trace]),
    }
    if given.get("liquefaction_history"):
        found["liquefaction_study"] = Value((True, "liquefaction_history"), _at("clause 1-3-3"))
    if structure.system.is_masonry:
        return found
    if not structure.system.is_building:
        flexible = given["period_s"] > 0.5, "dynamic_non_building"
        return {"dynamic_analysis": Value(flexible, _at("clause 2-14-1")), **found}
    shapes = [False] if irregularity.is_plain(structure) else possible("regular", (True, False))
    if_irregular = storeys > STATIC_IRREGULAR_STOREYS and height >= STATIC_IRREGULAR_M
    is_dynamic = (height >= STATIC_REGULAR_M if regular else if_irregular for regular in shapes)
    dynamic = _verdict("dynamic", "clause 2-2-2, 2-2-3", is_dynamic)
    # Items a to c.
    is_tall = height > forces.STUDY_ON_SOIL_M
    needs_own = (
        group <= 2 or is_tall if soil == 3 else soil > 0 and is_tall and depth > forces.DEEP_SOIL_M
        for soil, depth in product(structure.soils, possible("deposit_m"))
    )
    own = _verdict("site_spectrum", "clause 2-4-1-1", needs_own)
    if dynamic.value[0] and own.value[0] is False:
        own = own._replace(value=(None, "site_spectrum_wording"))
    is_large = height > SERVICE_M or storeys > SERVICE_STOREYS
    service = _verdict("service", "clause 2-13-1", [group <= 2 or is_large])
    return {
        "dynamic_analysis": dynamic,
        "site_specific_spectrum": own,
        **found,
        "service_level_check": service,
    }


def _is_regular(structure: Structure) -> bool:
    return bool(irregularity.regularity(structure))


def storey_response(structure: Structure, modes: Modes) -> Values:
    case, found = structure.case, coefficients(structure.system, structure.case)
    assert found.near_fault is not None
    b = partial(response_factor, modes.periods_s, zoned.EVERY_SOIL, case.hazard["zone"])
    a_times_i = np.prod(zoned.factors(structure))

    def bounded(by_soil: Floats) -> Floats:
        """2-4-1-2: A B I / R, with the lower bound of Eq. 2-2."""
        b_over_r = by_soil[structure.soils].max(axis=0) / case.r.item()
        sa: Floats = a_times_i * np.maximum(b_over_r, LEAST_SHEAR)
        return sa

    spectra = {"code": (bounded(b()), found.code.c.item())}
    if case.nv.max() > 1:
        spectra["near_fault"] = bounded(b(case.na, case.nv)), found.near_fault.c.item()
    return checks.modal(structure, modes, spectra, _is_regular(structure))


def doubts(structure: Structure) -> dict[str, bool]:
    is_building, is_important = structure.system.is_building, structure.group <= 2
    return {
        "mass_irregular": is_building and irregularity.is_mass_irregular(structure),
        "soft_storey": bool(irregularity.soft_storeys(structure)),
        "joint_needs_drift": checks.needs_gap_by_drift(structure),
        "facade_fixings": is_building and (is_important or structure.storeys > 8),  # 2-12-2
    }
