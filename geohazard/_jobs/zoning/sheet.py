"""The printed sheets: design acceleration, near-fault factors and wall coefficients."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

from ... import _palette
from ..._engine import points
from ..._input.areas.area import Area
from ..._layers.polygons import polygons_of
from ..._output.drawing import legends
from ..._output.drawing.cartography import PLANE_DOTS, MapFrame, View
from ..._output.drawing.map_sheet import (
    MAP_HEIGHT,
    MAP_TOP,
    MAP_WIDTH,
    MARGIN,
    TOWN_SCALE,
    MapSheet,
    colours_of,
    write_sheets,
)
from ..._output.drawing.paper import Paper, drawing, write_pdf
from ..._output.site_rows import own_input
from ..._rules import komak_panah, yaghmaei_sabegh
from ..._text.catalogue import warning_sentence
from .contents import PAPER_SIZES, Contents

_THEMES, _SPECTRAL = ("zones", "factors", "walls"), ("sds", "sd1")
_HATCH = {"hatch": "////", "hatchcolor": "#ffffff"}
_PALE_HATCH = {"hatch": "////", "hatchcolor": "#c4c4b4"}
_TOWN_COLUMNS = {
    "zones": {
        "design_acceleration": "A",
        "design_acceleration_min": "A min",
        "design_acceleration_max": "A max",
    },
    "factors": {"fault_distance_km": "km", "nv": "Nv", "nv_max": "Nv max"},
    "sds": {"ss": "Ss", "sds": "SDS", "fault_distance_km": "km"},
    "sd1": {"s1": "S1", "sd1": "SD1", "fault_distance_km": "km"},
    "walls": {"wall_av": "Av", "wall_g": "G", "wall_kh": "kh"},
}
_MOST_TOWNS, _MOST_FEATURE_LINES = 110, 3000


def write(pdf: Path, png: Path, contents: Contents, paper_size: str) -> None:
    with drawing(is_map=True):
        write_sheets(sheets(contents, paper_size), pdf, png, contents.title)


def write_atlas(pdf: Path, contents: Contents, paper_size: str) -> None:
    """One feature at a time, so that a long atlas needs no more memory than a short one."""

    def papers() -> Iterator[Paper]:
        lang = contents.say.lang
        for number, part in enumerate(contents.area.parts, 1):
            outline = polygons_of(part.outline & contents.area.outline)
            if not outline.is_empty:
                area = Area(
                    {lang: part.names[lang] or str(number)}, outline, credit=contents.area.credit
                )
                own = Contents.of(area, None, contents.settings, lang, contents.backdrop)
                yield from sheets(own, paper_size)

    with drawing(is_map=True):
        write_pdf(papers(), pdf, contents.title)


def sheets(contents: Contents, paper_size: str) -> list[Paper]:
    view = View(contents.area.outline, MAP_WIDTH, MAP_HEIGHT)
    papers = []
    for theme in _themes(contents):
        sheet = _Sheet(view, theme, contents, paper_size)
        sheet.draw_map()
        sheet.draw_heading()
        sheet.locator(contents.area.outline)
        sheet.draw_legend()
        sheet.draw_notes()
        sheet.largest_towns()
        papers.append(sheet.paper)
    return papers


def _themes(contents: Contents) -> tuple[str, ...]:
    return _THEMES if contents.settings.rules.HAS_ZONES else (*_SPECTRAL, *_THEMES)


def _hatch(colour: str) -> dict[str, str]:
    return _PALE_HATCH if sum(bytes.fromhex(colour[1:])) > 650 else _HATCH


class _Sheet(MapSheet):
    def __init__(self, view: View, theme: str, contents: Contents, paper_size: str) -> None:
        super().__init__(view, contents.say, paper_size, PAPER_SIZES[paper_size])
        self.theme, self.contents, self.settings = theme, contents, contents.settings
        self.strength: float = 1

    def draw_heading(self) -> None:
        say = self.say
        subject, rules, themes = (
            say(f"title_{self.theme}"),
            self.settings.rules,
            _themes(self.contents),
        )
        if self.theme in ("zones", "walls") and not rules.HAS_ZONES:
            subject = say("title_old", title=subject, edition=say(f"edition_{rules.TOWN_LIST}"))
        self.heading(
            f"{subject}: {self.contents.title[:100]}",
            self.contents.stamp,
            say("screening_only"),
            say("sheet_number", number=themes.index(self.theme) + 1, count=len(themes)),
        )
        self.footer(" ".join(map(say, ("credits", "names_labelled"))))

    def _fills(self) -> list[tuple[shapely.Geometry, str, bool]]:
        """Each outline, its colour, and whether it is inferred."""
        contents = self.contents
        if self.theme in _SPECTRAL:
            return []
        if self.theme == "factors":
            colours = zip(contents.nv_steps, _palette.NV.values(), strict=True)
            return [
                (contents.area.outline, "#ffffff", False),
                *((p.outline, c, False) for p, c in colours),
            ]
        patches, field, palette = (
            (contents.zones, "zone", _palette.ZONES)
            if self.theme == "zones"
            else (contents.wall_areas, "wall_area", _palette.WALL_AREAS)
        )
        return [
            (p.outline, palette[p.values[field]], p.values["zone_basis"] == "inferred")
            for p in patches
        ]

    def _colours(self, longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
        values = points.evaluate(latitude, longitude, self.settings)[self.theme]
        return colours_of(values, _palette.DESIGN_VALUES)

    def draw_map(self) -> None:
        area, layer, view = self.contents.area, self.settings.faults, self.view
        frame = MapFrame(self.paper, MARGIN, MAP_TOP, view, self.say)
        frame.ground()
        backdrop = self.contents.backdrop
        if backdrop.tiles:
            frame.cells(None, backdrop.tiles.colours_at, per_mm=6)
        # At a town's scale one colour fills the sheet, and must let the rest show.
        self.strength = 0.4 if backdrop.tiles else 0.55 if view.metres_per_mm < TOWN_SCALE else 1
        self.strength = min(self.strength, 0.6 if self.theme == "walls" else 1)
        for outline, colour, inferred in self._fills():
            frame.fill(outline, colour, alpha=self.strength, **(_hatch(colour) if inferred else {}))
        if self.theme in _SPECTRAL:
            frame.cells(area.outline, self._colours, alpha=self.strength)
        frame.borders()
        if view.metres_per_mm < TOWN_SCALE:
            frame.districts()
        if backdrop.overlay is not None:
            frame.overlay(backdrop.overlay)
        frame.fault_zones(self.settings.fault_zones.polygons if self.settings.fault_zones else [])
        for part in area.parts if len(area.parts) <= _MOST_FEATURE_LINES else ():
            frame.line(part.outline, _palette.INK, 0.45)
        frame.line(area.outline, _palette.INK, 1.1)
        frame.graticule(8)
        faults = [layer.faults[i] for i in layer.tree.query(shapely.box(*view.bounds))]
        is_national = view.metres_per_mm > 3500
        if self.theme == "factors":
            frame.planes(
                [layer.faults[i] for i in layer.planes.tree.query(shapely.box(*view.bounds))]
            )
        frame.faults(faults, 0.7 if is_national else 1.3)
        frame.scale_and_north(8.5)
        # The main towns have the first claim on space, then named faults, then the rest.
        places, main = self.contents.places, 25 if is_national else 8
        faults.sort(key=lambda fault: (fault.layer == "bundled", -fault.length_km))
        frame.places(places[:main], 8.5, main)
        frame.fault_names(
            [fault for fault in faults if fault.name][:200], 6.5 if is_national else 7.5
        )
        if self.theme == "factors":
            frame.history(6.5, dated=not is_national)
        frame.places(places[main:], 7.5, _MOST_TOWNS // (1 + is_national))
        if view.metres_per_mm < TOWN_SCALE:
            frame.places(
                [place for place in self.settings.gazetteer.places if place.further], 6.5, 80
            )
        frame.fault_names([] if is_national else [f for f in faults if not f.name][:60], 6.5)
        frame.seas_and_neighbours(9)
        frame.back_labels()

    def _classes(self) -> list[tuple[str, str]]:
        say = self.say
        if self.theme in _SPECTRAL:
            return [
                (entry.colour, entry.label)
                for entry in reversed(legends.in_g(_palette.DESIGN_VALUES, say))
            ]
        if self.theme == "zones":
            return [(entry.colour, entry.label) for entry in legends.zones(say)]
        if self.theme == "factors":
            nv = np.array(list(_palette.NV))
            na = np.interp(nv, yaghmaei_sabegh.NV[-1][::-1], yaghmaei_sabegh.NA[-1][::-1])
            labels = [
                say("legend_factors", na=f"{a:.2f}", nv=f"{v:.2f}")
                for a, v in zip(na, nv, strict=True)
            ]
            coloured = zip(reversed(_palette.NV.values()), reversed(labels), strict=True)
            return [*coloured, ("#ffffff", say("legend_no_factors"))]
        kh = {
            patch.values["wall_area"]: patch.values["wall_kh"] for patch in self.contents.wall_areas
        }
        return [
            (
                entry.colour,
                entry.label + say("comma") + say("legend_kh", kh=f"{kh[entry.value]:.3f}"),
            )
            for entry in legends.wall_areas(say)
            if entry.value in kh
        ]

    def draw_legend(self) -> None:
        say, patch = self.say, self.patch
        self.legend(say("legend"))
        for colour, label in self._classes():
            patch(label, f"{colour}{round(255 * self.strength):02x}")
        if self.settings.fault_zones:
            patch(
                say("legend_fault_zone"),
                "#ffffff",
                hatch="\\\\\\\\",
                hatchcolor=_palette.FAULT_ZONE,
            )
        if self.contents.backdrop.overlay is not None:
            self.line(say("legend_overlay"), _palette.OVERLAY, 0.4)
        if self.theme in ("zones", "walls"):
            own = any(p.values["zone_layer"] != "bundled" for p in self.contents.zones)
            patch(say("legend_given" if own else "legend_listed"), _palette.NO_VALUE)
            patch(say("legend_inferred"), _palette.NO_VALUE, **_HATCH)
        self.fault_lines(self.settings.faults.faults, 1.3)
        if self.theme == "factors":
            self.line(say("legend_plane"), _palette.FAULT, 0.7, linestyle=PLANE_DOTS)
            self.symbol(say("legend_historical"), "D", 5, _palette.HISTORICAL)
        self.line(say("legend_boundary"), _palette.INK, 1.1)
        self.symbol(say("legend_place"), "o", 3.2, "white")

    def draw_notes(self) -> None:
        say, settings = self.say, self.settings
        low = komak_panah.AREAS[2].aa
        notes = [say(f"about_{self.theme}", displacement=f"{settings.displacement_mm:g}")]
        if self.theme == "factors":
            notes += [warning_sentence(c, say.lang) for c in settings.rules.CAVEATS.near_fault]
        if self.theme == "walls" and any(
            p.values["design_acceleration"] < low for p in self.contents.zones
        ):
            notes.append(say("note_wall_table"))
        notes += [*filter(None, [own_input(settings, say)]), *self.contents.cautions]
        self.notes(notes)

    def largest_towns(self) -> None:
        say, columns = self.say, _TOWN_COLUMNS[self.theme]
        by_zone = self.theme not in _SPECTRAL
        rows = []
        for town in self.contents.towns.rows[:12]:
            name = (town["place_fa"] if say.lang == "fa" else None) or town["place"]
            values = [
                "-" if town[field] is None else f"{town[field]:.{3 if field == 'wall_kh' else 2}f}"
                for field in columns
            ]
            rows.append([name[:20], *values, say(f"basis_{town['zone_basis']}") * by_zone])
        self.table([say("largest_towns"), *columns.values(), say("zone") * by_zone], rows)
