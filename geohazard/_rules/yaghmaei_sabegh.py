"""Near-fault factors proposed by Yaghmaei-Sabegh & Mohammad-Alizadeh (2012), IJE 25(2)."""

import numpy as np

from .._arrays import Floats, Ints
from . import tables

NEAR_FAULT_KM = 18.0
DISTANCES_KM = (2.0, 6.0, 12.0, 18.0)
# Rows are the magnitude classes Mw < 6.6, 6.6 to 7.0, and above 7.0; columns are DISTANCES_KM.
CLASS_LIMITS = (6.6, 7.0)
# A magnitude within each class.
CLASS_MAGNITUDES = (6.0, 6.8, 7.5)
NA = ((1.0, 1.0, 1.0, 1.0), (1.2, 1.0, 1.0, 1.0), (1.4, 1.2, 1.0, 1.0))  # Table 16
NV = ((1.1, 1.0, 1.0, 1.0), (1.5, 1.2, 1.0, 1.0), (1.9, 1.5, 1.2, 1.0))  # Table 17

# Table 18: the largest magnitude of each of Tavakoli and Ghafory-Ashtiany's seismic provinces.
TAVAKOLI_MAGNITUDE = {
    1: 8.0, 2: 7.0, 3: 7.0, 4: 7.4, 5: 6.9, 6: 7.4, 7: 7.3, 8: 7.2, 9: 6.8, 10: 6.1,
    11: 7.4, 12: 7.0, 13: 6.5, 14: 7.4, 15: 7.7, 16: 7.4, 17: 7.3, 18: 7.4, 19: 7.4, 20: 7.3,
}  # fmt: skip


def magnitude_class(magnitude: Floats) -> Ints:
    """The row of Tables 16 and 17."""
    classes: Ints = (magnitude >= CLASS_LIMITS[0]).astype(np.intp) + (magnitude > CLASS_LIMITS[1])
    return classes


def factors(distance_km: Floats, magnitude: Floats) -> tuple[Floats, Floats]:
    """Na and Nv by Tables 16 and 17: linear in distance, flat beyond the end points."""
    na, nv = np.ones(distance_km.shape), np.ones(distance_km.shape)
    near = np.flatnonzero(distance_km < NEAR_FAULT_KM)
    classes = magnitude_class(magnitude.take(near))
    for row, (na_row, nv_row) in enumerate(zip(NA, NV, strict=True)):
        chosen = near.compress(classes == row)
        km = distance_km.take(chosen)
        na[chosen], nv[chosen] = (np.interp(km, DISTANCES_KM, each) for each in (na_row, nv_row))
    return na, nv


SOIL_TABLE_MAGNITUDES = (6.0, 6.2, 6.4, 6.6, 6.8, 7.0, 7.2, 7.4, 7.6)


def factors_by_soil(distance_km: float, magnitude: float, soil: str) -> tuple[float, float]:
    """Na and Nv by Tables 13-15: linear in magnitude and in distance, flat beyond the ends."""

    def factor(name: str) -> float:
        rows = [
            r for r in tables.rows("factors_by_soil") if (r["factor"], r["soil"]) == (name, soil)
        ]
        by_distance = [
            np.interp(
                magnitude,
                SOIL_TABLE_MAGNITUDES,
                [float(row[str(m)] or 1) for m in SOIL_TABLE_MAGNITUDES],
            )
            for row in rows
        ]
        return float(np.interp(distance_km, DISTANCES_KM, by_distance))

    return factor("na"), factor("nv")


# Section 4: the records behind the attenuation relation.
ATTENUATION_MAGNITUDES, ATTENUATION_KM = (5.8, 7.8), 15.0
# Eqs. 5 and 6 compare Sa with the code's at these periods.
NA_PERIOD_S, NV_PERIOD_S = 0.3, 1.0


def attenuation(
    orientation: str, magnitude: float, distance_km: float, soft: bool
) -> dict[float, float]:
    """Sa in g by period (Eq. 3), for "as_recorded" or "fault_normal". Soils III and IV are soft.

    The printed Ln(R+10)^0.5 is read as ln √(R+10). No reading reproduces Tables 13-15.
    """
    terms = {
        "b1": 1,
        "b2": magnitude,
        "b3": np.log(distance_km + 10) / 2,
        "b4": not soft,
        "b5": soft,
    }
    return {
        period: float(np.exp(sum(b[name] * x for name, x in terms.items())))
        for period, b in attenuation_coefficients(orientation).items()
    }


def attenuation_coefficients(orientation: str) -> dict[float, dict[str, float]]:
    """b1 to b5 by period (Tables 11 and 12)."""
    return {
        float(row["period_s"]): {name: float(row[name]) for name in row if name.startswith("b")}
        for row in tables.rows("attenuation")
        if row["orientation"] == orientation
    }


PLATEAU_POWER = 1.5


def plateau_end(ts: float, na: float, nv: float) -> float:
    """T1 of Eq. 7. The paper prints the ratio upside down, which breaks the spectrum in two."""
    return float(ts * (nv / na) ** PLATEAU_POWER)
