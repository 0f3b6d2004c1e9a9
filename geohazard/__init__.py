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
    from ._design.api import building, report, spectrum, wall
    from ._design.building import Building
    from ._design.report import Report
    from ._design.spectra import Spectra
    from ._design.wall import Wall
    from ._engine.site import Site
    from ._layers.earthquakes import Earthquake, HistoricalEarthquake
    from ._lookup.api import lookup
    from ._map.api import hazard_map
    from ._records.api import record
    from ._records.results import RecordAnalysis
    from ._scenario.api import scenario, scenario_file
    from ._scenario.summary import ScenarioSummary
    from ._screen.api import screen
    from ._screen.summary import ScreenSummary
    from ._screen_file import screen_file
    from ._zoning.api import ZoningSummary, zoning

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
    "ScreenSummary": "._screen.summary",
    "hazard_map": "._map.api",
    "ZoningSummary": "._zoning.api",
    "zoning": "._zoning.api",
    "lookup": "._lookup.api",
    **dict.fromkeys(("scenario", "scenario_file"), "._scenario.api"),
    "ScenarioSummary": "._scenario.summary",
    "screen": "._screen.api",
    "screen_file": "._screen_file",
    **dict.fromkeys(("spectrum", "building", "wall", "report"), "._design.api"),
    "Spectra": "._design.spectra",
    "Building": "._design.building",
    "Wall": "._design.wall",
    "record": "._records.api",
    "RecordAnalysis": "._records.results",
    "Report": "._design.report",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(_MODULE_OF[name], __name__), name)
        return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
