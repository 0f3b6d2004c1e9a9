"""Overturning, gaps, the storey model, masonry and columns, against closed forms."""

import numpy as np
import pandas as pd
import pytest
import scipy.linalg

import geohazard

G = 9.80665


def built(storeys=5, system="C-4", storey_m=3.2, place="Tabriz", **more):
    size = {"height_m": storey_m * storeys, "storeys": storeys}
    return geohazard.building(place, soil="II", system=system, **size, **more)


def test_overturning_and_torsion_of_a_triangular_load():
    plan = {"plan_length_m": 4, "plan_width_m": 20, "foundation_depth_m": 1}
    found = built(3, storey_m=3, weight_kn=3000, foundation_weight_kn=500, **plan)
    # On the plateau V = 0.35 × 2.5 / 10 × W, shared as 1 : 2 : 3 at 3, 6 and 9 m.
    v = 262.5
    assert [s.overturning_moment for s in found.storey_forces] == pytest.approx(
        [7 * v, 4 * v, 1.5 * v]
    )
    assert (found.overturning_moment_kn_m, found.foundation_overturning_moment_kn_m) == (
        7 * v,
        8 * v,
    )
    assert found.checks["overturning"].value == pytest.approx(3500 * 2 / (8 * v), abs=1e-6)
    assert found.storey_forces[0].accidental_torsion == pytest.approx(0.05 * 20 * v)
    assert "check_failed" in built(3, storey_m=3, plan_length_m=2).warnings


def test_the_gap_at_the_drift_limit_and_the_least_dynamic_shear():
    found = built(15, weight_kn=1000, regular=True)
    assert (found.separation_gap_m, round(found.separation_gap_by_drift_m, 2)) == (0.48, 1.37)
    assert found.least_dynamic_shear_kn == pytest.approx(0.9 * found.base_shear_kn, abs=1e-5)
    assert built(15).least_dynamic_coefficient == found.seismic_coefficient
    assert built(3).separation_gap_by_drift_m is None


def test_the_weight_takes_its_share_of_the_live_load():
    loads = {"dead_loads_kn": [1000, 800], "live_loads_kn": [500, 200], "use": "public"}
    assert [s.weight for s in built(2, **loads).storey_forces] == [1200, 840]
    assert built(2, sloped_roof=True, **loads).weight_kn == 2000
    assert built(2, edition=4, **loads).unused_inputs == tuple(loads)


@pytest.mark.parametrize("n", [1, 5, 200])
def test_a_uniform_building_has_the_closed_form_periods(n):
    found = built(n, weight_kn=2000 * n, storey_stiffnesses_kn_m=[2e6] * n)
    omega = (
        2 * np.sqrt(2e6 * G / 2000) * np.sin((2 * np.arange(1, n + 1) - 1) * np.pi / (4 * n + 2))
    )
    assert [mode.period_s for mode in found.modes] == pytest.approx(2 * np.pi / omega, rel=1e-4)
    assert sum(mode.mass_share for mode in found.modes) == pytest.approx(1, abs=1e-4)
    first = np.sin(np.arange(1, n + 1) * np.pi / (2 * n + 1))
    assert found.modes[0].shape == pytest.approx(first / first[-1], abs=1e-5)


def test_the_response_matches_modal_forces_summed_by_hand():
    w, k = np.array([3000.0, 2800, 2500]), np.array([1.5e5, 2.4e5, 1.2e5])
    found = built(3, storey_weights_kn=w.tolist(), storey_stiffnesses_kn_m=k.tolist(), regular=True)
    stiffness = np.diag(k + np.append(k[1:], 0)) - np.diag(k[1:], 1) - np.diag(k[1:], -1)
    squares, shapes = scipy.linalg.eigh(stiffness, np.diag(w / G))
    shears = []
    for t, shape in zip(2 * np.pi / np.sqrt(squares), shapes.T, strict=True):
        b = min(1 + 1.5 * t / 0.1, 2.5, 2.5 * (0.5 / t) ** (2 / 3))
        forces = 0.35 * b / 10 * w * shape * (w @ shape) / (w @ shape**2)
        shears.append(np.cumsum(forces[::-1])[::-1])
    # The periods lie far apart, so SRSS is within 1% of CQC.
    srss, code = np.sqrt(np.square(shears).sum(axis=0)), found.responses["code"]
    assert [s.shear_kn / code.scale for s in code.storeys] == pytest.approx(srss, rel=0.01)
    # Its first storey is soft, so it reaches all of the static shear, whatever the user said.
    assert found.soft_storeys == (1,) and code.base_shear_kn == pytest.approx(found.base_shear_kn)
    theta = w.sum() / (k[0] * 3.2)
    assert code.storeys[0].stability_index == pytest.approx(theta, abs=1e-6)
    drift = 0.7 * 10 * found.base_shear_kn / k[0] / (1 - theta) / 3.2
    assert found.checks["drift_code"].value == pytest.approx(drift, abs=1e-6)
    assert found.responses["near_fault"].base_shear_kn == pytest.approx(
        found.near_fault_base_shear_kn
    )


