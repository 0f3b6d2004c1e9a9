"""Several records together: their mean shape, and their scale factor."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from ..._arrays import Floats
from ..._rules.editions.protocol import RecordRule
from ..._rules.sedghi import Shape
from ..design.result import rounded
from . import response
from .processing import Motion

_FIT_PERIODS = np.geomspace(0.01, 4, 120)


@dataclass(frozen=True)
class MeanSpectrum:
    """Sa over each component's own peak, and Sedghi et al.'s Eq. 4 fitted to it.

    Attributes
    ----------
    components
        How many components it is the mean of.
    periods, mean
        The periods in s, and the mean ratio at each.
    t1_s, t2_s
        Where the fitted plateau begins and ends, s.
    b, c
        The height of that plateau, and the exponent of the fall after it.
    """

    components: int
    periods: tuple[float, ...]
    mean: tuple[float, ...]
    t1_s: float
    t2_s: float
    b: float
    c: float


@dataclass(frozen=True)
class Scaling:
    """Clause 2-4-1-4. Scale each component to a peak of 1 g, and then by `scale_factor`.

    Attributes
    ----------
    period_s
        The structure's period T, s.
    design_acceleration, soil_type
        The A, in g, and the soil type of the code's spectrum.
    scale_factor
        The least factor at which the records reach the target everywhere.
    governing_period_s
        The period that decides it, s.
    pairs, enough_pairs
        The number of pairs of horizontals, and whether there are the three that are needed.
    least_duration_s, too_short
        The significant duration that is needed, s, and the names of the records under it.
    periods
        The periods compared, s, from 0.2 T to 1.5 T.
    mean_srss, target
        At each, in g: the pairs' mean SRSS spectrum at a peak of 1 g, and what it must reach.
    """

    period_s: float
    design_acceleration: float
    soil_type: str | None
    scale_factor: float
    governing_period_s: float
    pairs: int
    enough_pairs: bool
    least_duration_s: float
    too_short: tuple[str, ...]
    periods: tuple[float, ...]
    mean_srss: tuple[float, ...]
    target: tuple[float, ...]


def _normalised(motion: Motion, periods: Floats) -> Floats:
    return response.spectrum(motion.acceleration, motion.step_s, periods) / motion.peak


def fitted(periods: Floats, mean: Floats) -> Shape:
    """Section 4: b is the mean's top, the ramp covers it, and T2 and c fit the rest best."""
    top = int(mean.argmax())
    b = float(mean[top])
    rising = np.flatnonzero(mean[: top + 1] > 1)
    t1 = float((periods[rising] * (b - 1) / (mean[rising] - 1)).min(initial=periods[top]))
    beyond = periods >= t1

    def misfit(guess: Floats) -> Floats:
        return Shape(t1, guess[0], b, guess[1]).at(periods[beyond]) - mean[beyond]

    # The misfit has a kink at every period, so several starts are tried.
    starts = np.geomspace(t1 * 1.001, periods[-1] * 1.01, 8)
    bounds = (t1, -5), (periods[-1] * 1.02, 0)
    t2, c = min(
        (least_squares(misfit, (t2, -1), bounds=bounds) for t2 in starts), key=lambda fit: fit.cost
    ).x
    return Shape(t1, t2, b, c)


def mean_spectrum(motions: Sequence[Motion]) -> MeanSpectrum:
    mean = np.mean([_normalised(motion, _FIT_PERIODS) for motion in motions], axis=0)
    shape = (round(float(value), 3) for value in fitted(_FIT_PERIODS, mean))
    return MeanSpectrum(
        len(motions), tuple(map(rounded, _FIT_PERIODS)), tuple(map(rounded, mean)), *shape
    )


def scaling(
    pairs: dict[str, tuple[Motion, Motion]],
    period_s: float,
    design_acceleration: float,
    soil_type: str | None,
    response_factor: Callable[[Floats], Floats],
    rule: RecordRule,
) -> Scaling:
    """Clause 2-4-1-4, against A·B before I and R."""
    low, high = np.multiply(rule.span, period_s)
    corners = [corner for corner in rule.corners_s if low < corner < high]
    periods = np.unique([*np.geomspace(low, high, 200), *corners])
    srss = np.mean(
        [np.hypot(*(_normalised(m, periods) for m in pair)) for pair in pairs.values()], axis=0
    )
    target = rule.margin * design_acceleration * response_factor(periods)
    governing = int((target / srss).argmax())
    least = max(rule.seconds, rule.periods * period_s)
    return Scaling(
        period_s=period_s,
        design_acceleration=design_acceleration,
        soil_type=soil_type,
        # Rounded up, so that the printed factor still meets the clause.
        scale_factor=float(np.ceil(target[governing] / srss[governing] * 1e4) / 1e4),
        governing_period_s=round(float(periods[governing]), 3),
        pairs=len(pairs),
        enough_pairs=len(pairs) >= rule.pairs,
        least_duration_s=rounded(least),
        too_short=tuple(
            name
            for name, pair in pairs.items()
            if min(m.significant_duration_s() for m in pair) < least
        ),
        periods=tuple(map(rounded, periods)),
        mean_srss=tuple(map(rounded, srss)),
        target=tuple(map(rounded, target)),
    )
