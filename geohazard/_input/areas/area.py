"""An area of Iran, with its names."""

from dataclasses import dataclass
from typing import NamedTuple

import shapely

from ..._layers import polygons
from ..._layers.outlines import Province, country
from ..._text.catalogue import Phrases
from ..._text.errors import OptionError, OutsideIranError, warn
from ..._text.messages import LANGUAGES, Message, message

_SMALLEST_KM2 = 1e-4
# Two drawings of one border differ by less.
_NOTABLE_LOSS = 0.005


class Part(NamedTuple):
    names: dict[str, str]
    outline: shapely.Geometry


@dataclass(frozen=True)
class Area:
    """Cut to Iran. `names` has one a language, and `parts` are a boundary file's features."""

    names: dict[str, str]
    outline: shapely.Geometry
    province: Province | None = None
    parts: tuple[Part, ...] = ()
    credit: str | None = None


def worded(key: str, **values: object) -> dict[str, str]:
    return {lang: Phrases(lang, "areas")(key, **values) for lang in LANGUAGES}


def in_iran(shape: shapely.Geometry, what: str | Message) -> shapely.Geometry:
    inside = polygons.polygons_of(shape & country().territory)
    if inside.is_empty:
        raise OutsideIranError.of("area_abroad", area=what)
    if polygons.square_km(inside) < _SMALLEST_KM2:
        raise OptionError.of("area_too_small", area=what)
    if (lost := 1 - inside.area / shape.area) > _NOTABLE_LOSS:
        warn(message("area_partly_abroad", share=lost, area=what))
    return inside


def around(latitude: float, longitude: float, radius_km: float, names: dict[str, str]) -> Area:
    circle = in_iran(polygons.disc(latitude, longitude, radius_km), message("the_circle"))
    said = {
        lang: worded("area_circle", radius=f"{radius_km:g}", place=names[lang]) for lang in names
    }
    return Area({lang: said[lang][lang] for lang in said}, circle)
