"""The page's language, its search, its zoom and the labels of its distances."""

import json
import re

import pytest

import geohazard

from .test_map_page import search

# Where each label of the canvas was last written, as latitude and longitude.
LABELS = """() => {
    const { map } = geohazard, written = [], { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
        const at = this.getTransform().transformPoint({ x, y });
        const [box, frame] = [this.canvas, map.getContainer()]
            .map((node) => node.getBoundingClientRect());
        const inFrame = [box.x - frame.x + at.x, box.y - frame.y + at.y];
        const { lat, lng } = map.containerPointToLatLng(inFrame);
        if (/^\\d+ km$/.test(text)) written.push([parseInt(text), lat, lng]);
    };
    geohazard.drawMarks();
    CanvasRenderingContext2D.prototype.fillText = fillText;
    return written;
}"""
SITE_PIXEL = """() => {
    const { map, state: { site } } = geohazard;
    return map.latLngToContainerPoint([site.latitude, site.longitude]);
}"""


def is_asked(path):
    text = path.read_text(encoding="utf-8")
    return json.loads(re.search(r'id="gh-data">(.*?)</script>', text)[1])["isLangAsked"]


def test_the_browser_chooses_the_language_unless_one_was_asked_for(visit, national_map, tmp_path):
    geohazard.hazard_map(output=tmp_path / "english.html", lang="en")
    for where, address, locale, lang in (
        (national_map, "", "fa-IR", "fa"),
        (national_map, "", "de-DE", "en"),
        (national_map, "lang=en", "fa-IR", "en"),
        (tmp_path / "english.html", "", "fa-IR", "en"),
    ):
        page = visit(where, address, locale=locale)
        assert page.get_attribute("html", "lang") == lang
        search(page, "Qom")
        assert ("lang=" in page.url) == bool(address)


def test_every_command_tells_an_asked_language_from_the_default(cli, tmp_path):
    sites, settings, out = tmp_path / "sites.csv", tmp_path / "office.toml", tmp_path / "out.html"
    sites.write_text("lat,lon\n35.8,51.43\n")
    settings.write_text('lang = "en"')
    for command in (
        ("map", "-o"),
        ("lookup", "Qom", "--map"),
        ("screen", sites, "-o"),
        ("scenario", sites, "-o"),
    ):
        for more in ((), ("--lang", "en"), ("--settings", settings)):
            assert cli(*command, out, *more).code == 0
            assert is_asked(out) == bool(more), command
    for options in ({}, {"lang": "en"}, {"settings": settings}):
        geohazard.screen_file(sites, out, **options)
        assert is_asked(out) == bool(options)


def test_a_served_page_follows_the_browser_too(visit, server):
    assert visit(server, locale="fa-IR").get_attribute("html", "lang") == "fa"


def test_a_name_that_is_offered_is_never_called_unknown(visit, national_map):
    page = visit(national_map)
    for text, name in (("معالی آباد", "Maali Abad, Shiraz"), ("Tabriz, Fars", "Tabriz")):
        search(page, text)
        assert page.inner_text("#gh-hint").startswith("Found")
        page.click("#gh-option-0")
        assert page.inner_text("#gh-result h2") == name


@pytest.mark.parametrize("way", ["button", "key", "button after a click"])
def test_zooming_in_stays_on_the_site(visit, national_map, way):
    page = visit(national_map, "layer=none")
    search(page, "29.68128 52.47147")
    if way == "button after a click":
        page.locator(".folium-map").click(position={"x": 250, "y": 450})
    before = page.evaluate(SITE_PIXEL)
    for zoom in (11.75, 12.75, 13.75, 14.75):
        if way == "key":
            page.locator(".folium-map").press("Equal")
        else:
            page.click(".leaflet-control-zoom-in")
        page.wait_for_function("zoom => location.hash.includes(`view=${zoom}/`)", arg=zoom)
    assert page.evaluate(SITE_PIXEL) == pytest.approx(before, abs=12)


def test_each_distance_label_lies_on_its_own_line(visit, national_map):
    page = visit(national_map, "view=10.75/29.68/52.47&point=29.68,52.505&layer=none")
    labels, site = page.evaluate(LABELS), geohazard.lookup(29.68, 52.505)
    assert [km for km, *_ in labels] == [2, 6, 12, 18]
    to_trace = """([y, x]) => {
        const { map, state } = geohazard, at = map.project([y, x], 20);
        const line = state.site.reaches.at(-1).fault.lines[0]
            .map(([x, y]) => map.project([y, x], 20));
        const feet = line.slice(1)
            .map((end, i) => L.LineUtil.closestPointOnSegment(at, line[i], end));
        const metres = feet.map((foot) => map.distance([y, x], map.unproject(foot, 20)));
        return Math.min(...metres) / 1000;
    }"""
    dashed = page.locator(".gh-reach").first.bounding_box()
    frame = page.locator(".folium-map").bounding_box()
    for km, *point in labels:
        assert page.evaluate(to_trace, point) == pytest.approx(km, abs=0.25)
        at = page.evaluate("point => geohazard.map.latLngToContainerPoint(point)", point)
        x, y = frame["x"] + at["x"] - dashed["x"], frame["y"] + at["y"] - dashed["y"]
        assert not (-15 < x < dashed["width"] + 15 and -15 < y < dashed["height"] + 15)
    assert page.locator(".leaflet-tooltip").first.inner_text() == f"{site.fault_distance_km:.1f} km"
