"""Standard 2800, 5th edition (2026), from public transcriptions. The official text was not seen.

Clause numbers are those of the fullest one, SAP95-Apps/seismic2800. `_alone` cites what only one
transcription gives, and `_agreed` what several do.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ..._arrays import Floats, Ints
from ..._text.citation import GIVEN, Cite
from ..standard2800 import NEEDS_STUDY
from ..systems import System, listed_in
from ..workings import put
from . import edition5_demands, forces, irregularity
from . import edition5_ground as ground
from .protocol import (
    UNKNOWN_SOIL,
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

NUMBER, TOWN_LIST, OTHER_TOWN_LIST = 5, 4, 3
STANDING = Standing(in_force=True, reported=True)
CAVEATS = Caveats(
    towns=("unofficial_4th_edition",),
    near_fault=("factors_not_for_5th_edition",),
    rules=("edition_5_transcribed",),
)
MAPPED: tuple[str, ...] = ("ss", "s1", "sds", "sd1", "site_study")
SOIL_TYPES: tuple[str, ...] = ("I", "II", "III", "IV", "V", NEEDS_STUDY)
RECORD_RULE: RecordRule | None = None
HAS_ZONES, THIN_SOIL_IS_ROCK = False, False
UNUSED: tuple[str, ...] = (*forces.OF_LOOSE_SAND, *forces.OF_CHECKS)

# 3-9-2, as a and b of a H^b.
PERIOD = {
    "steel_frame": (0.072, 0.8),
    "concrete_frame": (0.047, 0.9),
    "eccentric": (0.073, 0.75),
    "other": (0.049, 0.75),
}
PERIOD_CAP = 1.4
GROUP_2_OVER_M, GROUP_2_OVER_STOREYS = 50.0, 15  # 1-4
# Table 2-6, each times Ie: category 1 ends at this SDS and SD1, and category 2 at this S1.
CATEGORY_SDS, CATEGORY_SD1, CATEGORY_S1 = 0.75, 0.4, 0.6
# 3-9-1: C is at least a share of SDS Ie, a constant, and from a high S1 a share of S1 Ie / Ru.
LEAST_OF_SDS, LEAST_C, HIGH_S1, LEAST_OF_S1 = 0.044, 0.01, 0.6, 0.5
# The heights up to which notes of Table 3-1 may lift a limit.
NOTE_M = {3: 70.0, 6: 15.0, 7: 20.0}
# Table 3-5, by importance group.
_DRIFT, _DRIFT_OF_LESSER_FRAMES = (0.01, 0.015, 0.02, 0.025), (0.01, 0.0125, 0.015, 0.015)
# Note 1 of Table 3-1: under this height a coupled wall takes the special wall's values.
COUPLED_FROM_M = 18.0
# Eq. 3-15 for the whole structure. Clause 3-9-5 for long members, over either mapped value.
VERTICAL_OF_SDS, MEMBER_VERTICAL_OF_SDS = 0.2, 0.65
MEMBER_VERTICAL_SS, MEMBER_VERTICAL_S1 = 1.15, 0.5
SPECIAL_WALL = {
    "A1": "bearing-special-concrete-wall",
    "B1": "special-concrete-wall",
    "D1": "dual-special-frame-special-wall",
}
# Transcriptions differ on its Ru.
DISPUTED_ROW = "D11"

storey_response = forces.no_response


def _agreed(where: str) -> Cite:
    return Cite("code", "edition_5", where)


def _alone(where: str) -> Cite:
    return Cite("code", "edition_5_alone", where)


def cite(topic: str) -> Cite:
    clauses = {"spectrum": "clause 2-4, 2-5", "shape": "Tables 2-1, 2-2", "systems": "Table 3-1"}
    clauses["overturning"] = ""
    if topic == "group":
        return _alone("clause 1-4")
    return _agreed(clauses[topic]) if topic in clauses else Cite("inferred", "envelope")


def peak(hazard: Hazard) -> Floats:
    return ground.PGA_PER_SS * ground.mapped(hazard)[0]


def spectrum(hazard: Hazard, soil: int, periods: Floats) -> Floats:
    return ground.acceleration(*ground.design_values(hazard, soil), periods)


def further_spectra(hazard: Hazard, soils: list[int], periods: Floats) -> Values:
    design = np.max([spectrum(hazard, soil, periods) for soil in soils], axis=0)
    upward = np.max([ground.vertical(hazard, soil, periods) for soil in soils], axis=0)
    found = {
        "maximum": Value(1.5 * design, _alone("clause 2-5")),
        "vertical": Value(upward, _alone("clause 2-5-2, Table 2-4")),
    }
    if hazard["site_study"]:
        floors = [ground.acceleration(*ground.floor_on(hazard, soil), periods) for soil in soils]
        found["site_specific_floor"] = Value(np.max(floors, axis=0), _alone("clause 2-8-2"))
    return found


def shape(hazard: Hazard, soil: int) -> Value:
    sds, sd1 = map(float, ground.design_values(hazard, soil))
    found = {"sds": sds, "sd1": sd1, "t0_s": ground.plateau_start(sds, sd1), "ts_s": sd1 / sds}
    found |= {"tl_s": ground.LONG_PERIOD_S, "cv": ground.vertical_factor(sds, soil)}
    working = ""
    if not hazard["site_study"]:
        ss, s1 = hazard["ss"], hazard["s1"]
        fs, f1 = map(float, ground.site_factors(ss, s1, soil))
        found |= {"fs": fs, "f1": f1, "surface_pga": ground.surface_pga(ss, soil)}
        template = "SDS = 2/3 Fs Ss = 2/3 × {} × {} = {};  SD1 = 2/3 F1 S1 = 2/3 × {} × {} = {}"
        working = put(template, fs, ss, sds, f1, s1, sd1)
    return Value({name: round(value, 6) for name, value in found.items()}, cite("shape"), working)


@cache
def systems() -> dict[str, System]:
    return listed_in("editions/systems_5")


def _formula(system: System, infill: Any) -> tuple[Any, Any]:
    """The other systems' formula is the shortest. It holds with infill, or if sources differ."""
    pairs = zip(PERIOD["other"], PERIOD[system.period_form], strict=True)
    is_other = infill | ("period_disputed" in system.traits)
    a, b = (np.where(is_other, other, own) for other, own in pairs)
    return a, b


