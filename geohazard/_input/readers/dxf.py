"""DXF drawings: a row for each entity of model space.

The words are read here. GDAL builds the shapes from a copy that holds numbers only, so that it
can follow no reference and expand no block, and an entity that it drops still has its row.
"""

import re
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ..._system import limits
from ..._text.errors import FileError
from ..._text.messages import quoted
from ..._text.spelling import exact_key
from ..batch import Batch, ReadOptions, choose, frame_of_records
from . import shapes, text
from .code_pages import Decoder

Tag = tuple[int, str]
_POINTS = ("POINT", "INSERT", "TEXT", "MTEXT")
_DRAWN = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HATCH")
_KIND, _TEXT, _NAME, _MORE_TEXT, _HANDLE, _LAYER, _VARIABLE = 0, 1, 2, 3, 5, 8, 9
_PAPER_SPACE, _FLAGS, _COUNT, _EMBEDDED, _OWNER, _COMMENT = 67, 70, 90, 101, 330, 999
_PARTS = (("POLYLINE", "VERTEX"), ("INSERT", "ATTRIB"))
# The codes without which an entity has no shape; a first point, unless listed.
_NEEDED = {
    "LINE": (10, 11),
    "ARC": (10, 40, 50, 51),
    "CIRCLE": (10, 40),
    "ELLIPSE": (10, 11, 40),
    "POLYLINE": (),
    "SPLINE": (),
}
_MESH_FLAGS = 16 | 64
_EXTRUSION = (210, 220, 230)
_UNICODE = re.compile(r"\\U\+(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})")
_FORMATTING = re.compile(r"\\[ACFHQTWcfp][^;\\]*;|\\[LlOoKk]|(?<!\\)[{}]")
_START = "0\nSECTION\n2\nHEADER\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"


@dataclass
class _Entity:
    """`parts` are a polyline's vertices, or a block's attributes."""

    kind: str
    tags: list[Tag] = field(default_factory=list)
    parts: list["_Entity"] = field(default_factory=list)

    def get(self, code: int, default: str = "") -> str:
        return next((value for other, value in self.tags if other == code), default)

    def whole(self, code: int) -> int:
        value = self.get(code)
        return int(value) if re.fullmatch(r"[0-9]{1,9}", value) else 0


def read(path: Path, options: ReadOptions) -> Iterator[Batch]:
    limits.check_whole(path.name, path.stat().st_size)
    entities, page = _model_space(path)
    if options.crs is None:
        raise FileError.of("drawing_needs_crs", file=path.name)
    decode = Decoder(text.blocks_of(path), page, path.name, options)
    rows = [(entity, _record(entity, decode)) for entity in entities]
    if rows and options.layer is not None:
        # CAD ignores the case of a layer's name.
        layers = list({record["layer"].lower(): record["layer"] for _, record in rows}.values())
        layer = _layer(layers, options.layer, path.name)
        rows = [row for row in rows if row[1]["layer"].lower() == layer.lower()]
    others = Counter(e.kind for e, _ in rows if e.kind not in _POINTS + _DRAWN)
    kinds = [f"{quoted(kind, 30)} ({count})" for kind, count in others.most_common(10)]
    rows = [row for row in rows if row[0].kind not in others]
    if not rows:
        raise FileError.of("drawing_unread" if others else "no_rows", file=path.name, kinds=kinds)
    if others:
        options.note("entities_left_out", kinds=kinds)
    geometry = _geometry([entity for entity, _ in rows])
    shapes.note_missing(geometry.tolist(), options)
    yield Batch(frame_of_records([record for _, record in rows]), geometry)


def _layer(layers: list[str], wanted: str, name: str) -> str:
    """Layers are often called by numbers, so a number is never a place in the list."""
    layer = layers[choose("layer", layers, wanted, name)]
    if exact_key(layer) != exact_key(str(wanted)):
        names = list(map(quoted, layers[:20]))
        raise FileError.of("no_such_part", option="layer", file=name, wanted=wanted, names=names)
    return layer


def _items(path: Path) -> Iterator[_Entity]:
    """The file's lines go in pairs, a code and a value; code 0 starts an item."""
    item, embedded = _Entity(""), False
    with path.open(encoding="latin-1") as lines:
        for pair, (code, value) in enumerate(zip(lines, lines, strict=False)):
            code, value = code.removeprefix("ï»¿").strip(), value.strip(" \t\n")
            if not re.fullmatch(r"-?[0-9]{1,4}", code):
                raise FileError.of("not_a_drawing", file=path.name, line=2 * pair + 1)
            if int(code) == _KIND:
                yield item
                item, embedded = _Entity(value.upper()), False
                if item.kind == "ENDSEC":
                    yield item
                    item = _Entity("")
            # An embedded object repeats the codes of its owner.
            elif not (embedded := embedded or int(code) == _EMBEDDED) and int(code) < _COMMENT:
                item.tags.append((int(code), value))


def _model_space(path: Path) -> tuple[list[_Entity], str]:
    """The entities, and the code page of their text."""
    entities: list[_Entity] = []
    section, page = "", ""
    for item in _items(path):
        if item.kind == "SECTION":
            section = item.get(_NAME).upper()
            named = {a[1]: b[1] for a, b in pairwise(item.tags) if a[0] == _VARIABLE}
            # Since AutoCAD 2007 the text is UTF-8, whatever page is named.
            is_unicode = named.get("$ACADVER", "") >= "AC1021"
            page = "utf-8" if is_unicode else named.get("$DWGCODEPAGE", page)
        elif section != "ENTITIES" or item.kind == "SEQEND":
            continue
        elif item.kind == "ENDSEC":
            return [entity for entity in entities if not entity.whole(_PAPER_SPACE)], page
        elif entities and (entities[-1].kind, item.kind) in _PARTS:
            entities[-1].parts.append(item)
        else:
            entities.append(item)
    raise FileError.of("drawing_cut_short", file=path.name)


