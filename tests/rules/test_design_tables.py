"""Every table cell against its source: read from the paper's text, or copied from it here."""

import ast
import re

import numpy as np
import pytest

import geohazard
from geohazard._layers import bundled
from geohazard._rules import gerami, other_codes, sedghi, standard2800
from geohazard._rules import yaghmaei_sabegh as near_fault
from geohazard._rules.editions import EDITIONS, edition3
from geohazard._text.messages import LANGUAGES, table
from geohazard._text.spelling import DIGITS
from gis_data.scripts import archives

from ..conftest import ROOT

SOILS = standard2800.SOIL_TYPES


def numeric_rows(text, start, end, width):
    part = text[text.index(start) : text.index(end)]
    rows = [
        [float(n) for n in re.findall(r"(?<![^\t])-?\d+\.?\d*(?![^\t])", line)]
        for line in part.split("\n")
    ]
    return [row for row in rows if len(row) == width]


@pytest.mark.parametrize(
    ("soil", "t0", "ts", "s_low", "s_high"),
    [
        (0, 0.1, 0.4, 1.5, 1.5),
        (1, 0.1, 0.5, 1.5, 1.5),
        (2, 0.15, 0.7, 1.75, 1.75),
        (3, 0.15, 1.0, 2.25, 1.75),
    ],
)
def test_table_3(soil, t0, ts, s_low, s_high):
    for zone, s in {1: s_high, 2: s_high, 3: s_low, 4: s_low}.items():
        assert standard2800.soil_parameters(soil, zone) == (t0, ts, s)


def test_tables_5_and_7():
    assert standard2800.IMPORTANCE_FACTOR == {1: 1.4, 2: 1.2, 3: 1.0, 4: 0.8}
    assert list(edition3.PART_FACTOR.values()) == [0.7, 2, 2, 1, 1]


def test_tables_6_and_8():
    printed = {
        "A": "7/50 -/50 5/30 4/15",
        "B": "-/50 -/50 5/30 4/15 7/50 6/50",
        "C": "10/150 7/50 4/- 10/150 7/50 5/-",
        "D": "11/200 8/70 8/70 10/150 9/150 7/70 7/70",
        "8": "3/- 5/- 3/- 4/- 4/- 5/- 3.5/-",
    }
    expected = {
        f"{group}-{n}": tuple(None if cell == "-" else float(cell) for cell in row.split("/"))
        for group, rows in printed.items()
        for n, row in enumerate(rows.split(), 1)
    }
    assert {
        s.row: (s.r, s.height_limit_m) for s in edition3.systems().values() if s.row
    } == expected


def test_the_4th_editions_systems_are_cfactors():
    from geohazard._rules.editions.edition4 import PERIOD

    source, cache = (
        archives.pinned(ROOT / "gis_data" / "inputs")["cfactor"],
        ROOT / ".cache" / "sources",
    )
    if not (cache / source.archive).exists():
        pytest.skip("the cfactor archive is not cached; make data fetches it")
    text = source.read("cfactor-1.5.6/cfactor/building/RuTable.py", cache).decode()
    printed = [ast.literal_eval(row)[:6] for row in re.findall(r":\s*(\[.*?\])", text)]
    ours = [
        [s.r, s.overstrength, s.deflection_factor, s.height_limit_m, *PERIOD[s.period_form]]
        for s in EDITIONS[4].systems().values()
        if s.row
    ]
    assert (len(ours), ours) == (30, printed)


@pytest.mark.parametrize("edition", [3, 4])
def test_each_system_has_words_of_its_own(edition):
    names = EDITIONS[edition].systems()
    for lang in LANGUAGES:
        assert len({table("design/system_words")[f"system_{name}"][lang] for name in names}) == len(
            names
        )


def test_tables_11_and_12(paper):
    for orientation, ends in {
        "as_recorded": ("**TABLE 11", "**TABLE 12"),
        "fault_normal": ("**TABLE 12", "**TABLE 13"),
    }.items():
        rows = numeric_rows(paper("yaghmaei"), *ends, 6)
        assert len(rows) == 11
        for soft in (False, True):
            expected = {
                t: np.exp(b1 + 7 * b2 + b3 * np.log(4) + (b5 if soft else b4))
                for t, b1, b2, b3, b4, b5 in rows
            }
            assert near_fault.attenuation(orientation, 7, 6, soft) == pytest.approx(
                expected, rel=1e-12
            )


@pytest.mark.parametrize(
    ("number", "magnitudes", "distances"),
    [
        (13, (6.0, 6.2, 6.4), (2, 6)),
        (14, (6.6, 6.8, 7.0), (2, 6, 12)),
        (15, (7.2, 7.4, 7.6), (2, 6, 12, 18)),
    ],
)
def test_tables_13_to_15(paper, number, magnitudes, distances):
    _, *rows = numeric_rows(
        paper("yaghmaei"), f"**TABLE {number}", f"**TABLE {number + 1}", 3 * len(distances)
    )
    ours = [
        [near_fault.factors_by_soil(km, m, soil)[factor] for km in distances for m in magnitudes]
        for factor in (0, 1)
        for soil in SOILS
    ]
    assert ours == rows


