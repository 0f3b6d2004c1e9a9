"""Rows that give only the name of a place."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._arrays import Ints
from ..._engine.columns import Labels
from ..._engine.points import NO_REASON, reason_code
from ..._layers.gazetteer import Gazetteer, Match, gazetteer
from ..._layers.names import province_called
from ..._text.errors import FileError
from .. import cells, coordinates, pasted
from . import headers
from .reading import Positions, Reading, one_cell
from .sample import Sample, mostly

# Of Iran's towns about three in four are bundled, and of its villages one in six has a namesake.
_KNOWN_OF_TOWNS, _FEWEST_TO_TELL = 0.5, 3
# Stations and branches that are nearly all called after towns do stand in them.
_KNOWN_OF_THINGS, _FEWEST_OF_THINGS = 0.8, 6


def _known(sample: Sample, at: int, names: Gazetteer | None = None) -> float:
    distinct = list(dict.fromkeys(sample.texts(at)))[:200]
    return float(np.mean([(names or sample.gazetteer).knows(text) for text in distinct] or 0))


def reading_of(sample: Sample, *columns: int) -> Reading:
    """With the county, and whether the header or the unknown names show a list of villages."""
    counties = [
        at for at in sample.named("county") or sample.with_role("county") if at not in columns
    ]
    role, texts = headers.role(sample.names[columns[0]]), sample.texts(columns[0])
    worded = {text for text in texts if not _is_point(text)}
    is_unknown = (
        len(worded) >= _FEWEST_TO_TELL
        and role != "neighbourhood"
        and (np.mean([gazetteer().knows(text) for text in sorted(worded)]) < _KNOWN_OF_TOWNS)
    )
    kinds = (at for at in sample.columns if at not in columns and _says_village(sample, at))
    return Reading(
        "place",
        columns,
        tuple(counties[:1]),
        of_villages=role == "village" or bool(is_unknown),
        place_kind=next(kinds, None),
    )


def _is_village_word(text: str) -> bool:
    return len(headers.words(text)) == 1 and headers.role(text) == "village"


def _says_village(sample: Sample, at: int) -> bool:
    return any(map(_is_village_word, set(sample.texts(at))))


def refuse_rival_towns(sample: Sample, reading: Reading) -> None:
    """Two columns of towns must agree, as one in each script does."""
    towns = [at for at in sample.with_role("town") if _known(sample, at) >= _KNOWN_OF_TOWNS]
    if len(towns) < 2 or towns[0] not in reading.first:
        return
    first, *others = (
        locate(sample.rows, Reading("place", (at,)), None, sample.gazetteer).latitude
        for at in towns
    )
    for gaps in (np.abs(other - first) for other in others):
        if mostly(gaps[np.isfinite(gaps)] > 0, 0.2):
            raise FileError.of("names_unclear", names=sample.shown(towns))


def _checked(sample: Sample, at: int) -> Reading:
    """Names of schools, owners or provinces are no towns, however many a town shares."""
    distinct = set(sample.texts(at))
    is_plain = len(distinct) >= _FEWEST_OF_THINGS and _known(sample, at) >= _KNOWN_OF_THINGS
    matches = ((province_called(text), sample.gazetteer.match(text).place) for text in distinct)
    of_provinces = sample.share_of_provinces(at) >= 0.8 and any(
        province and not (place and place.province == province.name) for province, place in matches
    )
    if of_provinces or (headers.names_a_thing(sample.names[at]) and not is_plain):
        raise FileError.of("names_perhaps_no_places", names=sample.shown([at]))
    return reading_of(sample, at)


def headed(sample: Sample) -> Reading | None:
    """A village or a neighbourhood says more than the town beside it."""
    towns = [
        at
        for at in sample.with_role("town")
        if headers.find([sample.names[at]], headers.PLACE) == 0 or _known(sample, at)
    ]
    finer = sample.with_role("village") or (towns and sample.with_role("neighbourhood"))
    columns = [*finer[:1], *towns[:1]]
    if not columns and (at := headers.find(sample.names, headers.PLACE)) is not None:
        columns = [at]
    return reading_of(sample, *columns) if columns else None


def guessed(sample: Sample) -> Reading | None:
    """A column of names under another header, or under none."""
    texts = [at for at in sample.columns if sample.is_text(at) and at != sample.province_column]
    areas = [*sample.named("county"), *sample.with_role("province", "county", "district")]
    # A county stands for its seat only where nothing else could be the site.
    texts = [at for at in texts if at not in areas] or [
        at for at in texts if at in sample.with_role("county")
    ]
    known = {at: _known(sample, at) for at in texts[:30]}
    named = [at for at in known if known[at] and headers.role(sample.names[at]) == "name"]
    if named and (areas or sample.has_own_places or len(texts) == 1):
        return _checked(sample, max(named, key=known.__getitem__))
    towns = [at for at in known if known[at] >= _KNOWN_OF_TOWNS]
    if len(texts) == 1 and not towns and known[texts[0]] and headers.is_missing(sample.names):
        towns = texts
    is_vague = headers.is_missing(sample.names) or (
        towns and sample.share_of_provinces(towns[0]) == 1
    )
    if towns and (len(towns) > 1 or (is_vague and len(texts) > 1)):
        raise FileError.of("names_unclear", names=sample.shown(texts))
    return _checked(sample, towns[0]) if towns else None


def _is_point(text: str) -> bool:
    return pasted.is_pasted(text) or coordinates.looks_like_coordinates(text)


def _match(
    names: Gazetteer,
    reading: Reading,
    is_part: bool,
    place: str,
    town: str,
    county: str,
    province: str,
) -> Match:
    """`place` lies in or near `town`; `is_part` where it is a neighbourhood."""
    if not place:
        return names.match(town, province, county)
    if is_part and town:
        city = names.match(town, province, county)
        part = names.match(place, province, town, village=True)
        return part if city.place and part.place and part.place.km_to(city.place) < 30 else city
    return names.match(place, province, county or town, reading.of_villages)


def _carried_down(codes: Ints, texts: list[str]) -> tuple[Ints, list[str]]:
    """Each blank cell takes the last filled one above it."""
    is_filled = np.array(list(map(bool, texts)), bool)[codes]
    return codes[np.maximum.accumulate(np.arange(len(codes)) * is_filled)], texts


def locate(
    table: pd.DataFrame, reading: Reading, provinces: pd.Series | None, names: Gazetteer
) -> Positions:
    place, town = [*(table.iloc[:, at] for at in reading.first), None][:2]
    county = table.iloc[:, reading.second[0]] if reading.second else None
    blank = np.zeros(len(table), int), [""]
    kind = None if reading.place_kind is None else table.iloc[:, reading.place_kind]
    given = place, town, county, provinces, kind
    columns = [blank if each is None else cells.distinct(each) for each in given]
    columns += [_carried_down(*each) for each in columns[2:4]]
    unique, codes = np.unique([each[0] for each in columns], axis=1, return_inverse=True)
    is_part = headers.role(table.columns[reading.first[0]]) == "neighbourhood"
    rows, labels = [], []
    for key in unique.T.tolist():
        *texts, word, county_above, province_above = (
            column[1][code] for column, code in zip(columns, key, strict=True)
        )
        own = replace(reading, of_villages=True) if _is_village_word(word) else reading
        found, fitting, reason = _match(names, own, is_part, *texts)
        if found and texts[2:] != [county_above, province_above]:
            # A blank may be the rest of a merged cell, and then a namesake there is meant.
            there = _match(names, own, is_part, texts[0], texts[1], county_above, province_above)
            if there.fitting and there.place is not found:
                found, reason = None, "ambiguous_place"
        labels.append(found.label if found else None)
        if found:
            rows.append((found.latitude, found.longitude, NO_REASON, len(fitting)))
        elif _is_point(texts[0]) or not any(texts[:2]):
            rows.append((*one_cell(texts[0], reading), 0))
        else:
            rows.append((np.nan, np.nan, reason_code(reason), 0))
    y, x, refused, count = np.reshape(rows, (-1, 4))[codes.ravel()].T.copy()
    flags = {"located_by_name": count > 0, "namesakes": count > 1}
    return Positions(y, x, refused.astype(int), None, flags, Labels(codes.ravel(), labels))
