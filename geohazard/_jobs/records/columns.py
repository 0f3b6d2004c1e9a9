"""Reads plain columns: time, if there is any, then up to three components."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..._arrays import Floats
from ..._input.coordinates import plain
from ..._text.errors import FileError
from ..._text.messages import quoted
from . import headings, samples, titles
from .headings import BRACKETED, Heading
from .motion import UNITS, Trace, direction_of, unit_called

_MOST_COMPONENTS, _MOST_HEADER_LINES = 3, 100
# Times are printed rounded, so each may be off by this share of a step.
_JITTER = 0.26
# #N/A and its like are a spreadsheet's missing values, not comments.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])|%|!|//")
_END_MARK = re.compile(r"(?i)\W*(end|eof|پایان)(\W+of\W[a-z ]+)?\W*")
_LONGEST_HEADER_LINE = 500


def _value(cell: str) -> float | None:
    try:
        value = float(cell.replace(",", ".").replace("/", ".").replace("D", "E"))
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in cell else None


def _separator(line: str) -> str:
    """From a line of numbers. A comma is the decimal mark unless only a separator fits."""
    if mark := next((mark for mark in ";\t|" if mark in line), None):
        return re.escape(mark)
    is_decimal = "." not in line and all(_value(word) is not None for word in line.split())
    return "," if "," in line and not is_decimal else r"\s+"


class _Table(NamedTuple):
    above: list[str]
    separator: str
    values: Floats
    line_numbers: list[int]
    # The last column as it is printed, and the lines of words below the numbers.
    last_cells: list[str]
    below: list[tuple[int, str]]


def _cells(line: str, separator: re.Pattern[str]) -> list[str]:
    return [cell.strip() for cell in separator.split(BRACKETED.sub("", line).rstrip(",;\t "))]


def _header_length(lines: Sequence[str], separator: re.Pattern[str]) -> int:
    """Up to the last line of text above the numbers, so a title may start with a year."""
    length = 0
    for at, line in enumerate(lines[:_MOST_HEADER_LINES]):
        values = [_value(cell) for cell in _cells(line, separator)]
        if None not in values:
            break
        # A first row with a bad first cell is no header.
        is_row = values[0] is not None or (
            len(values) > 2 and None not in values[1:] and "." in line
        )
        if _COMMENT.match(line) or not is_row:
            length = at + 1
    return length


def _table(text: str, who: str) -> _Table:
    cleaned = (line.replace('"', "").strip(" \r\x1a") for line in text.split("\n"))
    lines = [
        (n, line if line.isascii() else "\t".join(map(plain, line.split("\t"))))
        for n, line in enumerate(cleaned, 1)
        if line.strip(",;\t ")
    ]
    numeric = [line for _, line in lines if not _COMMENT.match(line)]
    if not numeric:
        raise FileError.of("no_numbers", who=who)
    # A line of whole numbers, such as 10,0, does not show what its commas are.
    middle = numeric[len(numeric) // 2 :][:200]
    separator = re.compile(_separator(max(middle, key=lambda line: ("." in line, len(line)))))
    start, end = _header_length([line for _, line in lines], separator), len(lines)
    while end > start and samples.is_closing(lines[end - 1][1]):
        end -= 1
    rows: list[list[float | None]] = []
    numbers: list[int] = []
    last_cells: list[str] = []
    for number, line in lines[start:end]:
        if _COMMENT.match(line):
            continue
        cells = _cells(line, separator)
        values = [_value(cell) for cell in cells]
        if None in values:
            raise FileError.of(
                "cell_not_a_number", who=who, line=number, cell=cells[values.index(None)]
            )
        if rows and len(values) != len(rows[0]):
            raise FileError.of(
                "ragged_columns", who=who, line=number, found=len(values), count=len(rows[0])
            )
        rows.append(values)
        numbers.append(number)
        last_cells.append(cells[-1])
    if len(rows) < 3:
        raise FileError.of("not_a_record", who=who)
    above = [line.lstrip("#%!/ ").rstrip(",;\t ") for _, line in lines[:start]]
    return _Table(
        [line[:_LONGEST_HEADER_LINE] for line in above],
        separator.pattern,
        np.array(rows, float),
        numbers,
        last_cells,
        [(number, line) for number, line in lines[end:] if not _COMMENT.match(line)],
    )


def _check_complete(table: _Table, count: int | None, who: str) -> None:
    # Some programs add a first row of zeros that they do not count.
    if count is not None and (len(table.values) != count + 1 or table.values[0].any()):
        samples.check_count(len(table.values), count, who)
    # Without a count, any other words may stand where samples were lost.
    for number, line in table.below:
        if count is None and not _END_MARK.fullmatch(line):
            raise FileError.of("cell_not_a_number", who=who, line=number, cell=line)
    if all("E" in cell.upper() for cell in table.last_cells[-50:-1]):
        samples.check_last(table.last_cells, who)


def _step(time: Floats, given: float | None, who: str) -> float:
    step = float(time[-1] - time[0]) / (len(time) - 1)
    steps = np.diff(time)
    drift = np.abs(time - time[0] - step * np.arange(len(time))).max()
    if drift > _JITTER * step:
        at = time[np.abs(steps - np.median(steps)).argmax()]
        raise FileError.of("uneven_step", who=who, time=at)
    if given is not None and not math.isclose(given, step, rel_tol=1e-3):
        raise FileError.of("step_disagrees", who=who, step=step, given=given)
    return float(f"{step:.9g}")


def _check_unbroken(table: Floats, line_numbers: list[int], who: str) -> None:
    """Without times, nothing else would show a lost sample or a header of numbers."""
    steps = np.diff(line_numbers)
    if (gaps := np.flatnonzero(steps > steps.min())).size:
        raise FileError.of("sample_missing", who=who, line=line_numbers[gaps[0]] + 1)
    for row, value in enumerate(table[:2, 0]):
        if value in (len(table) - 1, len(table) - 2):
            raise FileError.of("count_among_samples", who=who, line=line_numbers[row], value=value)


def _stated_step(
    stated: set[float], given: float | None, of_times: float | None, who: str
) -> float:
    """`of_times` comes from a column, and has been held against `given`."""
    step = of_times or given or min(stated, default=None)
    if step is None:
        raise FileError.of("needs_step", who=who)
    # A header's step may be rounded.
    other = next((each for each in stated if not math.isclose(each, step, rel_tol=5e-3)), None)
    if other is None or (of_times and given):
        return step
    if given:
        raise FileError.of("step_disagrees", who=who, step=other, given=given)
    raise FileError.of("two_steps", who=who, step=step, other=other)


def _unit(
    heading: Heading, of_titles: list[str], above: Sequence[str], given: str | None, who: str
) -> str:
    own = unit_called(heading.unit)
    stated = list(dict.fromkeys(filter(None, [own, *of_titles])))
    if given is None:
        # An unknown bracket may hold a unit or a factor, such as (ft/s2) or (x 0.001).
        is_doubtful = heading.aside and direction_of(heading.aside)[0] == "unknown"
        if len(stated) > 1:
            raise FileError.of("two_units", who=who, units=stated[0], other=stated[1])
        if not stated or is_doubtful:
            raise FileError.of("needs_units", who=who)
        return stated[0]
    # A unit in any other bracket is too weak to read by, but enough to doubt --units.
    brackets = (found.strip(" ([])") for line in above for found in BRACKETED.findall(line))
    allowed = [own] if own else stated or sorted(filter(None, map(unit_called, brackets)))
    if allowed and given not in allowed:
        raise FileError.of("units_disagree", who=who, stated=allowed[0], units=given)
    return given


def _check_titles(others: Sequence[str], row: Sequence[Heading], who: str) -> None:
    """Titles that speak of velocity stand against columns that do not say what they are."""
    if all(map(headings.is_acceleration, row)):
        return
    is_clear = len(row) == 1 or headings.tells_apart(row)
    for line in others:
        if not (is_clear and re.search(r"(?i)acc|شتاب", line)):
            raise FileError.of("columns_unclear", who=who, title=line)


def read(text: str, file: str, units: str | None, step_s: float | None) -> Iterator[Trace]:
    who = quoted(file)
    table = _table(text, who)
    values, facts = table.values, [line for line in table.above if titles.is_fact(line)]
    row, rest = headings.read(
        [line for line in table.above if line not in facts], table.separator, values.shape[1]
    )
    stated = titles.read(facts + rest)
    has_time = any(headings.TIME.match(each.name) for each in row)
    if any(map(headings.is_spectral, row)) or (stated.is_spectrum and not has_time):
        raise FileError.of("holds_spectrum", who=who)
    _check_complete(table, stated.points, who)
    # No acceleration rises nearly all the time.
    rising = (values[1:] > values[:-1]).mean(axis=0)
    time = values[:, rising.argmax()] if rising.max() > 0.95 else None
    kept = [
        at
        for at, heading in enumerate(row)
        # SeismoSignal repeats the times beside each series.
        if not (time is not None and np.array_equal(values[:, at], time))
        and not headings.is_other_motion(heading, row)
    ]
    named = [row[at] for at in kept]
    if not kept:
        raise FileError.of("component_count", who=who, count=0)
    _check_titles(stated.others, named, who)
    scales = [UNITS[_unit(each, stated.units, table.above, units, who)] for each in named]
    if time is None:
        # Unnamed columns without times may be one series, several values to a line.
        may_wrap = len(kept) > 1 and stated.points is None and not all(h.name for h in named)
        if may_wrap and step_s is None:
            raise FileError.of("needs_step", who=who)
        step_s = _stated_step(stated.steps_s, step_s, None, who)
        _check_unbroken(values, table.line_numbers, who)
    else:
        step_s = _stated_step(stated.steps_s, step_s, _step(time, step_s, who), who)
    if len(kept) > _MOST_COMPONENTS:
        raise FileError.of("component_count", who=who, count=len(kept))
    for number, (at, scale) in enumerate(zip(kept, scales, strict=True), 1):
        name = row[at].name if headings.tells_apart(row) else str(number)
        facing = headings.direction(row[at], named)
        if facing[0] == "unknown" and len(kept) == 1 and stated.component:
            name, facing = stated.component, direction_of(stated.component)
        elif facing[0] != "unknown" and facing == direction_of(row[at].aside):
            name = row[at].aside
        yield Trace(file, file, name, step_s, values[:, at] * scale, *facing)
