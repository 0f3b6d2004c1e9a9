"""The files of points and of legends, as people write them."""

import numpy as np
import pandas as pd
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from geohazard._jobs.georeference.legend import parse_colour, read_legend
from geohazard._jobs.georeference.picture import Picture
from geohazard._jobs.georeference.points import read_points

from .conftest import code_of, legend_of

PIXELS = [[10, 20], [1250, 30], [40, 900]]
DEGREES = [[45.5, 38.25], [60, 38], [46, 27.5]]
PLAIN = "x,y,latitude,longitude\n10,20,38.25,45.5\n1250,30,38,60\n40,900,27.5,46\n"
PERSIAN = (
    "نام؛x؛y؛عرض جغرافیایی؛طول جغرافیایی\nآ؛۱۰؛۲۰؛۳۸٫۲۵؛۴۵/۵\nب؛۱۲۵۰؛۳۰؛۳۸؛۶۰\nپ؛۴۰؛۹۰۰؛۲۷٫۵؛۴۶\n"
)
SHEET = Picture(Image.new("1", (600, 400)))


def assert_the_points(found):
    assert found.pixels.tolist() == PIXELS
    assert found.degrees == pytest.approx(np.array(DEGREES))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8-sig"),
        (PLAIN.replace(",", "\t"), "utf-16"),
        (PLAIN.replace(",", " "), "ascii"),
        (PLAIN.replace(",", ";").replace(".", ","), "ascii"),
        (PLAIN.replace("1250", '"1,250"'), "ascii"),
        (PLAIN.replace("1250", "1\u202f250"), "utf-8"),
        (PLAIN.replace(",", ";").replace(".", ",").replace("1250", "1.250"), "ascii"),
        (f"My points\n\n{PLAIN}\nSource: the sheet\n", "ascii"),
        (PLAIN.replace("x,y,latitude,longitude", "Pixel X,Y (px),Lat (deg),Long"), "ascii"),
        (PLAIN.replace("longitude", "longitude\npx,px,deg,deg"), "ascii"),
        (PLAIN.replace("38.25,45.5", "38°15'N,45 30 00"), "utf-8"),
        (PERSIAN, "utf-8"),
        ('x,y,lat lon\n10,20,"38.25, 45.5"\n1250,30,38 60\n40,900,27.5 46\n', "ascii"),
        (
            "x,y,lat_deg,lat_min,lon_deg,lon_min\n10,20,38,15,45,30\n1250,30,38,0,60,0\n"
            "40,900,27,30,46,0\n",
            "ascii",
        ),
    ],
)
def test_points_are_read_however_they_are_typed(write, text, encoding):
    assert_the_points(read_points(write("نقاط.csv", text, encoding)))


def test_one_workbook_may_hold_both_tables(write, tmp_path):
    with pd.ExcelWriter(path := tmp_path / "map.xlsx") as book:
        pd.read_csv(write("p.csv", PLAIN)).to_excel(book, sheet_name="points", index=False)
        legend = pd.DataFrame({"value": [0.9, 1], "x": [5, 5], "y": [10, 30]})
        legend.to_excel(book, sheet_name="legend", index=False)
    assert_the_points(read_points(path))
    assert read_legend(path, SHEET, None).values == [0.9, 1]


@pytest.mark.parametrize(
    ("header", "crs"),
    [
        ("mapX,mapY,pixelX,pixelY,enable", None),
        ("mapX,mapY,sourceX,sourceY,enable,dX,dY,residual", 4326),
        ("mapX,mapY,sourceX,sourceY,enable,dX,dY,residual", 32639),
        ("mapX,mapY,sourceX,sourceY,enable,dX,dY,residual", 3857),
    ],
)
def test_the_points_of_qgis(write, header, crs):
    to_map = pyproj.Transformer.from_crs(4326, crs or 4326, always_xy=True)
    rows = [(*to_map.transform(*d), x, -y, 1) for d, (x, y) in zip(DEGREES, PIXELS, strict=True)]
    rest = ",0,0,0" * ("residual" in header)
    lines = [",".join(map(str, row)) + rest for row in [(1, 2, 3, -4, 0), *rows]]
    first = [f"#CRS: {pyproj.CRS(crs).to_wkt()}"] if crs else []
    found = read_points(write("scan.jpg.points", "\r\n".join([*first, header, *lines])))
    assert_the_points(found)
    assert (found.numbers, found.notes[0].code) == ([2, 3, 4], "points_disabled")


