import json
import os
import re
import subprocess
import sys

import pytest
import shapely

import geohazard
from geohazard._cli.main import main
from geohazard._text.messages import table

from ..conftest import layer


def test_the_screen_gives_values_kinds_and_warnings(cli):
    code, out, err = cli("lookup", "35.80", "51.43")
    assert (code, err) == (0, "")
    assert re.search(r"Design acceleration A +0\.35 g +\[code\]", out)
    assert re.search(r"2\.3 km to North Tehran \(ME_IR108\)", out)
    assert re.search(r"kh at 50 mm +0\.127 +\[paper\]", out)
    assert "never proves a site clear" in " ".join(out.split())


def test_json_is_the_record(cli):
    out = cli("lookup", "Astaneh,", "Gilan", "--json", "--edition", "۴", "--magnitude", "6/8").out
    assert json.loads(out) == geohazard.lookup("Astaneh, Gilan", edition=4, magnitude=6.8).to_dict()


def test_persian_survives_a_console_without_it():
    command = [sys.executable, "-m", "geohazard", "lookup", "تبریز", "--lang", "fa"]
    out = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "شتاب مبنای طرح A: 0.35 g [الزام آیین‌نامه]" in out.decode()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("33.3 44.4", "outside Iran"),
        ("-35.7 51.4", "outside Iran"),
        ("51.4 35.7", "swapped"),
        ("51.4 35.7 --lang fa", "جابه‌جا"),
        ("nan 51.4", "NaN"),
        ("0 0", "placeholder"),
        ("535000 3950000", "--crs"),
        ("3950000 535000 --crs 39N", "swapped"),
        ("535000 3950000 --crs 12", "38 to 41"),
        ("535000 3950000 --crs nonsense", "not a known system"),
        ("Tabriz --zone 5", "zone must be"),
        ("Tabriz --edition 6", "from 3 to 5"),
        ("Tabriz --magnitude nan", "not a number"),
        ("Tabriz --magnitude 12", "magnitude must be"),
        ("Tabriz --tavakoli-province 21", "1 to 20"),
        ("Tabriz --displacement-mm 10", "25 to 200"),
        ("Tabriz, Narnia", "no province"),
        ("", "required"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(cli, arguments, cause):
    code, out, err = cli("lookup", *arguments.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_sources_prints_the_manifest(cli):
    assert "CC BY-SA 4.0" in cli("sources").out
    assert "faults.geojson" in [
        x["file"] for x in json.loads(cli("sources", "--json").out)["layers"]
    ]


COMMANDS = list(table("jobs/commands"))


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_speaks_either_language(command, capsys):
    def shown(*arguments):
        with pytest.raises(SystemExit, match="0"):
            main([*command.split(), *arguments])
        return capsys.readouterr().out

    english, persian = shown("--help"), shown("--help", "--lang", "fa")
    assert english.startswith(f"usage: geohazard {command}")
    assert persian.startswith(f"کاربرد: geohazard {command}")
    assert not re.search(r" (the|of|and|or|default|options)\b", persian)
    assert re.findall(r"(?m)^  -\S+", english) == re.findall(r"(?m)^  -\S+", persian)


@pytest.mark.parametrize(
    ("arguments", "english", "persian"),
    [
        ("", "required: COMMAND", "باید داده شوند"),
        ("lookpu Qom", 'no command "lookpu"', "فرمانی به نام"),
        ("lookup", "required: PLACE", "باید داده شوند"),
        ("zoning Fars", "required: -o DIR", "باید داده شوند"),
        ("lookup Qom --zon 1", "unrecognized arguments: --zon", "شناخته نشد"),
        ("lookup Qom --zone", "--zone: expected a value", "نیاز دارد"),
        ("lookup Qom --json=1", "--json: it takes no value", "نمی‌گیرد"),
        ("lookup Qom --zone x", '--zone: "x" is not a number', "عدد نیست"),
        ("screen missing.csv", "does not exist", "پیدا نشد"),
    ],
)
def test_argument_errors_speak_either_language(refused, arguments, english, persian):
    assert english in refused(*arguments.split())
    assert persian in refused(*arguments.split(), "--lang=fa")
    assert persian in refused("--lang", "fa", *arguments.split())


def test_a_warning_speaks_either_language(cli, tmp_path):
    path = tmp_path / "short.geojson"
    layer([shapely.LineString([(51, 35), (51, 35.01)])]).to_file(path)
    assert "warning: --faults" in cli("lookup", "Qom", "--faults", path).err
    said = cli("lookup", "Qom", "--faults", path, "--lang", "fa").err
    assert said.startswith("هشدار") and "گسل کوتاه" in said


def test_a_program_that_calls_main_keeps_its_own_ending(tmp_path):
    (script := tmp_path / "mine.py").write_text(
        "import sys; from geohazard._cli.main import main\n"
        "sys.argv = ['geohazard', 'lookup', 'Qom']; main(); sys.exit(7)"
    )
    assert subprocess.run([sys.executable, script], capture_output=True).returncode == 7
