"""A building as the user describes it, checked."""

import difflib
import re
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from ..._arrays import Floats
from ..._input.options import declared
from ..._rules.editions import EDITIONS
from ..._rules.editions.edition3_checks import BASEMENT_RISE_M, seismic_weights
from ..._rules.editions.forces import OF_MASONRY
from ..._rules.editions.protocol import UNKNOWN_SOIL, Cases, Structure
from ..._rules.standard2800 import DEFAULT_GROUP
from ..._rules.systems import System
from ..._rules.yaghmaei_sabegh import NEAR_FAULT_KM
from ..._text.errors import OptionError
from ..._text.messages import message, table
from ..._text.spelling import DIGITS, exact_key
from .ground import Ground

OPTIONS = declared("design.building")
LOWEST_STOREY_M = OPTIONS["storey_heights_m"].range[0]
_WEIGHTS = ("weight_kn", "storey_weights_kn", "dead_loads_kn")
_LOADS = ("dead_loads_kn", "live_loads_kn", "use")
# Masonry has no forces for these to act on.
_OF_FORCES = (
    "storey_stiffnesses_kn_m", "plan_width_m", "plan_length_m", "foundation_depth_m",
    "foundation_weight_kn",
)  # fmt: skip
# Persian has three words for reinforced concrete, and two orders of its alphabet.
_CONCRETE = re.compile("بتنارمه|بتنمسلح")
_ROW_LETTERS = {"الف": "a", "ب": "b", "پ": "c", "ج": "c", "ت": "d", "د": "d", "ث": "e"}


def _key(name: str) -> str:
    key = _CONCRETE.sub("بتنی", exact_key(name.translate(DIGITS)))
    letters = key.rstrip("0123456789")
    return _ROW_LETTERS.get(letters, letters) + key[len(letters) :]


@cache
def _spellings(edition: int) -> dict[str, System]:
    return {
        _key(spelling): system
        for name, system in EDITIONS[edition].systems().items()
        for spelling in (
            name,
            system.row or name,
            *table("design/system_words")[f"system_{name}"].values(),
        )
    }


def system_called(name: object, edition: int) -> System | None:
    """By its name, its row, or its description in either language."""
    return _spellings(edition).get(_key(str(name)))


def _known_system(name: object, edition: int) -> System:
    if system := system_called(name, edition):
        return system
    keys = difflib.get_close_matches(_key(str(name)[:120]), _spellings(edition), 3, 0.6)
    close = dict.fromkeys(_spellings(edition)[key].name for key in keys)
    raise OptionError.of(
        "unknown_system",
        edition=edition,
        name=name,
        hint=message("try" if close else "see_systems", close=list(close)),
    )


def structure_on(ground: Ground, given: Mapping[str, Any]) -> Structure:
    """`given` are checked options."""
    if not {"height_m", "system"} <= given.keys():
        raise OptionError.of("building_incomplete")
    site, rules = ground.site, ground.settings.rules
    system, height = _known_system(given["system"], site.edition), given["height_m"]
    unused = (*rules.UNUSED, *(_OF_FORCES if system.is_masonry else OF_MASONRY))
    unused += ("industrial",) * ("shed" not in system.traits)
    unused += ("shear_links",) * ("links" not in system.traits)
    given = {name: value for name, value in given.items() if name not in unused}
    if not system.is_building and "period_s" not in given:
        raise OptionError.of("needs_period")
    if system.is_building and "storeys" not in given:
        raise OptionError.of("needs_storeys")
    r = given.get("behaviour_factor", system.r if given.get("shear_links") else system.safer_r)
    if r is None and not system.is_masonry:
        code = "r_lost" if system.row else "needs_behaviour_factor"
        raise OptionError.of(code, row=system.row, system=system.name)
    storeys, by_use = given.get("storeys", 1), given.get("importance_group", DEFAULT_GROUP)
    group = int(rules.importance_group(np.array(by_use), np.array(height), np.array(storeys)))
    levels = _levels(given, height, storeys)
    basements = given.get("basements", int("basement_rise_m" in given))
    is_raised = bool(basements) and given.get("basement_rise_m", 0) > BASEMENT_RISE_M
    ground.require_values()
    na, nv = np.array([ground.factors(soil) for soil in range(len(rules.SOIL_TYPES))]).T
    case = Cases(
        hazard={name: np.array([getattr(site, name)]) for name in rules.MAPPED},
        soil=np.array([ground.soils[0] if site.soil_type else UNKNOWN_SOIL]),
        na=na[:, None],
        nv=nv[:, None],
        height_m=np.array([height]),
        storeys=np.array([storeys + is_raised]),
        group=np.array([group]),
        r=np.array([r], float),
        period_s=np.array([given.get("period_s")], float),
        infill=bool(given.get("infill")),
        tallest_storey_m=np.diff(levels, prepend=0).max().round(6),
        lacks_redundancy=not given.get("redundant", True),
        is_industrial=bool(given.get("industrial")),
        basements=basements - is_raised,
        rise_m=given.get("basement_rise_m", np.nan) if basements else 0,
        thinnest_wall_m=given.get("wall_thickness_m", np.nan),
        is_upper_bound="upper_bound" in site.warnings,
    )
    weighed = bool(given.keys() & _WEIGHTS)
    for name in given.keys() & {"storey_stiffnesses_kn_m", "foundation_weight_kn"}:
        if not weighed:
            raise OptionError.of("needs_weights", option=OPTIONS[name].label)
    if "storey_stiffnesses_kn_m" in given:
        _each("storey_stiffnesses_kn_m", given, storeys)
    return Structure(
        *(given, system, height, group, levels, _weights(given, storeys), weighed, case),
        *(ground.soils, ground.soil_source, ground.factor_source),
        on_trace="on_fault_trace" in site.warnings,
        near_fault=site.rupture_distance_km < NEAR_FAULT_KM,
    )


def _each(name: str, given: Mapping[str, Any], storeys: int) -> Floats:
    if (count := len(given[name])) != storeys:
        raise OptionError.of(
            "list_length", option=OPTIONS[name].label, count=count, storeys=storeys
        )
    return np.array(given[name])


def _levels(given: Mapping[str, Any], height: float, storeys: int) -> Floats:
    if "storey_heights_m" not in given:
        if height / storeys < LOWEST_STOREY_M and storeys > 1:
            raise OptionError.of("storeys_do_not_fit", storeys=storeys, height=height)
        return height * np.arange(1, storeys + 1) / storeys
    levels = np.cumsum(_each("storey_heights_m", given, storeys))
    if abs(levels[-1] - height) > 0.011:
        raise OptionError.of("heights_do_not_add_up", total=levels[-1], height=height)
    return levels


def _weights(given: Mapping[str, Any], storeys: int) -> Floats:
    if len(ways := [f"--{OPTIONS[name].label}" for name in _WEIGHTS if name in given]) > 1:
        raise OptionError.of("not_both", one=ways[0], other=ways[1])
    if given.keys() & {*_LOADS, "sloped_roof"}:
        for name in (name for name in _LOADS if name not in given):
            other = next(OPTIONS[each].label for each in (*_LOADS, "sloped_roof") if each in given)
            raise OptionError.of("needs_both", one=other, other=OPTIONS[name].label)
        dead, live = (_each(name, given, storeys) for name in _LOADS[:2])
        return seismic_weights(dead, live, given["use"], bool(given.get("sloped_roof")))
    if "storey_weights_kn" not in given:
        return np.full(storeys, given.get("weight_kn", 1) / storeys)
    return _each("storey_weights_kn", given, storeys)
