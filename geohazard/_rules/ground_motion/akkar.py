"""Akkar, Sandıkkaya & Bommer (2014), for Europe and the Middle East, by R_JB."""

import numpy as np

from ..._arrays import Floats
from .common import Case, Outside, coefficients

FARTHEST_KM, VS30_RANGE = 200, (150, 1200)
# The same at every period.
CONSTANTS = {
    "a2": 0.0029, "a5": 0.2529, "a6": 7.5, "a7": -0.5096, "c1": 6.75,
    "vref": 750.0, "vcon": 1000.0, "c": 2.5, "n": 3.2,
}  # fmt: skip


def at(period: float) -> dict[str, float]:
    return CONSTANTS | coefficients("akkar")[period]


def on_rock(period: float, case: Case) -> Floats:
    """ln of the median on the reference rock, in g, by Eq. 2."""
    c = at(period)
    excess = case.magnitude - c["c1"]
    source = c["a1"] + np.where(excess <= 0, c["a2"], c["a7"]) * excess
    source = (
        source
        + c["a3"] * (8.5 - case.magnitude) ** 2
        + np.take([0, c["a8"], c["a9"]], case.mechanism)
    )
    ln: Floats = source + (c["a4"] + c["a5"] * excess) / 2 * np.log(case.km**2 + c["a6"] ** 2)
    return ln


def site_term(period: float, vs30: Floats, rock_pga: Floats) -> Floats:
    """Eq. 3. Above the reference velocity the second, nonlinear term vanishes."""
    c = at(period)
    ratio = np.log(np.minimum(vs30, c["vcon"]) / c["vref"])
    soft = np.exp(c["n"] * np.minimum(ratio, 0))
    nonlinear = np.log((rock_pga + c["c"] * soft) / ((rock_pga + c["c"]) * soft))
    term: Floats = c["b1"] * ratio + c["b2"] * nonlinear
    return term


def sigma(period: float, case: Case) -> float:
    return at(period)["sdtotal"]


def outside(case: Case) -> Outside:
    return Outside(
        (case.magnitude < 4) | (case.magnitude > 8),
        case.km > FARTHEST_KM,
        (case.vs30 < VS30_RANGE[0]) | (case.vs30 > VS30_RANGE[1]),
    )
