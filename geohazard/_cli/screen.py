"""geohazard screen"""

import codecs
import os
import stat
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from .._jobs.screen.summary_text import summary_text
from .._output.screened import Screened
from .._output.writers import common, delimited
from .._run.files import screen_file
from .._run.site_list import Screening, split_options
from .._text.catalogue import Phrases
from .printing import Progress, print_json


def screen(
    file: str, lang: str, output: str | None = None, json: bool = False, **given: Any
) -> None:
    if output is None:
        run = Screening(file, *split_options(given))
        return print_rows(
            run.counted_parts(), partial(run.summary, lang), partial(summary_text, lang=lang), json
        )
    write_rows(partial(screen_file, file, output, **given), summary_text, lang, json)


def write_rows(
    write: Callable[..., Any], text: Callable[[Any, str], str], lang: str, json: bool
) -> None:
    """`write` takes `lang` and `progress`, and gives the summary."""
    say = Phrases(lang, "screen")
    with Progress() as progress:

        def show(rows: int, share: float) -> None:
            progress.show(say("progress_rows", count=f"{rows:,}"), share)

        summary = write(lang=lang, progress=show)
    print_json({"summary": summary.to_dict()}) if json else print(text(summary, lang))


def _starts_a_file() -> bool:
    """Excel needs a mark at the start of a file; a pipe or a terminal must not get one."""
    try:
        found = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(found.st_mode) and not found.st_size


def print_rows(
    parts: Iterator[Screened], summary: Callable[[], Any], text: Callable[[Any], str], json: bool
) -> None:
    """`summary` is complete only after the last row."""
    if json:
        rows = [row for part in parts for row in common.json_records(part)]
        return print_json({"summary": summary().to_dict(), "rows": rows})
    # A refusal leaves nothing behind, not even the mark.
    parts = chain([next(parts)], parts)
    if _starts_a_file():
        sys.stdout.buffer.write(codecs.BOM_UTF8)
    delimited.write_to(parts, sys.stdout.buffer)
    sys.stdout.flush()
    print(text(summary()), file=sys.stderr)
