"""The land of Iran and of each province, as areas to map."""

from functools import cache

import numpy as np
import shapely

from .._rules.editions import TOWN_LISTS
from .._rules.zone_inference import SMALLEST_RADIUS_KM
from .outlines import Province, country, provinces
from .polygons import disc, polygons_of, simple_parts
from .towns import listed_towns

_SEED_DEGREES = 0.03
# The farthest island lies this far from its province's outline.
_REACH_DEGREES = 1.0


@cache
def iran_land() -> shapely.Geometry:
    return _land_near(country().territory.envelope)


def _land_near(frame: shapely.Geometry) -> shapely.Geometry:
    """With its lakes, and with the coastal towns that the outline leaves in the sea."""
    shells = shapely.polygons(shapely.get_exterior_ring(simple_parts(country().land)))
    frame = frame.buffer(_REACH_DEGREES / 10, join_style="mitre")
    land = shapely.union_all(shapely.intersection(shells[shapely.intersects(shells, frame)], frame))
    points = np.array(
        [(t.longitude, t.latitude) for e in TOWN_LISTS for t in listed_towns(e).towns]
    )
    shapely.prepare(land)
    missed = np.unique(
        points[shapely.contains_xy(frame, *points.T) & ~shapely.contains_xy(land, *points.T)],
        axis=0,
    )
    discs = shapely.union_all([disc(y, x, SMALLEST_RADIUS_KM) for x, y in missed])
    return polygons_of((land | discs) & (country().territory & frame))


def land_of(province: Province) -> shapely.Geometry:
    """The outlines are coarse, so the coasts and islands that they miss go to the nearest."""
    frame = province.outline.envelope.buffer(_REACH_DEGREES, join_style="mitre")
    others = [
        p.outline for p in provinces().all if p is not province and p.outline.intersects(frame)
    ]
    own, foreign = (
        {*map(tuple, shapely.get_coordinates(shapely.segmentize(outlines, _SEED_DEGREES)).round(6))}
        for outlines in (province.outline, others)
    )
    seeds = [*sorted(own - foreign), *sorted(foreign - own)]
    cells = shapely.voronoi_polygons(shapely.multipoints(seeds), extend_to=frame, ordered=True)
    nearest = shapely.union_all(shapely.make_valid(shapely.get_parts(cells)[: len(own - foreign)]))
    claimed = province.outline | ((nearest & frame) - shapely.union_all(others))
    return polygons_of(claimed & _land_near(claimed.envelope))
