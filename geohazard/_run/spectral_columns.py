"""Each row's own Ss, S1, SDS, SD1 and site class, under an edition that needs them."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._arrays import Bools, Floats, Ints
from .._engine import points, spectral
from .._engine.columns import Columns, Labels, warning_mask
from .._engine.settings import SPECTRAL, Settings
from .._input import cells, earlier_results
from .._input.coordinates import plain
from .._input.options import declared
from .._input.positions import headers
from .._input.soil import soil_called
from .._layers.rasters import BASES
from .._rules.editions.edition5_ground import LARGEST_S1, LARGEST_SS
from .._rules.editions.protocol import UNKNOWN_SOIL
from .._text.catalogue import OF_EDITION_5
from .._text.errors import FileError
from .._text.messages import Message, message, quoted

_PAIRS = (("ss", "s1"), ("sds", "sd1"))
_SYMBOL = re.compile(r"(?i)(?<![a-z])s[_ ]?(s|1|ds|d1)(?![a-z\d])")
# Words beside the symbol that leave its meaning alone.
_HARMLESS = headers.keys(
    "g 2800 5 v ed edition std standard code map mapped site value mce mcer design "
    "شتاب طیفی مقدار ویرایش پنجم نقشه استاندارد"
)


def _with_symbol(names: Sequence[Any]) -> dict[int, tuple[str, frozenset[str]]]:
    """Each column that has Ss, S1, SDS or SD1 in its header: the symbol, and its other words."""
    found = {}
    for at, name in enumerate(map(str, names)):
        text = plain(name)
        # "Lat SS" holds seconds, and "hazard_ss" and "sds_max" an earlier result.
        is_other = headers.axis(name) or "hazard_" in name or name in OF_EDITION_5
        if (symbol := _SYMBOL.search(text)) and not is_other:
            found[at] = f"s{symbol[1].lower()}", frozenset(headers.words(_SYMBOL.sub(" ", text)))
    return found


def _find(names: Sequence[Any]) -> dict[str, int]:
    """Of several columns of one symbol, the one with the fewest other words."""
    found: dict[str, int] = {}
    for at, (symbol, words) in sorted(_with_symbol(names).items(), key=lambda c: len(c[1][1])):
        if words <= _HARMLESS:
            found.setdefault(symbol, at)
    if (soil := headers.find(names, headers.SOIL)) is not None:
        found["soil"] = soil
    lone = {name for pair in _PAIRS if not found.keys() >= {*pair} for name in pair}
    return {key: at for key, at in found.items() if key not in lone}


def used(names: Sequence[Any], settings: Settings) -> list[int]:
    return [] if settings.rules.HAS_ZONES else list(_find(names).values())


def notes(table: pd.DataFrame, settings: Settings) -> list[Message]:
    names = list(table.columns)
    found, symbols = _find(names), _with_symbol(names)
    if settings.rules.HAS_ZONES:
        paired = [quoted(names[at]) for key, at in found.items() if key != "soil"]
        return [message("columns_spectral_unused", names=paired)] * bool(paired)
    unused = [at for at in symbols if at not in found.values() and _holds_accelerations(table, at)]
    shown = [quoted(names[at]) for at in unused]
    if not found.keys() & {*SPECTRAL}:
        if any({symbols[at][0] for at in unused} >= {*pair} for pair in _PAIRS):
            raise FileError.of("spectral_columns_unclear", names=shown)
        spectral.require_class(settings)
    read = [quoted(names[at]) for at in found.values()]
    return [
        *[message("columns_spectral", names=read)] * bool(read),
        *[message("columns_unused", names=shown)] * bool(shown),
        *[message("columns_sds_derived")] * bool(earlier_results.sds_is_derived(table).any()),
    ]


def _holds_accelerations(table: pd.DataFrame, at: int) -> bool:
    """In g or in percent of it; whole numbers alone are counts or codes."""
    values = cells.numbers(table.iloc[:400, at]).values
    return bool(((values > 0) & (values < 500) & (values % 1 > 0)).any())


def _own_pair(
    table: pd.DataFrame, at: dict[str, int], pair: tuple[str, str]
) -> tuple[dict[str, Floats], Bools, Bools]:
    """The values, the rows that have their own, and those whose own are bad."""
    if pair[0] not in at:
        return {}, np.zeros(len(table), bool), np.zeros(len(table), bool)
    read = {name: cells.numbers(table.iloc[:, at[name]]) for name in pair}
    values = {name: each.values for name, each in read.items()}
    is_own = np.any([~np.isnan(numbers) | odd for numbers, odd in read.values()], axis=0)
    # What an earlier run worked out or assumed must not come back as the user's own.
    was_worked_out = earlier_results.sds_is_derived(table)
    if "ss" in pair:
        was_worked_out |= earlier_results.says(table, "site_study", "true", "1")
        was_worked_out &= earlier_results.says(table, "ss_basis", "upper_bound")
        was_worked_out &= (values["ss"] == LARGEST_SS) & (values["s1"] == LARGEST_S1)
    is_own &= ~was_worked_out
    limits = {name: declared("hazard.spectral")[name].range for name in pair}
    is_sound = [(values[n] >= low) & (values[n] <= high) for n, (low, high) in limits.items()]
    return values, is_own, is_own & ~np.all(is_sound, axis=0)


def _own_soil(
    table: pd.DataFrame, at: dict[str, int], types: tuple[str, ...]
) -> tuple[Ints, Bools]:
    """Each row's class, -1 where it has none, and the rows where it is unreadable."""
    if "soil" not in at:
        return np.full(len(table), UNKNOWN_SOIL), np.zeros(len(table), bool)
    codes, texts = cells.distinct(table.iloc[:, at["soil"]])
    classes = [soil_called(text, types) for text in texts]
    own = np.array([types.index(c) if c else UNKNOWN_SOIL for c in classes], int)[codes]
    return own, (own < 0) & np.array(list(map(bool, texts)), bool)[codes]


