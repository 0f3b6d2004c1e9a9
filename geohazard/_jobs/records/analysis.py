"""All the records of one run."""

from collections.abc import Sequence

import numpy as np

from ..._arrays import Floats
from ..._engine.settings import Settings
from ..._engine.site import Site
from ..._rules.standard2800 import DESIGN_ACCELERATION, possible_soils
from ..._text.citation import Cite
from ..._text.errors import OptionError
from ..design.result import rounded
from . import reading, suite
from .motion import Trace
from .processing import Motion
from .results import RecordAnalysis
from .station import Setting, Station

_OF_THE_SITE = (
    "zone_inferred",
    "far_from_listed_town",
    "wall_region_edge",
    "wall_area_not_tabulated",
)
_SOURCES = {
    "components": Cite("measured", "your_records"),
    "records.wall.raw": Cite("paper", "komak_panah", "section 1, Eq. 1"),
    "records.wall.scaled": Cite("paper", "komak_panah", "section 4, Eq. 1"),
    "records.wall.mapped": Cite("paper", "komak_panah", "Table 2, Eq. 4"),
    "records.hv": Cite("paper", "sedghi", "section 4"),
    "mean_spectra": Cite("paper", "sedghi", "Eq. 3, Eq. 4"),
}
_FEWEST_FOR_A_MEAN = 3


def evaluate(
    traces: Sequence[Trace],
    motions: Sequence[Motion],
    own_sites: dict[str, Site | None],
    chosen: Site | None,
    setting: Setting,
    settings: Settings,
    soil_type: str | None,
    period_s: float | None,
    causal: bool,
) -> RecordAnalysis:
    """`own_sites` has each record's station, by the record's name; `chosen` is the user's place."""
    sites = {name: chosen or own for name, own in own_sites.items()}
    members = reading.grouped(traces)
    stations = [
        Station([traces[i] for i in at], [motions[i] for i in at], sites[name], setting)
        for name, at in members.items()
    ]
    components = {
        i: each
        for station in stations
        for i, each in zip(members[station.name], station.components, strict=True)
    }
    records = tuple(station.record(own_sites[station.name] or chosen) for station in stations)
    facing = {
        o: [c._motion for s in stations for c in s.facing(o)] for o in ("horizontal", "vertical")
    }
    means = {
        orientation: suite.mean_spectrum(found)
        for orientation, found in facing.items()
        if len(found) > 1
    }

    zones = {site.zone if site else setting.zone for site in sites.values()}
    zone = zones.pop() if len(zones) == 1 else None
    rules = settings.rules
    hazards = [{"zone": each} for each in (DESIGN_ACCELERATION if zone is None else [zone])]

    def response_factor(periods: Floats) -> Floats:
        soils = possible_soils(soil_type, rules.SOIL_TYPES)
        shapes = [rules.spectrum(h, s, periods) / rules.peak(h) for s in soils for h in hazards]
        highest: Floats = np.max(shapes, axis=0)
        return highest

    scaling = None
    if period_s is not None:
        pairs = {station.name: pair for station in stations if (pair := station.pair)}
        if rules.RECORD_RULE is None:
            raise OptionError.of("no_scaling_rule", edition=settings.edition)
        if zone is None:
            raise OptionError.of("scaling_needs_zone")
        if not pairs:
            raise OptionError.of("scaling_needs_pairs")
        scaling = suite.scaling(
            pairs,
            period_s,
            DESIGN_ACCELERATION[zone],
            soil_type,
            response_factor,
            rules.RECORD_RULE,
        )

    shown = next(iter(means.values()), None)
    raised = {
        "too_few_pairs": scaling and not scaling.enough_pairs,
        "too_short": scaling and scaling.too_short,
        "records_must_match": scaling,
        "soil_unknown": soil_type is None and (scaling or shown),
        "few_records": shown and len(records) < _FEWEST_FOR_A_MEAN,
        **dict.fromkeys(rules.CAVEATS.rules, shown),
    }
    of_records = [code for record in records for code in record.warnings]
    of_sites = [
        code for site in sites.values() if site for code in site.warnings if code in _OF_THE_SITE
    ]
    notes = tuple(dict.fromkeys(note for trace in traces for note in trace.notes))
    of_run = [*(note.code for note in notes), *(code for code in raised if raised[code])]
    return RecordAnalysis(
        warnings=tuple(dict.fromkeys([*of_run, *of_records, *of_sites])),
        _notes=notes,
        _sources=_SOURCES | {"scaling": rules.cite("records")},
        displacement_mm=setting.displacement_mm,
        causal=causal,
        periods=tuple(map(rounded, setting.periods)),
        components=tuple(components[i] for i in range(len(traces))),
        records=records,
        mean_spectra=means,
        code_shape=tuple(map(rounded, response_factor(np.array(shown.periods)))) if shown else None,
        soil_type=soil_type,
        scaling=scaling,
        settings_file=settings.settings_file,
    )
