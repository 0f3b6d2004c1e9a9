"""Places a picture by its points, refuses points that cannot do it, and says how sure it is."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from ..._arrays import Floats
from ..._layers import grid
from ..._text.errors import FileError
from ..._text.messages import Message, message
from .agreement import FEWEST_TO_CHOOSE, THINNEST, Agreement, margin
from .fit import Fit, km_between, thinness
from .picture import Picture
from .points import Points
from .projection import USUAL, Projection, listed, of_crs

# Degrees by which east and north may miss a right angle: a scan keeps well within the first.
_ODD_SKEW, _MOST_SKEW = 3.0, 20.0
_MOST_STRETCH = 3.0
# Points that span less of the picture than this are far from much of it.
_LEAST_COVER = 0.08
# Another projection is worth a word if it would move the map by this many pixels.
_NOTICEABLE_PIXELS = 4.0


@dataclass(frozen=True)
class Placing:
    fit: Fit
    misfit_km: float | None
    notes: list[Message]


def place(picture: Picture, points: Points, given: Projection | None) -> Placing:
    _check_each(picture, points)
    _check_together(points)
    saved_in = [of_crs(points.crs)] if points.crs and points.crs.is_projected else []
    projections = dict.fromkeys([given or listed()[USUAL], *listed().values(), *saved_in])
    try:
        agreement = Agreement(points, list(projections), picture.diagonal)
        fit = agreement.settled(is_given=given is not None)
        skew = _checked_skew(fit, points)
        _check_in_iran(fit, picture, points)
    except FileError:
        _refuse_swapped(points)
        raise
    notes = list(points.notes)
    if len(points) == 3:
        notes += [message("misfit_unchecked")]
        notes += [message("fit_skewed", degrees=skew)] * (skew > _ODD_SKEW)
    elif not agreement.is_close(fit):
        notes += [message("misfit_large", pixels=fit.scatter)]
    if given is None:
        notes += _on_the_choice(fit, agreement.fits(), picture, points)
    cover = shapely.multipoints(points.pixels).convex_hull.area / math.prod(picture.image.size)
    notes += [message("points_close_together", percent=100 * cover)] * (cover < _LEAST_COVER)
    return Placing(fit, fit.misfit_km(points.pixels, points.degrees), notes)


def _check_each(picture: Picture, points: Points) -> None:
    width, height = picture.image.size
    for at, ((x, y), (longitude, latitude)) in enumerate(
        zip(points.pixels, points.degrees, strict=True)
    ):
        if not picture.holds(x, y, slack=2):
            said = {"point": points.said(at), "width": width, "height": height}
            raise points.refusal("point_off_picture", **said)
        if not (abs(longitude) <= 180 and abs(latitude) < 90):
            raise points.refusal("point_not_degrees", point=points.said(at))


def _check_together(points: Points) -> None:
    for one, other in combinations(range(len(points)), 2):
        is_same_pixel = math.dist(points.pixels[one], points.pixels[other]) < 1
        if is_same_pixel or math.dist(points.degrees[one], points.degrees[other]) < 1e-7:
            raise points.refusal("points_repeated", one=points.said(one), other=points.said(other))
    # Among more points, one wild coordinate would make the rest look like a line.
    is_line_on_earth = thinness(points.degrees) < (THINNEST if len(points) == 3 else 1e-6)
    if thinness(points.pixels) < THINNEST or is_line_on_earth:
        raise points.refusal("points_in_line")


def _refuse_swapped(points: Points) -> None:
    longitude, latitude = points.degrees.T
    swapped = np.flatnonzero(grid.covers(longitude, latitude) & (latitude > longitude))
    if len(swapped) > len(points) / 2:
        raise points.refusal("points_swapped") from None
    if len(swapped):
        raise points.refusal("point_swapped", point=points.said(swapped[0])) from None


def _checked_skew(fit: Fit, points: Points) -> float:
    east, north = steps = fit.east_and_north(points.degrees.mean(axis=0))
    # As y runs down, a map that is the right way round has a negative determinant.
    if np.linalg.det(steps) >= 0:
        raise points.refusal("points_mirrored")
    short, long = sorted(np.hypot(*steps.T))
    skew = math.degrees(math.asin(min(abs(east @ north) / (short * long), 1)))
    if skew > _MOST_SKEW or long > _MOST_STRETCH * short:
        raise points.refusal("points_distort", degrees=skew, stretch=long / short)
    return skew


def _spread_over(picture: Picture) -> Floats:
    x, y = np.meshgrid(*(np.linspace(0, side, 25) for side in picture.image.size))
    return np.column_stack([x.ravel(), y.ravel()])


def _check_in_iran(fit: Fit, picture: Picture, points: Points) -> None:
    seen = fit.degrees_at(_spread_over(picture))
    if not np.isfinite(seen).all():
        raise points.refusal("points_beyond_projection", projection=fit.projection.name)
    if not grid.covers(seen[:, 1], seen[:, 0]).any():
        raise points.refusal("picture_abroad")


def _on_the_choice(fit: Fit, fits: list[Fit], picture: Picture, points: Points) -> list[Message]:
    """How the projection was chosen, and what it would cost if one that fits as well were true."""
    pixels = _spread_over(picture)
    seen = fit.degrees_at(pixels)
    in_iran = grid.covers(seen[:, 1], seen[:, 0])
    pixels, seen = pixels[in_iran], seen[in_iran]
    rivals = {
        other.projection.name: km_between(other.degrees_at(pixels), seen).max()
        for other in fits
        if other.squares <= fit.squares + margin(fit)
        and np.hypot(*(other.pixels_at(seen) - pixels).T).max() > _NOTICEABLE_PIXELS
    }
    code = "projection_chosen" if len(points) >= FEWEST_TO_CHOOSE else "projection_assumed"
    notes = [message(code, projection=fit.projection.name)]
    if rivals:
        notes.append(message("projection_unsure", others=list(rivals), km=max(rivals.values())))
    return notes
