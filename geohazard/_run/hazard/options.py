"""Turns the hazard options, which options.toml declares, into the engine's settings."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..._engine.settings import SOIL_OPTIONS, SPECTRAL, Settings
from ..._input.coordinates import parse_number
from ..._input.options import Option, checked, declared, refuse_unknown
from ..._input.soil import checked_soil, profile_from
from ..._layers.proj import use_own_data
from ..._layers.rasters import Raster, is_raster
from ..._system.paths import PathLike, existing_file
from ..._text.errors import OptionError

# The options that are plain values, and can change while the layers stay loaded.
CHOICES = ("hazard.edition", "hazard.choices")
GROUPS = (*CHOICES, "hazard.spectral", "hazard.layers", "hazard.soil", "hazard.settings")


def settings_from(**given: Any) -> Settings:
    use_own_data()
    refuse_unknown(given, declared(*GROUPS))
    province = _number_or_file(given.get("tavakoli_province"))
    provinces = province if _is_layer(province) else None
    choices = given | {"tavakoli_province": province if provinces is None else None}
    settings = Settings.of(**checked(choices, *CHOICES))
    if given.get("settings") is not None:
        settings = replace(settings, settings_file=Path(given["settings"]).name)
    settings = with_spectral(with_soil(settings, given), given)
    return _with_layers(settings, given | {"seismic_provinces": provinces})


def _number_or_file(given: Any) -> Any:
    number = parse_number(given) if isinstance(given, str) else None
    return given if number is None else number


def _is_layer(given: object) -> bool:
    return isinstance(given, str | os.PathLike) or hasattr(given, "columns")


def _with_layers(settings: Settings, given: Mapping[str, Any]) -> Settings:
    names = (*_files("hazard.layers"), "seismic_provinces")
    files = {name: given[name] for name in names if given.get(name) is not None}
    replaces_faults = bool(given.get("replace_faults"))
    if replaces_faults and "faults" not in files:
        raise OptionError.of("replace_without_faults")
    if "zones" in files and settings.zone is not None:
        raise OptionError.of("not_both", one="--zone", other="--zones")
    if not files:
        return settings
    # The readers import pandas, which a plain lookup does without.
    from ..._input import own_places, user_layers

    readers: dict[str, Callable[[Any], Any]] = {
        "places": own_places.own_places,
        "faults": lambda source: user_layers.faults(source, replaces_faults),
        "zones": user_layers.zones,
        "fault_zones": user_layers.fault_zones,
        "seismic_provinces": user_layers.seismic_provinces,
        "wall_regions": user_layers.wall_regions,
        "towns": user_layers.towns,
    }
    return replace(settings, **{n: read(files[n]) for n, read in readers.items() if n in files})


def with_soil(settings: Settings, given: Mapping[str, Any]) -> Settings:
    soil, vs30, profile = map(given.get, SOIL_OPTIONS)
    if sum(each is not None for each in (soil, vs30, profile)) > 1:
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
    if isinstance(ss, Raster) and isinstance(s1, Raster) and s1.median > ss.median:
        raise OptionError.of("ss_s1_swapped", ss=ss.median, s1=s1.median)
    found |= checked(given, "hazard.spectral:upper_bound")
    if found.get("upper_bound") and isinstance(ss, float) and isinstance(s1, float):
        raise OptionError.of("not_both", one="--ss", other="--upper-bound")
    return replace(settings, **found)


def _in_g(option: Option, given: Any) -> Any:
    given = _number_or_file(given)
    if not (option.or_file and _is_layer(given)):
        return float(option.checked(given))
    if is_raster(given):
        return Raster(existing_file(given), option.range, option.name)
    from ..._input import user_layers

    return user_layers.values(given, option)


def vs30_from(given: float | PathLike | None) -> float | Raster | None:
    if given is None:
        return None
    found = _number_or_file(given)
    if isinstance(found, str | os.PathLike):
        return Raster(existing_file(found))
    return float(declared("hazard.soil")["vs30"].checked(found))


def _files(*groups: str) -> list[str]:
    return [name for name, o in declared(*groups).items() if o.type == "file" or o.or_file]


def input_files(given: Mapping[str, object], groups: Sequence[str] = GROUPS) -> list[object]:
    """What an output must never replace."""
    return [given.get(name) for name in _files(*groups)]
