"""The indexes and derived data that ship with the package, against work done without them."""

import io
import zipfile
from pathlib import Path

import geopandas
import numpy as np
import pytest
import shapely
from PIL import Image

from geohazard._engine import points
from geohazard._engine.settings import Settings
from geohazard._engine.zones import from_towns
from geohazard._layers import (
    base_map,
    bundled,
    earthquakes,
    faults,
    outlines,
    parsed_layers,
    prebuilt,
)
from geohazard._layers.areas import AreaIndex
from geohazard._layers.cell_answers import CellAnswers
from geohazard._layers.cell_votes import CellVotes
from geohazard._layers.faults import bundled_faults
from geohazard._layers.grid import Sites, covers
from geohazard._layers.lines import LineIndex, Segments
from geohazard._layers.towns import listed_towns
from geohazard._layers.wall_regions import wall_regions
from geohazard._output.page import background
from geohazard._rules import zone_inference
from gis_data.scripts.indexes import all_derived, bundled_indexes


def test_every_bundled_layer_has_its_index_and_no_other_is_shipped():
    assert set(prebuilt.FOLDER.iterdir()) == {index.path for index in bundled_indexes()}, (
        "run gis_data.scripts.indexes"
    )


def test_a_layer_moved_by_ten_metres_finds_no_index():
    moved = shapely.transform(bundled_faults().shapes, lambda xy: xy + 1e-4)
    assert LineIndex(Segments.of(moved))._grid.stored(10**6) is None
    assert LineIndex(Segments.of(bundled_faults().shapes))._grid.stored(10**6) is not None


def _hard_points(count):
    """Anywhere, on cell edges, and on or beside the vertices of the layers."""
    random = np.random.default_rng(16)
    anywhere = random.uniform((44, 25), (63.5, 40), (count, 2))
    layers = outlines.districts().outlines, bundled_faults().planes.shapes, outlines.country().land
    layers += (wall_regions().edges,)
    vertices = np.vstack([random.choice(shapely.get_coordinates(each), count) for each in layers])
    beside = vertices + random.normal(0, 0.003, vertices.shape)
    x, y = np.vstack([anywhere, np.round(anywhere * 256) / 256, vertices, beside]).T
    return y[covers(y, x)], x[covers(y, x)]


@pytest.mark.parametrize("edition", [3, 4])
def test_results_are_the_same_without_the_indexes(edition, monkeypatch):
    (y, x), settings = _hard_points(2000), Settings.of(edition=edition)
    quick = points.evaluate(y, x, settings)
    monkeypatch.setattr(prebuilt.Index, "stored", lambda *_: None)
    for name, values in points.evaluate(y, x, settings).arrays.items():
        np.testing.assert_array_equal(quick[name], values, name)


@pytest.mark.parametrize("edition", [3, 4])
def test_stored_answers_hold_in_the_corners_of_their_cells(edition, monkeypatch):
    random = np.random.default_rng(edition)
    corners = np.round(random.uniform((29, 48), (37, 59), (40_000, 2)) * 256) / 256
    sites = Sites.at(*(corners + random.choice([-1e-7, 1e-7], corners.shape)).T)
    towns, km = listed_towns(edition), bundled_faults().nearest(sites)[1]

    def answers():
        return [wall_regions().situations(sites), *vars(from_towns(towns, sites, km)).values()]

    quick = answers()
    assert (towns.cell_votes.at(sites)[0] > 0).mean() > 0.8
    monkeypatch.setattr(CellAnswers, "answers", lambda *_: None)
    np.testing.assert_array_equal(quick, answers())


def test_districts_agree_with_a_plain_spatial_query():
    y, x = _hard_points(10_000)
    polygons = outlines.districts().outlines
    point, polygon = shapely.STRtree(polygons).query(shapely.points(x, y), "intersects")
    expected = np.full(len(x), len(polygons))
    np.minimum.at(expected, point, polygon)
    index = AreaIndex(polygons)
    assert index.stored(len(x)) is not None
    assert (index.holding(Sites.at(y, x)) % (len(polygons) + 1) == expected).all()


def test_all_that_derives_from_the_layers_is_stored_and_nothing_else():
    with zipfile.ZipFile(parsed_layers.FILE) as stored:
        keys = sorted(stored.namelist())
    assert keys == sorted(each.key for each in all_derived()), "run gis_data.scripts.indexes"


@pytest.mark.parametrize("path", sorted(bundled.FOLDER.glob("*.geojson")), ids=lambda p: p.stem)
def test_a_stored_layer_is_what_gdal_reads(path):
    expected = geopandas.read_file(path)
    known, shapes = zip(*bundled.features(path.name), strict=True)
    assert shapely.equals_exact(shapes, expected.geometry.to_numpy(), 0).all()
    column = next(iter(known[0]))
    assert [each[column] for each in known] == expected[column].tolist()


@pytest.mark.parametrize(
    "each",
    [faults.PLANES, earthquakes.WITHOUT_TRACE, base_map.PROVINCE_BORDERS],
    ids=lambda d: d.name,
)
def test_stored_shapes_are_what_the_code_builds_today(each):
    built = shapely.get_parts(shapely.from_wkb(each.build()))
    assert shapely.hausdorff_distance(each.shapes(), built).max() < 2e-5


def test_the_stored_relief_is_what_the_code_draws_today():
    stored, drawn = (
        np.asarray(Image.open(io.BytesIO(content)), float)
        for content in (background.RELIEF.content(), background.RELIEF.build())
    )
    assert np.abs(stored - drawn).mean() < 0.5


def test_a_changed_layer_is_read_anew(tmp_path, monkeypatch):
    text = (bundled.FOLDER / "makran.geojson").read_text(encoding="utf-8")
    ((_, stored),) = bundled.features("makran.geojson")
    (tmp_path / "makran.geojson").write_text(text.replace("[6", "[7"), encoding="utf-8")
    monkeypatch.setattr(bundled, "FOLDER", tmp_path)
    ((_, changed),) = bundled.features("makran.geojson")
    assert changed.bounds[2] == pytest.approx(stored.bounds[2] + 10)


def test_a_changed_rule_finds_no_stored_votes(tmp_path, monkeypatch):
    voters = listed_towns(3).cell_votes._voters
    assert CellVotes(voters).stored(10**6) is not None
    changed = Path(zone_inference.__file__).read_text("utf-8").replace("weight *= weight", "pass")
    (tmp_path / "rule.py").write_text(changed, "utf-8")
    monkeypatch.setattr(zone_inference, "__file__", tmp_path / "rule.py")
    assert CellVotes(voters).stored(10**6) is None