def test_an_unstable_storey_has_no_drift_and_fails(cli, tmp_path):
    found = built(2, weight_kn=8000, storey_stiffnesses_kn_m="2000,2000")
    assert (found.checks["drift_code"].value, found.checks["stability"].passed) == (None, False)
    options = (
        "--height-m 6 --storeys 2 --system C-4 --weight-kn 8000 --storey-stiffnesses-kn-m 2000,2000"
    )
    assert (
        "NOT MET: unstable"
        in cli("building", "Qom", *options.split(), "-o", tmp_path / "m.png").out
    )


def test_a_table_may_list_the_roof_first(tmp_path):
    path = tmp_path / "storeys.xlsx"
    columns = ["طبقه", "Storey height (m)", "Weight (kN)", "Stiffness (kN/m)"]
    pd.DataFrame([["Roof", 3, 900, 8e4], ["Story1", 4, 1200, 1e5]], columns=columns).to_excel(
        path, index=False
    )
    lists = {
        "storey_heights_m": "4,3",
        "storey_weights_kn": "1200,900",
        "storey_stiffnesses_kn_m": "1e5,8e4",
    }
    found = geohazard.building("Tabriz", soil="II", system="C-4", storey_table=path)
    assert found.to_dict() | {"storey_table": None} == built(2, storey_m=3.5, **lists).to_dict()


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"weight_kn": 900, "storey_stiffnesses_kn_m": "1e5"}, "list_length"),
        ({"weight_kn": 9e5, "storey_stiffnesses_kn_m": "10,10"}, "stiffness_impossible"),
        ({"storey_stiffnesses_kn_m": "1e5,1e5"}, "needs_weights"),
        ({"dead_loads_kn": "9,9", "live_loads_kn": "1,1"}, "needs_both"),
        ({"storey_table": pd.DataFrame({"weight (kN/m2)": [9, 9]})}, "storey_units"),
        (
            {"storey_table": pd.DataFrame({"stiffness X": [9, 9], "stiffness Y": 8})},
            "storey_directions",
        ),
        ({"storey_table": pd.DataFrame({"level": ["a", "b"], "weight": 8})}, "storeys_unordered"),
        ({"storey_table": pd.DataFrame({"weight": ["1.200", "900"]})}, "storey_thousands"),
        ({"storey_table": pd.DataFrame({"level": [1, "#DIV/0!"], "w": 8})}, "storeys_unordered"),
        ({"column_axial_kn": "5,0", "column_moments_kn_m": "1,2"}, "column_incomplete"),
    ],
)
def test_bad_input_names_its_cause(options, code):
    with pytest.raises(geohazard.GeohazardError) as raised:
        built(2, **options)
    assert raised.value.code == code


def test_masonry_basements_and_walls():
    def masonry(storeys, **more):
        return built(storeys, "unreinforced-masonry", 3, **more)

    walls = {"masonry_unit": "brick", "wall_thickness_m": 0.22, "wall_length_m": 7}
    found = masonry(2, basements=1, wall_ratios_percent="8,5.9,4", wall_supported=True, **walls)
    assert [(c.limit, c.passed) for c in found.checks.values()] == [
        (8, True), (6, False), (4, True), (0.2, True), (15, True), (6.6, False),
    ]  # fmt: skip
    assert masonry(1, basements=2).reason == "masonry_basements"
    assert [masonry(2, basement_rise_m=rise).allowed for rise in (1.5, 1.6)] == [True, False]


@pytest.mark.parametrize(
    ("axial", "section", "m", "ratio"),
    [
        (100, (7, 30, 344.738), 6, 0.05 + 1.5 / 6),
        (300, (7, 30, 344.738), 4.41, 0.3 + 8 / 9 * 1.5 / 4.41),
        # Halfway between the flange limits, at 50 ksi.
        (100, (58.5 / 50**0.5, 30, 344.738), 3.625, 0.05 + 1.5 / 3.625),
        (300, None, 1.25, 0.3 + 8 / 9 * 1.5 / 1.25),
        (600, (7, 30, 344.738), None, 0.6 + 1.1 * 1.5),
    ],
)
def test_a_column_by_fema_356(axial, section, m, ratio):
    forces = {"column_axial_kn": [axial, 1000], "column_moments_kn_m": [200, 200, 50, 100]}
    found = built(column_section=section, **forces).column
    assert (found.m, found.demand_to_capacity) == pytest.approx((m, ratio), abs=1e-4)
    assert found.control == ("force" if m is None else "deformation")


@pytest.mark.parametrize(
    ("profile", "edition", "soil"),
    [
        ("20:450,10:900", 3, "I"),
        ("20:450,10:900", 4, "II"),
        ("30:450,5:900", 3, "II"),
        ("2:200,18:450,10:900", 3, "II"),
    ],
)
def test_thin_stiff_soil_on_rock_is_type_i_b(profile, edition, soil):
    site = geohazard.lookup("Qom", soil_profile=profile, edition=edition)
    assert (site.soil_type, "thin_soil_on_rock" in site.warnings) == (soil, soil == "I")


def test_note_4_allows_a_low_industrial_building():
    assert [built(3, "C-6", industrial=flag).allowed for flag in (False, True)] == [False, True]
    assert not built(6, "C-6", industrial=True).allowed
