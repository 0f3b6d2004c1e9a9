"""The sheet that an engineer signs, and a building on one screen."""

import datetime
import json
import re
import zipfile

import docx
import numpy as np
import pandas as pd
import pytest
from PIL import Image

import geohazard
from geohazard._output import site_rows
from geohazard._text.catalogue import Phrases

from .test_report import pages

NORTH_TEHRAN = (35.8, 51.43)
SIX_STOREYS = {
    "height_m": 20,
    "storeys": 6,
    "system": "special-concrete-frame",
    "weight_kn": 14_000,
}
EDITIONS = {3: {}, 4: {"edition": 4}, 5: {"edition": 5, "upper_bound": True}}
FLAG = re.compile(r"--[a-z]")


def sheet(folder, suffix="pdf", place=NORTH_TEHRAN, **options):
    path = folder / f"sheet.{suffix}"
    return geohazard.report(*place, output=path, **options), path


def word_text(path):
    """Without the marks of direction."""
    parts = re.findall(r"<w:t[ >][^<]*|</w:p>", docx.Document(path).element.xml)
    text = "".join("\n" if part == "</w:p>" else part.partition(">")[2] for part in parts)
    return re.sub("[\u200e\u200f]", "", text)


@pytest.mark.parametrize("lang", ["en", "fa"])
@pytest.mark.parametrize("edition", EDITIONS)
def test_an_ordinary_building_takes_two_pages(tmp_path, edition, lang):
    found, path = sheet(tmp_path, lang=lang, **SIX_STOREYS, **EDITIONS[edition])
    first, second = pages(path)
    building = found.building
    for value in (
        f"{building.seismic_coefficient:.4f}",
        f"{building.base_shear_kn:.1f}",
        "V = C W",
    ):
        assert value in first + second
    assert all(f"{storey.force:.1f}" in second for storey in building.storey_forces)
    assert not FLAG.search(first + second)


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_sheet_has_only_what_the_edition_uses(tmp_path, edition):
    text = word_text(sheet(tmp_path, "docx", **SIX_STOREYS, **EDITIONS[edition])[1])
    assert bool(re.search(r"\bN[av]\b", text)) == (edition == 3)
    for unasked in ("kh", "wall area", "Sedghi", "steel", "SHA-256"):
        assert not re.search(rf"\b{unasked}\b", text)
    assert text.count("GEM/EMME") == text.count("language model") == 1
    assert "Tehran, 35.8000° N" in text and "Signature" in text


def test_a_tower_with_the_most_warnings_still_takes_two(tmp_path):
    tower = {"height_m": 70, "storeys": 20, "system": "C-3", "compare_editions": True}
    found, path = sheet(tmp_path, place=(26.3, 61.2), edition=4, title="Long title " * 18, **tower)
    first, second = pages(path)
    assert "does not allow this system" in first and "Makran" in second
    assert all(f"{storey.force:.4f}" in second for storey in found.building.storey_forces)


@pytest.mark.parametrize("edition", EDITIONS)
def test_a_site_alone_keeps_its_proposals_under_their_own_headings(tmp_path, edition):
    found, path = sheet(tmp_path, **EDITIONS[edition])
    text, site = " ".join(pages(path)), found.site
    assert len(pages(path)) <= 2
    before, _, after = text.partition("Near-fault factors: a paper's proposal")
    assert (f"{site.nv:.2f}" in before) == (edition == 3) and f"Nv {site.nv:.2f}" in after
    assert f"{site.wall_kh:.3f}" in after.partition("Retaining-wall coefficients: a paper's")[2]


@pytest.mark.parametrize("lang", ["en", "fa"])
@pytest.mark.parametrize("edition", EDITIONS)
def test_no_flag_appears_even_in_full(tmp_path, edition, lang):
    more = {"spt_n": 5, "soil_factors": True, "compare_editions": True, "kh": 0.1, "full": True}
    _, path = sheet(tmp_path, "docx", lang=lang, **SIX_STOREYS, **EDITIONS[edition], **more)
    text = word_text(path)
    assert "SHA-256" in text and not FLAG.search(text) and "height-m" not in text


@pytest.mark.parametrize(
    ("place", "start"),
    [
        ("Tajrish, Tehran", "Tajrish, Tehran, 35."),
        ("Qom", "Qom, 34."),
        ("33.9 55", r"\d+ km from "),
    ],
)
def test_the_place_is_given_with_its_city(place, start):
    assert re.match(start, site_rows.title(geohazard.lookup(place), Phrases("en"), with_city=True))


@pytest.mark.parametrize(
    ("day", "solar"),
    [((2025, 3, 20), "1403/12/30"), ((2025, 3, 21), "1404/01/01"), ((2003, 12, 26), "1382/10/05")],
)
def test_the_solar_hijri_date(day, solar):
    assert solar in site_rows.dated(datetime.date(*day), Phrases("fa"))


