"""Zones, Tavakoli's provinces and wall regions, as polygons and as rasters."""

import numpy as np
import pandas as pd
import pyogrio
import pyproj
import pytest
import shapely
from PIL import Image

import geohazard

from ..conftest import layer, raster

# On the bundled North Tehran trace's side of the city, and in the cell east of it.
WEST, EAST, OUTSIDE = (35.8, 51.43), (35.8, 51.6), (32.65, 51.67)
HALVES = [shapely.box(51, 35.5, 51.5, 36), shapely.box(51.5, 35.5, 52, 36)]


@pytest.mark.parametrize("as_raster", [False, True])
def test_a_site_takes_its_provinces_magnitude(tmp_path, as_raster):
    source = (
        raster(tmp_path / "p.tif", [[10, 15]]) if as_raster else layer(HALVES, province=[10, 15])
    )
    for place, number in ((WEST, 10), (EAST, 15), ((35.8, 51.5), 15)):
        site = geohazard.lookup(*place, tavakoli_province=source)
        assert site == geohazard.lookup(*place, tavakoli_province=number)
    # Table 18.
    assert geohazard.lookup(*WEST, tavakoli_province=source).magnitude == 6.1
    outside = geohazard.lookup(*OUTSIDE, tavakoli_province=source)
    assert (
        outside.magnitude_basis == "trace_length" and "outside_user_provinces" in outside.warnings
    )
    assert geohazard.lookup(*WEST, tavakoli_province=source, magnitude=7).magnitude == 7
    by_soil = {"soil": "II", "soil_factors": True}
    assert (
        geohazard.spectrum(*WEST, tavakoli_province=source, **by_soil).shapes
        == geohazard.spectrum(*WEST, tavakoli_province=10, **by_soil).shapes
    )


@pytest.mark.parametrize(
    "names", [None, ["Zagros", "Central Iran"], ["زاگرس", "ناحیه مرکزی"], [2, 3]]
)
def test_a_site_takes_its_wall_region(tmp_path, names):
    source = layer(HALVES, region=names) if names else raster(tmp_path / "w.tif", [[2, 3]])
    places = [WEST, EAST, (35.8, 51.5), OUTSIDE]
    found = geohazard.screen(pd.DataFrame(places, columns=["lat", "lon"]), wall_regions=source)
    # Table 2, at 0.35 g and then at Isfahan's 0.25 g.
    assert found["wall_g"].tolist() == [0.17, 0.23, 0.23, 0.15]
    assert found["wall_layer"].tolist() == ["wall_regions_file"] * 3 + ["bundled"]
    assert found["warnings"].str.contains("wall_region_not_yours").tolist() == [0, 0, 0, 1]
    assert found["wall_other_region"][:3].isna().all()


def test_a_zoning_follows_both_layers(tmp_path):
    own = layer(HALVES, tavakoli=[10, 15], wall_region=["zagros", "central"])
    options = {"wall_regions": own, "tavakoli_province": own}
    geohazard.zoning((51.45, 35.75, 51.55, 35.85), tmp_path, **options)
    walls = pyogrio.read_dataframe(tmp_path / "zoning.gpkg", layer="wall_areas")
    assert set(walls["wall_region"]) == {"zagros", "central"}


def test_nv_on_a_sheet_follows_the_provinces():
    from geohazard._jobs.zoning.patches import nv_above
    from geohazard._run.hazard.options import settings_from

    own, area = layer(HALVES[:1], tavakoli=[10]), shapely.box(51.3, 35.6, 51.7, 35.9)
    (patch,) = nv_above(area, [1.5], settings_from(tavakoli_province=own))
    x, y = np.random.default_rng(1).uniform((51.3, 35.6), (51.7, 35.9), (400, 2)).T
    nv = geohazard.screen(pd.DataFrame({"lat": y, "lon": x}), tavakoli_province=own)["nv"]
    assert 20 < (nv > 1.5).sum() < 380
    assert (shapely.contains_xy(patch.outline, x, y) == (nv > 1.5)).mean() > 0.99


