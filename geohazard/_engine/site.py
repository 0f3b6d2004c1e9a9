"""The record of one site."""

import math
from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple

from .._layers.earthquakes import Earthquake, HistoricalEarthquake
from .._layers.faults import DRAWN, bundled_fault
from .._text import catalogue
from .._text.docstrings import with_fields

_KIND_OF_BASIS = {
    "listed": "code",
    "inferred": "inferred",
    "user": "user",
    "tavakoli": "paper",
    "fault_layer": "user",
    "trace_length": "inferred",
    "earthquake": "paper",
}


class Origin(NamedTuple):
    """What kind of value a field holds, and the phrase key of its source."""

    kind: str
    source: str


@with_fields(catalogue.meanings(catalogue.fields()))
@dataclass(frozen=True, kw_only=True)
class Site:
    """The hazard values at one point, as `lookup` gives them. A null is None.

    Attributes
    ----------
    earthquakes
        The five largest of M ≥ 5 within 50 km, each an `Earthquake`.
    place, place_fa
        The place that a name matched, in Latin and in Persian letters.
    namesakes
        The other places of that name.
    historical_earthquakes
        The five largest before 1905 within 50 km, each a `HistoricalEarthquake`.
    credits
        Whom your own layers ask to credit.
    soil_profile
        Your soil profile as it was read, from the surface down: each layer's thickness in m, and
        its velocity in m/s.
    sds_floor, sd1_floor
        With a site study, the least SDS and SD1 that clause 2-8-2 allows it, g. They are at the
        maps' caps where Ss and S1 are not known, and on the worst class where that is not.
    """

    latitude: float
    longitude: float
    status: Literal["ok"]
    reason: None
    province: str
    district: str | None = None
    edition: int
    town: str
    town_fa: str | None
    town_distance_km: float
    zone: int
    zone_basis: Literal["listed", "inferred", "user"]
    zone_town: str | None
    zone_layer: str
    design_acceleration: float
    design_acceleration_min: float
    design_acceleration_max: float
    other_edition: int
    other_edition_design_acceleration: float
    other_edition_zone_basis: Literal["listed", "inferred"]
    fault_id: str
    fault_name: str | None
    fault_layer: str
    fault_distance_km: float
    fault_dip_direction_deg: int | None = None
    rupture_distance_km: float = math.nan
    near_fault: bool
    in_fault_zone: bool | None = None
    na: float
    nv: float
    na_max: float = math.nan
    nv_max: float = math.nan
    factor_distance: Literal["trace", "rupture"] = "trace"
    governing_fault_id: str
    governing_fault_name: str | None
    governing_fault_layer: str
    governing_fault_distance_km: float
    magnitude: float
    magnitude_basis: Literal["user", "tavakoli", "fault_layer", "trace_length", "earthquake"]
    fault_strike_deg: int
    fault_normal_deg: int
    wall_region: Literal["alborz", "zagros", "central"]
    wall_area: int
    wall_aa: float
    wall_av: float
    wall_g: float
    wall_displacement_mm: float
    wall_kh: float
    wall_other_region: str | None
    wall_other_g: float | None
    vs30: float | None
    vs30_layer: str | None
    soil_type: Literal["I", "II", "III", "IV", "V", "VI"] | None
    ss: float | None = None
    s1: float | None = None
    sds: float | None = None
    sd1: float | None = None
    site_study: bool | None = None
    warnings: tuple[str, ...]
    ss_basis: Literal["user", "picture", "unofficial_grid", "upper_bound"] | None = None
    sds_max: float | None = None
    sd1_max: float | None = None
    wall_layer: Literal["bundled", "wall_regions_file"] = "bundled"
    settings_file: str | None = None
    earthquakes: tuple[Earthquake, ...]
    place: str | None = None
    place_fa: str | None = None
    namesakes: tuple[str, ...] = ()
    historical_earthquakes: tuple[HistoricalEarthquake, ...] = ()
    credits: tuple[str, ...] = ()
    soil_profile: tuple[tuple[float, float], ...] = ()
    sds_floor: float | None = None
    sd1_floor: float | None = None

    def warning_messages(self, lang: str = "en") -> tuple[str, ...]:
        """A sentence for each of `warnings`. `lang` is "en", the default, or "fa" for Persian."""
        catalogue.check_language(lang)
        return tuple(catalogue.warning_sentence(code, lang) for code in self.warnings)

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        """The fields as JSON types, plus `warning_messages` and each value's `provenance`.

        `lang` is "en", the default, or "fa" for Persian.
        """
        say = catalogue.Phrases(lang)
        origins = {name: origin(self, name) for name in catalogue.fields()}
        return {field.name: getattr(self, field.name) for field in fields(self)} | {
            "warnings": list(self.warnings),
            "earthquakes": [dict(vars(event)) for event in self.earthquakes],
            "historical_earthquakes": [dict(vars(event)) for event in self.historical_earthquakes],
            "edition_note": say(f"standing_{self.edition}"),
            "credits": list(self.credits),
            "soil_profile": list(map(list, self.soil_profile)),
            "namesakes": list(self.namesakes),
            "warning_messages": list(self.warning_messages(lang)),
            "provenance": {
                name: {"kind": found.kind, "source": say(found.source)}
                for name, found in origins.items()
                if found
            },
        }


