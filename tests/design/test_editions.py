"""The 4th and 5th editions against other tools and worked cases, and the editions side by side."""

import csv
import json
import shlex

import docx
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely

import geohazard

from ..conftest import ROOT, layer

TEHRAN = (35.7, 51.4)
FRAME = {"height_m": 45, "storeys": 13, "system": "intermediate-concrete-frame"}
# Ss, S1, class, group, row, H and the analytical period; then the values of NAMES, and Sav at 0.1 s
# and 0.5 s. They were calculated apart from this program; the first two are also benchmarks of
# benyaminrazaziyan/standard-2800-v5.
NAMES = [
    "sds",
    "sd1",
    "seismic_design_category",
    "empirical_period_s",
    "period_s",
    "spectral_acceleration",
    "seismic_coefficient_min",
    "seismic_coefficient",
    "distribution_exponent",
]
CASES = [
    ((1.4, 0.6, "II", 3, "C2", 15, 1.0),
     (0.93333, 0.52, 2, 0.53775, 0.75285, 0.69071, 0.06667, 0.15349, 1.12642), (1.08524, 0.46486)),
    ((1.0, 0.4, "III", 2, "C4", 30, 2.0),
     (0.73333, 0.56, 2, 1.09403, 1.53164, 0.36562, 0.03872, 0.0675, 1.51582), (0.74481, 0.37763)),
    ((0.875, 0.35, "IV", 3, "B5", 24, None),
     (0.75833, 0.75833, 2, 0.53132, 0.53132, 0.75833, 0.03337, 0.12639, 1.01566),
     (0.73992, 0.42491)),
    ((1.4, 0.6, "I", 1, "D2", 150, 3.5),
     (0.93333, 0.4, 3, 2.10022, 2.94031, 0.13604, 0.06, 0.06, 2), (1.0192, 0.35955)),
    ((0.6, 0.3, "II", 3, "A2", 3, None),
     (0.48, 0.26, 1, 0.1117, 0.1117, 0.48, 0.02112, 0.096, 1), (0.49516, 0.21573)),
]  # fmt: skip


def fifth(system="C4", height_m=30, storeys=1, ss=1.0, s1=0.4, soil="III", **more):
    given = {"system": system, "height_m": height_m, "storeys": storeys, "ss": ss, "s1": s1}
    return geohazard.building(*TEHRAN, edition=5, soil=soil, **given, **more)


@pytest.mark.parametrize(("given", "expected", "vertical"), CASES)
def test_worked_cases_of_the_5th_edition(given, expected, vertical):
    ss, s1, soil, group, row, height, period = given
    site = {"ss": ss, "s1": s1, "soil": soil}
    found = fifth(row, height, importance_group=group, period_s=period, **site)
    assert [getattr(found, name) for name in NAMES] == pytest.approx(expected, abs=1e-5)
    spectra = geohazard.spectrum(*TEHRAN, edition=5, periods=[0.1, 0.5], **site).spectra
    assert spectra["vertical"] == pytest.approx(vertical, abs=1e-5)
    assert spectra["maximum"] == pytest.approx(1.5 * np.array(spectra["code"]), abs=1e-5)
    assert set(spectra) == {"code", "maximum", "vertical"} and found.nv is None


def test_a_list_gives_each_row_its_own_values():
    names = ["Ss (g)", "S1", "soil", "importance_group", "system", "height", "period"]
    rows = [given for given, _, _ in CASES] + [
        (140, 60, "II", 3, "C2", 15, 1),
        (0.4, 1, *CASES[0][0][2:]),
    ]
    found = geohazard.screen(
        pd.DataFrame(rows, columns=names).assign(lat=35.7, lon=51.4), edition=5
    )
    for name in ("sds", "seismic_design_category", "seismic_coefficient"):
        expected = [values[NAMES.index(name)] for _, values, _ in CASES]
        assert found[name][:5].tolist() == pytest.approx(expected, abs=1e-5)
    assert found["building_status"][5:].tolist() == ["no_ss_s1"] * 2
    assert (
        found["sds"][5:].isna().all() and found["warnings"][5:].str.contains("ss_s1_missing").all()
    )


