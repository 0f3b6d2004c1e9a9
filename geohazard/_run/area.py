"""A scenario over an area: rasters, a sheet and the page."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from .._input.areas.area import Area
from .._jobs.scenario import page
from .._jobs.scenario.shaking import VALUES, Shaking, vocabulary
from .._jobs.scenario.summary import ScenarioSummary, Tally
from .._layers.places import places_in
from .._output import rasters
from .._output.site_rows import credit_lines
from .._system.paths import PathLike, replacing_in
from . import sheet
from .site_list import Progress
from .summary_text import cautions

# Names of their own, so that a zoning in the same folder loses nothing.
_PREFIX = "scenario"
_UNITS = dict.fromkeys(VALUES, "g") | {"rupture_distance_km": "km"}
FILES = (
    *(f"{_PREFIX}.{end}" for end in ("pdf", "png", "html")),
    *(f"{_PREFIX}_{name}.tif" for name in _UNITS),
)


def write(
    area: Area,
    grid: rasters.Grid,
    shaking: Shaking,
    output: PathLike,
    paper: str,
    inputs: Sequence[object],
    progress: Progress | None,
) -> ScenarioSummary:
    say, tally = shaking.say, Tally()
    places = sorted(places_in(area.outline), key=lambda place: -(place.population or 0))
    towns = shaking.at(*np.reshape([(p.latitude, p.longitude) for p in places], (-1, 2)).T)
    tally.rank(towns, lambda rows: [places[row].name_in(say.lang) for row in rows])
    notes = [*shaking.notes(), *credit_lines(filter(None, [area.credit]), say)]

    def tags() -> dict[str, str]:
        found = tally.summary(shaking, notes)
        return {
            "earthquake": found.earthquake,
            "notes": " ".join([*notes, *cautions(found, say, True)]),
        }

    layers = rasters.Layers(
        _UNITS, lambda y, x: tally.add(shaking.at(y, x)), vocabulary(), tags, f"{_PREFIX}_"
    )
    with replacing_in(output, FILES, inputs) as folder:
        rasters.write(
            folder, grid, layers, lambda share: progress and progress(tally.rows, 0.8 * share)
        )
        summary = tally.summary(shaking, notes)
        sheet.write(
            folder / FILES[0], folder / FILES[1], area, places, towns, shaking, summary, paper
        )
        page.of_area(area, shaking).write(folder / FILES[2])
    return replace(summary, files=tuple(Path(output, name) for name in FILES))
