"""The pictures that are taken, the files that are written, and the command."""

import json

import numpy as np
import pytest
import rasterio
from PIL import Image

import geohazard
from geohazard._input.backdrop import backdrop_from

from .conftest import HEIGHT, SPREAD, WIDTH, at_pixels, code_of, legend_of, points_at, stripes

GREYS = ["#c8c8c8", "#505050"]
LEGEND = legend_of([0.9, 1.2], GREYS)
SIDES = (150, 200), (450, 200)


@pytest.fixture
def command(tmp_path):
    (folder := tmp_path / "نقشه 1").mkdir()
    stripes(GREYS).save(folder / "اسکن.jpg")
    points_at().to_csv(folder / "points.csv", index=False)
    LEGEND.to_csv(folder / "legend.csv", index=False)
    tables = "--points", folder / "points.csv", "--legend", folder / "legend.csv"
    return "georeference", folder / "اسکن.jpg", *tables, "-o", folder / "ss.tif"


@pytest.mark.parametrize(
    ("mode", "name"),
    [("P", "a.gif"), ("L", "a.bmp"), ("CMYK", "a.jpg"), ("LA", "a.png"), ("RGB", "a.webp")],
)
def test_any_kind_of_picture(georeferenced, mode, name):
    image = stripes(GREYS).convert(mode, palette=Image.Palette.ADAPTIVE)
    assert at_pixels(georeferenced(image, LEGEND, name=name), *SIDES) == [0.9, 1.2]


@pytest.mark.parametrize("name", ["deep.png", "deep.tif"])
def test_sixteen_bits(georeferenced, name):
    deep = Image.fromarray(np.asarray(stripes(GREYS).convert("L")).astype(np.uint16) * 257)
    assert at_pixels(georeferenced(deep, LEGEND, name=name), *SIDES) == [0.9, 1.2]


@pytest.mark.parametrize("name", ["phone.jpg", "scanner.tif"])
def test_pixels_are_as_a_viewer_shows_them(georeferenced, tmp_path, name):
    exif = Image.Exif()
    exif[0x0112] = 6  # Turn clockwise to show.
    stripes(GREYS).transpose(Image.Transpose.ROTATE_90).save(tmp_path / name, exif=exif)
    assert at_pixels(georeferenced(tmp_path / name, LEGEND), *SIDES) == [0.9, 1.2]


def test_what_is_transparent_is_a_gap(georeferenced):
    image = stripes(GREYS).convert("RGBA")
    image.paste((80, 80, 80, 0), (0, 0, WIDTH, 100))
    assert np.isnan(at_pixels(georeferenced(image, LEGEND), (450, 50))).all()


def test_a_large_picture_is_read_at_a_smaller_size(georeferenced):
    points = points_at()
    points[["x", "y"]] *= 7
    swatches = LEGEND[["value"]].assign(x=[1000, 3000], y=2500)
    made = georeferenced(stripes(GREYS).resize((7 * WIDTH, 7 * HEIGHT), 0), swatches, points)
    assert at_pixels(made, (298, 200), (300, 200)) == [0.9, 1.2]
    with rasterio.open(made.raster) as raster:
        assert raster.width * raster.height <= 8e6


def test_what_is_no_picture_is_refused(georeferenced, write, tmp_path):
    stripes(GREYS).save(whole := tmp_path / "whole.jpg")
    files = (
        write("a.png", "text"),
        write("a.pdf", "%PDF-1.4"),
        write("a.jpg", whole.read_bytes()[:900]),
    )
    codes = [code_of(georeferenced, file) for file in files]
    assert codes == ["picture_unknown", "picture_is_pdf", "picture_damaged"]


def test_the_raster_says_what_it_holds(georeferenced):
    with rasterio.open(georeferenced(stripes(GREYS), LEGEND, values="ss").raster) as raster:
        assert (raster.dtypes, raster.nodata, raster.crs) == (("float32",), -9999, "EPSG:4326")
        assert raster.bounds == pytest.approx((51, 32, 57, 36))
        tags = raster.tags()
    assert (tags["geohazard_basis"], tags["geohazard_values"]) == ("picture", "ss")
    assert float(tags["geohazard_misfit_km"]) == 0


