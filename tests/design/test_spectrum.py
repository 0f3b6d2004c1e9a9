"""Expected values are worked here from the clauses' formulas."""

import json

import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.figure import Figure
from PIL import Image

import geohazard

from ..conftest import layer

# A trace of Mw 7.4 along the meridian 4 km west of the site, which gives Na 1.3 and Nv 1.7.
SITE = (35.0, 52.0)
FAULT = {
    "faults": layer([shapely.LineString([(51.956183, 34.9), (51.956183, 35.1)])], magnitude=[7.4]),
    "replace_faults": True,
    "zone": 1,
}


def test_the_code_spectrum_and_those_that_follow_from_it():
    found = geohazard.spectrum(*SITE, zone=1, soil="III", periods=[0, 0.075, 0.15, 0.7, 2]).spectra
    code = 0.35 * np.array([1, 1.875, 2.75, 2.75, 2.75 * 0.35 ** (2 / 3)])
    for name, share in {"code": 1, "service": 1 / 6, "site_specific_floor": 2 / 3}.items():
        assert found[name] == pytest.approx(code * share, abs=1e-6)
    assert found["sedghi_horizontal"][-1] == pytest.approx(
        0.35 * 2.51 * (2 / 0.32) ** -0.76, abs=1e-6
    )
    assert found["sedghi_vertical"][-1] == pytest.approx(
        0.35 * 2.55 * (2 / 0.39) ** -0.67, abs=1e-6
    )


def test_the_near_fault_plateau_runs_on_to_t1():
    t1 = 0.5 * (1.7 / 1.3) ** 1.5
    found = geohazard.spectrum(*SITE, soil=2, periods=[0, 0.1, t1, 2], **FAULT)
    expected = 0.35 * np.array([1.3, 3.25, 3.25, 1.7 * 2.5 * 0.25 ** (2 / 3)])
    assert found.spectra["near_fault"] == pytest.approx(expected, rel=2e-4)
    assert found.spectra["envelope"] == found.spectra["near_fault"]
    assert found.shapes["II"].t1_s == pytest.approx(t1, abs=1e-3)
    assert found.shapes["II"].t1_s in geohazard.spectrum(*SITE, soil=2, **FAULT).periods


def test_unknown_soil_takes_the_worst_type_at_each_period():
    found = geohazard.spectrum(*SITE, zone=1, periods=[0.1, 1])
    # Rock peaks first, and soft soil later.
    assert found.spectra["code"] == pytest.approx([0.35 * 2.5, 0.35 * 2.75])
    assert (found.soil_type, "soil_unknown" in found.warnings) == (None, True)


@pytest.mark.parametrize(
    ("zone", "soil", "expected"),
    [
        (1, "III", [1.1, 1.925, 2.75, 2.75 * 0.35 * (1 + 0.7 * 1.3 / 3.3), 2.75 * 0.14 * 1.7]),
        (3, "IV", [1.3, 2.275, 3.25, 3.25 * 0.5 * (1 + 0.4 / 3), 3.25 * 0.2 * 1.4]),
        (2, "IV", [1.1, 1.925, 2.75, 2.75 * 0.5 * (1 + 0.7 / 3), 2.75 * 0.2 * 1.7]),
        (4, "I", [1, 2.125, 2.5, 2.5 * 0.2 * (1 + 0.4 * 1.6 / 3.6), 2.5 * 0.08 * 1.4]),
    ],
)
def test_the_4th_edition_never_takes_na_or_nv(zone, soil, expected):
    options = FAULT | {"zone": zone, "soil": soil, "periods": [0, 0.075, 0.4, 2, 5]}
    fourth, third = (geohazard.spectrum(*SITE, edition=n, **options) for n in (4, 3))
    assert fourth.spectra["code"] == pytest.approx(
        np.multiply(expected, 0.4 - 0.05 * zone), abs=1e-6
    )
    assert fourth.spectra["near_fault"] == third.spectra["near_fault"]
    assert "near_fault_is_3rd_edition" in fourth.warnings


def test_comparisons():
    found = geohazard.spectrum(*SITE, soil="IV", **FAULT)
    expected = {
        "tables_16_17": (1.3, 1.7),
        "tables_13_15": (1.225, 1.65),
        "ubc97": (1.3, 1.7333),
        "taiwan": (1.16, 1.5),
    }
    for name, pair in expected.items():
        assert (found.factors[name].na, found.factors[name].nv) == pytest.approx(pair, abs=1e-3)
    assert (found.factors["ubc97"].source_type, found.factors["ubc97"].reason) == (
        "A",
        "slip_rate_unknown",
    )
    assert found.attenuation.implied_nv < 1 < found.attenuation.tabulated_nv
    assert "attenuation_mismatch" in found.warnings
    by_soil = geohazard.spectrum(*SITE, soil="IV", soil_factors=True, periods=[0], **FAULT)
    assert by_soil.spectra["near_fault"][0] == pytest.approx(0.35 * 1.225, abs=1e-3)
    far = geohazard.spectrum(35, 53, **FAULT)
    assert (far.attenuation, far.factors["china_ix"].nv, far.factors["taiwan"].nv) == (
        None,
        None,
        1,
    )


