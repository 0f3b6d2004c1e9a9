"""The true pixels come from pyproj, with definitions written here."""

import numpy as np
import pandas as pd
import pyproj
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import geohazard
from benchmarks.printed_maps import LAMBERT
from geohazard._jobs.georeference.picture import Picture
from geohazard._jobs.georeference.placing import place
from geohazard._jobs.georeference.points import read_points
from geohazard._jobs.georeference.projection import projection_called

from .conftest import code_of

SHEET = Picture(Image.new("1", (2000, 1700)))
SYSTEMS = {
    "geographic": "EPSG:4326",
    "mercator": "EPSG:3857",
    "lambert": LAMBERT,
    "utm40": "EPSG:32640",
}
TOWNS = {
    "Tabriz": (46.29, 38.08), "Mashhad": (59.61, 36.30), "Ahvaz": (48.67, 31.32),
    "Chabahar": (60.64, 25.29), "Tehran": (51.39, 35.69), "Shiraz": (52.53, 29.59),
    "Birjand": (59.22, 32.87), "Bandar Abbas": (56.27, 27.18), "Gorgan": (54.43, 36.84),
}  # fmt: skip
CORNERS = {"NW": (45, 39), "NE": (62, 39), "SW": (45, 26), "SE": (62, 26)}


def pixels_of(degrees, crs, turn=2.0):
    to_map = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    x, y = to_map.transform(*np.array([(54, 32.5), (54, 39.5), *degrees], float).T)
    flat = (x[2:] - x[0] - 1j * (y[2:] - y[0])) * 600 / (y[1] - y[0])
    turned = flat * np.exp(1j * np.radians(turn)) + 1000 + 850j
    return np.column_stack([turned.real, turned.imag])


def table(crs="EPSG:4326", count=9, places=TOWNS, turn=2.0):
    degrees = np.array(list(places.values()), float)[:count]
    x, y = pixels_of(degrees, crs, turn).T
    columns = {"x": x, "y": y, "longitude": degrees[:, 0], "latitude": degrees[:, 1]}
    return pd.DataFrame({"name": list(places)[:count], **columns})


def clicked(points, seed, error=1.0):
    points[["x", "y"]] += np.random.default_rng(seed).normal(0, error, (len(points), 2))
    return points


def placed(points, projection="auto"):
    return place(SHEET, read_points(points), projection_called(projection))


def codes(placing):
    return [note.code for note in placing.notes]


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_projection_is_found_and_places_other_points(name):
    placing, other = placed(table(SYSTEMS[name])), np.array([(57.08, 30.28), (44.5, 39.3)])
    assert (placing.fit.projection.name, placing.misfit_km) == (name, 0)
    assert placing.fit.degrees_at(pixels_of(other, SYSTEMS[name])) == pytest.approx(other)


@pytest.mark.parametrize("name", ["EPSG:32640", 32640, "UTM40", "40N"])
def test_a_projection_may_be_named_or_coded(name):
    assert placed(table("EPSG:32640", 4), name).misfit_km == 0


def test_the_misfit_is_in_km():
    # Moving one corner of a rectangle leaves a quarter of the move at each, and one point spare.
    points = table(places=CORNERS)
    points.loc[0, "latitude"] += 0.04
    moved_km = pyproj.Geod(ellps="WGS84").inv(45, 39, 45, 39.04)[2] / 1000
    assert placed(points).misfit_km == pytest.approx(moved_km / 2, rel=0.01)


def test_a_loose_fit_is_noted():
    points = table(places=CORNERS)
    points.loc[0, "x"] += 14
    assert "misfit_large" in codes(placed(points))


def test_three_points_are_unchecked():
    placing = placed(table(count=3))
    assert placing.misfit_km is None
    assert codes(placing)[:2] == ["misfit_unchecked", "projection_assumed"]


def test_corners_alone_cannot_tell_mercator_and_say_so():
    placing = placed(table("EPSG:3857", places=CORNERS))
    assert "mercator as well" in placing.notes[-1].en


