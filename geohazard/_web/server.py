"""Runs the routes on uvicorn."""

import ipaddress
import socket
import sys
from contextlib import suppress

import uvicorn

from .._engine.settings import Settings
from .._input.backdrop import NO_BACKDROP, Backdrop
from .._text.errors import OptionError
from .._text.messages import cause_of, message
from .app import create_app
from .lookups import warm_up


def serve(
    settings: Settings, lang: str, host: str, port: int, backdrop: Backdrop = NO_BACKDROP
) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError) as error:
        raise OptionError.of("cannot_listen", host=host, port=port, cause=cause_of(error)) from None
    with listener:
        # Otherwise each small answer waits 40 ms for the client's acknowledgement.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address, port = listener.getsockname()[:2]
        is_private = ipaddress.ip_address(address).is_loopback
        names = frozenset({"localhost", address, host.lower()})
        app = create_app(settings, lang, names if is_private else None, backdrop)
        warm_up(settings)
        if not is_private:
            print(message("server_open").said(lang), file=sys.stderr)
        shown = f"[{address}]" if family == socket.AF_INET6 else address
        print(message("server_ready", address=f"http://{shown}:{port}/").said(lang), flush=True)
        config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=3)
        server = uvicorn.Server(config)
        # Work that uvicorn has to cancel leaves a traceback, so it is given up sooner.
        app.state.is_stopping = lambda: server.should_exit
        with suppress(KeyboardInterrupt):
            server.run([listener])
