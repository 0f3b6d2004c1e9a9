"""Sets a document on A4 pages."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..._text.catalogue import Phrases
from ..drawing.paper import CAUTION, MUTED, NAVY, Paper, drawing, line_height, wrap, write_pdf
from ..drawing.picture import Frame, Picture
from .blocks import Block, Cautions, Document, Heading, Line, Table, Text, Tiles

PAGE, MARGIN = (210.0, 297.0), 16.0
WIDTH = PAGE[0] - 2 * MARGIN
_BOTTOM = PAGE[1] - 19
_PANEL = "#f1f4f7"
_PICTURE_HEIGHTS = (58.0, 120.0)
_LINE_SHARES = (42, 57, 17, 62)
_WHOLE_TABLE_ROWS, _STRIPS_UNDER_HEADING = 12, 8
_KIND_COLOURS = {"inferred": "#764700", "user": "#0050c8", "code": NAVY}
Style = dict[str, Any]


class Strip(NamedTuple):
    """Never split across pages. `head` is repeated above it when it starts one."""

    height: float
    draw: Callable[[Paper, float], None]
    keeps_next: bool = False
    head: "Strip | None" = None


def write(document: Document, path: Path, say: Phrases) -> None:
    with drawing(say.lang):
        setter = _Setter(say, 1.0)
        pages = [
            *_paged(_fitted(document, say), say),
            *_paged(setter.strips(document.details), say),
        ]
        for number, page in enumerate(pages, 1):
            page.rule(MARGIN, _BOTTOM + 4, WIDTH)
            page.text(MARGIN, _BOTTOM + 8.5, document.stamp, 7, color=MUTED)
            folio = say("page", number=number, count=len(pages))
            page.text(MARGIN + WIDTH, _BOTTOM + 8.5, folio, 7, "end", color=MUTED)
        write_pdf(pages, path, f"{document.title}: {document.subject}")


def _fitted(document: Document, say: Phrases) -> list[Strip]:
    """The picture takes the room that is left, and the type shrinks if that is too little."""
    least, most = _PICTURE_HEIGHTS

    def at(scale: float, height: float) -> list[Strip]:
        setter = _Setter(say, scale)
        blocks = [
            replace(b, height=height) if isinstance(b, Picture) else b for b in document.answer
        ]
        return [*setter.title(document), *setter.strips(blocks)]

    for scale in (1, 0.94, 0.88, 0.82, 0.76, 0.7):
        room = _BOTTOM - MARGIN - sum(strip.height for strip in at(scale, 0)) - 0.1
        if room >= least:
            break
    return at(scale, min(max(room, least), most))


def _paged(strips: list[Strip], say: Phrases) -> Iterator[Paper]:
    paper, top = Paper(*PAGE, say.lang), MARGIN
    for at, strip in enumerate(strips):
        last = next((i for i in range(at, len(strips)) if not strips[i].keeps_next), at)
        # A run that is taller than a page breaks where it must.
        together = [strip] if at and strips[at - 1].keeps_next else strips[at : last + 1]
        if top > MARGIN and top + sum(s.height for s in together) > _BOTTOM:
            yield paper
            paper, top = Paper(*PAGE, say.lang), MARGIN
            if strip.head:
                strip.head.draw(paper, top)
                top += strip.head.height
        strip.draw(paper, top)
        top += strip.height
    yield paper


class _Setter:
    def __init__(self, say: Phrases, scale: float) -> None:
        self.say, self.scale, self.size = say, scale, 8 * scale

    def title(self, document: Document) -> list[Strip]:
        title = self.row([document.title], styles=[{"size": 17, "weight": "bold", "color": NAVY}])
        lines = filter(None, (document.project, document.subject))
        below = [self.row([line], styles=[{"size": 10}]) for line in lines]
        rule = Strip(3.5, lambda paper, top: paper.rule(MARGIN, top + 1, WIDTH, NAVY, 1.2))
        return [title, *below, rule]

    def strips(self, blocks: Iterable[Block]) -> list[Strip]:
        strips: list[Strip] = []
        kept_until = 0
        for block in blocks:
            if isinstance(block, Heading):
                kept_until = len(strips) + _STRIPS_UNDER_HEADING
            for strip in self._strips(block):
                is_kept = len(strips) < kept_until and not isinstance(block, Table | Picture)
                strips.append(strip._replace(keeps_next=strip.keeps_next or is_kept))
        return strips

    def _strips(self, block: Block) -> list[Strip]:
        gap = Strip(1.6 * self.scale, lambda *_: None)
        match block:
            case Heading(text, major):
                style = {
                    "size": (13 if major else 9.5) * self.scale,
                    "weight": "bold",
                    "color": NAVY,
                }
                above = gap._replace(height=(6 if major else 2) * self.scale)
                return [
                    s._replace(keeps_next=True) for s in (above, self.row([text], styles=[style]))
                ]
            case Text(text):
                return [self.row([text], styles=[{"color": MUTED, "size": self.size * 0.94}])]
            case Cautions(items):
                rows = [self.row(["•", item], (1, 44), fill=CAUTION) for item in items]
                return [gap._replace(keeps_next=True), *rows, gap] if rows else []
            case Line():
                return self._line(block)
            case Tiles(lines):
                return [Strip(19, partial(self._tiles, lines))]
            case Table(head, rows, shares):
                bold = [{"weight": "bold", "size": self.size * 0.9}] * len(head)
                top = self.row(head, shares, bold, fill=_PANEL)._replace(keeps_next=True)
                body = [self.row(row, shares, ruled=True)._replace(head=top) for row in rows]
                if len(body) <= _WHOLE_TABLE_ROWS:
                    body = [row._replace(keeps_next=row is not body[-1]) for row in body]
                return [gap._replace(keeps_next=True), top, *body, gap]
            case Picture(draw, _, height):
                return [
                    Strip(
                        height + 1,
                        lambda paper, top: draw(paper, Frame(MARGIN, top, WIDTH, height)),
                    )
                ]

    def _line(self, line: Line) -> list[Strip]:
        small = {"size": self.size * 0.82, "color": MUTED}
        kind = line.kind and self.say(f"kind_{line.kind}")
        styles = [{}, {}, small | {"color": _KIND_COLOURS.get(line.kind, MUTED)}, small]
        row = self.row(
            [line.label, line.value, kind, line.source], _LINE_SHARES, styles, ruled=True
        )
        if not line.working:
            return [row]
        formula = {"size": self.size * 0.92, "color": "#28527a", "ltr": True}
        return [row._replace(keeps_next=True), self.row(["", line.working], (1, 30), [{}, formula])]

    def _tiles(self, lines: Sequence[Line], paper: Paper, top: float) -> None:
        width = (WIDTH + 2) / len(lines)
        for number, line in enumerate(lines):
            x, kind = MARGIN + number * width, self.say(f"kind_{line.kind}")
            paper.box(x, top, width - 2, 17, facecolor=_PANEL)
            middle = x + width / 2 - 1
            paper.text(middle, top + 4.2, line.label, 7.5, "center")
            paper.text(middle, top + 11, line.value, 15, "center", weight="bold", color=NAVY)
            paper.text(
                middle, top + 15.2, kind, 6.5, "center", color=_KIND_COLOURS.get(line.kind, MUTED)
            )

    def row(
        self,
        cells: Sequence[str],
        shares: Sequence[float] = (),
        styles: Sequence[Style] = (),
        fill: str | None = None,
        ruled: bool = False,
    ) -> Strip:
        shares, pad = shares or [1] * len(cells), 0.45 * self.scale
        placed, x, height = [], MARGIN + 1, 0.0
        for cell, share, given in zip(cells, shares, styles or [{}] * len(cells), strict=True):
            style, width = {"size": self.size, **given}, (WIDTH - 1) * share / sum(shares)
            lines = wrap(cell, width - 1.5, style["size"], style.get("weight") == "bold")
            step = line_height(style["size"], self.say.lang)
            first = line_height(max(style["size"], self.size), self.say.lang) * 0.72
            placed += [(x, first + n * step, text, style) for n, text in enumerate(lines) if text]
            x, height = x + width, max(height, first + (len(lines) - 0.72) * step + 2 * pad)

        def draw(paper: Paper, top: float) -> None:
            if fill:
                paper.box(MARGIN, top, WIDTH, height + 0.1, facecolor=fill)
            if ruled:
                paper.rule(MARGIN, top, WIDTH, points=0.3)
            for x, y, text, given in placed:
                style = dict(given)
                # A formula reads from the left in either language.
                put = paper.put if style.pop("ltr", False) else paper.text
                put(x, top + pad + y, text, **style)

        return Strip(height, draw)
