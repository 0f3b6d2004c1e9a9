"""Expected values are closed forms, pyrotd's, a time-domain solver's, or published."""

import subprocess
import sys

import numpy as np
import pyrotd
import pytest
from scipy import signal

import geohazard
from benchmarks.response_spectrum import synthetic_record
from geohazard._jobs.records import response, suite
from geohazard._rules import komak_panah, sedghi

STEP = 0.01
TIME = np.arange(6000) * STEP
# Rises and falls slowly enough for the middle to be steady.
STEADY = signal.windows.tukey(len(TIME), 0.7)
ZETA = 0.05


@pytest.fixture
def columns(tmp_path):
    def save(name="r.txt", **components):
        table = np.column_stack([TIME, *components.values()])
        np.savetxt(tmp_path / name, table, header=" ".join(["time", *components]))
        return tmp_path / name

    return save


def sine(hz, peak=0.2):
    return peak * np.sin(2 * np.pi * hz * TIME) * STEADY


def amplification(hz, periods):
    ratio = hz * np.asarray(periods)
    return 1 / np.hypot(1 - ratio**2, 2 * ZETA * ratio)


def by_pyrotd(acceleration, step, periods):
    """Padded and finely sampled, without which it wraps round and misses crests."""
    pyrotd.processes = 1
    padded = np.pad(acceleration, (0, 2 ** int(np.log2(400 / step) + 1) - len(acceleration)))
    return pyrotd.calc_spec_accels(step, padded, 1 / periods, max_freq_ratio=20).spec_accel


@pytest.mark.parametrize("hz", [2, 7, 31])
def test_steady_harmonic_response(hz):
    periods = np.array([0.1, 0.5, 0.9, 1, 1.1, 2]) / hz
    assert response.spectrum(sine(hz), STEP, periods) == pytest.approx(
        0.2 * amplification(hz, periods), rel=0.01
    )


def test_step_and_impulse_responses():
    periods, root = np.array([0.5, 1, 3, 10]), np.sqrt(1 - ZETA**2)
    overshoot = 1 + np.exp(-np.pi * ZETA / root)
    assert response.spectrum(np.ones(20_000), STEP, periods) == pytest.approx(overshoot, rel=0.002)
    # The peak comes after the record's end.
    kicked = 2 * np.pi / periods * STEP * np.exp(-ZETA / root * np.arccos(ZETA))
    assert response.spectrum(np.eye(100)[-1], STEP, periods) == pytest.approx(kicked, rel=0.002)


@pytest.mark.parametrize(("seed", "step"), [(1, 0.005), (2, 0.01), (3, 0.02)])
def test_spectra_agree_with_pyrotd(seed, step):
    record, periods = synthetic_record(2500, step, seed), np.geomspace(0.02, 10, 25)
    assert response.spectrum(record, step, periods) == pytest.approx(
        by_pyrotd(record, step, periods), rel=0.01
    )


def test_real_spectra_agree_with_pyrotd(reference):
    periods = np.geomspace(0.02, 10, 16)
    for each in geohazard.record(
        sorted((reference / "accelerograms").iterdir()), periods=periods
    ).components:
        assert each.spectrum == pytest.approx(
            by_pyrotd(each._motion.acceleration, each.dt_s, periods), rel=0.01, abs=1e-6
        )


def test_the_published_peaks(reference):
    tabas = sorted((reference / "accelerograms").glob("*.AT2"))
    found = geohazard.record(tabas)
    assert [round(each.pga_g, 3) for each in found.components] == [0.854, 0.862, 0.641]
    assert len(found.records) == 1
    filtered = geohazard.record(tabas, highpass_hz=0.1).components
    assert [each.pga_g for each in filtered] == pytest.approx([0.854, 0.862, 0.641], rel=0.015)


def test_a_bhrc_record(reference):
    path = reference / "accelerograms" / "5520-1.V1"
    found = geohazard.record(path)
    lines = path.read_text().splitlines()[27:1589]
    peak = max(abs(float(line[at : at + 13])) for line in lines for at in range(0, len(line), 13))
    assert found.components[0].pga_g == pytest.approx(peak / 10, rel=0.01)
    assert [(c.name, c.azimuth_deg, c.points) for c in found.components] == [
        ("L1", 352, 15616),
        ("V2", None, 15616),
        ("T3", 82, 15616),
    ]
    assert (found.records[0].site.town, found.records[0].site.latitude) == ("Ahar", 38.474)


def test_measures_of_a_sine(columns):
    (each,) = geohazard.record(
        columns(L=sine(2.5) + 0.03 + 0.001 * TIME), units="g", zone=2
    ).components
    assert each.pga_g == pytest.approx(0.2, rel=0.002)
    assert each.pgv_cm_s == pytest.approx(0.2 * 980.665 / (5 * np.pi), rel=0.01)
    energy = np.cumsum(STEADY**2) / np.sum(STEADY**2)
    assert each.significant_duration_s == pytest.approx(
        np.ptp(np.interp([0.05, 0.95], energy, TIME)), abs=0.15
    )
    epa = 0.2 * amplification(2.5, np.linspace(0.1, 0.5, 4001)).mean() / 2.5
    epv = 0.2 * 980.665 * amplification(2.5, 1) / (2 * np.pi) / 2.5
    assert (each.aa, each.epv_cm_s, each.av) == pytest.approx((epa, epv, epv / 2.54 / 30), rel=0.01)
    assert (each.scaled_aa, each.scaled_av) == pytest.approx(
        (1.5 * each.aa, 1.5 * each.av), rel=0.002
    )


