"""Rules that rest on one source, or that a building could slip past."""

import numpy as np
import pandas as pd
import pytest

import geohazard

ISFAHAN, NEAR_A_FAULT = (32.65, 51.67), (38.08, 46.29)
CAPS = {"ss": 1.4, "s1": 0.6}


def built(edition, system, height, storeys=1, place=ISFAHAN, **more):
    options = {"soil": "II"} | (CAPS if edition == 5 else {}) | more
    size = {"height_m": height, "storeys": storeys}
    return geohazard.building(*place, edition=edition, system=system, **size, **options)


def required(found, name):
    return found.requirements[name].required


def screened(edition, **columns):
    rows = pd.DataFrame(columns).assign(lat=ISFAHAN[0], lon=ISFAHAN[1])
    return geohazard.screen(rows, edition=edition, soil="II", **(CAPS if edition == 5 else {}))


def test_a_study_under_its_floor_does_not_allow_a_barred_frame():
    assert built(5, "C3", 9, 3).allowed is False
    found = built(5, "C3", 9, 3, sds=0.3, sd1=0.15)
    assert (found.allowed, found.reason) == (None, "study_under_floor")
    assert "study_below_floor" in found.warnings
    assert (found.sds_floor, found.sd1_floor) == pytest.approx((0.8 * 0.93333, 0.8 * 0.52), 1e-5)
    assert (found.seismic_coefficient, found.seismic_coefficient_at_floor) == pytest.approx(
        (0.3 / 3, 0.8 * 0.93333 / 3), 1e-5
    )
    # Where the maps allow a system too, the study decides nothing.
    assert built(5, "C1", 9, 3, sds=0.3, sd1=0.15).allowed is True
    row = screened(5, sds=[0.3, 0.3], sd1=[0.15, 0.15], system=["C3", "C1"], height=9)
    assert row["building_status"].tolist() == ["conditional", "study_below_floor"]


def test_without_the_maps_the_floor_is_in_doubt():
    found = built(5, "C3", 9, 3, ss=None, s1=None, sds=0.3, sd1=0.15)
    assert found.allowed is None and "study_floor_unchecked" in found.warnings
    low = built(5, "C3", 9, 3, ss=0.4, s1=0.2, sds=0.3, sd1=0.17)
    assert low.allowed is True and not [code for code in low.warnings if "floor" in code]


@pytest.mark.parametrize(
    ("soil", "ss", "fs", "f1"),
    [
        ("I", 1.0, 1, 1), ("II", 1.0, 1.1, 1.3), ("III", 1.0, 1.1, 2.5), ("IV", 1.0, 1, 4),
        ("IV", 0.75, 1.3, 4), ("V", 1.0, 1.4, 2.5), ("VI", 1.0, 1, 4),
    ],
)  # fmt: skip
def test_the_floor_is_80_percent_of_the_reference_spectrum(soil, ss, fs, f1):
    study = {"edition": 5, "ss": ss, "s1": 0.4, "sds": 1, "sd1": 1, "soil": soil}
    found = geohazard.spectrum(*ISFAHAN, periods=[0.5, 2], **study)
    sds, sd1 = 0.8 * 2 / 3 * fs * ss, 0.8 * 2 / 3 * f1 * 0.4
    assert (found.site.sds_floor, found.site.sd1_floor) == pytest.approx((sds, sd1), abs=1e-6)
    assert found.spectra["site_specific_floor"][1] == pytest.approx(sd1 / 2, abs=1e-6)


@pytest.mark.parametrize(
    ("height", "storeys", "by_use", "group"),
    [(60, 15, None, 2), (48, 16, None, 2), (50, 15, None, 3), (60, 18, 3, 2), (60, 18, 1, 1)],
)
def test_a_tower_is_at_least_in_group_2(height, storeys, by_use, group):
    found = built(5, "D2", height, storeys, importance_group=by_use)
    assert (found.importance_group, found.importance_factor) == (group, [1.4, 1.2, 1][group - 1])
    assert ("group_raised" in found.warnings) == (group == 2)
    listed = screened(5, height=[height], storeys=storeys, system="D2", importance=by_use or 3)
    assert listed["seismic_coefficient"][0] == found.seismic_coefficient


SOFT = {"weight_kn": 8000, "storey_stiffnesses_kn_m": [1e5, 4e5, 4e5, 4e5]}


@pytest.mark.parametrize(
    ("edition", "height", "storeys", "more", "expected"),
    [
        (5, 10, 3, {"regular": True}, False), (5, 10, 3, {}, None), (5, 4, 1, {}, False),
        (5, 30, 9, {"regular": True}, False), (5, 30, 9, {"regular": False}, None),
        (5, 13, 4, SOFT | {"regular": True}, True), (5, 60, 18, {"regular": False}, True),
        # 3.5 Ts is 1.95 s on class II.
        (5, 60, 18, {"regular": True, "period_s": 2.0}, True),
        (5, 60, 18, {"regular": True, "period_s": 1.9}, False), (5, 60, 18, {}, None),
        (5, 60, 18, {"regular": True, "period_s": 3, "sds": 0.4, "sd1": 0.42}, None),
        (4, 10, 3, {"regular": False}, False), (4, 30, 9, {"regular": True}, False),
        (4, 30, 9, {}, None), (4, 50, 15, {"regular": True}, True),
        (4, 13, 4, SOFT | {"regular": True}, None),
    ],
)  # fmt: skip
def test_when_the_static_method_is_allowed(edition, height, storeys, more, expected):
    found = built(edition, "dual-special-frame-special-wall", height, storeys, **more)
    assert required(found, "dynamic_analysis") is expected
    assert "alone" in found.to_dict()["provenance"]["requirements.dynamic_analysis"]["source"]


