"""What `geohazard.record` gives. docs/records.md explains each field."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..._engine.site import Site
from ..design.result import Sourced
from .processing import Motion
from .suite import MeanSpectrum, Scaling


@dataclass(frozen=True, kw_only=True)
class Component:
    name: str
    file: str | None
    record: str
    orientation: str
    azimuth_deg: float | None
    points: int
    dt_s: float
    highpass_hz: float | None
    lowpass_hz: float | None
    raw_pga_g: float | None
    pga_g: float
    pgv_cm_s: float
    significant_duration_s: float
    epa_g: float
    epv_cm_s: float
    aa: float
    av: float
    scaled_aa: float | None
    scaled_av: float | None
    spectrum: tuple[float, ...]
    _motion: Motion = field(repr=False, compare=False)


@dataclass(frozen=True)
class WallCoefficients:
    aa: float
    av: float
    g: float
    kh: float


@dataclass(frozen=True)
class SiteResponse:
    """`site_class` is None where no crest of H/V is above 3."""

    peak_hz: float | None
    peak_ratio: float | None
    site_class: int | None
    frequencies_hz: tuple[float, ...]
    ratios: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Record:
    """The components of one station in one earthquake. `wall` has `raw`, `scaled` and `mapped`."""

    name: str
    site: Site | None
    design_acceleration: float | None
    wall: Mapping[str, WallCoefficients]
    strike_deg: float | None
    fault_normal: Component | None
    fault_parallel: Component | None
    hv: SiteResponse | None
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class RecordAnalysis(Sourced):
    """Processed accelerograms. `components` are in the files' order; each `spectrum` is Sa in g."""

    _WORDS = ("records",)

    displacement_mm: float
    causal: bool
    periods: tuple[float, ...]
    components: tuple[Component, ...]
    records: tuple[Record, ...]
    mean_spectra: Mapping[str, MeanSpectrum]
    code_shape: tuple[float, ...] | None
    soil_type: str | None
    scaling: Scaling | None