def test_an_unknown_class_takes_the_worst_of_each():
    site = geohazard.lookup(*TEHRAN, edition=5, ss=1.0, s1=0.4)
    assert (site.sds, site.sd1) == pytest.approx((2 / 3 * 1.4, 2 / 3 * 3.2 * 0.4), abs=1e-6)
    assert "class_unknown" in site.warnings
    each = [fifth(soil=soil).seismic_coefficient for soil in ("I", "II", "III", "IV", "V")]
    assert fifth(soil=None).seismic_coefficient == max(each) > min(each)


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"ss": 1.0, "s1": 0.4, "upper_bound": True}, "not_both"),
        ({"soil": "VI"}, "class_needs_study"),
        ({"ss": 1.0}, "needs_both"),
        ({"ss": 0.4, "s1": 1.0}, "ss_s1_swapped"),
        ({"ss": 1.0, "s1": 0.4, "vs30": 400}, "vs30_gives_no_class"),
        ({"ss": 1.0, "s1": 0.4, "soil": "VI"}, "class_needs_study"),
    ],
)
def test_nothing_is_estimated(options, code):
    frame = pd.DataFrame([TEHRAN], columns=["lat", "lon"])
    for ask, where in (
        (geohazard.lookup, TEHRAN),
        (geohazard.spectrum, TEHRAN),
        (geohazard.screen, [frame]),
    ):
        with pytest.raises(geohazard.OptionError) as raised:
            ask(*where, edition=5, **options)
        assert raised.value.code == code


def test_a_site_study_serves_class_vi():
    found = fifth(ss=None, s1=None, soil="VI", sds=1.0, sd1=0.9)
    assert found.seismic_coefficient == pytest.approx(0.9 / (0.072 * 30**0.8) / 6.5, abs=1e-6)
    assert (
        found.requirements["site_specific_spectrum"].required and "ss_s1_bounded" in found.warnings
    )


@pytest.mark.parametrize(
    ("system", "height", "group", "allowed", "reason"),
    [
        ("C2", 19, 3, False, "too_tall"),
        ("C3", 6, 3, False, "barred_in_category"),
        ("B2", 60, 3, None, "up_to_70_m"),
        ("B2", 60, 1, False, "too_tall"),
        ("C6", 18, 3, None, "one_light_storey"),
        ("C1", 70, 3, True, None),
    ],
)
def test_limits_follow_the_category(system, height, group, allowed, reason):
    found = fifth(system, height, importance_group=group)
    assert (found.allowed, found.reason, len(found.systems)) == (allowed, reason, 42)


def test_redundancy_drift_and_a_low_coupled_wall():
    usual, without = fifth(period_s=2), fifth(period_s=2, redundant=False)
    assert without.seismic_coefficient == usual.seismic_coefficient_without_redundancy
    assert without.seismic_coefficient == pytest.approx(1.2 * usual.seismic_coefficient, abs=2e-6)
    assert (usual.drift_limit, without.drift_limit) == pytest.approx((0.02, 0.02 / 1.2), abs=1e-6)
    assert usual.drift_coefficient == pytest.approx(0.56 / 2 / 6.5, abs=1e-6)
    assert "one transcription alone" in usual.to_dict()["provenance"]["drift_limit"]["source"]
    assert [fifth("A1", height).behaviour_factor for height in (17, 18)] == [5, 6.5]


def test_zoning_takes_a_raster_and_polygons(tmp_path):
    ss, box = tmp_path / "ss.tif", (51.3, 35.6, 51.5, 35.8)
    cells = rasterio.Affine(0.1, 0, 51.3, 0, -0.2, 35.8)
    with rasterio.open(ss, "w", "GTiff", 2, 1, 1, "EPSG:4326", cells, "float32") as raster:
        raster.write(np.array([[1.0, 1.25]], "float32"), 1)
    s1 = layer([shapely.box(51.3, 35.6, 51.45, 35.8)], S1=[0.4])
    with pytest.raises(geohazard.OptionError, match="GeoTIFFs or polygons"):
        geohazard.zoning(box, tmp_path / "out", edition=5, ss=1, s1=0.4)
    made = geohazard.zoning(box, tmp_path / "out", edition=5, ss=ss, s1=s1, resolution_m=500)
    with rasterio.open(tmp_path / "out" / "sds.tif") as raster:
        values = np.unique(raster.read(1)).tolist()
    assert values == pytest.approx([-9999, 2 / 3 * 1.4, 2 / 3 * 1.2 * 1.25], abs=1e-5)
    assert any("without usable values" in note for note in made.notes)


