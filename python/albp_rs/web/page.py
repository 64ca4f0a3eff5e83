"""The page's files. They are looked up by name in a table, so no request reaches the disk."""

from functools import cache
from importlib.resources import files

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from albp_rs.report.page import fragments

# Not left to `mimetypes`, which on Windows may call a script plain text.
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


async def get_file(request: Request) -> Response:
    name = request.path_params.get("name", "index.html")
    if name not in _files():
        raise HTTPException(404)
    return Response(_files()[name], media_type=_TYPES.get(name.rpartition(".")[2]))


@cache
def _files() -> dict[str, bytes]:
    own = {file.name: file.read_bytes() for file in (files(__package__) / "static").iterdir()}
    return own | {"report.css": fragments.stylesheet().encode()}
