"""One call in another process, which imports its module while this one is still preparing.

If the module has a `prepare`, that process calls it too before it waits.

multiprocessing would rerun the user's script on Windows, unless they had guarded it.
"""

import gc
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from .._text.messages import message

_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]);"
    f"from {__name__} import _answer; _answer(*sys.argv[2:])"
)


_waiting: dict[str, "Background"] = {}


@contextmanager
def started_early(module: str) -> Iterator[None]:
    """For a command that is sure to need this module's process, before its own imports."""
    with Background(module) as _waiting[module]:
        try:
            yield
        finally:
            _waiting.pop(module, None)


class Background:
    @classmethod
    def started(cls, module: str) -> "Background":
        """The one that was started early, or a new one."""
        return _waiting.pop(module, None) or cls(module)

    def __init__(self, module: str) -> None:
        self._module = module
        self._scratch = tempfile.TemporaryDirectory(prefix="geohazard-", ignore_cleanup_errors=True)
        self._folder = Path(self._scratch.name)
        self._process = None
        # Inside QGIS, for one, the executable is no Python; the call then runs here.
        if Path(sys.executable or "").name.lower().startswith("python"):
            path = json.dumps(list(map(str, sys.path)))
            command = [sys.executable, "-P", "-c", _START, path, module, self._scratch.name]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0)

    def call(self, function: str, *arguments: Any) -> None:
        (self._folder / "call").write_bytes(pickle.dumps((function, arguments)))
        if self._process and self._process.stdin:
            self._process.stdin.close()

    def result(self, timeout: float | None = None) -> Any:
        """Raises what the call raised."""
        if self._process is None:
            return _call(self._module, self._folder)
        if status := self._process.wait(timeout):
            raise OSError(message("helper_failed", status=status))
        value, error = pickle.loads((self._folder / "answer").read_bytes())
        if error is not None:
            raise error
        return value

    def __enter__(self) -> "Background":
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            with self._process:
                self._process.kill()
        self._scratch.cleanup()


def _call(module: str, folder: Path) -> Any:
    function, arguments = pickle.loads((folder / "call").read_bytes())
    return getattr(import_module(module), function)(*arguments)


def _answer(module: str, scratch: str) -> None:
    # On Ctrl-C the caller stops this process, and removes its scratch files.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tempfile.tempdir, folder = scratch, Path(scratch)
    # Imports make many objects and few cycles, which the collector would keep searching.
    gc.set_threshold(50_000)
    getattr(import_module(module), "prepare", tuple)()
    sys.stdin.read()
    if not (folder / "call").exists():
        return
    try:
        answer: tuple[Any, Exception | None] = _call(module, folder), None
    except Exception as error:
        error.add_note(traceback.format_exc())
        answer = None, error
    (folder / "answer").write_bytes(pickle.dumps(answer))
    # The caller is waiting, and removes the scratch files itself.
    sys.stderr.flush()
    os._exit(0)
