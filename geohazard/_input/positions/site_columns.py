"""Decides which columns of a table say where its rows are.

Every plausible reading is weighed by its values as well as its names, and one is taken only when
nothing in the table speaks against it.
"""

from dataclasses import replace

from ..._text.errors import FileError, OptionError
from .. import cells, pasted
from . import by_name, candidates, headers, objections
from .reading import Reading
from .sample import Sample, listed, mostly


def find_site_columns(sample: Sample) -> Reading:
    options = sample.options
    found = _named(sample) or _weighed(sample)
    if found.kind != "place":
        found = _with_system(sample, found)
    elif options.crs is not None:
        raise OptionError.of("crs_with_names")
    key = "metres" if found.kind == "axes" and found.in_metres else found.kind
    options.note(
        f"columns_{key}", first=sample.shown(found.first), second=sample.shown(found.second)
    )
    if found.kind == "place" and sample.province_column is not None:
        options.note("columns_province", name=sample.shown([sample.province_column]))
    if found.kind == "place" and found.second:
        options.note("columns_county", name=sample.shown(found.second))
    if found.of_villages:
        options.note("list_of_villages")
    if found.packed:
        options.note("angles_unpacked", form=found.packed)
    if found.utm_zone is not None:
        options.note("columns_utm_zone", name=sample.shown([found.utm_zone]))
    return found


def _named(sample: Sample) -> Reading | None:
    ys, xs = sample.named("latitude", several=True), sample.named("longitude", several=True)
    both, place = sample.named("coordinates"), sample.named("place")
    if bool(ys) != bool(xs):
        raise OptionError.of("half_a_pair")
    if sum(map(bool, (ys, both, place))) > 1:
        raise OptionError.of(
            "only_one_of", options=["--latitude-column", "--coordinates-column", "--place-column"]
        )
    if ys:
        return objections.with_form(sample, candidates.axis_pair(sample, ys, xs))
    if both:
        return objections.with_form(
            sample, candidates.in_one_cell(sample, both[0]) or Reading("both", both)
        )
    return by_name.reading_of(sample, *place) if place else None


def _weighed(sample: Sample) -> Reading:
    headed = [_with_zone(sample, each) for each in candidates.by_headers(sample)]
    plausible = [each for each in headed if _holds_coordinates(sample, each)]
    # Latitude and longitude that are all blank or abroad are still the coordinates.
    if not plausible:
        plausible = [each for each in headed if _is_plainly_named(sample, each)][:1]
        if plausible and not sample.texts(plausible[0].first[0]) and candidates.by_values(sample):
            plausible = []
    if plausible:
        found = objections.with_form(sample, _best(sample, plausible))
        objections.refuse_lost_minutes(sample, found, is_named=True)
        objections.refuse_weak_names(sample, found)
    elif (found := _without_headers(sample)).kind == "place":
        return found
    if found.kind != "wkt" and sample.province_agrees(found) is False:
        raise FileError.of("province_disagrees", names=sample.shown(found.positions))
    return found


def _is_plainly_named(sample: Sample, reading: Reading) -> bool:
    name = sample.names[reading.first[0]]
    axis = headers.axis(name)
    return bool(axis and (axis.explicit or "y" in headers.words(str(name))))


def _lands(sample: Sample, reading: Reading, or_swapped: bool = False) -> bool:
    inside, swapped, filled = sample.landing(reading)
    axis, count = headers.axis(sample.names[reading.first[0]]), inside + swapped * or_swapped
    # طول and عرض are also length and width, which fall in Iran's range now and then.
    return count > swapped * (not or_swapped) if axis and axis.explicit else count * 2 > filled


def _holds_coordinates(sample: Sample, reading: Reading) -> bool:
    if reading.kind != "axes" or reading.in_metres:
        return reading.kind != "axes" or sample.is_metres(reading.second[0])
    return _lands(sample, reading, or_swapped=True) or _lands(
        sample, replace(reading, packed="ddmm")
    )


