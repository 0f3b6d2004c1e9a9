"""The .points file of QGIS's georeferencer: a CSV, after a line that may name its system."""

import csv
from typing import TYPE_CHECKING

import pandas as pd

from ..._input.batch import ReadOptions
from ..._input.crs import parse_crs, refuse_file_references
from ..._input.features import blaming
from ..._input.readers.text import decode
from ..._system import limits
from ..._system.paths import PathLike, existing_file
from ..._text.errors import FileError, OptionError
from ..._text.messages import Message, cause_of

if TYPE_CHECKING:
    import pyproj

_CRS_LINE = "#CRS:"


def read_qgis_points(
    source: PathLike, title: str | Message
) -> tuple[pd.DataFrame, "pyproj.CRS | None"]:
    with blaming(title, has_options=False):
        path = existing_file(source)
        limits.check_whole(path.name, path.stat().st_size)
        try:
            text = decode(path.read_bytes(), path.name, ReadOptions())
            lines = [line.strip() for line in text.splitlines() if line.strip()]
            body = [line for line in lines if not line.startswith("#")]
            if not body:
                raise FileError.of("no_rows", file=path.name)
            # The first versions of QGIS wrote tabs.
            header, *rows = csv.reader(body, delimiter=max(",\t;", key=body[0].count))
        except (OSError, csv.Error) as error:
            raise FileError.of("cannot_read", file=path.name, cause=cause_of(error)) from None
        for number, row in enumerate(rows, 1):
            if any(row[len(header) :]):
                raise FileError.of("profile_row_overlong", number=number)
        filled = [(row + [""] * len(header))[: len(header)] for row in rows]
        return pd.DataFrame(filled, columns=header), _stated_crs(lines, path.name)


def _stated_crs(lines: list[str], name: str) -> "pyproj.CRS | None":
    stated = (line.removeprefix(_CRS_LINE) for line in lines if line.startswith(_CRS_LINE))
    if not (definition := next(stated, "").strip()):
        return None
    refuse_file_references(definition, name)
    try:
        return parse_crs(definition)
    except OptionError:
        raise FileError.of("points_crs_unknown") from None
