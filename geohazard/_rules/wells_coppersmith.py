"""Wells & Coppersmith (1994), BSSA 84(4): magnitude from surface rupture length."""

import numpy as np

from .._arrays import Floats

# Tavakoli's largest magnitude anywhere in Iran; a long trace seldom breaks whole.
LARGEST_MAGNITUDE = 8.0


def regression(length_km: Floats | float) -> Floats:
    """Mw = 5.08 + 1.16 log10(L) (Table 2A, all slip types)."""
    magnitude: Floats = 5.08 + 1.16 * np.log10(length_km)
    return magnitude


def magnitude_from_length(length_km: Floats) -> Floats:
    """Rounded up to 0.1."""
    magnitude = regression(length_km)
    # Rounding first keeps 7.4 + 1e-15 from becoming 7.5.
    rounded_up: Floats = np.ceil(np.round(magnitude * 10, 9)) / 10
    return np.minimum(rounded_up, LARGEST_MAGNITUDE)


def rupture_length_km(magnitude: float) -> float:
    """log10(L) = -2.44 + 0.59 Mw, below the surface (Table 2A, all slip types)."""
    return float(10 ** (-2.44 + 0.59 * magnitude))
