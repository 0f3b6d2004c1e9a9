import os
from pathlib import Path
from typing import NamedTuple

import httpx
import numpy as np
import pytest
import shapely
from hypothesis import settings

import geohazard
from benchmarks.server_load import running_server
from geohazard._cli.main import main
from geohazard._layers.outlines import country
from maps.browser import chromium, chromium_path

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parents[1]


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return Run(code, *capsys.readouterr())

    return run


@pytest.fixture
def refused(cli):
    """Runs a command that must fail as bad input does, and gives its message."""

    def run(*arguments):
        code, out, err = cli(*arguments)
        assert (code, out) == (2, "")
        message = err.splitlines()[-1]
        assert message.startswith("geohazard: ")
        assert "Traceback" not in err
        return message

    return run


@pytest.fixture
def reference():
    folder = ROOT.parent / "shared" / "reference"
    if not folder.is_dir():
        pytest.skip("the reference data in ../shared is absent")
    return folder


def points_in_iran(count, seed):
    random = np.random.default_rng(seed)
    y, x = random.uniform(24.8, 39.8, 4 * count + 40), random.uniform(44, 63.4, 4 * count + 40)
    inside = shapely.intersects_xy(country().territory, x, y)
    return y[inside][:count], x[inside][:count]


@pytest.fixture
def write(tmp_path):
    def to(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return to


def layer(geometries, crs=4326, **columns):
    import geopandas

    return geopandas.GeoDataFrame(columns, geometry=list(geometries), crs=crs)


def raster(path, cells, west=51.0, north=36.0, step=0.5, crs="EPSG:4326", **tags):
    """A GeoTIFF of these rows of cells, from the north-west."""
    import rasterio

    cells = np.array(cells, "float32")
    place = rasterio.Affine(step, 0, west, 0, -step, north)
    with rasterio.open(path, "w", "GTiff", *cells.shape[::-1], 1, crs, place, "float32") as file:
        file.write(cells, 1)
        file.update_tags(**tags)
    return path


HOSTILE_NAMES = [
    "{{ a b }}",
    "${x}",
    "</script><script>window.hacked=1</script>",
    "<img src=x onerror=window.hacked=1>",
    "=1+1",
    "<r>x</r>",
    "$x^$ `a` \\ {% b %} <!--",
]


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        reason = "no Chromium on PATH; install it to run the page's tests"
        pytest.fail(reason) if os.environ.get("GEOHAZARD_REQUIRE_BROWSER") else pytest.skip(reason)
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens a page offline. A console error or an outside request fails the test."""
    contexts, problems = [], []

    def open_page(where, fragment="", expected_error=None, **context_options):
        address = where if isinstance(where, str) else where.as_uri()

        def route(request):
            if request.request.url.startswith(address):
                return request.continue_()
            problems.append(f"request for {request.request.url}")
            return request.abort()

        def logged(message):
            if message.type == "error" and not (expected_error and expected_error in message.text):
                problems.append(message.text)

        contexts.append(browser.new_context(**context_options))
        contexts[-1].route("**/*", route)
        page = contexts[-1].new_page()
        page.on("console", logged)
        page.on("pageerror", lambda error: problems.append(error.stack))
        page.goto(address + (fragment and f"#{fragment}"))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture(scope="session")
def national_map(tmp_path_factory):
    path = tmp_path_factory.mktemp("map") / "iran.html"
    geohazard.hazard_map(output=path)
    return path


@pytest.fixture(scope="session")
def server():
    with running_server() as address:
        yield address


@pytest.fixture
def api(server):
    with httpx.Client(base_url=f"{server}api/v1/", timeout=120, trust_env=False) as client:
        yield client


@pytest.fixture
def paper(reference):
    """The text of a paper, by the start of its file's name."""
    folder = reference.parent / "papers"
    return lambda name: next(folder.glob(f"{name}*")).read_text(encoding="utf-8")
