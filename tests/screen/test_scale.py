"""Threads, the grid and Dask change the speed, never a result."""

import os
import threading

import dask.dataframe
import numpy as np
import pandas as pd
import shapely
from dask.distributed import Client, LocalCluster

import geohazard
from geohazard._engine import points
from geohazard._layers import grid
from geohazard._layers.faults import bundled_faults
from geohazard._layers.geodesy import length
from geohazard._layers.lines import Buffer, LineIndex
from geohazard._layers.towns import listed_towns

from ..conftest import layer, points_in_iran


def frame_in_iran(count, seed):
    return pd.DataFrame(dict(zip(("lat", "lon"), points_in_iran(count, seed), strict=True)))


def test_a_threaded_batch_equals_single_lookups(monkeypatch):
    fill, threads = points._fill, set()

    def watched(*arguments):
        threads.add(threading.current_thread())
        fill(*arguments)

    monkeypatch.setattr(points, "_fill", watched)
    monkeypatch.setattr(points, "_CHUNK", 7000)
    monkeypatch.setattr(os, "cpu_count", lambda: 4)
    frame = frame_in_iran(80_000, 3)
    frame.loc[::1000, "lat"] = np.nan
    table = geohazard.screen(frame)
    assert len(threads - {threading.main_thread()}) > 1
    assert list(np.flatnonzero(table.status != "ok")) == list(range(0, 80_000, 1000))
    for row in (
        table.iloc[1::700].drop(columns=["crosses_fault", "matched_place"]).to_dict("records")
    ):
        site = geohazard.lookup(row.pop("lat"), row.pop("lon")).to_dict()
        site["warnings"] = ";".join(site["warnings"])
        assert {k: None if pd.isna(v) else v for k, v in row.items()} == {k: site[k] for k in row}


def test_pruned_candidates_give_what_all_segments_give():
    segments, random = bundled_faults().segments, np.random.default_rng(8)
    sites = grid.Sites.at(*points_in_iran(2500, 8))
    reach = random.uniform(10, 30)
    found, distance = LineIndex(segments).nearest(sites)
    held = Buffer(segments, reach).holds(sites)
    for i in range(len(sites)):
        gaps = length(segments.offset(sites.xyz[:, [i]], np.arange(len(segments))))
        assert found[i] == np.flatnonzero(gaps <= gaps.min() + grid.TIE_KM)[0]
        assert abs(distance[i] - gaps.min()) < 1e-9
        assert held[i] == (gaps <= reach).any()


def test_the_vote_equals_its_two_sentences_applied_to_all_towns():
    table, towns = geohazard.screen(frame_in_iran(3000, 4)), listed_towns(3)
    xyz = grid.Sites.at(table.lat.to_numpy(), table.lon.to_numpy()).xyz
    for row in table[table.zone_basis == "inferred"].itertuples():
        distance = np.linalg.norm(towns.xyz - xyz[:, [row.Index]], axis=0)
        five = distance.argsort()[:5]
        ratio = (towns.fault_distance_km[five] + 10) / (row.fault_distance_km + 10)
        weight = (distance[five] * np.maximum(ratio, 1 / ratio)) ** -2
        shares = {
            zone: weight[towns.zone[five] <= zone].sum() / weight.sum() for zone in (1, 2, 3, 4)
        }
        assert row.zone == min(zone for zone, share in shares.items() if share >= 0.2)
        assert row.town == towns.names[five[0]]
        assert round(0.4 - 0.05 * towns.zone[five].max(), 2) == row.design_acceleration_min


def test_two_dask_workers_give_the_single_process_result():
    frame = frame_in_iran(4000, 6)
    frame.loc[1000:1999, "lon"] = np.nan
    options = {
        "edition": 4,
        "faults": layer([shapely.LineString([(54, 30), (55, 34)])]),
        "zones": layer([shapely.box(50, 30, 55, 35)], zone=[1]),
    }
    expected = geohazard.screen(frame, **options).astype({"warnings": "string[pyarrow]"})
    local = {"dashboard_address": None, "host": "127.0.0.1", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **local) as cluster, Client(cluster):
        lazy = geohazard.screen(dask.dataframe.from_pandas(frame, npartitions=4), **options)
        assert lazy.npartitions == 4
        pd.testing.assert_frame_equal(lazy.compute(), expected, check_categorical=False)
