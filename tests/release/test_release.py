"""Programs written against a release keep working, and what it stored still opens."""

from pathlib import Path

import pyogrio
import pytest

import geohazard

from . import record

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.txt"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
# Format 2 added scenario results, fetched layers and storey tables.
from_format_2 = pytest.mark.parametrize(
    "release", [path for path in RELEASES if (path / "fetched").is_dir()], ids=lambda p: p.name
)


@every_release
def test_nothing_public_is_removed_renamed_or_moved(release, server):
    released = set((release / "interface.txt").read_text(encoding="utf-8").splitlines())
    assert len(released) > 2000
    # A lookup under the 5th edition was refused without Ss and S1, and now has an answer.
    kept = {fact for fact in released if not fact.startswith("refused GET lookup?q=Qom&edition=5")}
    assert sorted(kept - record.interface(release / "given", server)) == []


def test_the_record_notices_a_column_put_before_a_released_one():
    released = set(record.in_order("screen", ["zone", "na", "geometry"]))
    assert released <= set(record.in_order("screen", ["zone", "na", "new", "geometry"]))
    assert not released <= set(record.in_order("screen", ["zone", "new", "na", "geometry"]))


def test_the_record_notices_a_rename(monkeypatch):
    def lookup(place, longitude=None, /, *, code_edition=3): ...

    before = set(record.python_facts())
    monkeypatch.setattr(geohazard, "lookup", lookup)
    assert "keyword lookup edition" in before - set(record.python_facts())


@every_release
@pytest.mark.parametrize("suffix", record.SAVED_FORMATS)
def test_a_saved_result_opens_whole(release, suffix):
    table = geohazard.screen(release / f"result.{suffix}")
    assert table["name"].tolist() == ["شمال تهران", "Tabriz", "Baghdad", "No position"]
    assert table["code"].tolist() == ["007", "012", "013", "014"]
    assert [float(a) for a in table["design_acceleration"][:2]] == [0.35, 0.35]
    assert table["hazard_latitude"][:3].tolist() == [35.80, 38.08, 33.3]
    assert table["hazard_longitude"][:3].tolist() == [51.43, 46.29, 44.4]
    assert table["hazard_status"].tolist() == ["ok", "ok", "outside_iran", "invalid"]
    if suffix not in ("kml", "kmz"):  # KML leaves out a field that is blank in every row
        header = (release / "result.csv").read_text(encoding="utf-8-sig").splitlines()[0]
        assert set(header.replace('"', "").split(",")) <= set(table.columns)


@from_format_2
@pytest.mark.parametrize("suffix", record.SAVED_FORMATS)
def test_a_saved_scenario_opens_whole_and_can_be_run_again(release, suffix):
    rupture = release / "given" / "rupture.geojson"
    table = geohazard.scenario(release / f"scenario.{suffix}", rupture=rupture)
    assert table["code"].tolist() == ["007", "012", "013", "014"]
    assert table["hazard_status"].tolist() == ["ok", "ok", "outside_iran", "invalid"]
    assert table["hazard_rupture_distance_km"][0] == 0
    assert table["hazard_pga_g"][:2].tolist() == [float(g) for g in table["pga_g"][:2]]
    # The saved 560 m/s was an assumption, and stays one.
    assert table["hazard_vs30_layer"][:2].tolist() == ["assumed", "assumed"]


@from_format_2
def test_fetched_layers_keep_their_meaning(release, monkeypatch, tmp_path):
    fetched = release / "fetched"
    site = geohazard.lookup(33.1, 54.3, faults=fetched / "styron_faults.geojson")
    assert (site.fault_id, site.rupture_distance_km) == ("STY_7", 0)
    assert site.credits == ("R. Styron, c_asia_blocks, CC BY 4.0",)
    site = geohazard.lookup("ده نمونه، تفت", places=fetched / "geonames_villages.csv")
    assert (site.latitude, site.longitude) == (31.65, 53.85)
    monkeypatch.setenv("GEOHAZARD_CACHE", str(fetched))
    county = geohazard.zoning("Sample County", tmp_path)
    # Half of a tenth of a degree squared, at 33° N.
    assert county.area_km2 == pytest.approx(11.09 * 9.34 / 2, rel=0.01)


@from_format_2
def test_a_storey_table_keeps_its_meaning(release):
    table = release / "given" / "storeys.csv"
    storeys = geohazard.building("Qom", system="C-1", storey_table=table).storey_forces
    assert [(s.height_m, s.weight) for s in storeys] == [(4, 2200), (7.2, 2000), (10.4, 1500)]


@every_release
def test_a_saved_zoning_opens_and_serves_as_a_layer(release):
    path = release / "zoning.gpkg"
    assert "Qom" in geohazard.screen(path, layer="towns")["place"].tolist()
    site = geohazard.lookup("Qom", zones=pyogrio.read_dataframe(path, layer="zones"))
    assert (site.zone, site.zone_layer) == (2, "zones_file")


@every_release
def test_users_layers_keep_their_meaning(release):
    def lookup(**files):
        layers = {option: release / "given" / name for option, name in files.items()}
        return geohazard.lookup(32.5, 53.5, **layers)

    site = lookup(faults="faults.geojson")
    # Tables 16 and 17, on the trace and above Mw 7.
    assert (site.fault_id, site.fault_name, site.na, site.nv) == ("F1", "Test fault", 1.4, 1.9)
    assert lookup(zones="zones.geojson").design_acceleration == 0.35
    site = lookup(towns="towns.csv")
    assert (site.zone_town, site.design_acceleration) == ("Newtown", 0.30)
    assert lookup(soil_profile="profile.csv").vs30 == 30 / (10 / 200 + 20 / 400)


def test_a_map_address_opens_as_it_was_left(visit, national_map):
    page = visit(
        national_map,
        "view=10.75/35.80395/51.54073&point=35.8,51.43&layer=nv"
        "&show=faults,relief,towns,earthquakes&edition=4&mm=100&lang=fa",
    )
    state = page.evaluate(
        """(({map, state}) => [
            map.getZoom(), state.site.latitude, state.site.longitude, state.theme,
            [...state.show], state.site.edition, state.displacementMm, state.lang
        ])(window.geohazard)"""
    )
    shown = ["faults", "relief", "towns", "earthquakes"]
    assert state == [10.75, 35.8, 51.43, "nv", shown, 4, 100, "fa"]