def test_the_4th_editions_cantilever_has_no_cap():
    given = {"edition": 4, "soil": "II", "system": "E-1", "height_m": 10, "storeys": 1}
    found = geohazard.building("Tehran", period_s=1, **given)
    assert found.seismic_coefficient == pytest.approx(0.35 * 1.25 * 1.1 / 2, abs=1e-6)
    assert geohazard.building("Tehran", **given).response_factor == 2.5


def test_the_4th_edition_takes_the_safer_period_and_names_what_it_cannot_use(cli):
    given = {"edition": 4, "soil": "II", "system": "B-1", "height_m": 10, "storeys": 4}
    found = geohazard.building("Tehran", period_s=0.05, spt_n=5, regular=False, **given)
    assert (found.response_factor, found.unused_inputs) == (2.5, ("spt_n",))
    assert found.requirements["dynamic_analysis"].reason == "if_torsion"
    assert (found.vertical_coefficient, found.drift_limit) == (0.21, 0.025)
    assert "ss_s1_unused" in geohazard.lookup("Tehran", ss=1, s1=0.4).warnings


def test_every_case_of_other_tools_agrees(cli):
    path = ROOT.parent / "shared" / "reference" / "peer_cases.csv"
    if not path.exists():
        pytest.skip("the reference files are not here")
    names = {
        "A": "design_acceleration", "Te": "empirical_period_s", "T": "period_s",
        "B1": "shape_factor", "N": "correction_factor", "B": "response_factor",
        "C": "seismic_coefficient", "k": "distribution_exponent", "C_drift": "drift_coefficient",
        "k_drift": "drift_distribution_exponent", "B_drift": "drift_response_factor",
    }  # fmt: skip
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        found = json.loads(cli(*shlex.split(row["command"])[1:], "--json").out)
        expected = pytest.approx(float(row["peer"]), abs=float(row["tolerance"]))
        assert found[names[row["quantity"]]] == expected, row


def test_side_by_side_matches_systems_by_name(tmp_path):
    options = FRAME | {"system": "C-2", "soil": "II", "compare_editions": True}
    found = geohazard.building("Tehran", ss=1.4, s1=0.6, output=tmp_path / "e.png", **options)
    assert [(each.edition, each.allowed) for each in found.editions] == [
        (3, True),
        (4, False),
        (5, False),
    ]
    assert found.editions[2].seismic_coefficient == pytest.approx(
        0.52 / (0.047 * 45**0.9) / 4.5, abs=1e-6
    )
    assert "ss_s1_unused" not in found.warnings and (tmp_path / "e.png").stat().st_size
    assert geohazard.building("Tehran", **options).editions[2].problem == "needs_ss_s1"


@pytest.mark.parametrize(
    ("edition", "said"), [(3, "ended in September 2015"), (4, "reportedly ended")]
)
def test_a_superseded_edition_says_so_everywhere(cli, tmp_path, edition, said):
    (tmp_path / "in.csv").write_text("lat,lon\n35.7,51.4\n")
    building = ["--height-m", 9, "--storeys", 3, "--system", "C-1"]
    for command in (
        ["lookup", "Qom"], ["lookup", "Qom", "--json"], ["spectrum", "Qom"], ["wall", "Qom"],
        ["building", "Qom", *building], ["systems"],
        ["screen", tmp_path / "in.csv", "-o", tmp_path / "out.csv"],
    ):  # fmt: skip
        answer = cli(*command, "--edition", edition)
        text = " ".join((answer.out + answer.err).split())
        assert said in text and "--edition 5" in text, command


@pytest.mark.parametrize("lang", ["en", "fa"])
def test_the_word_report_holds_values_and_users_text(tmp_path, lang):
    path, site = tmp_path / "site.docx", {"edition": 5, "ss": 1.0, "s1": 0.4, "soil": "III"}
    geohazard.report(*TEHRAN, output=path, lang=lang, title="<b>&\x0b", **site, **FRAME)
    file = docx.Document(path)
    cells = [cell.text for table in file.tables for row in table.rows for cell in row.cells]
    assert "0.733" in cells and any(text.startswith("C = max(") for text in cells)
    assert file.paragraphs[1].text.startswith("<b>&") and len(file.inline_shapes) == 2
    assert ("<w:bidiVisual" in file.element.xml) == (lang == "fa")
