"""The plain colours of a picture, and which of them the legend's colours have become.

Printing and scanning shift all colours together, often by more than a step of the legend. Taking
the nearest colour would then read every band as its neighbour, so the shift is found first.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from ..._arrays import Floats, Ints
from .scan import Scan, length

WHITE = np.full(3, 255.0)

_SAMPLES, _MOST_INKS = 60_000, 48
# Shares of the plain pixels: the least that is an ink, and what surely is more than a swatch.
_LEAST_SHARE, _BAND_SHARE = 0.0002, 0.004
# Distances in levels: within which a colour is matched, and the most that a tint moves it.
_MATCHED, _LARGEST_TINT = 4.0, 70.0
# Scores count matched bands. This many levels of shift cost one, and the paper is worth two.
_LEVELS_A_BAND, _PAPER_WORTH = 40.0, 2.0


class Inks(NamedTuple):
    colours: Floats
    shares: Floats


class Match(NamedTuple):
    """The legend's colours after a shift, and the ink that each then is, or -1."""

    colours: Floats
    inks: Ints
    of_bands: float
    score: float


def inks_of(scan: Scan) -> Inks:
    rest = _plain_samples(scan)
    total, radius = max(len(rest), 1), 3.5 + scan.grain / 2
    colours, shares = list[Floats](), list[float]()
    while len(colours) < _MOST_INKS and len(rest):
        # One number for each cube of four levels a side.
        cubes = (rest // 4).astype(int) @ [2**14, 2**7, 1]
        colour = rest[cubes == np.bincount(cubes).argmax()].mean(axis=0)
        for _ in range(3):
            colour = rest[length(rest - colour) <= radius].mean(axis=0)
        distance = length(rest - colour)
        if (share := np.count_nonzero(distance <= radius) / total) < _LEAST_SHARE:
            break
        colours.append(colour)
        shares.append(share)
        rest = rest[distance > 1.4 * radius]
    return Inks(np.reshape(colours, (-1, 3)), np.array(shares))


def _plain_samples(scan: Scan) -> Floats:
    """Colours that are the same a little way off on every side, as no line's or blur's is."""
    step, off = max(1, round((scan.is_clear.size / _SAMPLES) ** 0.5)), scan.width(3)
    rows, columns = np.ix_(*(np.arange(off, side - off, step) for side in scan.shape))
    around = np.array(
        [scan.colours[rows + y, columns + x] for y, x in product((-off, 0, off), repeat=2)]
    )
    middle = around.mean(axis=0)
    plain: Floats = middle[length(around - middle).max(axis=0) <= 4 + 2 * scan.grain].astype(float)
    return plain


def shifted(given: Floats, inks: Inks, paper: Floats | None, is_sampled: bool) -> Floats | None:
    """The legend's colours as the map has them. None if two shifts explain the map equally well.

    `is_sampled` says that they come from the picture's own swatches, and so share its tint.
    """
    # A dark rim is a scanner's lid, or the window round a screenshot.
    paper = paper if paper is not None and paper.min() > 150 else None
    blank = paper if paper is not None and is_sampled else WHITE
    matcher = _Matcher(np.vstack([given, blank]), inks, paper)
    unshifted = matcher.judged(matcher.given)
    matches = [matcher.judged(matcher.refined(start)) for start in matcher.starts()]
    best = max(matches, key=lambda match: match.score)
    # A few colours can be made to match by chance, such as the sea's.
    is_convincing = np.count_nonzero(best.inks >= 0) >= min(len(given), max(3, len(given) / 3))
    if not is_convincing or best.of_bands <= unshifted.of_bands + (1.5 if is_sampled else 0.5):
        return given
    for other in matches:
        if other.score > best.score - 0.3 and _contradict(best, other):
            return None
    return best.colours


def _contradict(one: Match, other: Match) -> bool:
    """Whether they take most inks for different bands."""
    same = np.count_nonzero((one.inks == other.inks) & (one.inks >= 0))
    return bool(2 * same < len({*one.inks} & {*other.inks} - {-1}))


class _Matcher:
    """`given` ends with the colour of blank paper."""

    def __init__(self, given: Floats, inks: Inks, paper: Floats | None) -> None:
        self.given, self._paper, self._inks = given, paper, inks.colours
        self._worth = 0.15 + 0.85 * np.minimum(inks.shares / _BAND_SHARE, 1)
        if paper is not None:
            self._worth[length(inks.colours - paper) < _MATCHED] = 0.15

    def starts(self) -> Iterator[Floats]:
        yield self.given
        if self._paper is not None:
            yield self.given * self._paper / self.given[-1]
            yield self.given + self._paper - self.given[-1]
        # Faded, or drawn partly transparent.
        for blank in (self.given[-1], *([] if self._paper is None else [self._paper])):
            for share in np.arange(0.05, 0.55, 0.05):
                yield (1 - share) * self.given * blank / self.given[-1] + share * blank
        for gamma in (0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.45):
            white = self.given[-1] if self._paper is None else self._paper
            yield white * (self.given / self.given[-1]) ** gamma
        for ink in self._inks[np.argsort(-self._worth, kind="stable")[:8]]:
            for colour in self.given[:-1][length(self.given[:-1] - ink) < _LARGEST_TINT]:
                yield self.given + ink - colour

    def refined(self, start: Floats) -> Floats:
        """Mixes and bends the channels a little, to bring each colour to its nearest ink."""
        centred = (start - start.mean(axis=0)) / 100
        terms = np.column_stack([centred, centred.mean(axis=1) ** 2, np.ones(len(start))])
        colours = start
        for reach in (20, 14, 10, 7, 5):
            distance = cdist(colours, self._inks)
            nearest = distance.argmin(axis=1)
            weight = np.exp(-((distance.min(axis=1) / reach) ** 2)) * self._worth[nearest]
            # The small diagonal keeps the mix near none where the colours do not settle it.
            normal = terms.T @ (weight[:, None] * terms) + np.diag([0.05, 0.05, 0.05, 0.05, 0.01])
            pull = terms.T @ (weight[:, None] * (self._inks[nearest] - start))
            colours = start + terms @ np.linalg.solve(normal, pull)
        return np.clip(colours, 0, 255)

    def judged(self, colours: Floats) -> Match:
        bands, blank = colours[:-1], colours[-1]
        distance = cdist(bands, self._inks)
        worth = np.exp(-((distance / (1.5 * _MATCHED)) ** 2)) * self._worth
        # An ink counts for one band, and a band for one ink.
        worth[distance > distance.min(axis=0)] = 0
        of_bands = float(worth.max(axis=1).sum())
        score = of_bands - float(length(bands - self.given[:-1]).mean()) / _LEVELS_A_BAND
        if self._paper is not None:
            score += _PAPER_WORTH * float(np.exp(-((length(blank - self._paper) / 10) ** 2)))
        inks = np.where(worth.max(axis=1) > 0.05, worth.argmax(axis=1), -1)
        return Match(bands, inks, of_bands, score)
