"""One call in another process, which imports its module while this one is still preparing.

multiprocessing would rerun the user's script on Windows, unless they had guarded it.
"""

import json
import pickle
import signal
import subprocess
import sys
import tempfile
import traceback
from importlib import import_module
from pathlib import Path
from typing import Any

from .._text.messages import message

_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]);"
    f"from {__name__} import _answer; _answer(*sys.argv[2:])"
)


class ChildProcess:
    """Start it, `call` a function of the module, and ask for the `result`.

    The call and its answer travel as files in a scratch folder. Closing the child's input tells it
    that the call is there.
    """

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

    def __enter__(self) -> "ChildProcess":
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
    import_module(module)
    sys.stdin.read()
    if not (folder / "call").exists():
        return
    try:
        answer: tuple[Any, Exception | None] = _call(module, folder), None
    except Exception as error:
        error.add_note(traceback.format_exc())
        answer = None, error
    (folder / "answer").write_bytes(pickle.dumps(answer))
