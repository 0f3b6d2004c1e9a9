import json
import zipfile

import geopandas
import numpy as np
import pandas as pd
import pypdf
import pyproj
import pytest
import rasterio

import geohazard
from geohazard._input import batch
from geohazard._jobs.scenario.shaking import VALUES
from tests.conftest import HOSTILE_NAMES, layer, points_in_iran

from .test_scenario import TRACE, assert_shaking, km, sites

CAUTION = "off by a factor of two"
QUAKE = ("--epicentre", "35.7", "51.4", "--magnitude", 6.5)
LIST = "name,lat,lon,vs30\nدور,34.6,50.9,\n=1+1,35.75,51.4,250\nlost,,,\nodd,35.7,51.5,fast\n"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".gpkg", ".geojson", ".parquet", ".kmz"])
def test_every_format_has_the_rows_in_order_and_the_caution(
    cli, write, tmp_path, monkeypatch, suffix
):
    monkeypatch.setattr(batch, "BATCH_ROWS", 2)
    output = tmp_path / f"out{suffix}"
    code, out, _ = cli("scenario", write("in.csv", LIST), *QUAKE, "-o", output)
    assert code == 0 and out.index('row 2 "=1+1"') < out.index('row 1 "دور"')
    assert "1 of 2: Vs30 was not given" in out and "1: the Vs30 is not a number" in out
    if suffix == ".kmz":
        text = zipfile.ZipFile(output).read("doc.kml").decode()
        assert CAUTION in text and text.count("#pga_g0<") == 2 and "#pga_g1<" in text
        return
    read = {".csv": pd.read_csv, ".parquet": pd.read_parquet}.get(suffix, geopandas.read_file)
    found = pd.read_excel(output, engine="calamine") if suffix == ".xlsx" else read(output)
    assert found["status"].tolist() == ["ok", "ok", "invalid", "invalid"]
    assert_shaking(found.iloc[1], 6.5, "strike-slip", km(35.75, 51.4, 35.7, 51.4), 250)
    assert CAUTION in found["note"][0]
    if suffix == ".xlsx":
        about = pd.read_excel(output, 1, engine="calamine").to_csv()
        assert all(text in about for text in ("Mw 6.5", "bad_vs30", "nearest_placing", "Boore"))


def test_the_command_prints_rows_json_and_one_screen(cli, write, refused):
    _, out, err = cli("scenario", write("in.csv", LIST), *QUAKE)
    assert len(out.splitlines()) == 5 and CAUTION in out and CAUTION in " ".join(err.split())
    found = json.loads(cli("scenario", "Qom", *QUAKE, "--json").out)
    assert found["rows"][0]["pga_g"] == found["summary"]["spectrum"]["median"][0]
    text = cli("scenario", "Qom", "--fault", "North Tehran", "--magnitude", 6).out
    assert len(text.splitlines()) <= 30 and "nearest placing" in " ".join(text.split())
    assert "نه احتمال" in " ".join(cli("scenario", "قم", "--lang", "fa").out.split())
    assert "-o FOLDER" in refused("scenario", "Qom", "--radius-km", 10)
    assert ".xlsx" in refused("scenario", write("in.csv", LIST), "-o", "plot.png")
    assert "Makran" in refused("scenario", "Jask", "--fault", "Makran")


def test_no_input_is_overwritten(refused, tmp_path):
    layer([TRACE]).to_file(path := tmp_path / "rupture.geojson")
    before = path.read_bytes()
    assert "input" in refused("scenario", "Qom", "--rupture", path, "-o", path)
    assert path.read_bytes() == before


def test_the_plot_says_what_it_is(tmp_path):
    geohazard.scenario_file("Karaj", tmp_path / "plot.pdf", fault="North Tehran")
    text = " ".join(pypdf.PdfReader(tmp_path / "plot.pdf").pages[0].extract_text().split())
    assert all(words in text for words in ("Karaj", "Code, 3rd", "84th percentile", CAUTION, "560"))


@pytest.fixture(scope="module")
def area(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenario") / "qom"
    return folder, geohazard.scenario_file(
        "Qom", folder, epicentre=(34.7, 50.9), magnitude=6.2, resolution_m=2000
    )


def test_an_area_gets_rasters_and_a_sheet(area):
    folder, summary = area
    assert sorted(folder.iterdir()) == sorted(summary.files)
    cell = {}
    for name in VALUES:
        with rasterio.open(folder / f"scenario_{name}.tif") as raster:
            values = raster.read(1, masked=True)
            row, column = np.argwhere(~values.mask)[500]
            x, y = pyproj.Transformer.from_crs(raster.crs, 4326, always_xy=True).transform(
                *raster.xy(row, column)
            )
            cell[name] = values[row, column]
            assert CAUTION in raster.tags()["notes"] and "560 m/s" in raster.tags()["notes"]
    assert_shaking(cell, 6.2, "strike-slip", km(y, x, 34.7, 50.9))
    assert values.count() == summary.rows and summary.worst[0]["label"] == "Qom"
    text = " ".join(pypdf.PdfReader(folder / "scenario.pdf").pages[0].extract_text().split())
    assert all(words in text for words in ("Qom province", "Mw 6.2", "Epicentre", CAUTION))


def test_an_areas_page_shows_the_scenario(area, visit):
    page = visit(area[0] / "scenario.html", "point=34.6,50.9")
    assert page.evaluate("geohazard.state.theme") == "scenario"
    text = page.inner_text("#gh-scenario")
    expected = geohazard.scenario((34.6, 50.9), epicentre=(34.7, 50.9), magnitude=6.2)["pga_g"][0]
    assert CAUTION in text and f"{expected:.2f}" in text
    page.click("#gh-language")
    assert "نه احتمال" in page.inner_text("#gh-scenario")


@pytest.mark.parametrize(
    "options",
    [{}, {"fault": "Mosha", "magnitude": 5, "vs30": 140}, {"epicentre": "Bam", "magnitude": 8.2}],
)
def test_the_page_works_out_the_same_values(tmp_path, visit, options):
    geohazard.scenario_file("Qom", tmp_path / "page.html", **options)
    points = np.transpose(points_in_iran(120, 5)).tolist()
    found = visit(tmp_path / "page.html").evaluate(
        "(points) => points.map((point) => scenario.shakingAt(...point))",
        points,
    )
    expected = geohazard.scenario(sites(*points), **options)
    for name in (*VALUES, "rupture_distance_km"):
        np.testing.assert_allclose([row[name] for row in found], expected[name], 1e-3)
    assert [";".join(row["warnings"]) for row in found] == expected["warnings"].tolist()


def test_a_lists_page_ranks_the_sites_and_keeps_names_as_text(tmp_path, visit):
    rows = sites(
        *[(34.5 - i / 20, 54.5) for i in range(8)],
        name=[*HOSTILE_NAMES, "odd"],
        vs30=[200] * 7 + [9],
    )
    own = layer([TRACE], name=[HOSTILE_NAMES[2]])
    found = geohazard.scenario_file(rows, tmp_path / "page.html", rupture=own)
    page = visit(tmp_path / "page.html")
    assert "Vs30 is not a number" in page.text_content("#gh-result")
    page.click(".gh-worst button")
    text = page.inner_text("#gh-result")
    assert HOSTILE_NAMES[6] in text and HOSTILE_NAMES[2] in text and "Vs30 200" in text
    assert f"{found.worst[0]['pga_g']:.2f}" in text and page.evaluate("window.hacked") is None
