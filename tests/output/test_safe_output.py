"""Files that are in use, full disks, foreign settings, and limits that come early."""

import asyncio
import codecs
import csv
import io
import json
import os
import random
import sqlite3
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import shapely
from fastapi import HTTPException

import geohazard
from geohazard._input.batch import ReadOptions
from geohazard._input.readers import delimited
from geohazard._output.writers import sheets, workbook
from geohazard._web import job_queue

from ..conftest import layer


@pytest.fixture
def sites(tmp_path):
    (tmp_path / "sites.csv").write_text("name,lat,lon\nتبریز,38.08,46.29\n", encoding="utf-8")
    return tmp_path / "sites.csv"


def run(*arguments, **how):
    command = [sys.executable, "-m", "geohazard", *map(str, arguments)]
    return subprocess.run(command, stderr=subprocess.PIPE, check=False, **how)


def test_a_geopackage_that_is_held_open_is_truly_replaced(sites, tmp_path):
    path = tmp_path / "out.gpkg"
    geohazard.screen_file(sites, path, zone=4)
    with closing(sqlite3.connect(path, isolation_level=None)) as held:
        held.execute("PRAGMA journal_mode = WAL")
        held.execute("VACUUM")
        geohazard.screen_file(sites, path)
        read = "import pyogrio, sys; print(pyogrio.read_dataframe(sys.argv[1])['zone'][0])"
        assert subprocess.check_output([sys.executable, "-c", read, path]).strip() == b"1"


@pytest.mark.parametrize("name", ["PROJ_LIB", "PROJ_DATA"])
def test_other_softwares_proj_data_does_no_harm(tmp_path, name):
    (tmp_path / "proj.db").write_bytes(b"of another version")
    zoning = ("zoning", "Qom", "--radius-km", 1, "-o", tmp_path / "out")
    done = run(*zoning, env=os.environ | {name: str(tmp_path)}, stdout=subprocess.DEVNULL)
    assert done.returncode == 0, done.stderr


def test_redirected_csv_gets_excels_mark_and_a_pipe_does_not(sites, tmp_path):
    with (tmp_path / "out.csv").open("wb") as stream:
        run("screen", sites, stdout=stream)
    piped = run("screen", sites, stdout=subprocess.PIPE).stdout
    assert (tmp_path / "out.csv").read_bytes() == codecs.BOM_UTF8 + piped


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_named(sites):
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        done = run("screen", sites, stdout=full)
    assert done.returncode == 2 and b"disk is full" in done.stderr and b"Trace" not in done.stderr


def test_outer_rings_run_anticlockwise(tmp_path):
    plot = layer([shapely.box(51.4, 35.7, 51.41, 35.71, ccw=False)])
    for name in ("a.geojson", "a.kmz"):
        geohazard.screen_file(plot, tmp_path / name)
    (feature,) = json.loads((tmp_path / "a.geojson").read_bytes())["features"]
    kml = zipfile.ZipFile(tmp_path / "a.kmz").read("doc.kml").decode()
    points = kml.partition("<coordinates>")[2].partition("<")[0].split()
    rings = feature["geometry"]["coordinates"][0], [[*map(float, p.split(","))] for p in points]
    assert [shapely.LinearRing(ring).is_ccw for ring in rings] == [True, True]


def test_too_many_rows_are_refused_before_any_is_written(sites, tmp_path, monkeypatch):
    sites.write_text("lat,lon\n" + "35.7,51.4\n" * 50)
    monkeypatch.setattr(delimited, "batch_rows", lambda width: 25)
    monkeypatch.setattr(workbook, "MOST_ROWS", 40)
    monkeypatch.setattr(sheets.Sheet, "row", None)
    with pytest.raises(geohazard.FileError) as raised:
        geohazard.screen_file(sites, tmp_path / "out.xlsx")
    assert raised.value.code == "sheet_too_large"


def test_a_huge_record_is_refused_unparsed(tmp_path):
    (tmp_path / "long.txt").write_text("1 -2 3\n" * 1_400_000)
    with pytest.raises(geohazard.FileError, match="numbers, and the limit"):
        geohazard.record(tmp_path / "long.txt")


def test_work_ends_when_its_client_leaves():
    class Gone:
        async def is_disconnected(self):
            return True

    ended = []

    def work():
        try:
            job_queue.in_process(time.sleep, 300, seconds=300)
        finally:
            ended.append(True)

    # asyncio.run waits for the thread, and the thread for its process. The browser's tests may
    # hold this thread's loop.
    with ThreadPoolExecutor(1) as pool, pytest.raises(HTTPException):
        pool.submit(asyncio.run, job_queue.JobQueue().run(Gone(), work)).result()
    assert ended


@pytest.mark.parametrize("seed", range(40))
def test_the_quick_path_reads_what_the_csv_module_reads(tmp_path, monkeypatch, seed):
    chance = random.Random(seed)
    usual = ["007", "تبریز", '"a,b"', '"say ""x"""', " 1 ", "NA", "null", '""']
    odd = ["", " ", '"two\nlines"', 'a"b', "\u00a0", "p,q"]
    rows = (
        ",".join(chance.choice(odd if chance.random() < seed / 200 else usual) for _ in range(3))
        for _ in range(30)
    )
    end = chance.choice(["\n", "\r\n", "\r"])
    text = end.join(["name,lat,lon", *rows]) + chance.choice(["", end, end * 2])
    (tmp_path / "a.csv").write_bytes(text.encode())
    monkeypatch.setattr(delimited, "batch_rows", lambda width: 7)
    batches = delimited.read(tmp_path / "a.csv", ReadOptions(delimiter=",", header_row=1))
    found = [row for batch in batches for row in batch.table.to_numpy().tolist()]
    filled = [row for row in csv.reader(io.StringIO(text, newline="")) if "".join(row).strip()]
    assert [row[:2] for row in found] == [row[:2] for row in filled[1:]]


def test_a_refused_list_leaves_a_redirected_file_empty(tmp_path):
    (source := tmp_path / "in.csv").write_text("a,b\nx,y\n")
    with (output := tmp_path / "out.csv").open("wb") as stream:
        done = subprocess.run([sys.executable, "-m", "geohazard", "screen", source], stdout=stream)
    assert (done.returncode, output.read_bytes()) == (2, b"")
