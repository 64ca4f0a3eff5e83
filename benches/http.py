"""`albp-rs serve` on loopback: `python -m benches.http`.

The server is the real command, in a process of its own. The client shares the machine with it,
so it writes prepared bytes to plain sockets, which costs little.
"""

import argparse
import asyncio
import contextlib
import itertools
import json
import os
import re
import statistics
import subprocess
import sys
from collections.abc import AsyncIterator, Iterator
from time import perf_counter

import psutil

import albp_rs
from benches.throughput import small_lines

TOKEN = "benchmark"
CONNECTIONS = 8
LONG_SOLVES = 4
"""Twice as many as the server runs at once, so that some wait in its queue."""


def request(instance: albp_rs.Instance, **options: object) -> bytes:
    body = json.dumps({"instance": instance.to_dict(), "options": options})
    return (
        f"POST /v1/solve HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {TOKEN}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    ).encode()


@contextlib.asynccontextmanager
async def connected(port: int) -> AsyncIterator[tuple[asyncio.StreamReader, asyncio.StreamWriter]]:
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    with contextlib.closing(writer):
        yield reader, writer


async def latencies(port: int, requests: Iterator[bytes]) -> list[float]:
    """Send requests one after another on one connection. Each must get a proved line."""
    seconds = []
    async with connected(port) as (reader, writer):
        for each in requests:
            started = perf_counter()
            writer.write(each)
            head = await reader.readuntil(b"\r\n\r\n")
            body = await reader.readexactly(int(re.findall(rb"content-length: (\d+)", head)[0]))
            seconds.append(perf_counter() - started)
            if b'"status":"optimal"' not in body:
                raise SystemExit(f"Not a proved line: {body[:300]!r}")
    return seconds


def spread(seconds: list[float]) -> str:
    cuts = statistics.quantiles(seconds, n=100)
    return f"median {cuts[49] * 1e3:.1f} ms, 99th percentile {cuts[98] * 1e3:.1f} ms"


async def measure(port: int, server: psutil.Process, count: int) -> AsyncIterator[tuple[str, str]]:
    small = itertools.cycle([request(line) for line in small_lines(900)])

    async def load(requests: int) -> float:
        """Return the server's memory in MB afterwards."""
        shared = itertools.islice(small, requests)
        await asyncio.gather(*(latencies(port, shared) for _ in range(CONNECTIONS)))
        return server.memory_info().rss / 2**20

    yield "One request at a time", spread(await latencies(port, itertools.islice(small, 500)))
    started = perf_counter()
    early, late = await load(count // 10), await load(count - count // 10)
    rate = count / (perf_counter() - started)
    yield f"{CONNECTIONS} connections", f"{rate:,.0f} requests a second"
    yield "Memory", f"{early:.1f} MB after {count // 10:,} requests, {late:.1f} MB after {count:,}"

    # The published method proves nothing, so it uses its whole time limit.
    hard = albp_rs.generate(300, distribution="middle")
    async with contextlib.AsyncExitStack() as clients:
        for _ in range(LONG_SOLVES):
            _, writer = await clients.enter_async_context(connected(port))
            writer.write(request(hard, method="aco-bs", time_limit=60))
        await asyncio.sleep(0.5)
        beside = await latencies(port, itertools.islice(small, 500))
    yield f"One at a time, beside {LONG_SOLVES} long solves", spread(beside)


@contextlib.contextmanager
def serving(*arguments: str) -> Iterator[tuple[int, psutil.Process]]:
    """Start a server, and yield its port and its process."""
    command = [sys.executable, "-m", "albp_rs", "serve", "--no-browser", "--port", "0", *arguments]
    environment = os.environ | {"ALBP_RS_TOKEN": TOKEN}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            port = int(re.findall(r":(\d+)/", server.stdout.readline())[0])
            yield port, psutil.Process(server.pid)
        finally:
            server.terminate()


async def report(count: int) -> None:
    with serving() as (port, server):
        print("| Measure, on 20-task lines | Result |\n|---|---|")
        async for title, result in measure(port, server, count):
            print(f"| {title} | {result} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=100_000, help="for the rate and the memory")
    asyncio.run(report(parser.parse_args().requests))
