"""Whether the points agree, in which projection, and if they do not, what is to blame.

A point is judged by leaving it out: the root of the fall in the sum of squares is its own error,
whatever its pull on the fit. The projection is chosen anew each time, so that a wrong projection
is never taken for a wrong point.
"""

import math
from collections.abc import Collection, Sequence
from typing import NoReturn

import numpy as np

from .fit import Fit, thinness
from .points import Points
from .projection import Projection

# Below this, points lie on one line for all practical purposes.
THINNEST = 0.02

# Errors in pixels. A point may miss by a share of the picture's diagonal, or a few pixels.
_ALLOWED_SHARE, _ALWAYS_ALLOWED = 0.004, 6.0
# No click is surer than the first, however well a few agree; careful ones are within the second.
_LEAST_SCATTER, _CAREFUL_CLICK = 0.7, 3.0
# One account of the points beats another if its squares are lower by this many scatters, squared.
_CLEARLY = 2.5
# Among enough points, one that errs this many times more than the rest is wrong.
_STANDS_OUT, _ENOUGH_TO_STAND_OUT = 6.0, 6
# With four, one mistyped degree looks just like a cone.
FEWEST_TO_CHOOSE = 5


def margin(fit: Fit, least_scatter: float = _LEAST_SCATTER) -> float:
    """By how much another fit's squares may exceed this one's, and be as good."""
    return (_CLEARLY * max(fit.scatter, least_scatter)) ** 2


class Agreement:
    """The first of the `projections` is the one to use, unless the points speak against it."""

    def __init__(self, points: Points, projections: Sequence[Projection], diagonal: float) -> None:
        self._points, self._expected = points, projections[0]
        flats = {each: each.forward(points.degrees) for each in projections}
        self._flats = {each: flat for each, flat in flats.items() if np.isfinite(flat).all()}
        if self._expected not in self._flats:
            raise points.refusal("points_beyond_projection", projection=self._expected.name)
        self._allowed = max(_ALLOWED_SHARE * diagonal, _ALWAYS_ALLOWED)

    def fit(self, projection: Projection, without: Collection[int] = ()) -> Fit:
        kept = self._kept(without)
        return Fit.through(projection, self._flats[projection][kept], self._points.pixels[kept])

    def fits(self, without: Collection[int] = ()) -> list[Fit]:
        return [self.fit(projection, without) for projection in self._flats]

    def settled(self, is_given: bool) -> Fit:
        """The fit to use. `is_given` says that the user named the projection."""
        best = self._best()
        may_choose = not is_given and len(self._points) >= FEWEST_TO_CHOOSE
        chosen = best if may_choose else self.fit(self._expected)
        if self._agrees(chosen) and not self._one_stands_out(best):
            return chosen
        if self._agrees(best) and not self._one_stands_out(best):
            code = "projection_wrong" if best.count >= FEWEST_TO_CHOOSE else "projection_or_point"
            said = {"projection": chosen.projection.name, "better": best.projection.name}
            raise self._points.refusal(
                code, km=self._misfit_km(chosen), better_km=self._misfit_km(best), **said
            )
        self._blame(chosen)

    def is_close(self, fit: Fit) -> bool:
        """Whether the points agree as well as careful clicks do."""
        return fit.scatter <= max(self._allowed / 3, _CAREFUL_CLICK)

    def _kept(self, without: Collection[int]) -> list[int]:
        return [at for at in range(len(self._points)) if at not in without]

    def _best(self, without: Collection[int] = ()) -> Fit:
        """Of those that fit equally well, the first."""
        fits = self.fits(without)
        least = min(fits, key=lambda fit: fit.squares)
        return next(fit for fit in fits if fit.squares <= least.squares + margin(least))

    def _removable(self, without: Collection[int]) -> list[int]:
        """The points whose absence leaves the rest enough to place the picture."""
        pixels, kept = self._points.pixels, self._kept(without)
        return [at for at in kept if thinness(pixels[self._kept({*without, at})]) >= THINNEST]

    def _agrees(self, fit: Fit, without: Collection[int] = ()) -> bool:
        if fit.count == 3:
            return True
        rests = [self.fit(fit.projection, {*without, at}) for at in self._removable(without)]
        worst = fit.squares - min((rest.squares for rest in rests), default=0)
        return max(math.sqrt(max(worst, 0)), fit.scatter) <= self._allowed

    def _one_stands_out(self, fit: Fit) -> bool:
        if fit.count < _ENOUGH_TO_STAND_OUT:
            return False
        rests = (self._best({at}) for at in self._removable(()))
        return any(_stands_out(fit, rest) for rest in rests)

    def _blame(self, chosen: Fit) -> NoReturn:
        """Leaves out the worst point, and then the next, until the rest agree."""
        points, whole, dropped = self._points, self._best(), list[int]()
        if len(points) == 4:
            raise points.refusal("four_points_disagree", km=self._misfit_km(chosen))
        most = min(max(1, (len(points) - 4) // 2), 5)
        while len(dropped) < most and (removable := self._removable(dropped)):
            rests = {at: self._best({*dropped, at}) for at in removable}
            worst = min(rests, key=lambda at: rests[at].squares)
            rest = rests[worst]
            if self._agrees(rest, {*dropped, worst}) and self._is_cured(whole, rest):
                # With one point spare, some projection often fits the wrong four by chance.
                limit = rest.squares + margin(rest, _CAREFUL_CLICK if rest.count == 4 else 1)
                alike = [at for at in rests if rests[at].squares <= limit]
                self._name([*dropped, *alike], rest, is_sure=len(alike) == 1)
            dropped.append(worst)
        said = {"km": self._misfit_km(chosen), "projection": chosen.projection.name}
        raise points.refusal("points_disagree", **said)

    def _is_cured(self, whole: Fit, rest: Fit) -> bool:
        """A warped sheet, or one in an unknown projection, also improves with a point gone."""
        if not self.is_close(rest):
            return _stands_out(whole, rest, 2 * _STANDS_OUT)
        return _stands_out(whole, rest, _STANDS_OUT * (whole.count - rest.count))

    def _name(self, suspects: list[int], rest: Fit, is_sure: bool) -> NoReturn:
        points, suspects = self._points, sorted(suspects)
        names = [points.said(at) for at in suspects]
        if not is_sure:
            raise points.refusal("bad_point_unclear", points=names)
        km = rest.misses_km(points.pixels[suspects], points.degrees[suspects])
        if len(suspects) == 1:
            raise points.refusal("bad_point", point=names[0], km=km[0])
        raise points.refusal("bad_points", points=names, km=km.max())

    def _misfit_km(self, fit: Fit) -> float | None:
        return fit.misfit_km(self._points.pixels, self._points.degrees)


def _stands_out(whole: Fit, rest: Fit, times: float = _STANDS_OUT) -> bool:
    error = math.sqrt(max(whole.squares - rest.squares, 0))
    return error > max(times * rest.scatter, _ALWAYS_ALLOWED)
