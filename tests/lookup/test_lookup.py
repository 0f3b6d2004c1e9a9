import dataclasses
import json
import subprocess
import sys

import numpy as np
import pytest

import geohazard
from benchmarks.zone_accuracy import left_out
from geohazard._engine import points
from geohazard._engine.settings import Settings
from geohazard._layers import bundled
from geohazard._text import catalogue

from ..conftest import ROOT


@pytest.mark.parametrize(
    ("point", "fault", "km"),
    [((35.80, 51.43), "ME_IR108", 2.3), ((38.08, 46.29), "ME_IR2s3s1", 4.2)],
)
def test_published_check_distances(point, fault, km):
    site = geohazard.lookup(*point)
    assert (site.fault_id, site.zone, site.zone_basis, site.near_fault) == (
        fault,
        1,
        "listed",
        True,
    )
    assert site.fault_distance_km == pytest.approx(km, abs=0.05)
    assert site.na == pytest.approx(1.4 - 0.05 * (km - 2), abs=0.003)
    assert site.nv == pytest.approx(1.9 - 0.1 * (km - 2), abs=0.005)
    assert (site.wall_region, site.wall_area, site.wall_g) == ("alborz", 1, 0.19)
    assert site.wall_kh == pytest.approx(0.127, abs=5e-4)


@pytest.mark.parametrize("edition", [3, 4])
def test_every_listed_town_gives_its_listed_zone(edition):
    rows = [r for r in bundled.table("towns.csv") if r["edition"] == str(edition)]
    rows = [r for r in rows if r["latitude"] and r["zone"]]
    y, x = (np.array([float(r[key]) for r in rows]) for key in ("latitude", "longitude"))
    columns = points.evaluate(y, x, Settings.of(edition=edition))
    for i, row in enumerate(rows):
        found = columns.row(i)
        assert (found["zone_basis"], found["province"]) == ("listed", row["province"])
        if "listed_twice" in row["doubt"]:
            assert found["zone"] <= int(row["zone"])
            assert "zone_row_doubtful" in found["warnings"]
        else:
            assert found["zone"] == int(row["zone"])


@pytest.mark.parametrize(("edition", "right", "too_low"), [(3, 0.77, 0.035), (4, 0.86, 0.018)])
def test_inferred_zones_meet_their_targets(edition, right, too_low):
    outcome = left_out(edition)
    assert outcome.right >= right
    assert outcome.too_low <= too_low
    assert outcome.in_range >= 0.97


@pytest.mark.parametrize("edge", [(35.75, 51.11), (35.82, 51.47), (35.74, 51.60), (35.58, 51.43)])
def test_the_listed_zone_covers_all_of_tehran(edge):
    site = geohazard.lookup(*edge)
    assert (site.zone, site.zone_basis) == (1, "listed")


@pytest.mark.parametrize(
    ("place", "options", "code"),
    [
        ("Kerman", {}, "other_edition_higher"),
        ("Fasa", {}, "zone_from_4th_edition"),
        ("Fin, Isfahan", {"zone": 4}, "user_zone_lower"),
        ("Sirjan", {"edition": 4}, "zone_row_doubtful"),
        ("Sirjan", {}, "other_edition_row_doubtful"),
        ("Tabriz", {"edition": 4}, "factors_not_for_4th_edition"),
        ("Tabriz", {"edition": 4}, "unofficial_4th_edition"),
        # The earthquake of 1695, near Esfarayen.
        ("36.8 57.0", {}, "earthquake_without_trace"),
        ("Bam", {}, "factors_outside_zone_1"),
        ("Chabahar", {}, "makran_subduction"),
        ("Abadan", {}, "wall_area_not_tabulated"),
        ("Dorud", {}, "wall_region_edge"),
        ("35.82 51.43", {}, "on_fault_trace"),
        ("28.9 50.7", {}, "in_water"),
        ("31.0 58.7", {}, "far_from_listed_town"),
        ("31.0 58.7", {}, "zone_inferred"),
    ],
)
def test_a_warning_is_raised_where_it_applies_and_not_in_isfahan(place, options, code):
    assert code in geohazard.lookup(place, **options).warnings
    assert code not in geohazard.lookup("Isfahan").warnings


def test_a_large_distance_is_never_called_clear():
    assert "faults_incomplete" in geohazard.lookup("Isfahan").warnings


