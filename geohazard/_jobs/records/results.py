"""What `geohazard.record` gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..._engine.site import Site
from ..._text.docstrings import with_fields
from ..._text.messages import Message
from ..design.result import Sourced
from .processing import Motion
from .suite import MeanSpectrum, Scaling


@dataclass(frozen=True, kw_only=True)
class Component:
    """One direction of one record.

    Attributes
    ----------
    name, file
        Its name, and the file that holds it; None for a rotated one.
    record
        The name of the `Record` that it belongs to.
    orientation
        "horizontal", "vertical" or "unknown".
    azimuth_deg
        Its direction in degrees clockwise from north, if known.
    points
        The number of its samples.
    dt_s
        The time between them, s.
    highpass_hz, lowpass_hz
        The corners of the filter, Hz; None where there was none.
    raw_pga_g, pga_g
        The largest sample before and after processing, g.
    pgv_cm_s
        The peak velocity, cm/s.
    significant_duration_s
        The time from 5% to 95% of the Arias intensity, s.
    epa_g, aa
        The mean Sa over 0.1 to 0.5 s divided by 2.5, in g, which is also Aa.
    epv_cm_s
        The pseudo-velocity at 1 s divided by 2.5, cm/s.
    av
        That velocity in in/s, divided by 30.
    scaled_aa, scaled_av
        Aa and Av with the component's own peak scaled to the zone's A; horizontals only.
    spectrum
        Pseudo-acceleration in g at 5% damping, at the analysis's `periods`.
    """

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
    """The coefficients of a retaining wall.

    Attributes
    ----------
    aa, av
        The effective peak acceleration and the velocity-related coefficient.
    g
        G in kh = G / d^(1/4), with d in cm.
    kh
        The horizontal seismic coefficient at the allowed displacement.
    """

    aa: float
    av: float
    g: float
    kh: float


@dataclass(frozen=True)
class SiteResponse:
    """H/V of the Fourier amplitudes over the strong part, with Konno-Ohmachi smoothing (b = 20).

    Attributes
    ----------
    peak_hz, peak_ratio
        The frequency of its highest peak, Hz, and its height.
    site_class
        Sedghi et al.'s class by that frequency: 1 above 15 Hz, 2 from 5, 3 from 2, else 4. None
        where no peak is above 3.
    frequencies_hz, ratios
        The whole curve, from 0.3 to 25 Hz.
    """

    peak_hz: float | None
    peak_ratio: float | None
    site_class: int | None
    frequencies_hz: tuple[float, ...]
    ratios: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Record:
    """The components of one station in one earthquake.

    Attributes
    ----------
    name
        Its name, from the files.
    site
        What `lookup` gives at `place`, else at the station.
    design_acceleration
        The A that it is scaled to, g. `zone` alone is enough to set it.
    wall
        `WallCoefficients`: `raw` and `scaled`, each from the horizontal with the larger G, and
        `mapped`.
    strike_deg
        The fault's strike, degrees: as given, else that of the governing fault at the station, or
        failing that at `place`.
    fault_normal, fault_parallel
        The horizontals rotated to that strike, each a `Component`. Components that start at
        different times are not rotated.
    hv
        Its `SiteResponse`, if it has all three components.
    warnings
        The codes of the warnings about this record.
    """

    name: str
    site: Site | None
    design_acceleration: float | None
    wall: Mapping[str, WallCoefficients]
    strike_deg: float | None
    fault_normal: Component | None
    fault_parallel: Component | None
    hv: SiteResponse | None
    warnings: tuple[str, ...]


@with_fields()
@dataclass(frozen=True, kw_only=True)
class RecordAnalysis(Sourced):
    """Processed accelerograms.

    Attributes
    ----------
    displacement_mm
        The wall's allowed displacement behind each kh, mm.
    causal
        Whether the filter ran forwards only.
    periods
        The periods of the components' spectra, s.
    components
        Each `Component`, in the files' order.
    records
        Each `Record`.
    mean_spectra
        A `MeanSpectrum` for the horizontals and for the verticals, where there are several.
    code_shape
        The code's B at the periods of the mean spectra.
    soil_type
        The soil type behind that shape and the scaling; None takes the worst at each period.
    scaling
        The `Scaling` of clause 2-4-1-4, if `period_s` was given.
    settings_file
        The name of the file of settings that was used, if any.
    """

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
    settings_file: str | None = None
    _notes: tuple[Message, ...] = field(default=(), repr=False)

    def warning_messages(self, lang: str = "en") -> tuple[str, ...]:
        """A sentence for each of `warnings`. `lang` is "en", the default, or "fa" for Persian."""
        said: dict[str, str] = {}
        for note in self._notes:
            said[note.code] = f"{said.get(note.code, '')} {note.said(lang)}".lstrip()
        # Only the notes on the files name what they concern.
        general = replace(self, warnings=tuple(c for c in self.warnings if c not in said))
        said |= zip(general.warnings, Sourced.warning_messages(general, lang), strict=True)
        return tuple(said[code] for code in self.warnings)
