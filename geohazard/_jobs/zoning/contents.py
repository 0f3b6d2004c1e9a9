"""Everything that the files of one zoning map show."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from ... import _palette
from ..._engine import points, spectral
from ..._engine.columns import warnings_in
from ..._engine.settings import Settings
from ..._input.areas.area import Area
from ..._input.backdrop import NO_BACKDROP, Backdrop
from ..._layers import polygons
from ..._layers.faults import Fault
from ..._layers.places import Place, places_in
from ..._layers.rasters import BASES
from ..._layers.towns import TownLayer
from ..._output import site_rows
from ..._rules.yaghmaei_sabegh import NEAR_FAULT_KM
from ..._text.catalogue import Phrases, warning_sentence
from . import patches as zoning
from .patches import Patch
from .towns import values_at

FAULT_FIELDS = {
    **dict.fromkeys(("fault_id", "fault_name", "fault_layer"), "string"),
    "magnitude": "float64",
    "magnitude_basis": "string",
    "length_km": "float64",
    "slip_type": "string",
    **dict.fromkeys(("dip_deg", "depth_km", "dip_direction_deg"), "float64"),
    "dip_direction_basis": "string",
    "slip_rate_mm_yr": "float64",
}
_WORTH_A_NOTE = (
    "read_from_picture", "makran_subduction", "earthquake_without_trace", "ss_s1_missing",
    "ss_s1_unused", "outside_user_provinces", "wall_region_not_yours",
)  # fmt: skip
_UNSURE_BASES = ("unofficial_grid", "upper_bound")
_SAMPLES_ACROSS = 100


@dataclass(frozen=True)
class Contents:
    area: Area
    title: str
    settings: Settings
    say: Phrases
    zones: list[Patch]
    wall_areas: list[Patch]
    bands: list[Patch]
    backdrop: Backdrop = NO_BACKDROP

    @classmethod
    def of(
        cls,
        area: Area,
        title: str | None,
        settings: Settings,
        lang: str,
        backdrop: Backdrop = NO_BACKDROP,
    ) -> "Contents":
        shapely.prepare(area.outline)
        zones, walls = zoning.zones_and_walls(area.outline, settings)
        bands = zoning.bands(area.outline, settings)
        say = Phrases(lang, "drawing", "zoning")
        return cls(
            area,
            " ".join((title or area.names[lang]).split()),
            settings,
            say,
            zones,
            walls,
            bands,
            backdrop,
        )

    @cached_property
    def nv_steps(self) -> list[Patch]:
        """For each class of the palette, where Nv exceeds the class below."""
        return zoning.nv_above(self.area.outline, [1.0, *_palette.NV][:-1], self.settings)

    @cached_property
    def faults(self) -> list[Patch]:
        """Cut to the area. Length and magnitude are still the whole trace's."""
        layer = self.settings.faults
        crossing = [
            layer.faults[i] for i in sorted(layer.tree.query(self.area.outline, "intersects"))
        ]
        cut = [
            Patch(self._fault_values(f), polygons.lines_of(f.trace & self.area.outline))
            for f in crossing
        ]
        return [patch for patch in cut if not patch.outline.is_empty]

    @cached_property
    def planes(self) -> list[Patch]:
        """The surface projections of the dipping faults, cut to the area."""
        layer, area = self.settings.faults, self.area.outline
        near = (layer.faults[i] for i in sorted(layer.planes.tree.query(area, "intersects")))
        cut = (Patch(self._fault_values(f), polygons.polygons_of(f.plane & area)) for f in near)
        return [patch for patch in cut if not patch.outline.is_empty]

    def _fault_values(self, fault: Fault) -> dict[str, object]:
        name = (fault.name_fa if self.say.lang == "fa" else None) or fault.name
        named = {"fault_id": fault.fault_id, "fault_name": name, "fault_layer": fault.layer}
        return named | {
            field: getattr(fault, field) for field in FAULT_FIELDS if field not in named
        }

    @cached_property
    def places(self) -> list[Place]:
        """The largest first."""
        return self.places_of(self.settings.towns)

    def places_of(self, towns: TownLayer | None) -> list[Place]:
        inside = places_in(self.area.outline, towns)
        return sorted(inside, key=lambda p: (not p.users, -(p.population or 0), not p.listed))

    @cached_property
    def towns(self) -> pd.DataFrame:
        return values_at(self.places, self.settings)

    @cached_property
    def _warnings(self) -> tuple[str, ...]:
        """Those raised anywhere in a sample of the area."""
        west, south, east, north = self.area.outline.bounds
        x, y = np.meshgrid(
            *(np.linspace(*ends, _SAMPLES_ACROSS) for ends in ((west, east), (south, north)))
        )
        inside = shapely.intersects_xy(self.area.outline, x, y)
        masks = points.evaluate(y[inside], x[inside], self.settings)["warnings"]
        return warnings_in(int(np.bitwise_or.reduce(masks)))

    @property
    def ss_basis(self) -> str | None:
        if self.settings.rules.HAS_ZONES:
            return None
        is_capped = self.settings.upper_bound and "upper_bound" in self._warnings
        return "upper_bound" if is_capped else BASES[spectral.basis_of(self.settings)]

    @cached_property
    def cautions(self) -> list[str]:
        """What a reader of any of the files must know."""
        say, settings, raised = self.say, self.settings, self._warnings
        bundled = any(fault.layer == "bundled" for fault in settings.faults.faults)
        codes = ["faults_incomplete" if bundled else "user_faults_only"]
        codes += [code for code in settings.rules.CAVEATS.towns if code in raised]
        notes = [site_rows.standing(settings.edition, say)]
        notes += [say(f"area_{self.ss_basis}")] if self.ss_basis in _UNSURE_BASES else []
        notes += [say("note_inferred")] * any(
            p.values["zone_basis"] == "inferred" for p in self.zones
        )
        notes += [warning_sentence(code, say.lang) for code in codes]
        notes += [say(f"area_{code}") for code in _WORTH_A_NOTE if code in raised]
        notes += [say("note_outside_faults", km=f"{NEAR_FAULT_KM:g}")]
        notes += site_rows.credit_lines(filter(None, [self.area.credit]), say)
        return notes + [say("note_province")] * (self.area.province is not None)

    @property
    def stamp(self) -> str:
        return site_rows.stamp(self.settings.edition, self.say)
