"""Screens into a file. It stands above the jobs, because the map writes one of its formats."""

from collections.abc import Iterator
from pathlib import Path
from typing import Unpack

from .._jobs.screen.summary import ScreenSummary
from .._output.screened import Screened
from .._output.writers.common import Run
from .._output.writers.target import WRITERS
from .._system.paths import PathLike, replacing, require_suffix
from .._text.catalogue import check_language
from .hazard.options import Layer, input_files
from .site_list import Progress, Screening, ScreenOptions, split_options


def screen_file(
    source: Layer,
    output: PathLike,
    /,
    *,
    lang: str = "en",
    progress: Progress | None = None,
    **options: Unpack[ScreenOptions],
) -> ScreenSummary:
    """As `screen`, but streamed into a file whose extension picks the format.

    The file appears whole or not at all. `progress` is called with the rows done and the share of
    the input read.
    """
    check_language(lang)
    return write_screening(
        Screening(source, *split_options(options)), output, lang, progress, input_files(options)
    )


def _write_map(parts: Iterator[Screened], path: Path, run: Run) -> None:
    from .._output.page.page import Page
    from .._output.page.sites import SiteLayer

    Page(run.settings, run.lang, sites=SiteLayer.of(parts, run.settings.edition)).write(path)


def write_screening(
    run: Screening, output: PathLike, lang: str, progress: Progress | None, inputs: list[object]
) -> ScreenSummary:
    writers = WRITERS | {".html": _write_map, ".htm": _write_map}
    write = writers[require_suffix(output, writers)]
    with replacing(output, [run.source, *inputs]) as draft:
        write(run.counted_parts(progress), draft, Run(run.settings, lang, lambda: run.notes(lang)))
    return run.summary(lang)
