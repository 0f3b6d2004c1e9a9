"""What the benchmarks share: seeded points, the usual geopandas recipe, and a measured process."""

import compileall
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import geopandas
import numpy as np
import pandas as pd
import shapely

import geohazard
from geohazard._layers import bundled

CONIC = "+proj=lcc +lat_1=28 +lat_2=37 +lat_0=32.5 +lon_0=54 +datum=WGS84"
# An installed wheel comes compiled, whatever PYTHONDONTWRITEBYTECODE says.
compileall.compile_dir(Path(geohazard.__file__).parent, quiet=1)


def random_sites(count: int, seed: int = 2800) -> pd.DataFrame:
    """Uniform over Iran, in no order: the hardest case for a cache."""
    random = np.random.default_rng(seed)
    y, x = random.uniform(25, 40, 3 * count).round(6), random.uniform(44, 63.5, 3 * count).round(6)
    # Not through the product, whose first call must find nothing loaded.
    territory = geopandas.read_file(bundled.FOLDER / "country.geojson").geometry[0]
    inside = np.flatnonzero(shapely.contains_xy(territory, x, y))[:count]
    return pd.DataFrame({"lat": y[inside], "lon": x[inside]})


def clustered_sites(count: int, seed: int = 2800) -> pd.DataFrame:
    """Around the places, by their population, as buildings are."""
    places = pd.read_csv(bundled.FOLDER / "places.csv").dropna(subset="population")
    chosen = places.sample(count, replace=True, weights="population", random_state=seed)
    y, x = chosen[["latitude", "longitude"]].to_numpy().T
    dy, dx = np.random.default_rng(seed).normal(0, 0.03, (2, count))
    return pd.DataFrame({"lat": y + dy, "lon": x + dx}).round(6)


def nearest_joins(sites: pd.DataFrame) -> Any:
    """The usual recipe. It gives the nearest town and fault, and none of the other fields."""
    towns = pd.read_csv(bundled.FOLDER / "towns.csv").query("edition == 3 and latitude > 0")
    town_points = geopandas.points_from_xy(towns.longitude, towns.latitude, crs=4326)
    towns = geopandas.GeoDataFrame(towns[["name", "zone"]], geometry=town_points).to_crs(CONIC)
    faults = geopandas.read_file(bundled.FOLDER / "faults.geojson", columns=["fault_id"])
    points = geopandas.points_from_xy(sites.lon, sites.lat, crs=4326)
    joined = geopandas.GeoDataFrame(sites, geometry=points).to_crs(CONIC)
    joined = joined.sjoin_nearest(towns, distance_col="town_m").drop(columns="index_right")
    return joined.sjoin_nearest(faults.to_crs(CONIC), distance_col="fault_m")


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


class Cost(NamedTuple):
    seconds: float
    peak_gb: float


def command_cost(*arguments: object) -> Cost:
    """Runs geohazard in a new process. Linux only."""
    # A child's peak starts at its parent's, so a small process stands between.
    measure = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [
        sys.executable,
        "-c",
        measure,
        sys.executable,
        "-m",
        "geohazard",
        *map(str, arguments),
    ]
    start = time.perf_counter()
    peak_kib = int(subprocess.check_output(command))
    return Cost(time.perf_counter() - start, peak_kib * 1024 / 1e9)


def print_medians(
    runs: Mapping[str, Callable[[], object]], rounds: int, shown: Callable[[float], str]
) -> None:
    """The runs take turns, and each is compared with the first."""
    times = np.array([[seconds(run) for run in runs.values()] for _ in range(rounds)])
    medians, width = np.median(times, axis=0), max(map(len, runs))
    for name, median in zip(runs, medians, strict=True):
        print(f"{name:<{width}}  {shown(median)}  ratio {median / medians[0]:.2f}")
