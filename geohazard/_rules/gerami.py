"""Forward directivity in steel moment frames, from Gerami & Abdollahzadeh (2013).

Each range is near-fault demand over far-fault demand at one peak acceleration, 0.35 g.
"""

from dataclasses import dataclass

import numpy as np

from .workings import put

WITHIN_KM = 15.0
STOREY_M = 3.2
MODEL_STOREYS = (3, 5, 7, 10, 15)

# The section, then the range for frames of up to 7, of 10 and of 15 storeys.
FINDINGS = {
    "storey_drift": ("4.2", (1.1, 2.6), (1.1, 2.6), (1.1, 2.6)),
    "joint_rotation": ("5.2.3", (1.1, 1.7), (1.4, 3.5), (1.4, 3.5)),
    "perimeter_column_axial": ("5.2.2", (1.03, 1.15), (1.03, 1.15), (1.15, 1.23)),
    "column_moment": ("5.2.2", (1.04, 1.20), (1.30, 1.50), (1.40, 1.56)),
    "girder_moment": ("5.3", (1.02, 1.16), (1.02, 1.16), (1.10, 1.50)),
    "column_demand_to_capacity": ("5.4", (1.1, 1.75), (1.5, 5.0), (1.5, 5.0)),
    "girder_demand_to_capacity": ("5.4", (1.1, 1.75), (1.5, 3.2), (1.5, 3.2)),
}


def model_for(height_m: float) -> int:
    """The storeys of the lowest studied frame that is at least as tall, else of the tallest."""
    return next((n for n in MODEL_STOREYS if height_m <= n * STOREY_M + 1e-9), MODEL_STOREYS[-1])


def ranges(model_storeys: int) -> dict[str, tuple[float, float]]:
    column = (model_storeys > 7) + (model_storeys > 10)
    return {name: found[1:][column] for name, found in FINDINGS.items()}


_MPA_PER_KSI, _SLENDER_M, _EXPECTED_OVER_LOWER_BOUND = 6.894757, 1.25, 1.1


@dataclass(frozen=True)
class Column:
    """A steel column by FEMA 356, for life safety.

    Attributes
    ----------
    axial_ratio
        Its compression over its lower-bound strength, P / PCL.
    control
        "force" or "deformation".
    m
        The factor on its bending strength; None where it is force-controlled.
    demand_to_capacity
        It passes up to 1.
    """

    axial_ratio: float
    control: str
    m: float | None
    demand_to_capacity: float


def column(
    axial_ratio: float, moment_ratio: float, section: tuple[float, float, float] | None
) -> tuple[Column, str]:
    """Eqs. 9 to 11 and Table 4, with the working. `moment_ratio` sums M / MCE over the axes.

    `section` is bf / 2tf, h / tw and Fye in MPa; without it the section counts as slender.
    """
    p, m = axial_ratio, _SLENDER_M
    if p > 0.5:
        # The paper takes MCE = 1.1 MCL.
        ratio = p + _EXPECTED_OVER_LOWER_BOUND * moment_ratio
        working = put("P / PCL + 1.1 Σ(M / MCE) = {} + 1.1 × {} = {}", p, moment_ratio, ratio)
        return Column(round(p, 6), "force", None, round(ratio, 6)), working
    if section:
        flange, web = np.multiply(section[:2], (section[2] / _MPA_PER_KSI) ** 0.5)
        compact, web_limits = (6, (300, 460)) if p < 0.2 else (9 * (1 - 1.7 * p), (260, 400))
        ends = (compact, _SLENDER_M)
        m = float(min(np.interp(flange, (52, 65), ends), np.interp(web, web_limits, ends)))
    ratio = p / 2 + moment_ratio / m if p < 0.2 else p + 8 / 9 * moment_ratio / m
    template = (
        "P / (2 PCL) + Σ(M / MCE) / m = {} / 2 + {} / {} = {}"
        if p < 0.2
        else "P / PCL + 8/9 Σ(M / MCE) / m = {} + 8 / 9 × {} / {} = {}"
    )
    found = Column(round(p, 6), "deformation", round(m, 6), round(ratio, 6))
    return found, put(template, p, moment_ratio, m, ratio)
