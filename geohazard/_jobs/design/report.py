"""Everything that a report holds."""

from dataclasses import dataclass
from typing import Any

from ..._engine.site import Site
from .building_record import Building
from .spectra import Spectra
from .wall import Wall


@dataclass(frozen=True, kw_only=True)
class Report:
    """The values in a report.

    Attributes
    ----------
    site
        What `lookup` gives for the site.
    spectrum
        What `spectrum` gives.
    building
        What `building` gives; None unless a building was described.
    wall
        What `wall` gives; None unless a wall was described.
    """

    site: Site
    spectrum: Spectra
    building: Building | None
    wall: Wall | None

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        """Each part as its own `to_dict` gives it. `lang` is "en", the default, or "fa" for
        Persian.
        """
        return {name: part and part.to_dict(lang) for name, part in vars(self).items()}