def apply(table: pd.DataFrame, site: Columns, settings: Settings) -> None:
    """A row's own pair comes before the run's. A bad cell leaves the row only its upper bound."""
    at, types = _find(list(table.columns)), settings.rules.SOIL_TYPES
    if settings.rules.HAS_ZONES or not at:
        return
    given = {name: site[name].copy() for name in SPECTRAL}
    for name in _PAIRS[1]:
        given[name][site["site_study"] != 1] = np.nan
    basis, is_bad = site["ss_basis"].astype(int), np.zeros(len(table), bool)
    for pair in _PAIRS:
        values, is_own, is_odd = _own_pair(table, at, pair)
        is_bad |= is_odd
        for name in values:
            given[name][is_own] = values[name][is_own]
        if "ss" in pair:
            basis[is_own] = spectral.USER
            for code in (spectral.PICTURE, spectral.UNOFFICIAL_GRID):
                basis[is_own & earlier_results.says(table, "ss_basis", BASES[code])] = code
    own_soil, is_bad_soil = _own_soil(table, at, types)
    soil = np.where((own_soil < 0) & ~is_bad_soil, site["soil_type"], own_soil)

    ok, is_sound = np.flatnonzero(site["status"] == points.OK), ~(is_bad | is_bad_soil)
    part, flags = spectral.derived(
        {name: np.where(is_sound, values, np.nan)[ok] for name, values in given.items()},
        basis[ok],
        soil[ok],
        takes_caps=is_sound[ok] & settings.upper_bound,
        is_expected=settings.ss is not None or bool(at.keys() & {*SPECTRAL}),
    )
    has_pair = ~is_bad & ((given["s1"] <= given["ss"]) | np.isfinite(given["sds"] + given["sd1"]))
    flags["ss_s1_missing"] = flags["ss_s1_missing"] & ~(is_bad_soil & has_pair)[ok]
    flags["soil_unreadable"] = is_bad_soil[ok]
    site.put(ok, part | {"soil_type": Labels(soil[ok], types)})
    stale = warning_mask(dict.fromkeys(spectral.WARNINGS, np.ones(1, bool)), 1)
    site["warnings"][ok] = site["warnings"][ok] & ~stale | warning_mask(flags, len(ok))
