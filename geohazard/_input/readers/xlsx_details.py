"""What calamine passes over in an .xlsx: error values, leading zeros and very long numbers."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from string import ascii_uppercase
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

import defusedxml.ElementTree

# A code shown as 00123 is stored as 123; its zeros are in the format.
_ZERO_PADDED = re.compile(r"0{2,}")
# calamine gives every number as a float, which holds whole numbers exactly up to here.
_LARGEST_EXACT = 2**53
_MOST_ROWS = 2**24
_ADDRESS = re.compile(r"([A-Z]{1,3})\d+")


@dataclass
class SheetDetails:
    """Rows and columns count from 0."""

    # The sheet's file in the archive.
    member: str
    filled_rows: list[int] = field(default_factory=list)
    width: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    # What stands in place of calamine's number.
    numbers: dict[tuple[int, int], str | int | float] = field(default_factory=dict)


class BookDetails(NamedTuple):
    sheets: dict[str, SheetDetails]
    # calamine looks for some members by name alone: each such name, and what this file has for it.
    usual_names: dict[str, str]


def details_of(archive: zipfile.ZipFile) -> BookDetails:
    book = _member_of_kind(_links(archive, ""), "officeDocument") or "xl/workbook.xml"
    links = _links(archive, book)
    zeros = _zeros_by_style(archive, _member_of_kind(links, "styles"))
    found = {}
    for sheet in _elements(archive, book, "sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if links[link][0] == "worksheet":
            found[sheet.attrib["name"]] = _details(archive, links[link][1], zeros)
    usual = {f"xl/{kind}.xml": _member_of_kind(links, kind) for kind in ("sharedStrings", "styles")}
    return BookDetails(found, {name: own for name, own in usual.items() if own and own != name})


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> Iterator[Element]:
    """One at a time, in any namespace."""
    with archive.open(member) as stream:
        # Entities are declared before the first element; past it, the quick parser is safe.
        next(defusedxml.ElementTree.iterparse(stream, ["start"], forbid_dtd=True))
        stream.seek(0)
        for _, element in iterparse(stream):
            if element.tag.endswith("}" + tag):
                yield element
                element.clear()


def _links(archive: zipfile.ZipFile, member: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each member that this one refers to, by the reference's id."""
    folder, name = posixpath.split(member)
    members = {each.casefold(): each for each in archive.namelist()}
    listing = members.get(posixpath.join(folder, "_rels", f"{name}.rels").casefold())
    links = {}
    for link in _elements(archive, listing, "Relationship") if listing else ():
        path = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))[1:]
        if target := members.get(path.casefold()):
            links[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), target
    return links


def _member_of_kind(links: dict[str, tuple[str, str]], wanted: str) -> str | None:
    return next((member for kind, member in links.values() if kind == wanted), None)


def _zeros_by_style(archive: zipfile.ZipFile, styles: str | None) -> dict[str, int]:
    """How many digits each style that pads with zeros shows, by the style's number."""
    if styles is None:
        return {}
    codes = {f.get("numFmtId"): f.get("formatCode") for f in _elements(archive, styles, "numFmt")}
    used = [
        codes.get(s.get("numFmtId")) for xfs in _elements(archive, styles, "cellXfs") for s in xfs
    ]
    return {
        str(n): len(code) for n, code in enumerate(used) if code and _ZERO_PADDED.fullmatch(code)
    }


def _details(archive: zipfile.ZipFile, member: str, zeros: dict[str, int]) -> SheetDetails:
    found, row = SheetDetails(member), -1
    for cells in _elements(archive, member, "row"):
        # A row or a cell without an address follows the one before it.
        row, column, width = int(cells.get("r", row + 2)) - 1, -1, 0
        if not 0 <= row < _MOST_ROWS:
            raise ValueError(row + 1)
        value_tag = cells.tag.removesuffix("row") + "v"
        for cell in cells:
            address = _ADDRESS.fullmatch(cell.get("r", ""))
            column = _column_of(address[1]) if address else column + 1
            if len(cell):
                width = column + 1
            kind, text = cell.get("t", "n"), cell.findtext(value_tag)
            if text and kind == "e":
                found.errors[row, column] = text
            elif text and kind == "n":
                number = _number(text, zeros.get(cell.get("s", "0"), 0))
                if number is not None:
                    found.numbers[row, column] = number
        if width:
            found.filled_rows.append(row)
            found.width = max(found.width, width)
    return found


def _column_of(letters: str) -> int:
    """A is 0, Z is 25 and AA is 26."""
    number = 0
    for letter in letters:
        number = number * 26 + ascii_uppercase.index(letter) + 1
    return number - 1


def _number(text: str, digits: int) -> str | int | float | None:
    """None where calamine's reading is sure to be right."""
    if not text.removeprefix("-").isdecimal():
        # Written as 5.0, it is no whole number.
        return float(text) if float(text).is_integer() or float(text) < 0 else None
    if digits:
        return text.zfill(digits)
    return None if 0 <= int(text) <= _LARGEST_EXACT else int(text)
