"""One retaining wall: kh against displacement, the thrust, and the weight that holds it."""

import math
from dataclasses import dataclass

import numpy as np

from ..._engine.site import Site
from ..._input.options import declared
from ..._rules import earth_pressure, komak_panah
from ..._rules.earth_pressure import Wedge
from ..._text import catalogue
from ..._text.citation import ASSUMED, GIVEN, Cite
from ..._text.docstrings import with_fields
from ..._text.errors import OptionError
from .result import Result, rounded

_OPTIONS = {name: option.en for name, option in declared("design.wall").items()}
_DISPLACEMENTS_MM = (25, 30, 40, 50, 60, 75, 100, 125, 150, 175, 200)
_OF_THE_SITE = ("fault", "factors", "magnitude", "above", "earthquake", "user_faults", "vs30")
_PAPER, _THRUST = Cite("paper", "komak_panah", "Eq. 4, Table 2"), Cite("paper", "mononobe_okabe")
_WEIGHT = Cite("paper", "richards_elms")
_SOURCES = {
    "ka": Cite("paper", "coulomb"),
    "static_thrust_kn_m": Cite("paper", "coulomb"),
    "inertia_angle_deg": _THRUST,
    "kae": _THRUST,
    "thrust_kn_m": _THRUST,
    "largest_kh": _THRUST,
    "thrust_height_m": Cite("paper", "seed_whitman"),
    "weight_kn_m": _WEIGHT,
    "design_weight_kn_m": _WEIGHT,
}


@dataclass(frozen=True)
class WallCase:
    """The wall at one allowed displacement.

    Attributes
    ----------
    displacement_mm
        That displacement, mm.
    kh
        The horizontal seismic coefficient.
    thrust_kn_m, weight_kn_m
        As in `Wall`, kN/m; None where there is no wall, or no solution.
    """

    displacement_mm: float
    kh: float
    thrust_kn_m: float | None
    weight_kn_m: float | None


@with_fields(catalogue.meanings(catalogue.fields()), _OPTIONS)
@dataclass(frozen=True, kw_only=True)
class Wall(Result):
    """A retaining wall, for each metre of its length.

    Its own measures and forces are None unless it was described. Where a force has no solution it
    is None too, and a warning says why.

    Attributes
    ----------
    kh
        The horizontal seismic coefficient, from the displacement or as given.
    displacement_mm
        The allowed displacement, mm. For a given kh it is None outside 25 to 200 mm.
    inertia_angle_deg
        ψ, by which the fill's inertia tilts its weight, degrees.
    ka, kae
        The coefficients of active pressure, by Coulomb and by Mononobe-Okabe.
    static_thrust_kn_m, thrust_kn_m
        The thrust without and with the earthquake, kN/m.
    thrust_height_m
        Where the thrust acts above the base, m.
    weight_kn_m, design_weight_kn_m
        The weight that keeps the wall from sliding, kN/m, and that times the safety factor.
    largest_kh
        Where no wedge of fill is in equilibrium, the largest kh that has a solution.
    curve
        A `WallCase` for each of several displacements from 25 to 200 mm.
    """

    kh: float
    kv: float | None = None
    wall_height_m: float | None = None
    friction_angle_deg: float | None = None
    wall_friction_deg: float | None = None
    base_friction_deg: float | None = None
    backfill_slope_deg: float | None = None
    wall_lean_deg: float | None = None
    unit_weight_kn_m3: float | None = None
    safety_factor: float | None = None
    wall_g: float
    displacement_mm: float | None
    inertia_angle_deg: float | None = None
    ka: float | None = None
    kae: float | None = None
    static_thrust_kn_m: float | None = None
    thrust_kn_m: float | None = None
    thrust_height_m: float | None = None
    weight_kn_m: float | None = None
    design_weight_kn_m: float | None = None
    largest_kh: float | None = None
    curve: tuple[WallCase, ...]