def periods(system: System, cases: Cases) -> tuple[Floats, Floats]:
    a, b = _formula(system, cases.infill)
    empirical = a * np.power(cases.height_m, b)
    capped = np.minimum(cases.period_s, PERIOD_CAP * empirical)
    return empirical, np.where(np.isnan(cases.period_s), empirical, capped)


def importance_group(group: Ints, height_m: Floats, storeys: Floats) -> Ints:
    """1-4, by one transcription: over 50 m or 15 storeys, at least group 2."""
    is_large = (height_m > GROUP_2_OVER_M) | (storeys > GROUP_2_OVER_STOREYS)
    return np.where(is_large, np.minimum(group, 2), group)


def _worst(cases: Cases, on_class: Callable[[Floats, Floats], Floats]) -> tuple[Ints, Floats]:
    """A function of SDS and SD1 on the given class, or on the class where it is largest."""
    by_class = np.array(
        [on_class(*ground.design_values(cases.hazard, c)) for c in range(ground.CLASSES)]
    )
    soil = np.where(cases.soil == UNKNOWN_SOIL, by_class.argmax(axis=0), cases.soil)
    return soil, by_class[np.minimum(soil, ground.CLASSES - 1), np.arange(len(soil))]


def category(cases: Cases) -> Ints:
    """The seismic design category, by Table 2-6."""
    ie, s1 = forces.IMPORTANCE[cases.group], ground.mapped(cases.hazard)[1]

    def of(sds: Floats, sd1: Floats) -> Floats:
        is_low = (np.round(ie * sds, 9) <= CATEGORY_SDS) & (np.round(ie * sd1, 9) <= CATEGORY_SD1)
        usual = np.where(is_low & (cases.group > 2), 1, 2)
        return np.where((cases.group == 1) | (np.round(ie * s1, 9) > CATEGORY_S1), 3, usual)

    return _worst(cases, of)[1].astype(int)


