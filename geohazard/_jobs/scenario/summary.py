"""What a scenario found, in a few numbers."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..._arrays import Ints
from ..._engine import points
from ..._engine.columns import Columns, warnings_in
from .shaking import Shaking, vocabulary

_WORST = 5


@dataclass(frozen=True, kw_only=True)
class ScenarioSummary:
    """Counts of rows, or of an area's cells. `worst` has the rows or towns of largest PGA.

    One place also has a `spectrum`: `periods`, `median`, `percentile_84` and `code`, in g.
    """

    earthquake: str
    rows: int
    by_status: dict[str, int]
    by_reason: dict[str, int]
    by_warning: dict[str, int]
    worst: tuple[dict[str, Any], ...]
    notes: tuple[str, ...]
    spectrum: dict[str, Any] | None = None
    files: tuple[Path, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The same in JSON types."""
        worst = [row | {"warnings": list(row["warnings"])} for row in self.worst]
        return asdict(self) | {
            "worst": worst,
            "notes": list(self.notes),
            "files": list(map(str, self.files)),
        }


class Tally:
    def __init__(self) -> None:
        self.rows = self._ranked = 0
        self._counts: dict[str, Counter[str]] = {
            n: Counter() for n in ("status", "reason", "warnings")
        }
        self._worst: list[dict[str, Any]] = []

    def add(self, columns: Columns) -> Columns:
        self.rows += columns.size
        for name in ("status", "reason"):
            counts = np.bincount(columns[name] + 1)[1:].tolist()
            self._counts[name].update(
                dict(zip(map(str, columns.names[name]), counts, strict=False))
            )
        for mask, count in zip(*np.unique(columns["warnings"], return_counts=True), strict=True):
            self._counts["warnings"].update(
                dict.fromkeys(warnings_in(mask, vocabulary()), int(count))
            )
        return columns

    def rank(self, columns: Columns, labels: Callable[[Ints], Sequence[str]]) -> None:
        rows = np.flatnonzero(columns["status"] == points.OK)
        rows = rows[np.argsort(-columns["pga_g"][rows], kind="stable")[:_WORST]]
        for index, label in zip(rows.tolist(), labels(rows), strict=True):
            self._worst.append(
                {"row": self._ranked + index + 1, "label": label} | columns.row(index)
            )
        self._worst = sorted(self._worst, key=lambda row: -row["pga_g"])[:_WORST]
        self._ranked += columns.size

    def summary(self, shaking: Shaking, notes: Sequence[str]) -> ScenarioSummary:
        warnings = self._counts["warnings"]
        return ScenarioSummary(
            earthquake=shaking.earthquake.title.said(shaking.say.lang),
            rows=self.rows,
            by_status={status: self._counts["status"][status] for status in points.STATUSES},
            by_reason=dict(+self._counts["reason"]),
            by_warning={code: warnings[code] for code in vocabulary().warnings if warnings[code]},
            worst=tuple(self._worst),
            notes=tuple(notes),
        )
