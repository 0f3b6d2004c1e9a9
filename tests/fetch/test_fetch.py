"""Downloads from a server on loopback, of files made here."""

import functools
import hashlib
import http.server
import json
import threading
import zipfile
from dataclasses import replace

import pytest

import geohazard
from geohazard._cli.main import main
from geohazard._jobs.fetch import api
from geohazard._jobs.fetch.persian_names import persian_among

TRACE = {"type": "LineString", "coordinates": [[54.0, 33.0], [54.6, 33.0]]}
SQUARE = {"type": "Polygon", "coordinates": [[[54, 33], [54.1, 33], [54.1, 33.1], [54, 33]]]}
SEAT = {"type": "Point", "coordinates": [54.05, 33.02]}


def collection(*features):
    listed = [{"type": "Feature", "properties": p, "geometry": g} for p, g in features]
    return json.dumps({"type": "FeatureCollection", "features": listed})


def geonames_row(name, others, kind, code, county):
    cells = ["1", name, name, others, "31.65", "53.85", kind, code, "IR", "", "40", county]
    return "\t".join(cells + [""] * 7)


@pytest.fixture
def served(tmp_path, monkeypatch):
    """The folder of sources. Every layer's address is this server, and its hashes these files'."""
    folder, tags = tmp_path / "served", {"tags": {"name": "شهرستان نمونه", "name:en": "Sample"}}
    folder.mkdir()
    fault = {"fid": 7, "name": "Sample", "dip": 45.0, "dip_dir": "N", "lsd": 15.0}
    (folder / "c_asia_faults.geojson").write_text(collection((fault, TRACE)))
    for name in ("a.geojson", "b.geojson"):
        (folder / name).write_text(collection((tags, SQUARE), ({}, SEAT)))
    with zipfile.ZipFile(folder / "IR.zip", "w") as archive:
        rows = [
            geonames_row("Shahrestan-e Taft", "شهرستان تفت", "A", "ADM2", "9"),
            geonames_row("Deh-e Nemuneh", "ده نمونه", "P", "PPL", "9"),
        ]
        archive.writestr("IR.txt", "\n".join(rows))

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    server = http.server.HTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=folder))
    threading.Thread(target=server.serve_forever, daemon=True).start()

    def pinned(*names):
        return {n: hashlib.sha256((folder / n).read_bytes()).hexdigest() for n in names}

    files = {
        "faults": pinned("c_asia_faults.geojson"),
        "counties": pinned("a.geojson", "b.geojson"),
        "villages": {"IR.zip": ""},
        "ss-s1": {"hazard.js": ""},
    }
    address = f"http://127.0.0.1:{server.server_port}/"
    layers = {n: replace(each, address=address, files=files[n]) for n, each in api.layers().items()}
    monkeypatch.setattr(api, "layers", lambda: layers)
    monkeypatch.setenv("GEOHAZARD_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    yield folder
    server.shutdown()
    server.server_close()


def fetched(capsys, *arguments):
    assert main(["fetch", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)["layers"]


def test_listing_downloads_nothing(served, capsys):
    assert [layer["path"] for layer in fetched(capsys)] == [None] * 4


def test_faults_count_only_when_named_and_are_credited(served, capsys):
    before = geohazard.lookup(33.1, 54.3)
    (layer,) = fetched(capsys, "faults")
    assert f'--faults "{layer["path"]}"' in layer["use"]
    assert geohazard.lookup(33.1, 54.3) == before
    site = geohazard.lookup(33.1, 54.3, faults=layer["path"])
    assert (site.fault_id, site.rupture_distance_km) == ("STY_7", 0)
    assert main(["lookup", "33.1", "54.3", "--faults", layer["path"]]) == 0
    assert "Credit: R. Styron" in capsys.readouterr().out


def test_villages_place_a_name(served, capsys):
    (layer,) = fetched(capsys, "villages")
    site = geohazard.lookup("ده نمونه، تفت", places=layer["path"])
    assert (site.latitude, site.longitude, site.credits) == (31.65, 53.85, (layer["credit"],))


def test_counties_come_from_a_folder_without_their_seats(served, capsys):
    (layer,) = fetched(capsys, "counties", "--from", str(served))
    features = json.loads(api.layers()["counties"].paths[0].read_bytes())["features"]
    assert [f["properties"]["name_en"] for f in features] == ["Sample"] * 2
    assert layer["path"]


@pytest.mark.parametrize(
    ("name", "file", "content", "cause"),
    [
        ("faults", "c_asia_faults.geojson", b"{}", "SHA-256"),
        ("counties", "b.geojson", None, "HTTP 404"),
        ("villages", "IR.zip", b"<html>blocked</html>", "not GeoNames"),
    ],
)
def test_a_failure_keeps_what_was_there(served, capsys, name, file, content, cause):
    fetched(capsys, name)
    path = api.layers()[name].paths[0]
    before = path.read_bytes()
    (served / file).write_bytes(content) if content else (served / file).unlink()
    assert main(["fetch", name]) == 2
    assert cause in capsys.readouterr().err
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], before)


@pytest.mark.parametrize(
    ("latin", "names", "persian"),
    [
        ("Sanandaj", "Senne,سنە,سنه,سنندج", "سنندج"),
        ("Mahabad", "مەهاباد,سابلاغ,مَهاباد,مهاباد", "مهاباد"),
        ("Kermanshah", "کرماشان,كرمانشاه,کرمانشاه,باختران", "کرمانشاه"),
        ("Khorramshahr", "محمره,المحمرة,خرمشهر", "خرمشهر"),
        ("Qqq", "Qqq", ""),
    ],
)
def test_the_persian_name_is_the_one_that_sounds_like_the_latin(latin, names, persian):
    assert persian_among(names.split(","), latin) == persian
