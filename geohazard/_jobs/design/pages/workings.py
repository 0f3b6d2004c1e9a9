"""Each formula with its numbers put in: symbols = numbers = result."""

from itertools import pairwise

import numpy as np

from ...._engine.site import Site
from ...._layers.faults import Fault
from ...._rules import earth_pressure, sedghi, standard2800, wells_coppersmith, yaghmaei_sabegh
from ...._rules.workings import put
from ..comparisons import Attenuation
from ..spectra import SoilShape
from ..wall import Wall


def near_fault_factors(site: Site) -> str:
    paper, km = yaghmaei_sabegh, site.governing_fault_distance_km
    row = int(paper.magnitude_class(np.array(site.magnitude)))
    for i, (near, far) in enumerate(pairwise(paper.DISTANCES_KM)):
        if near < km < far:
            between = "{0} + ({1} − {0}) × ({2} − {3}) / ({4} − {3}) = {5}"
            return ";  ".join(
                put(f"{name} = {between}", *table[row][i : i + 2], round(km, 3), near, far, value)
                for name, table, value in (("Na", paper.NA, site.na), ("Nv", paper.NV, site.nv))
            )
    return ""


def magnitude(site: Site, fault: Fault) -> str:
    if site.magnitude_basis != "trace_length":
        return ""
    exact = round(float(wells_coppersmith.regression(fault.length_km)), 3)
    return put(
        "Mw = 5.08 + 1.16 log L = 5.08 + 1.16 × log({}) = {} → {}",
        fault.length_km,
        exact,
        site.magnitude,
    )


def wall_kh(g: float, displacement_mm: float | None, kh: float | None) -> str:
    return put("kh = G (d / 10 mm)^(−1/4) = {} × ({} / 10)^(−1/4) = {}", g, displacement_mm, kh)


def vs30(profile: tuple[tuple[float, float], ...], value: float | None) -> str:
    thickness, velocity = np.array(profile).T
    counted = standard2800.counted_thickness(thickness)
    terms = [put("{} / {}", d, v) for d, v in zip(counted, velocity, strict=True) if d > 0]
    return (
        put(f"Vs30 = Σd / Σ(d / Vs) = 30 / ({' + '.join(terms)}) = {{}}", value)
        if len(terms) <= 30
        else ""
    )


def from_records(shape: sedghi.Shape) -> str:
    return put(
        "B: 1 + ({2} − 1) T / {0} (T < {0});  {2} (T ≤ {1});  {2} (T / {1})^{3} (T > {1})", *shape
    )


def attenuation(found: Attenuation) -> str:
    """Fault-normal, at the period that gives Nv."""
    period = yaghmaei_sabegh.NV_PERIOD_S
    b = yaghmaei_sabegh.attenuation_coefficients("fault_normal")[period]
    site_term = "b5" if found.soil_type in standard2800.SOIL_TYPES[2:] else "b4"
    return put(
        f"Sa = exp(b1 + b2 Mw + b3 ln √(R + 10) + {site_term}) = "
        "exp({} + {} × {} + {} × ln(√({} + 10)) + {}) = {}",
        *(b["b1"], b["b2"], found.magnitude, b["b3"], found.distance_km, b[site_term]),
        found.fault_normal[found.periods.index(period)],
    )


def plateau_end(shape: SoilShape) -> str:
    return put(
        "T1 = Ts (Nv / Na)^1.5 = {} × ({} / {})^1.5 = {}",
        shape.ts_s,
        shape.nv,
        shape.na,
        shape.t1_s,
    )


_WEDGE = (
    "cos({0} − {3} − {4})^2 / (cos({4}) × cos({3})^2 × cos({1} + {3} + {4}) × "
    "(1 + √(sin({0} + {1}) × sin({0} − {2} − {4}) / (cos({1} + {3} + {4}) × cos({2} − {3}))))^2)"
)


def wall(w: Wall) -> dict[str, str]:
    angles = w.friction_angle_deg, w.wall_friction_deg, w.backfill_slope_deg, w.wall_lean_deg
    fill, height, kh, kv = w.unit_weight_kn_m3, w.wall_height_m, w.kh, w.kv
    static, total = w.static_thrust_kn_m, w.thrust_kn_m
    symbols = _WEDGE.format(*"φδβθψ").replace(" × ", " ")
    found = {
        "inertia_angle_deg": put(
            "ψ = atan(kh / (1 − kv)) = atan({} / (1 − {})) = {}", kh, kv, w.inertia_angle_deg
        ),
        "ka": put(f"KA = {_WEDGE} = {{5}}", *angles, 0, w.ka),
        "kae": put(f"KAE = {symbols} = {_WEDGE} = {{5}}", *angles, w.inertia_angle_deg, w.kae),
        "static_thrust_kn_m": put(
            "PA = KA γ H^2 / 2 = {} × {} × {}^2 / 2 = {}", w.ka, fill, height, static
        ),
        "thrust_kn_m": put(
            "PAE = KAE γ H^2 (1 − kv) / 2 = {} × {} × {}^2 × (1 − {}) / 2 = {}",
            w.kae,
            fill,
            height,
            kv,
            total,
        ),
        "thrust_height_m": put(
            "h = H (PA / 3 + {4} (PAE − PA)) / PAE = "
            "{0} × ({1} / 3 + {4} × ({2} − {1})) / {2} = {3}",
            *(
                height,
                static,
                total and static and max(total, static),
                w.thrust_height_m,
                earth_pressure.INCREMENT_HEIGHT,
            ),
        ),
        "weight_kn_m": put(
            "W = PAE (cos(δ + θ) − sin(δ + θ) tan φb) / ((1 − kv) tan φb − kh) = "
            "{0} × (cos({1} + {2}) − sin({1} + {2}) × tan({3})) / "
            "((1 − {4}) × tan({3}) − {5}) = {6}",
            *(
                total,
                w.wall_friction_deg,
                w.wall_lean_deg,
                w.base_friction_deg,
                kv,
                kh,
                w.weight_kn_m,
            ),
        ),
        "design_weight_kn_m": put(
            "F W = {} × {} = {}", w.safety_factor, w.weight_kn_m, w.design_weight_kn_m
        ),
    }
    if w._sources["kh"].kind == "user":
        return found | {
            "displacement_mm": put(
                "d = 10 mm (G / kh)^4 = 10 × ({} / {})^4 = {}", w.wall_g, kh, w.displacement_mm
            )
        }
    return found | {"kh": wall_kh(w.wall_g, w.displacement_mm, kh)}