def _as_built(system: System, height_m: float) -> System:
    is_low = system.row in SPECIAL_WALL and height_m < COUPLED_FROM_M
    return systems()[SPECIAL_WALL[str(system.row)]] if is_low else system


def _ru(system: System, cases: Cases) -> Floats:
    is_low = (cases.height_m < COUPLED_FROM_M) & (cases.r == system.r)
    return np.where(is_low, _as_built(system, 0).r or np.nan, cases.r)


def _shear(system: System, cases: Cases, period: Floats, rho: Any) -> Shear:
    """3-9-1. ρ does not multiply the minimum."""
    ie, s1, ru = forces.IMPORTANCE[cases.group], ground.mapped(cases.hazard)[1], _ru(system, cases)

    def least(sds: Floats) -> Floats:
        near = np.where(s1 >= HIGH_S1, LEAST_OF_S1 * s1 * ie / ru, 0)
        found: Floats = np.maximum(np.maximum(LEAST_OF_SDS * sds * ie, LEAST_C), near)
        return found

    def acceleration(sds: Floats, sd1: Floats) -> Floats:
        # A lower S1 starts the plateau earlier, so the caps do not bound the rising branch.
        t = np.where(
            cases.is_upper_bound, np.maximum(period, ground.plateau_start(sds, sd1)), period
        )
        return ground.acceleration(sds, sd1, t)

    def coefficient(sds: Floats, sd1: Floats) -> Floats:
        c: Floats = rho * acceleration(sds, sd1) * ie / ru
        return np.maximum(c, least(sds))

    soil, c = _worst(cases, coefficient)
    governing = cases._replace(soil=soil)
    sa = _worst(governing, acceleration)[1]
    return Shear(soil, sa, c, _worst(governing, lambda sds, _: least(sds))[1])


def _rho(cases: Cases) -> Floats:
    """3-5, where its conditions do not hold."""
    return np.where(category(cases) == 3, 1.3, 1.2)


def coefficients(system: System, cases: Cases) -> Coefficients:
    period = periods(system, cases)[1]
    found = _shear(system, cases, period, np.where(cases.lacks_redundancy, _rho(cases), 1))
    return Coefficients(period, forces.IMPORTANCE[cases.group], found, category=category(cases))


def height_limit(system: System, cases: Cases) -> Floats:
    by_category: Floats = np.array([np.nan, *(system.height_limits_m or [np.nan] * 3)])
    return by_category[category(cases)]


def _with_study_at_least(cases: Cases, is_low: Any, least: Any) -> Cases:
    """`least` holds SDS, then SD1."""
    raised = {
        name: np.where(is_low, np.fmax(cases.hazard[name], value), cases.hazard[name])
        for name, value in zip(("sds", "sd1"), least, strict=True)
    }
    return cases._replace(hazard={**cases.hazard, **raised})


def limits(system: System, cases: Cases) -> list[Limit]:
    """A site study under its floor cannot be what makes a system allowed."""
    if system.row is None:
        return [Limit("not_in_table", True, None)]
    own, is_low = _tabulated_limits(system, cases), ground.is_under_floor(cases.hazard, cases.soil)
    if not is_low.any():
        return own
    by_maps = ground.site_values(ground.at_the_caps(cases.hazard) | {"site_study": 0}, cases.soil)
    least = np.fmax(ground.floor(cases.hazard, cases.soil), list(by_maps.values()))
    otherwise = _tabulated_limits(system, _with_study_at_least(cases, is_low, least))
    in_doubt = np.any([each.applies for each in otherwise if not each.allowed], axis=0)
    return [
        *(limit for limit in own if not limit.allowed),
        Limit("study_under_floor", is_low & in_doubt, None),
        *(limit for limit in otherwise if limit.allowed),
    ]


