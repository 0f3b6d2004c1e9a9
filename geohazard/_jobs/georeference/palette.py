"""The colours to look for in this picture: each band's, and those that are no band's."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ..._arrays import Floats, Ints
from .inks import WHITE, Inks, inks_of, shifted
from .legend import Entry, Legend
from .scan import Scan, length
from .table import refusal

# Distances in levels of red, green and blue. JPEG alone moves a plain colour by up to half this.
_LEAST_APART, _GRAINS_APART = 9.0, 3.0
# Closer than this, a band cannot be told from the paper.
_LIKE_PAPER = 6.0
# An ink is a band's if it lies within a share of the way to the next band, and within these.
_OWN_SHARE, _OWN_LIMITS = 0.35, (6.0, 22.0)
_DOUBTFUL_SHARE = 0.2
# Shares of the picture's plain pixels.
_LEAST_FOREIGN_SHARE, _MOST_BETWEEN = 0.003, 0.1


@dataclass(frozen=True, eq=False)
class Palette:
    """A row for each of the legend's. `steps` is the distance to the nearest other band.

    `foreign` are the plain colours of paper, sea and the like. `is_shifted` says that some band
    looks more like another row of the legend than its own.
    """

    colours: Floats
    ranks: Ints
    steps: Floats
    foreign: Floats
    ranks_like_paper: list[int]
    is_shifted: bool


def palette_of(legend: Legend, scan: Scan, scale: Floats) -> Palette:
    """`scale` turns the legend's x and y into the scan's."""
    ranks = np.array(legend.ranks)
    given = np.array(
        [each.colour or _sampled(each, legend, scan, scale) for each in legend.entries]
    )
    _refuse_alike(given, legend, scan)
    inks = inks_of(scan)
    if not len(inks.colours):
        raise refusal(legend.title, "legend_not_in_picture")
    is_sampled = all(entry.swatch for entry in legend.entries)
    if (colours := shifted(given.astype(float), inks, scan.paper, is_sampled)) is None:
        raise refusal(legend.title, "legend_tint_unclear")
    papers = np.array([WHITE] if scan.paper is None else [WHITE, scan.paper])
    expected, colours = colours, _snapped(colours, ranks, inks, papers)
    _refuse_alike(colours, legend, scan)
    steps = _apart(colours, ranks).min(axis=1)
    moves = length(colours - expected)
    # Too few bands to find a tint by, and each so far off that it might be its neighbour.
    if moves.any() and (moves > np.maximum(_DOUBTFUL_SHARE * steps, _LIKE_PAPER))[moves > 0].all():
        raise refusal(legend.title, "legend_tint_unclear")
    is_other = (cdist(inks.colours, colours) > _own_reach(steps)).all(axis=1)
    _refuse_unmatched(colours, steps, Inks(*(each[is_other] for each in inks)), legend)
    from_paper = cdist(colours, papers)
    foreign = [
        inks.colours[is_other & (inks.shares > _LEAST_FOREIGN_SHARE)],
        papers[from_paper.min(axis=0) >= _LIKE_PAPER],
    ]
    like_paper = np.flatnonzero(from_paper.min(axis=1) < _LIKE_PAPER)
    for at in like_paper:
        if legend.entries[at].swatch and 0 < ranks[at] < ranks.max() and ranks.max() > 3:
            raise refusal(legend.title, "swatch_on_paper", point=legend.entries[at].said)
    is_shifted = bool((ranks[cdist(colours, given).argmin(axis=1)] != ranks).any())
    ranks_like_paper = sorted({*ranks[like_paper].tolist()})
    return Palette(colours, ranks, steps, np.vstack(foreign), ranks_like_paper, is_shifted)


def _sampled(entry: Entry, legend: Legend, scan: Scan, scale: Floats) -> Floats:
    """The commonest colour round the place, so that an outline or a figure on it does no harm."""
    x, y = np.minimum((np.array(entry.swatch) * scale).astype(int), np.array(scan.shape)[::-1] - 1)
    reach = scan.width(3)
    around = scan.colours[max(y - reach, 0) : y + reach + 1, max(x - reach, 0) : x + reach + 1]
    pixels = around.reshape(-1, 3).astype(float)
    is_near = cdist(pixels, pixels) < 14 + 3 * scan.grain
    alike = pixels[is_near[is_near.sum(axis=1).argmax()]]
    if len(alike) < 0.4 * len(pixels):
        raise refusal(legend.title, "swatch_uneven", point=entry.said)
    colour: Floats = np.median(alike, axis=0)
    return colour


def _apart(colours: Floats, ranks: Ints) -> Floats:
    """Two colours of one value may be as alike as they please."""
    return np.where(ranks[:, None] == ranks, np.inf, cdist(colours, colours))


def _own_reach(steps: Floats) -> Floats:
    return np.clip(_OWN_SHARE * steps, *_OWN_LIMITS)


def _refuse_alike(colours: Floats, legend: Legend, scan: Scan) -> None:
    apart = _apart(colours, np.array(legend.ranks))
    one, other = np.unravel_index(apart.argmin(), apart.shape)
    least = max(_LEAST_APART, _GRAINS_APART * scan.grain)
    if apart[one, other] < least:
        said = {"one": legend.entries[one].said, "other": legend.entries[other].said}
        raise refusal(legend.title, "colours_alike", apart=apart[one, other], least=least, **said)


def _refuse_unmatched(colours: Floats, steps: Floats, others: Inks, legend: Legend) -> None:
    """Several broad colours between the legend's show that its colours are not the map's."""
    is_between = (cdist(others.colours, colours) < np.minimum(0.75 * steps, 30)).any(axis=1)
    shares = others.shares[is_between & (others.shares > 0.01)]
    if len(shares) >= 3 and shares.sum() > _MOST_BETWEEN:
        raise refusal(legend.title, "legend_tint_unclear")


def _snapped(colours: Floats, ranks: Ints, inks: Inks, papers: Floats) -> Floats:
    """A band's own ink, over thousands of pixels, is surer than its small swatch."""
    distance = cdist(colours, inks.colours)
    is_own = distance <= _own_reach(_apart(colours, ranks).min(axis=1))[:, None]
    is_paper = cdist(inks.colours, papers).min(axis=1) < _LIKE_PAPER / 2
    is_own &= ~is_paper
    merit = is_own * np.sqrt(np.minimum(inks.shares, 0.01)) / (2 + distance)
    snapped = inks.colours[merit.argmax(axis=1)]
    return np.where(is_own.any(axis=1)[:, None], snapped, colours)
