"""Soil types, layered profiles and lists of numbers, as people give them."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._rules.standard2800 import SOIL_TYPES, VS30_DEPTH_M, VS30_RANGE
from .._text.errors import FileError, OptionError
from .._text.messages import message, quoted
from .coordinates import parse_number, plain
from .options import in_range, number_list

Profile = tuple[tuple[float, float], ...]
_FILLER = re.compile(
    r"(?i)soil|type|class|site|رده|نوع|خاک|زمین|تیپ|\s|\.0$|(?<=[IV1-6])-?\(?[ab]\)?$"
)
_INLINE = re.compile(r"[\d\s.,;:/-]*:[\d\s.,;:/-]*")
_THICKNESS = "thickness thickness_m d d_m h h_m ضخامت ضخامت_متر"
_VELOCITY = "vs vs_m_s vsi velocity velocity_m_s shear_wave_velocity سرعت سرعت_موج_برشی"
_MOST_LAYERS = 10_000


def soil_called(given: object, types: tuple[str, ...] = SOIL_TYPES) -> str | None:
    """From "III", "3", "type III" or "نوع ۳"."""
    text = _FILLER.sub("", plain(str(given))).upper()
    return next((name for n, name in enumerate(types, 1) if text in (name, str(n))), None)


def checked_soil(given: object, types: tuple[str, ...] = SOIL_TYPES) -> str:
    if soil := soil_called(given, types):
        return soil
    raise OptionError.of("soil_unknown_type", value=given, types=list(types))


def inline_profile(text: str) -> list[list[Any]]:
    return [
        number_list("soil-profile", layer.replace(":", " "))
        for layer in re.split(r"[,;]", plain(text))
        if layer.strip()
    ]


def profile_from(given: object) -> Profile:
    """Metres and m/s, from the surface down: pairs, "5:180,25:400", or a table."""
    if isinstance(given, str) and _INLINE.fullmatch(plain(given)):
        layers = inline_profile(given)
    elif isinstance(given, str | os.PathLike) or hasattr(given, "columns"):
        layers = _table(given)
    else:
        layers = [
            number_list("soil-profile", layer) for layer in number_list("soil-profile", given)
        ]
    if not 0 < len(layers) <= _MOST_LAYERS or any(len(layer) != 2 for layer in layers):
        raise OptionError.of("profile_unreadable")
    profile = tuple(
        (
            in_range(message("layer_thickness", number=n), thickness, (0.001, 10_000), "in_metres"),
            in_range(message("layer_velocity", number=n), velocity, VS30_RANGE, "in_m_s"),
        )
        for n, (thickness, velocity) in enumerate(layers, 1)
    )
    if (depth := sum(thickness for thickness, _ in profile)) < VS30_DEPTH_M - 1e-6:
        raise OptionError.of("profile_too_shallow", depth=depth)
    return profile


def _table(source: object) -> list[list[Any]]:
    from . import cells
    from .batch import ReadOptions
    from .positions import headers
    from .readers.source import batches

    name = (
        quoted(Path(source).name)
        if isinstance(source, str | os.PathLike)
        else message("the_profile")
    )
    options = ReadOptions()
    batch = next(batches(source, options))
    if batch.table.shape[1] == 1:
        options = replace(options, delimiter="space")
        batch = next(batches(source, options))
    if all(parse_number(str(cell)) is not None for cell in batch.table.columns):
        batch = next(batches(source, replace(options, header_row=0)))
    names = list(batch.table.columns)

    def column(whole: str, word: str) -> int | None:
        """By its whole header, or by a word that only one header has."""
        worded = [i for i, n in enumerate(names) if headers.keys(word) & {*headers.words(str(n))}]
        found = headers.find(names, headers.keys(whole))
        return worded[0] if found is None and len(worded) == 1 else found

    columns = [column(_THICKNESS, "thickness ضخامت"), column(_VELOCITY, "vs shear برشی")]
    if any("ft" in headers.words(str(names[at])) for at in columns if at is not None):
        raise FileError.of("profile_in_feet", source=name)
    if headers.is_missing(names) and len(names) == 2:
        columns = [0, 1]
    if None in columns:
        raise FileError.of("profile_columns", source=name)
    if batch.overlong is not None and batch.overlong.any():
        raise FileError.of("profile_row_overlong", source=name, number=batch.overlong.argmax() + 1)
    texts = [map(cells.text_of, batch.table.iloc[:, at]) for at in columns]
    return [[parse_number(text) or text for text in layer] for layer in zip(*texts, strict=True)]
