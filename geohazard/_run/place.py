"""One place as a user gives it, and the hazard there."""

from dataclasses import dataclass, replace

import numpy as np

from .._engine import points, spectral
from .._engine.columns import Columns
from .._engine.settings import Settings
from .._engine.site import Site
from .._input import coordinates, pasted
from .._input.crs import parse_crs, to_wgs84
from .._input.options import real_number
from .._layers.earthquakes import catalogue, history
from .._layers.outlines import country
from .._layers.places import Place
from .._text.catalogue import OF_ROWS_ONLY, Phrases
from .._text.errors import CoordinateError, OptionError, OutsideIranError
from .._text.messages import Message, message


@dataclass(frozen=True)
class Location:
    latitude: float
    longitude: float
    place: Place | None = None
    namesakes: tuple[Place, ...] = ()
    # Only the centre of a link's view.
    is_view: bool = False

    @property
    def warnings(self) -> tuple[str, ...]:
        return ("link_without_marker",) * self.is_view + ("namesakes",) * bool(self.namesakes)


def find_site(first: object, second: object, crs: object, settings: Settings) -> Site:
    """A whole lookup."""
    spectral.require_class(settings)
    return site_at(locate(first, second, crs, settings), settings)


def site_at(location: Location, settings: Settings) -> Site:
    """Refuses a point that is not in Iran."""
    latitude, longitude = np.array([location.latitude]), np.array([location.longitude])
    return site_from_row(points.evaluate(latitude, longitude, settings), 0, location, settings)


def site_from_row(columns: Columns, index: int, location: Location, settings: Settings) -> Site:
    """As `site_at`, for a point that has been evaluated with others."""
    row = columns.row(index)
    if row["status"] != "ok":
        raise _refusal(location, row["reason"])
    for name in OF_ROWS_ONLY:
        del row[name]
    row["warnings"] += location.warnings
    return Site(
        **row | spectral.study_floor(row, settings),
        settings_file=settings.settings_file,
        earthquakes=catalogue().largest_near(location.latitude, location.longitude),
        historical_earthquakes=history().largest_near(location.latitude, location.longitude),
        place=location.place.name if location.place else None,
        place_fa=(location.place.name_fa or None) if location.place else None,
        namesakes=tuple(place.described() for place in location.namesakes),
        credits=settings.credits,
        soil_profile=settings.soil_profile or (),
    )


def _refusal(location: Location, reason: str) -> CoordinateError:
    point = f"{location.latitude:.10g}, {location.longitude:.10g}"
    words = Message.by(lambda lang: f"{point}: {Phrases(lang)('reason_' + reason)}", reason)
    if reason == "probably_swapped":
        words = replace(message("latitude_first", cause=words), code=reason)
    outside = points.REASONS[reason] == points.OUTSIDE_IRAN
    return (OutsideIranError if outside else CoordinateError)(words)


def locate(
    first: object, second: object = None, crs: object = None, settings: Settings | None = None
) -> Location:
    """The point that a name, a piece of text or two values stand for. Those may be a pair."""
    if second is None and isinstance(first, tuple | list) and len(first) == 2:
        first, second = first
    if second is None:
        if not isinstance(first, str) or not first.strip():
            raise CoordinateError.of("place_missing")
        if point := pasted.point(first):
            if crs is not None:
                raise OptionError.of("crs_with_pasted")
            return Location(point.latitude, point.longitude, is_view=point.is_view)
        if not coordinates.looks_like_coordinates(first):
            if crs is not None:
                raise OptionError.of("crs_with_name", name=first)
            place, namesakes = (settings or Settings.of()).gazetteer.find(first)
            return Location(place.latitude, place.longitude, place, tuple(namesakes))
    if crs is None:
        return Location(*_degrees(first, second))

    system = parse_crs(crs)
    y, x = _degrees(first, second) if system.is_geographic else _metres(first, second)[::-1]
    latitude, longitude = to_wgs84(system, np.array([x, y]), np.array([y, x]))
    as_given, swapped = country().holds(latitude, longitude)
    if system.is_projected and not as_given:
        raise OutsideIranError.of(
            "metres_swapped" if swapped else "metres_abroad", x=x, y=y, crs=system.name
        )
    return Location(round(float(latitude[0]), 8), round(float(longitude[0]), 8))


def _degrees(first: object, second: object) -> tuple[float, float]:
    if second is None:
        return coordinates.parse_pair(str(first))
    angles = []
    for value in (first, second):
        number = real_number(value)
        angle = coordinates.parse_angle(str(value)) if number is None else (number, None, 1)
        if angle is None:
            raise CoordinateError.of("angle_unreadable", value=value)
        angles.append(coordinates.Angle(*angle))
    pair = coordinates.ordered(*angles)
    if pair is None:
        raise CoordinateError.of(f"two_{angles[0].axis}s", one=first, other=second)
    return pair


def _metres(first: object, second: object) -> tuple[float, float]:
    if second is None:
        return coordinates.parse_projected_pair(str(first))
    x, y = (
        coordinates.parse_metres(v) if isinstance(v, str) else real_number(v)
        for v in (first, second)
    )
    if x is None or y is None or not np.isfinite([x, y]).all():
        raise CoordinateError.of("metres_unreadable", x=first, y=second)
    return x, y
