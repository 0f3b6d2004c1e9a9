"""Site coefficients from accelerograms."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import numpy as np

from ..._engine import soil as soils
from ..._engine.settings import Settings
from ..._engine.site import Site
from ..._input.options import Numbers, checked, number_list
from ..._layers.rasters import Raster
from ..._output.drawing import charts
from ..._run.docstrings import documented
from ..._run.hazard.options import input_files, settings_from
from ..._run.place import Location, locate, site_at
from ..._run.with_settings import reads_settings
from ..._system.paths import Outputs, PathLike, write_all
from ..._text.errors import CoordinateError, OptionError
from ..design.result import phrases
from ..design.spectra import checked_periods
from ..keywords import HazardOptions
from . import analysis, processing, reading
from .pages import blocks, figure
from .results import RecordAnalysis
from .station import Setting
from .units import checked_unit

_USUAL_PERIODS = np.unique(
    [0, *(float(f"{t:.3g}") for t in np.geomspace(0.01, 10, 91)), *blocks.SHOWN_PERIODS]
)
_SHORTEST_PERIOD_S = 0.001


@documented("record")
@reads_settings("record")
def record(
    files: PathLike | Sequence[PathLike],
    /,
    *,
    units: str | None = None,
    dt_s: float | None = None,
    components: str | Sequence[str] | None = None,
    highpass_hz: float | None = None,
    lowpass_hz: float | None = None,
    causal: bool = False,
    periods: Numbers | None = None,
    place: str | Sequence[float] | None = None,
    strike_deg: float | None = None,
    azimuth_deg: float | None = None,
    period_s: float | None = None,
    output: Outputs | None = None,
    lang: str = "en",
    crs: object = None,
    **options: Unpack[HazardOptions],
) -> RecordAnalysis:
    """Peaks, spectra, wall coefficients, site class and scale factor, from accelerograms.

    Plain columns need `units` and `dt_s` unless they state them. V2, AT2 and processed DYNA files
    are filtered only on request. The 5th edition is refused, and `period_s` needs the 3rd.

    Parameters
    ----------
    files : path or list of paths
        BHRC V1, CSMIP V2, PEER AT2, DYNA (ESM, ITACA, AFAD), SeismoSignal or plain columns.
    ss, s1, sds, sd1 : optional
        Refused here, since they belong to the 5th edition.

    Returns
    -------
    RecordAnalysis
        The values of each component and each record, and with `period_s` the scale factor.

    Examples
    --------
    >>> import geohazard
    >>> import numpy
    >>> seconds = numpy.arange(2000) * 0.01
    >>> numpy.savetxt("sine.txt", 0.2 * numpy.sin(2 * numpy.pi * seconds))
    >>> found = geohazard.record("sine.txt", units="g", dt_s=0.01, components="L")
    >>> found.components[0].raw_pga_g
    0.2
    """
    say, settings = phrases(lang, "records"), settings_from(**options)
    if not settings.rules.HAS_ZONES:
        raise OptionError.of("records_need_zones")
    given = checked(locals(), "records.columns", "records.processing", "records.site")
    paths = [files] if isinstance(files, str | os.PathLike) else number_list("files", files)
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise OptionError.of("files_not_paths")
    setting = Setting(
        periods=_USUAL_PERIODS if periods is None else _periods(given["periods"]),
        zone=settings.zone,
        displacement_mm=settings.displacement_mm,
        strike_deg=given.get("strike_deg"),
        azimuth_deg=given.get("azimuth_deg"),
    )
    period_s, corners = given.get("period_s"), (given.get("highpass_hz"), given.get("lowpass_hz"))
    names = (
        re.findall(r"[^\s,;،]+", components)
        if isinstance(components, str)
        else list(map(str, components or ()))
    )
    chosen = _chosen_site(place, crs, settings)

    unit = None if units is None else checked_unit(units)
    traces = reading.traces(paths, unit, given.get("dt_s"), names)
    if azimuth_deg is not None and all(
        t.azimuth_deg is not None or t.orientation == "vertical" for t in traces
    ):
        raise OptionError.of("azimuth_not_needed")
    motions = [processing.processed(trace, *corners, bool(causal)) for trace in traces]
    stations = {trace.record: trace.station for trace in traces}
    stations |= {trace.record: trace.station for trace in traces if trace.station}
    sites = {name: _station_site(point, settings) for name, point in stations.items()}
    soil = chosen.soil_type if chosen else soils.given_type(settings)
    found = analysis.evaluate(
        traces, motions, sites, chosen, setting, settings, soil, period_s, bool(causal)
    )

    def plot(path: Path) -> None:
        subject = say("semicolon").join(each.name for each in found.records)[:400]
        charts.write(figure.picture(found, say), subject, blocks.cautions(found, say), path, say)

    writers = {
        ".csv": lambda path: path.write_bytes(blocks.spectra_csv(found)),
        **dict.fromkeys(charts.SUFFIXES, plot),
    }
    write_all(output, writers, [*paths, *input_files(options)])
    return found


def _periods(given: list[float]) -> np.ndarray:
    periods = checked_periods(given)
    if ((periods > 0) & (periods < _SHORTEST_PERIOD_S)).any():
        raise OptionError.of("period_too_short", least=_SHORTEST_PERIOD_S)
    return periods


def _chosen_site(place: object, crs: object, settings: Settings) -> Site | None:
    if place is None:
        if crs is not None or isinstance(settings.vs30, Raster):
            raise OptionError.of("needs_place")
        return None
    return site_at(locate(place, None, crs, settings), settings)


def _station_site(point: tuple[float, float] | None, settings: Settings) -> Site | None:
    try:
        return None if point is None else site_at(Location(*point), settings)
    except CoordinateError:
        return None
