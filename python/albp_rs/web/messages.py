"""JSON in and out, and the one shape of an error: ``{"detail": SENTENCE}``."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from albp_rs.errors import AlbpError, InputError
from albp_rs.io.formats.documents import parse_json
from albp_rs.model.words import listing, quoted, suggestion


def body_of(request: Request) -> Any:
    """Return a request's JSON."""
    try:
        return parse_json(request.scope["body"].decode("utf-8-sig"), "The body")
    except UnicodeDecodeError:
        raise InputError("The body is not JSON in UTF-8.") from None


def fields_of(request: Request, needed: Collection[str]) -> dict[str, Mapping[str, Any]]:
    """Return the objects in a body: the needed ones, and ``options``."""
    body, known = body_of(request), [*needed, "options"]
    if not isinstance(body, dict):
        raise InputError(f"The body must be a JSON object with {listing(map(repr, known))}.")
    for key in body:
        if key not in known:
            raise InputError(f"The body has the unknown key {quoted(key)}.{suggestion(key, known)}")
    if body.get("options") is None:
        body["options"] = {}
    for key in known:
        if not isinstance(body.get(key), dict):
            raise InputError(f"The body needs {key!r}, as a JSON object. It cannot name a file.")
    return body


def encoded(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), check_circular=False).encode()


def answer(value: object, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    return Response(encoded(value), status, headers, "application/json")


def busy(cause: str) -> HTTPException:
    return HTTPException(429, f"{cause} Try again shortly.", {"Retry-After": "1"})


def refusal(error: Exception) -> Response:
    """Return the response to an error."""
    if isinstance(error, HTTPException):
        return answer({"detail": error.detail}, error.status_code, error.headers)
    if not isinstance(error, AlbpError):
        return answer({"detail": "The server met a fault. Its terminal has the details."}, 500)
    return answer({"detail": str(error)}, 422 if isinstance(error, InputError) else 500)
