"""Users' own faults, zones, towns and Vs30."""

import warnings

import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import shapely

import geohazard
from geohazard._input import user_layers

from ..conftest import layer

# East of Bam, over 10 km from every bundled trace.
SITE = (29.15, 58.7)
GEOD = pyproj.Geod(ellps="WGS84")


def trace_east_of_site(km, half_length_km=30):
    x, y, _ = GEOD.fwd(SITE[1], SITE[0], 90, km * 1000)
    return shapely.LineString([GEOD.fwd(x, y, way, half_length_km * 1000)[:2] for way in (0, 180)])


def test_a_trace_added_1_km_away_changes_na_and_nv(tmp_path, cli):
    path = tmp_path / "faults.gpkg"
    layer([trace_east_of_site(1)], name=["Bam"], Mw=[6.6]).to_crs(32640).to_file(path)
    before, site = geohazard.lookup(*SITE), geohazard.lookup(*SITE, faults=path)
    assert before.fault_distance_km > 10 and before.na < 1.2
    # Tables 16 and 17, Mw 6.6 to 7.0, within 2 km.
    assert (site.fault_distance_km, site.na, site.nv) == (pytest.approx(1, abs=0.01), 1.2, 1.5)
    assert (site.fault_name, site.fault_layer, site.magnitude_basis) == (
        "Bam",
        "faults_file",
        "fault_layer",
    )
    row = geohazard.screen(pd.DataFrame([SITE], columns=["lat", "lon"]), faults=path).iloc[0]
    assert (row.na, row.nv, row.governing_fault_layer) == (1.2, 1.5, "faults_file")
    assert "your file" in cli("lookup", *SITE, "--faults", path).out


def test_added_faults_keep_the_bundled_ones_and_replacing_drops_them():
    own = layer([trace_east_of_site(1)], id=["ME_IR108"])
    assert geohazard.lookup(35.8, 51.43, faults=own).fault_id == "ME_IR108"
    assert geohazard.lookup(*SITE, faults=own).fault_id == "ME_IR108-1"
    alone = geohazard.lookup(35.8, 51.43, faults=own, replace_faults=True)
    assert alone.fault_distance_km > 900 and "user_faults_only" in alone.warnings


def test_pieces_of_one_fault_share_its_length():
    ends = shapely.get_coordinates(shapely.segmentize(trace_east_of_site(1), 0.05))
    pieces = layer(shapely.linestrings(np.stack([ends[:-1], ends[1:]], axis=1)))
    # 5.08 + 1.16 log10(60) = 7.14
    assert geohazard.lookup(*SITE, faults=pieces).magnitude == 7.2
    with pytest.warns(geohazard.GeohazardWarning, match="short traces"):
        geohazard.lookup(*SITE, faults=pieces[:1])


def test_zone_polygons_override_and_the_higher_a_holds_on_an_edge():
    zones = layer(
        [shapely.box(51, 35, 51.5, 36), shapely.box(51.5, 35, 52, 36)], zone=["متوسط", "0.30"]
    )
    inside, edge, outside = (geohazard.lookup(35.7, x, zones=zones) for x in (51.4, 51.5, 53))
    assert (inside.zone, inside.zone_basis, inside.zone_layer) == (3, "user", "zones_file")
    assert "user_zone_lower" in inside.warnings
    assert (edge.zone, outside.zone_layer) == (2, "bundled")
    assert "outside_user_zones" in outside.warnings


def test_own_towns_replace_the_list(write):
    towns = write("t.csv", "town;latitude;longitude;zone\nMine;35,8;51,43;۴\nTabriz;30;55;3\n")
    site = geohazard.lookup(35.8, 51.43, towns=towns)
    assert (site.town, site.zone, site.zone_basis, site.zone_layer) == (
        "Mine",
        4,
        "listed",
        "towns_file",
    )
    assert geohazard.lookup("Tabriz", towns=towns).latitude == 30
    assert geohazard.lookup("Shiraz", towns=towns).zone_basis == "inferred"


LINE, BOX = shapely.LineString([(51, 35), (52, 35)]), shapely.box(51, 35, 52, 36)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"faults": layer([LINE], magnitude=[72])}, 'row 1: "magnitude" is "72"'),
        ({"faults": layer([LINE], mw=["big"])}, '"big"'),
        ({"faults": layer([BOX])}, "holds no lines"),
        ({"faults": layer([shapely.LineString([(35, 51), (35, 52)])])}, "order of axes"),
        ({"faults": layer([LINE]).to_crs(32639).set_crs(None, allow_override=True)}, "metres"),
        ({"faults": "nowhere.shp"}, "does not exist"),
        ({"replace_faults": True}, "needs --faults"),
        ({"zones": layer([BOX])}, "needs a column"),
        ({"zones": layer([BOX], zone=[5])}, "is no zone"),
        ({"zones": layer([BOX], zone=[4], A=[0.35])}, "disagree"),
        ({"zones": layer([BOX], zone=[1]), "zone": 1}, "not both"),
        ({"towns": layer([shapely.Point(44, 33)], town=["B"], zone=[1])}, "outside Iran"),
        ({"vs30": 0.4}, "m/s"),
    ],
)
def test_a_bad_layer_is_refused(options, cause):
    with pytest.raises(geohazard.GeohazardError, match=cause):
        geohazard.lookup(35.8, 51.43, **options)


def vs30_raster(path, cells, crs="EPSG:32639"):
    """Cells of 10 km, from easting 500,000 and northing 3,970,000."""
    cells = np.array(cells, "float32")
    place = {"crs": crs, "transform": rasterio.Affine(1e4, 0, 5e5, 0, -1e4, 397e4), "nodata": -1}
    with rasterio.open(
        path, "w", "GTiff", *cells.shape[::-1], 1, dtype="float32", **place
    ) as raster:
        raster.write(cells, 1)
    return path


