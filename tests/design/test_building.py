"""Expected values are the method's check values, or worked here from the clauses."""

import json
import math

import pandas as pd
import pytest

import geohazard
from geohazard._rules.editions import EDITIONS

from ..conftest import points_in_iran


def building(place="Tabriz", **options):
    return geohazard.building(
        place, **{"height_m": 30, "storeys": 9, "system": "C-1", "soil": "III"} | options
    )


def test_the_3rd_editions_check_values():
    b = building(system="concrete-frame", behaviour_factor=5, period_s=3)
    found = b.period_s, b.response_factor, b.seismic_coefficient
    # The published check rounds the exponent 2/3 to 0.6667, which shows in the sixth digit.
    assert found == pytest.approx((1.121628, 2.008284, 0.140580), rel=2e-5)
    assert b.response_factor == pytest.approx(2.75 * (0.7 / 1.121628) ** (2 / 3), abs=1e-6)
    assert b.near_fault_seismic_coefficient == pytest.approx(0.140580 * b.site.nv, rel=2e-5)


def test_the_4th_editions_check_values():
    b = building(
        edition=4, system="other", height_m=50, storeys=15, behaviour_factor=3.5, period_s=2
    )
    found = (
        b.period_s,
        b.shape_factor,
        b.correction_factor,
        b.seismic_coefficient,
        b.distribution_exponent,
    )
    assert found == (1.175188, 1.638035, 1.100798, 0.180315, 1.337594)
    assert (b.na, b.near_fault_seismic_coefficient, b.top_force) == (None, None, None)
    top = 0.180315 * 15**1.337594 / sum(n**1.337594 for n in range(1, 16))
    assert b.storey_forces[-1].force == pytest.approx(top, abs=1e-6)


@pytest.mark.parametrize(
    ("options", "period"),
    [
        ({"system": "C-4"}, 0.08 * 30**0.75),
        ({"system": "C-1", "infill": True}, 0.8 * 0.07 * 30**0.75),
        ({"system": "B-5", "infill": True}, 0.05 * 30**0.75),
        ({"system": "C-1", "period_s": 0.5}, 0.5),
        ({"system": "C-1", "edition": 4}, 0.05 * 30**0.9),
        ({"system": "B-5", "edition": 4}, 0.08 * 30**0.75),
        ({"system": "قاب خمشی فولادی ویژه", "edition": 4, "infill": True}, 0.8 * 0.08 * 30**0.75),
    ],
)
def test_periods(options, period):
    assert building(**options).period_s == pytest.approx(period, abs=1e-6)


@pytest.mark.parametrize(("edition", "least"), [(3, 0.1), (4, 0.12)])
def test_the_minimum_governs_a_tall_frame(edition, least):
    b = building(
        system="C-4", height_m=150, storeys=40, soil="I", importance_group=2, edition=edition
    )
    assert b.seismic_coefficient == b.seismic_coefficient_min == pytest.approx(least * 0.35 * 1.2)


def test_forces_of_a_three_storey_building():
    b = building(
        height_m=10,
        storeys=3,
        storey_heights_m="4,3,3",
        storey_weights_kn=[2000, 2000, 1000],
        importance_group=2,
    )
    shear = 0.35 * 2.75 * 1.2 / 10 * 5000
    assert (b.base_shear_kn, b.top_force) == (pytest.approx(shear), 0)
    assert [s.force for s in b.storey_forces] == pytest.approx(
        [shear * share / 32 for share in (8, 14, 10)]
    )
    assert b.near_fault_base_shear_kn == pytest.approx(shear * b.site.na)
    # The lower two take the minimum of 2-9-1, 0.35 A I W.
    assert [s.diaphragm_force for s in b.storey_forces] == pytest.approx(
        [294, 294, shear * 10 / 32]
    )
    assert (b.vertical_coefficient, b.cantilever_vertical_coefficient) == (0.294, 0.588)
    assert b.service_shear_kn == pytest.approx(0.35 * 2.75 * 1.2 / 6 * 5000)
    assert (b.part_coefficients["parapets"], b.part_coefficients["walls"]) == (0.84, 0.294)
    assert (b.drift_limit, b.elastic_drift_limit) == (0.025, pytest.approx(0.025 / 7, abs=1e-6))
    assert (b.separation_gap_m, b.property_line_gap_m) == (0.1, 0.05)
    assert "joint_needs_drift" in b.warnings