def evaluate(site: Site, given: dict[str, float], is_displacement_given: bool) -> Wall:
    kh = given.pop("kh", None)
    inputs = _with_defaults(given) if given else {}
    displacement: float | None = site.wall_displacement_mm
    if kh is not None:
        low, high = komak_panah.DISPLACEMENT_RANGE_MM
        displacement = round(komak_panah.displacement_mm(site.wall_g, max(kh, 1e-9)), 1)
        displacement = displacement if low <= displacement <= high else None
    used = _kh(site, site.wall_displacement_mm) if kh is None else kh
    forces, problem = _forces(inputs, used)
    sources = {name: GIVEN if name in given else ASSUMED for name in inputs}
    sources |= {"wall_g": _PAPER, "curve": _PAPER, **{name: _SOURCES[name] for name in forces}}
    sources |= (
        {"kh": _PAPER, "displacement_mm": GIVEN if is_displacement_given else ASSUMED}
        if kh is None
        else {"kh": GIVEN, "displacement_mm": _PAPER}
    )
    raised = [problem, displacement is None and "displacement_out_of_range", inputs and "dry_fill"]
    raised.append(inputs.get("kv", 0) != 0 and "kv_one_sign")
    of_site = [c for c in site.warnings if not c.startswith(_OF_THE_SITE)]
    return Wall(
        site=site,
        warnings=(*(code for code in raised if isinstance(code, str)), *of_site),
        _sources=sources,
        _workings={},
        wall_g=site.wall_g,
        displacement_mm=displacement,
        kh=rounded(used),
        curve=tuple(_case(site, inputs, mm) for mm in _DISPLACEMENTS_MM),
        **{name: rounded(value) for name, value in (inputs | forces).items()},
    )


def _kh(site: Site, displacement_mm: float) -> float:
    return float(komak_panah.horizontal_coefficient(np.array(site.wall_g), displacement_mm))


def _case(site: Site, inputs: dict[str, float], displacement_mm: float) -> WallCase:
    kh = _kh(site, displacement_mm)
    forces = {name: rounded(value) for name, value in _forces(inputs, kh)[0].items()}
    return WallCase(
        displacement_mm, rounded(kh), forces.get("thrust_kn_m"), forces.get("weight_kn_m")
    )


def _wedge(inputs: dict[str, float]) -> Wedge:
    names = "friction_angle_deg", "wall_friction_deg", "backfill_slope_deg", "wall_lean_deg"
    return Wedge(*(inputs[name] for name in names))


def _with_defaults(given: dict[str, float]) -> dict[str, float]:
    if not {"wall_height_m", "friction_angle_deg"} <= given.keys():
        raise OptionError.of("wall_incomplete")
    phi = given["friction_angle_deg"]
    defaults = {
        name: o.default for name, o in declared("design.wall").items() if o.default is not None
    }
    inputs = {"wall_friction_deg": phi / 2, "base_friction_deg": 2 * phi / 3, **defaults, **given}
    _, delta, beta, theta = _wedge(inputs)
    for impossible, cause in (
        (delta > phi, "wall_friction_too_high"),
        (abs(beta) > phi, "fill_too_steep"),
        (abs(beta - theta) >= 90, "no_wedge"),
        (delta + theta >= 89, "wedge_cannot_slide"),
        (phi - theta >= 90, "wall_overhangs"),
    ):
        if impossible:
            raise OptionError.of(cause)
    return inputs


def _forces(inputs: dict[str, float], kh: float) -> tuple[dict[str, float], str | None]:
    """As many as have a solution, and the code of the warning that says why the rest have none."""
    if not inputs:
        return {}, None
    wedge, kv, height = _wedge(inputs), inputs["kv"], inputs["wall_height_m"]
    psi, ka = earth_pressure.inertia_angle(kh, kv), wedge.active_coefficient()
    static = earth_pressure.thrust(ka, inputs["unit_weight_kn_m3"], height)
    steepest = wedge.largest_inertia_angle()
    forces = {"inertia_angle_deg": psi, "ka": ka, "static_thrust_kn_m": static}
    if psi > steepest:
        return forces | {
            "largest_kh": (1 - kv) * math.tan(math.radians(steepest))
        }, "no_thrust_solution"
    kae = wedge.active_coefficient(psi)
    total = earth_pressure.thrust(kae, inputs["unit_weight_kn_m3"], height, kv)
    acts_at = earth_pressure.thrust_height(static, total, height)
    forces |= {"kae": kae, "thrust_kn_m": total, "thrust_height_m": acts_at}
    ratio = earth_pressure.weight_ratio(wedge, inputs["base_friction_deg"], kh, kv)
    if ratio is None or ratio <= 1e-9:
        return forces, "base_slides" if ratio is None else "sliding_does_not_govern"
    weight = ratio * total
    return forces | {
        "weight_kn_m": weight,
        "design_weight_kn_m": weight * inputs["safety_factor"],
    }, None
