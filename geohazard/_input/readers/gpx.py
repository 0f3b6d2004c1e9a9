"""GPX: a row for each waypoint, route and track. Links are never followed."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from ..._system import limits
from ..._text.errors import FileError
from ..batch import Batch, ReadOptions, choose, frame_of_records
from ..crs import WGS84, parse_crs
from . import markup, shapes

_KINDS = {"wpt": "waypoint", "rte": "route", "trk": "track"}
_COLUMNS = {
    "name": "name",
    "desc": "description",
    "cmt": "comment",
    "type": "type",
    "sym": "symbol",
    "ele": "elevation",
    "time": "time",
}


def read(path: Path, options: ReadOptions) -> Iterator[Batch]:
    limits.check_whole(path.name, path.stat().st_size)
    root = markup.root_of(path.read_bytes(), path.name, "GPX", options)
    if root.tag != "gpx":
        raise FileError.of("wrong_format", file=path.name, format="GPX")
    found = [element for element in root if element.tag in _KINDS]
    if not found:
        raise FileError.of("no_rows", file=path.name)
    if options.layer is not None:
        tags = list(dict.fromkeys(element.tag for element in found))
        tag = tags[choose("layer", [f"{_KINDS[t]}s" for t in tags], options.layer, path.name)]
        found = [element for element in found if element.tag == tag]
    geometry = list(map(_geometry, found))
    shapes.note_missing(geometry, options)
    table = frame_of_records(list(map(_record, found)))
    yield Batch(table, np.fromiter(geometry, object), parse_crs(WGS84))


def _record(element: Element) -> dict[str, Any]:
    given = {column: element.findtext(tag, "").strip() for tag, column in _COLUMNS.items()}
    return {column: cell for column, cell in given.items() if cell} | {"kind": _KINDS[element.tag]}


def _geometry(element: Element) -> shapely.Geometry | None:
    """A track's segments stay apart: the receiver was off between them."""
    runs = [[element]] if element.tag == "wpt" else [element.findall("rtept")]
    runs += [part.findall("trkpt") for part in (element, *element.findall("trkseg"))]
    try:
        lines = [[shapes.vertex(p.get("lon"), p.get("lat")) for p in run] for run in runs if run]
        return shapes.joined(list(map(shapes.path, lines)))
    except shapes.BROKEN:
        return None
