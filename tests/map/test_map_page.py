"""The page as a user meets it."""

import io
import itertools
import json
import re

import numpy as np
import pandas as pd
import pytest
import shapely
from PIL import Image

import geohazard
from geohazard import _palette
from geohazard._output.drawing import legends
from geohazard._text.catalogue import Phrases
from maps.browser import PAINTED

from ..conftest import HOSTILE_NAMES, ROOT, layer, points_in_iran


def search(page, text):
    page.fill("#gh-query", text)
    page.press("#gh-query", "Enter")


def tiles(page):
    return page.locator(".gh-tiles strong").all_inner_texts()


def test_one_small_file_that_links_nothing(national_map):
    text = national_map.read_text(encoding="utf-8")
    assert national_map.stat().st_size < 5e6
    assert not re.search(r"<(script|link|img)[^>]*(src|href)=[\"']?(https?:)?//", text)


def test_a_page_opened_from_a_file_offers_no_streets_and_no_report(visit, national_map):
    page = visit(national_map, "point=35.87,51.42")
    assert page.locator("#gh-show-osm").count() == 0 and page.is_hidden("#gh-reports")


def test_the_ready_made_map_has_todays_data_and_scripts(national_map):
    def own_part(path):
        text = path.read_text(encoding="utf-8")
        scripts = text[text.index("(function (map) {") :]
        data = json.loads(re.search(r'id="gh-data">(.*?)</script>', text)[1])
        layers = [data["layers"][name] for name in ("towns", "faults", "places", "earthquakes")]
        return scripts, data["rules"], data["words"], layers

    assert own_part(ROOT / "maps" / "iran.html") == own_part(national_map), "run make maps"


def test_a_click_gives_values_and_a_line_and_the_address_keeps_them(visit, national_map):
    page = visit(national_map, "view=15/38.08/46.29")
    page.locator(".folium-map").click()
    # method.md: 4.2 km from ME_IR2s3s1.
    assert tiles(page)[:2] == ["0.35", "4.2"]
    assert "ME_IR2s3s1" in page.inner_text("#gh-result")
    assert page.locator(".gh-reach").count() == 1
    page.fill("#gh-displacement", "۱۰۰")
    page.press("#gh-displacement", "Enter")
    assert f"{0.19 * 10**-0.25:.3f}" in page.inner_text("#gh-result")
    page.click("#gh-language")
    assert page.get_attribute("html", "dir") == "rtl"

    again = visit(national_map, page.url.partition("#")[2])
    assert again.inner_text("#gh-result") == page.inner_text("#gh-result")
    assert again.evaluate("geohazard.map.getZoom()") == 15


def test_bad_input_gives_a_cause_and_no_numbers(visit, national_map):
    page = visit(national_map, "view=x/1e99&point=NaN,1&layer=constructor&mm=1&edition=6&show=osm")
    for text, cause in (
        ("51.4 35.7", "swapped"),
        ("33.3 44.4", "outside Iran"),
        ("535 395", "degrees"),
    ):
        search(page, text)
        assert cause in page.inner_text("#gh-result")
        assert tiles(page) == []
    for text, cause in (("Tabrix", "Perhaps"), ("Astaneh", "Several"), ("35.7", "like 35.7 51.4")):
        search(page, text)
        assert cause in page.inner_text("#gh-hint")
        assert tiles(page) == []
    search(page, "Astaneh, Gilan")
    page.fill("#gh-displacement", "500")
    page.press("#gh-displacement", "Enter")
    assert "25 to 200" in page.inner_text("#gh-displacement-problem")
    assert "kh at" not in page.inner_text("#gh-result")


def test_by_keyboard_on_a_phone(visit, national_map):
    page = visit(national_map, "lang=fa", viewport={"width": 360, "height": 700}, is_mobile=True)
    page.keyboard.press("Tab")
    page.keyboard.type("تبری")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    assert page.inner_text("#gh-result h2") == "تبریز"
    view, latitude = page.url, page.evaluate("geohazard.state.point.latitude")
    page.locator(".folium-map").press("ArrowDown")
    page.wait_for_function("view => location.href !== view", arg=view)
    page.locator(".folium-map").press("Enter")
    assert page.evaluate("geohazard.state.point.latitude") < latitude
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator(".folium-map").bounding_box()["height"] > 250


