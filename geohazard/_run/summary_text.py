"""A scenario's summary in words."""

from typing import Any

from .._jobs.scenario.shaking import VALUES, vocabulary
from .._jobs.scenario.summary import ScenarioSummary
from .._output.document.blocks import Block, Cautions, Heading, Table, Text
from .._output.document.plain import text_of
from .._output.site_rows import distance, fault_label
from .._text.catalogue import Phrases
from .._text.messages import quoted

_SHOWN_PERIODS = (0.0, 0.2, 0.5, 1.0, 2.0)


def phrases(lang: str) -> Phrases:
    return Phrases(lang, "drawing", "screen", "zoning", "scenario")


def shown(g: float) -> str:
    """Two significant digits."""
    return f"{g:#.2g}" if g >= 0.001 else "<0.001"


def source_text(row: dict[str, Any], say: Phrases) -> str:
    where = (
        say("over_fault", fault=fault_label(row["fault_id"], row["fault_name"], say))
        if row["fault_id"]
        else say("the_rupture")
    )
    return say(
        "site_source",
        magnitude=round(row["magnitude"], 2),
        mechanism=say(f"mechanism_{row['mechanism']}"),
        km=distance(row["rupture_distance_km"]),
        where=where,
        vs30=f"{row['vs30']:.0f}",
    )


def cautions(summary: ScenarioSummary, say: Phrases, is_area: bool = False) -> list[str]:
    """Each with its share, unless it holds for all."""
    total = summary.by_status["ok"]

    def share(count: int) -> str:
        if is_area:
            return say("share_of_area", share=f"{min(max(100 * count / total, 0.1), 99.9):.1f}")
        return say("rows_of", count=f"{count:,}", total=f"{total:,}")

    return [
        f"{share(count)}: " * (count < total) + vocabulary().sentence(code, say.lang)
        for code, count in summary.by_warning.items()
    ]


def _one_site(row: dict[str, Any], spectrum: dict[str, Any], say: Phrases) -> list[Block]:
    curves = zip(
        *(spectrum[n] for n in ("periods", "median", "percentile_84", "code")), strict=True
    )
    rows = [[f"{t:g}" if t else "PGA", *map(shown, sa)] for t, *sa in curves if t in _SHOWN_PERIODS]
    head = [
        say("axis_period"),
        *(f"{say(key)}{say('comma')}g" for key in ("median", "percentile_84", "curve_code")),
    ]
    return [
        Text(row["label"]),
        Text(source_text(row, say)),
        Heading(say("heading_shaking")),
        Table(head, rows),
    ]


def _many(summary: ScenarioSummary, is_area: bool, say: Phrases) -> list[Block]:
    statuses = say("semicolon").join(f"{name} {n:,}" for name, n in summary.by_status.items())
    blocks: list[Block] = [
        Text(f"{say('cells' if is_area else 'rows')}: {summary.rows:,} ({statuses})")
    ]
    blocks += [Text(f"{n:,}: {say('reason_' + reason)}") for reason, n in summary.by_reason.items()]
    blocks += [Heading(say("most_shaken_towns" if is_area else "most_shaken"))] * bool(
        summary.worst
    )
    for row in summary.worst:
        label = f" {quoted(row['label'], 30)}" if row["label"] else ""
        name = row["label"] if is_area else say("row_named", row=row["row"], label=label)
        values = {name: shown(row[name]) for name in VALUES[:2]}
        blocks.append(Text(say("shaken_site", name=name, source=source_text(row, say), **values)))
    return blocks


def summary_text(summary: ScenarioSummary, lang: str) -> str:
    say, is_area = phrases(lang), len(summary.files) > 1
    if summary.spectrum:
        found = _one_site(summary.worst[0], summary.spectrum, say)
    else:
        found = _many(summary, is_area, say)
    notes = Cautions([summary.notes[0], *cautions(summary, say, is_area), *summary.notes[1:]])
    text = text_of(
        [Heading(summary.earthquake), *found, Heading(say("heading_warnings")), notes], say
    )
    return "\n\n".join(filter(None, [text, "\n".join(map(str, summary.files))]))
