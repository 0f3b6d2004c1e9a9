import json
import re
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from itertools import combinations
from pathlib import Path

import defusedxml.ElementTree as ElementTree
import geopandas
import numpy as np
import openpyxl
import pandas as pd
import pypdf
import pyproj
import pytest
import rasterio
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg

import geohazard
from geohazard._input.areas.given import area_from
from geohazard._input.batch import ReadOptions
from geohazard._jobs.zoning import patches as zoning
from geohazard._jobs.zoning import sheet
from geohazard._jobs.zoning.contents import Contents
from geohazard._layers.gazetteer import gazetteer
from geohazard._layers.outlines import provinces
from geohazard._layers.polygons import disc
from geohazard._layers.province_land import iran_land, land_of
from geohazard._output.drawing.lettering import Lettering
from geohazard._output.drawing.paper import Paper, drawing, write_pdf
from geohazard._run.hazard.options import settings_from

from ..conftest import HOSTILE_NAMES, layer

RASTERS = (
    "design_acceleration", "fault_distance_km", "rupture_distance_km", "na", "nv", "na_max",
    "nv_max", "wall_g",
)  # fmt: skip

GEOD = pyproj.Geod(ellps="WGS84")
WEST, EAST = shapely.box(45.8, 37.6, 46.3, 38.5), shapely.box(46.3, 37.6, 47.4, 38.5)
TITLE = "$x^$ {{ a b }} <b>"


def km2(shape):
    dense = shapely.orient_polygons(shapely.segmentize(shape, 0.005))
    return GEOD.geometry_area_perimeter(dense)[0] / 1e6


def area(given):
    return area_from(given, ReadOptions(), gazetteer())


def sample(outline, count, **options):
    random, bounds = np.random.default_rng(5), outline.bounds
    x, y = random.uniform(bounds[:2], bounds[2:], (4 * count, 2)).T
    inside = shapely.contains_xy(outline, x, y)
    return geohazard.screen(pd.DataFrame({"lat": y[inside], "lon": x[inside]})[:count], **options)


def agreement(outlines, sites, agrees):
    """Each site must lie in exactly one polygon."""
    holds = np.array([shapely.contains_xy(shape, sites.lon, sites.lat) for shape in outlines])
    assert (holds.sum(axis=0) == 1).all()
    return sum(agrees(i, sites[rows]).sum() for i, rows in enumerate(holds)) / len(sites)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zoning")
    boundary = layer([WEST, EAST], name=["=1+1", "شرق"]).to_crs(32638).to_crs(4326)
    boundary.to_file(folder / "counties.gpkg")
    geohazard.zoning(folder / "counties.gpkg", folder / "new" / "out", title=TITLE)
    return folder / "new" / "out"


def assert_partitions_agree(outline, count, **options):
    settings = settings_from(**options)
    sites = sample(outline, count, **options)
    for patches in (*zoning.zones_and_walls(outline, settings), zoning.bands(outline, settings)):
        shapes = [patch.outline for patch in patches]
        assert shapely.is_valid(shapes).all()
        assert shapely.area(shapes).sum() == pytest.approx(outline.area, rel=1e-9)

        def agrees(i, rows, patches=patches):
            values = patches[i].values
            if "near_fault" in values:
                limits = values["fault_distance_min_km"], values["fault_distance_max_km"] or np.inf
                return rows.fault_distance_km.between(*limits)
            return np.all([rows[name] == value for name, value in values.items()], axis=0)

        assert agreement(shapes, sites, agrees) >= 0.995


@pytest.mark.parametrize("edition", [3, 4])
def test_polygons_of_all_iran_agree_with_the_engine(edition):
    assert_partitions_agree(iran_land(), 20_000, edition=edition)


