"""The design spectra of a site."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..._arrays import Floats
from ..._engine import points
from ..._layers.stations import Station, nearest_station
from ..._rules import sedghi, yaghmaei_sabegh
from ..._rules.editions import edition3
from ..._rules.editions.periods import USUAL_PERIODS, VERTICAL_CORNERS
from ..._rules.editions.protocol import Value, Values
from ..._rules.standard2800 import design_acceleration
from ..._text import catalogue
from ..._text.citation import Cite, near_fault_paper
from ..._text.docstrings import with_fields
from ..._text.errors import OptionError
from . import comparisons
from .comparisons import Attenuation, Factors
from .ground import Ground
from .result import Result, rounded

MOST_PERIODS = 10_000


@dataclass(frozen=True, kw_only=True)
class SoilShape:
    """The constants of the spectrum on one soil. What the edition lacks is None.

    Attributes
    ----------
    t0_s, ts_s
        The periods at which the plateau begins and ends, s.
    s, s0
        The soil's S, and the 4th edition's S0.
    na, nv
        The near-fault factors on this soil.
    t1_s
        The period at which the near-fault plateau ends, s.
    sds, sd1
        The 5th edition's design values at short periods and at 1 s, g.
    fs, f1
        Its site factors on Ss and S1.
    tl_s
        Its long-period corner TL, s.
    cv
        Its factor for the vertical spectrum.
    surface_pga
        Its peak acceleration at the surface, g.
    """

    t0_s: float
    ts_s: float
    s: float | None = None
    s0: float | None = None
    na: float | None = None
    nv: float | None = None
    t1_s: float | None = None
    sds: float | None = None
    sd1: float | None = None
    fs: float | None = None
    f1: float | None = None
    tl_s: float | None = None
    cv: float | None = None
    surface_pga: float | None = None


@with_fields(catalogue.meanings(catalogue.fields()))
@dataclass(frozen=True, kw_only=True)
class Spectra(Result):
    """The design spectra of a site, at 5% damping and before I and R.

    Attributes
    ----------
    soil_type
        As given, or from the Vs30. Where it is None, each period takes the worst type.
    shapes
        A `SoilShape` for each soil type that the site may have.
    periods
        The periods, s.
    spectra
        Sa in g at those periods, for each spectrum by name. `code` is the edition's own;
        docs/design.md lists the others.
    nearest_station
        The nearest strong-motion `Station` with a measured Vs30.
    factors
        Na and Nv by each method that is compared, as `Factors`.
    attenuation
        The paper's `Attenuation` relation, within 18 km of the governing fault.
    """

    edition: int
    design_acceleration: float
    soil_type: str | None
    shapes: Mapping[str, SoilShape]
    periods: tuple[float, ...]
    spectra: Mapping[str, tuple[float, ...]]
    nearest_station: Station | None
    factors: Mapping[str, Factors]
    attenuation: Attenuation | None
    sds: float | None = None
    sd1: float | None = None
    ss_basis: str | None = None


def checked_periods(given: Sequence[float]) -> Floats:
    if not 0 < len(given) <= MOST_PERIODS:
        raise OptionError.of("period_count", most=MOST_PERIODS)
    return np.unique(given)


def _shape(ground: Ground, soil: int, own: Mapping[str, float]) -> SoilShape:
    if not ground.settings.rules.HAS_ZONES:
        return SoilShape(**own)
    na, nv = ground.factors(soil)
    end = round(yaghmaei_sabegh.plateau_end(own["ts_s"], na, nv), 4)
    return SoilShape(**own, na=na, nv=nv, t1_s=end)


def _near_fault(ground: Ground, periods: Floats) -> Floats:
    """The paper scales the 3rd edition's spectrum, so it takes that edition's zone."""
    at = np.array([ground.site.latitude]), np.array([ground.site.longitude])
    zone = points.evaluate(*at, ground.settings.adjusted(edition=edition3.NUMBER))["zone"]
    b = [edition3.response_factor(periods, s, zone, *ground.factors(s)) for s in ground.soils]
    sa: Floats = design_acceleration(zone) * np.max(b, axis=0)
    return sa


def _from_papers(ground: Ground, periods: Floats, code: Floats) -> Values:
    peak = ground.settings.rules.peak(vars(ground.site))

    def from_records(table: Sequence[sedghi.Shape]) -> Value:
        highest = np.max([table[soil].at(periods) for soil in ground.soils], axis=0)
        return Value(peak * highest, Cite("paper", "sedghi", "Eq. 4, Table 4"))

    near = _near_fault(ground, periods)
    return {
        "near_fault": Value(near, near_fault_paper(f"Eq. 7, {ground.factor_source.where}")),
        "envelope": Value(np.maximum(code, near), Cite("paper", "gerami", "section 6")),
        "sedghi_horizontal": from_records(sedghi.HORIZONTAL),
        "sedghi_vertical": from_records(sedghi.VERTICAL),
    }


def design_spectrum(ground: Ground, periods: Floats) -> Floats:
    rules, hazard = ground.settings.rules, vars(ground.site)
    sa: Floats = np.max([rules.spectrum(hazard, soil, periods) for soil in ground.soils], axis=0)
    return sa


def evaluate(ground: Ground, given_periods: Sequence[float] | None = None) -> Spectra:
    """The papers scale A and use the older soil types, so they go only with zones."""
    ground.require_values()
    site, rules, hazard = ground.site, ground.settings.rules, vars(ground.site)
    own = {soil: rules.shape(hazard, soil) for soil in ground.soils}
    shapes = {rules.SOIL_TYPES[soil]: _shape(ground, soil, own[soil].value) for soil in own}
    corners = (t for shape in shapes.values() for t in (shape.t0_s, shape.ts_s, shape.t1_s) if t)
    usual = [*USUAL_PERIODS, *corners, *([] if rules.HAS_ZONES else VERTICAL_CORNERS)]
    periods = checked_periods(usual if given_periods is None else given_periods)
    code = design_spectrum(ground, periods)
    curves = {
        "code": Value(code, rules.cite("spectrum")),
        **(_from_papers(ground, periods, code) if rules.HAS_ZONES else {}),
        **rules.further_spectra(hazard, ground.soils, periods),
    }
    sources = {
        "soil_type": ground.soil_source,
        "shapes": rules.cite("shape"),
        **{f"spectra.{name}": curve.source for name, curve in curves.items()},
    }
    station, factors, attenuation = None, {}, None
    if rules.HAS_ZONES:
        station = nearest_station(site.latitude, site.longitude)
        factors, attenuation = comparisons.factors(ground), comparisons.attenuation(ground)
        sources |= {
            "nearest_station": Cite("measured", "stations"),
            **{f"factors.{name}": near_fault_paper(at) for name, at in comparisons.TABLES.items()},
            "attenuation": near_fault_paper("Eq. 3, Tables 11-12"),
        }
    else:
        sources["shapes.cv"] = sources["shapes.surface_pga"] = curves["vertical"].source._replace(
            where="Tables 2-3, 2-4"
        )
    return Spectra(
        site=site,
        warnings=ground.warnings(
            **dict.fromkeys(rules.CAVEATS.spectra, True),
            rising_branch_unbounded="upper_bound" in site.warnings,
            sedghi_below_code=rules.HAS_ZONES,
            attenuation_mismatch=attenuation,
        ),
        _sources=sources,
        _workings={f"shapes.{rules.SOIL_TYPES[soil]}": own[soil].working for soil in own},
        edition=site.edition,
        design_acceleration=site.design_acceleration,
        soil_type=site.soil_type,
        shapes=shapes,
        periods=tuple(map(rounded, periods)),
        spectra={name: tuple(map(rounded, curve.value)) for name, curve in curves.items()},
        nearest_station=station,
        factors=factors,
        attenuation=attenuation,
        sds=site.sds,
        sd1=site.sd1,
        ss_basis=site.ss_basis,
    )
