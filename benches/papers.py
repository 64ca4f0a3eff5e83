"""Each paper's method beside that paper's own result."""

import argparse
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benches import ours, pool, tables
from benches.judge import judged, show_faults
from benches.markdown import table
from benches.rows import Case, Row, Setting, grouped


class Trial(NamedTuple):
    """A method on a table, and how many of how many instances its paper solves."""

    method: str
    table: str
    seconds: float
    paper: tuple[int, int] | None
    paper_effort: str = ""
    seeds: int = 1


_LEVELS = "replications, at the better of two settings"
TRIALS = (
    Trial("priority", "salbp1", 1, (170, 269), "one run"),
    Trial("aco", "salbp1", 0.3, (203, 269), "ten runs of 720 s"),
    # The paper counts 257, against an optimum of Wee-Mag at 47 that has since been corrected.
    Trial("aco-bs", "salbp1", 2, (258, 269), "ten runs of 360 s"),
    Trial("rand", "salbp1", 0.1, (200, 269), "120 s"),
    Trial("beam-aco", "salbp1", 2, (245, 269), "ten runs of 120 s"),
    Trial("beam-aco", "tsalbp1", 3, (26, 26), "ten runs of 120 s"),
    Trial("adaptive-aco", "smoothing", 2, (24, 24), "runs of 50 tours", seeds=10),
    Trial("acs", "ualbp1", 0.3, (81, 175), "replications"),
    Trial("u-aco-1", "ualbp1", 0.3, (108, 175), _LEVELS),
    Trial("u-aco-2", "ualbp1", 0.3, (144, 175), _LEVELS),
    Trial("rpw", "salbp1", 1, None),
    Trial("largest-candidate", "salbp1", 1, None),
    Trial("kilbridge-wester", "salbp1", 1, None),
    Trial("comsoal", "salbp1", 0.1, None),
)
_AIMS = {
    "salbp1": "Scholl's optimum",
    "tsalbp1": "the paper's line, with space",
    "smoothing": "the paper's smoothness",
    "ualbp1": "the best known U-line",
}


def _target(known: dict[str, float]) -> float:
    return known.get("published_upper") or known["upper"]


def _is_hit(row: Row) -> bool:
    """Deng et al. cut their figures off, at two decimals or three."""
    level = row.extra.get("smoothness", 0) <= row.known.get("published_smoothness", 0) + 0.01
    return row.rank[0] <= _target(row.known) and level


def _run(trial: Trial, setting: Setting, case: Case) -> list[Row]:
    """Stop a run at the target, unless it has loads to level; take more seeds only for a miss."""
    stop_at = None if trial.table == "smoothing" else _target(case.known)
    rows = []
    for seed in range(trial.seeds):
        rows.append(judged(case, setting, seed, ours.solve(case.problem, setting, seed, stop_at)))
        if _is_hit(rows[-1]):
            break
    return rows


def _share(hits: int, cases: int) -> str:
    return f"{hits} of {cases} ({hits / cases:.0%})"


def _record(trial: Trial, seconds: float, rows: Sequence[Row]) -> dict[str, object]:
    best = [
        min(runs, key=lambda row: row.rank) for runs in grouped(rows, lambda r: r.case).values()
    ]
    return {
        "Method": f"`{trial.method}`",
        "Reaches": _AIMS[trial.table],
        "Here": _share(sum(map(_is_hit, best)), len(best)),
        "Paper": trial.paper and _share(*trial.paper),
        "Stations over": sum(max(row.rank[0] - _target(row.known), 0) for row in best),
        "Limit here": f"{seconds:g} s" + (f", {trial.seeds} seeds" if trial.seeds > 1 else ""),
        "Seconds in all": sum(row.seconds for row in rows),
        "The paper's effort": trial.paper_effort,
    }


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benches.papers", description=__doc__)
    pool.add_arguments(parser, time_limit=None)
    add = parser.add_argument
    add("--folder", type=Path, default=tables.FOLDER, help="default: ../shared/benchmarks")
    add("--method", nargs="+", choices=sorted({trial.method for trial in TRIALS}), metavar="NAME")
    args = parser.parse_args(argv)
    records, every = [], []
    for trial in TRIALS:
        entries = tables.entries(trial.table, args.folder)
        cases = [entry.case() for entry in entries if re.search(args.filter, entry.name)]
        if not cases or (args.method and trial.method not in args.method):
            continue
        seconds = trial.seconds if args.time_limit is None else args.time_limit
        rows = pool.run_all(partial(_run, trial, Setting(trial.method, seconds)), cases, args)
        every += rows
        if rows:
            records.append(_record(trial, seconds, rows))
        if len({row.case for row in rows}) < len(cases):
            break
    if not records:
        parser.error("no case is selected")
    print(table(records))
    print("One thread. Sabuncuoglu et al. count 175 instances, which they do not list.")
    return show_faults(every)


if __name__ == "__main__":
    raise SystemExit(main())
