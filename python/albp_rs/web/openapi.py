"""The OpenAPI document of ``/v1``. It holds the package's JSON Schemas, so it needs no network."""

import json
from importlib.resources import files
from typing import Any

from albp_rs._core import __version__
from albp_rs.web.options import JSON_TYPES

_ERRORS = {
    "401": "The token is missing or wrong.",
    "403": "The Host or Origin header is not this server's.",
    "413": "The body is too large.",
    "422": "The instance, the line or an option is wrong, or an option is over the server's cap.",
    "429": "The queue is full. Try again after Retry-After seconds.",
    "503": "The server is shutting down.",
}


def document() -> dict[str, Any]:
    options = {name: {"type": [*kinds, "null"]} for name, kinds in JSON_TYPES.items()}
    verdict = {
        "valid": {"type": "boolean"},
        "violations": {"type": "array", "items": {"type": "string"}},
    }
    stations = {"type": "array", "items": {"type": "object"}}
    schemas = {
        **_packaged("Instance"),
        **_packaged("Result"),
        "Options": _object(options, [])
        | {"description": "The keywords of albp_rs.solve.", "additionalProperties": False},
        "Line": _object({"stations": stations}, ["stations"])
        | {"description": "A result document, of which only each station's tasks are needed."},
        "Verdict": {"allOf": [_schema("Result"), _object(verdict, list(verdict))]},
        "Error": _object({"detail": {"type": "string"}}, ["detail"]),
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "albp-rs", "version": __version__},
        "security": [{"token": []}],
        "paths": {
            "/v1/solve": _operation("solve", "Balance a line.", ["Instance"], "Result"),
            "/v1/check": _operation("check", "Verify a line.", ["Instance", "Line"], "Verdict"),
        },
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _packaged(name: str) -> dict[str, Any]:
    """Return a schema and its definitions side by side, which is where generators look."""
    text = (files("albp_rs") / "schemas" / f"{name.lower()}.schema.json").read_text("utf-8")
    schema = json.loads(text.replace("#/$defs/", f"#/components/schemas/{name}."))
    del schema["$schema"]
    return {f"{name}.{key}": part for key, part in schema.pop("$defs").items()} | {name: schema}


def _operation(name: str, summary: str, needed: list[str], returns: str) -> dict[str, Any]:
    keys = {each.lower(): _schema(each) for each in (*needed, "Options")}
    body = _object(keys, [each.lower() for each in needed]) | {"additionalProperties": False}
    responses = {"200": _content(_schema(returns), description=f"The {returns.lower()}.")}
    for status, cause in _ERRORS.items():
        responses[status] = _content(_schema("Error"), description=cause)
    operation = {"operationId": name, "summary": summary, "responses": responses}
    return {"post": operation | {"requestBody": _content(body, required=True)}}


def _content(schema: dict[str, Any], **more: object) -> dict[str, Any]:
    return {"content": {"application/json": {"schema": schema}}, **more}


def _object(properties: dict[str, Any], required: list[str]) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "required": required}


def _schema(name: str) -> dict[str, Any]:
    return {"$ref": f"#/components/schemas/{name}"}
