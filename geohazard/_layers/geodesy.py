"""Distances on the WGS 84 ellipsoid, from straight chords between Earth-centred points.

A chord bent onto a sphere of mean radius matches the geodesic within 1 m up to 300 km and within
0.002% across Iran, and costs a few multiplications.
"""

import numpy as np

from .._arrays import Floats

EQUATORIAL_RADIUS_KM = 6378.137
ECCENTRICITY_SQUARED = 6.69437999014e-3
MEAN_RADIUS_KM = 6371.0


def _sine_and_cosine(degrees: Floats) -> tuple[Floats, Floats]:
    """From the half angle's tangent, which NumPy works out several times faster than either."""
    tangent = np.tan(np.multiply(degrees, np.pi / 360))
    twice_cos_squared = 2 / (1 + tangent * tangent)
    return tangent * twice_cos_squared, twice_cos_squared - 1


def cartesian(latitude: Floats, longitude: Floats) -> Floats:
    """Earth-centred x, y and z in km, along the first axis."""
    (sin_phi, cos_phi), (sin_lam, cos_lam) = map(_sine_and_cosine, (latitude, longitude))
    normal = EQUATORIAL_RADIUS_KM / np.sqrt(1 - ECCENTRICITY_SQUARED * sin_phi * sin_phi)
    parallel, z = normal * cos_phi, normal * (1 - ECCENTRICITY_SQUARED) * sin_phi
    return np.stack([parallel * cos_lam, parallel * sin_lam, z])


def geographic(xyz: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude of points on, or within metres of, the ellipsoid."""
    x, y, z = xyz
    phi = np.arctan2(z, (1 - ECCENTRICITY_SQUARED) * np.hypot(x, y))
    return np.degrees(phi), np.degrees(np.arctan2(y, x))


def dot(a: Floats, b: Floats) -> Floats:
    product: Floats = np.einsum("i...,i...->...", a, b)
    return product


def length(vector: Floats) -> Floats:
    return np.sqrt(dot(vector, vector))


def surface_km(chord_km: Floats) -> Floats:
    """The distance over the surface, rounded to a metre."""
    half_angle = np.arcsin(np.minimum(chord_km / (2 * MEAN_RADIUS_KM), 1.0))
    return np.round(2 * MEAN_RADIUS_KM * half_angle, 3)


def azimuth(at: Floats, direction: Floats) -> Floats:
    """Degrees clockwise from north of a Cartesian direction, seen at a Cartesian point."""
    phi, lam = np.radians(geographic(at))
    outward = direction[0] * np.cos(lam) + direction[1] * np.sin(lam)
    east = direction[1] * np.cos(lam) - direction[0] * np.sin(lam)
    north = direction[2] * np.cos(phi) - outward * np.sin(phi)
    degrees: Floats = np.degrees(np.arctan2(east, north)) % 360
    return degrees


def km_per_degree(latitude: Floats) -> Floats:
    """Of longitude and of latitude, along the last axis."""
    phi = np.radians(latitude)
    flat = 1 - ECCENTRICITY_SQUARED * np.sin(phi) ** 2
    radii = np.cos(phi) / flat**0.5, (1 - ECCENTRICITY_SQUARED) / flat**1.5
    km: Floats = np.stack(radii, axis=-1) * np.radians(EQUATORIAL_RADIUS_KM)
    return km