PAINT = """points => points.map(([y, x]) => {
    const { map } = geohazard, zoom = map.getZoom(), pixel = map.project([y, x], zoom).floor();
    const spot = map.latLngToContainerPoint(map.unproject(pixel.add([0.5, 0.5]), zoom));
    const frame = map.getContainer().getBoundingClientRect();
    const tile = [...document.querySelectorAll('canvas.leaflet-tile')].find(canvas => {
        const box = canvas.getBoundingClientRect();
        const [dx, dy] = [frame.x + spot.x - box.x, frame.y + spot.y - box.y];
        return Math.abs(dx - pixel.x % 256) < 3 && Math.abs(dy - pixel.y % 256) < 3;
    });
    const centre = map.unproject(pixel.add([0.5, 0.5]), zoom);
    const rgba = tile.getContext('2d').getImageData(pixel.x % 256, pixel.y % 256, 1, 1).data;
    return [centre.lat, centre.lng, [...rgba]];
})"""


@pytest.mark.parametrize(
    ("theme", "field"),
    [
        ("zones", "zone"),
        ("bands", "fault_distance_km"),
        ("na", "na"),
        ("nv", "nv"),
        ("walls", "wall_area"),
    ],
)
def test_each_layer_is_painted_as_its_legend_and_the_engine_say(visit, national_map, theme, field):
    page = visit(national_map, f"view=8/35.3/51.2&layer={theme}")
    page.wait_for_function(PAINTED)
    points = np.random.default_rng(2).uniform((34.8, 49.8), (36.3, 51.6), (400, 2)).tolist()
    painted = pd.DataFrame(page.evaluate(PAINT, points), columns=["lat", "lon", "rgba"])
    entries = legends.themes(Phrases("en", "drawing"))[theme]
    assert all(entry.label in page.inner_text("#gh-keys") for entry in entries)
    wrong = hatched = 0
    for site in geohazard.screen(painted).itertuples():
        value = getattr(site, field)
        entry = next((entry for entry in entries if value <= entry.value), None)
        if entry is None or (theme in ("na", "nv") and value == 1):
            wrong += site.rgba[3] != 0
        elif "#" + bytes(site.rgba[:3]).hex() != entry.colour:
            may_be_hatched = theme in ("zones", "walls") and site.zone_basis == "inferred"
            is_other_class = "#" + bytes(site.rgba[:3]).hex() in [e.colour for e in entries]
            hatched += may_be_hatched and not is_other_class
            wrong += is_other_class or not may_be_hatched
    assert wrong <= 4
    assert (50 < hatched < 120) == (theme in ("zones", "walls"))


# Machado, Oliveira & Fernandes (2009), severity 1: protanopia, deuteranopia, tritanopia.
COLOUR_BLIND = [
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]


@pytest.mark.parametrize("sight", COLOUR_BLIND)
def test_colour_blind_readers_can_tell_the_classes_apart(sight):
    def lab(colour):
        linear = (np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255) ** 2.2
        to_xyz = [[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]]
        x, y, z = np.cbrt(np.dot(to_xyz, np.dot(sight, linear).clip(0, 1)))
        return np.array([116 * y, 500 * (x - y), 200 * (y - z)])

    for entries in legends.themes(Phrases("en", "drawing")).values():
        for one, other in itertools.combinations(entries, 2):
            assert np.linalg.norm(lab(one.colour) - lab(other.colour)) > 10, (one, other)


def test_users_text_stays_text(visit, cli, tmp_path):
    count = len(HOSTILE_NAMES)
    north = 30 + np.arange(count) / 2
    pd.DataFrame({"name": HOSTILE_NAMES * 2, "lat": [*north, *[0] * count], "lon": 55}).to_csv(
        tmp_path / "sites.csv", index=False
    )
    traces = [shapely.LineString([(55.01, y - 0.2), (55.01, y + 0.2)]) for y in north]
    layer(traces, name=HOSTILE_NAMES, id=HOSTILE_NAMES).to_file(tmp_path / "faults.geojson")
    code, *_ = cli(
        "map", "--sites", tmp_path / "sites.csv", "--faults", tmp_path / "faults.geojson",
        "-o", tmp_path / "map.html",
    )  # fmt: skip
    assert code == 0
    page = visit(tmp_path / "map.html")
    assert all(name in page.text_content("#gh-result details") for name in HOSTILE_NAMES)
    for name in HOSTILE_NAMES:
        page.fill("#gh-query", name)
        page.locator("#gh-options li", has_text=name).last.click()
        assert page.text_content("#gh-result h2").endswith(name)
        assert f"km to {name}" in page.text_content("#gh-result")
    assert page.evaluate("window.hacked") is None