def test_the_soil_tables_are_interpolated_and_the_mismatch_is_the_known_one():
    assert near_fault.factors_by_soil(2, 7.4, "IV") == (1.35, 1.85)
    assert near_fault.factors_by_soil(4, 7.3, "IV") == pytest.approx((1.175, 1.6))
    assert near_fault.factors_by_soil(30, 8, "I") == (1, 1)
    implied_nv = near_fault.attenuation("fault_normal", 7.4, 2, True)[1.0] / (0.35 * 2.75)
    assert implied_nv == pytest.approx(0.9, abs=0.03)


@pytest.mark.parametrize(
    ("cells", "na", "nv"),
    [
        (
            other_codes.UBC97["A"],
            {0: 1.5, 2: 1.5, 5: 1.2, 10: 1, 40: 1},
            {2: 2, 5: 1.6, 10: 1.2, 15: 1},
        ),
        (other_codes.UBC97["B"], {2: 1.3, 3.5: 1.15, 5: 1, 10: 1}, {2: 1.6, 5: 1.2, 10: 1, 15: 1}),
        (other_codes.UBC97["C"], {2: 1, 5: 1, 10: 1}, {2: 1, 5: 1, 10: 1, 15: 1}),
        (other_codes.TAIWAN, {2: 1.34, 4: 1.16, 6: 1}, {2: 1.7, 6: 1.3, 10: 1}),
        (other_codes.CHINA["VII"], {2: 1, 15: 1}, {2: 1.7, 15: 1}),
        (other_codes.CHINA["VIII"], {2: 1.8, 15: 1.2}, {2: 1.9, 8: 1, 15: 1}),
        (other_codes.CHINA["IX"], {2: 1.2, 6: 1.2, 15: 1}, {2: 1.8, 9: 1.6, 15: 1.5}),
    ],
)
def test_the_foreign_tables(cells, na, nv):
    for which, printed in enumerate((na, nv)):
        assert {km: other_codes.factors(cells, km)[which] for km in printed} == pytest.approx(
            printed
        )


@pytest.mark.parametrize(
    ("magnitude", "slip", "kind"),
    [(7, 5, "A"), (7, 4.9, "B"), (6.9, 9, "B"), (6.5, 1, "B"), (6.4, 2.1, "B"), (6.4, 2, "C")],
)
def test_ubc_source_types(magnitude, slip, kind):
    assert other_codes.ubc_source_type(magnitude, slip) == kind


def test_sedghis_table_4(paper):
    lines = paper("sedghi").translate(DIGITS).split("\n")
    first = next(i for i, line in enumerate(lines) if "| T1 |" in line)
    rows = [
        [float(n.replace("/", ".")) for n in re.findall(r"\d/\d+", line)]
        for line in lines[first : first + 4]
    ]
    # The columns run IV to I, the horizontal first; every c is negative.
    shapes = [*sedghi.HORIZONTAL[::-1], *sedghi.VERTICAL[::-1]]
    assert [(t1, t2, b, -c) for t1, t2, b, c in zip(*rows, strict=True)] == shapes


def test_sedghis_equation_4():
    periods = np.array([0, 0.02, 0.04, 0.21, 0.42])
    assert sedghi.HORIZONTAL[0].at(periods) == pytest.approx([1, 1.79, 2.58, 2.58, 2.58 * 2**-0.91])


def test_each_station_is_a_row_of_the_appendix(paper):
    rows = [
        [cell.strip(" °NE") for cell in line.split("|")] for line in paper("sedghi").split("\n")
    ]
    printed = {
        tuple(map(float, cells))
        for cells in ([row[7], row[8], row[12]] for row in rows if len(row) > 13)
        if all(re.fullmatch(r"[\d.]+", cell) for cell in cells)
    }
    ours = [
        tuple(float(row[key]) for key in ("latitude", "longitude", "vs30"))
        for row in bundled.table("vs30_stations.csv")
    ]
    assert len({station[:2] for station in ours}) == len(ours) > 70
    assert set(ours) <= printed


def test_geramis_periods_and_ranges():
    heights = np.array(gerami.MODEL_STOREYS) * gerami.STOREY_M
    periods = [
        geohazard.building("Qom", height_m=h, storeys=3, system="C-4").empirical_period_s
        for h in heights
    ]
    assert np.round(periods, 2).tolist() == [0.44, 0.64, 0.82, 1.08, 1.46]
    assert [gerami.model_for(h) for h in (3, 9.6, 9.7, 22.4, 30, 48, 200)] == [
        3,
        3,
        5,
        7,
        10,
        15,
        15,
    ]
    low, high = gerami.ranges(3), gerami.ranges(15)
    assert (low["joint_rotation"], high["joint_rotation"]) == ((1.1, 1.7), (1.4, 3.5))
    assert (high["column_moment"][1], high["girder_moment"][1]) == (1.56, 1.5)
    assert high["column_demand_to_capacity"] == (1.5, 5)