def test_three_points_never_claim_a_misfit(georeferenced):
    made = georeferenced(stripes(GREYS), LEGEND, points_at(SPREAD[:3]))
    assert {made.misfit_km, *(point.misfit_km for point in made.points)} == {None}
    with rasterio.open(made.raster) as raster:
        assert "geohazard_misfit_km" not in raster.tags()


def test_the_raster_serves_as_ss(georeferenced):
    made = georeferenced(stripes(GREYS), LEGEND)
    site = geohazard.lookup(34, 55.5, edition=5, ss=made.raster, s1=0.4)
    assert site.ss == pytest.approx(1.2)


def test_the_base_map_serves_as_tiles(georeferenced):
    made = georeferenced(stripes(["red", "blue"]))
    assert made.files == (made.base_map,) and made.base_map.name == "out.tif"
    tiles = backdrop_from(made.base_map, None).tiles
    seen = tiles.colours_at(longitude := np.arange(53.9, 57.2, 0.005), 0 * longitude + 34)
    assert np.allclose(seen[[0, 40]], [(255, 0, 0, 255), (0, 0, 255, 255)], atol=12)
    assert seen[-1, 3] == 0


def test_the_comparison_has_the_original_and_the_reading(georeferenced):
    image = stripes(["gold", "red"])
    image.paste("blue", (400, 200, 500, 300))
    with Image.open(georeferenced(image, legend_of([1, 2], ["gold", "red"])).comparison) as both:
        beside = both.width - WIDTH
        assert both.getpixel((450, 250)) == (0, 0, 255)
        assert len(set(both.getpixel((beside + 450, 250)))) == 1
        assert both.getpixel((beside + 350, 250)) == (255, 0, 0)


def test_no_input_is_overwritten_and_nothing_is_half_written(georeferenced, tmp_path):
    assert code_of(georeferenced, stripes(GREYS), name="out.tif") == "output_is_input"
    (tmp_path / "out.tif").rename(tmp_path / "out_base.tif")
    assert code_of(georeferenced, tmp_path / "out_base.tif", LEGEND) == "output_is_input"
    (tmp_path / "out_reading.png").mkdir()
    assert code_of(georeferenced, stripes(GREYS), LEGEND) == "folder_in_the_way"
    assert not (tmp_path / "out.tif").exists()


def test_the_command_in_both_languages_and_as_json(cli, command):
    code, out, err = cli(*command)
    assert (code, err) == (0, "")
    assert "Misfit: 0.00 km" in out and "ss.tif: the values, for --ss / --s1" in out
    assert "خطای انطباق: 0.00 کیلومتر" in cli(*command, "--lang", "fa").out
    made = json.loads(cli(*command, "--json").out)
    assert (made["projection"], made["values"], made["bands"]) == ("geographic", "g", [0.9, 1.2])
    assert made["points"][0] == {
        "row": 1,
        "name": None,
        "x": 50,
        "y": 50,
        "latitude": 35.5,
        "longitude": 51.5,
        "misfit_km": 0,
    }


def test_the_command_names_a_bad_point_and_writes_nothing(refused, command):
    points = points_at()
    points.loc[4, "latitude"] += 0.5
    points.to_csv(command[3], index=False)
    # Half a degree of latitude at 34.5° N.
    assert "row 5 (x 300, y 170) is 55.5 km from" in refused(*command)
    assert "ردیف 5" in refused(*command, "--lang", "fa")
    assert not command[-1].exists()


def test_options_that_cannot_be_met(refused, command):
    assert "--legend too" in refused(*command[:4], *command[6:], "--values", "ss")
    assert "must be one of" in refused(*command, "--values", "pga")
    assert ".tif" in refused(*command[:-1], command[-1].with_suffix(".png"))