def _tabulated_limits(system: System, cases: Cases) -> list[Limit]:
    """Table 3-1 and its notes 2 to 7."""
    height, sdc, limit = cases.height_m, category(cases), height_limit(system, cases)
    has = {note: f"note_{note}" in system.traits for note in range(2, 8)}
    to_70 = has[3] & (sdc < 3) & (height <= NOTE_M[3])
    is_light = has[6] & (sdc == 3) & (height <= NOTE_M[6])
    is_light |= has[7] & (sdc < 3) & (height <= NOTE_M[7])
    is_light &= cases.storeys == 1
    is_over = height > limit
    return [
        Limit("up_to_70_m", is_over & to_70, None),
        Limit("one_light_storey", is_over & is_light, None),
        Limit("barred_in_category", (limit == 0) & ~is_light),
        Limit("too_tall", is_over & ~to_70 & ~is_light),
        Limit("wall_without_openings", has[2] & (sdc == 2), True),
        Limit("strong_columns", has[4] & (sdc == 2), True),
        Limit("stout_columns", np.full(len(sdc), has[5]), True),
    ]


def building(structure: Structure) -> Values:
    case, system = structure.case, structure.system
    found, built = coefficients(system, case), _as_built(system, structure.height_m)
    (empirical, t), ie = (each.item() for each in periods(system, case)), found.importance.item()
    soil, sa, c, least = (column.item() for column in found.code)
    sds, sd1 = (each.item() for each in ground.design_values(case.hazard, int(soil)))
    ru, rho, sdc = _ru(system, case).item(), _rho(case).item(), int(category(case).item())
    used_rho, s1 = rho if case.lacks_redundancy else 1.0, ground.mapped(case.hazard)[1].item()
    given_t = structure.given.get("period_s")
    drift = _shear(system, case, np.array([given_t or t]), 1)
    a, b = map(float, _formula(system, case.infill))
    near = put(", 0.5 × {} × {} / {}", s1, ie, ru) if s1 >= HIGH_S1 else ""
    of_r = _alone("Table 3-1") if system.row == DISPUTED_ROW else _agreed("Table 3-1")
    of_sds = GIVEN if case.hazard["site_study"].item() else _agreed("clause 2-4")
    on_curve = max(t, ground.plateau_start(sds, sd1)) if case.is_upper_bound else t
    c_is = "C = max(ρ Sa Ie / Ru, Cmin) = max({} × {} × {} / {}, {}) = {}"
    values = {
        "allowed": Value(None, _agreed("Table 3-1")),
        "importance_factor": Value(ie, _agreed("Table 1-1")),
        "seismic_design_category": Value(sdc, _agreed("Table 2-6")),
        "behaviour_factor": Value(ru, GIVEN if "behaviour_factor" in structure.given else of_r),
        "overstrength_factor": Value(built.overstrength, _alone("Table 3-1")),
        "deflection_factor": Value(built.deflection_factor, _alone("Table 3-1")),
        "soil_type": Value(SOIL_TYPES[int(soil)], structure.soil_source),
        "sds": Value(sds, of_sds),
        "sd1": Value(sd1, of_sds),
        "empirical_period_s": Value(
            empirical,
            _alone("clause 3-9-2, Table 3-1"),
            put("T = {0} H^{1} = {0} × {2}^{1} = {3}", a, b, structure.height_m, empirical),
        ),
        "period_s": Value(
            t, _agreed("clause 3-9-2"), put("T = min({}, 1.4 × {}) = {}", given_t, empirical, t)
        ),
        "spectral_acceleration": Value(sa, cite("spectrum"), ground.working(sds, sd1, on_curve)),
        "seismic_coefficient_min": Value(
            least,
            _agreed("clause 3-9-1"),
            put(f"Cmin = max(0.044 × {{}} × {{}}, 0.01{near}) = {{}}", sds, ie, least),
        ),
        "seismic_coefficient": Value(
            c, _agreed("clause 3-9-1"), put(c_is, used_rho, sa, ie, ru, least, c)
        ),
        **forces.redundancy(
            structure, rho, _shear(system, case, found.period_s, rho).c.item(), _alone("clause 3-5")
        ),
        **forces.up_the_height(structure, c, t, _agreed("clause 3-9")),
        **forces.for_drift(given_t or t, drift.c.item(), _alone("clause 3-9-2")),
    }
    if case.soil.item() == UNKNOWN_SOIL and of_sds is GIVEN:
        del values["soil_type"]
    values |= forces.soft_storeys(structure) | _at_the_floor(structure, used_rho)
    return values | _loads_and_drift(structure, built, ie, used_rho)


