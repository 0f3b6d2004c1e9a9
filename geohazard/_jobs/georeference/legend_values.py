"""What a legend's values are, and which of them is the higher hazard."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..._input.class_names import wall_region_of, zone_of
from ..._input.coordinates import parse_number, plain
from ..._input.positions import headers
from ..._input.quantity_columns import Column
from ..._rules.editions.edition5_ground import S1_RANGE, SS_RANGE
from ..._rules.komak_panah import REGIONS
from ..._rules.standard2800 import DESIGN_ACCELERATION, ZONES
from ..._rules.yaghmaei_sabegh import TAVAKOLI_MAGNITUDE
from ..._text.messages import message
from .table import Table, refusal

_RANGES_G = {"ss": SS_RANGE, "s1": S1_RANGE, "g": (S1_RANGE[0], SS_RANGE[1])}
ACCELERATIONS = tuple(_RANGES_G)
# From the lowest hazard to the highest.
_WALL_ORDER = ("zagros", "alborz", "central")
_NUMBER = r"(\d+(?:[.,/]\d+)?|\.\d+)"
_BETWEEN = re.compile(
    rf"[\[(]?{_NUMBER} ?(?:-+|—|~|to|تا|الی|\.\.+|…|;|, |< ?\w* ?[<≤]=?) ?{_NUMBER}[\])]?"
)
_UP_TO = re.compile(rf"(?:<=?|≤|up to|below|under|less than|کمتر از|تا) ?{_NUMBER}")
_OPEN_ENDED = re.compile(
    rf"(?:>=?|≥|above|over|more than|بیشتر از|بیش از) ?{_NUMBER}|{_NUMBER} ?\+"
)
_UNIT = re.compile(r"(?<=[\d%]) ?\(?g\)?(?![a-z])")


class Values(NamedTuple):
    """`kind` is the raster's tag, and `numbers` has what it holds for each of the legend's rows."""

    kind: str
    numbers: list[float]

    def hazard(self, number: float) -> tuple[float, float]:
        """Sorts from the lowest hazard to the highest."""
        if self.kind == "tavakoli":
            return TAVAKOLI_MAGNITUDE[int(number)], number
        if self.kind == "wall_region":
            return _WALL_ORDER.index(REGIONS[int(number) - 1]), number
        return -number if self.kind == "zone" else number, number


def is_value(text: str) -> bool:
    return any(read(text) is not None for read in (_upper_end, zone_of, wall_region_of))


def read_values(table: Table, column: Column, kind: str | None) -> Values:
    texts = [column.texts[row] for row in table.rows]
    for row, text in zip(table.rows, texts, strict=True):
        if _OPEN_ENDED.fullmatch(_bare(text)):
            raise refusal(table.title, "legend_open_ended", number=row + 1, text=text)
    if kind is None:
        kind = _inferred(table, column, texts)
    elif kind == "zone" and all(_upper_end(t) in DESIGN_ACCELERATION.values() for t in texts):
        kind = "g"
    is_percent = "%" in column.header
    numbers = [_number(text + "%" * (is_percent and "%" not in text), kind) for text in texts]
    for row, number in zip(table.rows, numbers, strict=True):
        if number is None:
            raise table.unreadable(column, row, f"wanted_{kind}")
    if any(_BETWEEN.fullmatch(_bare(text)) for text in texts):
        table.notes.append(message("legend_upper_ends"))
    return Values(kind, [number for number in numbers if number is not None])


def _inferred(table: Table, column: Column, texts: Sequence[str]) -> str:
    numbers = [number for number in map(_upper_end, texts) if number is not None]
    if "%" in column.header or any(number % 1 for number in numbers):
        return "g"
    if not numbers and any(map(wall_region_of, texts)):
        return "wall_region"
    if headers.holding([column.header], headers.keys("tavakoli توکلی")):
        return "tavakoli"
    if headers.holding([column.header], headers.keys("wall دیوار")):
        return "wall_region"
    # Beyond the provinces' numbers they may be percent.
    if any(number not in TAVAKOLI_MAGNITUDE for number in numbers):
        raise refusal(table.title, "legend_values_unclear")
    if any(number not in ZONES for number in numbers):
        table.notes.append(message("legend_read_as_provinces"))
        return "tavakoli"
    table.notes.append(message("legend_read_as_zones"))
    return "zone"


def _number(text: str, kind: str) -> float | None:
    if kind in _RANGES_G:
        (low, high), number = _RANGES_G[kind], _upper_end(text)
        return number if number is not None and low <= number <= high else None
    if kind == "zone":
        return zone_of(text)
    whole = parse_number(re.sub(r"^[^\W\d]+ ?", "", plain(text)))
    if kind == "tavakoli":
        return whole if whole in TAVAKOLI_MAGNITUDE else None
    return whole if whole in range(1, len(REGIONS) + 1) else wall_region_of(text)


def _bare(text: str) -> str:
    return _UNIT.sub("", plain(text).casefold()).replace("%", "").replace("٪", "").strip()


def _upper_end(text: str) -> float | None:
    bare = _bare(text)
    found = _BETWEEN.fullmatch(bare) or _UP_TO.fullmatch(bare)
    ends = [
        end for end in map(parse_number, found.groups() if found else [bare]) if end is not None
    ]
    return max(ends) / (100 if "%" in text or "٪" in text else 1) if ends else None
