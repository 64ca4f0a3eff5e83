"""Instances that several tests use."""

import random

from albp_rs import Instance


def workshop(**changes):
    """Return five tasks that need 3 stations at a cycle time of 62 s."""
    times = {"cut": 30, "weld": 41, "grind": 30, "paint": 25, "pack": 20}
    arcs = [("weld", "grind"), ("grind", "paint"), ("paint", "pack")]
    return Instance(**{"times": times, "precedences": arcs, "time_unit": "s"} | changes)


def hard_line(count=400, seed=1):
    """Return a line with times around half of its cycle, which no short run proves."""
    rng = random.Random(seed)
    times = [min(max(round(rng.gauss(500, 150)), 1), 1000) for _ in range(count)]
    arcs = [(rng.randrange(max(0, b - 25), b), b) for b in range(1, count) for _ in range(2)]
    return Instance.from_arrays(times, arcs, cycle_time=1000)


def line(*stations, **more):
    """Return the document of a line, from each station's tasks with spaces between."""
    return {"stations": [{"tasks": tasks.split()} for tasks in stations], **more}