def test_the_nearest_station_is_evidence_only():
    found = geohazard.spectrum(33.59, 56.92)
    station = found.nearest_station
    assert (station.name, station.vs30, station.soil_type, station.distance_km) == (
        "Tabas",
        650,
        "II",
        1.1,
    )
    assert found.soil_type is None


@pytest.mark.parametrize("given", ["III", "iii", 3, "۳", "type 3", "نوع III", "III-b", 3.0])
def test_soil_types_as_people_write_them(given):
    assert geohazard.lookup("Qom", soil=given).soil_type == "III"


def test_a_profile_counts_its_top_30_m(write):
    profiles = [
        "5:180,40:400",
        "۵:۱۸۰، ۴۰:۴۰۰",
        [(5, 180), (25, 400), (9, 2000)],
        np.array([(5, 180), (25, 400)]),
        pd.DataFrame({"Vs (m/s)": [180, 400], "Thickness (m)": [5, 25]}),
        write("p.csv", "ضخامت;سرعت موج برشی\n5,0;180\n25;400\n"),
        write(
            "log.csv", "Depth,Layer thickness (m),Vp (m/sec),Vs (m/sec)\n5,5,500,180\n30,25,900,400"
        ),
        write("bare.txt", "5 180\n25 400\n"),
    ]
    for profile in profiles:
        site = geohazard.lookup("Qom", soil_profile=profile)
        assert (site.vs30, site.soil_type) == (
            pytest.approx(30 / (5 / 180 + 25 / 400), abs=0.05),
            "III",
        )


def test_files(cli, tmp_path):
    paths = [tmp_path / f"s.{suffix}" for suffix in ("txt", "csv", "png", "svg", "pdf")]
    outputs = [word for path in paths for word in ("-o", path)]
    answer = json.loads(
        cli("spectrum", "Tabriz", "--vs30", 300, "--curve", "near_fault", "--json", *outputs).out
    )
    periods, sa = np.loadtxt(paths[0]).T
    assert (periods.tolist(), sa.tolist()) == (answer["periods"], answer["spectra"]["near_fault"])
    assert periods[0] == 0 and (np.diff(periods) > 0).all()
    assert pd.read_csv(paths[1])["code"].tolist() == answer["spectra"]["code"]
    assert Image.open(paths[2]).width > 1000
    assert {answer["provenance"][f"spectra.{name}"]["kind"] for name in ("code", "service")} == {
        "code"
    }
    assert answer["provenance"]["spectra.near_fault"]["kind"] == "paper"


@pytest.mark.parametrize("lang", ["en", "fa"])
@pytest.mark.parametrize("periods", [(), ("--periods", "0.2,0.5,1"), ("--periods", "1")])
def test_the_legend_hides_no_curve(cli, tmp_path, monkeypatch, lang, periods):
    hidden, save = [], Figure.savefig

    def save_and_look(figure, *args, **options):
        save(figure, *args, **options)
        (axes,) = figure.axes
        box = axes.get_legend().get_window_extent().transformed(axes.transData.inverted())
        for line in axes.lines:
            curve = shapely.LineString(np.repeat(line.get_xydata(), 2, axis=0))
            hidden.append(curve.intersects(shapely.box(*box.extents)))

    monkeypatch.setattr(Figure, "savefig", save_and_look)
    cli("spectrum", "Tabriz", "--soil", "IV", "--lang", lang, *periods, "-o", tmp_path / "s.png")
    assert hidden and not any(hidden)


def test_one_bad_output_leaves_the_others_as_they_were(refused, write, tmp_path):
    earlier = write("s.txt", "earlier")
    assert "folder" in refused("spectrum", "Qom", "-o", earlier, "-o", tmp_path / "no" / "s.csv")
    profile = write("p.csv", "thickness,vs\n30,400\n")
    assert "input" in refused("spectrum", "Qom", "--soil-profile", profile, "-o", profile)
    assert earlier.read_text() == "earlier"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--soil V", "soil must be"),
        ("--soil II --vs30 300", "only one of"),
        ("--soil-profile 5:180", "top 30 m"),
        ("--soil-profile 30:0.4", "velocity of layer 1"),
        ("--periods 1,x", "each of periods"),
        ("--periods nan", "each of periods"),
        ("--curve near_fault", "there is none"),
        ("--curve cod", "curve must be"),
        ("-o s.docx", "must end in"),
    ],
)
def test_refusals(refused, arguments, cause):
    assert cause in refused("spectrum", "Qom", *arguments.split())
