"""Puts the routes together behind the guard."""

from collections.abc import Collection

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp

from albp_rs.errors import AlbpError
from albp_rs.web import api, openapi, page
from albp_rs.web.caps import Caps
from albp_rs.web.guard import Guard
from albp_rs.web.jobs import Jobs
from albp_rs.web.messages import answer, refusal
from albp_rs.web.workbench import routes


def create_app(
    token: str, hosts: Collection[str], caps: Caps, jobs: Jobs, file: dict[str, str] | None
) -> ASGIApp:
    """Return the application. The workbench starts on `file`, if there is one."""
    # FastAPI's own pages for the document load their scripts from the internet.
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    app.state.caps, app.state.jobs = caps, jobs
    app.state.file, app.state.searches = file, {}
    app.add_route("/v1/solve", api.post_solve, ["POST"])
    app.add_route("/v1/check", api.post_check, ["POST"])
    app.add_route("/openapi.json", lambda _: answer(openapi.document()))
    app.add_route("/workbench/{name}", routes.post, ["POST"])
    app.add_route("/static/{name}", page.get_file)
    app.add_route("/", page.get_file)
    for kind in (AlbpError, HTTPException, Exception):
        app.add_exception_handler(kind, _refuse)
    return Guard(app, token, hosts, caps, _is_public)


def _is_public(path: str) -> bool:
    """The page's files and the OpenAPI document are the same for everyone, and hold no data."""
    return path in ("/", "/openapi.json") or path.startswith("/static/")


async def _refuse(_: Request, error: Exception) -> Response:
    return refusal(error)
