"""When the 5th edition demands a dynamic analysis or a site study, by its transcriptions."""

import numpy as np

from ..._arrays import Floats
from . import edition5_ground as ground
from . import forces, irregularity
from .protocol import Structure

# Whether it is required, or None if that is open, and the code of the reason.
Verdict = tuple[bool | None, str]
# 3-8-1: the static method suits a low building, a regular one under a height, and a regular one
# whose period is under a multiple of Ts.
LOW_M, LOW_STOREYS, STATIC_M, STATIC_TS = 10.5, 3, 50.0, 3.5


def both(structure: Structure, design_period: Floats) -> tuple[Verdict, Verdict]:
    period = forces.longest_period(structure, design_period)
    dynamic = _dynamic_analysis(structure, period)
    return dynamic, _site_study(structure, period, dynamic[0])


def _dynamic_analysis(structure: Structure, period: float) -> Verdict:
    """3-8-1, which says where the static method is allowed."""
    regular, is_low = irregularity.regularity(structure), structure.height_m <= LOW_M
    if is_low and structure.storeys <= LOW_STOREYS:
        is_clear = regular or structure.storeys == 1
        return (False, "dynamic_no") if is_clear else (None, "if_very_soft")
    if irregularity.is_plain(structure):
        return True, "soft_or_heavy_storey"
    if structure.height_m < STATIC_M:
        return (False, "dynamic_no") if regular else (None, "if_irregular")
    design = [ground.design_values(structure.case.hazard, soil) for soil in structure.soils]
    is_long = {bool(period >= STATIC_TS * sd1 / sds) for sds, sd1 in design}
    # The caps do not bound Ts either way, and a study under its floor does not settle it.
    case = structure.case
    is_sure = not (case.is_upper_bound or ground.is_under_floor(case.hazard, case.soil).item())
    if regular is False or (is_long == {True} and is_sure):
        return True, "tall_and_irregular_or_slow"
    if regular and is_long == {False} and is_sure and "period_s" in structure.given:
        return False, "short_period_both_ways"
    return None, "if_irregular_or_slow"


def _site_study(structure: Structure, period: float, is_dynamic: bool | None) -> Verdict:
    """2-8-1-3. The triggers that one source adds are taken to hold even for a static analysis."""
    always = {
        "class_vi": structure.soils == [ground.CLASSES],
        "period_over_3_5_s": period > forces.STUDY_PERIOD_S,
        "group_1_near_fault": structure.group == 1 and structure.near_fault,
        "liquefaction_history": structure.given.get("liquefaction_history"),
    }
    if reason := next((code for code, holds in always.items() if holds), None):
        return True, reason
    outcomes = {False} if is_dynamic is False else _with_dynamic_analysis(structure)
    if outcomes == {True}:
        return is_dynamic, "dynamic_and_trigger" if is_dynamic else "with_dynamic_analysis"
    if True in outcomes:
        return None, "site_spectrum_open"
    if structure.on_trace:
        return None, "if_ground_ruptures"
    return (None, "near_field_undefined") if structure.group == 1 else (False, "no_known_trigger")


def _with_dynamic_analysis(structure: Structure) -> set[bool]:
    """Whether one of the four agreed triggers holds, for each ground that the site may have."""
    height, deposit = structure.height_m, structure.given.get("deposit_m")
    is_tall = height > forces.STUDY_ON_SOIL_M
    return {
        height > forces.STUDY_HEIGHT_M
        or (soil >= 3 and (structure.group <= 2 or is_tall))
        or (soil in (1, 2) and is_tall and depth > forces.DEEP_SOIL_M)
        for soil in structure.soils
        for depth in ((0, np.inf) if deposit is None else (deposit,))
    }
