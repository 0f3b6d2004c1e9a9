"""The page's buildings and spectra against Python's."""

import json
from collections import Counter

import numpy as np
import pytest

import geohazard
from geohazard._output.page.building_rules import WARNINGS
from geohazard._rules.editions import EDITIONS
from geohazard._text.catalogue import warning_codes

from ..conftest import points_in_iran

# On a trace, near one, and in the low zones, which random points seldom are.
PLACES = [(35.489, 51.5), (38.08, 46.29), (35.8, 51.43), (30.35, 48.29), (32.65, 51.67)]
LIMITS_M = [10, 10.5, 15, 18, 20, 21, 28, 35, 40, 50, 70, 75, 100, 150, 200]
NUMBERS = (
    "importance_factor", "behaviour_factor", "empirical_period_s", "period_s", "response_factor",
    "spectral_acceleration", "seismic_coefficient_min", "seismic_coefficient", "base_shear_kn",
    "distribution_exponent", "top_force", "seismic_coefficient_at_floor",
    "member_vertical_coefficient",
)  # fmt: skip
EXACT = ("allowed", "reason", "importance_group", "soil_type", "seismic_design_category")
# About what the page does not give, or what its form and its table of storeys say themselves.
NOT_ON_THE_PAGE = {
    "joint_needs_drift", "facade_fixings", "gap_by_drift", "storeys_assumed_equal", "inputs_unused",
}  # fmt: skip
OPTION_OF = {
    "group": "importance_group",
    "height": "height_m",
    "period": "period_s",
    "weight": "weight_kn",
    "r": "behaviour_factor",
}
ANSWERS = """cases => cases.map(([[y, x], { edition, soil, ss, s1, ...given }]) => {
    const sites = [3, 4, 5].map((each) => geohazard.lookup(y, x, each, 50, { soil, ss, s1 }));
    const editions = geohazard.sideBySide(sites, soil, given, edition);
    return JSON.stringify({ editions, found: editions[edition - 3] });
})"""
OPEN = """(address) => {
    history.replaceState(null, "", `#view=5/32/53&layer=none&show=&${address}`);
    window.onhashchange();
    return JSON.stringify(geohazard.state.answer);
}"""


