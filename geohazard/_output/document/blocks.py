"""The parts of a document. All their text is plain, and already in the reader's language."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..drawing.picture import Picture


@dataclass(frozen=True)
class Heading:
    text: str
    major: bool = False


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Cautions:
    items: Sequence[str]


@dataclass(frozen=True)
class Line:
    """One value. `working` is its formula, with the numbers put in."""

    label: str
    value: str
    kind: str = ""
    source: str = ""
    working: str = ""


@dataclass(frozen=True)
class Tiles:
    lines: Sequence[Line]


@dataclass(frozen=True)
class Table:
    """`shares` are the columns' relative widths; equal if there are none."""

    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    shares: Sequence[float] = ()


Block = Heading | Text | Cautions | Line | Tiles | Table | Picture


@dataclass(frozen=True)
class Document:
    """On paper `answer` is fitted to the first page."""

    title: str
    project: str
    subject: str
    stamp: str
    answer: Sequence[Block]
    details: Sequence[Block]
