"""Instances whose answers are plain, and ways to run `albp-rs batch`."""

import json
import subprocess
import sys
import time
from functools import cache

import albp_rs

FOREVER = 3600
"""A time limit that no test could sit out, so a test that ends has stopped the run."""

BATCH = [sys.executable, "-m", "albp_rs", "batch"]


def needing(stations):
    """No two of these tasks fit together, so the optimum tells the instances apart."""
    return albp_rs.Instance({f"t{at}": 6 for at in range(stations)}, cycle_time=10)


@cache
def endless():
    """An instance that is never proved, and so runs until it is stopped."""
    return albp_rs.generate(1000, order_strength=0.6, distribution="middle", seed=1)


def write_study(path, tasks):
    """At a cycle time of 10 it needs a station for each task, and at 12 one for each two."""
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = "".join(f"t{at},6,{f't{at - 1}' if at else ''}\n" for at in range(tasks))
    path.write_text("task,time,predecessors\n" + rows)


def stored(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def run_batch(folder, *arguments, **keywords):
    command = [*BATCH, *map(str, arguments)]
    return subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=120, **keywords
    )


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value