@pytest.mark.parametrize("seed", range(6))
def test_polygons_of_any_circle_agree_with_the_engine(seed):
    random = np.random.default_rng(seed)
    outline = disc(*random.uniform((32, 49), (35.5, 58)), 10 ** random.uniform(0, 2.1))
    assert_partitions_agree(outline, 3000, edition=3 + seed % 2)


def test_own_zones_and_a_fault_outside_the_area_count():
    outline = shapely.box(58.2, 29, 58.5, 29.3)
    faults = layer([shapely.LineString([(58.51, 28.9), (58.51, 29.4)])], mw=[7.4])
    options = {"faults": faults, "zones": layer([shapely.box(58, 29.1, 58.3, 29.2)], zone=[4])}
    assert_partitions_agree(outline, 3000, **options)
    nearest = zoning.bands(outline, settings_from(faults=faults, replace_faults=True))[0]
    metres = GEOD.inv(nearest.outline.bounds[0], 29.3, 58.51, 29.3)[2]
    assert metres == pytest.approx(2000, abs=10)


@pytest.mark.parametrize("magnitude", [None, 6.8, 6.0])
def test_the_sheets_factor_classes_agree_with_the_engine(magnitude):
    sites = sample(EAST, 4000, magnitude=magnitude)
    for patch in zoning.nv_above(EAST, (1, 1.2, 1.5, 1.7), settings_from(magnitude=magnitude)):
        inside = shapely.contains_xy(patch.outline, sites.lon, sites.lat)
        assert (inside == (sites.nv > patch.values["nv"])).mean() > 0.998


def test_provinces_fill_iran_and_hold_their_ports_and_islands():
    lands = {province.name: land_of(province) for province in provinces().all}
    assert shapely.area(list(lands.values())).sum() == pytest.approx(iran_land().area, rel=2e-4)
    for town, province in (
        ("Bandar Abbas", "Hormozgan"),
        ("Kish", "Hormozgan"),
        ("Khark", "Bushehr"),
    ):
        site = geohazard.lookup(town)
        assert shapely.contains_xy(lands[province], site.longitude, site.latitude)


def test_ways_to_name_an_area():
    assert area("Kerman").province.name == area("استان کرمان").province.name == "Kerman"
    assert area("ایران").outline is iran_land()
    assert area("51,35,52,36").outline.equals(area((51, 35, 52, 36)).outline)
    assert area("۵۱ ۳۵ ۵۲٫۵ ۳۶").outline.bounds == (51, 35, 52.5, 36)


def test_the_geopackage_has_its_layers_and_a_style_for_every_value(made):
    with closing(sqlite3.connect(made / "zoning.gpkg")) as database:
        styles = dict(database.execute("SELECT f_table_name, styleQML FROM layer_styles"))
        assert set(styles) == {
            "zones",
            "near_fault_bands",
            "wall_areas",
            "fault_planes",
            "faults",
            "towns",
        }
        for name, qml in styles.items():
            rules = " OR ".join(
                rule.get("filter") for rule in ElementTree.fromstring(qml).iter("rule")
            )
            unstyled = database.execute(f"SELECT count(*) FROM {name} WHERE ({rules}) IS NOT 1")
            assert unstyled.fetchone()[0] == (name == "near_fault_bands")
    for name in styles:
        frame = geopandas.read_file(made / "zoning.gpkg", layer=name)
        assert len(frame) and frame.is_valid.all()
        assert frame.covered_by((WEST | EAST).buffer(1e-6)).all()
    towns = geopandas.read_file(made / "zoning.gpkg", layer="towns").set_index("place")
    assert towns.loc["Tabriz", ["design_acceleration", "listed"]].tolist() == [0.35, True]
    kml = ElementTree.fromstring(zipfile.ZipFile(made / "zoning.kmz").read("doc.kml"))
    assert (kml.find(".//{*}name").text, len(kml.findall(".//{*}Folder"))) == (TITLE, 6)
    defined = {f"#{style.get('id')}" for style in kml.findall(".//{*}Style")}
    assert {url.text for url in kml.findall(".//{*}styleUrl")} <= defined


