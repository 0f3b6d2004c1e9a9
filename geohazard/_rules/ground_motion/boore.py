"""Boore, Stewart, Seyhan & Atkinson (2014), of NGA-West2: global attenuation, no basin term."""

import math

import numpy as np

from ..._arrays import Floats
from .common import NORMAL, Case, Outside, coefficients

FARTHEST_KM, VS30_RANGE = 300, (150, 1500)
# The same at every period. The reference distance is 1 km.
CONSTANTS = {"mref": 4.5, "vref": 760.0, "f3": 0.1, "v1": 225.0, "v2": 300.0}


def at(period: float) -> dict[str, float]:
    return CONSTANTS | coefficients("boore")[period]


def on_rock(period: float, case: Case) -> Floats:
    """ln of the median on the reference rock, in g, by Eqs. 2 to 4."""
    c = at(period)
    excess = case.magnitude - c["mh"]
    source = np.where(excess <= 0, c["e4"] + c["e5"] * excess, c["e6"]) * excess
    source = source + np.take([c["e1"], c["e2"], c["e3"]], case.mechanism)
    r = np.sqrt(case.km**2 + c["h"] ** 2)
    ln: Floats = (
        source + (c["c1"] + c["c2"] * (case.magnitude - c["mref"])) * np.log(r) + c["c3"] * (r - 1)
    )
    return ln


def site_term(period: float, vs30: Floats, rock_pga: Floats) -> Floats:
    """What the ground adds to ln of the median, by Eqs. 6 to 8."""
    c = at(period)
    f2 = c["f4"] * (
        np.exp(c["f5"] * (np.minimum(vs30, 760) - 360)) - math.exp(c["f5"] * (760 - 360))
    )
    term: Floats = c["c"] * np.log(np.minimum(vs30, c["vc"]) / c["vref"]) + f2 * np.log(
        rock_pga / c["f3"] + 1
    )
    return term


def sigma(period: float, case: Case) -> Floats:
    """The total standard deviation in ln, by Eqs. 13 to 17."""
    c = at(period)
    large = np.clip(case.magnitude - 4.5, 0, 1)
    far = np.log(np.clip(case.km, c["r1"], c["r2"]) / c["r1"]) / math.log(c["r2"] / c["r1"])
    soft = np.log(c["v2"] / np.clip(case.vs30, c["v1"], c["v2"])) / math.log(c["v2"] / c["v1"])
    tau = c["tau1"] + (c["tau2"] - c["tau1"]) * large
    phi = c["phi1"] + (c["phi2"] - c["phi1"]) * large - c["dphiv"] * soft + c["dphir"] * far
    total: Floats = np.sqrt(phi**2 + tau**2)
    return total


def outside(case: Case) -> Outside:
    largest = np.where(case.mechanism == NORMAL, 7.0, 8.5)
    return Outside(
        (case.magnitude < 3) | (case.magnitude > largest),
        case.km > FARTHEST_KM,
        (case.vs30 < VS30_RANGE[0]) | (case.vs30 > VS30_RANGE[1]),
    )
