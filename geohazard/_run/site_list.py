"""One run over a list of sites: read a batch, locate it, evaluate it."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, TypedDict

import numpy as np
import shapely

from .._engine import points, shapes
from .._engine.settings import Settings
from .._input.batch import Batch, ReadOptions
from .._input.options import checked, declared
from .._input.positions.locator import Locator
from .._input.readers.source import batches
from .._jobs.screen import building_columns
from .._jobs.screen.summary import ScreenSummary, Tally
from .._output.screened import Screened
from .._system.prefetch import prefetched
from .._text.catalogue import Phrases
from .._text.messages import Message
from .hazard import spectral_columns
from .hazard.options import HazardOptions, settings_from

Progress = Callable[[int, float], None]


class FileOptions(TypedDict, total=False):
    """See `geohazard.screen`."""

    crs: object
    encoding: str | None
    delimiter: str | None
    header_row: int | None
    sheet: str | None
    layer: str | None
    latitude_column: str | None
    longitude_column: str | None
    utm_zone_column: str | None
    coordinates_column: str | None
    place_column: str | None
    province_column: str | None
    county_column: str | None
    angles: str | None


class ScreenOptions(HazardOptions, FileOptions, total=False):
    pass


def split_options(options: Any) -> tuple[ReadOptions, Settings]:
    hazard = {k: v for k, v in options.items() if k not in declared("screen.reading")}
    return read_options(options), settings_from(**hazard)


def _standing(edition: int, lang: str) -> str:
    return Phrases(lang)(f"standing_{edition}")


def read_options(given: Any) -> ReadOptions:
    return ReadOptions(**checked(given, "screen.reading"))


def screen_batch(batch: Batch, locator: Locator, settings: Settings) -> Screened:
    found = locator.locate(batch, settings)
    columns = points.evaluate(found.latitude, found.longitude, settings, found.refused)
    if found.shapes is not None:
        rows = np.flatnonzero(~shapely.is_missing(found.shapes) & (found.refused < 0))
        columns.put_rows(rows, shapes.evaluate(found.shapes[rows], settings))
    part = locator.screened(batch, found, columns)
    spectral_columns.apply(batch.table, columns, settings)
    described = building_columns.find(list(batch.table.columns))
    building = described and building_columns.evaluate(
        batch.table, described, columns, settings.rules
    )
    return replace(part, building=building or {})


class Screening:
    def __init__(self, source: object, reading: ReadOptions, settings: Settings) -> None:
        self.source, self.reading, self.settings = source, reading, settings
        self._tally = Tally()

    def parts(self) -> Iterator[Screened]:
        locator = None
        for number, batch in enumerate(batches(self.source, self.reading)):
            locator = locator or Locator(batch, self.reading, self.settings)
            part = screen_batch(batch, locator, self.settings)
            if number == 0:
                self._note_columns(part)
            yield part

    def _note_columns(self, part: Screened) -> None:
        self.reading.note(
            "edition_note", note=Message.by(partial(_standing, self.settings.edition))
        )
        self.reading.notes.extend(
            spectral_columns.notes(list(part.batch.table.columns), self.settings)
        )
        for credit in self.settings.credits:
            self.reading.note("layer_credit", credit=credit)
        self.reading.notes.extend(building_columns.notes(list(part.batch.table.columns)))
        part.note_renamed(self.reading)

    def counted_parts(self, progress: Progress | None = None) -> Iterator[Screened]:
        buildings: Counter[str] = Counter()
        for part in prefetched(self.parts()):
            self._tally.add(part)
            if part.building:
                buildings.update(part.building["building_status"].value_counts().to_dict())
            yield part
            if progress:
                progress(self._tally.rows, part.batch.share_read)
        if counts := [f"{status} {count:,}" for status, count in buildings.items() if count]:
            self.reading.note("building_counts", counts=", ".join(counts))
        swapped = self._tally.count("reason", points.reason_code("probably_swapped"))
        if swapped * 2 > self._tally.rows:
            self.reading.note("mostly_swapped")

    def notes(self, lang: str) -> tuple[str, ...]:
        return tuple(note.said(lang) for note in self.reading.notes)

    def summary(self, lang: str) -> ScreenSummary:
        return self._tally.summary(self.settings.edition, self.notes(lang))