def test_bam_lists_its_earthquake():
    site = geohazard.lookup("Bam")
    assert (site.earthquakes[0].date, site.earthquakes[0].magnitude) == ("2003-12-26", 6.6)


def test_near_a_region_edge_the_other_g_is_given():
    site = geohazard.lookup("Dorud")
    assert {(site.wall_region, site.wall_g), (site.wall_other_region, site.wall_other_g)} == {
        ("zagros", 0.17),
        ("central", 0.23),
    }


def test_options_change_what_they_name():
    assert geohazard.lookup("Kerman").design_acceleration == 0.30
    assert geohazard.lookup("Kerman").other_edition_design_acceleration == 0.35
    assert geohazard.lookup("Kerman", edition=4).design_acceleration == 0.35
    site = geohazard.lookup(35.8, 51.43, zone=2, displacement_mm=160, tavakoli_province=10)
    assert (site.zone_basis, site.design_acceleration_max, site.wall_area) == ("user", 0.30, 2)
    assert site.wall_kh == 0.15 / 2
    assert (site.magnitude, site.magnitude_basis, site.na) == (6.1, "tavakoli", 1)
    assert geohazard.lookup(35.8, 51.43, tavakoli_province=10, magnitude=6.8).magnitude == 6.8


def test_provenance_keeps_code_paper_and_inference_apart():
    def kinds(*place, **options):
        provenance = geohazard.lookup(*place, **options).to_dict()["provenance"]
        return [provenance[name]["kind"] for name in ("design_acceleration", "nv", "magnitude")]

    assert kinds("Tabriz") == ["code", "paper", "inferred"]
    assert kinds("Fasa")[0] == kinds(31.0, 58.7)[0] == "inferred"
    assert kinds("Tabriz", zone=1, magnitude=7) == ["user", "paper", "user"]


def test_the_record_is_frozen_and_its_fields_are_documented():
    site = geohazard.lookup("Tabriz")
    with pytest.raises(dataclasses.FrozenInstanceError):
        site.nv = 1
    assert json.loads(json.dumps(site.to_dict())) == site.to_dict()
    names = [field.name for field in dataclasses.fields(site)]
    of_points = [name for name in catalogue.fields() if name not in catalogue.OF_ROWS_ONLY]
    assert names[: len(of_points)] == of_points
    assert len(catalogue.warning_codes()) <= 63, "each warning is one bit of an int64"
    manual = (ROOT / "docs" / "fields.md").read_text(encoding="utf-8")
    expected = [*site.to_dict(), *catalogue.fields(), *catalogue.warning_codes(), *points.REASONS]
    assert [name for name in expected if f"`{name}`" not in manual] == []


@pytest.mark.parametrize(
    "options",
    [
        {"edition": 6},
        {"zone": 1.5},
        {"zone": True},
        {"magnitude": float("nan")},
        {"magnitude": "7"},
    ],
)
def test_bad_options_raise(options):
    with pytest.raises(geohazard.OptionError, match=next(iter(options))):
        geohazard.lookup("Tabriz", **options)


@pytest.mark.parametrize("point", [(float("nan"), 51), (35, float("inf")), (None, 51), (35.7,)])
def test_bad_points_raise(point):
    with pytest.raises(geohazard.CoordinateError):
        geohazard.lookup(*point)


def test_a_lookup_imports_nothing_heavy():
    script = "import sys, geohazard; geohazard.lookup('Tabriz'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "shapely" in loaded
    assert not {"pandas", "scipy", "pyproj", "matplotlib", "folium", "rasterio"} & set(loaded)


def test_standing_caveats_share_the_last_line(cli):
    warnings = cli("lookup", "Tabriz").out.partition("Warnings\n")[2].partition("\n\n")[0]
    decisive, standing = (" ".join(item.split()) for item in warnings.split("  - ")[1:])
    assert decisive.startswith("A fault dips under")
    assert "trace's length" in standing and "never proves" in standing


@pytest.mark.parametrize(
    ("place", "province", "district"),
    [("Taleqan", "Alborz", "بخش مرکزی"), ("Lavasan", "Tehran", "بخش لواسانات")],
)
def test_a_town_lies_in_its_province_and_district(place, province, district):
    site = geohazard.lookup(place)
    assert (site.province, site.district) == (province, district)