def test_a_failed_check_of_masonry_is_in_the_headline(tmp_path):
    walls = {"masonry_unit": "brick", "wall_ratios_percent": "3,2.5"}
    house = {"height_m": 6, "storeys": 2, "system": "unreinforced-masonry"}
    text = word_text(sheet(tmp_path, "docx", **house, **walls)[1])
    assert text.index("not met") < text.index("At least one of the checks") < text.index("Zone")
    assert "Walls of: brick" in text and "%: 3, 2.5" in text and "soil type is" not in text


def test_the_height_limit_and_the_vertical_load_are_given(cli):
    size = ["building", 35.7, 51.4, "--height-m", 40, "--storeys", 12]
    said = cli(*size, "--system", "intermediate-concrete-frame", "--edition", 4).out
    # Table 3-4 stops it at 35 m, and 0.6 A I = 0.6 × 0.35.
    assert "limit of 35 m" in said and "0.210 Wp" in said
    said = cli(
        *size, "--system", "C-1", "--edition", 5, "--soil", "I", "--ss", 1.2, "--s1", 0.4
    ).out
    # SDS = 2/3 × 1.2 on class I.
    assert "0.160 Wp" in said and "0.520 Wp" in said


def test_a_work_has_one_number_among_the_sources(tmp_path):
    text = word_text(sheet(tmp_path, "docx", **SIX_STOREYS)[1])
    assert len(re.findall(r"\[\d+\] Standard 2800", text)) == 1


def test_the_persian_word_file_is_finished(tmp_path):
    _, path = sheet(tmp_path, "docx", lang="fa", full=True, **SIX_STOREYS)
    with zipfile.ZipFile(path) as archive:
        parts = {
            name: archive.read(name).decode()
            for name in archive.namelist()
            if "word/" in name and name.endswith(".xml")
        }
    assert 'w:instr="PAGE"' in parts["word/footer1.xml"]
    assert 'w:bidi="fa-IR"' in parts["word/styles.xml"] and "ar-SA" not in parts["word/styles.xml"]
    file = docx.Document(path)
    for name in ("Title", "Subtitle", "Heading 1", "Heading 2"):
        assert not file.styles[name].element.xpath("w:rPr/w:spacing")
    moments = file.element.xpath("//w:r[contains(w:t, 'kN·m')]")
    assert moments and not any(run.xpath("w:rPr/w:rtl") for run in moments)


@pytest.mark.parametrize("lang", ["en", "fa"])
def test_the_web_page_prints_on_two_sheets(tmp_path, visit, lang):
    _, path = sheet(tmp_path, "html", lang=lang, **SIX_STOREYS, **EDITIONS[5])
    visit(path).pdf(path=tmp_path / "printed.pdf", prefer_css_page_size=True)
    assert len(pages(tmp_path / "printed.pdf")) <= 2


MODEL = ["--storey-stiffnesses-kn-m", "1e5,4e5,4e5,4e5,4e5,4e5", "--plan-length-m", 9, "--spt-n", 5]


@pytest.mark.parametrize("lang", ["en", "fa"])
@pytest.mark.parametrize("edition", [[], ["--edition", 4], ["--edition", 5, "--upper-bound"]])
@pytest.mark.parametrize(
    ("storeys", "more"), [(6, []), (10, []), (45, []), (6, [*MODEL, "--compare-editions"])]
)
def test_a_building_takes_one_screen(cli, lang, edition, storeys, more):
    size = ["--height-m", 3.2 * storeys, "--storeys", storeys, "--weight-kn", 9000]
    command = ["building", *NORTH_TEHRAN, *size, "--system", "C-1", "--lang", lang, *edition, *more]
    text, found = cli(*command).out, json.loads(cli(*command, "--json").out)
    assert len(text.splitlines()) <= 60
    shown = found["storey_forces"] if storeys <= 10 and not more else found["storey_forces"][-1:]
    assert all(f"{storey['force']:.1f}" in text for storey in shown)
    assert found["warning_messages"][0] in " ".join(text.split())


def test_full_gives_the_rest_and_the_json_has_it_either_way(cli):
    command = ["building", "Tehran", "--height-m", 20, "--storeys", 6, "--system", "C-1"]
    assert ["Special steel" in cli(*command, *more).out for more in ([], ["--full"])] == [
        False,
        True,
    ]
    assert cli(*command, "--json").out == cli(*command, "--json", "--full").out


def test_a_georeferenced_picture_goes_under_the_map(tmp_path):
    Image.new("RGB", (300, 200), "#00ff00").save(tmp_path / "scan.png")
    corners = [(0, 0, 37, 50), (300, 0, 37, 53), (0, 200, 35, 50), (300, 200, 35, 53)]
    points = pd.DataFrame(corners, columns=["x", "y", "latitude", "longitude"])
    made = geohazard.georeference(tmp_path / "scan.png", points, tmp_path / "base.tif")
    with zipfile.ZipFile(sheet(tmp_path, "docx", tiles=made.base_map)[1]) as archive:
        pixels = np.asarray(Image.open(archive.open("word/media/image1.png")).convert("RGB"))
    assert (np.abs(pixels - np.array([0, 255, 0])) < 8).all(axis=2).mean() > 0.2
