"""Lets reading and computing go on while the caller writes."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

Item = TypeVar("Item")


def ahead(items: Iterator[Item], meanwhile: Callable[[], object] = tuple) -> Iterator[Item]:
    """The same items, each made in another thread while the one before it is in use.

    `meanwhile` is called while the first is being made.
    """
    with ThreadPoolExecutor(1) as thread:
        try:
            coming = thread.submit(next, items, None)
            meanwhile()
            while (item := coming.result()) is not None:
                coming = thread.submit(next, items, None)
                yield item
        finally:
            # GDAL's files must be closed by the thread that opened them.
            # While Python exits, no thread takes work.
            with suppress(RuntimeError):
                thread.submit(getattr(items, "close", tuple))
