"""The least that a new job needs. Its science is the great-circle distance to one point."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from geohazard._engine.columns import warning_mask
from geohazard._input.options import checked
from geohazard._run.run import json_of
from geohazard._run.vs30 import Vs30Job

# Its entry in _jobs/commands.toml.
COMMAND = {
    "options": ["nearness.target", "run.ground", "run.area", "run.reading", "hazard.edition"]
}


@dataclass(frozen=True, kw_only=True)
class Summary:
    title: str
    rows: int
    by_status: dict
    by_reason: dict
    by_warning: dict
    worst: tuple
    notes: tuple
    files: tuple[Path, ...]

    def to_dict(self):
        return json_of(self)


class Nearness(Vs30Job):
    NAME = "nearness"
    RANKING = ("distance_km",)
    COLOURS = ("distance_km", {10: "#bd0026", 30: "#fd8d3c", 10_000: "#ffffb2"})
    UNITS = {"distance_km": "km", "travel_s": "s"}  # noqa: RUF012
    TOWN_FIELDS = ("distance_km",)
    SUMMARY = Summary

    def values(self, sites, own):
        target = checked(self.given, "nearness.target")
        y0, x0, y, x = map(
            np.radians, (target["north"], target["east"], sites.latitude, sites.longitude)
        )
        km = 6371 * np.arccos(np.sin(y0) * np.sin(y) + np.cos(y0) * np.cos(y) * np.cos(x - x0))
        vs30, ground, doubts = self.ground(sites, own)
        warnings = warning_mask(doubts | {"far": km > 100}, len(sites), self.vocabulary)
        return [ground, {"distance_km": km, "travel_s": km * 1000 / vs30, "warnings": warnings}]
