"""The tables, limits and words with which the page works out a building and its spectrum."""

from typing import Any

from ..._input.options import declared
from ..._rules import standard2800
from ..._rules.editions import (
    EDITIONS,
    counterparts,
    edition3,
    edition4,
    edition5,
    edition5_demands,
    forces,
    periods,
    zoned,
)
from ..._rules.editions.protocol import Edition
from ..._rules.systems import System
from ..._rules.yaghmaei_sabegh import PLATEAU_POWER
from ..._text import catalogue

# The form's numbers, by the options whose ranges they share.
_OPTION_OF = {
    "height": "height_m",
    "storeys": "storeys",
    "r": "behaviour_factor",
    "period": "period_s",
    "weight": "weight_kn",
}
# Those that bear on what the page gives, in the order in which it shows them.
WARNINGS = (
    "system_not_allowed", "dynamic_analysis_required", "site_study_required", "site_study_likely",
    "r_unchecked", "period_suspect", "storeys_suspect", "group_raised", "links_assumed_flexural",
    "cantilever_period_assumed", "period_below_empirical", "dual_eccentric_period",
    "plateau_as_bound", "period_disputed", "irregularity_barred", "coupled_wall_low", "ru_disputed",
    "ss_s1_bounded", "redundancy_assumed", "soil_unknown", "edition_4_partial",
    "edition_4_transcribed", "edition_5_transcribed",
)  # fmt: skip
_LABELS = (
    "no", "open", "allowed", "system", "importance_group", "importance_factor", "behaviour_factor",
    "seismic_design_category", "empirical_period_s", "response_factor",
    "spectral_acceleration", "seismic_coefficient_min", "weight_kn",
    "seismic_coefficient_at_floor", "distribution_exponent", "top_force",
    "stress_level", "soil_governing", "heading_building", "heading_editions",
    "heading_requirements", "storey_level", "storey_height_m", "storey_force", "storey_shear",
    "dynamic_analysis", "site_specific_spectrum", "geotechnical_study", "liquefaction_study",
    "fault_study", "service_level_check", "vertical_load_on_structure", "problem_no_such_system",
    "problem_r_lost", "vertical_load_4", "vertical_load_5", "member_vertical_coefficient",
)  # fmt: skip


def _systems(edition: Edition) -> list[System]:
    """Masonry has no C, and a non-building structure needs an analysis."""
    return [each for each in edition.systems().values() if each.row and each.is_building]


def _system(system: System) -> dict[str, Any]:
    return {
        "row": system.row,
        "periodForm": system.period_form,
        "isMomentFrame": system.is_moment_frame,
        "r": system.r,
        "saferR": system.safer_r,
        "limitM": system.height_limit_m,
        "limitsM": system.height_limits_m,
        "traits": sorted(system.traits),
    }


def _shape(zone: int, soil: int) -> dict[str, float]:
    t0, ts, s = zoned.parameters({"zone": zone}, soil)
    s0, gain = edition4.starting_factor(soil, zone), edition4.long_period_gain(zone)
    return {"t0": t0, "ts": ts, "s": s, "s0": float(s0), "gain": float(gain)}


def _zoned() -> dict[str, Any]:
    soils = range(len(standard2800.SOIL_TYPES))
    return {
        "shapes": {zone: [_shape(zone, soil) for soil in soils] for zone in standard2800.ZONES},
        "infillFactor": zoned.INFILL_FACTOR,
        "periodCap": zoned.PERIOD_CAP,
        "tallM": zoned.TALL_M,
        "ordinaryM": zoned.ORDINARY_M,
        "shedM": zoned.SHED_M,
    }


def _third() -> dict[str, Any]:
    return {
        "period": edition3.PERIOD,
        "mostStoreys": edition3.MOST_STOREYS,
        "leastShear": edition3.LEAST_SHEAR,
        "decay": edition3.DECAY,
        "plateauPower": PLATEAU_POWER,
        "topForceFromS": edition3.TOP_FORCE_FROM_S,
        "topForceSlope": edition3.TOP_FORCE_SLOPE,
        "topForceMost": edition3.TOP_FORCE_MOST,
        "staticRegularM": edition3.STATIC_REGULAR_M,
        "staticIrregularM": edition3.STATIC_IRREGULAR_M,
        "staticIrregularStoreys": edition3.STATIC_IRREGULAR_STOREYS,
        "serviceM": edition3.SERVICE_M,
        "serviceStoreys": edition3.SERVICE_STOREYS,
    }


