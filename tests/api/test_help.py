"""`help()` explains every argument and field, and the examples in it are true."""

import dataclasses
import doctest
import inspect
import re
import subprocess
import sys
import tomllib

import nbclient
import nbformat
import pytest

import geohazard
from geohazard._run.docstrings import argument_names
from geohazard._text.docstrings import completed, entries
from tools import keywords, results_page

from ..conftest import ROOT

FUNCTIONS = [n for n in geohazard.__all__ if inspect.isfunction(getattr(geohazard, n))]
# A name's ending, and how its explanation must state that unit. The first that fits counts.
UNITS = {
    "_kn_m3": "kN/m³", "_kn_m": "kN[/·]m", "_cm_s": "cm/s", "_kn": "kN", "_km2": "km²",
    "_km": "km", "_mm": "mm", "_m": "m", "_s": "s", "_hz": "Hz", "_deg": "degrees|°",
    "_percent": "percent", "pga_g": "g",
}  # fmt: skip


def lacks_its_unit(name, entry):
    unit = next((unit for ending, unit in UNITS.items() if name.endswith(ending)), None)
    return unit and not re.search(rf"(?<![A-Za-z/])({unit})(?![A-Za-z/])", entry.partition("\n")[2])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_argument_is_explained_with_its_unit_and_default(name):
    function = getattr(geohazard, name)
    explained = entries(function.__doc__, "Parameters")
    assert sorted(explained) == sorted(argument_names(function))
    assert [each for each, entry in explained.items() if lacks_its_unit(each, entry)] == []
    parameters = inspect.signature(function).parameters
    for argument, entry in explained.items():
        default = parameters[argument].default if argument in parameters else None
        heading = entry.partition("\n")[0]
        if default is None:
            assert re.search("optional$|, default ", heading), heading
        elif default is not inspect.Parameter.empty:
            assert heading.endswith(f", default {default!r}")
    assert entries(function.__doc__, "Returns") and not re.search(
        "--[a-z]|{fields}", function.__doc__
    )


@pytest.mark.parametrize("record", results_page.records(), ids=lambda record: record.__name__)
def test_every_field_is_explained_with_its_unit(record):
    explained = entries(record.__doc__, "Attributes")
    names = [field.name for field in dataclasses.fields(record) if field.name[0] != "_"]
    assert sorted(explained) == sorted(names)
    assert [name for name, entry in explained.items() if lacks_its_unit(name, entry)] == []


def test_a_missing_unit_is_noticed():
    assert lacks_its_unit("height_m", "height_m\n    The height, mm.")
    assert not lacks_its_unit("height_m", "height_m\n    The height, m.")


def test_a_written_entry_comes_before_the_tables():
    written = "Does it.\n\nParameters\n----------\nb, c\n    Mine.\n\nReturns\n-------\nint"
    known = {"a": "a\n    First.", "b": "b\n    Second.", "unused": "unused\n    No."}
    assert completed(written, "Parameters", "abc", known) == (
        written.replace("b, c\n", "a\n    First.\nb, c\n")
    )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_gives_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(getattr(geohazard, name).__doc__, {}, name, "", 0)
    assert any(f"geohazard.{name}(" in each.source for each in example.examples)
    assert any(each.want for each in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_the_notebook_goes_from_a_spreadsheet_to_a_map(tmp_path):
    notebook = nbformat.read(ROOT / "docs" / "spreadsheet_to_map.ipynb", 4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    shown = [
        out["data"] for cell in notebook.cells for out in cell.get("outputs", ()) if "data" in out
    ]
    assert "<iframe" in shown[-1]["text/html"] and "School in Tabriz" in shown[-1]["text/html"]
    result = geohazard.screen(tmp_path / "schools_hazard.xlsx")
    assert result["design_acceleration"][0] == 0.35
    assert (tmp_path / "schools.html").is_file()


@pytest.mark.parametrize("tool", [keywords, results_page], ids=lambda tool: tool.TARGET.name)
def test_a_generated_file_is_up_to_date(tool):
    assert tool.TARGET.read_text(encoding="utf-8") == tool.text(), "run make generated"


def test_lookup_refuses_an_unknown_keyword_as_any_function_does():
    with pytest.raises(TypeError, match=r"lookup\(\) .*editon"):
        geohazard.lookup("Qom", editon=4)


def test_it_works_with_its_docstrings_stripped():
    code = "import geohazard as g; g.screen, g.Building; print(g.lookup('Tabriz').zone)"
    assert subprocess.check_output([sys.executable, "-OO", "-B", "-c", code]).strip() == b"1"


def test_the_citation_names_this_version():
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert f"\nversion: {geohazard.__version__}\n" in citation
    assert project["description"] in citation
