"""`scenario` on a frame of a million sites, against `screen` on the same frame."""

from collections.abc import Callable
from functools import partial
from itertools import count

import numpy as np

import geohazard

from .common import print_medians, random_sites

POINTS, ROUNDS = 1_000_000, 5


def main() -> None:
    sites = random_sites(POINTS)
    own = sites.assign(vs30=np.random.default_rng(1).uniform(200, 900, POINTS).round())
    # A new magnitude each round, so that no call finds the index of the one before.
    magnitudes = count(6.5, 0.01)
    runs: dict[str, Callable[[], object]] = {
        "screen": partial(geohazard.screen, sites),
        "one fault": lambda: geohazard.scenario(
            sites, fault="North Tehran", magnitude=next(magnitudes)
        ),
        "an epicentre": lambda: geohazard.scenario(
            sites, epicentre="Qom", magnitude=next(magnitudes)
        ),
        "every fault": partial(geohazard.scenario, sites),
        "every fault, each row's Vs30": partial(geohazard.scenario, own),
        "every fault, one magnitude": lambda: geohazard.scenario(sites, magnitude=next(magnitudes)),
    }
    print_medians(runs, ROUNDS, "{:.2f} s".format)


if __name__ == "__main__":
    main()
