"""Strong-motion stations whose Vs30 was measured."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .._rules.standard2800 import SOIL_TYPES, soil_type
from . import bundled
from .geodesy import cartesian, length, surface_km


@dataclass(frozen=True)
class Station:
    """A BHRC station near the site. It is evidence, and never sets the site's soil.

    Attributes
    ----------
    name
        The station's name.
    latitude, longitude
        Its place, WGS 84 degrees.
    vs30
        Its measured Vs30, m/s.
    soil_type
        The soil type, I to IV, of that velocity.
    distance_km
        From the site, km.
    """

    name: str
    latitude: float
    longitude: float
    vs30: float
    soil_type: str
    distance_km: float


@cache
def _stations() -> tuple[list[str], np.ndarray]:
    rows = bundled.table("vs30_stations.csv")
    numbers = [[float(row[key]) for key in ("latitude", "longitude", "vs30")] for row in rows]
    return [row["station"] for row in rows], np.array(numbers)


def nearest_station(latitude: float, longitude: float) -> Station:
    names, numbers = _stations()
    site = cartesian(np.array([latitude]), np.array([longitude]))
    km = surface_km(length(cartesian(numbers[:, 0], numbers[:, 1]) - site))
    i = int(km.argmin())
    y, x, vs30 = numbers[i].tolist()
    return Station(
        names[i], y, x, vs30, SOIL_TYPES[soil_type(numbers[i, 2:])[0]], round(float(km[i]), 1)
    )