@pytest.mark.parametrize(
    ("edition", "height", "more", "expected"),
    [
        (5, 12, {"importance_group": 1, "place": NEAR_A_FAULT}, True),
        (5, 12, {"importance_group": 1}, None), (5, 12, {"place": NEAR_A_FAULT}, False),
        (5, 45, {"period_s": 3.6}, True), (5, 12, {"liquefaction_history": True}, True),
        (5, 160, {"regular": False}, True), (5, 60, {"soil": "IV", "regular": False}, True),
        (5, 12, {"soil": "IV", "importance_group": 2}, None),
        (5, 12, {"soil": "IV", "importance_group": 2, "regular": True}, False),
        (4, 151, {}, True), (4, 100, {"period_s": 3.6}, True), (4, 100, {}, None),
    ],
)  # fmt: skip
def test_when_a_site_study_is_needed(edition, height, more, expected):
    found = built(edition, "dual-special-frame-special-wall", height, 4, **more)
    assert required(found, "site_specific_spectrum") is expected
    assert ("site_study_required" in found.warnings) == bool(expected)


def test_eccentric_bracing_has_ru_7_only_with_shear_links():
    each = [built(4, "B-5", 20, 6, shear_links=links) for links in (None, False, True)]
    assert [found.behaviour_factor for found in each] == [6, 6, 7]
    assert ["links_assumed_flexural" in found.warnings for found in each] == [True, False, False]
    listed = screened(4, height=20, system="B-5", r=[None, 7])
    assert listed["building_status"].tolist() == ["links_assumed_flexural", "ok"]
    assert listed["seismic_coefficient"].tolist() == [f.seismic_coefficient for f in each[1:]]
    compared = built(5, "B7", 20, 6, compare_editions=True).editions
    assert [found.behaviour_factor for found in compared[1:]] == [7, 6.5]


@pytest.mark.parametrize(
    ("system", "height", "soil", "allowed"),
    [("B-1", 70, "III", None), ("B-8", 75, "I", None), ("B-1", 76, "I", False),
     ("B-5", 70, "IV", False), ("B-6", 70, "II", False), ("B-1", 45, "II", True)],
)  # fmt: skip
def test_note_2_may_lift_the_4th_editions_50_m(system, height, soil, allowed):
    assert built(4, system, height, 14, soil=soil).allowed is allowed


@pytest.mark.parametrize("system", ["C7", "B12", "D11"])
def test_a_disputed_period_is_the_shorter(system):
    found = built(5, system, 30, 9)
    assert found.period_s == pytest.approx(0.049 * 30**0.75, abs=1e-6)
    assert "period_disputed" in found.warnings


@pytest.mark.parametrize("edition", [4, 5])
def test_a_later_edition_clears_no_storey_of_being_soft(edition):
    even = SOFT | {"storey_stiffnesses_kn_m": [4e5] * 4}
    each = [built(edition, "C1", 13, 4, **more) for more in ({}, even, SOFT)]
    assert [found.soft_storeys for found in each] == [None, None, (1,)]
    assert "irregular_by_3rd_edition" in each[2].warnings


def test_masonry_needs_20_cm_walls_and_a_roof_within_8_m_of_the_ground():
    def masonry(height, **more):
        return built(3, "unreinforced-masonry", height, 2, **more)

    walls = [masonry(5, wall_thickness_m=m, wall_supported=True) for m in (0.19, 0.2)]
    assert [found.checks["wall_thickness"].passed for found in walls] == [False, True]
    assert [found.allowed for found in walls] == [False, True]
    assert [masonry(7.5, basement_rise_m=m).allowed for m in (0.5, 1.4)] == [True, False]
    assert masonry(7.5, basements=1).reason == "masonry_roof_level"
    assert masonry(7.5).reason is None


def test_the_modal_spectrum_keeps_its_lower_bound():
    weight, period = 9810.0, 3.0
    stiffness = weight / 9.81 * (2 * np.pi / period) ** 2
    model = {"weight_kn": weight, "storey_stiffnesses_kn_m": [stiffness], "soil": "I"}
    found = built(3, "C-1", 20, **model)
    # B / R is 2.5 (0.4 / 3)^(2/3) / 10 = 0.065, under the 0.1 of Eq. 2-2.
    assert found.responses["code"].unscaled_base_shear_kn == pytest.approx(0.1 * 0.25 * weight)


def test_a_list_says_when_blank_storeys_could_raise_the_group():
    listed = screened(5, height=[40, 48, 48], storeys=[None, None, 14], system="D2")
    assert listed["building_status"].tolist() == ["ok", "storeys_assumed", "ok"]
