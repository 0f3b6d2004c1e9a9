"""The indexes that ship with the package, against searches made without them."""

import numpy as np
import pytest
import shapely

from geohazard._engine import points
from geohazard._engine.settings import Settings
from geohazard._layers import outlines, prebuilt
from geohazard._layers.areas import AreaIndex
from geohazard._layers.faults import bundled_faults
from geohazard._layers.grid import Sites, covers
from geohazard._layers.lines import LineIndex, Segments
from gis_data.scripts.indexes import bundled_indexes


def test_every_bundled_layer_has_its_index_and_no_other_is_shipped():
    with np.load(prebuilt.FILE) as file:
        stored = {name.partition("/")[0] for name in file.files}
    assert stored == {index.key for index in bundled_indexes()}, "run gis_data.scripts.indexes"


def test_a_layer_moved_by_ten_metres_finds_no_index():
    moved = shapely.transform(bundled_faults().shapes, lambda xy: xy + 1e-4)
    assert LineIndex(Segments.of(moved))._grid.stored(10**6) is None
    assert LineIndex(Segments.of(bundled_faults().shapes))._grid.stored(10**6) is not None


def _hard_points(count):
    """Anywhere, on cell edges, and on or beside the vertices of the layers."""
    random = np.random.default_rng(16)
    anywhere = random.uniform((44, 25), (63.5, 40), (count, 2))
    layers = outlines.districts().outlines, bundled_faults().planes.shapes, outlines.country().land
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


def test_districts_agree_with_a_plain_spatial_query():
    y, x = _hard_points(10_000)
    polygons = outlines.districts().outlines
    point, polygon = shapely.STRtree(polygons).query(shapely.points(x, y), "intersects")
    expected = np.full(len(x), len(polygons))
    np.minimum.at(expected, point, polygon)
    index = AreaIndex(polygons)
    assert index.stored(len(x)) is not None
    assert (index.holding(Sites.at(y, x)) % (len(polygons) + 1) == expected).all()
