"""Expected values are those that the test painted."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageFilter

import geohazard
from benchmarks.georeference_accuracy import CASES, shares
from benchmarks.printed_maps import PrintedMap, values_at
from geohazard._jobs.georeference.fit import Fit
from geohazard._jobs.georeference.geotiffs import Grid, highest_in_cells
from geohazard._jobs.georeference.projection import listed

from .conftest import HEIGHT, WIDTH, at_pixels, code_of, legend_of, stripes

GREYS = ["#dcdcdc", "#bebebe", "#a0a0a0", "#828282", "#646464", "#464646"]
VALUES = [0.35, 0.4, 0.45, 0.5, 0.55, 0.6]
GRADED = legend_of(VALUES, GREYS)
MIDDLES = [(x, 200) for x in range(50, WIDTH, 100)]


def held_in(made):
    with rasterio.open(made.raster) as raster:
        return set(np.unique(raster.read(1)).astype(float).round(4).tolist()) - {-9999}


@pytest.mark.parametrize(
    ("case", "by_swatch"),
    [
        ("yellow to red", True),
        ("greys, white to black", False),
        ("yellowed paper", False),
        ("light uneven by 15%", True),
        ("Lambert, turned 4°", True),
        ("sharp lines on thin bands", True),
    ],
)
def test_skewed_jpegs_give_sites_their_bands(case, by_swatch, tmp_path):
    found = shares(replace(CASES[case], seed=7, width=1400), by_swatch, tmp_path)
    assert found.right >= 90 and found.too_low <= 1.5 and found.farther_off <= 0.5


def test_a_sea_in_a_bands_colour_has_no_value(tmp_path):
    sheet = PrintedMap(ramp="Blues", width=1200)
    sheet = replace(sheet, sea=sheet.legend(False).colour[2])
    assert shares(sheet, False, tmp_path).right > 85
    caspian, gulf, oman = (51, 38), (51, 27), (59, 24.8)
    assert np.isnan(values_at(tmp_path / "values.tif", np.array([caspian, gulf, oman]))).all()


@pytest.mark.parametrize("by_swatch", [False, True])
def test_swatches_title_and_margins_have_no_value_even_over_iran(georeferenced, by_swatch):
    image = Image.new("RGB", (WIDTH, HEIGHT), "white")
    image.paste(stripes(GREYS).resize((480, 320)), (20, 60))
    pen, places = ImageDraw.Draw(image), [(530, 100 + 30 * at) for at in range(6)]
    pen.text((150, 5), "MAP", GREYS[5], font_size=36, stroke_width=3)
    for (x, y), colour in zip(places, GREYS, strict=True):
        pen.rectangle((x - 22, y - 15, x + 22, y + 15), colour, "black")
    swatches = pd.DataFrame(places, columns=["x", "y"]).assign(value=VALUES)
    made = georeferenced(image, swatches if by_swatch else GRADED)
    title = [(x, 28) for x in range(140, 240, 2)]
    assert np.isnan(at_pixels(made, *places, *title, (5, 200), (300, 395))).all()
    assert at_pixels(made, (60, 200), (460, 100)) == [0.35, 0.6]


def test_lines_and_labels_are_filled_and_a_blot_is_a_gap(georeferenced):
    image = stripes(GREYS)
    pen = ImageDraw.Draw(image)
    pen.line((0, 100, WIDTH, 100), GREYS[5], 3)
    pen.rectangle((130, 40, 170, 54), "white")
    pen.text((132, 41), "0.40", "black")
    pen.rectangle((220, 250, 380, 350), "#3070ff")
    made = georeferenced(image.filter(ImageFilter.GaussianBlur(1)), GRADED)
    assert at_pixels(made, *((x, 100) for x, _ in MIDDLES), (150, 47)) == [*VALUES, 0.4]
    assert np.isnan(at_pixels(made, (300, 300), (226, 300), (300, 255))).all()


@pytest.mark.parametrize("blur", [0, 1, 2])
@pytest.mark.parametrize(
    ("legend", "higher"), [(GRADED, 0.55), (legend_of([1, 2, 3], GREYS[::2]), 1)]
)
def test_an_edge_takes_the_higher_hazard_and_never_a_third_band(
    georeferenced, legend, higher, blur
):
    made = georeferenced(stripes(GREYS[::4]).filter(ImageFilter.GaussianBlur(blur)), legend)
    assert at_pixels(made, (299.6, 200), (300.4, 200)) == [higher, higher]
    assert len(held_in(made)) == 2


def test_a_thin_band_between_its_neighbours_is_read(georeferenced):
    image = stripes(GREYS[0:3:2])
    image.paste(GREYS[1], (297, 0, 303, HEIGHT))
    assert at_pixels(georeferenced(image, GRADED), (290, 99), (299, 99), (310, 99)) == VALUES[:3]


@pytest.mark.parametrize(
    "tint", [lambda level: level * 0.86, lambda level: 255 * (level / 255) ** 1.3]
)
def test_a_tint_as_large_as_a_band_does_not_shift_the_values(georeferenced, tint):
    image = stripes(GREYS)
    framed = Image.new("RGB", image.size, "white")
    framed.paste(image.crop((20, 20, WIDTH - 20, HEIGHT - 20)), (20, 20))
    made = georeferenced(framed.point(lambda level: round(tint(level))), GRADED)
    assert at_pixels(made, *MIDDLES) == VALUES
    assert any("tinted" in note for note in made.notes)


@pytest.mark.parametrize(("shown", "shift"), [(GREYS[2:4], 20), (GREYS[1:4], -14)])
def test_a_tint_that_could_go_either_way_is_refused(georeferenced, shown, shift):
    image = stripes(shown).point(lambda level: level + shift)
    assert code_of(georeferenced, image, GRADED) == "legend_tint_unclear"


def test_a_band_that_the_legend_lacks_is_a_gap(georeferenced):
    made = georeferenced(stripes(GREYS), GRADED.drop(2))
    assert at_pixels(made, *MIDDLES) == pytest.approx([0.35, 0.4, np.nan, *VALUES[3:]], nan_ok=True)
    assert made.read_percent == pytest.approx(84, abs=2)


def test_a_legend_out_of_order_is_noted(georeferenced):
    made = georeferenced(stripes(GREYS), legend_of([0.35, 0.5, 0.4, 0.6, 0.45, 0.55], GREYS))
    assert any("not neighbours in the legend" in note for note in made.notes)


def test_colours_too_alike_are_refused_by_name(georeferenced):
    colours = ["#ffff00", "#ff8000", "#fd8302"]
    with pytest.raises(geohazard.FileError, match=r'row 2 \("1.1"\) and row 3 .* too alike'):
        georeferenced(stripes(colours), legend_of([0.9, 1.1, 1.2], colours))
    made = georeferenced(stripes(colours), legend_of([0.9, 1.2, 1.2], colours))
    assert at_pixels(made, (100, 9), (300, 9), (500, 9)) == [0.9, 1.2, 1.2]


def test_another_maps_legend_is_refused(georeferenced):
    legend = legend_of([0.9, 1.1, 1.2], ["red", "green", "blue"])
    assert code_of(georeferenced, stripes(GREYS), legend) == "legend_not_in_picture"


@settings(max_examples=30)
@given(st.floats(-40, 40), st.floats(0.3, 2), st.integers(0, 99))
def test_no_cell_is_lower_than_a_pixel_in_it(turn, cells_a_pixel, seed):
    random = np.random.default_rng(seed)
    ranks = random.integers(0, 12, (40, 60)).astype(np.int8)

    def degrees_at(pixels):
        turned = (pixels[:, 0] - 1j * pixels[:, 1]) * np.exp(1j * np.radians(turn)) / 100
        return np.column_stack([52 + turned.real, 34 + turned.imag])

    pixels = random.uniform((8, 8), (52, 32), (500, 2))
    fit = Fit.through(listed()["geographic"], degrees_at(pixels), pixels)
    grid = Grid.over(fit, (60, 40), cells_a_pixel, 1e6)
    rows, columns = rasterio.transform.rowcol(grid.transform, *degrees_at(pixels).T)
    x, y = pixels.astype(int).T
    assert (highest_in_cells(ranks, grid)[rows, columns] >= ranks[y, x]).all()
