"""Streams a run's rows into a file, whose extension picks the format."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from .._output.page.page import SUFFIXES as PAGE_SUFFIXES
from .._output.page.page import Page
from .._output.screened import Screened
from .._output.writers.common import About
from .._output.writers.target import WRITERS
from .._system.paths import PathLike, replacing, require_suffix
from .one_place import OnePlace
from .run import Progress
from .site_list import SiteList

SUFFIXES = (*WRITERS, *PAGE_SUFFIXES)


def write_rows(
    run: SiteList | OnePlace,
    output: PathLike,
    page_of: Callable[[Iterator[Screened]], Page],
    inputs: Sequence[object],
    progress: Progress | None,
) -> None:
    job, suffix = run.job, require_suffix(output, SUFFIXES)
    about = About(
        job.say.lang, lambda: tuple(filter(None, [job.title(), *run.notes()])), job.COLOURS
    )
    with replacing(output, inputs) as draft:
        if suffix in PAGE_SUFFIXES:
            page_of(run.counted_parts(progress)).write(draft)
        else:
            WRITERS[suffix](run.counted_parts(progress), draft, about)
    run.files = (Path(output),)