@pytest.mark.parametrize(
    ("name", "text", "code"),
    [
        ("p.csv", PLAIN.replace("latitude", "height"), "points_columns"),
        ("p.csv", PLAIN.partition("\n")[2], "points_columns"),
        ("p.csv", PLAIN.replace("38.25", ""), "cell_not_understood"),
        ("p.csv", PLAIN.replace("900", "far"), "cell_not_understood"),
        ("p.csv", PLAIN.replace("27.5", "27,5"), "profile_row_overlong"),
        ("p.points", "mapX,mapY,pixelX,pixelY\n" + "5e5,4e6,1,-1\n" * 3, "points_without_crs"),
        ("p.points", "#CRS: nonsense\nmapX,mapY,pixelX,pixelY\n", "points_crs_unknown"),
        ("p.points", "", "no_rows"),
    ],
)
def test_a_faulty_file_of_points_is_refused(write, name, text, code):
    assert code_of(read_points, write(name, text)) == code


@given(st.tuples(*[st.integers(0, 255)] * 3))
def test_every_way_to_write_a_colour(colour):
    forms = ["#%02x%02x%02x", "%02X%02X%02X", "%d,%d,%d", "%d %d %d", "rgb(%d, %d, %d)"]
    assert {parse_colour(form % colour) for form in forms} == {colour}


@pytest.mark.parametrize("text", ["", "#12345", "300,0,0", "1,2", "reddish", "rgb(0,0,999)"])
def test_what_is_no_colour(text):
    assert parse_colour(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "value,colour\n0.9,255,128,100\n1.0,0,0,0\n",
        "Ss (g);Color\n0,85-0,90;#FF8064\n0,95 – 1,00 g;black\n",
        "مقدار,رنگ\n۰٫۹۰ تا ۰٫۸۵,#ff8064\n۱,#000\n",
        "value,R,G,B\n<0.9,255,128,100\n100%,0,0,0\n",
    ],
)
def test_a_legend_is_read_however_it_is_typed(write, text):
    legend = read_legend(write("legend.csv", text), SHEET, None)
    assert [(e.value, e.colour) for e in legend.entries] == [(0.9, (255, 128, 100)), (1, (0, 0, 0))]


@pytest.mark.parametrize(
    ("texts", "given_kind", "kind", "lowest_first"),
    [
        ([1, 2, 3, 4], None, "zone", [4, 3, 2, 1]),
        (["خیلی زیاد", "Zone 2", "low"], None, "zone", [4, 2, 1]),
        ([0.35, 0.2], "zone", "g", [0.2, 0.35]),
        ([1, 2], "ss", "ss", [1, 2]),
        (["Alborz", "زاگرس", "Central Iran"], None, "wall_region", [2, 1, 3]),
        ([1, 2, 3], "wall_region", "wall_region", [2, 1, 3]),
        # Their largest magnitudes are 8.0, 6.1 and 7.7.
        ([1, 10, 15], "tavakoli", "tavakoli", [10, 15, 1]),
    ],
)
def test_values_are_ordered_by_hazard(texts, given_kind, kind, lowest_first):
    legend = read_legend(legend_of(texts, "red"), SHEET, given_kind)
    assert (legend.kind, legend.values) == (kind, lowest_first)


@pytest.mark.parametrize(
    ("legend", "kind", "code"),
    [
        (legend_of([85, 90], "red"), None, "legend_values_unclear"),
        (legend_of([85, 90], "red"), "ss", "cell_not_understood"),
        (legend_of([1, 5], "red"), "zone", "cell_not_understood"),
        (legend_of(["1.3-1.4", ">1.4"], "red"), None, "legend_open_ended"),
        (legend_of([0.9], "red"), None, "legend_row_count"),
        (legend_of([0.9, 1], ["red", ""]), None, "cell_not_understood"),
        (pd.DataFrame({"value": [0.9, 1], "note": "a"}), None, "legend_columns"),
        (pd.DataFrame({"value": [0.9, 1], "x": [5, 700], "y": 5}), None, "point_off_picture"),
    ],
)
def test_a_faulty_legend_is_refused(legend, kind, code):
    assert code_of(read_legend, legend, SHEET, kind) == code
