"""Describes the public interface, one fact a line, through public doors alone.

To pin a release, copy the last one's `given` folder into a new one, and run this on that release:

    PYTHONPATH=<its checkout> python -P tests/release/record.py tests/release/<commit>

The folder `fetched` holds what that release's `geohazard fetch` made of the small downloads in
tests/fetch/test_fetch.py.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import sys
import tempfile
import tomllib
import typing
from importlib.metadata import entry_points
from pathlib import Path

import httpx
import numpy as np
import openpyxl
import pandas as pd
import pyogrio

import geohazard

SAVED_FORMATS = ("csv", "xlsx", "gpkg", "geojson", "kml", "kmz", "parquet")
FRAME = "35.8 51.43 --height-m 30 --storeys 9 --system C-1 --weight-kn 9000"
STOREYS = "01b1b36/given/storeys.csv"
WALL = "--wall-height-m 6 --friction-angle-deg 34"
REFUSED = ("place=Astaneh", "place=Narnia", "place=1,1", "place=0,0", "place=Qom&zone=9", "a=1&a=2")
# One request for each way in which the server refuses, with the file that it sends.
BAD_REQUESTS = {
    **{f"GET lookup?{query}": None for query in REFUSED},
    "GET spectrum?q=Qom&edition=5": None,
    "GET building?q=Qom": None,
    "GET places": None,
    "GET nowhere": None,
    "GET screen": None,
    "POST screen": None,
    "POST screen?format=csv": ("empty.csv", b""),
}


def printed(*arguments):
    (command,) = entry_points(group="console_scripts", name="geohazard")
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        assert command.load()(list(map(str, arguments))) == 0
    return out.getvalue()


def _arguments(name, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind is each.VAR_KEYWORD:
            (options,) = typing.get_args(each.annotation)
            yield from (f"keyword {name} {key}" for key in options.__annotations__)
        elif each.name != "self":
            if each.kind is not each.KEYWORD_ONLY:
                yield f"position {name} {place}"
            if each.kind is not each.POSITIONAL_ONLY:
                yield f"keyword {name} {each.name}"
            if each.default is not each.empty:
                yield f"default {name} {each.name} {each.default!r}"


def python_facts():
    for name in geohazard.__all__:
        yield f"name {name}"
        thing = getattr(geohazard, name)
        if inspect.isfunction(thing):
            yield from _arguments(name, thing)
            continue
        bases = (base.__name__ for base in thing.__mro__[1:])
        yield from (f"base {name} {b}" for b in bases if b.endswith(("Error", "Warning")))
        for method, function in inspect.getmembers(thing, inspect.isfunction):
            if method[0] != "_" or (method == "__init__" and issubclass(thing, Exception)):
                yield from _arguments(f"{name}.{method}", function)
        if dataclasses.is_dataclass(thing):
            own = (field.name for field in dataclasses.fields(thing))
            yield from (f"attribute {name} {field}" for field in own if field[0] != "_")


def command_facts():
    for command in re.findall(r"(?m)^ {2,4}([a-z]+) {2,}", printed("--help")):
        for line in re.findall(r"(?m)^  (-\S+(?: \S+)*)", printed(command, "--help")):
            yield from (f"flag {command} {f}" for f in re.findall(r"(?:^|, )(-[-\w]+)", line))


def route_facts(address):
    with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
        for route, methods in client.get("openapi.json").json()["paths"].items():
            for method, described in methods.items():
                for each in described["parameters"]:
                    fact = f"route {method} {route} {each['name']}"
                    yield from (fact, *(f"{fact}={v}" for v in each["schema"].get("enum", ())))
        for query in ("lat=35.8&lon=51.43", "q=Qom", "name=Qom", *REFUSED):
            answer = client.get(f"api/v1/lookup?{query}")
            yield f"answer {query} {answer.status_code} {answer.json().get('error')}"
        yield from _keys("refusal", client.get(f"api/v1/lookup?{REFUSED[0]}").json())
        yield from _keys("places", client.get("api/v1/places?q=Qom").json())


def refusal_facts(address):
    with httpx.Client(base_url=f"{address}api/v1/", trust_env=False, timeout=60) as client:
        for request, file in BAD_REQUESTS.items():
            answer = client.request(*request.split(), files=file and {"file": file})
            body = answer.json()
            yield f"refused {request} {answer.status_code} {body['error']} {body['code']}"
            yield from (f"refused {request} has {key}" for key in body)


def _keys(path, value):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"field {path}.{key}"
            if key not in ("provenance", "site") and not key.startswith("by_"):
                yield from _keys(f"{path}.{key}", item)
    elif isinstance(value, list) and value:
        yield from _keys(path, value[0])


def result_facts(given, scratch):
    times = np.arange(2000) / 100
    motion = np.random.default_rng(1).normal(0, 0.05, (3, 2000)) * np.sin(times * np.pi / 20)
    np.savetxt(scratch / "motion.txt", np.c_[times, motion.T], "%.5f")
    record = "--units g --components N,E,V --place Qom --period-s 1"
    for command, *arguments in (
        ["lookup", "Bam"],
        ["spectrum", "35.8 51.43"],
        ["building", *FRAME.split()],
        ["wall", "Qom", *WALL.split()],
        ["report", "Qom"],
        ["systems"],
        ["sources"],
        ["record", scratch / "motion.txt", *record.split()],
        ["screen", given / "sites.csv"],
        ["zoning", "Tabriz", "--radius-km", 8, "-o", scratch],
        ["scenario", given / "sites.csv"],
        ["scenario", "Qom"],
        ["building", "Qom", "--system", "C-1", "--storey-table", given.parents[1] / STOREYS],
        ["fetch"],
    ):
        yield from _keys(command, json.loads(printed(command, *arguments, "--json")))
    yield from (f"file zoning {path.name}" for path in scratch.iterdir() if path.stem != "motion")
    for layer, _ in pyogrio.list_layers(scratch / "zoning.gpkg"):
        fields = pyogrio.read_info(scratch / "zoning.gpkg", layer=layer)["fields"]
        yield from (f"column zoning.gpkg {layer} {name}" for name in fields)
    for sheet in openpyxl.load_workbook(scratch / "summary.xlsx"):
        yield from (f"column summary.xlsx {sheet.title} {cell.value}" for cell in sheet[1])


def in_order(table, names):
    """A new column may only follow these. The geometry stays last, after any new one."""
    names = [name for name in names if name != "geometry"]
    return (f"order {table} {place:02} {name}" for place, name in enumerate(names))


def order_facts(given, scratch):
    """After `result_facts`, whose files it reads."""
    sites = pd.read_csv(given / "sites.csv")
    for name, frame in {
        "screen": geohazard.screen(sites[["lat", "lon"]]),
        "screen buildings": geohazard.screen(sites),
        "screen buildings edition 5": geohazard.screen(sites, edition=5, ss=1.0, s1=0.4),
        "scenario": geohazard.scenario(sites),
    }.items():
        yield from in_order(name, frame.columns)
    for layer, _ in pyogrio.list_layers(scratch / "zoning.gpkg"):
        fields = pyogrio.read_info(scratch / "zoning.gpkg", layer=layer)["fields"]
        yield from in_order(f"zoning.gpkg {layer}", fields)
    for name, sheet in pd.read_excel(scratch / "summary.xlsx", None, engine="openpyxl").items():
        yield from in_order(f"summary.xlsx {name}", sheet.columns)
    geohazard.spectrum("Qom", output=scratch / "spectrum.csv")
    geohazard.record(
        scratch / "motion.txt", units="g", components="N,E,V", output=scratch / "record.csv"
    )
    for name in ("spectrum.csv", "record.csv"):
        yield from in_order(name, pd.read_csv(scratch / name).columns)
    area = geohazard.scenario_file("Qom", scratch / "area", radius_km=5)
    yield from (f"file scenario {path.name}" for path in area.files)


def code_facts(given):
    table = geohazard.screen(pd.read_csv(given / "sites.csv"))
    for name in ("status", "reason", "building_status", "zone_basis", "wall_region"):
        yield from (f"code {name} {code}" for code in table[name].cat.categories)
    for path in Path(geohazard.__file__).parent.rglob("*.toml"):
        for key in tomllib.loads(path.read_text(encoding="utf-8")):
            if path.stem == "warnings" or key.startswith("warning_"):
                yield f"code warning {key.removeprefix('warning_')}"
            elif path.stem == "messages":
                yield f"code message {key}"
            elif key.startswith("why_"):
                yield f"code why {key.removeprefix('why_')}"
    for edition in (3, 4):
        for system in json.loads(printed("systems", "--json", "--edition", edition)):
            yield f"code system {edition} {system['system']} {system['row']}"


def interface(given, address):
    with tempfile.TemporaryDirectory() as scratch:
        return {
            *python_facts(),
            *command_facts(),
            *route_facts(address),
            *refusal_facts(address),
            *result_facts(given, Path(scratch)),
            *order_facts(given, Path(scratch)),
            *code_facts(given),
        }


def pin(folder):
    from benchmarks.server_load import running_server

    given = folder / "given"
    with running_server() as address:
        facts = "".join(f"{fact}\n" for fact in sorted(interface(given, address)))
    (folder / "interface.txt").write_text(facts, encoding="utf-8")
    for suffix in SAVED_FORMATS:
        geohazard.screen_file(given / "sites.csv", folder / f"result.{suffix}")
        geohazard.scenario_file(
            given / "sites.csv", folder / f"scenario.{suffix}", rupture=given / "rupture.geojson"
        )
    with tempfile.TemporaryDirectory() as scratch:
        geohazard.zoning("Qom", scratch, radius_km=1)
        (folder / "zoning.gpkg").write_bytes(Path(scratch, "zoning.gpkg").read_bytes())


if __name__ == "__main__":
    pin(Path(sys.argv[1]))
