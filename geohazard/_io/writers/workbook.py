"""Screened sites as a workbook, with a sheet that explains it."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._engine.points import REASON_NAMES
from ..._layers import bundled
from ..._text import catalogue
from ..._text.errors import FileError
from ..._version import __version__
from ..screened import Screened
from . import sheet_rows
from .common import Run, attributes
from .sheets import MOST_COLUMNS, MOST_ROWS, Sheet, workbook


def write(parts: Iterator[Screened], path: Path, run: Run) -> None:
    say = catalogue.Phrases(run.lang, "io")
    without_rows, count = path.with_name(f"{path.name}.frame"), 0
    with tempfile.TemporaryFile(dir=path.parent) as rows:
        with workbook(without_rows) as book:
            sheet = Sheet(book, say("sheet_sites"), run.lang == "fa")
            names: dict[str, str] = {}
            for part in _within_a_sheet(parts):
                frame = attributes(part)
                if not names:
                    names, vocabulary = part.names(str), part.columns.vocabulary
                    sheet.table_header(list(frame.columns))
                sheet.reserve(*frame.shape)
                rows.writelines(sheet_rows.rows_as_xml(frame, count + 1, sheet.date_styles()))
                count += len(frame)
            sheet.finish_table()
            explain(book, names, run, vocabulary)
        sheet_rows.insert(rows, count, without_rows, path)


def _within_a_sheet(parts: Iterator[Screened]) -> Iterator[Screened]:
    """Screening is far quicker than writing cells, so a list that may not fit is counted first."""
    held = [next(parts)]
    if held[0].columns.size > MOST_ROWS / 2 * (held[0].batch.share_read or 1):
        rows = held[0].columns.size
        for part in parts:
            held.append(part)
            if (rows := rows + part.columns.size) >= MOST_ROWS:
                raise FileError.of("sheet_too_large", rows=MOST_ROWS, columns=MOST_COLUMNS)
    while held:
        yield held.pop(0)
    yield from parts


def explain(book: Any, names: dict[str, str], run: Run, vocabulary: catalogue.Vocabulary) -> None:
    """A sheet with the meaning and source of each field, the codes, and the data's credit."""
    say = catalogue.Phrases(run.lang, "io", vocabulary.package)
    sheet = Sheet(book, say("sheet_fields"), run.lang == "fa")
    sheet.widths((36, 90, 24, 60), wrap=True)
    sheet.heading([say(key) for key in ("field", "meaning", "kind", "source")])
    fields = vocabulary.fields | catalogue.building_fields()
    for name, shown in names.items():
        field = fields[name]
        kind = field.kind and (
            say("see_field", name=names.get(field.kind[3:], field.kind[3:]))
            if field.kind.startswith("by_")
            else say(f"kind_{field.kind}")
        )
        sheet.row([shown, field.meaning(run.lang), kind, field.source and say(field.source)])
    reasons = (*REASON_NAMES, *vocabulary.own_reasons)
    sections: dict[str, list[tuple[str, ...]]] = {
        "heading_warnings": [
            (code, vocabulary.sentence(code, run.lang)) for code in vocabulary.warnings
        ],
        "heading_reasons": [(reason, say(f"reason_{reason}")) for reason in reasons],
        "heading_data": [
            (
                layer["file"],
                f"{layer['title']}: {layer['source']}",
                layer["terms"],
                layer["version"],
            )
            for layer in bundled.manifest()
        ],
        "heading_run": [
            (f"geohazard {__version__}", say("screening_only")),
            *(("", note) for note in (say("kinds"), say("names_labelled"), *run.notes())),
        ],
    }
    for heading, rows in sections.items():
        sheet.row([])
        sheet.heading([say(heading)])
        for row in rows:
            sheet.row(row)
