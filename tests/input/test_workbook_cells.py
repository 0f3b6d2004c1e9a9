"""What each kind of cell in an .xlsx is read as, however the file is put together."""

import re
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

import geohazard
from geohazard._input.readers import xlsx

STORED_999 = b"><v>999</v>"


def book(path, cell, style=None, row=2, column=2):
    with xlsxwriter.Workbook(path) as made:
        sheet = made.add_worksheet()
        sheet.write_row(0, 0, ["lat", "lon", "own"])
        sheet.write_row(1, 0, [35.7, 51.4, "first"])
        sheet.write_row(row, 0, [38.08, 46.29])
        sheet.write(row, column, cell, style and made.add_format({"num_format": style}))
    return path


def edited(path, pattern, replacement):
    """In the names of the members too."""
    with zipfile.ZipFile(path) as old:
        members = {name.encode(): old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w") as new:
        for pair in members.items():
            name, content = (re.sub(pattern, replacement, each) for each in pair)
            new.writestr(name.decode(), content)
    return path


def last_cell(path):
    table = geohazard.screen(path)
    assert table["latitude"].tolist() == [35.7, 38.08] and table["own"][0] == "first"
    return table.iloc[1, list(table).index("latitude") - 1]


@pytest.mark.parametrize(
    ("cell", "style", "expected"),
    [
        (123, "00000", "00123"),
        (1.5, "000", 1.5),
        (1234, "#,##0.0", 1234),
        (7, '[$-3000401]0 "days"', 7),
        (45000, "yyyy/mm/dd", datetime(2023, 3, 15)),
        (45000.25, "[$-160429]dd/mm/yyyy hh:mm;@", datetime(2023, 3, 15, 6)),
        (0.25, "hh:mm", time(6)),
        (1.5, "[h]:mm", timedelta(hours=36)),
        # No date has these numbers, so they stay as they were typed.
        (14020512, 14, 14020512),
        (-3, 14, -3),
        (-(10**12), 14, -(10**12)),
        (9123456789, "[h]:mm", 9123456789),
        (-0.5, "[h]:mm", timedelta(hours=-12)),
        (" a\x02b ", None, " a\x02b "),
        ("_x0041_", None, "_x0041_"),
        (True, None, True),
    ],
)
def test_a_cell_is_what_excel_shows(tmp_path, cell, style, expected):
    found = last_cell(book(tmp_path / "in.xlsx", cell, style))
    assert (type(found), found) == (type(expected), expected)


@pytest.mark.parametrize(
    ("stored", "expected"),
    [
        (b' t="e"><v>#N/A</v>', "#N/A"),
        (b' t="e"><v>#SPILL!</v>', "#SPILL!"),
        (b"><v>12345678901234567891</v>", 12345678901234567891),
        (b"><v>5.0</v>", 5.0),
        (b' t="inlineStr"><is><t> a b </t></is>', " a b "),
        (b' t="inlineStr"><is><r><t>a</t></r><r><t> </t></r><r><t>b</t></r></is>', "a b"),
        (b' t="inlineStr"><is><t>a</t><rPh><t>its sound</t></rPh></is>', "a"),
        (b' t="str"><f>A1</f><v>a_x000D_b</v>', "a\rb"),
        (b' t="d"><v>2020-01-02T03:04:05</v>', datetime(2020, 1, 2, 3, 4, 5)),
    ],
)
def test_a_cell_that_another_program_stored(tmp_path, stored, expected):
    found = last_cell(edited(book(tmp_path / "in.xlsx", 999), STORED_999, stored))
    assert (type(found), found) == (type(expected), expected)


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (rb'(<c|<row) r="\w+"', rb"\1"),
        (rb"(workbook|sharedStrings|styles)\.xml", rb"\g<1>2.xml"),
        (rb'<Relationship [^>]*Target="(sharedStrings|styles).xml"/>', b""),
        (rb"(?s)<\?xml[^>]*>\s*(<worksheet.*)", lambda xml: xml[1].decode().encode("utf-16")),
        (rb'Target="worksheets', b'Target="/xl/worksheets'),
        (rb'dimension ref="[^"]*"', b'dimension ref="A1"'),
        (rb'<fill><patternFill patternType="none"/></fill>', b"<fill/>"),
    ],
)
def test_the_zeros_are_found_however_the_file_is_put_together(tmp_path, pattern, replacement):
    assert last_cell(edited(book(tmp_path / "in.xlsx", 5, "000"), pattern, replacement)) == "005"


def test_dates_count_from_1904_where_the_workbook_says_so(tmp_path):
    path = edited(book(tmp_path / "in.xlsx", 366, 14), b"<workbookPr", b'<workbookPr date1904="1"')
    assert last_cell(path) == datetime(1905, 1, 1)


def test_damage_in_another_sheet_does_no_harm(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "in.xlsx") as made:
        made.add_worksheet("other").write(0, 0, 999)
        made.add_worksheet("sites").write_column(0, 0, ["town", "Tabriz"])
    edited(path, STORED_999, b"><v>")
    assert geohazard.screen(path, sheet="sites")["design_acceleration"].tolist() == [0.35]


def test_a_stray_cell_in_the_far_corner_is_read(tmp_path):
    assert last_cell(book(tmp_path / "in.xlsx", 5, "000", 1_048_575, 16_383)) == "005"


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (b"<worksheet ", b'<!DOCTYPE a [<!ENTITY e "x">]><worksheet '),
        (b"</sheetData>", b""),
        (STORED_999, b"><v>many</v>"),
        (b'<row r="3"', b'<row r="99999999999"'),
        (b"workbook.xml.rels", b"lost.rels"),
    ],
)
def test_a_damaged_workbook_is_refused(tmp_path, pattern, replacement):
    with pytest.raises(geohazard.FileError) as refusal:
        geohazard.screen(edited(book(tmp_path / "in.xlsx", 999), pattern, replacement))
    assert refusal.value.code == "workbook_unsound"


_CELLS = st.integers(-(10**9), 10**9) | st.sampled_from([0.5, -2.25, "چاه", " a", True, "#REF!"])


@settings(max_examples=25)
@given(st.dictionaries(st.tuples(st.integers(1, 40), st.integers(1, 60)), _CELLS))
def test_every_cell_that_openpyxl_wrote_comes_back_in_its_place(tmp_path_factory, cells):
    made, path = openpyxl.Workbook(), tmp_path_factory.getbasetemp() / "scattered.xlsx"
    for (row, column), value in cells.items():
        made.active.cell(row, column, value)
    made.save(path)
    with zipfile.ZipFile(path) as archive:
        (sheet,) = xlsx.sheets(archive, path.name)
        rows = list(sheet.rows())
    found = {(r, c): v for r, row in enumerate(rows, 1) for c, v in enumerate(row, 1)}
    assert {at: repr(v) for at, v in found.items() if v is not None} == {
        at: repr(v) for at, v in cells.items()
    }
