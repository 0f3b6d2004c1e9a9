"""Evaluates points. One site is a batch of one."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain, repeat

import numpy as np

from .._arrays import Floats, Ints
from .._layers import prebuilt
from .._layers.faults import bundled_faults
from .._layers.grid import Sites
from .._layers.outlines import country
from .._text.catalogue import Vocabulary
from . import near_fault, soil, spectral, walls, zones
from .columns import Columns, Labels, Part, warning_mask
from .settings import Settings

STATUSES = ("ok", "outside_iran", "invalid")
OK, OUTSIDE_IRAN, INVALID = range(3)
# Why a row has no values, and the status that follows.
REASONS = {
    "abroad": OUTSIDE_IRAN,
    "probably_swapped": OUTSIDE_IRAN,
    "blank": INVALID,
    "unreadable": INVALID,
    "zero_zero": INVALID,
    "out_of_range": INVALID,
    "unknown_utm_zone": INVALID,
    "unknown_place": INVALID,
    "ambiguous_place": INVALID,
    "too_many_cells": INVALID,
    "unconfirmed_village": INVALID,
    "link_without_point": INVALID,
}
REASON_NAMES = tuple(REASONS)
NO_REASON = -1
_STATUS_OF_REASON = np.array([*REASONS.values(), OK], np.int8)

# Large enough to hide Python's overhead, during which only one thread runs. A batch of a file
# stays whole, since its reader and its writer need cores too.
_SMALLEST_CHUNK, _LARGEST_CHUNK = 1 << 17, 1 << 19
_MOST_THREADS = 8
_KEPT_BYTES = 32_000_000
Values = Callable[[Sites, Ints], Iterable[Part]]


def reason_code(name: str) -> int:
    return REASON_NAMES.index(name)


def evaluate(
    latitude: Floats, longitude: Floats, settings: Settings, refused: Ints | None = None
) -> Columns:
    """Every field for every point. `refused` holds the reasons that a reader already found."""
    return evaluate_with(lambda sites, _: _values(sites, settings), latitude, longitude, refused)


def prepare(settings: Settings) -> None:
    """Loads the layers and opens their indexes, for a caller who is waiting for many points."""
    evaluate(np.zeros(0), np.zeros(0), settings)
    prebuilt.open_ahead()


def evaluate_with(
    values: Values,
    latitude: Floats,
    longitude: Floats,
    refused: Ints | None = None,
    vocabulary: Vocabulary | None = None,
) -> Columns:
    """`values` gets some of the points in Iran and their rows, in several threads at once."""

    fill = partial(_fill, values, latitude, longitude, refused)
    size = len(latitude)
    threads = min(os.cpu_count() or 1, _MOST_THREADS, size // (_SMALLEST_CHUNK + 1) + 1)
    pieces = threads * (size // (threads * _LARGEST_CHUNK + 1) + 1)
    chunks = [slice(size * i // pieces, size * (i + 1) // pieces) for i in range(pieces)]
    if pieces == 1:
        return fill(chunks[0], partial(Columns, size, False, vocabulary))
    # Once it has freed a block this large, glibc keeps the chunks' working memory for reuse.
    np.empty(_KEPT_BYTES, np.uint8)
    with ThreadPoolExecutor(1) as spare, ThreadPoolExecutor(threads) as pool:
        # The result's memory is taken from the system while the first parts are worked out.
        making = spare.submit(Columns, size, False, vocabulary, touched=True)
        # The layers load once, before any thread asks for them.
        fill(slice(0, 0), partial(Columns, 0, False, vocabulary))
        for _ in range(threads):
            pool.submit(prebuilt.open_ahead)
        list(pool.map(fill, chunks, repeat(making.result)))
    return making.result()


def _fill(
    values: Values,
    latitude: Floats,
    longitude: Floats,
    refused: Ints | None,
    chunk: slice,
    target: Callable[[], Columns],
) -> Columns:
    """`target` is asked for as late as can be, since another thread may still be making it."""
    y, x = latitude[chunk], longitude[chunk]
    reason = _reasons(y, x)
    if refused is not None:
        reason = np.where(refused[chunk] != NO_REASON, refused[chunk], reason)
    status = _STATUS_OF_REASON.take(reason)
    labels = {"status": Labels(status, STATUSES), "reason": Labels(reason, REASON_NAMES)}
    rows, is_bad = np.flatnonzero(status == OK), status != OK
    if 0.9 * len(y) < len(rows) < len(y):
        # A few bad rows borrow a good point, so that whole columns can be copied.
        rows = np.where(is_bad, rows[0], np.arange(len(y)))
    sites = Sites.at(y.take(rows), x.take(rows)) if is_bad.any() else Sites.at(y, x)
    rows += chunk.start
    parts = iter(values(sites, rows))
    first, columns = next(parts, {}), target()
    columns.spread(chunk, is_bad, chain([first], parts))
    columns.put(chunk, {"latitude": y, "longitude": x, **labels})
    invalid = np.flatnonzero(status == INVALID) + chunk.start
    columns.put(invalid, {"latitude": np.nan, "longitude": np.nan})
    return columns


def _reasons(latitude: Floats, longitude: Floats) -> Ints:
    reason = np.full(len(latitude), NO_REASON, np.int8)
    rows = np.flatnonzero(~country().holds(latitude, longitude))
    if len(rows):
        y, x = latitude[rows], longitude[rows]
        causes = {
            "blank": np.isnan(y) | np.isnan(x),
            "zero_zero": (y == 0) & (x == 0),
            "out_of_range": (np.abs(y) > 90) | (np.abs(x) > 180),
            "probably_swapped": country().holds(x, y),
        }
        codes = [reason_code(name) for name in causes]
        reason[rows] = np.select(list(causes.values()), codes, reason_code("abroad"))
    return reason


def _values(sites: Sites, settings: Settings) -> Iterator[Part]:
    """A part at a time, so that the next reuses its memory."""
    nearest, distance_km = settings.faults.nearest(sites)
    bundled = bundled_faults()
    to_bundled_km = distance_km if settings.faults is bundled else bundled.nearest(sites)[1]

    part, flags = zones.evaluate(sites, to_bundled_km, settings)
    zone = part["zone"]
    yield part
    for evaluate_part in (
        partial(near_fault.evaluate, sites, nearest, distance_km, zone, settings),
        partial(walls.evaluate, sites, zone, settings.displacement_mm),
        partial(soil.evaluate, sites, settings),
        partial(spectral.evaluate, sites, settings),
    ):
        part, more = evaluate_part()
        flags |= more
        yield part
    flags["in_water"] = country().is_water(sites)
    yield {"edition": settings.edition, "warnings": warning_mask(flags, len(sites))}
