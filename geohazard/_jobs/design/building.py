"""Seismic forces on one building, by the equivalent static procedure."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._arrays import Floats
from ..._rules import gerami
from ..._rules.editions.forces import SUSPECT_PERIOD_SHARE, SUSPECT_STOREY_M
from ..._rules.editions.protocol import Edition, Structure, Value, Values
from ..._rules.standard2800 import DEFAULT_GROUP
from ..._rules.systems import System
from ..._rules.workings import put
from ..._text.citation import ASSUMED, GIVEN, Cite
from . import members
from .building_record import Building, Directivity, Permission, Requirement, Storey
from .ground import Ground
from .result import rounded
from .structure import structure_on


def evaluate(ground: Ground, given: Mapping[str, Any]) -> Building:
    site, rules, structure = ground.site, ground.settings.rules, structure_on(ground, given)
    permitted, demands = _permission(rules, structure.system, structure), rules.demands(structure)
    named = [s for s in rules.systems().values() if (s.row and s.is_building) or s.is_masonry]
    values = rules.building(structure) | {
        "importance_group": Value(structure.group, _group_source(structure, rules)),
        "systems": Value(
            tuple(_permission(rules, s, structure) for s in named), rules.cite("systems")
        ),
        "directivity": Value(
            _directivity(ground, structure), Cite("paper", "gerami", "section 4 and 5")
        ),
    }
    values |= _overturning(structure, values, rules) | members.storey_model(structure, rules)
    values |= members.column(given)
    if "dead_loads_kn" in structure.given and "weight_kn" in values:
        values["weight_kn"] = values["weight_kn"]._replace(source=rules.cite("weight"))
    values["allowed"] = values["allowed"]._replace(value=permitted.allowed)
    fields: dict[str, Any] = {}
    for name, (value, _, _) in values.items():
        whole, _, part = name.partition(".")
        fields[whole] = fields.get(whole, {}) | {part: _tidy(value)} if part else _tidy(value)
    sources = {
        name.partition(".")[0] if name.startswith("part_") else name: each.source
        for name, each in values.items()
        if each.value is not None or name == "allowed"
    }
    if "storey_forces" in fields:
        fields["storey_forces"] = _storeys(structure, fields["storey_forces"])
    dynamic = demands.get("dynamic_analysis")
    unused = tuple(name for name in given if name not in structure.given)
    return Building(
        site=site,
        warnings=ground.warnings(
            system_not_allowed=permitted.allowed is False,
            dynamic_analysis_required=dynamic and dynamic.value[0],
            check_failed=not all(check.passed for check in fields.get("checks", {}).values()),
            inputs_unused=unused,
            **_doubts(structure, values) | rules.doubts(structure),
        ),
        _sources=sources | {f"requirements.{name}": each.source for name, each in demands.items()},
        _workings={name: each.working for name, each in values.items()},
        edition=site.edition,
        ss_basis=site.ss_basis,
        design_acceleration=site.design_acceleration,
        system=structure.system.name,
        height_m=structure.height_m,
        storeys=structure.storeys,
        reason=permitted.reason,
        unused_inputs=unused,
        requirements={name: Requirement(*each.value) for name, each in demands.items()},
        **fields,
    )


def _is_group_raised(structure: Structure) -> bool:
    return bool(structure.group != structure.given.get("importance_group", DEFAULT_GROUP))


def _group_source(structure: Structure, rules: Edition) -> Cite:
    if _is_group_raised(structure):
        return rules.cite("group")
    return GIVEN if "importance_group" in structure.given else ASSUMED


def _permission(rules: Edition, system: System, structure: Structure) -> Permission:
    broken = (limit for limit in rules.limits(system, structure.case) if np.all(limit.applies))
    reason, _, allowed = next(broken, (None, True, True))
    limit = rules.height_limit(system, structure.case).item()
    return Permission(
        system.name, system.row, system.r, None if np.isnan(limit) else limit, allowed, reason
    )


def _doubts(structure: Structure, known: Values) -> dict[str, Any]:
    """In the order in which they are shown; the edition raises those that are False here."""
    given, system = structure.given, structure.system
    empirical = known["empirical_period_s"].value if "empirical_period_s" in known else 0
    is_guessed = structure.storeys > 1 and not given.keys() & {"storey_weights_kn", "dead_loads_kn"}
    are_tall = structure.storeys > 1 and structure.height_m > SUSPECT_STOREY_M * structure.storeys
    first = known["modes"].value[0].period_s if "modes" in known else 0
    return {
        "r_above_table": given.get("behaviour_factor", 0) > (system.r or np.inf),
        "r_unchecked": not system.is_masonry and system.r is None,
        "period_suspect": given.get("period_s", np.inf) < empirical * SUSPECT_PERIOD_SHARE,
        "storeys_suspect": are_tall and "storey_heights_m" not in given,
        "mass_irregular": False,
        "masonry_by_rules": system.is_masonry,
        "group_raised": _is_group_raised(structure),
        "group_assumed": "importance_group" not in given and not _is_group_raised(structure),
        "joint_needs_drift": False,
        "facade_fixings": False,
        "storeys_assumed_equal": is_guessed and not system.is_masonry,
        "model_period_suspect": bool(empirical and first and not 1 / 3 < first / empirical < 3),
        "modes_only": first and "modes_used" not in known,
        "stability_by_weight": "modes_used" in known and "dead_loads_kn" not in given,
        "column_section_assumed": "column" in known and "column_section" not in given,
    }


def _overturning(structure: Structure, known: Values, rules: Edition) -> Values:
    if "storey_forces" not in known or not structure.weighed:
        return {}
    forces = known["storey_forces"].value
    source = rules.cite("overturning")
    moment, shear = float(forces["force"] @ structure.levels_m), float(forces["force"].sum())
    found = {"overturning_moment_kn_m": Value(moment, source)}
    if depth := structure.given.get("foundation_depth_m"):
        total = moment + shear * depth
        working = put("M + V d = {} + {} × {} = {}", moment, shear, depth, total)
        found["foundation_overturning_moment_kn_m"] = Value(total, source, working)
    return found


def _tidy(value: Any) -> Any:
    return rounded(value) if isinstance(value, float) else value


def _storeys(structure: Structure, columns: dict[str, Floats]) -> tuple[Storey, ...]:
    shear = np.cumsum(columns["force"][::-1])[::-1]
    columns = {
        "height_m": structure.levels_m,
        "weight": structure.weights,
        "shear": shear,
        "overturning_moment": np.cumsum((shear * np.diff(structure.levels_m, prepend=0))[::-1])[
            ::-1
        ],
        **columns,
    }
    return tuple(
        Storey(i + 1, **{name: rounded(column[i]) for name, column in columns.items()})
        for i in range(structure.storeys)
    )


def _directivity(ground: Ground, structure: Structure) -> Directivity | None:
    if ground.site.fault_distance_km > gerami.WITHIN_KM or not structure.system.is_building:
        return None
    model = gerami.model_for(structure.height_m)
    low, high = (
        round(n * gerami.STOREY_M, 6) for n in (gerami.MODEL_STOREYS[0], gerami.MODEL_STOREYS[-1])
    )
    return Directivity(
        ground.site.fault_normal_deg, model, low <= structure.height_m <= high, gerami.ranges(model)
    )
