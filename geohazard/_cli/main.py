"""The `geohazard` command. Results go to standard output, messages to standard error."""

import errno
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from .._text.catalogue import Phrases
from .._text.errors import GeohazardError, GeohazardWarning
from .._text.messages import message
from .printing import discard, prepare_streams, reader_has_left, tell
from .stopping import Stopping

BAD_INPUT, INTERRUPTED = 2, 130


@contextmanager
def _plain_warnings(say: Phrases) -> Iterator[None]:
    def show(warning: object, *_: Any, **__: Any) -> None:
        text = warning.message(say.lang) if isinstance(warning, GeohazardWarning) else warning
        tell(f"{say('warning')}: {text}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", GeohazardWarning)
        warnings.showwarning = show  # type: ignore[assignment]
        yield


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    if argv is None:
        # No command has large matrices, and idle BLAS threads spin for a tenth of a second.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    stopping = Stopping()
    with stopping.on_signals(is_whole_process=argv is None):
        return _status_of(sys.argv[1:] if argv is None else argv, stopping)


def _status_of(arguments: Sequence[str], stopping: Stopping) -> int:
    lang = "en"
    try:
        # Only now, since it imports NumPy, which reads the setting above as it loads.
        from . import parsing

        say = Phrases(lang := parsing.language(arguments), "cli")
        function, given = parsing.parse(arguments, say)
        # A file of settings may have chosen the language.
        say = Phrases(lang := given["lang"], "cli")
        module, _, name = function.partition(".")
        with _plain_warnings(say):
            getattr(import_module(f".{module}", __package__), name)(**given)
        sys.stdout.flush()
        stopping.is_too_late = True
        return 0
    except (Exception, KeyboardInterrupt) as error:
        stopping.is_too_late = True
        if stopping.is_asked or isinstance(error, KeyboardInterrupt):
            tell(f"geohazard: {Phrases(lang, 'cli')('stopped')}")
            return INTERRUPTED
        if reader_has_left(error):
            # Every file is written before anything is printed.
            discard(sys.stdout)
            return 0
        if (cause := _cause(error, lang)) is None:
            raise
        tell(f"geohazard: {cause}")
        return BAD_INPUT


def _cause(error: BaseException, lang: str) -> str | None:
    """None for a fault of the program, whose traceback is wanted."""
    if isinstance(error, GeohazardError):
        return error.message(lang)
    if isinstance(error, MemoryError):
        return message("out_of_memory").said(lang)
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        discard(sys.stdout)
        return Phrases(lang, "cli")("disk_full")
    return None
