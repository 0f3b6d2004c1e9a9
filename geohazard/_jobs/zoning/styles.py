"""How each GIS layer is coloured, and the same as QGIS styles inside the GeoPackage."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from ... import _palette
from ..._output.drawing import legends
from ..._text.catalogue import Phrases


class Style(NamedTuple):
    """`classes` map each value of `field` to a colour and a label."""

    kind: str
    field: str
    classes: dict[object, tuple[str, str]]
    label_field: str | None = None


def styles(say: Phrases) -> dict[str, Style]:
    def classes(entries: list[legends.Entry]) -> dict[object, tuple[str, str]]:
        return {entry.value: (entry.colour, entry.label) for entry in entries}

    traces: dict[object, tuple[str, str]] = {
        "bundled": (_palette.FAULT, say("legend_fault")),
        "faults_file": (_palette.OWN_FAULT, say("legend_own_fault")),
    }
    town_names = "coalesce(place_fa, place)" if say.lang == "fa" else "place"
    return {
        "zones": Style("fill", "zone", classes(legends.zones(say))),
        "near_fault_bands": Style("fill", "fault_distance_max_km", classes(legends.bands(say))),
        "wall_areas": Style("fill", "wall_area", classes(legends.wall_areas(say))),
        "fault_planes": Style(
            "fill", "fault_layer", dict.fromkeys(traces, (_palette.BANDS[2], say("legend_plane")))
        ),
        "faults": Style("line", "fault_layer", traces, "concat(fault_name || ' ', fault_id)"),
        "towns": Style("marker", "zone", classes(legends.zones(say)), town_names),
    }


def _symbol(parent: Element, name: str, kind: str, layer_class: str, **options: str) -> None:
    symbol = SubElement(parent, "symbol", name=name, type=kind, alpha="1")
    layer = SubElement(symbol, "layer", {"class": layer_class})
    listed = SubElement(layer, "Option", type="Map")
    for key, value in options.items():
        SubElement(listed, "Option", type="QString", name=key, value=value)


def _qml(style: Style, hatch_label: str | None) -> str:
    root = Element("qgis", version="3.22", styleCategories="Symbology|Labeling", labelsEnabled="1")
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer")
    rules, symbols = SubElement(renderer, "rules", key="all"), SubElement(renderer, "symbols")
    for number, (value, (colour, label)) in enumerate(style.classes.items()):
        name = str(number)
        SubElement(
            rules, "rule", key=name, symbol=name, label=label, filter=f'"{style.field}" = {value!r}'
        )
        if style.kind == "fill":
            _symbol(symbols, name, "fill", "SimpleFill", color=colour, outline_style="no")
        elif style.kind == "line":
            _symbol(symbols, name, "line", "SimpleLine", line_color=colour, line_width="0.5")
        else:
            _symbol(
                symbols,
                name,
                "marker",
                "SimpleMarker",
                color=colour,
                outline_color=_palette.INK,
                size="2",
            )
    if hatch_label:
        name, inferred = str(len(style.classes)), "\"zone_basis\" = 'inferred'"
        SubElement(rules, "rule", key=name, symbol=name, label=hatch_label, filter=inferred)
        _symbol(
            symbols,
            name,
            "fill",
            "SimpleFill",
            color="150,150,150,255",
            style="b_diagonal",
            outline_style="no",
        )
    if style.label_field:
        settings = SubElement(SubElement(root, "labeling", type="simple"), "settings")
        text = SubElement(
            settings, "text-style", fieldName=style.label_field, isExpression="1", fontSize="8"
        )
        text.set("textColor", "28,39,51,255")
        SubElement(
            text, "text-buffer", bufferDraw="1", bufferSize="0.7", bufferColor="255,255,255,255"
        )
        SubElement(
            settings,
            "placement",
            placement="2" if style.kind == "line" else "0",
            placementFlags="10",
            dist="1",
        )
        SubElement(settings, "rendering", drawLabels="1")
    return tostring(root, encoding="unicode")


def embed(path: Path, say: Phrases) -> None:
    """QGIS applies the default style that it finds in this table."""
    rows = [
        (
            layer,
            layer,
            _qml(style, say("legend_inferred") if layer in ("zones", "wall_areas") else None),
        )
        for layer, style in styles(say).items()
    ]
    try:
        with closing(sqlite3.connect(path)) as database, database:
            database.execute(
                "CREATE TABLE layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "
                "f_table_catalog TEXT DEFAULT '', f_table_schema TEXT DEFAULT '', "
                "f_table_name TEXT, f_geometry_column TEXT DEFAULT 'geom', styleName TEXT, "
                "styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN DEFAULT 1, description TEXT, "
                "owner TEXT, ui TEXT, update_time DATETIME)"
            )
            database.executemany(
                "INSERT INTO layer_styles (f_table_name, styleName, styleQML) VALUES (?, ?, ?)",
                rows,
            )
            database.execute(
                "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) "
                "VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"
            )
            database.execute(
                "UPDATE gpkg_contents SET description = ?",
                [f"{say('screening_only')} {say('credits')}"],
            )
    except sqlite3.OperationalError as error:
        raise OSError(str(error)) from None
