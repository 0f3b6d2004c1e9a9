"""Reads a placed picture's colour bands by its legend."""

from dataclasses import dataclass

import numpy as np

from ..._arrays import Floats
from ..._text.messages import Message, message
from . import surroundings
from .bands import FOREIGN, Ranks, sure_bands
from .filling import filled, reach_in
from .fit import Fit
from .ground import Ground
from .legend import Legend
from .legend_values import ACCELERATIONS
from .palette import Palette, palette_of
from .picture import Picture
from .scan import Scan
from .table import refusal

_MOST_PIXELS = 6e6
# Four accelerations may be the zones' values of A, and any two zones may meet.
_FEWEST_GRADES = 5
# A reading of less of the picture than this is chance, and of less of its land than that is odd.
_LEAST_READ, _MOST_READ = 0.03, 0.9
_MOST_LEAPS = 0.25


@dataclass(frozen=True, eq=False)
class Reading:
    """`picture` and `fit` are at the size of `ranks`, and `colours` has a row for each rank.

    `share_read` is of Iran's land in the picture; None if it shows none.
    """

    picture: Picture
    fit: Fit
    ground: Ground
    ranks: Ranks
    colours: Floats
    share_read: float | None
    notes: list[Message]


def read_bands(original: Picture, fit: Fit, legend: Legend) -> Reading:
    picture = original.reduced(_MOST_PIXELS)
    scale = picture.scale_from(original)
    scan, fit = Scan.of(picture), fit.scaled(scale)
    palette, ground = palette_of(legend, scan, scale), Ground.under(fit, scan.shape)
    is_graded = legend.kind in ACCELERATIONS and len(legend.values) >= _FEWEST_GRADES
    sure, reach = sure_bands(scan, palette, is_graded), reach_in(scan)
    for rank in palette.ranks_like_paper:
        sure[surroundings.only_paper(sure, rank, ground, reach, is_graded)] = FOREIGN
    ranks = filled(sure, scan)
    swatches = [np.array(entry.swatch) * scale for entry in legend.entries if entry.swatch]
    surroundings.clear_swatches(ranks, sure, swatches, reach)
    surroundings.clear_sea(ranks, ground)
    surroundings.clear_strays(ranks, ground)
    if np.mean(ranks >= 0) < _LEAST_READ:
        raise refusal(legend.title, "legend_not_in_picture")
    share = float(np.mean(ranks[ground.land] >= 0)) if ground.land.any() else None
    notes = _notes(ranks, legend, palette, is_graded)
    if share is not None and share < _MOST_READ:
        notes.append(message("much_unread", percent=100 * (1 - share)))
    colours = palette.colours[[legend.ranks.index(rank) for rank in range(len(legend.values))]]
    return Reading(picture, fit, ground, ranks, colours, share, notes)


def _notes(ranks: Ranks, legend: Legend, palette: Palette, is_graded: bool) -> list[Message]:
    notes = [message("band_like_paper", value=legend.values[r]) for r in palette.ranks_like_paper]
    notes += [message("colours_shifted")] * palette.is_shifted
    counts = np.bincount(ranks[ranks >= 0], minlength=len(legend.values))
    if absent := [f"{legend.values[rank]:g}" for rank in np.flatnonzero(counts == 0)]:
        notes.append(message("bands_absent", values=absent))
    left, right = ranks[:, :-1], ranks[:, 1:]
    steps = np.abs(left - right)[(left != right) & (left >= 0) & (right >= 0)]
    if is_graded and len(steps) and np.mean(steps > 1) > _MOST_LEAPS:
        notes.append(message("bands_out_of_order"))
    return notes
