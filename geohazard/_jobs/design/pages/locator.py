"""The report's map: the site among its faults, beside its place in Iran."""

import numpy as np
import shapely

from .... import _palette
from ...._engine.settings import Settings
from ...._engine.site import Site
from ...._input.backdrop import backdrop_from
from ...._layers import earthquakes, polygons
from ...._layers.outlines import country
from ...._layers.places import places_in
from ...._output.drawing.cartography import MapFrame, View, locator
from ...._output.drawing.paper import MUTED, Paper
from ...._output.drawing.picture import Frame
from ...._rules.yaghmaei_sabegh import NEAR_FAULT_KM
from ...._system.paths import PathLike
from ...._text.catalogue import Phrases
from ...._text.errors import warn
from ...._text.messages import message

_INSET, _LEAST_RADIUS_KM = (44.0, 38.0), 26.0


def draw(
    site: Site,
    settings: Settings,
    base_map: PathLike | None,
    say: Phrases,
    paper: Paper,
    frame: Frame,
) -> None:
    point = site.latitude, site.longitude
    radius = max(
        _LEAST_RADIUS_KM, 1.25 * max(site.fault_distance_km, site.governing_fault_distance_km)
    )
    view = View(polygons.disc(*point, radius), frame.width - _INSET[0] - 8, frame.height - 5)
    sheet = MapFrame(paper, frame.x + (4 if say.lang == "en" else 0), frame.top, view, say)
    sheet.ground()
    backdrop = backdrop_from(base_map, None, view.bounds)
    if backdrop.tiles:
        sheet.cells(None, backdrop.tiles.colours_at, per_mm=6)
    elif backdrop.address:
        warn(message("address_not_on_sheets"))
    sheet.borders()
    sheet.graticule(6)
    sheet.line(
        polygons.disc(*point, NEAR_FAULT_KM).boundary, _palette.CHOSEN, 0.7, linestyle=(0, (4, 3))
    )
    seen, layer = shapely.box(*view.bounds), settings.faults
    faults = [layer.faults[i] for i in layer.tree.query(seen)]
    sheet.planes([layer.faults[i] for i in layer.planes.tree.query(seen)], shaded=True)
    sheet.fault_zones(settings.fault_zones.polygons if settings.fault_zones else [])
    sheet.faults(faults, 1.2)
    sheet.history(6)
    events = earthquakes.catalogue()
    near = shapely.contains_xy(seen, events.longitude, events.latitude)
    sheet.marks(
        view.at(events.longitude[near], events.latitude[near]),
        3 * events.magnitude[near] - 11,
        "#fe992990",
    )
    centre = view.at(site.longitude, site.latitude)
    sheet.marks(np.array(centre), 13, _palette.CHOSEN, "*", "white")
    sheet.taken.append(shapely.Point(centre).buffer(2.2))
    sheet.scale_and_north(6.5)
    # The faults that give the numbers have the first claim on space.
    deciding = (site.governing_fault_id, site.fault_id)
    sheet.fault_names([fault for fault in faults if fault.fault_id in deciding], 6.5)
    places = places_in(seen, settings.towns)
    sheet.places(sorted(places, key=lambda place: -(place.population or 0)), 6.5, 10)
    sheet.fault_names([fault for fault in faults if fault.fault_id not in deciding][:40], 6)
    sheet.back_labels()

    about = " ".join(
        [say("about_locator"), *[say("about_fault_zones")] * bool(settings.fault_zones)]
    )
    x = frame.x + frame.width - _INSET[0]
    locator(paper, x, frame.top, View(country().territory, *_INSET), polygons.disc(*point, 1), say)
    paper.paragraph(x, frame.top + _INSET[1] + 1, _INSET[0], about, 6.3, color=MUTED)
