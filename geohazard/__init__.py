"""Earthquake hazard screening for Iran. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

from ._text.errors import (
    AmbiguousPlaceError,
    CoordinateError,
    FileError,
    GeohazardError,
    GeohazardWarning,
    OptionError,
    OutsideIranError,
    PlaceError,
)
from ._version import __version__ as __version__

if TYPE_CHECKING:
    from ._engine.site import Site
    from ._jobs.design.api import building, report, spectrum, wall
    from ._jobs.design.building import Building
    from ._jobs.design.report import Report
    from ._jobs.design.spectra import Spectra
    from ._jobs.design.wall import Wall
    from ._jobs.map.api import hazard_map
    from ._jobs.records.api import record
    from ._jobs.records.results import RecordAnalysis
    from ._jobs.scenario.api import scenario, scenario_file
    from ._jobs.scenario.summary import ScenarioSummary
    from ._jobs.screen.api import screen
    from ._jobs.screen.summary import ScreenSummary
    from ._jobs.zoning.api import ZoningSummary, zoning
    from ._layers.earthquakes import Earthquake, HistoricalEarthquake
    from ._run.files import screen_file
    from ._run.place import lookup

__all__ = [
    "AmbiguousPlaceError",
    "Building",
    "CoordinateError",
    "Earthquake",
    "FileError",
    "GeohazardError",
    "GeohazardWarning",
    "HistoricalEarthquake",
    "OptionError",
    "OutsideIranError",
    "PlaceError",
    "RecordAnalysis",
    "Report",
    "ScenarioSummary",
    "ScreenSummary",
    "Site",
    "Spectra",
    "Wall",
    "ZoningSummary",
    "building",
    "hazard_map",
    "lookup",
    "record",
    "report",
    "scenario",
    "scenario_file",
    "screen",
    "screen_file",
    "spectrum",
    "wall",
    "zoning",
]

# Imported on first use, so that a lookup never pays for pandas or the maps.
_MODULE_OF = {
    "Earthquake": "._layers.earthquakes",
    "HistoricalEarthquake": "._layers.earthquakes",
    "Site": "._engine.site",
    "ScreenSummary": "._jobs.screen.summary",
    "hazard_map": "._jobs.map.api",
    "ZoningSummary": "._jobs.zoning.api",
    "zoning": "._jobs.zoning.api",
    "lookup": "._run.place",
    **dict.fromkeys(("scenario", "scenario_file"), "._jobs.scenario.api"),
    "ScenarioSummary": "._jobs.scenario.summary",
    "screen": "._jobs.screen.api",
    "screen_file": "._run.files",
    **dict.fromkeys(("spectrum", "building", "wall", "report"), "._jobs.design.api"),
    "Spectra": "._jobs.design.spectra",
    "Building": "._jobs.design.building",
    "Wall": "._jobs.design.wall",
    "record": "._jobs.records.api",
    "RecordAnalysis": "._jobs.records.results",
    "Report": "._jobs.design.report",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(_MODULE_OF[name], __name__), name)
        return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
