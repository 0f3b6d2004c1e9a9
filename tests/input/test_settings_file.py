"""An office's file of options."""

import inspect
import json

import docx
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import geohazard
from geohazard._run.docstrings import argument_names

from ..conftest import raster

OFFICE = """# دفتر فنی
edition = 5
lang = "fa"
ss = 'maps\\ss.tif'
s1 = "maps/s1.tif"
displacement-mm = 100
paper = "A4"
encoding = "utf-8"
"""


@pytest.fixture
def office(write, tmp_path):
    (tmp_path / "maps").mkdir()
    for name, value in (("ss", 1.0), ("s1", 0.4)):
        raster(tmp_path / "maps" / f"{name}.tif", [[value]])
    return write("office.toml", OFFICE)


def looked_up(cli, *arguments):
    return json.loads(cli("lookup", "Tehran", "--json", *arguments).out)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1256"])
def test_the_file_gives_the_edition_layers_and_language(cli, office, write, encoding):
    write(office.name, OFFICE.replace("\n", "\r\n").replace("ی", "ي"), encoding)
    site = looked_up(cli, "--settings", office)
    assert (site["edition"], site["ss"], site["wall_displacement_mm"]) == (5, 1.0, 100)
    assert site["settings_file"] == "office.toml" and "ویرایش" in site["edition_note"]


def test_what_is_given_beside_it_wins(cli, office):
    site = looked_up(cli, "--settings", office, "--ss", 1.2, "--lang", "en")
    assert (site["ss"], site["s1"]) == (1.2, 0.4) and "5th" in site["edition_note"]
    assert looked_up(cli, "--settings", office, "--edition", 3)["edition"] == 3
    assert looked_up(cli, "--settings", office, "--upper-bound")["ss"] == 1.4
    assert geohazard.lookup("Tehran", settings=office, edition=4, ss=None).edition == 4


def test_one_way_of_giving_the_soil_replaces_another(write):
    file = write("a.toml", "soil_profile = '30:200'")
    assert geohazard.lookup("Qom", settings=file).soil_type == "III"
    assert geohazard.lookup("Qom", settings=file, soil="I").soil_type == "I"


def test_every_output_names_it(cli, office, write, tmp_path):
    sites = write("sites.csv", "lat,lon\n35.7,51.4\n")
    for command in (
        ["lookup", "Tehran"], ["spectrum", "Tehran"], ["wall", "Tehran"], ["scenario", "Tehran"],
        ["building", "Tehran", "--height-m", 9, "--storeys", 3, "--system", "C1"],
        ["screen", sites, "-o", tmp_path / "out.csv"],
        ["zoning", "Tehran", "--radius-km", 1, "-o", tmp_path / "zoning"],
    ):  # fmt: skip
        assert "تنظیمات: office.toml" in cli(*command, "--settings", office).out, command
    assert pd.read_csv(tmp_path / "out.csv").iloc[0, -1] == "office.toml"
    assert '"settingsFile":"office.toml"' in (tmp_path / "zoning" / "map.html").read_text("utf-8")
    geohazard.report("Tehran", settings=office, output=tmp_path / "a.docx")
    paragraphs = [each.text for each in docx.Document(tmp_path / "a.docx").paragraphs]
    assert any("تنظیمات: office.toml" in text for text in paragraphs)


def test_a_command_without_hazard_options_takes_what_it_can(cli, office):
    assert "ویرایش پنجم" in cli("systems", "--settings", office).out
    assert "منبع" in cli("sources", "--settings", office).out


def test_every_function_that_takes_the_file_reads_it(write):
    file = write("bad.toml", "editon = 5")
    functions = [
        f for name in geohazard.__all__ if inspect.isfunction(f := getattr(geohazard, name))
    ]
    taking = [function for function in functions if "settings" in argument_names(function)]
    assert len(taking) >= 12
    for function in taking:
        with pytest.raises(geohazard.OptionError, match="try edition"):
            function("Qom", settings=file)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lang = fa", "not TOML"),
        ('faults = "C:\\Users\\a.shp"', "single quotes"),
        ('faults = "D:\\tehran\\faults.shp"', "single quotes"),
        ("[office]\nedition = 5", "square brackets"),
        ("output = 'a.csv'", "no option that it can hold"),
        ("edition = 6", "edition"),
        ("edition = true", "edition"),
        ("lang = 'de'", "lang"),
        ("faults = 3", "name of a file"),
        ("upper_bound = 'yes'", "upper-bound"),
        ("wall-regions = 'a.shp'\nwall_regions = 'b.shp'", "twice"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(refused, write, text, cause):
    said = refused("lookup", "Qom", "--settings", write("office.toml", text))
    assert "office.toml" in said and cause in said


def test_an_output_never_replaces_it(write):
    file = write("office.csv", "edition = 4")
    with pytest.raises(geohazard.FileError):
        geohazard.spectrum("Qom", settings=file, output=file)
    assert file.read_text() == "edition = 4"


KEYS = st.sampled_from(
    [
        "edition",
        "zone",
        "ss",
        "soil",
        "vs30",
        "soil_profile",
        "crs",
        "distance",
        "tavakoli_province",
    ]
)
VALUES = st.sampled_from(
    ["3", "'4'", "'x'", "''", "1.5", "true", "[1, 2]", "[]", "2020-01-01", "nan", "[{a = 1}]"]
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.dictionaries(KEYS, VALUES, max_size=2))
def test_any_value_is_taken_or_refused_in_words(write, entries):
    file = write("a.toml", "\n".join(f"{key} = {value}" for key, value in entries.items()))
    try:
        named = geohazard.lookup(35.7, 51.4, settings=file).settings_file
    except geohazard.GeohazardError as error:
        named = error.message("fa") and "a.toml"
    assert named == "a.toml"
