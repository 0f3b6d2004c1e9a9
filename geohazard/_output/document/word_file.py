"""A Word file's styles, text and tables, in either direction. python-docx has no word for most."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._text import direction
from ..drawing.paper import MUTED, NAVY, RULE
from .pdf import PAGE, WIDTH

_FONT, POINTS = "Tahoma", 8.0
_LANGUAGES = {"en": "en-GB", "fa": "fa-IR"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOSE_END = re.compile(r"^[-−+±≈≤≥]|^\d.*[^\d./]|[\])°%]$")
# Each style's size, colour, weight, and the points before and after it.
_STYLES = {
    "Normal": (POINTS, None, False, 0, 0),
    "Title": (17, NAVY, True, 0, 2),
    "Subtitle": (10, None, False, 0, 6),
    "Heading 1": (13, NAVY, True, 14, 3),
    "Heading 2": (9.5, NAVY, True, 6, 2),
    "Body Text": (7.5, MUTED, False, 2, 2),
    "Footer": (7, MUTED, False, 0, 0),
}
# What the schema puts after w:bidi in a paragraph's properties.
_AFTER_BIDI = ("w:spacing", "w:ind", "w:contextualSpacing", "w:jc", "w:outlineLvl", "w:rPr")


class Cell(NamedTuple):
    """`span` is its number of columns. A formula reads from the left in either language."""

    text: str
    size: float | None = None
    colour: str | None = None
    bold: bool = False
    is_formula: bool = False
    span: int = 1


def element(tag: str, **values: str) -> Any:
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn

    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in values.items()})


def _shade(colour: str) -> Any:
    return element("shd", val="clear", color="auto", fill=colour[1:])


class WordFile:
    def __init__(self, lang: str) -> None:
        import docx
        from docx import shared

        self.units: Any = shared
        self.file: Any = docx.Document()
        self.is_rtl = lang == "fa"
        page = self.file.sections[0]
        page.page_width, page.page_height = map(shared.Mm, PAGE)
        page.left_margin = page.right_margin = shared.Mm((PAGE[0] - WIDTH) / 2)
        page.top_margin, page.bottom_margin, page.footer_distance = map(shared.Mm, (13, 16, 9))
        for name, look in _STYLES.items():
            self._restyle(self.file.styles[name], *look)
        self._set_language(_LANGUAGES[lang])

    def _restyle(
        self, style: Any, size: float, colour: str | None, bold: bool, before: int, after: int
    ) -> None:
        marks = style.element.get_or_add_rPr()
        # The template spaces its titles' letters, which would break the joins of Persian.
        marks.clear()
        marks.append(element("rFonts", ascii=_FONT, hAnsi=_FONT, cs=_FONT))
        self._format(style.font, Cell("", size, colour, bold))
        layout = style.paragraph_format
        layout.space_before, layout.space_after = map(self.units.Pt, (before, after))
        layout.line_spacing = 1
        for border in style.element.xpath("w:pPr/w:pBdr"):
            border.getparent().remove(border)

    def _set_language(self, code: str) -> None:
        from docx.oxml.ns import qn

        named = self.file.styles.element.xpath("//w:lang")
        named += self.file.settings.element.xpath("w:themeFontLang")
        for each in named:
            each.set(qn("w:bidi"), _LANGUAGES["fa"])
            each.set(qn("w:val"), _LANGUAGES["en"])
        self.file.core_properties.language = code

    def _format(self, font: Any, look: Cell) -> None:
        font.bold = font.cs_bold = look.bold or None
        if look.colour:
            font.color.rgb = self.units.RGBColor.from_string(look.colour[1:].upper())
        if look.size:
            font.size = self.units.Pt(look.size)
            size = element("szCs", val=str(round(2 * look.size)))
            font.element.rPr.xpath("w:sz")[0].addnext(size)

    def fill(self, paragraph: Any, cell: Cell) -> None:
        """Word orders a line by the direction of each run."""
        text, is_rtl = _NOT_XML.sub("", cell.text), self.is_rtl and not cell.is_formula
        marks = paragraph._p.get_or_add_pPr()
        if is_rtl and not marks.xpath("w:bidi"):
            marks.insert_element_before(element("bidi"), *_AFTER_BIDI)
        runs = direction.with_own_brackets(direction.runs(text)) if is_rtl else [(text, True)]
        for part, is_latin in runs:
            # Without the marks, a number parts from its unit, and a bracket from its word.
            is_mixed = is_rtl and is_latin and bool(_LOOSE_END.search(part))
            mark = direction.LEFT_TO_RIGHT * is_mixed
            # Nor may a comma join the Latin words on either side of it.
            if not is_latin and not direction.has_persian(part):
                part = direction.RIGHT_TO_LEFT + part
            font = paragraph.add_run(f"{mark}{part}{mark}").font
            self._format(font, cell)
            font.rtl = None if is_latin else True

    def paragraph(self, text: str, style: str) -> None:
        self.fill(self.file.add_paragraph(style=style), Cell(text))

    def gap(self, points: float = 4) -> None:
        """Word would join two tables that touch."""
        self.file.add_paragraph().paragraph_format.line_spacing = self.units.Pt(points)

    def footer(self, stamp: str, folio: str) -> None:
        """`folio` has the blanks {number} and {count}, which Word fills on each page."""
        paragraph = self.file.sections[0].footer.paragraphs[0]
        fields = {"{number}": "PAGE", "{count}": "NUMPAGES"}
        for part in re.split("({number}|{count})", f"{stamp} · {folio}"):
            if part in fields:
                field = element("fldSimple", instr=fields[part])
                field.append(paragraph.add_run("1")._r)
                paragraph._p.append(field)
            else:
                self.fill(paragraph, Cell(part))

    def table(
        self, shares: Sequence[float], sides: Sequence[str] = ("top", "insideH"), rule: str = RULE
    ) -> Any:
        table = self.file.add_table(0, len(shares))
        table.autofit = False
        for column, share in zip(table.columns, shares, strict=True):
            column.width = self.units.Mm(WIDTH * share / sum(shares))
        marks, borders, margins = table._tbl.tblPr, element("tblBorders"), element("tblCellMar")
        borders.extend(element(side, val="single", sz="4", color=rule[1:]) for side in sides)
        twips = {"top": "15", "left": "70", "bottom": "15", "right": "70"}
        margins.extend(element(side, w=size, type="dxa") for side, size in twips.items())
        marks.insert_element_before(borders, "w:tblLayout", "w:tblLook")
        marks.insert_element_before(margins, "w:tblLook")
        if self.is_rtl:
            marks.insert_element_before(element("bidiVisual"), "w:tblW")
        return table

    def row(
        self, table: Any, cells: Sequence[Cell], shade: str | None = None, keeps_next: bool = False
    ) -> Any:
        row, column = table.add_row(), 0
        row._tr.get_or_add_trPr().append(element("cantSplit"))
        boxes = row.cells
        for cell in cells:
            box = boxes[column].merge(boxes[column + cell.span - 1])
            box.paragraphs[0].paragraph_format.keep_with_next = keeps_next or None
            self.fill(box.paragraphs[0], cell)
            if shade:
                box._tc.get_or_add_tcPr().append(_shade(shade))
            column += cell.span
        return row
