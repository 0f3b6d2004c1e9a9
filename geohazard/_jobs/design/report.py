"""Everything that a report holds."""

from dataclasses import dataclass
from typing import Any

from ..._engine.site import Site
from .building import Building
from .spectra import Spectra
from .wall import Wall


@dataclass(frozen=True, kw_only=True)
class Report:
    """The values in a report. `building` and `wall` are None unless one was described."""

    site: Site
    spectrum: Spectra
    building: Building | None
    wall: Wall | None

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        """Each part as its own command prints it."""
        return {name: part and part.to_dict(lang) for name, part in vars(self).items()}
