"""The seismic coefficient of rows that describe a building."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._arrays import Floats
from ..._engine import points
from ..._engine.columns import Columns
from ..._input import cells
from ..._input.earlier_results import vs30_is_assumed
from ..._input.positions import headers
from ..._input.positions.headers import keys
from ..._input.soil import soil_called
from ..._output.screened import CLASH_PREFIX
from ..._rules import standard2800
from ..._rules.editions.protocol import Cases, Edition
from ..._text import catalogue
from ..._text.messages import Message, message, quoted
from ..._text.spelling import exact_key

STATUSES = (
    "ok", "soil_assumed", "not_allowed", "no_site", "blank", "unknown_system",
    "needs_behaviour_factor", "needs_period", "no_coefficient", "bad_height", "bad_storeys",
    "bad_soil", "bad_vs30", "bad_importance_group", "bad_behaviour_factor", "bad_period",
    "bad_infill", "bad_importance_factor", "soil_conflict", "group_assumed", "r_above_table",
    "no_ss_s1", "vs30_gives_no_class", "conditional", "upper_bound", "study_below_floor",
    "group_raised", "links_assumed_flexural", "storeys_assumed",
)  # fmt: skip
HEADERS = {
    "height": keys("height height_m ارتفاع ارتفاع_متر"),
    "system": keys(
        "system structural_system lateral_system structure_type سیستم سیستم_سازه سیستم_سازه‌ای "
        "سیستم_باربر سیستم_باربر_جانبی نوع_سیستم نوع_سازه نوع_اسکلت"
    ),
    "soil": headers.SOIL,
    "vs30": keys("vs30 vs30_m_s"),
    "storeys": keys("storeys stories floors طبقات تعداد_طبقات"),
    "importance_group": keys(
        "importance_group importance importance_class importance_category گروه_اهمیت اهمیت "
        "درجه_اهمیت رده_اهمیت"
    ),
    "importance_factor": keys("importance_factor i ie ضریب_اهمیت"),
    "behaviour_factor": keys("behaviour_factor behavior_factor r ru ضریب_رفتار"),
    "period": keys("period period_s زمان_تناوب"),
    "infill": keys("infill میانقاب"),
}
_NEEDED, _IMPORTANCE = {"height", "system"}, {"importance_group", "importance_factor"}
# Words that make a column look like one of those.
_OF_THE_GROUND = keys("soil vs shear nehrp خاک برشی")
_OF_A_BUILDING = keys(
    "height system storeys stories storey story floors importance behaviour behavior period infill "
    "structure ارتفاع سیستم سازه اسکلت طبقات طبقه اهمیت رفتار تناوب میانقاب"
)
_LOWEST_USUAL_STOREY_M = 2.9
_YES, _NO = keys("yes y true 1 بله دارد"), keys("no n false 0 خیر نه")
_NUMBERS = (
    "building_period_s",
    "response_factor",
    "importance_factor",
    "seismic_coefficient",
    "near_fault_seismic_coefficient",
)


_FILLER = re.compile(r"(?i)building|ساختمان|[(\[]\s*(m|s|sec|m/s|متر|ثانیه)\s*[)\]]")


def _roles(names: Sequence[Any]) -> dict[str, int]:
    bare = [_FILLER.sub("", str(name)) for name in names]
    return {role: at for role in HEADERS if (at := headers.find(bare, HEADERS[role])) is not None}


def find(names: Sequence[Any]) -> dict[str, int]:
    """Empty unless there is both a height and a system."""
    found = _roles(names)
    return found if found.keys() >= _NEEDED else {}


def notes(names: Sequence[Any], used_elsewhere: Sequence[int]) -> list[Message]:
    """Which columns were used or why none was, and which only look like one that could be."""
    found, said = _roles(names), []
    if found.keys() >= _NEEDED:
        said.append(message("columns_building", names=[quoted(names[at]) for at in found.values()]))
        said += [message("columns_no_importance")] * (not found.keys() & _IMPORTANCE)
    elif "system" in found or {"height", "soil"} <= found.keys():
        said.append(message("columns_building_missing"))
    words = _OF_THE_GROUND | _OF_A_BUILDING if said or _has_lookalikes(names) else _OF_THE_GROUND
    ground = [at for role, at in found.items() if role == "soil"]
    used = {*find(names).values(), *used_elsewhere}
    unused = [
        quoted(names[at], 30)
        for at in sorted({*headers.holding(names, words), *ground})
        if at not in used and not ("zone_basis" in names and _is_a_result(str(names[at])))
    ]
    return said + [message("columns_quantities_unused", names=unused)] * bool(unused)


def _has_lookalikes(names: Sequence[Any]) -> bool:
    needed = keys("height ارتفاع"), keys("system structure سیستم سازه اسکلت")
    return all(headers.holding(names, words) for words in needed)


def _is_a_result(name: str) -> bool:
    """Of an earlier run, in a file that is screened again."""
    name = name.removeprefix(CLASH_PREFIX)
    return name in (*catalogue.fields(), *_NUMBERS, "building_soil_type")


class _Rows:
    """Reads the columns. A row keeps the first thing found wrong with it."""

    def __init__(self, table: pd.DataFrame, at: dict[str, int]) -> None:
        self.table, self.at = table, at
        self.status = np.zeros(len(table), np.int8)

    def mark(self, rows: Any, status: str) -> None:
        self.status[rows & (self.status == 0)] = STATUSES.index(status)

    def numbers(self, role: str, low: float, high: float, whole: bool = False) -> Floats:
        if role not in self.at:
            return np.full(len(self.table), np.nan)
        values, unreadable = cells.numbers(self.table.iloc[:, self.at[role]])
        bad = unreadable | (values < low) | (values > high)
        values = np.where(bad, np.nan, values)
        self.mark(bad | (whole & (values % 1 > 0)), f"bad_{role}")
        return values

    def coded(self, role: str, code_of: Callable[[str], int | None], status: str) -> np.ndarray:
        """-1 where blank or unknown."""
        if role not in self.at:
            return np.full(len(self.table), -1)
        rows, texts = cells.distinct(self.table.iloc[:, self.at[role]])
        codes = [code_of(text) if text else -1 for text in texts]
        self.mark(np.array([code is None for code in codes], bool)[rows], status)
        found: np.ndarray = np.array([-1 if code is None else code for code in codes], int)[rows]
        return found


def _index(items: Sequence[Any], item: Any) -> int | None:
    return None if item is None else items.index(item)


def _groups(rows: _Rows) -> Floats:
    """From the group, or from its factor I; NaN where there is neither."""
    group = rows.numbers("importance_group", 1, 4, whole=True)
    factor = rows.numbers("importance_factor", 0.8, 1.4)
    factors = standard2800.IMPORTANCE_FACTOR
    implied = np.select(
        [np.isclose(factor, value) for value in factors.values()], list(factors), np.nan
    )
    is_odd = ~np.isnan(factor) & np.isnan(implied)
    rows.mark(is_odd | (np.abs(group - implied) > 0), "bad_importance_factor")
    return np.where(np.isnan(group), implied, group)


def evaluate(
    table: pd.DataFrame, at: dict[str, int], site: Columns, rules: Edition
) -> dict[str, Any]:
    """A row's own soil or Vs30 comes before the run's."""
    from ..design import structure
    from ..design.structure import OPTIONS

    rows, known = _Rows(table, at), list(rules.systems().values())
    rows.mark(site["status"] != points.OK, "no_site")
    types = rules.SOIL_TYPES
    system = rows.coded(
        "system",
        lambda text: _index(known, structure.system_called(text, rules.NUMBER)),
        "unknown_system",
    )
    height = rows.numbers("height", *OPTIONS["height_m"].range)
    rows.mark((system < 0) | np.isnan(height), "blank")
    soil = rows.coded("soil", lambda text: _index(types, soil_called(text, types)), "bad_soil")
    vs30 = rows.numbers("vs30", *standard2800.VS30_RANGE)
    by_velocity = np.where(vs30_is_assumed(table, vs30), -1, standard2800.soil_type(vs30))
    if not rules.HAS_ZONES:
        rows.mark(np.isnan(site["sds"]), "no_ss_s1")
        is_classed = (site["soil_type"] >= 0) | (site["site_study"] == 1)
        rows.mark((by_velocity >= 0) & ~is_classed, "vs30_gives_no_class")
        by_velocity[:] = -1
    # Soft clay can make ground softer than its velocity says, but nothing makes it stiffer.
    rows.mark((soil >= 0) & (soil < by_velocity), "soil_conflict")
    for fallback in (by_velocity, site["soil_type"]):
        soil = np.where(soil < 0, fallback, soil)
    storeys = rows.numbers("storeys", *OPTIONS["storeys"].range, whole=True)
    rows.mark((storeys > 1) & (height < storeys * structure.LOWEST_STOREY_M), "bad_storeys")
    given_group = _groups(rows)
    by_use = np.nan_to_num(given_group, nan=standard2800.DEFAULT_GROUP).astype(int)
    group = rules.importance_group(by_use, height, storeys)
    r = rows.numbers("behaviour_factor", *OPTIONS["behaviour_factor"].range)
    period = rows.numbers("period", *OPTIONS["period_s"].range)
    infill = rows.coded(
        "infill",
        lambda t: 1 if exact_key(t) in _YES else 0 if exact_key(t) in _NO else None,
        "bad_infill",
    )
    columns = (
        soil,
        site["na"],
        site["nv"],
        height,
        storeys,
        group,
        r,
        period,
        infill > 0,
    )

    is_bound = site.has_warning("upper_bound")

    def cases(chosen: Any) -> Cases:
        hazard = {name: site[name][chosen] for name in rules.MAPPED}
        return Cases(hazard, *(each[chosen] for each in columns))._replace(
            is_upper_bound=is_bound[chosen]
        )

    numbers, governing = np.full((len(_NUMBERS), len(table)), np.nan), np.full(len(table), -1)
    category = np.full(len(table), np.nan)
    for code in np.unique(system[rows.status == 0]):
        kind, of_kind = known[code], (system == code) & (rows.status == 0)
        barred, conditional = np.zeros((2, len(table)), bool)
        for limit in rules.limits(kind, cases(of_kind)):
            barred[of_kind] |= limit.applies & (limit.allowed is False)
            conditional[of_kind] |= limit.applies & (limit.allowed is None) & bool(kind.row)
        if kind.is_masonry:
            rows.mark(barred, "not_allowed")
            rows.mark(of_kind, "no_coefficient")
        lacks_r = of_kind & np.isnan(r)
        r[lacks_r] = kind.safer_r or np.nan
        rows.mark(of_kind & np.isnan(r), "needs_behaviour_factor")
        rows.mark(of_kind & np.isnan(period) & (not kind.is_building), "needs_period")
        chosen = of_kind & (rows.status == 0)
        found = rules.coefficients(kind, cases(chosen))
        near_fault = found.near_fault.c if found.near_fault else found.code.c * np.nan
        numbers[:, chosen] = (
            found.period_s,
            found.code.b * (1 if rules.HAS_ZONES else np.nan),
            found.importance,
            found.code.c,
            near_fault,
        )
        governing[chosen] = found.code.soil
        if found.category is not None:
            category[chosen] = found.category
        rows.mark(chosen & barred, "not_allowed")
        rows.mark(chosen & conditional, "conditional")
        rows.mark(chosen & (r > (kind.r or np.inf)), "r_above_table")
        rows.mark(chosen & lacks_r & (kind.safer_r != kind.r), "links_assumed_flexural")
    rows.mark(site.has_warning("study_below_floor"), "study_below_floor")
    rows.mark(is_bound, "upper_bound")
    rows.mark(group != by_use, "group_raised")
    most_storeys = np.where(np.isnan(storeys), height // _LOWEST_USUAL_STOREY_M, storeys)
    rows.mark(rules.importance_group(by_use, height, most_storeys) != group, "storeys_assumed")
    studied = site["site_study"] == 1
    rows.mark((soil < 0) & ~studied, "soil_assumed")
    governing[(soil < 0) & studied] = -1
    if at.keys() & _IMPORTANCE:
        rows.mark(np.isnan(given_group), "group_assumed")
    return {
        "building_status": pd.Categorical.from_codes(rows.status, pd.Index(STATUSES, dtype="str")),
        "building_soil_type": pd.Categorical.from_codes(governing, pd.Index(types, dtype="str")),
        **dict(zip(_NUMBERS, numbers.round(6), strict=True)),
        **({} if rules.HAS_ZONES else {"seismic_design_category": pd.array(category, "Int16")}),
    }