@pytest.mark.parametrize("name", RASTERS)
def test_each_cell_is_the_engines_value_at_its_centre(made, name):
    with rasterio.open(made / f"{name}.tif") as raster:
        assert raster.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"
        assert (raster.res, raster.crs.to_epsg()) == ((250, 250), 32638)
        assert raster.units[0] and "GEM" in raster.tags()["sources"]
        cells = raster.read(1, masked=True)
        rows, columns = (axis[::97] for axis in np.nonzero(~cells.mask))
        x, y = rasterio.transform.xy(raster.transform, rows, columns)
    assert cells.count() / 16 == pytest.approx(km2(WEST | EAST), rel=2e-3)
    expected = geohazard.screen(pd.DataFrame({"x": x, "y": y}), crs=32638)[name]
    assert cells[rows, columns].data == pytest.approx(expected.to_numpy(), rel=1e-6)


def test_the_workbook_has_true_areas_towns_and_changes(made):
    sheets = pd.read_excel(made / "summary.xlsx", sheet_name=None)
    for name in ("Zones", "Fault bands"):
        totals = sheets[name].groupby("name", sort=False)[["area_km2", "share_percent"]].sum()
        assert list(totals.index) == ["Whole area", "=1+1", "شرق"]
        assert totals.area_km2.tolist() == pytest.approx(
            [*map(km2, (WEST | EAST, WEST, EAST))], rel=1e-5
        )
        assert totals.share_percent.tolist() == pytest.approx([100] * 3, abs=0.03)
    shares = sheets["Zones"].query("name == 'شرق'").set_index("zone").share_percent
    for zone, share in sample(EAST, 20_000).zone.value_counts(normalize=True).items():
        assert shares[zone] == pytest.approx(100 * share, abs=1.2)
    assert sheets["Towns"].place[0] == "Tabriz" and sheets["Towns"].population[0] > 1e6
    book = openpyxl.load_workbook(made / "summary.xlsx")
    assert not [c for page in book for row in page.rows for c in row if c.data_type == "f"]


def test_the_sheet_reads_back_and_is_vector(made):
    pages = pypdf.PdfReader(made / "sheet.pdf").pages
    for page, theme in zip(
        pages, ("Design acceleration", "Near-fault", "Retaining-wall"), strict=True
    ):
        text = " ".join(page.extract_text().split())
        for words in (
            theme,
            TITLE,
            "3rd edition",
            "Tabriz",
            "ME_IR2s3s1",
            "38°N",
            "GEM",
            "inferred",
        ):
            assert words.replace(" ", "") in text.replace(" ", "")
        assert [round(side * 25.4 / 72) for side in page.mediabox[2:]] == [420, 297]
        assert not list(page.images)


@pytest.mark.parametrize(("name", "lang", "paper"), [("Tehran", "fa", "A4"), ("Iran", "en", "A3")])
def test_labels_do_not_collide_and_the_scale_is_true(name, lang, paper):
    contents = Contents.of(area(name), None, settings_from(), lang)
    with drawing(is_map=True):
        figure = sheet.sheets(contents, paper)[0].figure
        figure.set_dpi(200)
        FigureCanvasAgg(figure)
        _, labels, legends, *_ = figure.findobj(Lettering)
        outlines = []
        # matplotlib's own text gives the size that each label takes.
        for line in labels.lines:
            style = {"size": line.size, "weight": line.weight, "ha": "center", "va": "center"}
            text = figure.text(*line[:3], transform=labels.get_transform(), **style)
            box = shapely.box(*text.get_window_extent().extents)
            outlines.append(shapely.affinity.rotate(box, line.rotation))
    assert len(outlines) > 40
    assert not any(one.intersects(other) for one, other in combinations(outlines, 2))

    first, *_, last = figure.findobj(lambda artist: artist.get_gid() == "scale")
    view = sheet.view_of(contents.area)
    ends = view.degrees(*first.xy), view.degrees(last.get_x() + last.get_width(), last.get_y())
    stated = float(legends.lines[2].text.split()[0])
    assert GEOD.inv(*ends[0], *ends[1])[2] / 1000 == pytest.approx(stated, rel=2e-3)


