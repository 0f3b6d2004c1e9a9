"""Shortcuts that are safe only where the command is the whole process."""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_LIBRARY_SETTINGS = {
    # No command has large matrices, and idle BLAS threads spin for a tenth of a second.
    "OPENBLAS_NUM_THREADS": "1",
    # For NumPy and for Arrow: a virtual machine is slow to find huge pages that it has not used.
    "NUMPY_MADVISE_HUGEPAGE": "0",
    "MIMALLOC_ALLOW_THP": "0",
}


def is_own() -> bool:
    """False where another program has called `main`."""
    script = Path(getattr(sys.modules.get("__main__"), "__file__", ""))
    return (script.parent if script.name == "__main__.py" else script).stem == "geohazard"


def run(command: Callable[[], int]) -> int:
    for name, value in _LIBRARY_SETTINGS.items():
        os.environ.setdefault(name, value)
    # Loading the layers makes many lists and no cycles, which the collector would keep searching.
    gc.set_threshold(50_000)
    statuses: list[int] = []

    def leave() -> None:
        """Without the slow taking apart of every module."""
        with suppress(OSError, ValueError, AttributeError):
            sys.stdout.flush()
            sys.stderr.flush()
            if statuses:
                os._exit(statuses[0])

    # Registered first, it runs after the libraries' own handlers.
    atexit.register(leave)
    statuses.append(command())
    return statuses[0]
