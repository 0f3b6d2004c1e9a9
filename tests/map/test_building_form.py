"""The usual job, as an engineer does it: the form, the address, the sheet and the report."""

import io
import re
from datetime import UTC, datetime
from urllib.parse import parse_qsl, urlsplit

import pypdf
import pytest

import geohazard
from geohazard._output.page import building_rules
from geohazard._text.catalogue import Phrases, without_flags
from geohazard._text.messages import table

SITE = "view=9/29.68/52.47&layer=none&point=29.68,52.47"
BUILDING = "system=special-concrete-frame&height=19.2&storeys=6&weight=14400"
OPTIONS = {"system": "special-concrete-frame", "height_m": 19.2, "storeys": 6, "weight_kn": 14400}
FLAG = re.compile(r"--[a-z]{2}")


def results(page):
    return page.locator("#gh-answer .gh-tiles strong").all_inner_texts()


def type_with_tabs(page, first, *others):
    page.keyboard.type(first)
    for text in others:
        page.keyboard.press("Tab")
        page.keyboard.type(text)


def as_shown(**options):
    found = geohazard.building(29.68, 52.47, **OPTIONS | options)
    t, c, v = found.period_s, found.seismic_coefficient, found.base_shear_kn
    return [f"{t:.3f} s", f"{c:.4f}", f"{v:.1f} kN"]


def test_six_storeys_in_persian_on_a_phone(visit, national_map):
    phone = {"viewport": {"width": 390, "height": 780}, "is_mobile": True, "locale": "fa-IR"}
    page = visit(national_map, SITE, **phone)
    page.select_option("#gh-edition", "4")
    page.select_option("#gh-soil", "III")
    page.select_option("#gh-system", label="قاب خمشی بتن‌آرمهٔ ویژه")
    page.click("#gh-height")
    type_with_tabs(page, "۱۹٫۲", "۶", "", "۱۴٬۴۰۰")
    assert results(page) == as_shown(edition=4, soil="III")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.eval_on_selector("#gh-scroll", "panel => panel.scrollWidth <= panel.clientWidth")
    field, headline = (page.locator(s).bounding_box() for s in ("#gh-weight", ".gh-headline"))
    assert field["y"] + field["height"] <= headline["y"] <= 780 - headline["height"] + 1


@pytest.mark.parametrize("edition", [3, 5])
def test_no_field_loses_the_focus_or_the_caret(visit, national_map, edition):
    page = visit(national_map, f"{SITE}&{BUILDING}&edition={edition}")
    page.click("#gh-ss")
    type_with_tabs(page, "1.1", "0.4")
    assert [page.input_value(f"#gh-{name}") for name in ("ss", "s1")] == ["1.1", "0.4"]
    typed = {"ss": "1.25", "s1": "0.45", "height": "21.5", "period": "0.75", "displacement": "125"}
    for name, text in typed.items():
        page.click(f"#gh-{name}")
        page.keyboard.press("Control+a")
        page.keyboard.type(text[-1])
        page.keyboard.press("Home")
        page.keyboard.type(text[:-1])
        assert page.input_value(f"#gh-{name}") == text
    assert "kh at 125 mm" in page.inner_text("#gh-walls")
    # Whichever edition is chosen, Ss and S1 serve the 5th's column.
    fifth = as_shown(edition=5, ss=1.25, s1=0.45, height_m=21.5, period_s=0.75)
    assert fifth[1] in page.inner_text("#gh-compared")
    assert "upper bound" not in page.inner_text("#gh-compared")


def test_bad_input_is_named_and_leaves_no_result(visit, national_map):
    page = visit(national_map, f"{SITE}&{BUILDING}&edition=5&ss=1&s1=0.4")
    good = results(page)
    for name, text, cause in (
        ("height", "abc", "1 to 1000"),
        ("height", "0x20", "1 to 1000"),
        ("storeys", "6.5", "whole"),
        ("storeys", "19", "do not fit"),
        ("weight", "14,400", "thousands"),
        ("weight", "۱۴،۴۰۰", "thousands"),
        ("weight", "14.400", "thousands"),
        ("period", "-1", "0.001 to 20"),
        ("ss", "140", "0.05 to 4"),
        ("s1", "1.2", "swapped"),
    ):
        before = page.input_value(f"#gh-{name}")
        page.fill(f"#gh-{name}", text)
        assert cause in page.inner_text(f"#gh-{name}-problem")
        assert results(page) == [] and page.is_hidden("#gh-editions")
        assert page.is_disabled("#gh-etabs") == (name in ("ss", "s1"))
        assert page.is_disabled("#gh-print-sheet")
        page.fill(f"#gh-{name}", before)
        assert results(page) == good
    page.select_option("#gh-soil", "VI")
    assert results(page) == [] and "site study" in page.inner_text("#gh-answer")
    assert page.is_disabled("#gh-etabs")