def test_the_top_force_and_its_cap():
    b = building(weight_kn=9000)
    assert b.top_force == pytest.approx(0.07 * 0.07 * 30**0.75 * b.base_shear_kn)
    assert b.storey_forces[0].shear == pytest.approx(b.base_shear_kn)
    assert b.drift_limit == 0.02
    tall = building(system="C-4", height_m=150, storeys=40, period_s=4, weight_kn=1e5)
    assert tall.top_force == pytest.approx(0.25 * tall.base_shear_kn)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"system": "A-3", "height_m": 30}, None),
        ({"system": "A-3", "height_m": 30.1}, "too_tall"),
        ({"system": "C-2", "importance_group": 1}, "needs_special"),
        ({"system": "C-2", "importance_group": 1, "zone": 2}, None),
        ({"system": "B-6", "height_m": 48, "storeys": 15}, "needs_special_frame_or_dual"),
        ({"system": "D-2", "height_m": 70, "storeys": 20}, None),
        ({"system": "C-3", "height_m": 9, "storeys": 3, "zone": 2}, "ordinary_barred"),
        ({"system": "C-3", "height_m": 15, "storeys": 4, "zone": 3}, None),
        ({"system": "C-3", "height_m": 16, "storeys": 4, "zone": 3}, "ordinary_too_tall"),
        ({"system": "C-6", "height_m": 18, "storeys": 1}, None),
        ({"system": "C-6", "height_m": 9, "storeys": 1, "importance_group": 2}, "ordinary_barred"),
        ({"system": "C-2", "height_m": 36, "edition": 4}, "too_tall"),
        ({"system": "unreinforced-masonry", "height_m": 8, "storeys": 2}, None),
        ({"system": "unreinforced-masonry", "height_m": 8, "storeys": 3}, "masonry_too_tall"),
        (
            {"system": "unreinforced-masonry", "height_m": 7, "storeys": 1},
            "masonry_storey_too_tall",
        ),
    ],
)
def test_which_systems_are_allowed(options, reason):
    b = building(**options)
    assert (b.allowed, b.reason, "system_not_allowed" in b.warnings) == (
        not reason,
        reason,
        bool(reason),
    )
    assert next(each for each in b.systems if each.system == b.system).reason == reason


SAND = {"spt_n": 12, "water_table_m": 4, "clay_percent": 5}


@pytest.mark.parametrize(
    ("demand", "options", "required"),
    [
        ("dynamic_analysis", {}, None),
        ("dynamic_analysis", {"regular": True}, False),
        ("dynamic_analysis", {"regular": False}, True),
        ("dynamic_analysis", {"regular": False, "height_m": 20, "storeys": 5}, False),
        ("dynamic_analysis", {"regular": True, "height_m": 50}, True),
        ("site_specific_spectrum", {"soil": "IV", "importance_group": 2}, True),
        ("site_specific_spectrum", {"soil": None, "importance_group": 2}, None),
        ("site_specific_spectrum", {"height_m": 51}, None),
        ("site_specific_spectrum", {"height_m": 51, "deposit_m": 61}, True),
        ("site_specific_spectrum", {"height_m": 51, "deposit_m": 60}, None),
        ("site_specific_spectrum", {"regular": True}, False),
        (
            "dynamic_analysis",
            {"regular": True, "storey_weights_kn": [2] * 4 + [3.1] + [2] * 4},
            True,
        ),
        ("dynamic_analysis", {"regular": True, "storey_weights_kn": [2] * 8 + [0.5]}, False),
        ("geotechnical_study", {"importance_group": 2}, True),
        ("geotechnical_study", {}, False),
        ("liquefaction_study", {}, None),
        ("liquefaction_study", SAND, True),
        ("liquefaction_study", {"spt_n": 20}, False),
        ("liquefaction_study", SAND | {"water_table_m": 10.5}, False),
        ("liquefaction_study", SAND | {"clay_percent": 30}, None),
        ("liquefaction_study", SAND | {"clay_percent": 30, "silt_or_gravel": True}, True),
        ("liquefaction_study", {"spt_n": 40, "liquefaction_history": True}, True),
        ("service_level_check", {"height_m": 50, "storeys": 15}, False),
        ("service_level_check", {"height_m": 50, "storeys": 16}, True),
        ("fault_study", {}, None),
        ("fault_study", {"place": "35.82 51.43"}, True),
    ],
)
def test_what_the_standard_demands(demand, options, required):
    found = building(**options).to_dict("fa")["requirements"][demand]
    assert (found["required"], bool(found["message"])) == (required, True)


