"""Counts a run's rows as they pass, and keeps the worst and the first of them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._arrays import Ints
from .._engine import points
from .._engine.columns import Columns, warnings_in
from .._output.screened import Screened
from .job import Job

_WORST, _FIRST = 5, 3


class Tally:
    """A kept row is its fields, after its number from 1 as "row" and its name as "label"."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.rows = 0
        # For each counted field, how many rows have each value.
        self.counts: dict[str, Counter[Any]] = defaultdict(Counter)
        self.first_row_by_reason: dict[str, int] = {}
        self.first: list[dict[str, Any]] = []
        self._worst: list[tuple[list[float], dict[str, Any]]] = []

    def add(self, part: Screened) -> None:
        """A batch of a list."""
        first = np.arange(min(part.columns.size, _FIRST - len(self.first)))
        for index, row in enumerate(self._kept(part.columns, first, part.labels)):
            self.first.append(row | {"cells": part.position_cells(index)})
        for name in part.added.keys() & self._job.COUNTED:
            self.counts[name].update(part.added[name].value_counts().to_dict())
        self.rank(part.columns, part.labels)
        self.count(part.columns)

    def count(self, columns: Columns) -> Columns:
        for name in columns.fields.keys() & {"status", "reason", *self._job.COUNTED}:
            # Nulls are -1, and are not counted.
            counts = np.bincount(columns[name] + 1)[1:].tolist()
            values = columns.names.get(name) or range(len(counts))
            self.counts[name].update(dict(zip(values, counts, strict=False)))
        for mask, count in pd.Series(columns["warnings"]).value_counts().items():
            self.counts["warnings"].update(
                dict.fromkeys(warnings_in(mask, columns.vocabulary), count)
            )
        for code, reason in enumerate(map(str, columns.names["reason"])):
            if self.counts["reason"][reason] and reason not in self.first_row_by_reason:
                index = int((columns["reason"] == code).argmax())
                self.first_row_by_reason[reason] = self.rows + index + 1
        self.rows += columns.size
        return columns

    def rank(self, columns: Columns, labels: Callable[[Ints], Sequence[str]]) -> None:
        """Of rows that tie, the earlier comes first."""
        keys = self._job.RANKING
        rows = _leading(columns, np.flatnonzero(columns["status"] == points.OK), keys, _WORST)
        ranks = np.transpose([*(columns.sort_key(key, rows) for key in keys), self.rows + rows])
        self._worst += zip(ranks.tolist(), self._kept(columns, rows, labels), strict=True)
        self._worst = sorted(self._worst, key=lambda pair: pair[0])[:_WORST]

    def _kept(
        self, columns: Columns, rows: Ints, labels: Callable[[Ints], Sequence[str]]
    ) -> list[dict[str, Any]]:
        return [
            {"row": self.rows + index + 1, "label": label} | columns.row(index)
            for index, label in zip(rows.tolist(), labels(rows), strict=True)
        ]

    def totals(self) -> dict[str, Any]:
        """The fields that every job's summary has."""
        statuses, reasons, warnings = (self.counts[n] for n in ("status", "reason", "warnings"))
        return {
            "rows": self.rows,
            "by_status": {status: statuses[status] for status in points.STATUSES},
            "by_reason": _present(reasons, (*points.REASON_NAMES, *self._job.REASONS)),
            "by_warning": _present(warnings, tuple(self._job.vocabulary.warnings)),
            "worst": tuple(row for _, row in self._worst),
        }


def _present(counts: Counter[str], order: tuple[str, ...]) -> dict[str, int]:
    return {code: counts[code] for code in order if counts[code]}


def _leading(columns: Columns, rows: Ints, keys: Sequence[str], count: int) -> Ints:
    """The `count` rows that sorting by the keys would put first, without sorting them all."""
    if len(rows) <= count or not keys:
        return rows[:count]
    values = columns.sort_key(keys[0], rows)
    if values.min() == values.max():
        return _leading(columns, rows, keys[1:], count)
    last = np.partition(values, count - 1)[count - 1]
    ahead, tied = rows[values < last], rows[values == last]
    return np.concatenate([ahead, _leading(columns, tied, keys[1:], count - len(ahead))])
