"""The scenario's fields at points, lines and polygons."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ..._arrays import Floats, Ints
from ..._engine import points, shapes
from ..._engine.columns import Columns, Labels, Part, warning_mask
from ..._engine.settings import Settings
from ..._layers.areas import NOWHERE
from ..._layers.grid import Sites
from ..._layers.rasters import Raster
from ..._output.site_rows import credit_lines
from ..._rules.ground_motion import combined
from ..._rules.ground_motion.common import ASSUMED_VS30, MECHANISMS, Case
from ..._text import catalogue
from ..._text.catalogue import Field, Phrases, Vocabulary
from ..._text.messages import table
from .earthquake import Earthquake
from .sources import Sources, sources_of
from .subduction import slab

PERIODS = {"pga_g": 0.0, "sa_0_2_g": 0.2, "sa_1_g": 1.0}
VALUES = tuple(name + end for name in PERIODS for end in ("", "_84"))
BAD_VS30 = "bad_vs30"
_VS30_BASES = ("assumed", "vs30_option", "vs30_file", "vs30_column")
_SHARED_FIELDS = ("latitude", "longitude", "status", "reason", "matched_place")
_SHARED_WARNINGS = (
    "outside_stated_province", "namesakes", "located_by_name", "partly_outside_iran",
    "faults_incomplete", "user_faults_only",
)  # fmt: skip
_DIGITS = 4
# Arrays this long stay in the processor's cache.
_BLOCK = 2**14


@cache
def vocabulary() -> Vocabulary:
    shared = catalogue.hazard()
    fields = {name: shared.fields[name] for name in _SHARED_FIELDS}
    fields |= {name: Field(**entry) for name, entry in table("scenario/fields").items()}
    warnings = table("scenario/warnings") | {c: shared.warnings[c] for c in _SHARED_WARNINGS}
    return Vocabulary("scenario", fields, warnings, (BAD_VS30,))


def in_g(ln: Floats) -> Floats:
    """To four significant digits, which is already more than the models know."""
    scale = (10.0 ** np.arange(23)).take((_DIGITS - ln / math.log(10)).astype(np.intp), mode="clip")
    value: Floats = np.rint(np.exp(ln) * scale) / scale
    return value


@dataclass(frozen=True)
class Shaking:
    earthquake: Earthquake
    vs30: float | Raster | None
    settings: Settings
    say: Phrases

    @cached_property
    def sources(self) -> Sources:
        return sources_of(self.earthquake.ruptures)

    @cached_property
    def masks(self) -> Ints:
        """The warnings of each rupture."""
        ruptures, standing = self.earthquake.ruptures, set()
        if self.earthquake.is_of_all_faults:
            has_bundled = any(r.fault and r.fault.layer == "bundled" for r in ruptures)
            standing = {"faults_incomplete" if has_bundled else "user_faults_only"}
        flags = {
            code: np.array([code in r.flags | standing for r in ruptures])
            for code in vocabulary().warnings
        }
        return warning_mask(flags, len(ruptures), vocabulary())

    def notes(self) -> list[str]:
        """What the earthquake is, and what the numbers are."""
        say, quake = self.say, self.earthquake
        faults = [rupture.fault for rupture in quake.ruptures if rupture.fault]
        credits = credit_lines(self.settings.credits, say)
        credits += [say("names_labelled")] * any(f.name and f.layer == "bundled" for f in faults)
        return [
            say("estimate"),
            *(note.said(say.lang) for note in quake.notes),
            say("models"),
            *credits,
        ]

    def at(
        self,
        latitude: Floats,
        longitude: Floats,
        refused: Ints | None = None,
        own_vs30: Floats | None = None,
    ) -> Columns:
        def values(sites: Sites, rows: Ints) -> list[Part]:
            return [self._values(sites, None if own_vs30 is None else own_vs30[rows])]

        return points.evaluate_with(values, latitude, longitude, refused, vocabulary())

    def on(self, outlines: np.ndarray, own_vs30: Floats | None) -> Columns:
        """Each line or polygon at its point of largest PGA."""

        def worst(near: np.ndarray, whole: np.ndarray, rows: Ints) -> Columns:
            xy, owner = shapes.samples(near, whole, self.settings)
            vs30 = None if own_vs30 is None else own_vs30[rows][owner]
            found = self.at(xy[:, 1].copy(), xy[:, 0].copy(), None, vs30)
            return shapes.worst_rows(
                found, ("status", "-pga_g", "rupture_distance_km", "reason"), near, whole, owner
            )

        return shapes.evaluate_with(worst, outlines, vocabulary())

    def _ground(self, sites: Sites, own: Floats | None) -> tuple[Floats, Ints]:
        """Vs30 and where it is from; one of each where all sites share them."""
        given = self.vs30
        if isinstance(given, Raster):
            vs30, basis = np.round(given.at(sites), 1), np.full(len(sites), 2)
        else:
            vs30, basis = np.array([given or np.nan]), np.ones(1, np.intp)
        if own is not None:
            vs30, basis = np.where(np.isnan(own), vs30, own), np.where(np.isnan(own), basis, 3)
        return np.nan_to_num(vs30, nan=ASSUMED_VS30), np.where(np.isnan(vs30), 0, basis)

    def _values(self, sites: Sites, own_vs30: Floats | None) -> Part:
        size, (vs30, basis) = len(sites), self._ground(sites, own_vs30)
        rupture, km = self.sources.strongest(sites, vs30)
        case = self.sources.case(rupture, km, vs30)
        part: Part = {name: np.empty(size) for name in VALUES}
        for first in range(0, size, _BLOCK):
            block = slice(first, first + _BLOCK)
            some = Case._make(each[block] if len(each) > 1 else each for each in case)
            for name, (ln, sigma) in zip(
                PERIODS, combined.motion([*PERIODS.values()], some), strict=True
            ):
                part[name][block], part[f"{name}_84"][block] = in_g(ln), in_g(ln + sigma)
        outside = combined.outside(case)._asdict()
        flags = {f"{name}_out_of_range": raised for name, raised in outside.items()}
        flags["vs30_assumed"] = basis == 0
        if self.earthquake.is_of_all_faults:
            flags["subduction_not_covered"] = slab().holding(sites) != NOWHERE
        faults = [each.fault for each in self.earthquake.ruptures]
        return part | {
            "fault_id": Labels(
                rupture, tuple(fault.fault_id if fault else None for fault in faults)
            ),
            "fault_name": Labels(rupture, tuple(fault.name if fault else None for fault in faults)),
            "magnitude": np.broadcast_to(case.magnitude, size),
            "mechanism": Labels(np.broadcast_to(case.mechanism, size), MECHANISMS),
            "rupture_distance_km": km,
            "vs30": np.broadcast_to(vs30, size),
            "vs30_layer": Labels(np.broadcast_to(basis, size), _VS30_BASES),
            "note": Labels(0, (self.say("estimate_short"),)),
            "warnings": warning_mask(flags, size, vocabulary()) | self.masks.take(rupture),
        }