def _at_the_floor(structure: Structure, rho: float) -> Values:
    """What a site study may not go under (2-8-2), and C there if it does."""
    case, system, source = structure.case, structure.system, _alone("clause 2-8-2")
    if not case.hazard["site_study"].item():
        return {}
    least = ground.floor(case.hazard, case.soil)
    found = {"sds_floor": least[0].item(), "sd1_floor": least[1].item()}
    if ground.is_under_floor(case.hazard, case.soil).item():
        raised = _with_study_at_least(case, True, least)
        shear = _shear(system, raised, periods(system, case)[1], rho)
        found["seismic_coefficient_at_floor"] = shear.c.item()
    return {name: Value(value, source) for name, value in found.items()}


def _loads_and_drift(structure: Structure, system: System, ie: float, rho: float) -> Values:
    case = structure.case
    sds, (ss, s1) = _worst(case, lambda sds, _: sds)[1].item(), ground.mapped(case.hazard)
    is_lesser = system.is_moment_frame and "special" not in system.traits
    tabulated = (_DRIFT_OF_LESSER_FRAMES if is_lesser else _DRIFT)[structure.group - 1]
    limit = tabulated / (rho if system.is_moment_frame else 1)
    elastic = system.deflection_factor and limit * ie / system.deflection_factor
    of_drift, of_members = _alone("clause 3-12, Table 3-5"), _alone("clause 3-9-5")
    is_severe = ss.item() > MEMBER_VERTICAL_SS or s1.item() > MEMBER_VERTICAL_S1
    vertical, members = VERTICAL_OF_SDS * sds, MEMBER_VERTICAL_OF_SDS * sds if is_severe else None
    return {
        "vertical_coefficient": Value(
            vertical, _agreed("Eq. 3-15"), put("0.2 SDS = 0.2 × {} = {}", sds, vertical)
        ),
        "member_vertical_coefficient": Value(
            members, of_members, put("0.65 SDS = 0.65 × {} = {}", sds, members)
        ),
        "cantilever_uplift_coefficient": Value(0.2, of_members),
        "drift_limit": Value(limit, of_drift),
        "elastic_drift_limit": Value(
            elastic,
            of_drift,
            put(
                "Δ = limit Ie / Cd = {} × {} / {} = {}",
                limit,
                ie,
                system.deflection_factor,
                elastic,
            ),
        ),
    }


def _period(structure: Structure) -> Floats:
    return periods(structure.system, structure.case)[1]


def demands(structure: Structure) -> Values:
    dynamic, study = edition5_demands.both(structure, _period(structure))
    of_study = _agreed("clause 2-6-4") if study[1] == "class_vi" else _alone("clause 2-8-1-3")
    return {
        "dynamic_analysis": Value(dynamic, _alone("clause 3-8-1")),
        "site_specific_spectrum": Value(study, of_study),
    }


def _is_on_rising_branch(structure: Structure) -> bool:
    design = (ground.design_values(structure.case.hazard, soil) for soil in structure.soils)
    return any((_period(structure) < ground.plateau_start(sds, sd1)).item() for sds, sd1 in design)


def doubts(structure: Structure) -> dict[str, bool]:
    case, regular = structure.case, irregularity.regularity(structure)
    is_studied = bool(case.hazard["site_study"].item())
    needs_study, why = edition5_demands.both(structure, _period(structure))[1]
    return {
        "site_study_required": bool(needs_study) and not is_studied,
        "site_study_likely": why == "with_dynamic_analysis" and not is_studied,
        "irregular_by_3rd_edition": irregularity.is_plain(structure),
        "plateau_as_bound": case.is_upper_bound and _is_on_rising_branch(structure),
        "period_disputed": "period_disputed" in structure.system.traits,
        "irregularity_barred": not regular and (regular is False or category(case).item() == 3),
        "redundancy_assumed": "redundant" not in structure.given,
        "coupled_wall_low": _as_built(structure.system, structure.height_m) != structure.system,
        "ru_disputed": structure.system.row == DISPUTED_ROW,
        "ss_s1_bounded": is_studied and case.hazard["s1"].item() is None,
    }
