"""A site with the soil types it may have and the faults around it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._engine import spectral
from ..._engine.settings import Settings
from ..._engine.site import Site
from ..._layers.faults import Fault
from ..._rules import yaghmaei_sabegh
from ..._rules.standard2800 import SOIL_TYPES, possible_soils
from ..._text.citation import GIVEN, Cite, near_fault_paper
from ..._text.errors import OptionError

NEARBY_KM = 50.0
_OF_ZONES_AND_FACTORS = (
    "zone_", "other_edition", "towns_", "far_from", "unofficial_4th", "user_zone",
    "outside_user", "factors_outside", "magnitude_", "above_dipping",
)  # fmt: skip


@dataclass(frozen=True)
class Ground:
    """With `soil_factors`, Na and Nv come from Tables 13-15 instead of Tables 16-17."""

    site: Site
    settings: Settings
    soil_factors: bool = False

    @property
    def soils(self) -> list[int]:
        return possible_soils(self.site.soil_type, self.settings.rules.SOIL_TYPES)

    @property
    def soil_source(self) -> Cite:
        cite = self.settings.rules.cite
        if self.site.soil_type is None:
            return cite("soil_unknown")
        if self.settings.soil_profile:
            return cite("soil_profile")
        return GIVEN if self.site.vs30 is None else cite("soil_type")

    @property
    def factor_source(self) -> Cite:
        return near_fault_paper("Tables 13-15" if self.soil_factors else "Tables 16-17")

    @cached_property
    def faults(self) -> list[tuple[Fault, float]]:
        """With the distances that Na and Nv use, the nearest first; there is always one."""
        layer = self.settings.faults
        km = self.settings.reach.distances_km(self.site.latitude, self.site.longitude)
        order = np.argsort(km, kind="stable")[: max(1, np.count_nonzero(km <= NEARBY_KM))]
        return [(layer.faults[i], float(km[i])) for i in order]

    def magnitude_of(self, fault: Fault) -> float:
        is_for_all = self.site.magnitude_basis in ("user", "tavakoli")
        return self.site.magnitude if is_for_all else fault.magnitude

    def factors_on(self, soil: int) -> tuple[float, float]:
        """By Tables 13-15, each the largest over the faults."""
        found = [
            yaghmaei_sabegh.factors_by_soil(km, self.magnitude_of(fault), SOIL_TYPES[soil])
            for fault, km in self.faults
        ]
        na, nv = np.max(found, axis=0).round(4).tolist()
        return na, nv

    def factors(self, soil: int) -> tuple[float, float]:
        by_soil = self.soil_factors and self.settings.rules.HAS_ZONES
        return self.factors_on(soil) if by_soil else (self.site.na, self.site.nv)

    def require_values(self) -> None:
        spectral.require(self.settings)
        if "ss_s1_missing" in self.site.warnings:
            raise OptionError.of("no_ss_s1_here")

    @property
    def beyond_soil_tables(self) -> bool:
        largest = yaghmaei_sabegh.SOIL_TABLE_MAGNITUDES[-1]
        near = (fault for fault, km in self.faults if km < yaghmaei_sabegh.NEAR_FAULT_KM)
        return any(self.magnitude_of(fault) > largest for fault in near)

    def warnings(self, **raised: object) -> tuple[str, ...]:
        """The raised codes, then the soil's, then the site's that bear on spectra."""
        has_zones = self.settings.rules.HAS_ZONES
        raised["soil_unknown"] = has_zones and self.site.soil_type is None
        raised["soil_factors_unused"] = self.soil_factors and not has_zones
        raised["soft_clay_unchecked"] = self.site.vs30 and self.site.soil_type != "IV"
        raised["beyond_soil_tables"] = has_zones and self.soil_factors and self.beyond_soil_tables
        raised |= dict.fromkeys(self.settings.rules.CAVEATS.rules, True)
        unrelated = ("wall_", *(() if has_zones else _OF_ZONES_AND_FACTORS))
        of_site = (code for code in self.site.warnings if not code.startswith(unrelated))
        return (*(code for code in raised if raised[code]), *of_site)
