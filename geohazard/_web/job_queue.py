"""Slow work waits its turn and runs in a process of its own, where it cannot stall the server."""

import asyncio
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from typing import Any

from fastapi import HTTPException, Request

from .._system.child_process import ChildProcess
from .._text.messages import message

_MOST_RUNNING, _MOST_WAITING = 2, 16
_LOOK_EVERY_S = 0.1
# Set once nobody waits for the answer. A worker thread inherits it from its request.
_unwanted: ContextVar[threading.Event] = ContextVar("unwanted")


class JobQueue:
    def __init__(self) -> None:
        self._turn = asyncio.Semaphore(_MOST_RUNNING)
        self._accepted = 0

    async def run(self, request: Request, work: Callable[..., Any], *arguments: object) -> Any:
        """In a thread. It is given up when the client leaves or the server stops."""
        if self._accepted >= _MOST_RUNNING + _MOST_WAITING:
            raise HTTPException(429, message("server_busy"))
        self._accepted += 1
        _unwanted.set(unwanted := threading.Event())
        task = asyncio.ensure_future(self._in_turn(work, *arguments))
        try:
            while not (await asyncio.wait([task], timeout=_LOOK_EVERY_S))[0]:
                if await request.is_disconnected():
                    raise HTTPException(499, message("client_left"))
                if request.app.state.is_stopping():
                    raise HTTPException(503, message("server_stopping"))
            return task.result()
        finally:
            unwanted.set()
            task.cancel()
            self._accepted -= 1

    async def _in_turn(self, work: Callable[..., Any], *arguments: object) -> Any:
        async with self._turn:
            return await asyncio.to_thread(work, *arguments)


def in_process(function: Callable[..., Any], *arguments: object, seconds: float) -> Any:
    unwanted, deadline = _unwanted.get(threading.Event()), time.monotonic() + seconds
    with ChildProcess(function.__module__) as process:
        process.call(function.__name__, *arguments)
        while time.monotonic() < deadline and not unwanted.is_set():
            with suppress(subprocess.TimeoutExpired):
                return process.result(min(_LOOK_EVERY_S, seconds))
    raise subprocess.TimeoutExpired(function.__name__, seconds)
