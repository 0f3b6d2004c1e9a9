"""Near-fault factors of other codes, from Yaghmaei-Sabegh & Mohammad-Alizadeh (2012)."""

import numpy as np

# Each factor by distance in km.
Table = tuple[dict[float, float], dict[float, float]]

# Tables 2 and 3, by source type.
UBC97: dict[str, Table] = {
    "A": ({2: 1.5, 5: 1.2, 10: 1.0}, {2: 2.0, 5: 1.6, 10: 1.2, 15: 1.0}),
    "B": ({2: 1.3, 5: 1.0, 10: 1.0}, {2: 1.6, 5: 1.2, 10: 1.0, 15: 1.0}),
    "C": ({2: 1.0}, {2: 1.0}),
}
# Tables 5 and 6: rock sites by the Chelungpu fault, Mw 7.3.
TAIWAN: Table = ({2: 1.34, 4: 1.16, 6: 1.0}, {2: 1.70, 6: 1.30, 10: 1.0})
# Table 8: stiff soil, by intensity. It has blanks, and ends at 15 km with some factors above 1.
CHINA: dict[str, Table] = {
    "VII": ({2: 1.0, 15: 1.0}, {2: 1.7, 15: 1.0}),
    "VIII": ({2: 1.8, 15: 1.2}, {2: 1.9, 8: 1.0, 15: 1.0}),
    "IX": ({2: 1.2, 6: 1.2, 15: 1.0}, {2: 1.8, 9: 1.6, 15: 1.5}),
}
CHINA_KM = 15.0


def factors(table: Table, distance_km: float) -> tuple[float, float]:
    na, nv = (float(np.interp(distance_km, list(row), list(row.values()))) for row in table)
    return na, nv


def ubc_source_type(magnitude: float, slip_rate_mm_yr: float) -> str:
    """UBC 97's type of seismic source, by Table 1."""
    if magnitude >= 7.0 and slip_rate_mm_yr >= 5:
        return "A"
    return "C" if magnitude < 6.5 and slip_rate_mm_yr <= 2 else "B"
