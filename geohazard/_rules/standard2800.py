"""Standard 2800: what the 3rd and 4th editions share."""

from typing import Any

import numpy as np

from .._arrays import Floats, Ints

# Table 2: the design base acceleration ratio A of each zone.
DESIGN_ACCELERATION = {1: 0.35, 2: 0.30, 3: 0.25, 4: 0.20}
ZONES = tuple(DESIGN_ACCELERATION)

_BY_ZONE = np.array([np.nan, *DESIGN_ACCELERATION.values()])


def design_acceleration(zone: Ints) -> Floats:
    """A in g for zones 1-4 (clause 2-3-3)."""
    return _BY_ZONE.take(zone)


SOIL_TYPES = ("I", "II", "III", "IV")
# The class that has no spectrum without a site study.
NEEDS_STUDY = "VI"
# No ground is slower or faster than this, in m/s; such a value is in other units.
VS30_RANGE = (30.0, 5000.0)


def soil_type(vs30: Floats) -> Ints:
    """An index into SOIL_TYPES by Table 4; -1 for NaN. 375 m/s is in two rows, and takes III."""
    soil = (vs30 <= 750).astype(np.int8) + (vs30 <= 375) + (vs30 < 175)
    return np.where(np.isnan(vs30), -1, soil)


VS30_DEPTH_M = 30.0


def counted_thickness(thickness_m: Floats) -> Floats:
    """How much of each layer, from the surface down, lies in the top 30 m."""
    return np.diff(np.minimum(np.cumsum(thickness_m), VS30_DEPTH_M), prepend=0)


def average_velocity(thickness_m: Floats, velocity: Floats) -> float:
    """The mean shear-wave velocity of the top 30 m, by Eq. 2-4."""
    counted = counted_thickness(thickness_m)
    return float(counted.sum() / (counted / velocity).sum())


def is_thin_soil_on_rock(thickness_m: Floats, velocity: Floats) -> bool:
    """Type I(b) of Table 4: stiff soil under 30 m deep, with only rock below."""
    soil = np.flatnonzero(velocity <= 750)
    if not len(soil) or soil[-1] == len(velocity) - 1:
        return False
    return bool(thickness_m[: soil[-1] + 1].sum() < VS30_DEPTH_M and velocity.min() > 375)


# Table 3, by soil type. S has a row for zones 1 and 2, and one for zones 3 and 4.
_T0, _TS = np.array([0.1, 0.1, 0.15, 0.15]), np.array([0.4, 0.5, 0.7, 1.0])
_S = np.array([[1.5, 1.5, 1.75, 1.75], [1.5, 1.5, 1.75, 2.25]])
# Where the spectrum of some soil type bends.
CORNER_PERIODS_S = np.array(sorted({*_T0, *_TS}))


def possible_soils(known: str | None, types: tuple[str, ...]) -> list[int]:
    """Indices into the types. If the type is unknown, any may govern (clause 2-3-5)."""
    return [i for i, name in enumerate(types) if (name == known if known else name != NEEDS_STUDY)]


def soil_parameters(soil: Any, zone: Any) -> tuple[Floats, Floats, Floats]:
    """T0, Ts and S, for indices into SOIL_TYPES."""
    return _T0[soil], _TS[soil], _S[np.greater(zone, 2).astype(np.intp), soil]


# Table 5, by importance group.
IMPORTANCE_FACTOR = {1: 1.4, 2: 1.2, 3: 1.0, 4: 0.8}
DEFAULT_GROUP = 3
