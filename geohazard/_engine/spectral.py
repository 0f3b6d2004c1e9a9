"""Ss, S1, SDS and SD1 of sites, from what the user gives. They are bounded, never estimated."""

from typing import Any

import numpy as np

from .._arrays import Bools, Floats, Ints
from .._layers.grid import Sites
from .._layers.rasters import BASES
from .._rules.editions import edition5_ground as ground
from .._rules.editions.protocol import UNKNOWN_SOIL, Hazard
from .._rules.standard2800 import NEEDS_STUDY
from .._text.errors import OptionError
from .columns import Flags, Labels, Part
from .settings import SPECTRAL, Settings

USER, PICTURE, UNOFFICIAL_GRID, UPPER_BOUND = range(len(BASES))
# The warnings that say how far to trust the values, wherever they are shown.
DOUBTS = (
    "upper_bound", "unofficial_grid", "read_from_picture", "study_below_floor",
    "study_floor_unchecked", "ss_near_s1",
)  # fmt: skip
# Those that only this module raises.
WARNINGS = (
    "upper_bound", "unofficial_grid", "study_below_floor", "study_floor_unchecked", "ss_s1_missing",
    "above_the_maps", "ss_near_s1", "class_unknown",
)  # fmt: skip
_CAPS = {"ss": ground.LARGEST_SS, "s1": ground.LARGEST_S1}
_ROCK = 0


def require_class(settings: Settings) -> None:
    """Class VI has no site factors, and so not even an upper bound."""
    if not settings.rules.HAS_ZONES and settings.sds is None and settings.soil == NEEDS_STUDY:
        raise OptionError.of("class_needs_study")


def require(settings: Settings) -> None:
    """Refuses to design under an edition that needs these values, without them."""
    require_class(settings)
    if not (settings.rules.HAS_ZONES or settings.ss or settings.sds or settings.upper_bound):
        raise OptionError.of("needs_ss_s1")


def basis_of(settings: Settings) -> int:
    """Of the run's own Ss and S1, the less sure."""
    return max(BASES.index(getattr(each, "basis", "user")) for each in (settings.ss, settings.s1))


def _class_index(settings: Settings) -> int:
    return settings.rules.SOIL_TYPES.index(settings.soil) if settings.soil else UNKNOWN_SOIL


def evaluate(sites: Sites, settings: Settings) -> tuple[Part, Flags]:
    size, rules, given = len(sites), settings.rules, {n: getattr(settings, n) for n in SPECTRAL}
    if rules.HAS_ZONES:
        return {}, {"ss_s1_unused": np.full(size, any(given.values()) or settings.upper_bound)}
    values = {
        name: np.round(each.at(sites), 6) if hasattr(each, "at") else np.full(size, each or np.nan)
        for name, each in given.items()
    }
    return derived(
        values,
        np.full(size, basis_of(settings)),
        np.full(size, _class_index(settings)),
        takes_caps=np.full(size, settings.upper_bound),
        is_expected=settings.ss is not None,
    )


def derived(
    given: dict[str, Floats], basis: Ints, soil: Ints, takes_caps: Bools, is_expected: bool
) -> tuple[Part, Flags]:
    """`takes_caps` is where the maps' caps fill a gap. If values are expected, a gap is told."""
    is_capped = takes_caps & np.isnan(given["ss"] + given["s1"])
    is_pair, studied = given["s1"] <= given["ss"], np.isfinite(given["sds"] + given["sd1"])
    hazard = given | {
        **{n: np.select([is_capped, is_pair], [cap, given[n]], np.nan) for n, cap in _CAPS.items()},
        "site_study": studied,
    }
    found = _design_values(hazard, soil)
    missing = np.isnan(found["sds"])
    basis = np.select([is_pair, studied & ~is_capped], [basis, USER], UPPER_BOUND)
    most, is_bound = found, basis == UPPER_BOUND
    if is_bound.any():
        # A shape that leaves its layers has values for the part inside, and a bound for the rest.
        highest = {n: np.fmax(hazard[n], np.where(is_bound, cap, 0)) for n, cap in _CAPS.items()}
        most = _design_values(hazard | highest, soil)
    has_bound = np.isfinite(most["sds"])

    may_be_under = ground.is_under_floor(hazard, soil)
    # No class has a lower floor than rock.
    is_under = ground.is_under_floor(hazard, np.where(soil == UNKNOWN_SOIL, _ROCK, soil))
    is_under &= is_pair & ~is_bound
    flags = {
        "upper_bound": is_bound & has_bound & ~studied,
        "unofficial_grid": basis == UNOFFICIAL_GRID,
        "read_from_picture": basis == PICTURE,
        "study_below_floor": is_under,
        "study_floor_unchecked": may_be_under & ~is_under,
        "ss_s1_missing": (missing | (found["sds"] < most["sds"])) & (is_expected | ~has_bound),
        "above_the_maps": (hazard["ss"] > ground.LARGEST_SS) | (hazard["s1"] > ground.LARGEST_S1),
        "ss_near_s1": hazard["s1"] > ground.LIKELY_S1_SHARE * hazard["ss"],
        "class_unknown": (soil == UNKNOWN_SOIL) & ~studied,
    }
    part = {
        "ss": hazard["ss"],
        "s1": hazard["s1"],
        **found,
        "site_study": np.where(missing, -1, studied),
        "ss_basis": Labels(np.where(is_pair | has_bound, basis, -1), BASES),
        "sds_max": most["sds"],
        "sd1_max": most["sd1"],
    }
    return part, flags


def _design_values(hazard: Hazard, soil: Ints) -> dict[str, Floats]:
    return {name: values.round(6) for name, values in ground.site_values(hazard, soil).items()}


def study_floor(site: Hazard, settings: Settings) -> dict[str, Any]:
    """The fields of one site that only a site study brings."""
    if not site["site_study"]:
        return {}
    soil = np.array([_class_index(settings)])
    floor = ground.floor({name: [site[name]] for name in ("ss", "s1")}, soil)
    return dict(zip(("sds_floor", "sd1_floor"), floor.round(6).ravel().tolist(), strict=True))