def _record(entity: _Entity, decode: Decoder) -> dict[str, Any]:
    def words(value: str) -> str:
        return _UNICODE.sub(lambda escape: chr(int(escape[1], 16)), decode(value))

    record = {"layer": words(entity.get(_LAYER, "0")), "entity": entity.kind}
    if handle := entity.get(_HANDLE):
        record["handle"] = handle
    if entity.kind == "TEXT":
        record["text"] = words(entity.get(_TEXT))
    elif entity.kind == "MTEXT":
        written = words("".join(v for code, v in entity.tags if code in (_MORE_TEXT, _TEXT)))
        record["text"] = re.sub(r"\\[P~]", " ", _FORMATTING.sub("", written))
    elif entity.kind == "INSERT":
        record["block"] = words(entity.get(_NAME))
        for attribute in entity.parts:
            column = words(attribute.get(_NAME))
            while column in record:
                column += "_"
            record[column] = words(attribute.get(_TEXT))
    return record


def _numbers(entity: _Entity) -> str:
    """The entity for GDAL, which would take a missing or garbled number for 0."""
    kind, tags = entity.kind, entity.tags
    counts = Counter(code for code, _ in tags)
    is_whole = counts[10] == counts[20] and counts[11] == counts[21]
    if kind == "LWPOLYLINE":
        is_whole &= counts[10] == (entity.whole(_COUNT) or counts[10])
    elif kind == "POLYLINE":
        is_whole = not entity.whole(_FLAGS) & _MESH_FLAGS
    elif kind == "INSERT":
        # Rows and columns of copies are not at one point.
        is_whole &= max(entity.whole(70), entity.whole(71)) <= 1
    if not is_whole or not all(counts[code] for code in _NEEDED.get(kind, (10,))):
        raise ValueError(kind)
    if kind in _POINTS:
        # Centred or right-aligned text hangs from its second point.
        aligned = kind == "TEXT" and counts[11] and (entity.whole(72) or entity.whole(73))
        at = [(code, entity.get(code + bool(aligned), "0")) for code in (10, 20, 30)]
        # Blocks and text lie in a plane of their own, which mirroring turns over.
        in_plane = kind in ("INSERT", "TEXT")
        kind, tags = "TEXT", at + [tag for tag in tags if in_plane and tag[0] in _EXTRUSION]
    lines = [f"0\n{kind}\n"]
    for code, value in tags:
        if 10 <= code < 100 or (code in _EXTRUSION and kind != "LINE"):
            number = float(value.replace(",", "."))
            if not abs(number) < (1e15 if code < 60 else 2**31):
                raise ValueError(value)
            lines.append(f"{code}\n{int(number) if 60 <= code < 100 else number}\n")
        elif code == _OWNER and kind == "HATCH":
            lines.append(f"{code}\n0\n")
    if kind == "POLYLINE":
        lines += [*map(_numbers, entity.parts), "0\nSEQEND\n"]
    return "".join(lines)


def _built(entities: list[tuple[int, str]], copy: Path) -> Iterator[tuple[int, bytes]]:
    """Rows with their WKB. GDAL gives up at an entity that it cannot build, so halve the list."""
    import pyogrio

    with copy.open("w", encoding="ascii") as out:
        out.write(_START)
        for row, numbers in entities:
            zero, kind, rest = numbers.split("\n", 2)
            out.write(f"{zero}\n{kind}\n{_LAYER}\n{row}\n{rest}")
        out.write("0\nENDSEC\n0\nEOF\n")
    try:
        _, _, wkb, (rows,) = pyogrio.raw.read(copy, columns=["Layer"], force_2d=True)
    except RuntimeError:
        if half := len(entities) // 2:
            yield from _built(entities[:half], copy)
            yield from _built(entities[half:], copy)
    else:
        yield from zip(map(int, rows), wkb, strict=True)


def _geometry(entities: list[_Entity]) -> np.ndarray:
    # GDAL reads a hatch by its counts, so a damaged one would run on into its neighbour.
    groups: list[list[tuple[int, str]]] = [[]]
    for row, entity in enumerate(entities):
        with suppress(ValueError):
            if entity.kind == "HATCH":
                groups.append([(row, _numbers(entity))])
            else:
                groups[0].append((row, _numbers(entity)))
    wkb = np.full(len(entities), None, object)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        for group in groups:
            for row, shape in _built(group, Path(folder, "a.dxf")):
                wkb[row] = shape
    geometry: np.ndarray = shapely.from_wkb(wkb, on_invalid="ignore")
    is_line = shapely.get_type_id(geometry) == shapely.GeometryType.LINESTRING
    for i in np.flatnonzero(is_line & (shapely.get_num_points(geometry) > 3)):
        ring = shapely.get_coordinates(geometry[i])
        # An arc's two ends differ by rounding.
        if np.allclose(ring[0], ring[-1], rtol=1e-12, atol=0):
            outline = shapely.Polygon(ring[:-1])
            geometry[i] = outline if outline.convex_hull.area else geometry[i]
    return geometry
