"""Faults as planes, against a projection worked out by brute force with pyproj."""

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely

import geohazard
from geohazard._layers.faults import bundled_faults
from geohazard._layers.planes import mean_strike

GEOD = pyproj.Geod(ellps="WGS84")
EAST_WEST = shapely.LineString([(54.0, 33.0), (54.6, 33.0)])


def layer(trace=EAST_WEST, **known):
    known = {"magnitude": 7.2, "dip_deg": 45, "depth_km": 15} | known
    table = {name: [value] for name, value in known.items() if value is not None}
    return geopandas.GeoDataFrame(table, geometry=[trace], crs=4326)


def north_of_it(km, faults, **options):
    x, y, _ = GEOD.fwd(54.3, 33.0, 0, km * 1000)
    return geohazard.lookup(y, x, faults=faults, replace_faults=True, **options)


def cloud(fault):
    """Points at most 200 m apart all over the plane, raised to the surface."""
    x, y = shapely.get_coordinates(shapely.segmentize(fault.trace, 0.0018)).T
    if fault.dip_deg in (None, 90) or not fault.depth_km:
        return x, y
    width = 1000 * fault.depth_km / np.tan(np.radians(fault.dip_deg))
    is_known = fault.dip_direction_deg is not None
    towards = fault.dip_direction_deg if is_known else mean_strike(fault.trace) + 90
    out = np.linspace(0 if is_known else -width, width, int(width / 100) + 2)
    x, y, out = (np.ravel(a) for a in np.broadcast_arrays(x[:, None], y[:, None], out))
    return GEOD.fwd(x, y, np.full(len(x), towards), out)[:2]


def test_distances_and_factors_match_a_brute_force_projection():
    random, faults = np.random.default_rng(3), bundled_faults().faults
    anchors = np.array([faults[i].trace.centroid.coords[0] for i in random.choice(len(faults), 45)])
    sites = pd.DataFrame(anchors + random.normal(0, 0.12, anchors.shape), columns=["lon", "lat"])
    found = geohazard.screen(sites).query("status == 'ok'")
    assert (found["rupture_distance_km"] == 0).sum() > 5 < (found["rupture_distance_km"] > 2).sum()
    for site in found.itertuples():
        reach = site.fault_distance_km / 80 + 0.7
        near = [f for f in faults if f.trace.distance(shapely.Point(site.lon, site.lat)) < reach]
        km = []
        for x, y in map(cloud, near):
            best = np.argmin(np.hypot((x - site.lon) * np.cos(np.radians(site.lat)), y - site.lat))
            km.append(GEOD.inv(site.lon, site.lat, x[best], y[best])[2] / 1000)
        # Table 17.
        rows = [
            (1.9, 1.5, 1.2, 1) if mw > 7 else (1.5, 1.2, 1, 1) if mw >= 6.6 else (1.1, 1, 1, 1)
            for mw in (fault.magnitude for fault in near)
        ]
        nv = max(np.interp(each, (2, 6, 12, 18), row) for each, row in zip(km, rows, strict=True))
        assert site.rupture_distance_km == pytest.approx(min(km), abs=0.15)
        assert "above_dipping_fault" not in site.warnings or min(km) < 0.15
        assert site.nv_max == pytest.approx(nv, abs=0.012)


@pytest.mark.parametrize("direction", ["N", "north", "NNE", "شمال", "North-East", 0, "360°"])
def test_only_the_side_that_it_dips_to_is_above_it(direction):
    faults = layer(dip_dir=direction)
    above, beyond, behind = (north_of_it(km, faults) for km in (10, 19, -10))
    assert [s.rupture_distance_km for s in (above, beyond, behind)] == pytest.approx(
        [0, 4, 10], abs=0.01
    )
    assert ["above_dipping_fault" in s.warnings for s in (above, beyond, behind)] == [1, 0, 0]
    assert (above.na_max, above.nv_max, above.fault_dip_direction_deg) == (1.4, 1.9, 0)
    assert (above.nv, beyond.nv, beyond.nv_max) == pytest.approx((1.3, 1, 1.7), abs=0.002)


@pytest.mark.parametrize("direction", ["E", "sideways", 90, 400])
def test_a_direction_that_names_no_side_counts_both(direction):
    with pytest.warns(geohazard.GeohazardWarning, match="both sides"):
        sites = [north_of_it(km, layer(dip_direction=direction)) for km in (10, -10)]
    assert [(s.rupture_distance_km, s.fault_dip_direction_deg) for s in sites] == [(0, None)] * 2


def test_a_missing_depth_is_assumed_aloud_and_gems_triples_are_read():
    faults = layer(dip_deg=None, depth_km=None, average_dip="(45,30,60)", dip_dir="N")
    with pytest.warns(geohazard.GeohazardWarning, match="20 km is assumed"):
        assert north_of_it(23, faults).rupture_distance_km == pytest.approx(3, abs=0.01)


def test_a_trace_that_turns_back_has_no_hole():
    hook = shapely.LineString([(54.0, 33.0), (54.6, 33.0), (54.2, 33.05)])
    assert north_of_it(8, layer(hook, dip_dir=0)).rupture_distance_km == 0


def test_the_option_makes_designs_use_the_planes():
    own = {"faults": layer(dip_dir="N"), "replace_faults": True, "soil": "II"}
    site = north_of_it(10, own["faults"], distance="rupture")
    assert (site.na, site.nv, site.governing_fault_distance_km) == (1.4, 1.9, 0)
    assert site.fault_distance_km == pytest.approx(10, abs=0.01)
    point = site.latitude, site.longitude
    by_trace, by_plane = (
        geohazard.building(
            *point, height_m=30, storeys=9, system="C-4", distance=distance, **own
        ).nv
        for distance in ("trace", "rupture")
    )
    assert (by_trace, by_plane) == pytest.approx((1.3, 1.9), abs=0.002)
    with pytest.raises(geohazard.OptionError, match="trace"):
        geohazard.lookup("Tabriz", distance="plane")


def test_a_shape_gets_the_worst_by_the_planes():
    road = geopandas.GeoDataFrame(
        geometry=[shapely.LineString([(54.3, 33.1), (54.3, 33.4)])], crs=4326
    )
    row = geohazard.screen(road, faults=layer(dip_dir="N"), replace_faults=True).iloc[0]
    assert (row["rupture_distance_km"], row["nv_max"]) == (0, 1.9)
    assert row["nv"] < 1.3


def test_bam_has_its_fault_and_says_that_it_is_drawn():
    site = geohazard.lookup("Bam, Kerman")
    assert site.fault_distance_km < 3
    assert "fault_model_drawn" in site.warnings
    assert site.to_dict()["provenance"]["fault_distance_km"]["kind"] == "inferred"


def test_tabriz_remembers_1721_and_1780():
    past = geohazard.lookup("Tabriz").to_dict()["historical_earthquakes"]
    assert {1721, 1780} <= {event["year"] for event in past if event["source"]}


@pytest.mark.parametrize("edition", [3, 4])
def test_many_sites_by_the_planes_equal_each_alone(edition):
    """Several sites beside each fault."""
    y, x = np.random.default_rng(3).normal((35.8, 51.4), 0.15, (40, 2)).T
    options = {"distance": "rupture", "edition": edition}
    table = geohazard.screen(pd.DataFrame({"lat": y, "lon": x}), **options)
    alone = [geohazard.lookup(*point, **options) for point in zip(y, x, strict=True)]
    for name in ("nv", "governing_fault_id", "fault_strike_deg"):
        assert table[name].tolist() == [getattr(site, name) for site in alone]