@pytest.mark.parametrize("words", ["Mapping Tehran", "گسل شمال تهران"])
@pytest.mark.parametrize(("ha", "turn"), [("left", 0), ("right", 0), ("center", 35), ("right", 90)])
def test_lettering_stands_where_matplotlib_would_put_its_text(words, ha, turn):
    def ink(is_ours):
        paper, style = Paper(100, 100, "en"), {"ha": ha, "va": "center", "rotation": turn}
        if is_ours:
            paper.put(50, 50, words, 14, **style)
        else:
            paper.figure.text(0.5, 0.5, words, size=14, rotation_mode="anchor", **style)
        (canvas := FigureCanvasAgg(paper.figure)).draw()
        dark = np.argwhere(np.asarray(canvas.buffer_rgba())[..., 0] < 200)
        return [*dark.min(axis=0), *dark.max(axis=0)]

    with drawing(is_map=True):
        assert ink(True) == pytest.approx(ink(False), abs=1)


def test_a_line_repeated_in_a_pdf_keeps_its_own_place_and_colour(tmp_path):
    places = [(10, 20, "#ff0000"), (30, 70, "#0000ff"), (55, 40, "#ff0000")]
    with drawing(is_map=True):
        papers = [Paper(100, 100, "en") for _ in places]
        for paper, (x, y, colour) in zip(papers, places, strict=True):
            paper.put(x, y, "Firuzkuh field", 10, color=colour)
        write_pdf(papers, tmp_path / "a.pdf", "title")
    for page, (x, y, colour) in zip(pypdf.PdfReader(tmp_path / "a.pdf").pages, places, strict=True):
        seen = {}

        def note(operator, operands, matrix, _, seen=seen):
            seen[operator] = list(matrix[4:] if operator == b"TJ" else operands)

        assert page.extract_text(visitor_operand_before=note).strip() == "Firuzkuh field"
        assert np.multiply(seen[b"TJ"], 25.4 / 72) == pytest.approx([x, 100 - y], abs=0.01)
        assert seen[b"rg"] == [part / 255 for part in bytes.fromhex(colour[1:])]


@pytest.mark.parametrize("words", ["جای مطالعهٔ ساختگاه", "46.2919 درجهٔ شرقی", "لایهٔ Ss، کاملاً"])
def test_persian_in_a_pdf_is_set_as_matplotlib_sets_it(tmp_path, words):
    with drawing("fa"):
        ours, theirs = Paper(100, 100, "fa"), Paper(100, 100, "fa")
        ours.put(10, 50, words, 12)
        theirs.figure.text(0.1, 0.5, words, size=12)
        write_pdf([ours, theirs], tmp_path / "a.pdf", "title")
    pages = (page.get_contents().get_data() for page in pypdf.PdfReader(tmp_path / "a.pdf").pages)
    found, expected = (re.search(rb"(?s)BT.*ET", content)[0] for content in pages)
    assert found == expected


def test_the_map_opens_on_the_area(made, visit):
    centre = visit(made / "map.html").evaluate("geohazard.map.getCenter()")
    assert shapely.contains_xy(WEST | EAST, centre["lng"], centre["lat"])


