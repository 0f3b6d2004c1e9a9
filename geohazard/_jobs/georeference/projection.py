"""The flat surface on which a map was drawn."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pyproj

from ..._arrays import Floats
from ..._input.crs import WGS84, parse_crs, refuse_file_references, utm_zone
from ..._layers.map_projections import PROJECTIONS
from ..._text.errors import OptionError

USUAL = "geographic"


@dataclass(frozen=True, eq=False)
class Projection:
    """Both ways, a position is a row of two: longitude and latitude, or easting and northing."""

    name: str
    crs: pyproj.CRS

    @cached_property
    def _transformer(self) -> pyproj.Transformer:
        try:
            return pyproj.Transformer.from_crs(WGS84, self.crs, always_xy=True)
        except pyproj.exceptions.ProjError:
            raise OptionError.of("crs_not_convertible", crs=self.crs.name) from None

    def forward(self, degrees: Floats) -> Floats:
        return self._moved(degrees, "FORWARD")

    def inverse(self, flat: Floats) -> Floats:
        return self._moved(flat, "INVERSE")

    def _moved(self, positions: Floats, direction: str) -> Floats:
        # pyproj mistakes an array of one value for a scalar.
        padded = np.vstack([positions, positions[:1]])
        moved = self._transformer.transform(padded[:, 0], padded[:, 1], direction=direction)
        return np.column_stack(moved)[:-1]


@cache
def listed() -> dict[str, Projection]:
    return {
        name: Projection(name, pyproj.CRS.from_dict({**parameters, "datum": "WGS84"}))
        for name, parameters in PROJECTIONS.items()
    }


def of_crs(crs: pyproj.CRS) -> Projection:
    code = crs.to_epsg()
    return Projection(f"EPSG:{code}" if code else crs.name, crs)


def projection_called(name: object) -> Projection | None:
    """None for "auto"."""
    text = str(name).strip()
    if name is None or text.casefold() == "auto":
        return None
    if found := listed().get(text.casefold()) or listed().get(f"utm{utm_zone(text)}"):
        return found
    refuse_file_references(text, "--projection")
    try:
        return of_crs(parse_crs(text))
    except OptionError:
        raise OptionError.of("projection_unknown", name=text, choices=list(listed())) from None
