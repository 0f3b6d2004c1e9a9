"""The steps from C to the storey forces that the editions share."""

import numpy as np

from ..._arrays import Floats
from ..._text.citation import ASSUMED, GIVEN, Cite
from ..shear_building import Modes
from ..standard2800 import IMPORTANCE_FACTOR
from ..workings import put
from . import irregularity
from .protocol import Structure, Value, Values

IMPORTANCE = np.array([np.nan, *IMPORTANCE_FACTOR.values()])
OF_LOOSE_SAND = ("spt_n", "water_table_m", "clay_percent", "silt_or_gravel")
# From this period on, and over this height, both later editions ask for a site study.
STUDY_PERIOD_S, STUDY_HEIGHT_M = 3.5, 150.0
# In the 3rd and 5th, so may a building over this height, on soft soil or on soil deeper than this.
STUDY_ON_SOIL_M, DEEP_SOIL_M = 50.0, 60.0
# The exponent k is a line in T, within limits.
K_SLOPE, K_INTERCEPT, K_RANGE = 0.5, 0.75, (1.0, 2.0)
# An analytical period under this share of the empirical one is probably a slip.
SUSPECT_PERIOD_SHARE = 0.5
# Storeys that average more suggest a height in feet, or a slip of the finger.
SUSPECT_STOREY_M = 8.0

# Only the 3rd edition's rules for these are known.
OF_MASONRY = (
    "basements", "basement_rise_m", "masonry_unit", "wall_ratios_percent", "wall_thickness_m",
    "wall_length_m", "wall_supported",
)  # fmt: skip
OF_CHECKS = (
    "industrial", "plan_width_m", "plan_length_m", "foundation_weight_kn", "dead_loads_kn",
    "live_loads_kn", "use", "sloped_roof", *OF_MASONRY,
)  # fmt: skip


def no_response(structure: Structure, modes: Modes) -> Values:
    return {}


def soft_storeys(structure: Structure) -> Values:
    """Under a later edition a storey may be found soft, but none is ever cleared."""
    found = tuple(irregularity.soft_storeys(structure)) or None
    return {"soft_storeys": Value(found, Cite("code", "edition_3", "clause 1-8-1-2"))}


def longest_period(structure: Structure, design_period: Floats) -> float:
    """The analytical period counts uncapped where a long one brings a demand."""
    return float(np.fmax(structure.case.period_s, design_period).item())


def weighed(structure: Structure, c: float, source: Cite) -> Values:
    weight = float(structure.weights.sum()) if structure.weighed else None
    v = weight and c * weight
    return {
        "weight_kn": Value(weight, GIVEN),
        "force_unit": Value("kN", GIVEN) if structure.weighed else Value("W", ASSUMED),
        "base_shear_kn": Value(v, source, put("V = C W = {} × {} = {}", c, weight, v)),
    }


def distributed(total: float, structure: Structure, exponent: float) -> tuple[Floats, float]:
    """Forces in proportion to W h^k, and Σ(W h^k) of the storeys as they are printed."""
    shares = structure.weights * structure.levels_m**exponent
    printed = structure.weights.round(6) @ structure.levels_m.round(6) ** exponent
    return total * shares / shares.sum(), float(printed)


def _exponent(t: float, source: Cite) -> Value:
    k = min(max(K_SLOPE * t + K_INTERCEPT, K_RANGE[0]), K_RANGE[1])
    return Value(k, source, put("k = min(max(0.5 × {} + 0.75, 1), 2) = {}", t, k))


def up_the_height(structure: Structure, c: float, t: float, source: Cite) -> Values:
    k, v = _exponent(t, source), c * structure.weights.sum()
    forces, moment = distributed(v, structure, k.value)
    working = put("Fi = V Wi hi^k / Σ(W h^k) = {} Wi hi^{} / {}", v, k.value, moment)
    return weighed(structure, c, source) | {
        "distribution_exponent": k,
        "storey_forces": Value({"force": forces}, source, working),
    }


def for_drift(t: float, c: float, source: Cite) -> Values:
    return {
        "drift_period_s": Value(t, source),
        "drift_coefficient": Value(c, source),
        "drift_distribution_exponent": _exponent(t, source),
    }


def redundancy(structure: Structure, rho: float, c_with_rho: float, source: Cite) -> Values:
    """`rho` is for a structure without redundancy. If that is unknown, C is given both ways."""
    is_redundant = structure.given.get("redundant")
    if is_redundant is not None:
        return {"redundancy_factor": Value(1.0 if is_redundant else rho, source)}
    return {
        "redundancy_factor": Value(1.0, ASSUMED),
        "seismic_coefficient_without_redundancy": Value(c_with_rho, source, put("ρ = {}", rho)),
    }