@pytest.mark.parametrize(("period", "ratio"), [(0.05, 0.5), (0.3, 2.75 / 3), (4, 0.5)])
def test_non_building_structures(period, ratio):
    b = building(system="inverted-pendulum", storeys=None, period_s=period)
    assert b.seismic_coefficient == pytest.approx(0.35 * ratio, abs=1e-6)
    assert b.requirements["dynamic_analysis"].required == (period > 0.5)
    assert "empirical_period_s" not in b.to_dict()["provenance"]


def test_directivity_is_given_within_15_km_only():
    near = building()
    assert (near.directivity.studied_storeys, near.directivity.fault_normal_deg) == (
        10,
        near.site.fault_normal_deg,
    )
    assert building("Isfahan").directivity is None


@pytest.mark.parametrize("edition", [3, 4])
@pytest.mark.parametrize("lang", ["en", "fa"])
def test_every_system_prints(cli, edition, lang):
    common = "--edition", edition, "--lang", lang
    names = [each["system"] for each in json.loads(cli("systems", "--json", *common).out)]
    assert names[0] in cli("systems", *common).out
    for name in names:
        size = "--height-m", 8, "--storeys", 2, "--behaviour-factor", 4, "--period-s", 0.05
        run = cli("building", "Tabriz", "--system", name, *size, *common)
        assert run.code == 0 and "nan" not in run.out.split() and "None" not in run.out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--height-m 30", "--system"),
        ("--height-m 30 --storeys 9 --system B-1", "lost in our copy"),
        ("--height-m 30 --storeys 9 --system special-steel-fram", "try special-steel-frame"),
        ("--height-m 9 --storeys 30 --system C-1", "swapped"),
        ("--height-m 0 --storeys 1 --system C-1", "height-m must be"),
        ("--height-m 9 --storeys 2.5 --system C-1", "whole number"),
        ("--height-m 9 --storeys 3 --system C-1 --storey-weights-kn 1,2", "2 values for 3"),
        ("--height-m 9 --storeys 2 --system C-1 --storey-heights-m 3,3", "add up to 6"),
        ("--height-m 9 --storeys 3 --system C-1 --importance-group 1.2", "importance-group"),
        ("--height-m 9 --storeys 3 --system C-1 --weight-kn 40,000", "ambiguous"),
        ("--height-m 9 --storeys 2 --system C-1 --storey-weights-kn 4,050", "comma inside"),
        ("--height-m 9 --system hopper", "--period-s"),
    ],
)
def test_refusals(refused, arguments, cause):
    assert cause in refused("building", "Qom", *arguments.split())


@pytest.mark.parametrize("edition", [3, 4])
def test_screen_gives_each_row_the_buildings_coefficient(edition):
    named = [s.name for s in EDITIONS[edition].systems().values() if s.r and s.is_building]
    rows = [
        {
            "lat": y,
            "lon": x,
            "height": 6 + n,
            "storeys": 2 + n // 4,
            "system": named[n % len(named)],
            "soil": [None, "I", 2, "III", "۴"][n % 5],
            "importance": 1 + n % 4,
        }
        for n, (y, x) in enumerate(zip(*points_in_iran(60, 6), strict=True))
    ]
    screened = geohazard.screen(pd.DataFrame(rows), edition=edition).to_dict("records")
    for row, out in zip(rows, screened, strict=True):
        options = {"height_m": row["height"], "importance_group": row["importance"]} | {
            k: row[k] for k in ("storeys", "system", "soil")
        }
        b = geohazard.building(row["lat"], row["lon"], edition=edition, **options)
        assert out["seismic_coefficient"] == b.seismic_coefficient
        assert out["near_fault_seismic_coefficient"] == pytest.approx(
            b.near_fault_seismic_coefficient or math.nan, nan_ok=True
        )
        assert (out["building_status"] == "not_allowed") == (not b.allowed)


