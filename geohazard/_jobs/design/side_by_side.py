"""One building under every edition."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..._engine import spectral
from ..._rules.editions import EDITIONS
from ..._rules.editions.counterparts import WITH_SHEAR_LINKS, counterpart
from ..._rules.editions.periods import USUAL_PERIODS
from ..._rules.editions.protocol import Edition
from ..._run.place import Location, site_at
from ..._text.errors import OptionError
from . import building as buildings
from .building_record import Building, Compared
from .ground import Ground
from .result import rounded
from .spectra import design_spectrum

_PERIODS = USUAL_PERIODS[USUAL_PERIODS <= 5]


def compared(ground: Ground, given: Mapping[str, Any], own: Building) -> Building:
    editions = tuple(_under(rules, ground, given, own) for rules in EDITIONS.values())
    # The 5th edition's row is no surer than its Ss and S1, whichever edition was chosen.
    later = _ground(EDITIONS[max(EDITIONS)], ground).site.warnings if editions[-1].ss_basis else ()
    told = (code for code in later if code in spectral.DOUBTS and code not in own.warnings)
    return replace(own, editions=editions, warnings=(*own.warnings, *told))


def _ground(rules: Edition, ground: Ground) -> Ground:
    """A soil keeps its numeral where the edition has it. A Vs30 gives no class of the 5th."""
    settings = ground.settings.adjusted(edition=rules.NUMBER)
    if settings.soil not in rules.SOIL_TYPES:
        settings = replace(settings, soil=None)
    if not rules.HAS_ZONES:
        settings = replace(settings, vs30=None, soil_profile=None)
    return Ground(
        site_at(Location(ground.site.latitude, ground.site.longitude), settings), settings
    )


def _under(rules: Edition, at: Ground, given: Mapping[str, Any], own: Building) -> Compared:
    has_shear_links = bool(given.get("shear_links")) or own.system == WITH_SHEAR_LINKS
    name = counterpart(own.system, rules.systems(), has_shear_links)
    ground = _ground(rules, at)
    spectrum: dict[str, Any] = {}
    try:
        ground.require_values()
        sa = design_spectrum(ground, _PERIODS)
        spectrum = {"periods": tuple(map(rounded, _PERIODS)), "spectrum": tuple(map(rounded, sa))}
        if name is None:
            raise OptionError.of("see_systems")
        # An R of the user's belongs to the edition that they chose.
        keeps_r = own.edition == rules.NUMBER or not rules.systems()[name].row
        options = {
            key: value for key, value in given.items() if keeps_r or key != "behaviour_factor"
        }
        found = buildings.evaluate(
            ground, options | {"system": name, "shear_links": has_shear_links}
        )
    except OptionError as error:
        problem = "no_such_system" if error.code == "see_systems" else error.code
        return Compared(edition=rules.NUMBER, system=name, problem=problem, **spectrum)
    kept = Compared.__annotations__.keys() & vars(found).keys()
    return Compared(**{key: getattr(found, key) for key in kept}, **spectrum)
