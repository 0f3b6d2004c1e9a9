"""A table of storeys, as the lists that the options would give."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._input import cells, coordinates
from ..._input.batch import ReadOptions
from ..._input.positions import headers
from ..._input.readers.source import batches
from ..._text.errors import FileError, OptionError

# By a word of the header; the first that fits decides, so "storey height" is no storey number.
_COLUMNS = {
    "storey_stiffnesses_kn_m": headers.keys("stiffness stiffnesses k سختی"),
    "dead_loads_kn": headers.keys("dead مرده"),
    "live_loads_kn": headers.keys("live زنده"),
    "storey_weights_kn": headers.keys("weight weights w وزن"),
    "storey_heights_m": headers.keys("height heights h ارتفاع"),
    "storey": headers.keys("storey story level floor طبقه تراز"),
}
_OTHER_UNITS = headers.keys(
    "t tf ton tons tonf tonne kg kgf mn kip kips lb lbf mm cm ft in تن کیلوگرم سانتیمتر میلیمتر"
)
_NEWTONS = re.compile(r"(?<![A-Za-z])N(?![A-Za-z])|(?<!کیلو)(?<!کیلو )نیوتن")
_OUR_UNITS = re.compile(r"(?i)(\bin )?(?<![a-z])(kn|m)(?![a-z])")
_ROOF = headers.keys("roof بام")


def with_table(given: Mapping[str, Any]) -> Mapping[str, Any]:
    if given.get("storey_table") is None:
        return given
    table = next(batches(given["storey_table"], ReadOptions())).table
    found = _columns(table)
    order = _from_the_base(table.iloc[:, found.pop("storey")]) if "storey" in found else slice(None)
    lists: dict[str, Any] = {"storeys": len(table)}
    for name, at in found.items():
        if given.get(name) is not None:
            raise OptionError.of(
                "not_both", one="--storey-table", other=f"--{name.replace('_', '-')}"
            )
        texts = [cells.text_of(cell) for cell in table.iloc[order, at].tolist()]
        if name != "storey_heights_m" and _may_be_grouped(texts):
            raise FileError.of("storey_thousands", column=table.columns[at])
        lists[name] = [_number(text, table.columns[at]) for text in texts]
    if "storey_heights_m" in lists:
        lists["height_m"] = round(sum(lists["storey_heights_m"]), 6)
    return lists | {name: value for name, value in given.items() if value is not None}


def _columns(table: pd.DataFrame) -> dict[str, int]:
    found: dict[str, int] = {}
    for at, header in enumerate(map(str, table.columns)):
        words = set(headers.words(_OUR_UNITS.sub("", header)))
        name = next((name for name, spellings in _COLUMNS.items() if words & spellings), None)
        if name in found:
            raise FileError.of("storey_columns_alike", one=table.columns[found[name]], other=header)
        if name and (words & _OTHER_UNITS or _NEWTONS.search(header.replace("\u200c", ""))):
            raise FileError.of("storey_units", column=header)
        if name:
            found[name] = at
    if not found.keys() - {"storey"} or not len(table):
        raise FileError.of("storey_columns_missing")
    return found


def _from_the_base(column: pd.Series) -> Any:
    """Analysis programs list the roof first, so the storeys' own numbers decide."""
    numbers = []
    for text in map(cells.text_of, column.tolist()):
        digits = re.findall(r"-?\d+(?:\.\d+)?", re.sub(r"(?<=\w)-", " ", coordinates.plain(text)))
        # The 0 of #DIV/0! is no storey.
        digits = [] if text.startswith("#") else digits
        is_roof = _ROOF.intersection(headers.words(text))
        numbers.append(float(digits[0]) if len(digits) == 1 else np.inf if is_roof else np.nan)
    if np.isnan(numbers).any() or len(set(numbers)) < len(numbers):
        raise FileError.of("storeys_unordered", column=column.name)
    return np.argsort(numbers)


def _may_be_grouped(texts: list[str]) -> bool:
    """1.200 beside 900 is likelier to be twelve hundred; 123.456 beside 98.765 is a decimal."""
    dotted = [text for text in map(coordinates.plain, texts) if "." in text]
    if not dotted or not all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) for text in dotted):
        return False
    return len(dotted) < len(texts) or all(text.endswith("00") for text in dotted)


def _number(text: str, column: object) -> float:
    try:
        return coordinates.option_number(text)
    except OptionError as error:
        raise FileError.of("storey_cell", column=column, cause=error._words) from None