def test_nothing_is_called_missing_before_it_is_typed(visit, national_map):
    page = visit(national_map, f"{SITE}&edition=5")
    assert page.locator(".gh-problem:not(:empty), [aria-invalid=true]").count() == 0
    assert not re.search("not known|unknown|no SDS", page.inner_text("#gh-warnings"))
    page.evaluate(f"location.hash = '{SITE}&{BUILDING}'")
    assert "not known" in page.inner_text("#gh-building-warnings")
    assert "C at most" in page.inner_text("#gh-answer")
    assert results(page) == as_shown(edition=5, upper_bound=True)


def test_a_system_follows_the_edition_and_r_is_asked_only_where_it_is_lost(visit, national_map):
    page = visit(national_map, f"{SITE}&{BUILDING}&edition=4")
    page.select_option("#gh-system", "special-concrete-wall")
    assert page.is_hidden("#gh-r") and page.is_hidden("#gh-infill")
    page.select_option("#gh-edition", "3")
    assert results(page) == [] and page.is_checked("#gh-edition-3")
    page.fill("#gh-r", "8")
    assert results(page) == as_shown(system="special-concrete-wall", behaviour_factor=8)
    page.select_option("#gh-system", "eccentric-bracing")
    assert page.input_value("#gh-r") == ""
    page.select_option("#gh-edition", "5")
    assert page.input_value("#gh-system") == "flexural-link-eccentric-bracing"
    page.select_option("#gh-system", "special-composite-wall")
    page.select_option("#gh-edition", "3")
    assert results(page) == [] and "no such system" in page.inner_text("#gh-system-problem")


def test_the_address_keeps_the_answer_and_another_site_keeps_the_building(visit, national_map):
    page = visit(national_map, f"{SITE}&{BUILDING}&edition=5")
    for name, value in (("soil", "II"), ("group", "2"), ("regular", "no")):
        page.select_option(f"#gh-{name}", value)
    for name, value in (("ss", "۱٫۱"), ("s1", "0/4"), ("period", "0.6")):
        page.fill(f"#gh-{name}", value)
    page.check("#gh-infill")
    again = visit(national_map, page.url.partition("#")[2])
    assert again.inner_text("#gh-result") == page.inner_text("#gh-result")
    more = {"importance_group": 2, "period_s": 0.6, "infill": True}
    assert results(again) == as_shown(edition=5, soil="II", ss=1.1, s1=0.4, **more)
    page.fill("#gh-query", "Tabriz")
    page.press("#gh-query", "Enter")
    names = ("soil", "ss", "s1", "height", "period")
    assert [page.input_value(f"#gh-{name}") for name in names] == ["", "", "", "19.2", "0.6"]


def test_a_nudged_pin_keeps_the_ground(visit, national_map):
    page = visit(national_map, f"point=29.68,52.47&{BUILDING}&edition=5&soil=II&ss=1&s1=0.4")
    for place, kept in (("29.6805 52.47", "1"), ("29.69 52.47", "")):
        page.fill("#gh-query", place)
        page.press("#gh-query", "Enter")
        assert page.input_value("#gh-ss") == kept


def test_the_height_limit_and_the_vertical_load_are_given(visit, national_map):
    frame = "system=intermediate-concrete-frame&height=40&storeys=12"
    said = visit(national_map, f"point=35.7,51.4&{frame}&edition=4").inner_text("#gh-answer")
    # Table 3-4 stops it at 35 m, and 0.6 A I = 0.6 × 0.35.
    assert "limit of 35 m" in said and "0.210 Wp" in said
    page = visit(national_map, f"{SITE}&{BUILDING}&edition=5&soil=I&ss=1.2&s1=0.4")
    # SDS = 2/3 × 1.2 on class I.
    assert all(load in page.inner_text("#gh-answer") for load in ("0.160 Wp", "0.520 Wp"))