def test_points_in_one_corner_are_noted():
    near = {"a": (51, 35), "b": (53, 35), "c": (51, 37), "d": (53, 37.5)}
    assert "points_close_together" in codes(placed(table(places=near)))


@settings(max_examples=40)
@given(st.sampled_from(list(SYSTEMS)), st.integers(5, 9), st.floats(-8, 8), st.integers(0, 999))
def test_honest_clicks_are_never_refused(name, count, turn, seed):
    assert placed(clicked(table(SYSTEMS[name], count, turn=turn), seed, 1.5)).misfit_km < 6


@settings(max_examples=40)
@given(
    st.sampled_from(list(SYSTEMS)),
    st.integers(0, 8),
    st.sampled_from(["latitude", "longitude"]),
    st.sampled_from([-10, -1, -0.4, 0.4, 2]),
)
def test_a_bad_point_is_named_in_any_projection(name, row, column, slip):
    points = clicked(table(SYSTEMS[name]), row)
    points.loc[row, column] += slip
    with pytest.raises(geohazard.FileError) as caught:
        placed(points)
    # A small slip at the far south can look like another projection with another point wrong.
    assert caught.value.code == "bad_point" or (caught.value.code, abs(slip)) == (
        "bad_point_unclear",
        0.4,
    )
    assert f'row {row + 1} ("{points.name[row]}")' in str(caught.value)


def test_two_bad_points_are_both_named():
    points = table()
    points.loc[[1, 5], "latitude"] += [1, -1.5]
    with pytest.raises(geohazard.FileError, match=r"Mashhad.*Shiraz"):
        placed(points)


def test_opposite_corners_cannot_be_told_apart_by_the_centre():
    points = table(places=CORNERS | {"centre": (53.5, 32.5)})
    points.loc[0, "x"] += 80
    with pytest.raises(geohazard.FileError, match=r'cannot be told.*"NW".*"SE"'):
        placed(points)


def test_among_four_no_point_is_blamed():
    points = table(count=4)
    points.loc[2, "y"] += 150
    assert code_of(placed, points) == "four_points_disagree"
    assert code_of(placed, table(LAMBERT, places=CORNERS)) == "projection_or_point"


@pytest.mark.parametrize("count", range(5, 10))
def test_a_wrong_projection_is_not_blamed_on_a_point(count):
    assert code_of(placed, clicked(table(LAMBERT, count), 0), "geographic") == "projection_wrong"


@pytest.mark.parametrize("count", range(6, 10))
def test_nor_is_one_that_is_not_listed(count):
    points = clicked(table("+proj=ortho +lat_0=5 +lon_0=30 +datum=WGS84", count), 0)
    assert code_of(placed, points) == "points_disagree"


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda p: p[:2], "points_too_few"),
        (lambda p: p.assign(y=1700 - p.y), "points_mirrored"),
        (lambda p: p.assign(latitude=p.longitude, longitude=p.latitude), "points_swapped"),
        (lambda p: p.assign(latitude=p.longitude, longitude=p.latitude)[:3], "points_swapped"),
        (lambda p: p.replace({46.29: 38.08, 38.08: 46.29}), "point_swapped"),
        (lambda p: p.assign(x=p.x * 2), "point_off_picture"),
        (lambda p: p.assign(y=p.x / 2), "points_in_line"),
        (lambda p: p.assign(latitude=35), "points_in_line"),
        (lambda p: pd.concat([p, p[:1]]), "points_repeated"),
        (lambda p: p.assign(longitude=p.longitude - 40), "picture_abroad"),
        (lambda p: p.assign(latitude=p.latitude * 1e5), "point_not_degrees"),
        (lambda p: p[:3].replace({48.67: 58.67}), "points_distort"),
    ],
)
def test_points_that_cannot_place_a_map_are_refused(change, code):
    assert code_of(placed, change(table())) == code


def test_an_unknown_projection_lists_the_known():
    with pytest.raises(geohazard.OptionError, match="lambert"):
        projection_called("peters")