@pytest.mark.parametrize("in_g", [False, True])
def test_every_cell_of_a_projected_raster_gives_its_zone(tmp_path, in_g):
    random = np.random.default_rng(2)
    zones = random.integers(0, 5, (30, 30))
    cells = np.array([0, 0.35, 0.3, 0.25, 0.2])[zones] if in_g else zones
    path = raster(tmp_path / "z.tif", cells, 500_000, 3_700_000, 4000, "EPSG:32639")
    column, row = random.uniform(0, 30, (2, 2000))
    to_degrees = pyproj.Transformer.from_crs(32639, 4326, always_xy=True)
    x, y = to_degrees.transform(500_000 + 4000 * column, 3_700_000 - 4000 * row)
    found = geohazard.screen(pd.DataFrame({"lat": y, "lon": x}), zones=path)
    own = np.where(found["zone_layer"] == "zones_file", found["zone"], 0)
    assert (own == zones[row.astype(int), column.astype(int)]).mean() >= 0.999


@pytest.mark.parametrize("option", ["zones", "tavakoli_province", "wall_regions"])
def test_a_picture_is_named_as_the_source(tmp_path, option):
    path = raster(tmp_path / "a.tif", [[1]], geohazard_basis="picture")
    assert "read_from_picture" in geohazard.lookup(*WEST, **{option: path}).warnings
    assert "read_from_picture" not in geohazard.lookup(*OUTSIDE, **{option: path}).warnings


@pytest.mark.parametrize(
    ("option", "cells", "tags", "code"),
    [
        ("zones", [[1, 1.5]], {}, "raster_not_classes"),
        ("zones", [[0, -9999]], {}, "raster_empty"),
        ("zones", [[0.35]], {"geohazard_values": "s1"}, "raster_holds_other"),
        ("wall_regions", [[1, 4]], {}, "raster_not_classes"),
        ("tavakoli_province", [[7.4]], {}, "raster_not_classes"),
        ("tavakoli_province", [[400]], {}, "raster_not_classes"),
    ],
)
def test_a_raster_of_something_else_is_refused(tmp_path, option, cells, tags, code):
    with pytest.raises(geohazard.FileError) as raised:
        geohazard.lookup(*WEST, **{option: raster(tmp_path / "a.tif", cells, **tags)})
    assert raised.value.code == code


@pytest.mark.parametrize(
    ("option", "columns", "cause"),
    [
        ("tavakoli_province", {"province": [3, "Tehran"]}, "row 2"),
        ("tavakoli_province", {"id": [1, 2]}, "tavakoli_province"),
        ("wall_regions", {"region": ["alborz", "makran"]}, "makran"),
    ],
)
def test_polygons_without_their_class_are_refused(option, columns, cause):
    with pytest.raises(geohazard.FileError, match=cause):
        geohazard.lookup(*WEST, **{option: layer(HALVES, **columns)})


@pytest.mark.parametrize(
    ("option", "values", "field", "expected"),
    [
        ("zones", [1, 3], "zone", [1, 3]),
        ("wall_regions", [2, 3], "wall_region", ["zagros", "central"]),
        ("tavakoli_province", [10, 15], "magnitude", [6.1, 7.7]),
    ],
)
def test_a_picture_with_a_plain_legend_serves_each_option(
    tmp_path, option, values, field, expected
):
    scan = Image.new("RGB", (400, 200), "gold")
    scan.paste("red", (200, 0, 400, 200))
    scan.save(tmp_path / "scan.png")
    corners = [(0, 0, 36, 51), (400, 0, 36, 52), (0, 200, 35.5, 51), (400, 200, 35.5, 52)]
    points = pd.DataFrame(corners, columns=["x", "y", "latitude", "longitude"])
    legend = pd.DataFrame({"value": values, "colour": ["gold", "red"]})
    made = geohazard.georeference(tmp_path / "scan.png", points, tmp_path / "a.tif", legend=legend)
    sites = [geohazard.lookup(*place, **{option: made.raster}) for place in (WEST, EAST)]
    assert [getattr(site, field) for site in sites] == expected
    with pytest.raises(geohazard.FileError):
        geohazard.lookup(*WEST, edition=5, ss=made.raster, s1=0.3)
