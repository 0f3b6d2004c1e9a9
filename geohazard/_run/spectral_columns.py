"""Each row's own Ss, S1, SDS, SD1 and site class, under an edition that needs them."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._engine import points, spectral
from .._engine.columns import Columns, Labels, warning_mask
from .._engine.settings import SPECTRAL, Settings
from .._input import cells
from .._input.options import declared
from .._input.positions import headers
from .._input.soil import soil_called
from .._text.messages import Message, message, quoted

_UNIT = re.compile(r"(?i)[(\[]\s*g\s*[)\]]|[_ ]g$")
_PAIRS = (("ss", "s1"), ("sds", "sd1"))


def _find(names: Sequence[Any]) -> dict[str, int]:
    bare = [_UNIT.sub("", str(name)) for name in names]
    wanted = {name: headers.keys(name) for name in SPECTRAL} | {"soil": headers.SOIL}
    found = {key: at for key in wanted if (at := headers.find(bare, wanted[key])) is not None}
    lone = {name for pair in _PAIRS if not found.keys() >= {*pair} for name in pair}
    return {key: at for key, at in found.items() if key not in lone}


def notes(names: Sequence[Any], settings: Settings) -> list[Message]:
    found = _find(names)
    if not found.keys() & {*SPECTRAL}:
        spectral.require(settings)
        if settings.rules.HAS_ZONES:
            return []
    code = "columns_spectral_unused" if settings.rules.HAS_ZONES else "columns_spectral"
    used = [at for key, at in found.items() if key != "soil" or not settings.rules.HAS_ZONES]
    return [message(code, names=[quoted(names[at]) for at in used])] * bool(used)


def apply(table: pd.DataFrame, site: Columns, settings: Settings) -> None:
    """A row's own pair comes before the run's. A bad cell leaves the row without values."""
    at, rules, size = _find(list(table.columns)), settings.rules, len(table)
    if rules.HAS_ZONES or not at:
        return
    given = {name: site[name].copy() for name in SPECTRAL}
    for name in _PAIRS[1]:
        given[name][site["site_study"] != 1] = np.nan
    is_bad = np.zeros(size, bool)
    for pair in (pair for pair in _PAIRS if pair[0] in at):
        read = {name: cells.numbers(table.iloc[:, at[name]]) for name in pair}
        is_own = np.any([~np.isnan(values) | odd for values, odd in read.values()], axis=0)
        for name, (values, _) in read.items():
            low, high = declared("hazard.spectral")[name].range
            is_bad |= is_own & ~((values >= low) & (values <= high))
            given[name][is_own] = values[is_own]
    soil = site["soil_type"].astype(int)
    if "soil" in at:
        codes, texts = cells.distinct(table.iloc[:, at["soil"]])
        classes = [soil_called(text, rules.SOIL_TYPES) for text in texts]
        own = np.array([rules.SOIL_TYPES.index(c) if c else -1 for c in classes], int)[codes]
        is_bad |= (own < 0) & np.array(list(map(bool, texts)), bool)[codes]
        soil = np.where(own < 0, soil, own)
    ok = np.flatnonzero(site["status"] == points.OK)
    sound = {name: np.where(is_bad, np.nan, values)[ok] for name, values in given.items()}
    part, flags = spectral.derived(sound, soil[ok], rules)
    site.put(ok, part | {"soil_type": Labels(soil[ok], rules.SOIL_TYPES)})
    stale = warning_mask(dict.fromkeys(spectral.WARNINGS, np.ones(1, bool)), 1)
    site["warnings"][ok] = site["warnings"][ok] & ~stale | warning_mask(flags, len(ok))
