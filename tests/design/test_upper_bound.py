"""The 5th edition without Ss and S1, and how each result says where they came from."""

import json

import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import geohazard

from ..conftest import layer, raster

TEHRAN = (35.7, 51.4)
FRAME = {"edition": 5, "height_m": 20, "storeys": 6, "system": "C4"}
# Two thirds of Fs × 1.4 and of F1 × 0.6, from Tables 2-1 and 2-2.
AT_THE_CAPS = {
    "I": (0.933333, 0.4), "II": (0.933333, 0.52), "III": (0.933333, 0.84), "IV": (1.026667, 1.12),
    "V": (1.12, 0.84), None: (1.12, 1.12),
}  # fmt: skip


def sites(**columns):
    return pd.DataFrame(columns).assign(lat=35.7, lon=51.4)


@pytest.mark.parametrize("soil", AT_THE_CAPS)
def test_a_lookup_with_nothing_gives_the_bound(soil):
    site, older = geohazard.lookup(*TEHRAN, edition=5, soil=soil), geohazard.lookup(*TEHRAN)
    assert (site.sds_max, site.sd1_max) == AT_THE_CAPS[soil]
    assert (site.ss, site.s1, site.sds, site.ss_basis) == (None, None, None, "upper_bound")
    assert (site.nv, site.wall_kh) == (older.nv, older.wall_kh)
    assert "upper_bound" in site.warnings and "ss_s1_missing" not in site.warnings
    assert site.to_dict()["provenance"]["sds_max"]["kind"] == "inferred"
    assert (older.ss_basis, older.sds_max) == (None, None)


def test_known_values_are_their_own_bound():
    site = geohazard.lookup(*TEHRAN, edition=5, ss=1.0, s1=0.4, soil="III")
    assert (site.ss_basis, site.sds_max, site.sd1_max) == ("user", 0.733333, 0.56)
    assert "upper_bound" not in site.warnings


def test_no_mapped_value_exceeds_the_bound():
    random = np.random.default_rng(1)
    ss = random.uniform(0.6, 1.4, 3000)
    rows = sites(ss=ss, s1=random.uniform(0.1, 0.6, 3000), soil=["I", "II", "III", "IV", "V"] * 600)
    found = geohazard.screen(rows, edition=5)
    most = np.array([AT_THE_CAPS[soil] for soil in rows["soil"]])
    assert (found[["sds", "sd1"]].to_numpy() <= most).all()


@settings(max_examples=25)
@given(
    st.floats(0.6, 1.4), st.floats(0.1, 0.6), st.sampled_from(list(AT_THE_CAPS)), st.floats(3, 45)
)
def test_no_building_has_a_larger_c_than_at_the_bound(ss, s1, soil, height):
    options = FRAME | {"system": "B2", "height_m": height, "storeys": 1, "soil": soil}
    bound = geohazard.building(*TEHRAN, upper_bound=True, **options)
    own = geohazard.building(*TEHRAN, ss=ss, s1=s1, **options)
    assert own.seismic_coefficient <= bound.seismic_coefficient


def test_a_stiff_building_takes_the_plateau():
    options = FRAME | {"system": "B2", "height_m": 3, "storeys": 1, "soil": "IV"}
    found = geohazard.building(*TEHRAN, upper_bound=True, **options)
    assert found.spectral_acceleration == 1.026667 and "plateau_as_bound" in found.warnings


@pytest.mark.parametrize("command", ["spectrum", "building", "report"])
def test_design_needs_the_flag_and_the_refusal_names_it(cli, refused, command):
    frame = ["--height-m", 20, "--storeys", 6, "--system", "C4"] * (command != "spectrum")
    arguments = [command, "Qom", "--edition", 5, "--soil", "II", *frame, "--json"]
    assert "--upper-bound" in refused(*arguments)
    assert "--upper-bound" in refused(*arguments, "--lang", "fa")
    found = json.loads(cli(*arguments, "--upper-bound").out)
    found = found.get("building", found)
    assert (found["ss_basis"], found["sds"], found["sd1"]) == ("upper_bound", *AT_THE_CAPS["II"])
    assert "upper_bound" in found["warnings"]


def test_the_server_answers_too(api):
    assert api.get("lookup?q=Qom&edition=5").json()["sds_max"] == 1.12
    assert api.get("spectrum?q=Qom&edition=5").json()["code"] == "needs_ss_s1"
    assert api.get("spectrum?q=Qom&edition=5&upper_bound=true").json()["sds"] == 1.12


def test_the_text_labels_the_bound_and_says_how_to_do_better(cli):
    text = " ".join(cli("lookup", "Qom", "--edition", 5).out.split())
    assert "SDS, upper bound 1.120 g" in text and "fetch ss-s1" in text and "georeference" in text


