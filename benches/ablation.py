"""What each part of `auto` earns: the same cases with one part switched off at a time."""

import argparse
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from albp_rs import _core
from benches import ours, pool, tables
from benches.judge import fault_list, judged
from benches.markdown import table
from benches.rows import Case, Row, Setting

PARTS = {
    "nothing": "*nothing*",
    "beam": "Beam search",
    "colony": "The trail on prices",
    "sweeping": "Sweeping",
    "annealing": "Annealing",
    "both_ends": "Both ends",
    "dual_feasible": "Dual feasible functions",
    "spans": "Heads and tails",
    "lp": "The LP",
    "node_lp": "The LP at nodes",
    "exact": "Exact search",
    "dominance": "Jackson's dominance",
    "supersets": "The superset rule",
}


class Sample(NamedTuple):
    """So many evenly spaced cases of a table's group, and the seconds that each gets."""

    title: str
    table: str
    group: str
    size: int
    seconds: float


SAMPLES = (
    Sample("Scholl", "salbp1", "", 269, 1),
    Sample("Otto 100", "otto", "100 tasks", 105, 1),
    Sample("Otto 1000", "otto", "1000 tasks", 35, 2),
)


def _run(part: str, setting: Setting, seeds: int, case: Case) -> list[Row]:
    # The switches are no part of the public API, so they are handed to the core directly.
    switches = {} if part == "nothing" else {f"without_{part}": 1.0}
    with patch.object(_core, "solve", partial(_core.solve, parameters=switches)):
        answers = [ours.solve(case.problem, setting, seed) for seed in range(seeds)]
    return [judged(case, setting, seed, answer) for seed, answer in enumerate(answers)]


def _figures(title: str, rows: Sequence[Row], seeds: int) -> dict[str, object]:
    over = sum(row.rank[0] - row.known["lower"] for row in rows)
    return {
        f"{title}: open": sum(not row.proved for row in rows) / seeds,
        f"{title}: over": over / seeds,
        f"{title}: s": sum(row.seconds for row in rows) / seeds,
    }


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benches.ablation", description=__doc__)
    pool.add_arguments(parser, time_limit=None)
    add = parser.add_argument
    add("--folder", type=Path, default=tables.FOLDER, help="default: ../shared/benchmarks")
    add("--without", nargs="+", choices=PARTS, default=list(PARTS), metavar="PART")
    add("--seeds", type=pool.count, default=1, metavar="N", help="average over N seeds")
    args = parser.parse_args(argv)
    records: dict[str, dict[str, object]] = {p: {"Without": PARTS[p]} for p in args.without}
    every: list[Row] = []
    for sample in SAMPLES:
        entries = [e for e in tables.entries(sample.table, args.folder) if e.group == sample.group]
        chosen = tables.sample(entries, sample.size)
        cases = [entry.case() for entry in chosen if args.filter.search(entry.name)]
        seconds = sample.seconds if args.time_limit is None else args.time_limit
        for part in args.without if cases else ():
            setting = Setting("auto", seconds, remark=f"without {part}")
            rows = pool.run_all(partial(_run, part, setting, args.seeds), cases, args)
            if len(rows) < len(cases) * args.seeds:
                return 130
            records[part] |= _figures(sample.title, rows, args.seeds)
            every += rows
    print(table(list(records.values())))
    print("Open: cases not proved. Over: stations above the table's lower bounds.")
    faults = fault_list(every)
    print("\n".join(faults) or "No fault.")
    return int(bool(faults))


if __name__ == "__main__":
    raise SystemExit(main())
