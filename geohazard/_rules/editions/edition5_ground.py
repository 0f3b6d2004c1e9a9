"""Chapter 2 of the 5th edition: site factors and spectra. Classes I to V are 0 to 4."""

from typing import Any

import numpy as np

from ..._arrays import Bools, Floats, Ints
from ..workings import put
from .protocol import UNKNOWN_SOIL, Hazard

# The maps stop here; a site study may go higher.
LARGEST_SS, LARGEST_S1 = 1.4, 0.6
# Their legends start near 0.85 and 0.35 g, so S1 is under this share of Ss anywhere on them.
LIKELY_S1_SHARE = 0.75
SS_RANGE, S1_RANGE = (0.05, 4.0), (0.02, 2.5)
# 2-8-2: a site study gives at least this share of a reference spectrum, which has its own F1 on
# these classes.
FLOOR_SHARE, _REFERENCE_F1 = 0.8, {2: 2.5, 3: 4.0, 4: 2.5}
_SOFT_CLASS = 3
PGA_PER_SS, LONG_PERIOD_S, CLASSES = 0.4, 6.0, 5
# 2-4: the design earthquake over the maximum one.
DESIGN_SHARE = 2 / 3
# 2-5: T0 over Ts, and Sa over SDS at a period of zero.
T0_SHARE, STARTING_SHARE = 0.2, 0.4

# Each table has its columns' headings, then a row for each class. Beyond its ends it is flat.
_FS = (  # Table 2-1, by Ss
    (0.5, 0.75, 1.0, 1.25, 1.5),
    (1.0, 1.0, 1.0, 1.0, 1.0),
    (1.2, 1.2, 1.1, 1.0, 1.0),
    (1.3, 1.2, 1.1, 1.0, 1.0),
    (1.6, 1.3, 1.3, 1.1, 1.1),
    (1.6, 1.4, 1.4, 1.2, 1.2),
)
_F1 = (  # Table 2-2, by S1
    (0.2, 0.3, 0.4, 0.5, 0.6),
    (1.0, 1.0, 1.0, 1.0, 1.0),
    (1.5, 1.3, 1.3, 1.3, 1.3),
    (2.2, 2.1, 2.1, 2.1, 2.1),
    (3.3, 3.3, 3.2, 2.8, 2.8),
    (2.2, 2.1, 2.1, 2.1, 2.1),
)
_FPGA = (  # Table 2-3, by PGA
    (0.2, 0.3, 0.4, 0.5, 0.6),
    (1.0, 1.0, 1.0, 1.0, 1.0),
    (1.2, 1.2, 1.1, 1.0, 1.0),
    (1.4, 1.3, 1.1, 1.0, 1.0),
    (1.6, 1.6, 1.4, 1.2, 1.1),
    (1.6, 1.6, 1.4, 1.2, 1.2),
)
_CV = (  # Table 2-4, by SMS
    (0.2, 0.3, 0.6, 1.0, 2.0),
    (0.7, 0.8, 0.95, 1.0, 1.1),
    (0.7, 0.8, 1.0, 1.1, 1.3),
    (0.7, 0.85, 1.05, 1.2, 1.4),
    (0.7, 0.9, 1.1, 1.3, 1.5),
    (0.7, 0.85, 1.05, 1.2, 1.4),
)


def tables() -> dict[str, Any]:
    """The site factors, the spectrum's shape and the limits of Ss and S1, for the page."""
    largest = {"ss": LARGEST_SS, "s1": LARGEST_S1}
    floor = {"share": FLOOR_SHARE, "f1": _REFERENCE_F1, "softClass": _SOFT_CLASS}
    limits = {"ss": SS_RANGE, "s1": S1_RANGE}
    shape = {"t0Share": T0_SHARE, "startingShare": STARTING_SHARE, "longPeriodS": LONG_PERIOD_S}
    factors = {"fs": _FS, "f1": _F1, "designShare": DESIGN_SHARE}
    checks = {"range": limits, "floor": floor, "likelyS1Share": LIKELY_S1_SHARE}
    return factors | shape | checks | {"largest": largest}


def _read(table: tuple[tuple[float, ...], ...], at: Any, soil: int) -> Floats:
    """Class VI is in no table."""
    row = table[soil + 1] if soil < CLASSES else [np.nan] * len(table[0])
    found: Floats = np.interp(at, table[0], row)
    return found


def _numbers(hazard: Hazard, *names: str) -> list[Floats]:
    return [np.asarray(hazard[name], np.float64) for name in names]


def site_factors(ss: Any, s1: Any, soil: int) -> tuple[Floats, Floats]:
    return _read(_FS, ss, soil), _read(_F1, s1, soil)


def surface_pga(ss: float, soil: int) -> float:
    """2-3-1, for the maximum earthquake."""
    return float(PGA_PER_SS * ss * _read(_FPGA, PGA_PER_SS * ss, soil))


def design_values(hazard: Hazard, soil: int) -> tuple[Floats, Floats]:
    """SDS and SD1 (2-4), unless a site study gives them."""
    ss, s1, sds, sd1, studied = _numbers(hazard, "ss", "s1", "sds", "sd1", "site_study")
    fs, f1 = site_factors(ss, s1, soil)
    return np.where(studied == 1, sds, DESIGN_SHARE * fs * ss), np.where(
        studied == 1, sd1, DESIGN_SHARE * f1 * s1
    )


