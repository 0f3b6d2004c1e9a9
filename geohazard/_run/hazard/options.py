"""The keyword arguments that mean the same in every function."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, Union

from ..._engine.settings import SPECTRAL, Settings
from ..._input.coordinates import parse_number
from ..._input.options import Option, checked, declared
from ..._input.soil import checked_soil, profile_from
from ..._layers.proj import use_own_data
from ..._layers.rasters import Raster
from ..._system.paths import PathLike, existing_file
from ..._text.errors import OptionError

if TYPE_CHECKING:
    import pandas as pd

Layer: TypeAlias = Union[PathLike, "pd.DataFrame"]
SoilProfile: TypeAlias = Layer | Sequence[Sequence[float]]
HAZARD = ("hazard.edition", "hazard.choices")


class HazardOptions(TypedDict, total=False):
    """See `geohazard.lookup`."""

    edition: int
    zone: int | None
    magnitude: float | None
    tavakoli_province: int | None
    displacement_mm: float
    distance: str
    faults: Layer | None
    replace_faults: bool
    zones: Layer | None
    fault_zones: Layer | None
    towns: Layer | None
    places: Layer | None
    vs30: float | PathLike | None
    soil: str | int | None
    soil_profile: SoilProfile | None
    ss: float | Layer | None
    s1: float | Layer | None
    sds: float | None
    sd1: float | None


def settings_from(
    *,
    faults: Layer | None = None,
    replace_faults: bool = False,
    zones: Layer | None = None,
    fault_zones: Layer | None = None,
    towns: Layer | None = None,
    places: Layer | None = None,
    vs30: float | PathLike | None = None,
    soil: str | int | None = None,
    soil_profile: SoilProfile | None = None,
    **numbers: Any,
) -> Settings:
    use_own_data()
    if unknown := sorted(numbers.keys() - HazardOptions.__annotations__.keys()):
        raise OptionError.of("unknown_option", option=unknown[0])
    settings = with_soil(Settings.of(**checked(numbers, *HAZARD)), soil, vs30, soil_profile)
    settings = with_spectral(settings, numbers)
    if replace_faults and faults is None:
        raise OptionError.of("replace_without_faults")
    if zones is not None and settings.zone is not None:
        raise OptionError.of("not_both", one="--zone", other="--zones")
    if places is not None:
        from ..._input.own_places import own_places

        settings = replace(settings, places=own_places(places))
    if faults is None and zones is None and towns is None and fault_zones is None:
        return settings
    from ..._input import user_layers

    return replace(
        settings,
        faults=settings.faults if faults is None else user_layers.faults(faults, replace_faults),
        zones=None if zones is None else user_layers.zones(zones),
        fault_zones=None if fault_zones is None else user_layers.fault_zones(fault_zones),
        towns=settings.towns if towns is None else user_layers.towns(towns),
    )


def with_soil(
    settings: Settings, soil: object, vs30: float | PathLike | None, profile: object
) -> Settings:
    if sum(given is not None for given in (soil, vs30, profile)) > 1:
        raise OptionError.of("several_soils")
    if not settings.rules.HAS_ZONES and (vs30 is not None or profile is not None):
        raise OptionError.of("vs30_gives_no_class")
    return replace(
        settings,
        soil=None if soil is None else checked_soil(soil, settings.rules.SOIL_TYPES),
        vs30=vs30_from(vs30),
        soil_profile=None if profile is None else profile_from(profile),
    )


def with_spectral(settings: Settings, given: Mapping[str, Any]) -> Settings:
    """What is not given stays as it is."""
    options = declared("hazard.spectral")
    found = {n: _in_g(options[n], given[n]) for n in SPECTRAL if given.get(n) is not None}
    for one, other in (("ss", "s1"), ("sds", "sd1")):
        if (one in found) != (other in found):
            raise OptionError.of("needs_both", one=one, other=other)
    ss, s1 = found.get("ss"), found.get("s1")
    if isinstance(ss, float) and isinstance(s1, float) and s1 > ss:
        raise OptionError.of("ss_s1_swapped", ss=ss, s1=s1)
    return replace(settings, **found)


def _in_g(option: Option, given: Any) -> Any:
    if isinstance(given, str) and (number := parse_number(given)) is not None:
        given = number
    is_path = isinstance(given, str | os.PathLike)
    if not (option.or_file and (is_path or hasattr(given, "columns"))):
        return float(option.checked(given))
    if is_path and Path(given).suffix.lower() in (".tif", ".tiff"):
        return Raster(existing_file(given), option.range, option.name.capitalize())
    from ..._input import user_layers

    return user_layers.values(given, option)


def vs30_from(given: float | PathLike | None) -> float | Raster | None:
    if given is None:
        return None
    if isinstance(given, str) and (number := parse_number(given)) is not None:
        given = number
    if isinstance(given, str | os.PathLike):
        return Raster(existing_file(given))
    return float(declared("hazard.soil")["vs30"].checked(given))


def input_files(options: Mapping[str, object]) -> list[object]:
    """What an output must never replace."""
    files = declared("hazard.layers", "hazard.soil", "hazard.spectral").values()
    return [options.get(option.name) for option in files if option.type == "file" or option.or_file]