def test_screen_says_why_a_row_has_no_coefficient(cli, write, tmp_path):
    rows = {
        "ok": "38.08,46.29,III,30,C-1",
        "soil_assumed": "38.08,46.29,,30,C-1",
        "bad_soil": "38.08,46.29,clay,30,C-1",
        "bad_height": "38.08,46.29,III,-3,C-1",
        "unknown_system": "38.08,46.29,III,30,adobe",
        "needs_behaviour_factor": "38.08,46.29,III,30,B-1",
        "blank": "38.08,46.29,III,,C-1",
        "no_site": "10,10,III,30,C-1",
    }
    source = write("b.csv", "\n".join(["lat,lon,نوع خاک,ارتفاع,سیستم سازه", *rows.values()]))
    for name, read in {
        "o.csv": pd.read_csv,
        "o.xlsx": pd.read_excel,
        "o.parquet": pd.read_parquet,
    }.items():
        assert cli("screen", source, "-o", tmp_path / name).code == 0
        out = read(tmp_path / name)
        assert out["building_status"].tolist() == list(rows)
        assert out["seismic_coefficient"].notna().tolist() == [True] * 2 + [False] * 6
        assert out["seismic_coefficient"][1] == pytest.approx(0.35 * 2.75 / 10)


@pytest.mark.parametrize(
    ("warning", "options"),
    [
        ("r_above_table", {"behaviour_factor": 11}),
        ("r_unchecked", {"system": "A-2", "behaviour_factor": 11}),
        ("period_suspect", {"period_s": 0.03}),
        ("storeys_suspect", {"height_m": 60, "storeys": 6}),
        ("facade_fixings", {"storeys": 9}),
        ("soft_clay_unchecked", {"soil": None, "soil_profile": "7:140,23:500"}),
    ],
)
def test_doubtful_input_is_warned_of(warning, options):
    assert warning not in building(storeys=8).warnings
    doubted = building(**{"storeys": 8} | options)
    assert warning in doubted.warnings
    assert len(doubted.warning_messages("fa")) == len(doubted.warnings)


def test_the_drift_limit_follows_the_uncapped_period():
    b = building(system="C-5", height_m=12, storeys=4, period_s=1)
    assert (b.period_s < 0.7, b.drift_limit) == (True, 0.02)


def test_a_masonry_hospital_in_zone_1_gets_no_yes():
    b = building(system="unreinforced-masonry", height_m=4, storeys=1, importance_group=1)
    assert (b.allowed, b.reason) == (None, "needs_special")


@pytest.mark.parametrize("name", ["قاب خمشی بتنی ویژه", "قاب خمشي بتن آرمه ويژه", "پ-۱", "c1"])
def test_systems_as_people_write_them(name):
    assert building(system=name).system == "special-concrete-frame"


def screened_row(**cells):
    row = {"lat": 38.08, "lon": 46.29, "Building height (m)": 12, "نوع اسکلت": "C-1", "soil": "II"}
    return geohazard.screen(pd.DataFrame([row | cells])).iloc[0]


@pytest.mark.parametrize("cells", [{"I": 1.4}, {"ضریب اهمیت": "۱/۴"}, {"گروه اهمیت ساختمان": 1}])
def test_screen_reads_importance_as_a_group_or_a_factor(cells):
    assert screened_row(**cells)["seismic_coefficient"] == pytest.approx(0.35 * 2.5 * 1.4 / 10)


@pytest.mark.parametrize(
    ("cells", "status"),
    [
        ({"importance": None}, "group_assumed"),
        ({"I": 1.3}, "bad_importance_factor"),
        ({"I": 1.4, "importance": 3}, "bad_importance_factor"),
        ({"R": 11}, "r_above_table"),
        ({"R": 10}, "ok"),
        ({"vs30": 150}, "soil_conflict"),
        ({"vs30": 900}, "ok"),
        ({"storeys": 90}, "bad_storeys"),
        ({"نوع اسکلت": "unreinforced-masonry"}, "not_allowed"),
    ],
)
def test_screen_marks_doubtful_buildings(cells, status):
    assert screened_row(**cells)["building_status"] == status


def test_the_summary_counts_buildings_and_says_what_it_assumed(write, tmp_path):
    def notes(text):
        return " ".join(geohazard.screen_file(write("b.csv", text), tmp_path / "o.csv").notes)

    said = notes("lat,lon,height,system,soil\n38,46,30,C-1,2\n38,46,30,A-4,2\n")
    assert "ok 1, not_allowed 1" in said and "group 3" in said
    assert "headed height and system" in notes("lat,lon,tall,system\n38,46,30,C-1\n")