def _best(sample: Sample, readings: list[Reading]) -> Reading:
    """Those that put the rows in Iran, and in their provinces, must agree."""
    options = sample.options
    wants_metres = options.utm_zone_column is not None or bool(
        sample.crs and sample.crs.is_projected
    )
    sound = [
        each
        for each in readings
        if each.kind != "wkt"
        and (each.in_metres or not wants_metres)
        and _lands(sample, each)
        and sample.province_agrees(each) is not False
    ]

    def rank(each: Reading) -> tuple[int, ...]:
        return (
            each in sound,
            each.kind == "axes",
            each.in_metres == wants_metres,
            len(sample.texts(each.first[0])),
        )

    best, *others = sorted(readings, key=rank, reverse=True)
    for other in others:
        shown = sample.shown(other.positions)
        if other in sound and objections.differ(sample, best, other):
            raise FileError.of("coordinates_differ", one=sample.shown(best.positions), other=shown)
        is_swapped = other.kind == "axes" and other not in sound and sample.landing(other)[1]
        options.note("columns_swapped" if is_swapped else "columns_unused", names=shown)
    return best


def _without_headers(sample: Sample) -> Reading:
    """No header names coordinates. Values that look like them still come before a town's name."""
    loose = [_with_zone(sample, each) for each in candidates.by_values(sample)]
    names = by_name.headed(sample)

    def verdict(each: Reading) -> bool | None:
        if each.kind == "wkt" or (each.kind == "both" and not each.in_metres):
            return True
        if each.in_metres and not _lands(sample, each):
            return None
        is_whole = not each.in_metres and not each.packed and sample.has_places(each.first[0], 0)
        if objections.touches_merged(sample, each):
            return None
        if is_whole and len(objections.spare_minutes(sample, each)) >= 2:
            return None
        said = [objections.towns_agree(sample, each, names), sample.province_agrees(each)]
        if False in said:
            return None if objections.is_precise(sample, each) else False
        return (True in said and not is_whole) or headers.is_missing(sample.names) or None

    verdicts = {each: verdict(each) for each in loose}
    standing = [each for each in loose if verdicts[each] is not False]
    if len(standing) == 1 and verdicts[standing[0]]:
        found = objections.with_form(sample, standing[0])
        objections.refuse_lost_minutes(sample, found, is_named=False)
        return found
    if standing:
        shown = sample.shown(sorted({at for each in standing for at in each.positions}))
        raise FileError.of("unnamed_coordinates", names=shown)
    objections.refuse_unread_coordinates(sample)
    if names := names or by_name.guessed(sample):
        by_name.refuse_rival_towns(sample, names)
        return names
    raise FileError.of("no_coordinates", names=listed(sample.names))


def _with_zone(sample: Sample, found: Reading) -> Reading:
    if not found.in_metres or sample.crs is not None:
        return found
    zones = sample.named("utm-zone") or _zone_columns(sample)
    read = [cells.utm_zones(sample.rows.iloc[:, at]) for at in zones]
    if any((other != read[0]).any() for other in read[1:]):
        raise FileError.of("zones_differ", names=sample.shown(zones))
    return replace(found, utm_zone=next(iter(zones), None))


def _zone_columns(sample: Sample) -> list[int]:
    """One that says UTM comes before a plain "zone", which may be of anything."""
    headed = (at for at in sample.columns if headers.is_utm_zone(sample.names[at]))
    filled = [at for at in headed if cells.utm_zones(sample.table.iloc[:, at]).any()]
    return [at for at in filled if "utm" in str(sample.names[at]).lower()] or filled


def _with_system(sample: Sample, found: Reading) -> Reading:
    zone, shown = sample.named("utm-zone"), sample.shown([*found.first, *found.second])
    if sample.crs is None:
        found = _with_zone(sample, replace(found, in_metres=found.in_metres or bool(zone)))
        if found.in_metres and found.utm_zone is None:
            raise FileError.of("columns_in_metres", names=shown)
        return found
    if zone:
        raise OptionError.of("not_both", one="--crs", other="--utm-zone-column")
    if found.kind == "both" and mostly(list(map(pasted.is_pasted, sample.texts(found.first[0])))):
        raise OptionError.of("crs_with_pasted")
    for at in _zone_columns(sample)[:1] if found.in_metres else ():
        stated, given = cells.utm_zones(sample.table.iloc[:, at]), sample.crs.utm_zone
        if given and mostly(stated > 0) and (stated[stated > 0] != int(given[:-1])).any():
            raise FileError.of("zone_against_crs", name=sample.shown([at]), zone=given)
        sample.options.note("columns_unused", names=sample.shown([at]))
    is_degrees = found.kind == "axes" and not found.in_metres and _holds_coordinates(sample, found)
    if sample.crs.is_projected and is_degrees:
        raise OptionError.of("degrees_with_projection", names=shown)
    return replace(found, in_metres=sample.crs.is_projected)
