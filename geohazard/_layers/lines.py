"""The nearest of many lines, exactly, for many sites at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from .._arrays import Bools, Floats, Ints, Rows
from .candidates import CandidateGrid, Pairs, nearest_of
from .geodesy import cartesian, dot, length
from .grid import TIE_KM, Sites
from .polygons import densified

# A line runs straight in degrees between its vertices, as GeoJSON defines it and maps draw it.
# Chords of this length stay within 0.7 m of it.
LONGEST_SEGMENT_DEGREES = 0.04
_MARGIN_KM = 0.1


@dataclass(frozen=True)
class Segments:
    """Straight pieces in Earth-centred km; `owner` is the index of the line each came from."""

    start: Floats
    direction: Floats
    length_km: Floats
    owner: Ints

    @classmethod
    def of(cls, geometries: Sequence[shapely.Geometry] | np.ndarray) -> "Segments":
        """A polygon gives its edges, and a point a segment of no length."""
        shapes = np.array(geometries, dtype=object)
        is_area = shapely.get_dimensions(shapes) == 2
        shapes[is_area] = shapely.boundary(shapes[is_area])
        parts, owner = shapely.get_parts(shapes, return_index=True)
        dense = densified(parts, LONGEST_SEGMENT_DEGREES)
        xy, part = shapely.get_coordinates(dense, return_index=True)
        xyz = cartesian(xy[:, 1], xy[:, 0])
        is_point = np.bincount(part, minlength=len(parts))[part] == 1
        first = np.flatnonzero(np.append(part[:-1] == part[1:], False)[: len(part)] | is_point)
        step = xyz[:, first + ~is_point[first]] - xyz[:, first]
        span = length(step)
        real = (span > 0) | is_point[first]
        direction = step / np.where(span > 0, span, 1)
        return cls(xyz[:, first], direction, span, owner[part[first]]).take(np.flatnonzero(real))

    def __len__(self) -> int:
        return len(self.owner)

    def take(self, chosen: Ints) -> "Segments":
        start, direction = self.start.take(chosen, axis=1), self.direction.take(chosen, axis=1)
        return Segments(start, direction, self.length_km[chosen], self.owner[chosen])

    def grid(self, can_matter: Callable[[Pairs], Bools], *inputs: object) -> CandidateGrid:
        own = self.start, self.direction, self.length_km, self.owner
        return CandidateGrid(len(self), can_matter, *own, *inputs, may_repeat=True)

    def gaps(self, sites: Sites, rows: Rows, candidates: Ints) -> Floats:
        """The chord from each of these sites to its column of segments."""
        return length(self.offset(sites.xyz_of(rows)[:, None], candidates))

    def offset(self, xyz: Floats, chosen: Ints) -> Floats:
        """The vector to each point from the closest point of its segment."""
        away = self.start.take(chosen, axis=1, mode="clip")
        np.subtract(xyz, away, out=away)
        direction = self.direction.take(chosen, axis=1, mode="clip")
        along = dot(away, direction)
        np.minimum(along, self.length_km.take(chosen, mode="clip"), out=along)
        direction *= np.maximum(along, 0, out=along)
        away -= direction
        return away


class LineIndex:
    """Finds the nearest segment, where it is at most `within_km` away."""

    def __init__(self, segments: Segments, within_km: float = np.inf) -> None:
        self.segments = segments
        self._within_km = within_km
        self._grid = segments.grid(self.can_be_nearest, within_km)

    def nearest(self, sites: Sites) -> tuple[Ints, Floats]:
        """Each site's segment and its chord distance; -1 and infinity for none."""
        segment = np.full(len(sites), -1)
        distance = np.full(len(sites), np.inf)
        is_limited = self._within_km < np.inf
        # Most cells have a segment or two, unless the search has a limit and they have none.
        groups = self._grid.groups(sites) if is_limited else self._grid.leading_then_all(sites, 2)
        for rows, candidates in groups:
            gaps = self.segments.gaps(sites, rows, candidates)
            segment[rows], distance[rows] = nearest_of(candidates, gaps, TIE_KM)
        if is_limited:
            beyond = distance > self._within_km
            segment[beyond], distance[beyond] = -1, np.inf
        return segment, distance

    def can_be_nearest(self, pairs: Pairs) -> Bools:
        away = self.segments.offset(pairs.centre, pairs.feature)
        distance, r = length(away), pairs.radius_km
        keep = pairs.can_be_nearest(away, distance) & (distance - r <= self._within_km)
        # Where the whole cell lies past a segment's end, and the line runs on towards the cell,
        # the next segment is nearer. The margin makes it nearer by more than a tie.
        rest = np.flatnonzero(keep)
        away, segment = away.take(rest, axis=1), pairs.feature.take(rest)
        past = dot(away, self.segments.direction.take(segment, axis=1))
        onward = self._onward.take(segment + (past > 0) * len(self.segments), axis=1)
        keep[rest] = (np.abs(past) <= r) | (dot(away, onward) <= r + _MARGIN_KM)
        return keep

    @cached_property
    def _onward(self) -> Floats:
        """The way the line runs on from each start, then from each end; zero where it stops."""
        start, direction, length_km = (
            self.segments.start,
            self.segments.direction,
            self.segments.length_km,
        )
        joined = length((start + direction * length_km)[:, :-1] - start[:, 1:]) < 1e-9
        joined &= np.minimum(length_km[:-1], length_km[1:]) > _MARGIN_KM
        joined &= np.diff(self.segments.owner) == 0
        stop = np.zeros((3, 1))
        return np.hstack([stop, -direction[:, :-1] * joined, direction[:, 1:] * joined, stop])


class Buffer:
    """Everything within reach of a segment."""

    def __init__(self, segments: Segments, reach_km: float) -> None:
        self.segments, self.reach_km = segments, reach_km
        self._grid = segments.grid(self._can_matter, reach_km)

    def holds(self, sites: Sites) -> Bools:
        held = np.zeros(len(sites), bool)
        for rows, candidates in self._grid.groups(sites):
            gaps = self.segments.gaps(sites, rows, candidates)
            held[rows] = (gaps <= self.reach_km).any(axis=0)
        return held

    def _can_matter(self, pairs: Pairs) -> Bools:
        away = self.segments.offset(pairs.centre, pairs.feature)
        gap = length(away) - self.reach_km
        # One segment that reaches the whole cell is enough.
        least = pairs.least(gap)
        enough = pairs.first(gap == least) == np.arange(len(gap))
        rivals = pairs.can_be_nearest(away, gap) & (gap <= pairs.radius_km)
        return np.where(least < -pairs.radius_km, enough, rivals)
