"""Reading tables. Each form of a file must put its rows at the points that were written into it."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyproj
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geohazard
from geohazard._input import batch
from geohazard._system import limits

POINTS = [(35.8, 51.43), (38.08, 46.29)]
PLAIN = "کد,نام,lat,lon\n007,مدرسه یک,35.8,51.43\n010,کارگاه,38.08,46.29\n"
PERSIAN_DIGITS = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")


def points_of(table):
    prefix = {
        name: f"hazard_{name}" if f"hazard_{name}" in table else name
        for name in ("latitude", "longitude")
    }
    return table[list(prefix.values())].to_numpy()


def assert_at_the_points(table, tolerance=1e-7):
    np.testing.assert_allclose(points_of(table), POINTS, atol=tolerance, rtol=0)
    # The check values of the method: 2.3 km from ME_IR108 and 4.2 km from ME_IR2s3s1.
    assert list(table.fault_id) == ["ME_IR108", "ME_IR2s3s1"]
    assert list(table.fault_distance_km.round(1)) == [2.3, 4.2]


@pytest.mark.parametrize(
    "content, encoding",
    [
        (PLAIN, "utf-8"),
        (PLAIN, "utf-8-sig"),
        (PLAIN, "utf-16"),
        (PLAIN, "utf-16-be"),
        (PLAIN.replace("ی", "ي"), "cp1256"),
        (PLAIN.replace("\n", "\r\n"), "utf-8"),
        (PLAIN.replace("\n", "\r") + "\x1a", "utf-8"),
        (PLAIN.replace(",", "\t"), "utf-16"),
        (PLAIN.replace(",", ", "), "utf-8"),
        (PLAIN.replace(",", ";").replace(".", ","), "utf-8"),
        ("sep=|\n" + PLAIN.replace(",", "|"), "utf-8"),
        ("Latitude and longitude of schools, by lat, lon\n,,,\n\n" + PLAIN, "utf-8"),
        ("فهرست مدارس,,,\n" + PLAIN.replace("\n0", "\n,,,\n\n0") + " , ,,\n", "utf-8"),
        (
            PLAIN.replace("35.8", "35.8".translate(PERSIAN_DIGITS)).replace("46.29", "۴۶/۲۹"),
            "utf-8",
        ),
    ],
)
def test_every_form_of_a_file_gives_the_same_rows(write, content, encoding):
    table = geohazard.screen(write("sites.csv", content, encoding))
    assert_at_the_points(table)
    assert list(table["کد"]) == ["007", "010"]
    assert table["نام"][1] == "کارگاه"


@pytest.mark.parametrize(
    "latitude, longitude",
    [
        ("St_Lat", "St_Lon"),
        ("Y_Decimal", "X_Decimal"),
        ("عرض جغرافیایی", "طول جغرافیایی"),
        ("عرض جغرافيايي (درجه)", "طول جغرافيايي (درجه)"),
        ("عرض", "طول"),
        ("POINT_Y", "POINT_X"),
        ("decimalLatitude", "decimalLongitude"),
        ("Latitude (°N)", "Longitude (°E)"),
        ("N", "E"),
        ("latitude", "longitude"),
    ],
)
def test_coordinate_columns_are_found_and_named(write, latitude, longitude):
    text = f"{longitude},id,{latitude}\n51.43,a,35.8\n46.29,b,38.08\n"
    table = geohazard.screen(write("sites.csv", text))
    assert_at_the_points(table)
    assert f'Latitude from "{latitude}", longitude from "{longitude}".' in table.attrs["notes"]


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon\n35°48'0\"N,51°25'48\"E\n38 4 48,46:17:24\n",
        "lat,lon\n35.8 °N,51.43 °E\nN38.08,E46.29\n",
        'id,coordinates\na,"35.8, 51.43"\nb,46.29E 38.08N\n',
        "مختصات\n35.8,51.43\n38.08,46.29\n",
        'id,"lon, lat"\na,51.43 35.8\nb,46.29 38.08\n',
        "id,WKT\na,POINT (51.43 35.8)\nb,POINT (46.29 38.08)\n",
        "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n35,48,0,51,25,48\n38,4,48,46,17,24\n",
        "عرض,دقیقه,طول,دقیقه\n35,48,51,25.8\n38,4.8,46,17.4\n",
        "طول,عرض,X,Y\n120,8,51.43,35.8\n55,30.5,46.29,38.08\n",
        "a,51.43,35.8\nb,46.29,38.08\n",
        "name  lat    lon\na     35.8   51.43\nb     38.08  46.29\n",
    ],
)
def test_coordinates_in_other_forms(write, text):
    assert_at_the_points(geohazard.screen(write("sites.txt", text)))


def utm(point, zone):
    return pyproj.Proj(proj="utm", zone=zone, ellps="WGS84")(point[1], point[0])


def test_utm_takes_each_rows_own_zone_and_keeps_the_users_zone_column(write):
    (x1, y1), (x2, y2) = utm(POINTS[0], 39), utm(POINTS[1], 38)
    rows = (
        f'X,Y,zone\n"{x1:,.2f}","{y1:,.2f}",39S\n{x2},{y2},38\n{x2},{y2},\n{y2},{x2},38\n0,0,38\n'
    )
    table = geohazard.screen(write("wells.csv", rows))
    assert_at_the_points(table[:2], 1e-6)
    assert list(table.reason[2:]) == ["unknown_utm_zone", "probably_swapped", "zero_zero"]
    assert (table.zone[0], table.hazard_zone[0]) == ("39S", 1)


def test_a_column_of_town_names(write):
    text = "شهر,استان\nتبریز,\nAstaneh,Gilan\nQqqq,\n,Fars\nTabriz,Fars\n"
    table = geohazard.screen(write("towns.csv", text))
    assert list(table.province[:2]) == ["East Azerbaijan", "Gilan"]
    assert "located_by_name" in table.warnings[0]
    assert list(table.reason[2:]) == ["unknown_place", "blank", "unknown_place"]
    assert len(geohazard.screen(write("bare.txt", "Tabriz\nShiraz\nKerman\n"))) == 3


def test_bad_rows_keep_their_place_and_get_no_numbers(write):
    rows = [",", "0,0", "48.85,2.35", "51.43,35.8", "north,51", "95,51", "35.8E,51", "N/A,51"]
    text = "id,lat,lon\n" + "".join(f"{i},{row}\n" for i, row in enumerate(rows))
    table = geohazard.screen(write("bad.csv", text + "8,35,8,51,43\n9,35.8,51.43\n10\n"))
    assert list(table.id) == [str(i) for i in range(11)]
    assert list(table.reason[:9]) == [
        "blank", "zero_zero", "abroad", "probably_swapped", "unreadable", "out_of_range",
        "unreadable", "blank", "too_many_cells",
    ]  # fmt: skip
    assert list(table.status[1:4]) == ["invalid", "outside_iran", "outside_iran"]
    assert table.lon[8] == "8,51,43"
    assert table.drop(index=9).loc[:, "province":].isna().all().all()
    assert table.status[9] == "ok"


@pytest.mark.parametrize(
    "text, advice",
    [
        ("X,Y\n538850,3961800\n", "--crs"),
        ("a,b\nx,y2\n", "--latitude-column"),
        ("lat1,lon1,lat2,lon2\n35.8,51.4,36.1,52.2\n", "--latitude-column"),
        ('name,lat,lon\n"open,35.8,51.4\nb,36,52\n', "line 2"),
        ("name,lat,lon\nمدرسه,35.8,51.4\n".encode() + b"\xe3\xcf\xd1,36,52\n", "line 3"),
        (b"", "empty"),
        (b"\n\n", "no rows"),
    ],
)
def test_an_unclear_file_names_its_cause(write, refused, tmp_path, text, advice):
    assert advice in refused("screen", write("sites.csv", text), "-o", tmp_path / "out.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["sites.csv"]


def test_options_settle_an_unclear_file(write):
    path = write("lines.csv", "lat1,lon1,lat2,lon2\n30,50,35.8,51.43\n31,52,38.08,46.29\n")
    assert_at_the_points(geohazard.screen(path, latitude_column="lat2", longitude_column="4"))
    rows = "".join("{},{}\n".format(*utm(point, 39)) for point in POINTS)
    assert_at_the_points(geohazard.screen(write("utm.csv", "X,Y\n" + rows), crs="39N"))
    with pytest.raises(geohazard.OptionError, match="hold degrees"):
        geohazard.screen(write("plain.csv", PLAIN), crs="39N")


def test_a_workbook_keeps_types_and_zeros_and_finds_its_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet, day = book.create_sheet("مدارس"), datetime.datetime(2020, 3, 1)
    for row in (["Schools"], ["code", "built", "مختصات"], [None, None, "Y", "X"]):
        sheet.append(row)
    for row in ([7, day, 35.8, "۵۱/۴۳"], [], [10, "unknown", 38.08, 46.29]):
        sheet.append(row)
    sheet["A4"].number_format = sheet["A6"].number_format = "000"
    book.save(tmp_path / "sites.xlsx")
    table = geohazard.screen(tmp_path / "sites.xlsx")
    assert_at_the_points(table)
    assert (list(table.code), list(table.built)) == (["007", "010"], [day, "unknown"])

    book.copy_worksheet(sheet).title = "copy"
    book.save(tmp_path / "sites.xlsx")
    with pytest.raises(geohazard.FileError, match="--sheet"):
        geohazard.screen(tmp_path / "sites.xlsx")
    assert_at_the_points(geohazard.screen(tmp_path / "sites.xlsx", sheet="copy"))


def test_a_frame_keeps_its_index_and_is_not_changed():
    frame = pd.DataFrame(POINTS, columns=["latitude", "longitude"], index=["a", "a"])
    frame["nv"], frame["hazard_nv"] = "mine", 3
    before = frame.copy()
    table = geohazard.screen(frame)
    assert_at_the_points(table)
    pd.testing.assert_frame_equal(frame, before)
    pd.testing.assert_frame_equal(table.iloc[:, :4], before)
    assert table.hazard_hazard_nv.iloc[0] == geohazard.lookup(*POINTS[0]).nv
    assert list(geohazard.screen(frame[:0]).columns) == list(table.columns)


def test_batches_join_into_the_same_table(write, monkeypatch):
    path = write("sites.csv", PLAIN + "x,y,,\n" * 3 + '9,"two\nlines",29.1,58.35\n')
    whole = geohazard.screen(path)
    monkeypatch.setattr(batch, "BATCH_ROWS", 2)
    pd.testing.assert_frame_equal(geohazard.screen(path), whole, check_categorical=False)


def test_limits_refuse_before_reading(tmp_path, write, monkeypatch):
    with zipfile.ZipFile(tmp_path / "bomb.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", b" " * 3 * limits.MB)
    monkeypatch.setattr(limits, "ZIP_RATIO_FROM_BYTES", limits.MB)
    with pytest.raises(geohazard.FileError, match="expands to 3 MB"):
        geohazard.screen(tmp_path / "bomb.kmz")
    monkeypatch.setattr(limits, "SHAPE_VERTICES", 2)
    with pytest.raises(geohazard.FileError, match="3 vertices"):
        geohazard.screen(write("line.csv", 'wkt\n"LINESTRING (51 35, 52 35, 52 36)"\n'))


@pytest.mark.parametrize(
    "name, rows, ok",
    [
        ("sarakhs_points.geojson", 46, 46),
        ("sarakhs_wells_utm41_bom.csv", 46, 46),
        ("synoptic_stations.csv", 77, 77),
        ("wri_power_plants_iran.csv", 124, 103),
    ],
)
def test_real_files_work_without_options(reference, name, rows, ok):
    table = geohazard.screen(reference / "site-files" / name)
    assert (len(table), (table.status == "ok").sum()) == (rows, ok)
    if "Y_" in table:
        np.testing.assert_allclose(table.latitude, table.Y_.astype(float), atol=1e-4)


@settings(max_examples=60)
@given(
    names=st.lists(
        st.text(st.characters(codec="utf-8", exclude_characters="\0")), min_size=2, max_size=2
    ),
    delimiter=st.sampled_from(",;\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_any_text_survives_reading(tmp_path_factory, names, delimiter, encoding):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    frame = pd.DataFrame(POINTS, columns=["lat", "lon"]).assign(note=names)
    frame.to_csv(path, sep=delimiter, encoding=encoding, index=False, quoting=2)
    table = geohazard.screen(path)
    assert_at_the_points(table)
    assert list(table.note) == names


@given(
    content=st.binary(max_size=60)
    | st.text('latonxy,;"\n .0123456789<>{}[]:', max_size=60).map(str.encode),
    suffix=st.sampled_from(
        [".csv", ".xlsx", ".xls", ".geojson", ".gpkg", ".shp", ".zip", ".kml", ".kmz", ".parquet"]
    ),
)
def test_any_bytes_give_rows_or_a_one_line_error(tmp_path_factory, content, suffix):
    path = tmp_path_factory.getbasetemp() / f"junk{suffix}"
    path.write_bytes(content)
    try:
        assert "status" in geohazard.screen(path)
    except geohazard.GeohazardError as error:
        assert "\n" not in str(error)
