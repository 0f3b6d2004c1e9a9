"""The sheet that explains a workbook."""

from collections.abc import Sequence
from typing import Any

from ..._engine.points import REASON_NAMES
from ..._layers import bundled
from ..._text import catalogue
from ..._version import __version__
from .sheets import Sheet


def explain(
    book: Any,
    names: dict[str, str],
    lang: str,
    notes: Sequence[str],
    vocabulary: catalogue.Vocabulary,
) -> None:
    """A sheet with the meaning and source of each field, the codes, and the data's credit."""
    say = catalogue.Phrases(lang, "writers", "run", vocabulary.package)
    sheet = Sheet(book, say("sheet_fields"), lang == "fa")
    sheet.widths((36, 90, 24, 60), wrap=True)
    sheet.heading([say(key) for key in ("field", "meaning", "kind", "source")])
    fields = catalogue.fields() | vocabulary.fields | catalogue.building_fields()
    for name, shown in names.items():
        field = fields[name]
        kind = field.kind and (
            say("see_field", name=names.get(field.kind[3:], field.kind[3:]))
            if field.kind.startswith("by_")
            else say(f"kind_{field.kind}")
        )
        sheet.row([shown, field.meaning(lang), kind, field.source and say(field.source)])
    reasons = (*REASON_NAMES, *vocabulary.own_reasons)
    sections: dict[str, list[tuple[str, ...]]] = {
        "heading_warnings": [
            (code, vocabulary.sentence(code, lang)) for code in vocabulary.warnings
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
            *(("", note) for note in (say("kinds"), say("names_labelled"), *notes)),
        ],
    }
    for heading, rows in sections.items():
        sheet.row([])
        sheet.heading([say(heading)])
        for row in rows:
            sheet.row(row)
