"""Sets a document for Word, with its own styles, so that pages paste into another one cleanly."""

import io
import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from ..._text.catalogue import Phrases
from ..drawing.paper import Paper, drawing
from ..drawing.picture import Frame, Picture
from .blocks import Block, Cautions, Document, Heading, Line, Table, Text, Tiles
from .pdf import WIDTH

_FONT, _POINTS = "Tahoma", 9
_LINE_SHARES = (28, 28, 11, 33)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Word orders a line by each run's direction, so Latin words and numbers get runs of their own.
_LATIN = re.compile(
    r"((?:--|\.(?=[a-z]))?[A-Za-zΩρΔ0-9][ -'*-~Ωρ°×≈]*(?<=[A-Za-zΩρ0-9°%'])|[A-Za-zΩρ0-9])"
)


def write(document: Document, path: Path, say: Phrases) -> None:
    word = _Word(say)
    word.paragraph(document.title, "Title")
    for text in filter(None, (document.project, document.subject)):
        word.paragraph(text, "Subtitle")
    word.fill(word.file.sections[0].footer.paragraphs[0], document.stamp)
    with drawing(say.lang):
        blocks = (*document.answer, *document.details)
        for are_lines, run in groupby(blocks, lambda block: isinstance(block, Line)):
            word.add(list(run), are_lines)
    about = word.file.core_properties
    about.title, about.author, about.comments = document.title, "geohazard", ""
    word.file.save(str(path))


def _element(tag: str, **values: str) -> Any:
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn

    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in values.items()})


class _Word:
    def __init__(self, say: Phrases) -> None:
        import docx
        from docx.shared import Mm, Pt

        self.say, self.is_rtl, self.mm = say, say.lang == "fa", Mm
        self.file: Any = docx.Document()
        page = self.file.sections[0]
        page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin = page.right_margin = Mm((210 - WIDTH) / 2)
        sizes = {"Normal": _POINTS, "Title": 20, "Subtitle": 11, "Heading 1": 13, "Heading 2": 10}
        for name, size in sizes.items():
            style = self.file.styles[name]
            style.font.size, style.font.italic = Pt(size), False
            marks = style.element.get_or_add_rPr()
            for old in marks.xpath("w:rFonts | w:szCs | w:iCs"):
                marks.remove(old)
            marks.insert(0, _element("rFonts", ascii=_FONT, hAnsi=_FONT, cs=_FONT))
            marks.xpath("w:sz")[0].addnext(_element("szCs", val=str(2 * size)))
        self.file.styles["Normal"].paragraph_format.space_after = Pt(3)

    def fill(self, paragraph: Any, text: str, bold: bool = False, is_formula: bool = False) -> None:
        text, is_rtl = _NOT_XML.sub("", text), self.is_rtl and not is_formula
        if is_rtl:
            paragraph._p.get_or_add_pPr().append(_element("bidi"))
        for number, part in enumerate(_LATIN.split(text) if is_rtl else [text]):
            # Without the mark, a number parts from its unit.
            is_mixed = is_rtl and number % 2 and re.match(r"\d.*[A-Za-z]", part)
            font = paragraph.add_run(f"\u200e{part}" if is_mixed else part).font
            font.bold = font.cs_bold = bold or None
            font.rtl = (is_rtl and number % 2 == 0) or None

    def paragraph(self, text: str, style: str | None = None) -> None:
        self.fill(self.file.add_paragraph(style=style), text)

    def table(self, rows: Sequence[Sequence[str]], shares: Sequence[float], headed: bool) -> Any:
        table = self.file.add_table(0, len(shares), "Table Grid")
        table.autofit = False
        for column, share in zip(table.columns, shares, strict=True):
            column.width = self.mm(WIDTH * share / sum(shares))
        if self.is_rtl:
            table._tbl.tblPr.xpath("w:tblStyle")[0].addnext(_element("bidiVisual"))
        for number, texts in enumerate(rows):
            row, is_head = table.add_row(), headed and number == 0
            # A row of one text is a formula, and spans the table.
            cells = row.cells if len(texts) == len(shares) else [row.cells[0].merge(row.cells[-1])]
            for cell, text in zip(cells, texts, strict=True):
                self.fill(cell.paragraphs[0], text, is_head, len(texts) < len(shares))
            row._tr.get_or_add_trPr().append(_element("cantSplit"))
            if is_head:
                row._tr.trPr.append(_element("tblHeader"))
        self.file.add_paragraph()

    def _kind(self, line: Line) -> str:
        return self.say(f"kind_{line.kind}") if line.kind else ""

    def add(self, blocks: Sequence[Block], are_lines: bool) -> None:
        """Lines that follow each other share one table."""
        if are_lines:
            return self._lines(blocks)
        for block in blocks:
            self._block(block)

    def _lines(self, lines: Sequence[Any]) -> None:
        rows = []
        for line in lines:
            rows.append([line.label, line.value, self._kind(line), line.source])
            rows += [[line.working]] * bool(line.working)
        self.table(rows, _LINE_SHARES, headed=False)

    def _block(self, block: Block) -> None:
        match block:
            case Heading(text, major):
                self.paragraph(text, "Heading 1" if major else "Heading 2")
            case Text(text):
                self.paragraph(text)
            case Cautions(items):
                for item in items:
                    self.paragraph(item, "List Bullet")
            case Tiles(lines):
                columns = [(line.label, line.value, self._kind(line)) for line in lines]
                self.table(list(zip(*columns, strict=True)), [1] * len(lines), headed=True)
            case Table(head, rows, shares):
                self.table([head, *rows], shares or [1] * len(head), headed=True)
            case Picture(draw, description, height):
                paper, png = Paper(WIDTH, height, self.say.lang), io.BytesIO()
                draw(paper, Frame(0, 0, WIDTH, height))
                paper.figure.savefig(png, format="png", dpi=200)
                self.file.add_picture(png, self.mm(WIDTH))._inline.docPr.set("descr", description)
