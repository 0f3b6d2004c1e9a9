"""Looks up one site."""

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
from .._system.paths import PathLike
from .._text.catalogue import OF_ROWS_ONLY, Phrases
from .._text.errors import CoordinateError, OptionError, OutsideIranError
from .._text.messages import Message, message
from .hazard.options import Layer, SoilProfile, settings_from


@dataclass(frozen=True)
class Location:
    latitude: float
    longitude: float
    place: Place | None = None
    namesakes: tuple[Place, ...] = ()


def lookup(
    place_or_latitude: str | float,
    longitude: str | float | None = None,
    /,
    *,
    edition: int = 3,
    zone: int | None = None,
    magnitude: float | None = None,
    tavakoli_province: int | None = None,
    displacement_mm: float = 50.0,
    distance: str = "trace",
    faults: Layer | None = None,
    replace_faults: bool = False,
    zones: Layer | None = None,
    fault_zones: Layer | None = None,
    towns: Layer | None = None,
    places: Layer | None = None,
    vs30: float | PathLike | None = None,
    soil: str | int | None = None,
    soil_profile: SoilProfile | None = None,
    ss: float | Layer | None = None,
    s1: float | Layer | None = None,
    sds: float | None = None,
    sd1: float | None = None,
    crs: object = None,
) -> Site:
    """The design acceleration, fault distance, Na, Nv and wall coefficients of one site.

    Give a latitude and a longitude in WGS 84 degrees, both in one string, or a town's name in
    either script, such as "Astaneh, Gilan". With a projected `crs` give easting and northing.
    A map link that holds coordinates, a geo: address and "39S 536000 3950700" work too.

    `zone` (1-4) replaces the listed or inferred zone. `magnitude` replaces every fault's moment
    magnitude; failing that, `tavakoli_province` (1-20) does. `displacement_mm` (25-200) is the
    wall's allowed displacement. With `distance="rupture"`, Na and Nv are measured to the surface
    projection of each fault's plane instead of its trace.

    `faults`, `zones`, `fault_zones`, `towns` and `places` are your own layers, as files or frames.
    Faults are added to the bundled ones unless `replace_faults`.
    The soil is one of `soil` (I to IV), `vs30` (m/s, or a
    GeoTIFF) and `soil_profile` (pairs of thickness in m and velocity in m/s, or a table of them).
    The 5th edition needs `ss` and `s1` (in g: numbers, GeoTIFFs or polygons), or a site study's
    `sds` and `sd1`; its `soil` is a class from I to VI.
    Bad input raises a subclass of `GeohazardError`.
    """
    settings = settings_from(
        edition=edition,
        zone=zone,
        magnitude=magnitude,
        tavakoli_province=tavakoli_province,
        displacement_mm=displacement_mm,
        distance=distance,
        faults=faults,
        replace_faults=replace_faults,
        zones=zones,
        fault_zones=fault_zones,
        towns=towns,
        places=places,
        vs30=vs30,
        soil=soil,
        soil_profile=soil_profile,
        ss=ss,
        s1=s1,
        sds=sds,
        sd1=sd1,
    )
    return looked_up((place_or_latitude, longitude), crs, settings)


def looked_up(place: object, crs: object, settings: Settings) -> Site:
    """As `site_called`, but the edition's own inputs must be there."""
    spectral.require(settings)
    return site_called(place, crs, settings)


def site_at(location: Location, settings: Settings) -> Site:
    latitude, longitude = np.array([location.latitude]), np.array([location.longitude])
    return site_from(points.evaluate(latitude, longitude, settings), 0, location, settings)


def location_of(place: object, crs: object, settings: Settings) -> Location:
    """`place` is a name, coordinates in one string, or a pair."""
    first, second = place if isinstance(place, tuple | list) and len(place) == 2 else (place, None)
    return locate(first, second, crs, settings)


def site_called(place: object, crs: object, settings: Settings) -> Site:
    return site_at(location_of(place, crs, settings), settings)


def site_from(columns: Columns, index: int, location: Location, settings: Settings) -> Site:
    row = columns.row(index)
    if row["status"] != "ok":
        raise _refusal(location, row["reason"])
    for name in OF_ROWS_ONLY:
        del row[name]
    if location.namesakes:
        row["warnings"] += ("namesakes",)
    return Site(
        **row,
        earthquakes=catalogue().largest_near(location.latitude, location.longitude),
        historical_earthquakes=history().largest_near(location.latitude, location.longitude),
        place=location.place.name if location.place else None,
        place_fa=(location.place.name_fa or None) if location.place else None,
        namesakes=tuple(place.described() for place in location.namesakes),
        credits=settings.credits,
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
    """The point that a name, a piece of text or two values stand for."""
    if second is None:
        if not isinstance(first, str) or not first.strip():
            raise CoordinateError.of("place_missing")
        if point := pasted.point(first):
            if crs is not None:
                raise OptionError.of("crs_with_pasted")
            return Location(*point)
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
