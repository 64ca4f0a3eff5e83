"""`albp-rs serve`: the workbench and the HTTP API."""

from __future__ import annotations

import gc
import os
import re
import secrets
import threading
import webbrowser
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any
from urllib.parse import quote

import click

from albp_rs.cli.sections import SectionedCommand
from albp_rs.errors import InputError
from albp_rs.io.formats.files import load
from albp_rs.limits import MAX_THREADS
from albp_rs.web.caps import Caps

_TOKEN = "ALBP_RS_TOKEN"
_EPILOG = f"""\b
Examples:
  albp-rs serve
  albp-rs serve line.xlsx
  albp-rs serve --no-browser --port 9000 --max-time-limit 5

Every call needs a token: that in {_TOKEN}, or else a new one, which is printed.
Ctrl-C stops the server.
"""


def _cap(name: str, metavar: str, kind: click.ParamType[Any], text: str) -> Callable[[Any], Any]:
    default = getattr(Caps(), name)
    flag = f"--max-{name.replace('_', '-')}"
    return click.option(
        flag, name, metavar=metavar, type=kind, default=default, show_default=True, help=text
    )


@click.command(
    cls=SectionedCommand,
    epilog=_EPILOG,
    short_help="Open the workbench in a browser; serve the HTTP API.",
)
@click.argument("file", required=False)
@click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    default=8765,
    show_default=True,
    help="0 takes any free port.",
)
@click.option("--no-browser", is_flag=True, help="Do not open the page.")
@click.option(
    "--host",
    metavar="ADDRESS",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on. Any other lets other machines in, without encryption.",
)
@click.option(
    "--allow-host",
    metavar="NAME",
    multiple=True,
    help="A name by which clients may call this machine. May repeat.",
)
@_cap("body", "MB", click.IntRange(1), "The largest request.")
@_cap("time_limit", "S", click.FloatRange(0), "The longest time limit of a request.")
@_cap("threads", "N", click.IntRange(1, MAX_THREADS), "The most threads of one search.")
@_cap("memory", "MB", click.IntRange(1), "The most memory of one search.")
@_cap("solves", "N", click.IntRange(1), "Long searches that run at once.")
@_cap("queue", "N", click.IntRange(0), "Long searches that may wait.")
def command(
    file: str | None,
    port: int,
    no_browser: bool,
    host: str,
    allow_host: tuple[str, ...],
    **limits: Any,
) -> None:
    """Open the workbench, with the tasks or the study in FILE, and serve the HTTP API."""
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise InputError(
            'serve needs the web extra. In the albp-rs folder, run: pip install ".[web]"'
        )
    from albp_rs.web import server
    from albp_rs.web.app import create_app
    from albp_rs.web.jobs import Jobs
    from albp_rs.web.workbench.reading import file_document

    token, caps = _token(), Caps(**limits)
    jobs = Jobs(caps)
    opened = file_document(os.path.basename(file), load(file)) if file else None
    app = create_app(token, [host, *allow_host], caps, jobs, opened)
    listener = server.listen(host, port)
    address = _address(*listener.getsockname()[:2])
    # A browser keeps what follows # to itself, so the token reaches no log.
    page = f"{address}/#token={quote(token)}"
    click.echo(f"Workbench: {page}")
    click.echo(f"API:       {address}/v1/solve, described at /openapi.json")
    click.echo(f"Token:     {token}")
    click.echo("Ctrl-C stops the server.")
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=[page], daemon=True).start()
    gc.freeze()
    server.run(app, jobs, listener)


def _token() -> str:
    token = os.environ.get(_TOKEN) or secrets.token_urlsafe(24)
    if not re.fullmatch(r"[!-~]+", token):
        raise InputError(f"{_TOKEN} may hold only ASCII letters, digits and punctuation.")
    return token


def _address(host: str, port: int) -> str:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