def test_twenty_thousand_sites_are_drawn_and_can_be_picked(visit, tmp_path):
    y, x = (values.round(5) for values in points_in_iran(20_000, seed=7))
    sites = pd.DataFrame(
        {"نام": [f"دبستان شهید شمارهٔ {i}" for i in range(len(y))], "lat": y, "lon": x}
    )
    geohazard.screen_file(sites, tmp_path / "sites.html")
    assert (tmp_path / "sites.html").stat().st_size < 5e6
    page = visit(tmp_path / "sites.html", f"view=13/{y[77]}/{x[77]}&layer=none")
    assert page.evaluate("document.querySelectorAll('*').length") < 500
    box = page.locator(".folium-map").bounding_box()
    centre = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    picture = Image.open(io.BytesIO(page.screenshot(clip=centre | {"width": 1, "height": 1})))
    site = geohazard.lookup(y[77], x[77])
    assert "#" + bytes(picture.getpixel((0, 0))[:3]).hex() == _palette.ZONES[site.zone]
    page.mouse.click(**centre)
    assert page.text_content("#gh-result h2") == "Row 78: دبستان شهید شمارهٔ 77"
    assert tiles(page)[3] == f"{site.nv:.2f}"


def test_a_shape_shows_its_worst_values(visit, tmp_path):
    pipeline = layer([shapely.LineString([(46.29, 37.9), (46.29, 38.3)])], name=["Pipe"])
    geohazard.hazard_map(sites=pipeline, output=tmp_path / "pipe.html")
    page = visit(tmp_path / "pipe.html")
    page.click(".gh-worst button")
    assert re.search(r"Crossed by a mapped fault\s+yes", page.inner_text("#gh-result"))


def test_lookup_opens_the_map_on_its_site(visit, cli, refused, tmp_path):
    assert cli("lookup", "Kerman", "--edition", 4, "--map", tmp_path / "site.html").code == 0
    page = visit(tmp_path / "site.html")
    assert (page.inner_text("#gh-result h2"), tiles(page)[0]) == ("Kerman", "0.35")
    assert ".html" in refused("map", "-o", tmp_path / "map.pdf")


def test_the_notebook_gets_a_folium_map_that_takes_additions(visit, tmp_path):
    import folium

    shown = geohazard.hazard_map("Tabriz")
    assert isinstance(shown, folium.Map)
    folium.CircleMarker((38, 46.3), popup="mine", class_name="mine").add_to(shown)
    (tmp_path / "notebook.html").write_text(shown._repr_html_(), encoding="utf-8")
    frame = visit(tmp_path / "notebook.html").frame_locator("iframe")
    assert frame.locator("#gh-result h2").inner_text() == "Tabriz"
    assert frame.locator(".leaflet-overlay-pane path").count() == 1


def test_the_served_page_screens_a_dropped_file_and_downloads_it(visit, server):
    page = visit(server, expected_error="422")
    drop = """([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }"""
    page.evaluate(drop, ["notes.csv", "a,b\nx,y\n"])
    assert "column" in page.inner_text("#gh-upload-status.gh-problem")
    page.evaluate(drop, ["مدارس.csv", "name,lat,lon\n007,35.8,51.43\nlost,0,0\n"])
    page.wait_for_selector("text=1 of 2 rows are on the map")
    with page.expect_download() as download:
        page.click("#gh-downloads [value=xlsx]")
    result = pd.read_excel(download.value.path(), dtype={"name": str})
    assert result[["name", "status"]].to_numpy().tolist() == [["007", "ok"], ["lost", "invalid"]]


@pytest.mark.parametrize("width", [390, 780, 1000, 1250])
def test_the_credits_leave_the_scale_bar_clear(visit, national_map, width):
    page = visit(national_map, viewport={"width": width, "height": 760})
    page.locator("#gh-stage").hover(position={"x": 90, "y": 300})
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    bar, foot = (page.locator(s).bounding_box() for s in (".leaflet-control-scale", "#gh-foot"))
    assert bar["y"] + bar["height"] <= foot["y"]
