"""The interactive map with a scenario added. scenario.js works out the shaking at any point."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ... import _palette
from ..._engine import points
from ..._engine.columns import warnings_in
from ..._input.areas.area import Area
from ..._layers import grid
from ..._layers.rasters import Raster
from ..._output.drawing import legends
from ..._output.page.packing import packed
from ..._output.page.page import Addition, Page
from ..._output.page.sites import SiteLayer
from ..._output.page.tables import table
from ..._output.screened import Screened
from ..._rules.ground_motion import akkar, boore, combined
from ..._rules.ground_motion.common import ASSUMED_VS30, MECHANISMS, Case
from ..._run.summary_text import phrases
from ..._text import messages
from ..._text.messages import LANGUAGES
from .shaking import PERIODS, VALUES, Shaking, vocabulary
from .subduction import slab

_OF_A_ROW = (
    "fault_id",
    "fault_name",
    "magnitude",
    "mechanism",
    "rupture_distance_km",
    "vs30",
    *VALUES,
    "warnings",
)
_VS30_CELLS_ACROSS = 400


def of_area(area: Area, shaking: Shaking) -> Page:
    return Page(
        shaking.settings,
        shaking.say.lang,
        area=area.outline,
        addition=_addition(shaking, area.outline.bounds, []),
    )


def of_sites(parts: Iterable[Screened], shaking: Shaking) -> Page:
    """A line or a polygon shows as its most shaken point."""
    settings, rows, places, count = shaking.settings, [], [], 0
    layer = SiteLayer(settings.edition)
    for part in parts:
        own, ok = part.columns, np.flatnonzero(part.columns["status"] == points.OK)
        hazard = points.evaluate(own["latitude"], own["longitude"], settings)
        hazard.put(slice(None), {name: own[name] for name in ("status", "reason")})
        hazard.names["reason"] = own.names["reason"]
        layer.add(Screened(part.batch, hazard, None))
        for index, row in zip(ok.tolist(), map(own.row, ok.tolist()), strict=True):
            rows.append([count + index + 1, *(row[name] for name in _OF_A_ROW)])
            places.append((row["longitude"], row["latitude"]))
        count += own.size
    bounds = shapely.multipoints(places or [(53, 32)]).buffer(0.05, quad_segs=1).bounds
    point = places[0][::-1] if count == len(places) == 1 else None
    return Page(
        settings, shaking.say.lang, point, sites=layer, addition=_addition(shaking, bounds, rows)
    )


def _addition(shaking: Shaking, bounds: tuple[float, ...], rows: list[Any]) -> Addition:
    quake, sources = shaking.earthquake, shaking.sources
    outside = combined.outside(
        Case(sources.magnitude, sources.mechanism, np.zeros(1), np.array([ASSUMED_VS30]))
    )
    ruptures = [
        {
            "fault_id": each.fault and each.fault.fault_id,
            "fault_name": each.fault and each.fault.name,
            "magnitude": each.magnitude,
            "mechanism": MECHANISMS[each.mechanism],
            "outline": packed(each.outline),
            "dimension": int(shapely.get_dimensions(each.outline)),
            "warnings": [*warnings_in(mask, vocabulary()), *["magnitude_out_of_range"] * beyond],
        }
        for each, mask, beyond in zip(
            quake.ruptures, shaking.masks.tolist(), outside.magnitude.tolist(), strict=True
        )
    ]
    data = {
        "ruptures": ruptures,
        "ofAllFaults": quake.is_of_all_faults,
        "slab": packed(slab().polygons),
        "models": {
            name: {"akkar": akkar.at(t), "boore": boore.at(t)} for name, t in PERIODS.items()
        },
        "mechanisms": MECHANISMS,
        "farthestKm": min(model.FARTHEST_KM for model in (akkar, boore)),
        "vs30Range": [
            max(akkar.VS30_RANGE[0], boore.VS30_RANGE[0]),
            min(akkar.VS30_RANGE[1], boore.VS30_RANGE[1]),
        ],
        "assumedVs30": ASSUMED_VS30,
        "vs30": _sampled(shaking.vs30, bounds)
        if isinstance(shaking.vs30, Raster)
        else shaking.vs30,
        "rows": table(" ".join(("row", *_OF_A_ROW)), rows),
        "words": {lang: _words(replace(shaking, say=phrases(lang))) for lang in LANGUAGES},
    }
    script = Path(__file__).with_name("scenario.js").read_text(encoding="utf-8")
    return Addition(script, data)


def _sampled(raster: Raster, bounds: tuple[float, ...]) -> dict[str, Any]:
    """Rows from the south; 0 is a gap."""
    west, south, east, north = bounds
    step = max(east - west, north - south) / _VS30_CELLS_ACROSS
    x, y = np.meshgrid(
        np.arange(west, east, step) + step / 2, np.arange(south, north, step) + step / 2
    )
    values = np.nan_to_num(raster.at(grid.Sites.at(y.ravel(), x.ravel()))).round().astype(int)
    return {"west": west, "south": south, "step": step, "rows": values.reshape(x.shape).tolist()}


def _marked(text: str) -> str:
    """Among Persian words an option's dashes would otherwise follow its name."""
    return text.replace("--", "\u200e--")


def _words(shaking: Shaking) -> dict[str, Any]:
    say = shaking.say
    own = {key: say.all[key] for key in messages.table("scenario/words")}
    return {
        "phrases": own | {"earthquake_title": shaking.earthquake.title.said(say.lang)},
        "notes": shaking.notes(),
        "warnings": {
            code: _marked(vocabulary().sentence(code, say.lang)) for code in vocabulary().warnings
        },
        "legend": [entry._asdict() for entry in legends.in_g(_palette.SHAKING, say)],
    }
