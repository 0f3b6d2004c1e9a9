"""The three model-drawn retaining-wall regions and the edges between them."""

from functools import cache

import numpy as np
import shapely

from .._arrays import Bools, Ints
from .._rules.komak_panah import REGIONS
from . import bundled
from .areas import AreaIndex
from .cell_answers import NO_ANSWER, AnswersByDistance
from .grid import Sites
from .lines import Buffer, LineIndex, Segments

EDGE_KM = 25.0
# A situation is a site's region, then for each region whether the site is near its edge.
SITUATIONS = (len(REGIONS), *[2] * len(REGIONS))


class WallRegions:
    def __init__(self) -> None:
        shapes = {p["wall_region"]: shape for p, shape in bundled.features("wall_regions.geojson")}
        self.polygons = [shapes[name] for name in REGIONS]
        self._areas = AreaIndex(self.polygons)
        # The frame around all three is no edge of a region.
        frame = shapely.union_all(self.polygons).boundary
        self.edges = [polygon.boundary.difference(frame) for polygon in self.polygons]
        self._edges = [Buffer(Segments.of([edge]), EDGE_KM) for edge in self.edges]
        self._by_cell = _CellSituations(self._areas, [edge.segments for edge in self._edges])

    def of(self, sites: Sites) -> Ints:
        """Indices into REGIONS."""
        return self._areas.holding(sites)

    def situations(self, sites: Sites) -> Ints:
        """Flat indices into an array of the shape SITUATIONS."""
        found = self._by_cell.answers(sites.latitude, sites.longitude, sites.cell)
        if found is None:
            return self._measured(sites)
        rows = np.flatnonzero(found == NO_ANSWER)
        found[rows] = self._measured(sites.take(rows))
        return found

    def _measured(self, sites: Sites) -> Ints:
        return _situations(self.of(sites), [edge.holds(sites) for edge in self._edges])


class _CellSituations(AnswersByDistance):
    def __init__(self, areas: AreaIndex, edges: list[Segments]) -> None:
        super().__init__()
        self._areas, self._edges = areas, edges

    def inputs(self) -> tuple[object, ...]:
        return *self._areas.inputs(), EDGE_KM

    def within(self, centres: Sites, radius_km: float) -> Ints:
        km = np.array([LineIndex(edge).nearest(centres)[1] for edge in self._edges])
        is_sure = (np.minimum(km, np.abs(km - EDGE_KM)) > radius_km).all(axis=0)
        found = _situations(self._areas.holding(centres), list(km <= EDGE_KM))
        return np.where(is_sure, found, NO_ANSWER)


def _situations(region: Ints, near_edges: list[Bools]) -> Ints:
    found: Ints = np.ravel_multi_index((region, *near_edges), SITUATIONS)
    return found


@cache
def wall_regions() -> WallRegions:
    return WallRegions()
