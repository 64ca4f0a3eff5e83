"""Listens, serves, and shuts down on Ctrl-C."""

import contextlib
import errno
import os
import socket
from types import FrameType

import uvicorn
from starlette.types import ASGIApp

from albp_rs.errors import InputError
from albp_rs.model.words import safe
from albp_rs.web.jobs import Jobs

_SHUTDOWN_SECONDS = 5


def listen(host: str, port: int) -> socket.socket:
    """Open the port. Clients may connect from now on, and are answered once `run` is called."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address, family=family, backlog=1024)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is in use, perhaps by another `albp-rs serve`. Stop that, or give "
                "another --port."
            ) from None
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "it is not an address of this machine"
        raise InputError(f"Cannot listen on {safe(host)}, port {port}: {cause}.") from None
    # Without this, a response's body waits some 40 ms for its header to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def run(app: ASGIApp, jobs: Jobs, listener: socket.socket) -> None:
    """Serve until Ctrl-C. Running searches then answer with their best lines."""

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            jobs.close()
            super().handle_exit(sig, frame)

    config = uvicorn.Config(
        app,
        log_level="warning",
        access_log=False,
        server_header=False,
        proxy_headers=False,
        lifespan="off",
        ws="none",
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
    )
    with listener, contextlib.suppress(KeyboardInterrupt):
        Server(config).run([listener])