def test_a_vs30_raster_gives_the_cell_under_each_site(tmp_path):
    path = vs30_raster(tmp_path / "v.tif", [[751, 750, 375, 175], [174, -1, 0, 400]])
    x, y = np.meshgrid(505e3 + 1e4 * np.arange(4), [3965e3, 3955e3, 3945e3])
    table = geohazard.screen(pd.DataFrame({"x": x.ravel(), "y": y.ravel()}), crs="39N", vs30=path)
    assert list(table.vs30.fillna(0)) == [751, 750, 375, 175, 174, 0, 0, 400, 0, 0, 0, 0]
    assert list(table.soil_type.dropna()) == ["I", "II", "III", "III", "IV", "II"]
    assert ["vs30_missing" in codes for codes in table.warnings] == list(table.vs30.isna())
    site = geohazard.lookup(505e3, 3965e3, crs="39N", vs30=path)
    assert (site.vs30, site.vs30_layer) == (751, "vs30_file")


def test_an_unusable_raster_is_refused(tmp_path, write):
    for path, cause in (
        (vs30_raster(tmp_path / "km.tif", [[0.4, 0.7]]), "not Vs30 in m/s"),
        (vs30_raster(tmp_path / "bare.tif", [[400]], None), "no coordinate system"),
        (vs30_raster(tmp_path / "far.tif", [[400]], "EPSG:32610"), "no part of Iran"),
        (write("text.tif", "<VRTDataset/>"), "not a sound GeoTIFF"),
    ):
        with pytest.raises(geohazard.FileError, match=cause):
            geohazard.lookup(35.8, 51.43, vs30=path)


def test_a_piece_of_no_length_does_not_stop_a_trace():
    dot, line = [(58.4, 29.1), (58.4, 29.1)], [(58.367, 28.9), (58.367, 29.3)]
    faults = layer([shapely.MultiLineString([dot, line])], mw=[7.4])
    assert geohazard.lookup("Bam", faults=faults).nv == 1.9


def shapefile(tmp_path, frame, **how):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        frame.to_file(tmp_path / "layer.shp", **how)
    return tmp_path / "layer.shp"


AROUND_SITE = [shapely.box(58, 29, 59, 30)]


@pytest.mark.filterwarnings("ignore:.*middle of a letter")
@pytest.mark.parametrize("encoding", ["utf-8", "cp1256"])
@pytest.mark.parametrize("name", ["design_acceleration", "acceleration", "شتاب_مبناي_طرح"])
def test_a_name_cut_by_a_shapefile_is_read_and_checked(tmp_path, name, encoding):
    zones = layer(AROUND_SITE, **{name: [0.2]})
    assert (
        geohazard.lookup(29.9, 58.9, zones=shapefile(tmp_path, zones, encoding=encoding)).zone == 4
    )
    with pytest.raises(geohazard.FileError, match="disagree"):
        geohazard.lookup(*SITE, zones=shapefile(tmp_path, zones.assign(zone=1), encoding=encoding))


@pytest.mark.filterwarnings("ignore:.*middle of a letter")
def test_a_faults_cut_columns_are_read(tmp_path):
    columns = {"slip_rate_mm_yr": [0.5], "بیشینه_بزرگا": ["7,400"], "نام_گسل": ["بم"]}
    path = shapefile(tmp_path, layer([trace_east_of_site(1)], **columns))
    (fault,) = user_layers.faults(path, replace=True).faults
    assert (fault.slip_rate_mm_yr, fault.magnitude, fault.name) == (0.5, 7.4, "بم")


def test_a_numbered_name_counts_only_when_it_is_alone(tmp_path):
    assert geohazard.lookup(29.9, 58.9, zones=layer(AROUND_SITE, design_a_1=[0.2])).zone == 4
    both = layer([trace_east_of_site(1)], slip_rate_error=[0.1], slip_rate_mm_yr=[6.0])
    with pytest.raises(geohazard.FileError, match=r"slip_rate_.*slip_rat_1.*rename"):
        geohazard.lookup(*SITE, faults=shapefile(tmp_path, both))
    with pytest.raises(geohazard.FileError, match="needs a column"):
        geohazard.lookup(*SITE, zones=layer(AROUND_SITE, design=[0.2]))


@pytest.mark.filterwarnings("ignore:.*middle of a letter")
def test_a_cut_province_column_is_not_taken_for_the_village(tmp_path):
    columns = {"نام_استان": ["کرمان"], "نام_آبادی": ["الف"], "zone": [1]}
    path = shapefile(tmp_path, layer([shapely.Point(SITE[::-1])], **columns))
    (town,) = user_layers.towns(path).towns
    assert (town.name, town.province) == ("الف", "Kerman")


def populations(*cells):
    table = pd.DataFrame({"population": cells}).assign(lon=SITE[1], zone=1)
    table = table.assign(town=list("ABCD")[: len(cells)], lat=SITE[0] + table.index / 10)
    return [town.population for town in user_layers.towns(table).towns]


@pytest.mark.parametrize(
    "cell", ["850,000", "850 000", "850\u202f000", "۸۵۰٬۰۰۰", "۸۵۰/۰۰۰", "850.000", "850,000.00"]
)
def test_a_population_may_have_grouped_digits(cell):
    assert populations(cell, "1.200.000", "5000", "") == [850_000, 1_200_000, 5000, None]


def test_a_point_in_a_population_is_not_guessed():
    assert populations("850.000", "5000.000") == [850, 5000]
    with pytest.raises(geohazard.FileError, match="thousands or decimals"):
        populations("850.000", "5.000")
