"""100 periods of a 15,000-point record, against pyrotd."""

from collections.abc import Callable

import numpy as np
import pyrotd
from scipy import signal

from geohazard._arrays import Floats
from geohazard._jobs.records.response import spectrum

from .common import print_medians

POINTS, STEP_S, ROUNDS = 15_000, 0.005, 15


def synthetic_record(points: int = POINTS, step_s: float = STEP_S, seed: int = 7) -> Floats:
    """Filtered noise that swells and dies away, with a peak of 0.3 g."""
    band = signal.butter(2, (0.3, 12), "bandpass", fs=1 / step_s, output="sos")
    noise = signal.sosfilt(band, np.random.default_rng(seed).normal(size=points))
    share = np.arange(points) / points
    shaken: Floats = noise * share**2 * np.exp(-14 * share)
    return 0.3 * shaken / float(np.abs(shaken).max())


def main() -> None:
    record, periods = synthetic_record(), np.geomspace(0.01, 10, 100)
    # pyrotd's own pool of processes only slows a job this small.
    pyrotd.processes = 1
    runs: dict[str, Callable[[], Floats]] = {
        "pyrotd": lambda: pyrotd.calc_spec_accels(STEP_S, record, 1 / periods).spec_accel,
        "geohazard": lambda: spectrum(record, STEP_S, periods),
    }
    print_medians(runs, ROUNDS, lambda median: f"{1000 * median:.1f} ms")


if __name__ == "__main__":
    main()
