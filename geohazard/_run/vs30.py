"""A scenario over a list of sites, a batch at a time."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from .._engine import points
from .._engine.columns import Columns, Labels
from .._input import cells
from .._input.batch import Batch, ReadOptions, position_of
from .._input.coordinates import plain
from .._input.earlier_results import vs30_is_assumed, vs30_is_from
from .._input.positions import headers
from .._input.positions.locator import Locator
from .._input.positions.reading import Positions
from .._input.readers.source import batches
from .._jobs.scenario.shaking import BAD_VS30, Shaking
from .._jobs.scenario.summary import ScenarioSummary, Tally
from .._jobs.screen.building_columns import HEADERS
from .._output.screened import Screened
from .._rules.standard2800 import VS30_RANGE
from .._system.prefetch import prefetched
from .._text.errors import FileError
from .._text.messages import quoted
from .._text.spelling import exact_key
from .site_list import Progress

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


class SiteList:
    def __init__(
        self, source: object, reading: ReadOptions, shaking: Shaking, vs30_column: str | None = None
    ) -> None:
        self.source, self.reading, self.shaking = source, reading, shaking
        self._vs30_column = vs30_column
        self._tally = Tally()

    def parts(self) -> Iterator[Screened]:
        settings, locator, vs30_at = self.shaking.settings, None, None
        for batch in batches(self.source, self.reading):
            is_first = locator is None
            if locator is None:
                locator = Locator(batch, self.reading, settings)
                vs30_at = self._vs30_at(batch.table)
            found = locator.locate(batch, settings)
            part = locator.screened(batch, found, self._columns(batch, found, vs30_at))
            if is_first:
                part.note_renamed(self.reading)
            yield part

    def _vs30_at(self, table: pd.DataFrame) -> int | None:
        names = list(table.columns)
        at = _vs30_column(names, self._vs30_column)
        if at is not None:
            is_given_anew = self.shaking.vs30 is not None and self._vs30_column is None
            if (
                is_given_anew
                and vs30_is_from(table, "vs30_option", "vs30_file", "soil_profile").any()
            ):
                raise FileError.of("vs30_of_earlier_run", name=names[at])
            self.reading.note("columns_vs30", name=names[at])
        elif (soil := headers.find(names, HEADERS["soil"])) is not None:
            self.reading.note("soil_column_unused", name=names[soil])
        return at

    def _columns(self, batch: Batch, found: Positions, vs30_at: int | None) -> Columns:
        own, is_bad = None, np.zeros(len(batch.table), bool)
        if vs30_at is not None:
            values, unreadable = cells.numbers(batch.table.iloc[:, vs30_at])
            # 0 and -9999 are how other programs write a blank.
            is_sound = (values >= VS30_RANGE[0]) & (values <= VS30_RANGE[1])
            own, is_bad = (
                np.where(is_sound, values, np.nan),
                unreadable | ((values > 0) & ~is_sound),
            )
            own[vs30_is_assumed(batch.table, own)] = np.nan
        columns = self.shaking.at(found.latitude, found.longitude, found.refused, own)
        if found.shapes is not None:
            rows = np.flatnonzero(~shapely.is_missing(found.shapes) & (found.refused < 0))
            columns.put_rows(
                rows, self.shaking.on(found.shapes[rows], None if own is None else own[rows])
            )
        rows = np.flatnonzero(is_bad & (columns["status"] == points.OK))
        place = {name: columns[name][rows] for name in ("latitude", "longitude")}
        reason = Labels(len(points.REASON_NAMES), (*points.REASON_NAMES, BAD_VS30))
        columns.clear(rows)
        columns.put(rows, place | {"status": points.INVALID, "reason": reason})
        return columns

    def counted_parts(self, progress: Progress | None = None) -> Iterator[Screened]:
        for part in prefetched(self.parts()):
            self._tally.add(part.columns)
            self._tally.rank(part.columns, part.labels)
            yield part
            if progress:
                progress(self._tally.rows, part.batch.share_read)

    def notes(self) -> list[str]:
        read = (note.said(self.shaking.say.lang) for note in self.reading.notes)
        return [*self.shaking.notes(), *read]

    def summary(self) -> ScenarioSummary:
        return self._tally.summary(self.shaking, self.notes())
