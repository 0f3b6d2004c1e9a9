"""Values of a result as sourced lines, and what every result's text begins and ends with."""

from collections.abc import Iterable, Mapping

from ...._engine.site import Site
from ...._output import site_rows
from ...._output.document.blocks import Block, Cautions, Heading, Line, Text
from ...._output.document.plain import text_of
from ...._output.site_rows import Row
from ...._rules.editions import EDITIONS
from ...._text.catalogue import Phrases
from ..result import Result, Sourced


def of_row(row: Row, say: Phrases) -> Line:
    kind, source = (row.origin.kind, say(row.origin.source)) if row.origin else ("", "")
    return Line(row.label, row.value, kind, source)


def site_lines(site: Site, say: Phrases, *labels: str) -> list[Line]:
    """Those of the labelled rows that this site has."""
    rows = {row.label: row for section in site_rows.sections(site, say) for row in section.rows}
    blanks = {
        "displacement": f"{site.wall_displacement_mm:g}",
        "region": say(site.wall_other_region or site.wall_region),
    }
    return [of_row(rows[text], say) for label in labels if (text := say(label, **blanks)) in rows]


def hazard_lines(site: Site, say: Phrases) -> list[Line]:
    """What the edition's spectrum starts from."""
    if EDITIONS[site.edition].HAS_ZONES:
        return site_lines(site, say, "acceleration", "acceleration_range", "vs30")
    return site_lines(site, say, "ss", "s1", "study_floor")


def sentences(result: Sourced, say: Phrases) -> dict[str, str]:
    """Each warning, by its code."""
    return dict(zip(result.warnings, result.warning_messages(say.lang), strict=True))


class Lines:
    """`workings` has formulas, by the name of the field that they give."""

    def __init__(
        self, result: Sourced, say: Phrases, workings: Mapping[str, str] | None = None
    ) -> None:
        self.result, self.say = result, say
        self.workings = result._workings if workings is None else workings

    def source(self, name: str) -> str:
        return self.result._sources[name].said(self.say)

    def line(self, name: str, value: str, label: str | None = None) -> Line:
        cite, say, working = self.result._sources[name], self.say, self.workings.get(name, "")
        work = say(f"work_{cite.work}")
        return Line(label or say(name), value, cite.kind, work, working, cite.located(say))

    def formatted(self, **formats: str) -> list[Line]:
        """A line for each named field that has a value."""
        values = {name: getattr(self.result, name) for name in formats}
        return [
            self.line(name, formats[name].format(v)) for name, v in values.items() if v is not None
        ]


def terminal_text(result: Result, blocks: Iterable[Block], say: Phrases) -> str:
    site = result.site
    understood = map(Text, site_rows.as_understood(site, say))
    closing: list[Block] = [
        Heading(say("heading_warnings")),
        Cautions(site_rows.cautions(sentences(result, say), site, say)),
        *map(Text, site_rows.acknowledged(site, say)),
        Heading(say("screening_only")),
        Text(say("kinds")),
    ]
    return text_of(
        [
            Heading(site_rows.title(site, say)),
            Text(site_rows.standing(site.edition, say)),
            *understood,
            *blocks,
            *closing,
        ],
        say,
    )
