"""What in a table speaks against a reading. Each refusal names the option that settles it."""

import re
from dataclasses import replace

import numpy as np

from ..._arrays import Floats
from ..._layers.places import KM_PER_DEGREE
from ..._text.errors import FileError, OptionError
from .. import cells, coordinates
from . import by_name, candidates, headers
from .reading import Reading
from .sample import Sample, mostly

_FORMS = ("degrees", *cells.PACKED)
# A decimal passes for minutes six times in ten, so this many pass by chance once in 10,000.
_CONVINCING = 18
_TOWN_KM = 75.0
_OF_A_BUILDING = headers.keys(
    "height storeys stories floors soil importance ارتفاع طبقات خاک اهمیت"
)
_FINE_DEGREES = re.compile(r"(?<![\d.])(?:2[5-9]|[3-5]\d|6[0-3])\.\d{3}")


def with_form(sample: Sample, reading: Reading) -> Reading:
    """354830 and 35.4830 can both be 35°48'30", and can both be something else."""
    form, names = sample.options.angles, sample.shown(reading.positions)
    if form is not None and form not in _FORMS:
        raise OptionError.of("not_one_of", option="angles", choices=list(_FORMS), value=form)
    is_pair = reading.kind == "axes" and len(reading.first) == len(reading.second) == 1
    if form in cells.PACKED and not is_pair:
        raise OptionError.of("angles_need_a_pair", names=names)
    if form in cells.PACKED:
        return replace(reading, in_metres=False, packed=form)
    if (
        form
        or not is_pair
        or (sample.crs and sample.crs.is_projected)
        or sample.options.utm_zone_column
    ):
        return replace(reading, packed=None)
    is_said = any(headers.says_packed(sample.names[at]) for at in reading.positions)
    y, x = (_plain_numbers(sample, at) for at in (*reading.first, *reading.second))
    for form in ("ddmmss", "ddmm"):
        packed = replace(reading, in_metres=False, packed=form)
        inside, _, filled = sample.landing(packed)
        if inside * 2 > filled:
            minutes = np.concatenate([y, x]) * cells.PACKED[form] // 100 % 100
            is_sure = (
                is_said
                or len(set(np.concatenate([y, x]) * cells.PACKED[form] // 1000)) >= _CONVINCING
            )
            if is_sure and inside >= 0.95 * filled and mostly(minutes < 60, 0.98):
                return packed
            raise FileError.of("angles_packed", names=names, form=form)
    if not reading.in_metres and len(y) and len(x) and _shuns_sixty(y, x, is_said):
        raise FileError.of("angles_packed", names=names, form="dd.mmss")
    return reading


def _plain_numbers(sample: Sample, at: int) -> Floats:
    numbers = map(coordinates.parse_number, sample.texts(at))
    return np.array([number for number in numbers if number and abs(number) < 1e9])


def _shuns_sixty(y: Floats, x: Floats, is_said: bool) -> bool:
    """Whether the digits after the point stay under 60 too often to be a decimal's."""
    minutes, seconds = np.divmod(np.round(np.concatenate([y, x]) * 10_000, 4) % 10_000, 100)
    if not (mostly(minutes < 60, 0.99) and mostly(seconds < 60, 0.99)):
        return False
    # Sites in one small area share their digits, so each stretch of an axis counts once.
    tenths = sum(len(set(axis * 10 // 1)) for axis in (y, x) if np.ptp(axis) > 1)
    hundredths = len(set(np.concatenate([y, x])[seconds > 0] * 100 // 1))
    by_minutes = tenths >= _CONVINCING and len(set(minutes)) >= 10
    return is_said or by_minutes or (hundredths >= _CONVINCING and len(set(seconds // 1)) >= 10)


def spare_minutes(sample: Sample, reading: Reading) -> list[int]:
    unused = (
        at
        for at in sample.columns
        if at not in reading.positions
        and not _OF_A_BUILDING.intersection(headers.words(str(sample.names[at])))
    )
    return [at for at in unused if sample.may_be_minutes(at) and sample.has_places(at, 4)]


def touches_merged(sample: Sample, reading: Reading) -> bool:
    """Whether a column of numbers without a heading, in a table that has them, is in or by it."""
    near = {at + step for at in reading.positions for step in (0, 1)} & {*sample.columns[1:]}
    bare = (
        at for at in near if headers.is_unnamed(sample.names[at]) or headers.unit(sample.names[at])
    )
    return not headers.is_missing(sample.names) and any(sample.is_between(at, 0, 64) for at in bare)


def refuse_lost_minutes(sample: Sample, reading: Reading, is_named: bool) -> None:
    if reading.kind != "axes" or reading.in_metres or reading.packed or len(reading.first) == 3:
        return
    ends = reading.first[-1], reading.second[-1]
    whole = [sample.has_places(at, 0) for at in ends]
    spare = spare_minutes(sample, reading)
    if is_named and not all(whole):
        beside = {end + 1 for end, is_whole in zip(ends, whole, strict=True) if is_whole}
        spare = [at for at in spare if at in beside and _may_head_minutes(sample.names[at])]
    if len(reading.first) == 2:
        spare = [
            at
            for at in spare
            if min(abs(at - end) for end in ends) == 1 or headers.unit(sample.names[at]) == 2
        ]
    is_headed = any(
        headers.axis(sample.names[at]) or headers.bare_unit(sample.names[at]) for at in spare
    )
    least = 1 if is_headed or (is_named and not all(whole)) else 2 if any(whole) else 4
    if len(spare) >= least and (any(whole) or all(sample.has_places(at, 2, 0.5) for at in ends)):
        raise FileError.of(
            "split_unclear", names=sample.shown(reading.positions), others=sample.shown(spare)
        )


def _may_head_minutes(name: object) -> bool:
    return bool(headers.is_unnamed(name) or headers.axis(name) or headers.bare_unit(name))


def refuse_unread_coordinates(sample: Sample) -> None:
    """A town's centre must not stand in for coordinates that are there but could not be read."""

    def is_position(text: str, is_headed: bool) -> bool:
        text = coordinates.plain(text[:200])
        if len(_FINE_DEGREES.findall(text)) >= 2 - is_headed:
            return True
        digits = sum(map(str.isdecimal, text))
        is_worded = coordinates.parse_metres(text) is None
        return is_headed and is_worded and digits >= max(4, len(text) / 3)

    def holds(at: int) -> bool:
        is_headed = bool(headers.axis(sample.names[at])) or headers.holds_both(sample.names[at])
        return mostly([is_position(text, is_headed) for text in sample.texts(at)], 0.25)

    if unread := list(filter(holds, sample.columns)):
        raise FileError.of("coordinates_unread", names=sample.shown(unread))


def towns_agree(sample: Sample, reading: Reading, names: Reading | None) -> bool | None:
    """None where it cannot tell. Villages have too many namesakes to bear witness."""
    if names is None or names.of_villages:
        return None
    provinces = (
        None if sample.province_column is None else sample.rows.iloc[:, sample.province_column]
    )
    towns, points = (
        by_name.locate(sample.rows, names, provinces, sample.gazetteer),
        sample.points(reading),
    )
    gaps = np.hypot(towns.latitude - points.latitude, towns.longitude - points.longitude)
    gaps = gaps[np.isfinite(gaps) & (points.latitude != 0)]
    return mostly(gaps * KM_PER_DEGREE <= _TOWN_KM) if len(gaps) else None


def is_precise(sample: Sample, reading: Reading) -> bool:
    """Temperatures and lengths seldom have three decimals."""
    return reading.kind != "axes" or not sample.has_places(reading.first[0], 2, 0.5)


def refuse_weak_names(sample: Sample, reading: Reading) -> None:
    """X, Y, طول and عرض head other things too, so they need the rest of the table's consent."""
    axis = headers.axis(sample.names[reading.first[0]])
    if reading.kind != "axes" or reading.in_metres or len(reading.first) > 1:
        return
    is_coarse = all(sample.has_places(at, 1) for at in reading.positions)
    is_weak, shown = not (axis and axis.explicit), sample.shown(reading.positions)
    if is_weak and not is_precise(sample, reading):
        agree = towns_agree(sample, reading, by_name.headed(sample))
        is_size = headers.is_size(sample.names[reading.first[0]])
        if agree is False or (
            is_size and is_coarse and not (agree or sample.province_agrees(reading))
        ):
            raise FileError.of("perhaps_no_coordinates", names=shown)
    if is_coarse or (is_weak and not is_precise(sample, reading)):
        for other in candidates.by_values(sample):
            is_rival = (
                other.kind != "wkt"
                and not other.in_metres
                and not {*other.positions} & {*reading.positions}
                and not any(
                    headers.LENGTH_UNITS & {*headers.words(str(sample.names[at]))}
                    for at in other.positions
                )
            )
            if is_rival and is_precise(sample, other) and differ(sample, reading, other):
                raise FileError.of(
                    "coordinates_differ", one=shown, other=sample.shown(other.positions)
                )


def differ(sample: Sample, one: Reading, other: Reading) -> bool:
    """One point written twice differs by its rounding, or between systems by a datum too."""
    first, second = sample.points(one), sample.points(other)
    with np.errstate(invalid="ignore"):
        gaps = np.maximum(
            abs(first.latitude - second.latitude), abs(first.longitude - second.longitude)
        )
    gaps = gaps[np.isfinite(gaps) & (first.latitude != 0) & (second.latitude != 0)]
    is_alike = (one.kind, one.in_metres) == (other.kind, other.in_metres)
    is_rounded = any(all(sample.has_places(at, 2) for at in r.positions) for r in (one, other))
    limit = 0.02 if not is_alike else 0.0051 if is_rounded else 0.001
    return not mostly(gaps <= limit) and (is_alike or len(gaps) > 0)