def test_a_list_on_the_map_leaves_the_site_picked_when_the_edition_changes(visit, national_map):
    page = visit(national_map, BUILDING)
    page.click("#gh-list summary")
    page.fill("#gh-list-text", "Plot,29.68,52.47")
    page.click("#gh-list-show")
    page.click(".gh-worst button")
    page.select_option("#gh-soil", "II")
    page.select_option("#gh-edition", "4")
    page.wait_for_function("geohazard.state.sites.edition === 4")
    assert results(page) == as_shown(edition=4, soil="II")


@pytest.mark.parametrize("lang", ["en", "fa"])
@pytest.mark.parametrize("edition", [3, 4, 5])
def test_the_sheet_is_one_page_of_what_its_edition_uses(visit, national_map, lang, edition):
    say = Phrases(lang)
    # On a trace, where the warnings are most.
    page = visit(national_map, f"point=35.489,51.5&edition={edition}&lang={lang}")
    page.clock.set_fixed_time(datetime(2026, 3, 25, 12, tzinfo=UTC))
    page.evaluate("""addEventListener("beforeprint", () => {
        window.printed = ["gh-sheet-head", "gh-sheet"]
            .map((id) => document.getElementById(id).textContent).join();
    })""")
    for building in ("", "&system=intermediate-concrete-frame&height=48&storeys=15&group=2"):
        page.evaluate(
            "more => { history.replaceState(null, '', location.hash + more); onhashchange() }",
            building,
        )
        assert len(pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages) == 1
        printed = page.evaluate("window.printed")
        assert (
            "1405/01/05" in printed
            and re.search("2026.03.25", printed)
            and say("sign_licence") in printed
        )
        assert printed.count(say("names_labelled")) == printed.count(say("source_faults")) <= 1
        assert not FLAG.search(printed + page.text_content("#gh-panel"))
        assert ("Nv" in page.inner_text("#gh-summary")) == (edition == 3)
        assert (say("factors") in printed) == (edition == 3)
    assert results(page)[1] in printed and "48.00" in printed
    assert page.text_content("#gh-panel").count(say("names_labelled")) == 1


@pytest.mark.parametrize("width", [390, 900])
@pytest.mark.parametrize("lang", ["en", "fa"])
def test_no_tile_or_short_choice_is_clipped(visit, national_map, lang, width):
    clipped = """() => [...document.querySelectorAll(
        "#gh-scroll, .gh-tiles, .gh-tiles div, .gh-grid td, .gh-grid th"
    )].filter((node) => node.scrollWidth > node.clientWidth + 1).map((node) => node.textContent)"""
    size = {"width": width, "height": 800}
    page = visit(national_map, f"{SITE}&{BUILDING}0&lang={lang}", viewport=size)
    for edition in "345":
        page.select_option("#gh-edition", edition)
        assert page.evaluate(clipped) == []
        assert page.locator("#gh-soil").bounding_box()["width"] > 140


def test_the_design_words_replace_none_of_the_pages():
    sent = building_rules.phrases("en")
    others = Phrases("en", "drawing", "page", "run").all.keys() | table("scenario/words").keys()
    assert sent.keys() & others == set()
    assert all(building_rules.phrases("fa").values()) and all(sent.values())


def test_the_served_page_sends_the_building_for_its_report(server, visit):
    page = visit(server, f"{SITE}&{BUILDING}&edition=5&regular=no")
    curve = page.locator("#gh-spectrum > svg [data-curve=code]")
    worst = curve.get_attribute("points")
    page.select_option("#gh-soil", "I")
    assert curve.get_attribute("points") != worst
    with (
        page.expect_request("**/report?*") as asked,
        page.expect_download(timeout=120_000) as saved,
    ):
        page.click("#gh-reports [value=docx]")
    assert saved.value.path().read_bytes().startswith(b"PK")
    query = dict(parse_qsl(urlsplit(asked.value.url).query)) | {"format": "json"}
    report = page.request.get(f"{server}api/v1/report", params=query).json()["building"]
    assert f"{report['base_shear_kn']:.1f} kN" == results(page)[2]
    assert report["requirements"]["dynamic_analysis"]["reason"] == "if_irregular"
    page.fill("#gh-height", "")
    page.click("#gh-reports [value=pdf]")
    assert "the height" in page.inner_text("#gh-report-status.gh-problem")


def test_the_servers_sentences_lose_their_flags(server, visit):
    page, detail = visit(server, SITE, expected_error="422"), "It is in metres. Give --crs too."
    page.route("**/report?*", lambda route: route.fulfill(status=422, json={"detail": detail}))
    page.click("#gh-reports [value=pdf]")
    assert page.inner_text("#gh-report-status.gh-problem") == without_flags(detail) != detail
