"""An area from a boundary file or frame, and the names of its features."""

import json
import os
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import shapely

from ..._text.messages import LANGUAGES, message
from .. import cells
from ..batch import ReadOptions, frame_of_records
from ..features import POLYGONS, Features, read_features
from ..positions import headers
from .area import Area, Part, in_iran, worded

_NAMES = {"en": headers.keys("name_en en_name"), "fa": headers.keys("name_fa fa_name")}
# A level's columns in GADM and in the UN's boundaries.
_LEVEL = {"en": "adm{0}_en", "fa": "adm{0}_fa nl_name_{0}", "any": "name_{0} adm{0}_name"}
_SHAPE_NAME = headers.keys("shapeName")
_NOT_A_NAME = headers.keys(
    "id gid fid uid uuid guid objectid globalid code pcode iso hasc wikidata handle entity "
    "geometry کد شناسه"
)
# Such as IRN.1.2_1, relation/7 and {6F9A-…}, but not Zone3.
_IDENTIFIER = re.compile(r"(?![A-Za-z][a-z]+[_-]?\d+$)(?=.*\d)[!-~]+|[{\[<].*|\w+://.*", re.DOTALL)
_HSTORE_PAIR = re.compile(r'"([^"]*)"=>"([^"]*)"')
_UNIT = headers.keys("county district shahrestan bakhsh شهرستان بخش دهستان منطقه محله")


def area_of(source: object, reading: ReadOptions) -> Area:
    found = read_features(source, message("the_boundary"), POLYGONS, reading)
    shapes = shapely.force_2d(found.geometry)
    outline = in_iran(shapely.union_all(shapes), found.title)
    names = {lang: _feature_names(found, lang) for lang in LANGUAGES}
    parts = tuple(
        Part({lang: names[lang][i] for lang in names}, shape) for i, shape in enumerate(shapes)
    )
    title = Path(source).stem.replace("_", " ") if isinstance(source, str | os.PathLike) else None
    titles = dict.fromkeys(LANGUAGES, title) if title else worded("area_own")
    return Area(titles, outline, None, parts, found.credit)


def _tags(cell: Any) -> dict[str, Any]:
    """OpenStreetMap's tags, as an object, as JSON or as GDAL's "key"=>"value"."""
    if isinstance(cell, str):
        with suppress(ValueError, RecursionError):
            cell = json.loads(cell)
    if isinstance(cell, str):
        cell = dict(_HSTORE_PAIR.findall(cell))
    return cell if isinstance(cell, dict) else {}


def _name_columns(found: Features) -> Features:
    """The table with the names among its tags as columns, and no lists or objects."""
    records = []
    for row in found.table.itertuples(index=False, name=None):
        record = dict(zip(map(str, found.table.columns), row, strict=True))
        for column in ("tags", "other_tags"):
            tags = _tags(record.pop(column, None))
            record = {key: tags[key] for key in ("name", "name:en", "name:fa") if key in tags} | {
                key: cell for key, cell in record.items() if key not in tags or cells.text_of(cell)
            }
        records.append(
            {
                key.removeprefix("tags."): cells.text_of(cell)
                for key, cell in record.items()
                if not isinstance(cell, dict | list | shapely.Geometry)
            }
        )
    return replace(found, table=frame_of_records(records))


def _feature_names(found: Features, lang: str) -> list[str]:
    """Each one's name in this language, else in any, else the column of words that varies most."""
    found, other = _name_columns(found), "fa" if lang == "en" else "en"
    levels = [
        {key: headers.keys(words.format(n)) for key, words in _LEVEL.items()} for n in range(6)
    ]
    filled = [
        n for n, level in enumerate(levels) if any(any(found.texts(s)) for s in level.values())
    ]
    depth = max(filled, default=0)
    level = levels[depth]
    own = [headers.keys("نام")] if lang == "fa" else []
    named = [_NAMES[lang], *own, headers.NAME, _SHAPE_NAME, _NAMES[other], _UNIT, headers.PLACE]
    # A province's name is often only the parent of the features.
    if depth < 2:
        named += [level[lang], level["any"], level[other]]
    else:
        named[1:1] = [level[lang]]
        named[-2:-2] = [level["any"], level[other]]
    columns = [found.texts(spellings) for spellings in named]
    names = [next(filter(None, row), "") for row in zip(*columns, strict=True)]
    if any(names):
        return names
    columns = [
        list(map(cells.text_of, column))
        for header, column in found.table.items()
        if not _NOT_A_NAME.intersection(headers.words(header))
    ]
    of_words = [texts for texts in columns if _are_words(texts)]
    return max(of_words, key=lambda texts: len(set(texts)), default=names)


def _are_words(texts: list[str]) -> bool:
    filled = list(filter(None, texts))
    words = [text for text in filled if re.search(r"[^\W\d]", text)]
    return sum(not _IDENTIFIER.fullmatch(text) for text in words) * 2 > len(filled)
