"""Latin words and numbers in Persian lines."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from geohazard._output.drawing.paper import Paper, drawing
from geohazard._text import direction
from geohazard._text.catalogue import without_flags


@pytest.mark.parametrize(
    ("text", "latin"),
    [
        ("ρ = 1 فرض شد.", ["ρ = 1"]),
        ("لنگر 1250 kN·m است", ["1250 kN·m"]),
        ("وزن 18 kN/m³ و شیب -5.0° است", ["18 kN/m³", "-5.0°"]),
        ("شمال تهران (ME_IR108)", ["ME_IR108"]),
        ("ستون‌های weight، height", ["weight", "height"]),
        ("بند 3-9-1", ["3", "9", "1"]),
        ("مقدار SDS (g) و (بند 2) Cd", ["SDS (g)", "2", "Cd"]),
        ("بر حسب g. Ss را بدهید", ["g", "Ss"]),
        ("برای آن --edition 5 را بدهید", ["--edition 5"]),
    ],
)
def test_what_reads_from_the_left(text, latin):
    assert [part for part, is_latin in direction.runs(text) if is_latin] == latin


@given(st.text("aρ1 .-()[]،=ب:·%", max_size=30))
def test_runs_lose_nothing_and_keep_persian_out_of_latin(text):
    parts = direction.runs(text)
    assert "".join(part for part, _ in parts) == text
    assert not any(is_latin and direction.has_persian(part) for part, is_latin in parts)


def test_a_line_that_starts_with_a_greek_letter_still_runs_from_the_right():
    assert direction.directed("ρ = 1 فرض شد", "fa").startswith("\u200f")
    assert direction.marked("[4] بند 2-4، 2-5", "fa").startswith("\u200f")


def test_paper_sets_a_list_of_latin_words_from_the_right():
    with drawing("fa"):
        paper = Paper(100, 20, "fa")
        paper.text(0, 10, "ستون‌های weight، height", 8)
    right_edge = {line.text: line.x for line in paper.lettering.lines}
    assert 100 > right_edge["weight"] > right_edge["height"]


def test_a_browser_keeps_a_number_with_its_unit(browser):
    page = browser.new_page()
    page.set_content(f'<p dir="rtl">{direction.marked("لنگر 12 kN·m، Cd", "fa")}</p>')
    lefts = page.evaluate("""() => ["12", "kN", "Cd"].map((word) => {
        const [text, range] = [document.querySelector("p").firstChild, new Range()];
        range.setStart(text, text.data.indexOf(word));
        range.setEnd(text, text.data.indexOf(word) + 1);
        return range.getBoundingClientRect().left;
    })""")
    page.close()
    assert lefts[2] < lefts[0] < lefts[1]


def test_only_the_sentence_with_a_flag_is_dropped():
    assert without_flags("It is 0.35 g. Give --soil II. A -- B.") == "It is 0.35 g. A -- B."


def test_a_unit_keeps_its_brackets_in_word():
    runs = direction.with_own_brackets(direction.runs("وزن (kN) (با 2 بار)"))
    assert [text for text, is_latin in runs if is_latin] == ["(kN)", "2"]
