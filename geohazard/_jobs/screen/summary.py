"""What a screening found, in a few numbers."""

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._engine import points, zones
from ..._output.screened import Screened
from ..._rules.standard2800 import ZONES
from ..._text.catalogue import warning_codes

_WORST, _FIRST = 5, 3
_OF_FIRST = ("status", "reason", "latitude", "longitude", "province", "matched_place")
_OF_WORST = (
    "latitude", "longitude", "design_acceleration", "na", "nv", "fault_id", "fault_name",
    "fault_distance_km", "na_max", "nv_max", "sds", "sd1",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class ScreenSummary:
    """Counts of rows. Rows are numbered from 1, without the header and empty rows."""

    rows: int
    edition: int
    by_status: dict[str, int]
    by_reason: dict[str, int]
    first_row_by_reason: dict[str, int]
    by_zone: dict[int, int]
    by_warning: dict[str, int]
    zone_inferred: int
    near_fault: int
    crosses_fault: int
    worst: tuple[dict[str, Any], ...]
    notes: tuple[str, ...]
    first_rows: tuple[dict[str, Any], ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The same in JSON types."""
        by_zone = {str(zone): count for zone, count in self.by_zone.items()}
        lists = {"worst": [dict(site) for site in self.worst], "notes": list(self.notes)}
        lists["first_rows"] = [dict(row) for row in self.first_rows]
        return asdict(self) | {"by_zone": by_zone} | lists


def _rank(site: dict[str, Any]) -> tuple[float, ...]:
    return (
        -(site["sds"] or 0),
        -(site["sd1"] or 0),
        -site["design_acceleration"],
        -site["nv"],
        site["fault_distance_km"],
        site["row"],
    )


class Tally:
    def __init__(self) -> None:
        self.rows = 0
        self._counts: Counter[tuple[str, int]] = Counter()
        self._first_rows: dict[str, int] = {}
        self._worst: list[dict[str, Any]] = []
        self._first: list[dict[str, Any]] = []

    def add(self, part: Screened) -> None:
        columns, labels = part.columns, part.labels
        first = np.arange(min(columns.size, _FIRST - len(self._first)))
        for index, label in zip(first.tolist(), labels(first), strict=True):
            row, own = columns.row(index), {"label": label, "cells": part.position_cells(index)}
            self._first.append(
                {"row": self.rows + index + 1, **own, **{n: row[n] for n in _OF_FIRST}}
            )
        for name in ("status", "reason", "zone", "zone_basis", "near_fault", "crosses_fault"):
            for value, count in enumerate(np.bincount(columns[name] + 1).tolist(), -1):
                self._counts[name, value] += count
        kinds, masks = pd.factorize(columns["warnings"])
        bits = masks >> np.arange(len(warning_codes()))[:, None] & 1
        for bit, count in enumerate((bits @ np.bincount(kinds)).tolist()):
            self._counts["warnings", bit] += count
        for code, reason in enumerate(points.REASON_NAMES):
            if self._counts["reason", code] and reason not in self._first_rows:
                self._first_rows[reason] = self.rows + int((columns["reason"] == code).argmax()) + 1

        ok = np.flatnonzero(columns["status"] == points.OK)
        has_design = (columns["sds"] > 0).any()
        design = [-np.nan_to_num(columns[name][ok]) for name in ("sd1", "sds") if has_design]
        if len(ok) > _WORST and not has_design:
            # Nv is under 10, so this orders by zone and then by Nv.
            coarse = columns["zone"][ok] * 10 - columns["nv"][ok]
            ok = ok[coarse <= np.partition(coarse, _WORST)[_WORST]]
        keys = columns["fault_distance_km"][ok], -columns["nv"][ok], columns["zone"][ok]
        rows = ok[np.lexsort((*keys, *design))[:_WORST]]
        for index, label in zip(rows.tolist(), labels(rows), strict=True):
            row = columns.row(index)
            values = {name: row[name] for name in _OF_WORST}
            self._worst.append({"row": self.rows + index + 1, "label": label, **values})
        self._worst = sorted(self._worst, key=_rank)[:_WORST]
        self.rows += columns.size

    def count(self, name: str, value: int) -> int:
        return self._counts[name, value]

    def summary(self, edition: int, notes: tuple[str, ...]) -> ScreenSummary:
        def present(name: str, labels: tuple[str, ...]) -> dict[str, int]:
            return {label: n for i, label in enumerate(labels) if (n := self.count(name, i))}

        return ScreenSummary(
            rows=self.rows,
            edition=edition,
            by_status={name: self.count("status", i) for i, name in enumerate(points.STATUSES)},
            by_reason=present("reason", points.REASON_NAMES),
            first_row_by_reason=dict(self._first_rows),
            by_zone={zone: self.count("zone", zone) for zone in ZONES},
            by_warning=present("warnings", warning_codes()),
            zone_inferred=self.count("zone_basis", zones.BASES.index("inferred")),
            near_fault=self.count("near_fault", 1),
            crosses_fault=self.count("crosses_fault", 1),
            worst=tuple(self._worst),
            notes=notes,
            first_rows=tuple(self._first),
        )