def _spectral_origin(site: Site, source: str) -> Origin:
    """SDS and SD1 are the code's only where Ss, S1 and the class are all the user's."""
    is_given = site.ss_basis == "user"
    if source == "source_maps":
        return Origin("user", source) if is_given else Origin("inferred", f"source_{site.ss_basis}")
    if site.site_study:
        return Origin("user", "source_study")
    if site.ss_basis == "upper_bound":
        return Origin("inferred", "source_upper_bound")
    return Origin("code" if is_given and site.soil_type else "inferred", source)


def origin(site: Site, name: str) -> Origin | None:
    field = catalogue.fields()[name]
    if field.kind is None or field.source is None or getattr(site, name, None) is None:
        return None
    if field.source in ("source_maps", "source_sds"):
        return _spectral_origin(site, field.source)
    if name == "wall_region" and site.wall_layer != "bundled":
        return Origin("user", "source_file")
    if (name, site.vs30_layer) in (("vs30", "vs30_option"), ("soil_type", None)):
        return Origin("user", "source_option")
    if (name, site.vs30_layer) == ("vs30", "soil_profile"):
        return Origin("user", "source_profile")
    if field.source in ("source_a", "source_vote") and "other" not in name:
        if site.zone_layer != "bundled":
            source = "source_option" if site.zone_layer == "zone_option" else "source_file"
            return Origin("inferred" if site.zone_basis == "inferred" else "user", source)
        if site.zone_basis == "listed" and "zone_from_4th_edition" in site.warnings:
            return Origin("inferred", field.source)
    if (name, site.factor_distance) == ("governing_fault_distance_km", "rupture"):
        return Origin("inferred", "source_planes")
    if field.source == "source_faults":
        role = "fault" if name == "fault_distance_km" else "governing_fault"
        if getattr(site, f"{role}_layer") != "bundled":
            return Origin(field.kind, "source_file")
        if getattr(site, f"{role}_id").startswith(DRAWN):
            return Origin("inferred", "source_drawn")
    if name == "fault_dip_direction_deg":
        if site.fault_layer != "bundled":
            return Origin("user", "source_file")
        if bundled_fault(site.fault_id).dip_direction_basis != "relief":
            return Origin("paper", "source_dip_cited")
    if not field.kind.startswith("by_"):
        return Origin(field.kind, field.source)
    basis = getattr(site, field.kind.removeprefix("by_"))
    sources = {
        "inferred": "source_vote",
        "user": "source_option",
        "tavakoli": "source_tavakoli",
        "fault_layer": "source_file",
        "earthquake": "source_drawn",
    }
    return Origin(_KIND_OF_BASIS[basis], sources.get(basis, field.source))
