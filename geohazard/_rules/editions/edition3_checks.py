"""The 3rd edition's checks on a whole building: overturning, torsion, gaps, masonry and modes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..._arrays import Floats
from ..._text.citation import Cite
from ..._text.errors import OptionError
from .. import shear_building
from ..workings import put
from .irregularity import soft_storeys
from .protocol import Check, Structure, Value, Values

_OVERTURNING_SAFETY, _ACCIDENTAL_SHARE = 1.75, 0.05
BASEMENT_RISE_M = 1.5  # 3-2-1: a basement that rises higher is a storey
THINNEST_WALL_M = 0.2  # 3-6-1: a thinner wall does not count as structural
# Table 1: the share of the live load in the seismic weight.
LIVE_SHARE = {"residential": 0.2, "public": 0.4, "storage": 0.6, "tank": 1.0}
_FLAT_ROOF_SHARE = 0.2
# Table 9, in per cent: of one storey and of two, each from the basement up.
_WALL_RATIOS = {
    "brick": ((6, 4), (8, 6, 4)),
    "block": ((10, 6), (12, 10, 6)),
    "stone": ((6, 5), (8, 8, 5)),
}


@dataclass(frozen=True)
class StoreyResponse:
    """One storey of the storey model.

    Attributes
    ----------
    level
        Its number, from 1.
    height_m
        Its top above the base level, m.
    shear_kn
        Its shear, kN.
    displacement_m, drift_m
        The elastic displacement of its top, and its own drift, m.
    drift_ratio
        The inelastic drift with P-Δ, over the storey's height; None if it is unstable.
    stability_index
        θ of Eq. 2-15.
    """

    level: int
    height_m: float
    shear_kn: float
    displacement_m: float
    drift_m: float
    drift_ratio: float | None
    stability_index: float


@dataclass(frozen=True)
class Response:
    """The storey model's response to one spectrum.

    Attributes
    ----------
    unscaled_base_shear_kn
        The base shear of the combined modes, kN.
    scale
        What raises it to the least that 2-4-2-4 allows; never under 1.
    base_shear_kn
        The base shear times that scale, kN.
    storeys
        A `StoreyResponse` for each storey from the base up, already scaled.
    """

    unscaled_base_shear_kn: float
    scale: float
    base_shear_kn: float
    storeys: tuple[StoreyResponse, ...]


def _at(where: str) -> Cite:
    return Cite("code", "edition_3", where)


def seismic_weights(dead: Floats, live: Floats, use: str, sloped_roof: bool) -> Floats:
    """The top level is the roof, except of a tank."""
    shares = np.full(len(dead), LIVE_SHARE[use])
    if use != "tank":
        shares[-1] = 0 if sloped_roof else _FLAT_ROOF_SHARE
    weights: Floats = dead + shares * live
    return weights


def needs_gap_by_drift(structure: Structure) -> bool:
    return structure.group <= 2 or structure.storeys >= 8


def gaps(structure: Structure, top_m: float, working: str) -> Values:
    """1-6-3, from the design displacement of the roof."""
    if not needs_gap_by_drift(structure):
        return {}
    r = structure.case.r.item()
    return {
        "separation_gap_by_drift_m": Value(
            r * top_m, _at("clause 1-6-3"), put(f"R Δw = {{}} × {working} = {{}}", r, r * top_m)
        ),
        "property_line_gap_by_drift_m": Value(r * top_m / 2, _at("clause 1-6-3")),
    }


def least_share(is_regular: bool) -> float:
    """Of the static base shear, that a dynamic analysis must reach (2-4-2-4-1)."""
    return 0.9 if is_regular else 1.0


def torsion(structure: Structure, lateral: Floats) -> dict[str, Floats]:
    """Eq. 2-11 with the accidental eccentricity alone."""
    if "plan_width_m" not in structure.given:
        return {}
    eccentricity = _ACCIDENTAL_SHARE * structure.given["plan_width_m"]
    return {"accidental_torsion": eccentricity * np.cumsum(lateral[::-1])[::-1]}


def overturning(structure: Structure, lateral: Floats) -> Values:
    """2-3-11, with the weight at the middle of the foundation."""
    given = structure.given
    if "plan_length_m" not in given:
        return {}
    moment = lateral @ (structure.levels_m + given.get("foundation_depth_m", 0))
    weight = structure.weights.sum() + given.get("foundation_weight_kn", 0)
    safety = weight * given["plan_length_m"] / 2 / moment
    working = put(
        "W L / 2 / M = {} × {} / 2 / {} = {}", weight, given["plan_length_m"], moment, safety
    )
    check = Check.at_least(safety, _OVERTURNING_SAFETY)
    return {"checks.overturning": Value(check, _at("clause 2-3-11"), working)}


def masonry(structure: Structure) -> Values:
    given, found = structure.given, {}
    if "wall_ratios_percent" in given:
        storeys, basements = int(structure.case.storeys.item()), structure.case.basements
        ratios = given["wall_ratios_percent"]
        if "masonry_unit" not in given:
            raise OptionError.of("needs_both", one="wall-ratios-percent", other="masonry-unit")
        if len(ratios) != storeys + basements:
            count = {"count": len(ratios), "storeys": storeys + basements}
            raise OptionError.of("list_length", option="wall-ratios-percent", **count)
        if storeys <= 2 and basements <= 1:
            least = _WALL_RATIOS[given["masonry_unit"]][storeys - 1][1 - basements :]
            for floor, (ratio, limit) in enumerate(zip(ratios, least, strict=True), 1 - basements):
                found[f"wall_ratio_{floor}"] = Value(Check.at_least(ratio, limit), _at("Table 9"))
    if (thickness := given.get("wall_thickness_m")) is not None:
        slenderness = structure.case.tallest_storey_m / thickness
        most = 15 if given.get("wall_supported") else 10
        thick_enough = Check.at_least(thickness, THINNEST_WALL_M)
        found["wall_thickness"] = Value(thick_enough, _at("clause 3-6-1"))
        found["wall_slenderness"] = Value(Check.at_most(slenderness, most), _at("clause 3-2-3"))
        if "wall_length_m" in given:
            check = Check.at_most(given["wall_length_m"], min(30 * thickness, 8))
            found["wall_length"] = Value(check, _at("clause 3-6-2"))
    elif "wall_length_m" in given:
        raise OptionError.of("needs_both", one="wall-length-m", other="wall-thickness-m")
    return {f"checks.{name}": value for name, value in found.items()}


def modal(
    structure: Structure,
    modes: shear_building.Modes,
    spectra: Mapping[str, tuple[Floats, float]],
    is_regular: bool,
) -> Values:
    """2-4-2, 2-5 and 2-6. Each spectrum is A B I / R at the modes' periods, with its static C."""
    given, r = structure.given, structure.case.r.item()
    k, heights = np.array(given["storey_stiffnesses_kn_m"]), np.diff(structure.levels_m, prepend=0)
    by_mass = int(np.searchsorted(np.cumsum(modes.mass_shares), 0.9)) + 1
    count = min(max(3, int((modes.periods_s > 0.4).sum()), by_mass), len(k))  # 2-4-2-2
    loads = structure.weights
    if "dead_loads_kn" in given:
        loads = np.add(given["dead_loads_kn"], given["live_loads_kn"])
    # Eq. 2-15, where a storey's shear over its drift is its stiffness.
    stability = np.cumsum(loads[::-1])[::-1] / (k * heights)
    limit = 0.025 if modes.periods_s[0] < 0.7 else 0.02
    values = {
        "modes_used": Value(count, _at("clause 2-4-2-2")),
        "soft_storeys": Value(tuple(soft_storeys(structure)), _at("clause 1-8-1-2")),
        "checks.stability": Value(
            Check.at_most(stability.max(), min(1.25 / r, 0.25)), _at("Eq. 2-15, Eq. 2-16")
        ),
    }
    for name, (sa, c) in spectra.items():
        moved, drift = shear_building.response(modes, count, sa)
        unscaled = k[0] * drift[0]
        # 2-4-2-4-2 would allow scaling down too; that is left to the designer.
        scale = max(1.0, least_share(is_regular) * c * structure.weights.sum() / unscaled)
        moved, drift = scale * moved, scale * drift
        # Eqs. 2-17 and 2-18.
        ratio = 0.7 * r * drift / np.where(stability < 1, 1 - stability, np.nan) / heights
        columns = np.round([structure.levels_m, k * drift, moved, drift, ratio, stability], 6)
        storeys = tuple(
            StoreyResponse(i + 1, h, v, u, d, None if np.isnan(share) else share, theta)
            for i, (h, v, u, d, share, theta) in enumerate(columns.T.tolist())
        )
        before, by, after = (round(float(each), 6) for each in (unscaled, scale, scale * unscaled))
        source = _at("clause 2-4-2") if name == "code" else Cite("paper", "yaghmaei", "Eq. 7")
        values[f"responses.{name}"] = Value(Response(before, by, after, storeys), source)
        values[f"checks.drift_{name}"] = Value(
            Check.at_most(ratio.max(), limit), _at("clause 2-5-4") if name == "code" else source
        )
        if name == "code" and (stability < 1).all():
            top = moved[-1] / (1 - stability.max())
            values |= gaps(structure, top, put("{}", top))
    return values
