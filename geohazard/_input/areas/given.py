"""An area from what the user gives: a name, a box or a boundary file."""

import os
import re
from pathlib import Path

import shapely

from ..._layers.gazetteer import Gazetteer
from ..._layers.names import find_province, province_called
from ..._layers.outlines import country
from ..._layers.province_land import iran_land, land_of
from ..._rules.zone_inference import RADIUS_KM_PER_ROOT_PERSON
from ..._text.catalogue import Phrases
from ..._text.errors import OptionError, OutsideIranError, PlaceError
from ..._text.messages import message
from ..._text.spelling import exact_key
from .. import coordinates
from ..batch import ReadOptions
from ..options import real_number
from ..positions import headers
from ..readers.source import READERS
from .area import Area, in_iran, worded
from .boundary import area_of
from .named import named_area

_IRAN = headers.keys("Iran ایران")


def area_from(given: object, reading: ReadOptions, places: Gazetteer) -> Area | None:
    """None for a town, which has no outline."""
    if isinstance(given, list | tuple):
        return _box([real_number(value) for value in given])
    if not isinstance(given, str) or Path(given).suffix.lower() in READERS:
        return area_of(given, reading)
    if reading.crs is not None or reading.layer is not None:
        raise OptionError.of("boundary_options")
    if exact_key(given) in _IRAN:
        return Area(worded("area_iran"), iran_land())
    if province := province_called(given):
        names = {"en": province.name, "fa": province.name_fa}
        said = {lang: Phrases(lang)("in_province", name=name) for lang, name in names.items()}
        return Area(said, land_of(province), province)
    if coordinates.looks_like_coordinates(given):
        numbers = re.split(r"[\s,;]+", coordinates.plain(given).strip("()[] "))
        return _box([coordinates.parse_number(number) for number in numbers])
    if os.path.isfile(given):  # noqa: PTH113, since Path.is_file can raise on an odd name
        return area_of(given, reading)
    if found := named_area(given):
        return Area(found[1], in_iran(found[0], given), credit=found[2])
    if not places.knows(given):
        raise _unknown(given, places)
    return None


def radius_of(population: int | None) -> float:
    """Half as wide again as the disc that a listed town covers, in whole km."""
    return min(max(round(1.5 * RADIUS_KM_PER_ROOT_PERSON * (population or 0) ** 0.5), 5), 30)


def _unknown(name: str, places: Gazetteer) -> PlaceError:
    close: list[str] = []
    for find in (find_province, places.find):
        try:
            find(name)
        except PlaceError as error:
            close += [candidate.partition(" (")[0] for candidate in error.candidates[:3]]
    hint = message("try_areas" if close else "kinds_of_area", close=close)
    return PlaceError(message("unknown_area", name=name, hint=hint), candidates=close)


def _box(given: list[float | None]) -> Area:
    numbers = [value for value in given if value is not None and abs(value) <= 180]
    if len(numbers) != 4 or len(given) != 4:
        raise OptionError.of("box_unreadable")
    west, south, east, north = numbers
    if west >= east or south >= north:
        raise OptionError.of("box_inverted")
    box = shapely.box(west, south, east, north)
    if not box.envelope.intersects(country().territory.envelope):
        raise OutsideIranError.of("box_abroad")
    edges = dict(zip(("west", "south", "east", "north"), map("{:g}".format, numbers), strict=True))
    return Area(worded("area_box", **edges), in_iran(box, message("the_box")))