def _fourth() -> dict[str, Any]:
    return {
        "period": edition4.PERIOD,
        "mostStoreys": edition4.MOST_STOREYS,
        "leastShear": edition4.MINIMUM_SHEAR,
        "longPeriodS": edition4.LONG_PERIOD_S,
        "plateauS": edition4.PLATEAU_S,
        "vertical": edition4.VERTICAL_OF_A,
        "note2M": edition4.NOTE_2_M,
        "staticStoreys": edition4.STATIC_STOREYS,
        "staticM": edition4.STATIC_M,
    }


def _fifth() -> dict[str, Any]:
    return {
        "period": edition5.PERIOD,
        "periodCap": edition5.PERIOD_CAP,
        "group2OverM": edition5.GROUP_2_OVER_M,
        "group2OverStoreys": edition5.GROUP_2_OVER_STOREYS,
        "categorySds": edition5.CATEGORY_SDS,
        "categorySd1": edition5.CATEGORY_SD1,
        "categoryS1": edition5.CATEGORY_S1,
        "leastOfSds": edition5.LEAST_OF_SDS,
        "leastC": edition5.LEAST_C,
        "highS1": edition5.HIGH_S1,
        "leastOfS1": edition5.LEAST_OF_S1,
        "vertical": edition5.VERTICAL_OF_SDS,
        "memberVertical": edition5.MEMBER_VERTICAL_OF_SDS,
        "memberVerticalOver": [edition5.MEMBER_VERTICAL_SS, edition5.MEMBER_VERTICAL_S1],
        "noteM": edition5.NOTE_M,
        "coupledFromM": edition5.COUPLED_FROM_M,
        "specialWall": edition5.SPECIAL_WALL,
        "disputedRow": edition5.DISPUTED_ROW,
        "lowM": edition5_demands.LOW_M,
        "lowStoreys": edition5_demands.LOW_STOREYS,
        "staticM": edition5_demands.STATIC_M,
        "staticTs": edition5_demands.STATIC_TS,
        "verticalCorners": periods.VERTICAL_CORNERS,
    }


def rules() -> dict[str, Any]:
    options = declared("design.building")
    return {
        "ranges": {field: options[name].range for field, name in _OPTION_OF.items()},
        "lowestStoreyM": options["storey_heights_m"].range[0],
        "importance": standard2800.IMPORTANCE_FACTOR,
        "defaultGroup": standard2800.DEFAULT_GROUP,
        "systems": {n: {s.name: _system(s) for s in _systems(e)} for n, e in EDITIONS.items()},
        "alike": [names.split() for names in counterparts.ALIKE],
        "withShearLinks": counterparts.WITH_SHEAR_LINKS,
        "periods": periods.USUAL_PERIODS.tolist(),
        "exponent": [forces.K_SLOPE, forces.K_INTERCEPT, *forces.K_RANGE],
        "studyPeriodS": forces.STUDY_PERIOD_S,
        "studyHeightM": forces.STUDY_HEIGHT_M,
        "studyOnSoilM": forces.STUDY_ON_SOIL_M,
        "suspectPeriodShare": forces.SUSPECT_PERIOD_SHARE,
        "suspectStoreyM": forces.SUSPECT_STOREY_M,
        "warnings": WARNINGS,
        "zoned": _zoned(),
        "third": _third(),
        "fourth": _fourth(),
        "fifth": _fifth(),
    }


def phrases(lang: str) -> dict[str, str]:
    """Those of `geohazard building` that the page shows too."""
    known = catalogue.Phrases(lang, "design").all
    keys = (
        *_LABELS,
        *(f"warning_{code}" for code in WARNINGS),
        *(key for key in known if key.startswith("why_")),
        *(f"system_{each.name}" for edition in EDITIONS.values() for each in _systems(edition)),
    )
    return {key: catalogue.without_flags(known[key]) for key in keys}
