"""A job that needs each site's Vs30: from its row, else from the option, else assumed."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._arrays import Floats
from .._engine import points
from .._engine.columns import Columns, Flags, Labels, Part
from .._engine.settings import Settings
from .._input import cells
from .._input.batch import ReadOptions, position_of
from .._input.coordinates import plain
from .._input.earlier_results import vs30_is_assumed, vs30_is_from
from .._input.positions import headers
from .._input.positions.reading import Positions
from .._layers.grid import Sites
from .._layers.rasters import Raster
from .._rules.ground_motion.common import ASSUMED_VS30
from .._rules.standard2800 import VS30_RANGE
from .._text.errors import FileError
from .._text.messages import quoted
from .._text.spelling import exact_key
from .hazard.options import vs30_from
from .job import Job, Own

_BASES = ("assumed", "vs30_option", "vs30_file", "vs30_column")
_ASSUMED, _FROM_OPTION, _FROM_FILE, _FROM_COLUMN = range(4)
_VS30 = re.compile(r"(vs30|سرعتموجبرشی(30)?)(ms|mps|msec|متربرثانیه)?")
_LIKE_VS30 = re.compile(r"vs30|v30|^vs(ms|mps|avg|mean|average|\d|$)|سرعت(موج|برش)|shear(wave|vel)")
_OF_OUR_OUTPUT = ("vs30layer", "hazardvs30", "hazardvs30layer")


def _vs30_column(names: Sequence[Any], wanted: str | None) -> int | None:
    """A column that is only like one of Vs30 may hold other units, so the user must say."""
    if wanted is not None:
        if str(wanted).lower() == "none" and wanted not in names:
            return None
        if (position := position_of(wanted, names)) is None:
            raise FileError.of("no_vs30_column", name=wanted, names=list(map(quoted, names[:20])))
        return position
    keys = [exact_key(plain(str(name))) for name in names]
    sure = [i for i, key in enumerate(keys) if _VS30.fullmatch(key)]
    alike = sure or [
        i for i, key in enumerate(keys) if _LIKE_VS30.search(key) and key not in _OF_OUR_OUTPUT
    ]
    if alike and len(sure) != 1:
        raise FileError.of("vs30_column_unclear", names=[quoted(names[i]) for i in alike])
    return sure[0] if sure else None


class Vs30Job(Job):
    """Its command takes the group of options "run.ground", and its `values` ask for `ground`."""

    REASONS = ("bad_vs30",)

    def __init__(self, settings: Settings, lang: str, given: Mapping[str, Any]) -> None:
        super().__init__(settings, lang, given)
        self.vs30 = vs30_from(given.get("vs30"))

    def ground(self, sites: Sites, own: Own) -> tuple[Floats, Part, Flags]:
        """Vs30, as one value if all sites share it; its two fields; and its warning."""
        if isinstance(self.vs30, Raster):
            vs30, basis = np.round(self.vs30.at(sites), 1), np.array([_FROM_FILE])
        else:
            vs30, basis = np.array([self.vs30 or np.nan]), np.array([_FROM_OPTION])
        if "vs30" in own:
            has_own = ~np.isnan(own["vs30"])
            vs30 = np.where(has_own, own["vs30"], vs30)
            basis = np.where(has_own, _FROM_COLUMN, basis)
        is_missing = np.isnan(vs30)
        vs30 = np.where(is_missing, ASSUMED_VS30, vs30)
        layer = Labels(np.where(is_missing, _ASSUMED, basis), _BASES)
        return vs30, {"vs30": vs30, "vs30_layer": layer}, {"vs30_assumed": is_missing}

    def note_columns(self, first_rows: pd.DataFrame, reading: ReadOptions) -> None:
        names, wanted = list(first_rows.columns), self.given.get("vs30_column")
        if (at := _vs30_column(names, wanted)) is not None:
            is_of_a_run = vs30_is_from(first_rows, "vs30_option", "vs30_file", "soil_profile").any()
            if is_of_a_run and self.vs30 is not None and wanted is None:
                raise FileError.of("vs30_of_earlier_run", name=names[at])
            reading.note("columns_vs30", name=names[at])
        elif (soil := headers.find(names, headers.SOIL)) is not None:
            reading.note("soil_column_unused", name=names[soil])

    def of_rows(self, rows: pd.DataFrame, found: Positions) -> Columns:
        at = _vs30_column(list(rows.columns), self.given.get("vs30_column"))
        values, unreadable = np.full(len(rows), np.nan), np.zeros(len(rows), bool)
        if at is not None:
            values, unreadable = cells.numbers(rows.iloc[:, at])
        is_sound = (values >= VS30_RANGE[0]) & (values <= VS30_RANGE[1])
        is_used = is_sound & ~vs30_is_assumed(rows, values)
        own = {"vs30": np.where(is_used, values, np.nan)} if is_used.any() else {}
        columns = self.at_positions(found, own)

        # 0 and -9999 are how other programs write a blank.
        is_bad = unreadable | ((values > 0) & ~is_sound)
        bad = np.flatnonzero(is_bad & (columns["status"] == points.OK))
        reason = Labels(len(points.REASON_NAMES), (*points.REASON_NAMES, *self.REASONS))
        columns.clear(bad, columns.fields.keys() - {"latitude", "longitude"})
        columns.put(bad, {"status": points.INVALID, "reason": reason})
        return columns