def test_a_list_gets_its_new_columns_last():
    rows = sites(
        ss=[1.0, None, "x", None], s1=[0.4, None, 0.4, None], soil=["III", "II", "I", "VI"]
    )
    found = geohazard.screen(rows, edition=5)
    assert list(found.columns[-4:]) == ["warnings", "ss_basis", "sds_max", "sd1_max"]
    assert found["ss_basis"].tolist()[:3] == ["user", "upper_bound", "upper_bound"]
    assert found["sd1_max"].tolist()[:3] == [0.56, 0.52, 0.4]
    assert found.iloc[3][["ss_basis", "sds_max"]].isna().all()
    assert geohazard.screen(rows).columns[-1] == "warnings"


def test_the_flag_fills_blank_rows_but_not_bad_ones():
    rows = sites(ss=[1.0, None, "x"], s1=[0.4, None, 0.4], height=20, system="C4", soil="III")
    found = geohazard.screen(rows, edition=5, upper_bound=True)
    assert found["building_status"].tolist() == ["ok", "upper_bound", "no_ss_s1"]
    period = 0.072 * 20**0.8
    assert found["seismic_coefficient"][1] == pytest.approx(
        min(0.84 / period, 0.933333) / 6.5, 1e-5
    )


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "gpkg", "parquet", "kml"])
@pytest.mark.parametrize("basis", ["upper_bound", "unofficial_grid", "picture"])
def test_a_result_that_is_screened_again_is_no_surer(tmp_path, suffix, basis):
    files = {
        name: raster(
            tmp_path / f"{name}.tif", [[value]], geohazard_basis=basis, geohazard_misfit_km=1
        )
        for name, value in (("ss", 1.0), ("s1", 0.4))
    }
    first, saved = (
        {"upper_bound": True} if basis == "upper_bound" else files,
        tmp_path / f"a.{suffix}",
    )
    geohazard.screen_file(sites(name=["a"]), saved, edition=5, **first)
    again = geohazard.screen(saved, edition=5).iloc[0]
    assert again["hazard_ss_basis"] == basis
    assert again["hazard_site_study"] is pd.NA or not again["hazard_site_study"]


def test_values_typed_into_a_result_are_the_users():
    result = geohazard.screen(sites(name=["a"]), edition=5).assign(ss=1.4, s1=0.6)
    assert geohazard.screen(result, edition=5)["hazard_ss_basis"][0] == "user"


@pytest.mark.parametrize("columns", [{}, {"soil": ["II"]}])
def test_a_route_that_leaves_the_layer_is_bounded_by_the_caps(columns):
    maps = layer([shapely.box(51, 35, 51.4, 36)], ss=[1.0], s1=[0.4])
    route = layer([shapely.LineString([(51.3, 35.7), (51.5, 35.7)])], **columns)
    found = geohazard.screen(route, edition=5, ss=maps, s1=maps).iloc[0]
    assert (found["ss"], found["ss_basis"]) == (1.0, "upper_bound")
    assert found["sds_max"] == AT_THE_CAPS["II" if columns else None][0]
    assert "ss_s1_missing" in found["warnings"]


def test_a_zoning_at_the_caps_says_so_in_its_rasters(tmp_path):
    made = geohazard.zoning("Qom", tmp_path, radius_km=2, edition=5, upper_bound=True)
    assert made.ss_basis == "upper_bound" and any("upper bound" in note for note in made.notes)
    with rasterio.open(tmp_path / "sds.tif") as file:
        assert file.read(1).max() == pytest.approx(1.12)
    again = geohazard.lookup("Qom", edition=5, ss=tmp_path / "ss.tif", s1=tmp_path / "s1.tif")
    assert again.ss_basis == "upper_bound"


def test_a_comparison_carries_the_doubt():
    options = FRAME | {"edition": 3, "system": "C-4", "compare_editions": True}
    found = geohazard.building(*TEHRAN, upper_bound=True, **options)
    assert [each.ss_basis for each in found.editions] == [None, None, "upper_bound"]
    assert "upper_bound" in found.warnings and "ss_s1_unused" not in found.warnings


def test_a_file_of_s1_does_not_pass_for_ss(tmp_path):
    ss, s1 = (raster(tmp_path / f"{value}.tif", [[value]]) for value in (1.0, 0.4))
    assert "ss_near_s1" in geohazard.building(*TEHRAN, ss=s1, s1=s1, **FRAME).warnings
    assert "ss_near_s1" not in geohazard.building(*TEHRAN, ss=ss, s1=s1, **FRAME).warnings
    with pytest.raises(geohazard.OptionError, match="swapped"):
        geohazard.lookup(*TEHRAN, edition=5, ss=s1, s1=ss)


def test_a_picture_placed_by_three_points_says_so_whenever_it_is_used(tmp_path):
    unchecked = raster(tmp_path / "ss.tif", [[1.0]], geohazard_basis="picture")
    with pytest.warns(geohazard.GeohazardWarning, match="only three points"):
        geohazard.lookup(*TEHRAN, edition=5, ss=unchecked, s1=0.4)
