"""The models together, with equal weights."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..._arrays import Floats
from . import akkar, boore
from .common import PGA, Case, Model, Outside, coefficients

MODELS: tuple[Model, ...] = (akkar, boore)


def periods() -> list[float]:
    """Those that every model has; 0 stands for PGA."""
    return sorted(coefficients("akkar").keys() & coefficients("boore").keys())


def rock_pga(case: Case) -> list[Floats]:
    """ln, by each model. On any ground a model's PGA rises with it."""
    return [model.on_rock(PGA, case) for model in MODELS]


def _medians(wanted: Sequence[float], case: Case) -> Iterator[list[Floats]]:
    on_rock = [(model, ln, np.exp(ln)) for model, ln in zip(MODELS, rock_pga(case), strict=True)]
    for period in wanted:
        yield [
            (ln if period == PGA else model.on_rock(period, case))
            + model.site_term(period, case.vs30, pga)
            for model, ln, pga in on_rock
        ]


def _mean(values: Sequence[Floats]) -> Floats:
    return sum(values[1:], values[0]) / len(values)


def median_pga(case: Case) -> Floats:
    """ln of the models' combined median PGA, in g."""
    return _mean(next(_medians([PGA], case)))


def motion(wanted: Sequence[float], case: Case) -> Iterator[tuple[Floats, Floats]]:
    """For each period, the mean of the models' ln medians, and the deviation of their mixture."""
    for period, medians in zip(wanted, _medians(wanted, case), strict=True):
        mean = _mean(medians)
        pairs = zip(MODELS, medians, strict=True)
        yield (
            mean,
            np.sqrt(_mean([m.sigma(period, case) ** 2 + (ln - mean) ** 2 for m, ln in pairs])),
        )


def outside(case: Case) -> Outside:
    """Where each input lies outside the range of any of the models."""
    return Outside(*map(np.logical_or.reduce, zip(*(m.outside(case) for m in MODELS), strict=True)))