def _on_own_class(by_class: list[tuple[Floats, Floats]], soil: Ints) -> Floats:
    """SDS, then SD1. Of an unknown class, each is the largest of any."""
    values = np.array(by_class)
    own = values[soil, :, np.arange(len(soil))].T
    return np.where(soil == UNKNOWN_SOIL, values[:CLASSES].max(axis=0), own)


def site_values(hazard: Hazard, soil: Ints) -> dict[str, Floats]:
    sds, sd1 = _on_own_class([design_values(hazard, each) for each in range(CLASSES + 1)], soil)
    return {"sds": sds, "sd1": sd1}


def at_the_caps(hazard: Hazard) -> dict[str, Any]:
    """With the maps' caps for an Ss and S1 that are not known. SDS and SD1 rise with them."""
    ss, s1 = _numbers(hazard, "ss", "s1")
    return {
        **hazard,
        "ss": np.nan_to_num(ss, nan=LARGEST_SS),
        "s1": np.nan_to_num(s1, nan=LARGEST_S1),
    }


def floor_on(hazard: Hazard, soil: int) -> tuple[Floats, Floats]:
    """The least SDS and SD1 of a site study (2-8-2). Class VI counts as IV."""
    ss, s1 = _numbers(at_the_caps(hazard), "ss", "s1")
    soil = soil if soil < CLASSES else _SOFT_CLASS
    fs, f1 = site_factors(ss, s1, soil)
    fs = np.where((soil == _SOFT_CLASS) & (ss >= 1), 1, fs)
    return FLOOR_SHARE * 2 / 3 * fs * ss, FLOOR_SHARE * 2 / 3 * _REFERENCE_F1.get(soil, f1) * s1


def floor(hazard: Hazard, soil: Ints) -> Floats:
    """For SDS, then SD1: the highest that the floor can be, by what is known of each site."""
    return _on_own_class([floor_on(hazard, each) for each in range(CLASSES + 1)], soil)


def is_under_floor(hazard: Hazard, soil: Ints) -> Bools:
    """Whether a site study may be under it, by more than rounding to three decimals."""
    sds, sd1, studied = _numbers(hazard, "sds", "sd1", "site_study")
    if not (studied == 1).any():
        return np.zeros(len(soil), bool)
    under: Bools = (studied == 1) & (floor(hazard, soil) - [sds, sd1] > 5e-4).any(axis=0)
    return under


def mapped(hazard: Hazard) -> tuple[Floats, Floats]:
    """Ss and S1. With a site study alone, the most at which it still meets its floor."""
    ss, s1, sds, sd1 = _numbers(hazard, "ss", "s1", "sds", "sd1")
    return (
        np.where(np.isnan(ss), np.minimum(1.5 * sds / FLOOR_SHARE, LARGEST_SS), ss),
        np.where(np.isnan(s1), np.minimum(1.5 * sd1 / FLOOR_SHARE, LARGEST_S1), s1),
    )


def plateau_start(sds: Any, sd1: Any) -> Any:
    """T0 of 2-5."""
    return T0_SHARE * sd1 / sds


def acceleration(sds: Any, sd1: Any, period: Any) -> Floats:
    """2-5. The branches meet, so the least of them is the spectrum."""
    t = np.maximum(period, 1e-9)
    rising = STARTING_SHARE + (1 - STARTING_SHARE) * period / plateau_start(sds, sd1)
    short = sds * np.minimum(rising, 1)
    sa: Floats = np.minimum(short, sd1 / t * np.minimum(LONG_PERIOD_S / t, 1))
    return sa


def working(sds: float, sd1: float, t: float) -> str:
    if t < plateau_start(sds, sd1):
        template = "Sa = SDS (0.4 + 0.6 T / T0) = {0} × (0.4 + 0.6 × {2} / (0.2 × {1} / {0})) = {3}"
    elif t <= sd1 / sds:
        template = "Sa = SDS = {3}"
    elif t <= LONG_PERIOD_S:
        template = "Sa = SD1 / T = {1} / {2} = {3}"
    else:
        template = "Sa = SD1 TL / T^2 = {1} × 6 / {2}^2 = {3}"
    return put(template, sds, sd1, t, float(acceleration(sds, sd1, t)))


def vertical_factor(sds: float, soil: int) -> float:
    """Cv. Class VI has none, and takes the largest."""
    classes = [soil] if soil < CLASSES else range(CLASSES)
    return max(float(_read(_CV, 1.5 * sds, each)) for each in classes)


def vertical(hazard: Hazard, soil: int, periods: Floats) -> Floats:
    """The vertical spectrum of clause 2-5-2, in g."""
    sds, sd1 = design_values(hazard, soil)
    cv = vertical_factor(float(sds), soil)
    rising = cv * np.interp(periods, (0.025, 0.05), (0.65, 1.05))
    falling = np.maximum(1.05 * cv * np.sqrt(0.1 / np.maximum(periods, 0.1)), 0.5)
    ratio = np.select([periods <= 0.1, periods <= 2], [rising, falling], 0.5)
    sav: Floats = ratio * acceleration(sds, sd1, periods) / np.interp(periods, (0.2, 1), (1, 1.3))
    return sav
