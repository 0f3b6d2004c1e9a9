"""`screen` on a frame of a million points, against two nearest joins of geopandas."""

import multiprocessing
import statistics

import geohazard

from .common import clustered_sites, nearest_joins, random_sites, seconds

POINTS, ROUNDS = 1_000_000, 5
_SPREADS = {"scattered": random_sites, "clustered": clustered_sites}


def one_round(spread: str) -> tuple[float, float, float]:
    """In a new process, so that the first call loads the layers and opens the indexes."""
    sites = _SPREADS[spread](POINTS)
    first, *later = (seconds(lambda: geohazard.screen(sites)) for _ in range(4))
    return seconds(lambda: nearest_joins(sites)), first, statistics.median(later)


def main() -> None:
    for spread in _SPREADS:
        rounds = []
        for _ in range(ROUNDS):
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                rounds.append(pool.apply(one_round, [spread]))
        recipe, first, later = map(statistics.median, zip(*rounds, strict=True))
        print(f"{spread}: to_crs and two sjoin_nearest {recipe:.2f} s")
        print(f"  screen, first call  {first:5.2f} s  {recipe / first:.1f} times faster")
        print(f"  screen, later calls {later:5.2f} s  {recipe / later:.1f} times faster")


if __name__ == "__main__":
    main()
