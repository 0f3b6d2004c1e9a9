"""The printed map of a scenario's median PGA."""

import datetime
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from .. import _palette
from .._engine.columns import Columns
from .._input.areas.area import Area
from .._jobs.scenario.shaking import Shaking
from .._jobs.scenario.summary import ScenarioSummary
from .._jobs.zoning.contents import PAPER_SIZES
from .._layers.places import Place
from .._output.drawing import legends
from .._output.drawing.cartography import MapFrame, View
from .._output.drawing.map_sheet import (
    MAP_HEIGHT,
    MAP_TOP,
    MAP_WIDTH,
    MARGIN,
    TOWN_SCALE,
    MapSheet,
    colours_of,
    write_sheets,
)
from .._output.drawing.paper import drawing
from .._output.site_rows import distance
from .._version import __version__
from .summary_text import cautions, shown

_STRENGTH = 0.8


def write(
    pdf: Path,
    png: Path,
    area: Area,
    places: list[Place],
    at_places: Columns,
    shaking: Shaking,
    summary: ScenarioSummary,
    paper_size: str,
) -> None:
    """`places` come largest first."""
    say = shaking.say
    title = f"{say('theme_scenario')}: {' '.join(area.names[say.lang].split())[:100]}"
    with drawing(is_map=True):
        sheet = MapSheet(
            View(area.outline, MAP_WIDTH, MAP_HEIGHT), say, paper_size, PAPER_SIZES[paper_size]
        )
        _draw_map(sheet, area, places, shaking)
        sheet.heading(
            title,
            summary.earthquake,
            say("estimate_short"),
            f"geohazard {__version__}",
            datetime.date.today().isoformat(),
        )
        sheet.footer(" ".join(map(say, ("credits", "names_labelled"))))
        sheet.locator(area.outline)
        _draw_legend(sheet, shaking)
        sheet.notes([summary.notes[0], *cautions(summary, say, True), *summary.notes[1:]])
        head = [say("largest_towns"), "PGA", say("short_84"), "Sa 1 s", "km"]
        sheet.table(
            head,
            [
                _town_row(place.name_in(say.lang), at_places.row(i))
                for i, place in enumerate(places[:12])
            ],
        )
        write_sheets([sheet.paper], pdf, png, title)


def _town_row(name: str, row: dict[str, Any]) -> list[str]:
    values = (shown(row[field]) for field in ("pga_g", "pga_g_84", "sa_1_g"))
    return [name[:20], *values, distance(row["rupture_distance_km"])]


def _draw_map(sheet: MapSheet, area: Area, places: list[Place], shaking: Shaking) -> None:
    view, layer = sheet.view, shaking.settings.faults
    frame = MapFrame(sheet.paper, MARGIN, MAP_TOP, view, sheet.say)
    frame.ground()
    frame.cells(
        area.outline,
        lambda x, y: colours_of(shaking.at(y, x)["pga_g"], _palette.SHAKING),
        4,
        _STRENGTH,
    )
    frame.borders()
    if view.metres_per_mm < TOWN_SCALE:
        frame.districts()
    frame.line(area.outline, _palette.INK, 1.1)
    frame.graticule(8)
    faults = [layer.faults[i] for i in layer.tree.query(shapely.box(*view.bounds))]
    frame.faults(faults, 0.7)
    for rupture in () if shaking.earthquake.is_of_all_faults else shaking.earthquake.ruptures:
        if rupture.outline.length:
            frame.line(rupture.outline, "#ffffff", 3.4)
            frame.line(rupture.outline, _palette.RUPTURE, 2)
        else:
            frame.marks(
                np.array(view.at(*shapely.get_coordinates(rupture.outline)[0])),
                18,
                _palette.RUPTURE,
                "*",
                "#ffffff",
            )
    frame.scale_and_north(8.5)
    frame.places(places[:8], 8.5, 8)
    frame.fault_names([fault for fault in faults if fault.name][:200], 7)
    frame.places(places[8:], 7.5, 70)
    if view.metres_per_mm < TOWN_SCALE:
        frame.places(
            [place for place in shaking.settings.gazetteer.places if place.further], 6.5, 80
        )
    frame.seas_and_neighbours(9)
    frame.back_labels()


def _draw_legend(sheet: MapSheet, shaking: Shaking) -> None:
    say, quake = sheet.say, shaking.earthquake
    sheet.legend(say("legend_pga"))
    for entry in reversed(legends.in_g(_palette.SHAKING, say)):
        sheet.patch(entry.label, f"{entry.colour}{round(255 * _STRENGTH):02x}")
    if not quake.ruptures[0].outline.length:
        sheet.symbol(say("legend_epicentre"), "*", 11, _palette.RUPTURE)
    elif not quake.is_of_all_faults:
        sheet.line(say("legend_rupture"), _palette.RUPTURE, 2)
    sheet.fault_lines(shaking.settings.faults.faults, 0.7)
    sheet.line(say("legend_boundary"), _palette.INK, 1.1)