@pytest.mark.parametrize("causal", [False, True])
def test_the_filter_is_a_fourth_order_butterworth(columns, causal):
    for hz in (1, 2, 4):
        (each,) = geohazard.record(
            columns(L=sine(hz)), units="g", highpass_hz=2, lowpass_hz=0, causal=causal
        ).components
        gain = (1 + (2 / hz) ** 8) ** (-0.5 if causal else -1)
        assert each.pga_g == pytest.approx(0.2 * gain, rel=0.01)


def test_g_follows_equation_1():
    for area in komak_panah.AREAS.values():
        assert komak_panah.wall_constant(area.aa, area.av) == pytest.approx(area.g, rel=0.05)
    # At one inch, Eq. 1 is Aa (0.2 Av² / Aa)^(1/4).
    assert komak_panah.wall_constant(0.4, 0.3) / 2.54**0.25 == pytest.approx(0.4 * 0.045**0.25)


def test_wall_coefficients_stand_beside_the_mapped_ones(columns):
    path = columns(L=sine(2.5, 0.1), T=sine(1.2))
    found = geohazard.record(path, units="g", place="Tabriz", displacement_mm=160)
    wall, stronger = found.records[0].wall, found.components[1]
    assert (wall["mapped"].g, wall["mapped"].kh) == (0.19, 0.095)
    assert (wall["raw"].av, wall["raw"].kh) == (
        stronger.av,
        pytest.approx(wall["raw"].g / 2, abs=1e-6),
    )
    assert wall["scaled"].g == pytest.approx(wall["raw"].g * 1.75**1.25, rel=0.01)
    assert list(geohazard.record(path, units="g").records[0].wall) == ["raw"]


@pytest.mark.parametrize("seed", range(6))
def test_rotation_finds_motion_along_the_fault_normal(columns, seed):
    strike, first = np.random.default_rng(seed).integers(0, 270, 2).tolist()
    along = {
        name: sine(2.5) * np.cos(np.radians(strike + 90 - azimuth))
        + sine(5, 0.05) * np.cos(np.radians(strike - azimuth))
        for name, azimuth in (("L", first), ("T", first + 90))
    }
    path = columns(**along)
    for naming in ({"azimuth_deg": first}, {"components": [first, first + 90]}):
        (record,) = geohazard.record(path, units="g", strike_deg=strike, **naming).records
        assert (record.fault_normal.pga_g, record.fault_parallel.pga_g) == pytest.approx(
            (0.2, 0.05), rel=0.005
        )
    assert "needs_azimuth" in geohazard.record(path, units="g", strike_deg=strike).warnings
    assert (
        "not_a_pair"
        in geohazard.record(path, units="g", strike_deg=strike, components="0,45").warnings
    )


@pytest.mark.parametrize(("hz", "site_class"), [(18, 1), (8, 2), (3, 3), (1.2, 4), (None, None)])
def test_a_resonant_layer_gives_its_class(columns, hz, site_class):
    vertical = synthetic_record(len(TIME), STEP) / 4
    shaken = vertical + (
        7 * signal.lfilter(*signal.iirpeak(hz, 3, fs=1 / STEP), vertical) if hz else 0
    )
    (record,) = geohazard.record(columns(N=shaken, E=-shaken, Z=vertical), units="g").records
    assert record.hv.site_class == site_class
    assert hz is None or record.hv.peak_hz == pytest.approx(hz, rel=0.1)


def test_the_fit_recovers_the_papers_shapes():
    periods = np.geomspace(0.01, 4, 120)
    for shape in (*sedghi.HORIZONTAL, *sedghi.VERTICAL):
        assert suite.fitted(periods, shape.at(periods)) == pytest.approx(shape, rel=0.002)


def test_the_mean_and_the_scale_factor(columns):
    motions = [synthetic_record(len(TIME), STEP, seed) * (seed + 1) / 3 for seed in range(6)]
    paths = [columns(f"{n}.txt", L=motions[2 * n], T=motions[2 * n + 1]) for n in range(3)]
    options = {"units": "g", "highpass_hz": 0, "lowpass_hz": 0, "zone": 2, "soil": "II"}
    found = geohazard.record(paths, period_s=1, **options)
    periods = np.unique([0.5, *np.geomspace(0.2, 1.5, 60)])
    each = np.array([by_pyrotd(m / np.abs(m).max(), STEP, periods) for m in motions])
    target = 1.4 * 0.3 * 2.5 * np.minimum(0.5 / periods, 1) ** (2 / 3)
    assert found.scaling.scale_factor == pytest.approx(
        (target / np.hypot(each[::2], each[1::2]).mean(axis=0)).max(), rel=0.01
    )
    assert (found.scaling.enough_pairs, found.scaling.too_short) == (True, ())
    mean = found.mean_spectra["horizontal"]
    direct = np.mean(
        [by_pyrotd(m / np.abs(m).max(), STEP, np.array(mean.periods[60::20])) for m in motions],
        axis=0,
    )
    assert mean.mean[60::20] == pytest.approx(direct, rel=0.01)
    assert mean.b == pytest.approx(max(mean.mean), abs=1e-3)
    short = geohazard.record(paths[:2], period_s=8, **options)
    assert (short.warnings[:2], short.scaling.least_duration_s) == (
        ("too_few_pairs", "too_short"),
        24,
    )


def test_a_lookup_imports_neither_this_nor_scipy():
    code = (
        "import sys; from geohazard._cli.main import main; main(['lookup', 'Qom']);"
        "print([n for n in sys.modules if n.startswith(('scipy', 'geohazard._jobs.records'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).splitlines()[-1] == b"[]"
