"""Decides which requests reach the application, and marks every response as not for embedding."""

import hmac
import re
from collections.abc import Callable, Collection

import anyio
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from albp_rs.model.words import quoted
from albp_rs.web.caps import MEGABYTE, Caps
from albp_rs.web.messages import busy, refusal

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([^:\[\]]+))(?::\d+)?")
_POLICY = (
    b"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    b"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = [
    (b"content-security-policy", _POLICY),
    (b"x-content-type-options", b"nosniff"),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"referrer-policy", b"no-referrer"),
    (b"cache-control", b"no-store"),
]
_OTHER_REQUESTS = 256
"""Requests that may be open at once, beside the long searches and their queue."""
_FULL_BODIES = 8
"""All open requests together may hold as many bytes as this many of the largest bodies."""
_BODY_SECONDS = 60


class Guard:
    """Checks the host, the origin and the token, then reads the body within the caps.

    The body is left in ``scope["body"]``, so the next message that the application receives
    is the client's disconnection.
    """

    def __init__(
        self,
        app: ASGIApp,
        token: str,
        hosts: Collection[str],
        caps: Caps,
        is_public: Callable[[str], bool],
    ) -> None:
        self._app, self._caps, self._is_public = app, caps, is_public
        self._token = token.encode()
        self._hosts = {*_LOOPBACK, *map(str.lower, hosts)}
        self._open_requests = self._held_bytes = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS]
            await send(message)

        body = bytearray()
        self._open_requests += 1
        try:
            self._admit(scope, Headers(scope=scope))
            if scope["method"] == "POST" and not await self._read(receive, body):
                return
        except HTTPException as error:
            await refusal(error)(scope, receive, send_with_headers)
        else:
            await self._app(scope | {"body": body}, receive, send_with_headers)  # type: ignore[operator]
        finally:
            self._open_requests -= 1
            self._held_bytes -= len(body)

    def _admit(self, scope: Scope, headers: Headers) -> None:
        # A page from elsewhere can point its own name at this machine, so names are checked.
        host = headers.get("host", "").lower()
        found = _HOST.fullmatch(host)
        name = found and (found[1] or found[2])
        if name not in self._hosts and name != scope["server"][0]:
            raise HTTPException(
                403, f"This server does not answer to {quoted(host)}. See --allow-host."
            )
        origin = headers.get("origin")
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            raise HTTPException(403, f"Pages from {quoted(origin)} may not call this server.")
        if scope["method"] not in ("GET", "HEAD") or not self._is_public(scope["path"]):
            scheme, _, token = headers.get("authorization", "").partition(" ")
            right = hmac.compare_digest(token.strip().encode("latin-1"), self._token)
            if scheme.lower() != "bearer" or not right:
                raise HTTPException(
                    401,
                    "Send the server's token as 'Authorization: Bearer TOKEN'.",
                    {"WWW-Authenticate": "Bearer"},
                )
        self._check_size(int(headers.get("content-length", 0)))
        if self._open_requests > _OTHER_REQUESTS + self._caps.solves + self._caps.queue:
            raise busy("Too many requests are open.")

    async def _read(self, receive: Receive, body: bytearray) -> bool:
        """Fill in the body. Return False if the client went away first."""
        while True:
            try:
                with anyio.fail_after(_BODY_SECONDS):
                    message = await receive()
            except TimeoutError:
                raise HTTPException(408, "The rest of the body did not arrive.") from None
            if message["type"] == "http.disconnect":
                return False
            body += message["body"]
            self._held_bytes += len(message["body"])
            self._check_size(len(body))
            if self._held_bytes > _FULL_BODIES * self._caps.body * MEGABYTE:
                raise busy("Too many large requests are open.")
            if not message.get("more_body"):
                return True

    def _check_size(self, size: int) -> None:
        if size > self._caps.body * MEGABYTE:
            raise HTTPException(
                413, f"The body is over this server's limit of {self._caps.body} MB (--max-body)."
            )