def random_cases(count, seed, editions=tuple(EDITIONS)):
    random = np.random.default_rng(seed)

    def one_of(*choices):
        return choices[random.integers(len(choices))]

    for i, point in enumerate(zip(*points_in_iran(count, seed=seed), strict=True)):
        rules = EDITIONS[editions[i % len(editions)]]
        systems = [each for each in rules.systems().values() if each.row and each.is_building]
        system = systems[i // len(editions) % len(systems)]
        own_limits = [m for m in (system.height_limit_m, *system.height_limits_m) if m] or [15]
        limit = one_of(one_of(*LIMITS_M), one_of(*own_limits))
        height = round(one_of(limit, limit + 0.1, limit - 0.1, random.uniform(3, 80)), 2)
        usual = max(1, round(height / 3.3))
        storeys = min(one_of(usual, usual, usual, one_of(1, 3, 4, 5, 6, 14, 15, 16)), height // 1.5)
        ss = one_of(None, 1.4, *random.uniform(0.2, 1.6, 2).round(3).tolist())
        case = {
            "edition": rules.NUMBER,
            "soil": one_of(None, *rules.SOIL_TYPES[:5]),
            "ss": ss,
            "s1": ss
            and one_of(min(ss, 0.6), *(ss * random.uniform(0.2, 0.5, 2)).round(3).tolist()),
            "system": system.name,
            "group": one_of(1, 2, 3, 3, 3, 4),
            "height": height,
            "storeys": int(storeys),
            "regular": one_of(None, True, False),
            "infill": one_of(None, True) if system.is_moment_frame else None,
            "period": one_of(None, None, round(random.uniform(0.05, 1), 3), round(height / 25, 3)),
            "weight": one_of(None, round(random.uniform(500, 3e5), 1)),
            "r": None if system.r else one_of(6, 7.5),
        }
        where = one_of(*[tuple(round(float(part), 5) for part in point)] * 2, one_of(*PLACES))
        yield where, {name: value for name, value in case.items() if value is not None}


def address_of(point, case):
    words = {name: ("no", "yes")[v] if isinstance(v, bool) else v for name, v in case.items()}
    return f"point={point[0]},{point[1]}&" + "&".join(f"{name}={v}" for name, v in words.items())


def assert_equal_to_python(page, cases, answers=None, **made_with):
    """Gives the reasons and warnings that were met."""
    met = Counter()
    answers = map(json.loads, answers or page.evaluate(ANSWERS, cases))
    for (point, case), answer in zip(cases, answers, strict=True):
        options = {OPTION_OF.get(name, name): value for name, value in case.items()} | made_with
        options["upper_bound"] = not options.keys() & {"ss", "sds"}
        expected = geohazard.building(*point, compare_editions=True, **options)
        found = answer["found"]
        assert [found.get(name) for name in EXACT] == [getattr(expected, n) for n in EXACT], case
        numbers = {name: getattr(expected, name) for name in NUMBERS}
        assert {name: found.get(name) for name in NUMBERS} == pytest.approx(numbers, abs=2e-6), case
        if expected.edition > 3:
            vertical = pytest.approx(expected.vertical_coefficient, abs=2e-6)
            assert found["vertical_coefficient"] == vertical, case
        for name in ("level", "height_m", "force", "shear"):
            column = [getattr(storey, name) for storey in expected.storey_forces]
            assert [s[name] for s in found["storey_forces"]] == pytest.approx(column, abs=2e-6)
        demands = {name: vars(each) for name, each in expected.requirements.items()}
        assert found["requirements"] == demands, case
        assert set(found["warnings"]) == {*expected.warnings} - {*warning_codes(), *NOT_ON_THE_PAGE}
        for column, row in zip(answer["editions"], expected.editions, strict=True):
            names = vars(row).keys() - {"periods", "spectrum", "ss_basis"}
            wanted = pytest.approx({name: getattr(row, name) for name in names}, abs=2e-6)
            assert {name: column.get(name) for name in names} == wanted, case
            assert column.get("isUpperBound", False) == (row.ss_basis == "upper_bound")
            met.update([row.reason, row.problem])
        met.update([*found["warnings"], *(each["reason"] for each in demands.values())])
    return met


def test_600_seeded_buildings(visit, national_map):
    met = assert_equal_to_python(visit(national_map), list(random_cases(600, seed=1)))
    reasons = {
        "too_tall", "needs_special", "needs_special_frame_or_dual", "ordinary_barred",
        "ordinary_too_tall", "up_to_75_m", "up_to_70_m", "barred_in_category", "strong_columns",
        "stout_columns", "no_such_system", "r_lost", "fault_yes", "if_ground_ruptures",
    }  # fmt: skip
    assert (reasons | set(WARNINGS)) - met.keys() == {"ss_s1_bounded"}


def test_the_form_hands_on_each_value_of_an_address(visit, national_map):
    page, cases = visit(national_map), list(random_cases(18, seed=4))
    assert_equal_to_python(page, cases, [page.evaluate(OPEN, address_of(*case)) for case in cases])


def test_limits_that_few_buildings_meet(visit, national_map):
    low = {"edition": 5, "ss": 0.5, "s1": 0.2, "soil": "II", "group": 3, "storeys": 1}
    tall = low | {"system": "special-steel-frame", "height": 50, "storeys": 15, "regular": True}
    cases = [
        low | {"system": "ordinary-steel-frame", "height": 20},
        low | {"system": "intermediate-steel-frame", "height": 15, "group": 1},
        low | {"system": "ordinary-concrete-wall", "height": 9, "group": 2},
        low | {"system": "ordinary-steel-frame", "height": 18, "edition": 3},
        low | {"system": "special-steel-frame", "height": 3, "period": 0.05},
        tall | {"period": 1.2},
        tall | {"period": 3},
        tall | {"regular": False, "soil": "IV", "group": 2},
    ]
    met = assert_equal_to_python(visit(national_map), [(PLACES[-1], case) for case in cases])
    assert met["one_light_storey"] >= 2
    assert {"wall_without_openings", "short_period_both_ways", "dynamic_and_trigger"} <= met.keys()


def test_a_page_made_with_a_site_study(visit, tmp_path):
    study = {"sds": 0.6, "sd1": 0.35}
    geohazard.hazard_map(output=tmp_path / "study.html", edition=5, **study)
    cases = list(random_cases(84, seed=2, editions=[5]))
    cases += [(point, case | {"soil": "VI"}) for point, case in cases[:6]]
    met = assert_equal_to_python(visit(tmp_path / "study.html"), cases, **study)
    assert {"study_under_floor", "ss_s1_bounded", "class_vi"} <= met.keys()


def test_the_etabs_file_is_the_commands_to_the_byte(visit, national_map, cli, tmp_path):
    page, written = visit(national_map), tmp_path / "spectrum.txt"
    for point, case in random_cases(18, seed=3):
        used = ("edition", "soil", *("ss", "s1") * (case["edition"] == 5))
        ground = {name: value for name, value in case.items() if name in used}
        flags = [part for name, value in ground.items() for part in (f"--{name}", value)]
        flags += ["--upper-bound"] * (case["edition"] == 5 and "ss" not in case)
        assert cli("spectrum", *point, *flags, "-o", written).code == 0
        page.evaluate(OPEN, address_of(point, ground))
        text = page.evaluate(
            "(soil) => geohazard.etabsText(geohazard.state.site, soil)", case.get("soil")
        )
        assert text.encode() == written.read_bytes(), case
    with page.expect_download() as saved:
        page.click("#gh-etabs")
    assert saved.value.path().read_bytes() == written.read_bytes()
    assert "edition5" in saved.value.suggested_filename
