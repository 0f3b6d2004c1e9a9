"""The `geohazard` command. Results go to standard output, messages to standard error."""

import errno
import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from .._text.catalogue import Phrases
from .._text.errors import GeohazardError, GeohazardWarning

BAD_INPUT, INTERRUPTED = 2, 130


@contextmanager
def _plain_warnings(say: Phrases) -> Iterator[None]:
    def show(message: object, *_: Any, **__: Any) -> None:
        text = message.message(say.lang) if isinstance(message, GeohazardWarning) else message
        print(f"{say('warning')}: {text}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", GeohazardWarning)
        warnings.showwarning = show
        yield


@contextmanager
def _cleanup_on_termination() -> Iterator[None]:
    """A terminated run removes its drafts, as after Ctrl-C."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _discard_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(argv: Sequence[str] | None = None) -> int:
    # Redirected output on Windows defaults to a code page without Persian.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    if argv is None:
        # No command has large matrices, and idle BLAS threads spin for a tenth of a second.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    return _status_of(sys.argv[1:] if argv is None else argv)


def _status_of(arguments: Sequence[str]) -> int:
    # Only now, since it imports NumPy, which reads that setting as it loads.
    from . import parsing

    say = Phrases(parsing.language(arguments), "cli")
    try:
        function, given = parsing.parse(arguments, say)
        module, _, name = function.partition(".")
        with _plain_warnings(say), _cleanup_on_termination():
            getattr(import_module(f".{module}", __package__), name)(**given)
        sys.stdout.flush()
    except GeohazardError as error:
        print(f"geohazard: {error.message(say.lang)}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print(f"geohazard: {say('stopped')}", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has left; Python must not flush again at exit.
        _discard_output()
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        _discard_output()
        print(f"geohazard: {say('disk_full')}", file=sys.stderr)
        return BAD_INPUT
    return 0
