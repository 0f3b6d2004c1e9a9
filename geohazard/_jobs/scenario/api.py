"""The shaking from one earthquake, at sites or over an area."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, Unpack

import pandas as pd

from ... import _palette
from ..._engine.settings import Settings
from ..._input.fault_planes import slip_type
from ..._input.options import checked, declared
from ..._input.readers.source import READERS
from ..._output.drawing import charts
from ..._output.screened import Screened
from ..._output.writers.common import Run
from ..._output.writers.target import WRITERS
from ..._run.hazard.options import Layer, input_files, settings_from, vs30_from
from ..._run.site_list import FileOptions, Progress, read_options
from ..._run.summary_text import phrases
from ..._run.vs30 import SiteList
from ..._system.paths import PathLike, replacing, require_suffix
from ..._text.errors import OptionError
from ..screen.api import whole_frame
from . import earthquake, rupture_file
from .earthquake import Earthquake, Given
from .one_site import OneSite
from .shaking import Shaking
from .summary import ScenarioSummary

Sites: TypeAlias = Layer | Sequence[float]
_OF_SETTINGS = ("faults", "replace_faults", "places", "edition", "zone", "ss", "s1", "sds", "sd1")
_PAGES = (".html", ".htm")


class ScenarioOptions(FileOptions, total=False):
    """See `geohazard.scenario`."""

    fault: str | None
    epicentre: str | Sequence[float] | None
    rupture: Layer | None
    magnitude: float | None
    mechanism: str | None
    crustal: bool
    vs30: float | PathLike | None
    vs30_column: str | None
    faults: Layer | None
    replace_faults: bool
    places: Layer | None
    edition: int
    zone: int | None
    ss: float | Layer | None
    s1: float | Layer | None
    sds: float | None
    sd1: float | None


def scenario(
    sites: Sites, /, *, lang: str = "en", **options: Unpack[ScenarioOptions]
) -> pd.DataFrame:
    """The median and 84th-percentile PGA, and Sa at 0.2 s and 1 s, that one earthquake gives.

    It is an estimate, often off by a factor of two, and neither a code value nor a probability.
    `sites` is one place, as for `lookup`, or a file or a frame, as for `screen`.

    The earthquake is a `fault` by name or id, an `epicentre`, or a `rupture` file, with a
    `magnitude` where it has none or you want another. With none of the three, each site gets the
    fault that shakes it most. In the Makran, `crustal` says that it is no subduction earthquake.
    A row's own Vs30 column comes before `vs30` (m/s, or a GeoTIFF); else 560 m/s is assumed.

    `attrs` holds the `earthquake` and the `notes`, and for one place the whole `spectrum` with
    that of the code, which `edition`, `zone` and the 5th edition's values choose.
    """
    run = run_of(sites, lang, options)
    frame = whole_frame(sites, list(run.parts()))
    frame.attrs |= {"earthquake": run.shaking.earthquake.title.said(lang), "notes": run.notes()}
    if isinstance(run, OneSite):
        frame.attrs["spectrum"] = run.spectrum()
    return frame


def scenario_file(
    sites: Sites,
    output: PathLike,
    /,
    *,
    radius_km: float | None = None,
    resolution_m: float | None = None,
    paper: str = "A3",
    lang: str = "en",
    progress: Progress | None = None,
    **options: Unpack[ScenarioOptions],
) -> ScenarioSummary:
    """As `scenario`, into any format of `screen_file`, or for one place a .png, .pdf or .svg plot.

    If `output` is a folder, `sites` is an area as for `zoning`, and it gets GeoTIFFs, a sheet and
    the interactive map. The files appear whole or not at all.
    """
    inputs = [sites, options.get("rupture"), *input_files(options)]
    sizes = checked({"radius_km": radius_km, "resolution_m": resolution_m}, "zoning.area")
    is_folder = os.path.isdir(output)  # noqa: PTH112
    if is_folder or not Path(output).suffix or str(output).endswith(("/", os.sep)):
        from ..._output.rasters import Grid
        from ..._run import area
        from ..._run.any_area import any_area
        from ..zoning.contents import checked_paper

        paper, shaking = checked_paper(paper), _shaking(lang, options)
        _refuse_list_options(options, "crs", "layer")
        found = any_area(sites, sizes.get("radius_km"), read_options(options), shaking.settings)
        grid = Grid.over(found.outline, sizes.get("resolution_m"))
        return area.write(found, grid, shaking, output, paper, inputs, progress)
    if sizes:
        raise OptionError.of("area_needs_folder")
    run = run_of(sites, lang, options)
    plots = charts.SUFFIXES if isinstance(run, OneSite) else ()
    suffix = require_suffix(output, [*WRITERS, *_PAGES, *plots])
    with replacing(output, inputs) as draft:
        if isinstance(run, OneSite) and suffix in plots:
            run.write_plot(draft)
        else:
            _write_rows(run.counted_parts(progress), draft, run)
    return replace(run.summary(), files=(Path(output),))


def _write_rows(parts: Iterator[Screened], path: Path, run: OneSite | SiteList) -> None:
    shaking, lang = run.shaking, run.shaking.say.lang
    if path.suffix.lower() in _PAGES:
        from .page import of_sites

        return of_sites(parts, shaking).write(path)
    title = shaking.earthquake.title.said(lang)
    about = Run(shaking.settings, lang, lambda: (title, *run.notes()), ("pga_g", _palette.SHAKING))
    WRITERS[path.suffix.lower()](parts, path, about)


def run_of(sites: object, lang: str, options: Any) -> OneSite | SiteList:
    shaking = _shaking(lang, options)
    is_text = isinstance(sites, str) and Path(sites).suffix.lower() not in READERS
    is_name = is_text and not os.path.isfile(str(sites))  # noqa: PTH113
    if is_name or (isinstance(sites, tuple | list) and len(sites) == 2):
        _refuse_list_options(options, "crs")
        return OneSite(sites, options.get("crs"), shaking)
    return SiteList(sites, read_options(options), shaking, options.get("vs30_column"))


def _refuse_list_options(options: Any, *but: str) -> None:
    for name in (*declared("screen.reading"), "vs30_column"):
        if name not in but and options.get(name) is not None:
            raise OptionError.of("only_for_a_list", option=name.replace("_", "-"))


def _shaking(lang: str, options: Any) -> Shaking:
    say = phrases(lang)
    if unknown := sorted(options.keys() - ScenarioOptions.__annotations__.keys()):
        raise OptionError.of("unknown_option", option=unknown[0])
    settings = settings_from(**{n: options[n] for n in _OF_SETTINGS if options.get(n) is not None})
    return Shaking(
        _earthquake(checked(options, "scenario.earthquake"), settings),
        vs30_from(options.get("vs30")),
        settings,
        say,
    )


def _earthquake(options: dict[str, Any], settings: Settings) -> Earthquake:
    mechanism = options.get("mechanism")
    if mechanism is not None and (mechanism := slip_type(str(mechanism))) is None:
        raise OptionError.of("unknown_mechanism", value=options["mechanism"])
    magnitude = round(options["magnitude"], 4) if "magnitude" in options else None
    given = Given(magnitude, mechanism, bool(options.get("crustal")))
    if "epicentre" in options:
        for other in {"fault", "rupture"} & options.keys():
            raise OptionError.of("not_both", one="--epicentre", other=f"--{other}")
        return earthquake.of_epicentre(options["epicentre"], settings, given)
    if "rupture" in options:
        return rupture_file.of_file(options["rupture"], options.get("fault"), given)
    if "fault" in options:
        return earthquake.of_fault(options["fault"], settings, given)
    return earthquake.of_all_faults(settings, given)
