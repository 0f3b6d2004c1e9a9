"""Mononobe-Okabe thrust and the Richards-Elms gravity wall, for dry cohesionless fill.

The signs are those of Kramer (1996), chapter 11. Angles are in degrees.
"""

from math import atan, cos, degrees, radians, sin, sqrt, tan
from typing import NamedTuple

# Seed & Whitman (1970): the seismic part of the thrust acts this far up the wall.
INCREMENT_HEIGHT = 0.6


class Wedge(NamedTuple):
    """φ, δ, the fill's slope β, and the back's lean θ, positive where the fill rests on it."""

    friction: float
    wall_friction: float
    slope: float = 0.0
    lean: float = 0.0

    def largest_inertia_angle(self) -> float:
        """Beyond φ - β the fill itself slides; at 90° - δ - θ the thrust has no bound."""
        return min(self.friction - self.slope, 90 - self.wall_friction - self.lean - 1e-6)

    def active_coefficient(self, inertia_angle: float = 0.0) -> float:
        """KAE, which is Coulomb's KA at ψ = 0."""
        phi, delta, beta, theta, psi = map(radians, (*self, inertia_angle))
        tilt = cos(delta + theta + psi)
        root = sqrt(max(0, sin(delta + phi) * sin(phi - beta - psi)) / (tilt * cos(beta - theta)))
        return cos(phi - theta - psi) ** 2 / (cos(psi) * cos(theta) ** 2 * tilt * (1 + root) ** 2)


def inertia_angle(kh: float, kv: float) -> float:
    """The angle ψ, in degrees, by which the fill's inertia tilts its weight."""
    return degrees(atan(kh / (1 - kv)))


def thrust(coefficient: float, unit_weight: float, height: float, kv: float = 0.0) -> float:
    return 0.5 * coefficient * unit_weight * height**2 * (1 - kv)


def thrust_height(static: float, total: float, height: float) -> float:
    """Above the base. The static part acts at a third of the height."""
    increment = max(total - static, 0)
    return (static / 3 + increment * INCREMENT_HEIGHT) * height / (static + increment)


def weight_ratio(wedge: Wedge, base_friction: float, kh: float, kv: float) -> float | None:
    """W / PAE at which the wall starts to slide; None where its own inertia slides any wall."""
    slant, grip = radians(wedge.wall_friction + wedge.lean), tan(radians(base_friction))
    spare = (1 - kv) * grip - kh
    return (cos(slant) - sin(slant) * grip) / spare if spare > 1e-9 else None
