"""The page's base map, colours and words."""

import base64
import io
from functools import cache
from typing import Any

from ... import _palette
from ..._input.backdrop import Backdrop
from ..._input.tiles import picture_type
from ..._layers import bundled
from ..._layers.base_map import base_map, relief
from ..._layers.parsed_layers import Derived
from ..._rules.editions import EDITIONS
from ..._text import catalogue
from ..drawing import legends
from . import building_rules
from .packing import packed

_WEST, _SOUTH, _EAST, _NORTH = 44, 25, 64, 40
_STANDINGS = [f"standing_{number}" for number in EDITIONS]
_RELIEF_PIXELS = 2400, 2140


@cache
def base() -> dict[str, Any]:
    drawn = base_map()
    return {
        "land": packed(drawn.land, 3),
        "borders": packed(drawn.borders, 3),
        "provinceBorders": packed(drawn.province_borders, 4),
        "labels": [label._asdict() for label in drawn.labels],
        "relief": _inline(RELIEF.content()),
        "reliefBounds": [[_SOUTH, _WEST], [_NORTH, _EAST]],
    }


def own(backdrop: Backdrop) -> dict[str, Any]:
    pictures = backdrop.tiles.pictures if backdrop.tiles else {}
    return {
        "address": backdrop.address,
        "overlay": None if backdrop.overlay is None else packed(backdrop.overlay, 5),
        "tiles": {"/".join(map(str, key)): _inline(content) for key, content in pictures.items()},
    }


def _relief_picture() -> bytes:
    import pyproj
    from PIL import Image

    mercator = pyproj.Transformer.from_crs(4326, 3857, always_xy=True)
    bounds = mercator.transform_bounds(_WEST, _SOUTH, _EAST, _NORTH)
    picture = io.BytesIO()
    Image.fromarray(relief("EPSG:3857", bounds, *_RELIEF_PIXELS)).save(picture, "JPEG", quality=55)
    return picture.getvalue()


RELIEF = Derived("relief.jpg", bundled.paths("relief.tif"), _relief_picture)


def _inline(picture: bytes) -> str:
    return f"data:image/{picture_type(picture)};base64,{base64.b64encode(picture).decode()}"


def colours() -> dict[str, Any]:
    return {name: value for name, value in vars(_palette).items() if name.isupper()}


def words(lang: str) -> dict[str, Any]:
    say = catalogue.Phrases(lang, "drawing", "page")
    unflagged = {key: catalogue.without_flags(say(key)) for key in _STANDINGS}
    unflagged["reason_out_of_range"] = say("reason_out_of_range_page")
    return {
        "phrases": say.all | unflagged | building_rules.phrases(lang),
        "warnings": {
            code: catalogue.without_flags(catalogue.warning_sentence(code, lang))
            for code in catalogue.warning_codes()
        },
        "standing": catalogue.standing_caveats(lang),
        "legends": {
            theme: [entry._asdict() for entry in entries]
            for theme, entries in legends.themes(say).items()
        },
    }
