"""The default method proves every optimum of Scholl's SALBP-1 benchmark."""

import csv
from functools import cache

import albp_rs
from support.shared import shared_path


def test_all_269_optima_are_proved():
    table = shared_path("benchmarks/salbp1.csv")
    with table.open(newline="") as file:
        rows = list(csv.DictReader(file))
    read = cache(albp_rs.read)
    cases = [(read(table.parent / r["file"]), {"cycle_time": int(r["cycle_time"])}) for r in rows]
    results = albp_rs.solve_many(cases, time_limit=120, smooth="off")
    missed = [
        (row["file"], row["cycle_time"], result)
        for row, result in zip(rows, results, strict=True)
        if (result.status, result.num_stations) != ("optimal", int(row["upper"]))
    ]
    assert (len(rows), missed) == (269, [])
