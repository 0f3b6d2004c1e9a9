"""The zoning summary as a workbook."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..._arrays import Floats
from ..._layers.polygons import square_km
from ..._output.drawing import legends
from ..._output.site_rows import acknowledged
from ..._output.writers.common import rows_of
from ..._output.writers.explanation import explain
from ..._output.writers.sheets import Sheet, workbook
from ..._rules.standard2800 import DESIGN_ACCELERATION
from ..._rules.yaghmaei_sabegh import DISTANCES_KM
from ..._text.catalogue import fields, hazard
from . import towns
from .contents import Contents
from .patches import Patch, square_km_in


def write(path: Path, contents: Contents) -> None:
    say, parts = contents.say, contents.area.parts
    names: list[tuple[int | None, str | None]] = [(None, say("whole_area"))]
    names += [(row, part.names[say.lang] or None) for row, part in enumerate(parts, 1)]
    with workbook(path) as book:

        def sheet(key: str, header: Sequence[Any], rows: Any) -> None:
            table = Sheet(book, say(key), say.lang == "fa")
            table.table_header(header)
            for row in rows:
                table.row(row)
            table.finish_table()

        def frame(key: str, table: pd.DataFrame) -> None:
            sheet(key, list(table), rows_of(table))

        start, end = ["feature", "name"], ["area_km2", "share_percent"]
        zone_km2, band_km2 = (
            _square_km(contents, patches) for patches in (contents.zones, contents.bands)
        )
        sheet(
            "sheet_zones",
            [*start, "zone", "design_acceleration", *end, "inferred_km2"],
            (
                [*name, zone, a, *_share(row, _having(contents.zones, zone=zone)),
                 _share(row, _having(contents.zones, zone=zone, zone_basis="inferred"))[0]]
                for name, row in zip(names, zone_km2, strict=True)
                for zone, a in DESIGN_ACCELERATION.items()
            ),
        )  # fmt: skip
        labels = [
            *(entry.label for entry in legends.bands(say)),
            say("band_beyond", km=f"{DISTANCES_KM[-1]:g}"),
        ]
        sheet(
            "sheet_bands",
            [*start, "band", *end],
            (
                [*name, label, *_share(row, _having(contents.bands, fault_distance_max_km=limit))]
                for name, row in zip(names, band_km2, strict=True)
                for limit, label in zip((*DISTANCES_KM, None), labels, strict=True)
            ),
        )
        frame("sheet_towns", contents.towns)
        frame("sheet_changes", towns.changed(contents.places_of(None)))
        notes = (
            contents.title,
            contents.stamp,
            say("note_areas"),
            say("note_towns"),
            *contents.cautions,
            *acknowledged(contents.settings, say),
        )
        used = {name: name for name in fields() if name in contents.towns}
        explain(book, used, say.lang, notes, hazard())


def _square_km(contents: Contents, patches: list[Patch]) -> Floats:
    """The whole area's row, then one for each feature of the boundary."""
    whole = square_km([patch.outline for patch in patches])
    return np.vstack([whole, square_km_in([part.outline for part in contents.area.parts], patches)])


def _having(patches: list[Patch], **wanted: object) -> list[bool]:
    return [patch.has(**wanted) for patch in patches]


def _share(km2: Floats, chosen: list[bool]) -> tuple[float, float | None]:
    """A feature wholly outside Iran has no shares."""
    part, whole = float(km2[chosen].sum()), float(km2.sum())
    return round(part, 4), round(100 * part / whole, 2) if whole else None
