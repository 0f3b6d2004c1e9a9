"""A district, or a fetched county, by its name."""

import re

import shapely

from ..._layers import grid
from ..._layers.names import Names, find_province, without_county_word
from ..._layers.outlines import districts, provinces
from ..._system.paths import cache_folder
from ..._text.errors import AmbiguousPlaceError, OptionError
from ..._text.messages import table
from ..features import POLYGONS, read_features
from ..positions.headers import keys

_DISTRICT_WORD = re.compile(r"(?i)^(?:بخش|bakhsh(?:-e)?|district of) | district$")
# The outline, its name in each language, and whom to credit.
Found = tuple[shapely.Geometry, dict[str, str], str | None]


def named_area(query: str) -> Found | None:
    """Only where the name says "county" or "district"; bare, it means the town."""
    name, *province = (part.strip() for part in re.split("[,،]", query, maxsplit=1))
    if _DISTRICT_WORD.search(name):
        return _chosen(query, _districts(_DISTRICT_WORD.sub("", name)), province)
    if without_county_word(name) != name:
        return _chosen(query, _counties(without_county_word(name)), province)
    return None


def _districts(name: str) -> list[Found]:
    layer = districts()
    names = [layer.names[code] for code in layer.name]
    matching = Names([_DISTRICT_WORD.sub("", each)] for each in names).matching(name)
    return [(layer.outlines[i], {"en": names[i], "fa": names[i]}, None) for i in matching]


def _counties(name: str) -> list[Found]:
    path = cache_folder() / table("fetch/layers")["counties"]["made"][0]
    if not path.is_file():
        raise OptionError.of("counties_not_fetched")
    found = read_features(path, "counties", POLYGONS)
    pairs = list(zip(found.texts(keys("name_en")), found.texts(keys("name_fa")), strict=True))
    matching = Names(map(without_county_word, pair) for pair in pairs).matching(name)
    return [
        (found.geometry[i], {"en": pairs[i][0] or pairs[i][1], "fa": pairs[i][1]}, found.credit)
        for i in matching
    ]


def _chosen(query: str, found: list[Found], province: list[str]) -> Found | None:
    if not found:
        return None
    x, y = shapely.get_coordinates(shapely.point_on_surface([each[0] for each in found])).T
    lying_in = [provinces().names[code] for code in districts().of(grid.Sites.at(y, x))[0]]
    wanted = [find_province(name).name for name in province] or lying_in
    fitting = [each for each, name in zip(found, lying_in, strict=True) if name in wanted]
    if len(fitting) > 1:
        raise AmbiguousPlaceError.of("areas_alike", name=query, count=len(fitting))
    return fitting[0] if fitting else None