def test_a_town_with_a_radius_in_persian(cli, tmp_path):
    (tmp_path / "mine.txt").write_text("keep")
    code, out, _ = cli(
        "zoning", "کرمان", "--radius-km", 3, "-o", tmp_path, "--lang", "fa", "--json"
    )
    summary = json.loads(out)
    assert (code, summary["area_km2"]) == (0, pytest.approx(np.pi * 9, rel=1e-3))
    assert all(Path(file).stat().st_size for file in summary["files"])
    assert len(list(tmp_path.iterdir())) == len(summary["files"]) + 1
    # method.md's sources: Kerman goes from 0.30 to 0.35.
    changes = pd.read_excel(tmp_path / "summary.xlsx", sheet_name=3).set_index("place")
    assert changes.loc["Kerman", ["zone_edition_3", "zone_edition_4"]].tolist() == [2, 1]


def test_a_self_crossing_boundary_in_the_empty_desert(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", "qgis")
    bow_tie = shapely.Polygon([(54.5, 34), (54.6, 34.1), (54.6, 34), (54.5, 34.1)])
    with pytest.warns(geohazard.GeohazardWarning, match="repaired"):
        summary = geohazard.zoning(layer([bow_tie], name=HOSTILE_NAMES[:1]), tmp_path)
    assert summary.area_km2 == pytest.approx(km2(bow_tie.envelope) / 2, rel=1e-3)
    assert geopandas.read_file(tmp_path / "zoning.gpkg", layer="towns").empty


def test_bad_areas_and_options_are_refused(refused, tmp_path):
    with pytest.warns(UserWarning, match="crs"):
        layer([WEST], crs=None).to_file(tmp_path / "bare.shp")
    layer([shapely.box(44.1, 33, 44.5, 33.5)]).to_file(tmp_path / "baghdad.geojson")
    for arguments, cause in (
        (["Est Azarbaijn"], "East Azerbaijan"),
        (["Tabriz", "--radius-km", "0"], "radius-km must be"),
        ([tmp_path / "bare.shp"], "no coordinate system"),
        ([tmp_path / "baghdad.geojson"], "outside Iran"),
        ([tmp_path / "lost.geojson"], "does not exist"),
        (["35,51,36,52"], "west, south, east, north"),
        (["Iran", "--resolution-m", "5"], "or more"),
        (["Qom", "--resolution-m", "0"], "resolution-m must be"),
        (["51,35,51.1,35.1", "--resolution-m", "9000"], "under 16 cells"),
        (["Qom", "--paper", "B5"], "A3 or A4"),
    ):
        assert cause in refused("zoning", *arguments, "-o", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("failure", ["interrupt", "locked file"])
def test_a_failed_run_leaves_the_folder_as_it_was(made, monkeypatch, failure):
    before = {path.name: path.read_bytes() for path in made.iterdir()}
    replace = Path.replace

    def locked(source, target):
        if source == made / "summary.xlsx":
            raise PermissionError
        return replace(source, target)

    def interrupt(step, share):
        if step == "sheets" and failure == "interrupt":
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(KeyboardInterrupt if failure == "interrupt" else geohazard.FileError):
        geohazard.zoning((51, 35, 51.1, 35.1), made, resolution_m=500, progress=interrupt)
    assert {path.name: path.read_bytes() for path in made.iterdir()} == before


def test_an_offices_county_file(reference):
    counties = area(str(reference / "counties_east_azerbaijan.geojson"))
    assert len(counties.parts) == 21
    assert counties.parts[0].names == {"en": "Azarshahr", "fa": "آذرشهر"}
    assert_partitions_agree(counties.outline, 10_000, edition=4)


def test_the_command_writes_a_named_area_in_a_process_of_its_own(tmp_path):
    command = [sys.executable, "-m", "geohazard", "zoning", "Qom", "--resolution-m", "2000"]
    subprocess.run([*command, "-o", tmp_path], check=True, capture_output=True)
    towns = geopandas.read_file(tmp_path / "zoning.gpkg", layer="towns").set_index("place")
    # Standard 2800's list gives Qom a high hazard.
    assert towns.loc["Qom", ["zone", "listed", "place_fa"]].tolist() == [2, True, "قم"]
    assert towns["zone_town"].isna().tolist() == (towns["zone_basis"] == "inferred").tolist()
