"""Run `albp-rs serve` on loopback, in a process of its own."""

import contextlib
import http.client
import json
import re
import subprocess
import tempfile
from typing import NamedTuple

import albp_rs
from support.command import COMMAND, environment

TOKEN = "a-token-for-tests"
SMALL = albp_rs.Instance(
    {"cut": 30, "weld": 41, "grind": 30, "paint": 25, "pack": 20},
    [("weld", "grind"), ("grind", "paint"), ("paint", "pack")],
    cycle_time=62,
).to_dict()
"""Needs 3 stations."""
HARD = albp_rs.generate(300, distribution="middle").to_dict()
"""The method ``aco-bs`` never proves its line, and so uses its whole time limit."""


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    def json(self):
        return json.loads(self.body)


class Server(NamedTuple):
    process: subprocess.Popen
    port: int
    page: str

    def send(self, path, body=None, **headers):
        """Send a request, and return the connection without waiting for the reply."""
        headers = {"Authorization": f"Bearer {TOKEN}"} | headers
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(
            "GET" if body is None else "POST",
            path,
            json.dumps(body).encode() if isinstance(body, dict) else body,
            {name.replace("_", "-"): text for name, text in headers.items() if text is not None},
        )
        return connection

    def call(self, path, body=None, **headers):
        return reply(self.send(path, body, **headers))


def reply(connection):
    with contextlib.closing(connection):
        response = connection.getresponse()
        return Reply(response.status, response.headers, response.read())


@contextlib.contextmanager
def serving(*arguments, port=0, token=TOKEN):
    """Yield a server, and require that it ends without having printed an error."""
    command = [*COMMAND, "serve", "--no-browser", "--port", str(port), *map(str, arguments)]
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(
            command,
            env=environment(ALBP_RS_TOKEN=token),
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        ) as process,
    ):
        try:
            if found := re.search(r"http://127.0.0.1:(\d+)/\S*", process.stdout.readline()):
                yield Server(process, int(found[1]), found[0])
        finally:
            process.terminate()
            process.wait(30)
            errors.seek(0)
            printed = errors.read()
            print(printed)
        assert not printed
