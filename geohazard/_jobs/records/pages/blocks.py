"""The tables of `geohazard record`."""

import codecs
import csv
import io

from ...._output import site_rows
from ...._output.document.blocks import Block, Cautions, Heading, Line, Table, Text
from ...._rules.workings import trimmed
from ...._text.catalogue import Phrases
from ...design.pages.lines import Lines, sentences, site_lines
from ..results import Component, Record, RecordAnalysis

SHOWN_PERIODS = (0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 4)
_MOST_SHOWN = 40


def components_of(found: RecordAnalysis, record: Record) -> list[Component]:
    own = [each for each in found.components if each.record == record.name]
    return own + [each for each in (record.fault_normal, record.fault_parallel) if each]


def label(component: Component, say: Phrases) -> str:
    name = component.name if component.file else say(component.name)
    return name if component.azimuth_deg is None else f"{name} {component.azimuth_deg:g}°"


def blocks(found: RecordAnalysis, say: Phrases) -> list[Block]:
    lines = Lines(found, say)
    return [
        *(block for record in found.records for block in _record(found, record, lines)),
        *_means(found, lines),
        *_scaling(found, lines),
        Heading(say("heading_warnings")),
        Cautions(cautions(found, say)),
        *[Text(say("own_settings", file=found.settings_file))] * bool(found.settings_file),
        Heading(say("screening_only")),
    ]


def cautions(found: RecordAnalysis, say: Phrases) -> list[str]:
    """Each names its records, unless it concerns them all."""
    return [_concerning(found, code) + text for code, text in sentences(found, say).items()]


def _concerning(found: RecordAnalysis, code: str) -> str:
    names = [
        r.name for r in found.records if code in (*r.warnings, *(r.site.warnings if r.site else ()))
    ]
    return f"{'; '.join(names)}: " if 0 < len(names) < len(found.records) else ""


def _processing(component: Component, causal: bool, say: Phrases) -> str:
    if not (component.highpass_hz or component.lowpass_hz):
        return say("unfiltered")
    low, high = (f"{hz:g}" if hz else "-" for hz in (component.highpass_hz, component.lowpass_hz))
    return say("filtered_causal" if causal else "filtered", low=low, high=high)


def _record(found: RecordAnalysis, record: Record, lines: Lines) -> list[Block]:
    say, own = lines.say, components_of(found, record)
    measures = {
        "raw_pga_g": 3,
        "pga_g": 3,
        "pgv_cm_s": 1,
        "significant_duration_s": 1,
        "epa_g": 3,
        "epv_cm_s": 1,
        "aa": 3,
        "av": 3,
        "scaled_aa": 3,
        "scaled_av": 3,
    }
    rows = [
        [
            say(name),
            *("-" if (value := getattr(c, name)) is None else f"{value:.{places}f}" for c in own),
        ]
        for name, places in measures.items()
        if any(getattr(c, name) is not None for c in own)
    ]
    rows += [
        [say("sa_at", period=trimmed(period)), *(f"{c.spectrum[at]:.3f}" for c in own)]
        for at, period in enumerate(found.periods)
        if len(found.periods) <= _MOST_SHOWN or period in SHOWN_PERIODS
    ]
    shown: list[Block] = [
        Heading(record.name, major=True),
        Text(" ".join(dict.fromkeys(_processing(c, found.causal, say) for c in own))),
        Table([say("component"), *(label(c, say) for c in own)], rows),
    ]
    if record.site:
        shown += [
            Text(site_rows.title(record.site, say)),
            *site_lines(record.site, say, "acceleration", "wall_region"),
        ]
    for name, wall in record.wall.items():
        values = f"Aa {wall.aa:.3f}, Av {wall.av:.3f}, G {wall.g:.3f}, kh {wall.kh:.3f}"
        shown.append(
            lines.line(
                f"records.wall.{name}", values, say(f"wall_{name}", a=record.design_acceleration)
            )
        )
    if record.wall:
        shown.append(Text(say("about_record_wall", displacement=f"{found.displacement_mm:g}")))
    if hv := record.hv:
        peak = say("hv_value", ratio=hv.peak_ratio, hz=hv.peak_hz) if hv.peak_hz else say("open")
        shown.append(lines.line("records.hv", peak, say("hv_peak")))
        shown.append(Line(say("site_class"), str(hv.site_class or say("open"))))
    return shown


def _means(found: RecordAnalysis, lines: Lines) -> list[Block]:
    say = lines.say
    rows = [
        [
            say(orientation),
            str(mean.components),
            *(f"{value:.3f}" for value in (mean.t1_s, mean.t2_s, mean.b, mean.c)),
        ]
        for orientation, mean in found.mean_spectra.items()
    ]
    table = Table(["", say("component_count"), "T1, s", "T2, s", "b", "c"], rows)
    return (
        [Heading(say("heading_mean"), major=True), table, Text(lines.source("mean_spectra"))]
        if rows
        else []
    )


def _scaling(found: RecordAnalysis, lines: Lines) -> list[Block]:
    say, scaling = lines.say, found.scaling
    if scaling is None:
        return []
    soil = scaling.soil_type or say("soil_worst")
    short = (
        f"{say('no')}: {say('semicolon').join(scaling.too_short)}"
        if scaling.too_short
        else say("yes")
    )
    return [
        Heading(say("heading_scaling", period=f"{scaling.period_s:g}"), major=True),
        lines.line("scaling", f"{scaling.scale_factor:.4f}", say("scale_factor")),
        Line(
            say("enough_pairs"), f"{say('yes' if scaling.enough_pairs else 'no')} ({scaling.pairs})"
        ),
        Line(say("long_enough", seconds=f"{scaling.least_duration_s:g}"), short),
        Text(
            say(
                "about_scaling",
                a=f"{scaling.design_acceleration:.2f}",
                soil=soil,
                period=scaling.governing_period_s,
            )
        ),
    ]


def spectra_csv(found: RecordAnalysis) -> bytes:
    import pyarrow as pa

    from ...._output.writers.delimited import defused

    own = [each for record in found.records for each in components_of(found, record)]
    names = defused(pa.array([f"{each.record} {each.name}" for each in own])).to_pylist()
    text = io.StringIO()
    csv.writer(text).writerows(
        [["period_s", *names], *zip(found.periods, *(each.spectrum for each in own), strict=True)]
    )
    return codecs.BOM_UTF8 + text.getvalue().encode(errors="replace")
