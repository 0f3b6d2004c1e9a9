import numpy as np
import pandas as pd
import pytest
from PIL import Image

import geohazard
from benchmarks.printed_maps import values_at

# A plain sheet of central Iran: 100 pixels a degree, from 51° E and 36° N.
WIDTH, HEIGHT = 600, 400
SPREAD = [(50, 50), (550, 40), (60, 350), (540, 360), (300, 170), (200, 280), (420, 100)]


def degrees_at(x, y):
    return 51 + x / 100, 36 - y / 100


def points_at(pixels=SPREAD):
    x, y = np.array(pixels, float).T
    longitude, latitude = degrees_at(x, y)
    return pd.DataFrame({"x": x, "y": y, "latitude": latitude, "longitude": longitude})


def stripes(colours):
    """Upright, and equally wide."""
    image = Image.new("RGB", (WIDTH, HEIGHT))
    for at, colour in enumerate(colours):
        image.paste(colour, (at * WIDTH // len(colours), 0, WIDTH, HEIGHT))
    return image


def legend_of(values, colours):
    return pd.DataFrame({"value": values, "colour": colours})


def at_pixels(made, *pixels):
    return values_at(made.raster, np.array([degrees_at(*pixel) for pixel in pixels])).tolist()


def code_of(run, *arguments, **options):
    with pytest.raises(geohazard.GeohazardError) as caught:
        run(*arguments, **options)
    return caught.value.code


@pytest.fixture
def georeferenced(tmp_path):
    def run(image, legend=None, points=None, name="scan.png", **options):
        if isinstance(image, Image.Image):
            image.save(tmp_path / name)
            image = tmp_path / name
        points = points_at() if points is None else points
        return geohazard.georeference(image, points, tmp_path / "out.tif", legend=legend, **options)

    return run
