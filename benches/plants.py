"""`auto` beside CP-SAT on 100- and 300-task lines with a plant's rules."""

import argparse
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from benches import elsewhere, ours, pool
from benches.judge import fault_list, judged
from benches.markdown import table
from benches.plant_cases import plant_cases
from benches.rows import Case, Row, Setting, load

_FIRST_PROBE = 0.005


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benches.plants", description=__doc__)
    pool.add_arguments(parser, time_limit=10)
    add = parser.add_argument
    add("--threads", type=int, default=pool.cores(), help="for both solvers; default: all cores")
    add("--workers", type=int, help="CP-SAT's; default: at least 8 if it has all cores")
    add("--against", type=Path, metavar="JSONL", help="take CP-SAT's rows from this file")
    add("--cpsat-only", action="store_true", help="run CP-SAT alone, to save its rows")
    add("--stop-at-peer", action="store_true", help="end our run once it equals CP-SAT's line")
    add("--seed", type=int, default=0, help="another set of lines")
    elsewhere.add_peer_argument(parser)
    args = parser.parse_args(argv)
    saved = {
        r.case: r for r in load([args.against] if args.against else []) if r.solver == "CP-SAT"
    }
    cases = [case for case in plant_cases(args.seed) if args.filter.search(case.name)]
    rows = pool.run_all(partial(_run, args, saved), cases, args, args.threads)
    print(summary(rows))
    return int(bool(fault_list(rows)))


def _run(args: argparse.Namespace, saved: dict[str, Row], case: Case) -> list[Row]:
    peer = saved.get(case.name)
    if peer is None:
        # Its full portfolio needs eight workers, and does better even when they share two cores.
        usual = max(8, args.threads) if args.threads >= pool.cores() else args.threads
        options = (("num_workers", args.workers or usual),)
        setting = Setting("CP-SAT", args.time_limit, args.threads, options)
        answer = elsewhere.solve(args.peer_python, "benches.peers.cpsat", case.problem, setting)
        peer = judged(case, setting, 0, answer)
    if args.cpsat_only:
        return [peer]
    setting = Setting("auto", args.time_limit, args.threads)
    stop_at = peer.value if args.stop_at_peer and not case.problem.current else None
    row = judged(case, setting, 0, ours.solve(case.problem, setting, stop_at=stop_at))
    if peer.value is not None and row.rank <= peer.rank:
        by_moves = case.problem.current and row.value == peer.value
        reached = _probed(case, setting, row, peer) if by_moves else row.time_to(peer.value)
        row.extra["reached"] = row.seconds if reached is None else reached
    return [peer, row]


def _probed(case: Case, setting: Setting, row: Row, peer: Row) -> float | None:
    """The history does not follow the moves, so find a limit that suffices by doubling it."""
    limit = _FIRST_PROBE
    while limit < row.seconds / 2:
        short = setting._replace(time_limit=limit)
        trial = judged(case, short, 0, ours.solve(case.problem, short))
        row.faults += trial.faults
        if trial.rank <= peer.rank:
            return trial.seconds
        limit *= 2
    return None


def summary(rows: Sequence[Row]) -> str:
    """Return a row for each case, and the totals."""
    mine = {row.case: row for row in rows if row.solver != "CP-SAT"}
    records, ratios, verdicts = [], [], []
    for peer in (row for row in rows if row.solver == "CP-SAT"):
        record: dict[str, object] = {
            "Case": peer.case,
            "CP-SAT's hint": peer.extra.get("heuristic"),
        }
        records.append(record | {"CP-SAT": _line(peer), "Found at, s": peer.found})
        if row := mine.get(peer.case):
            reached = row.extra.get("reached")
            ratio = peer.found / reached if peer.found and reached else None
            ratios += [ratio] if ratio else []
            verdicts.append((row.rank > peer.rank) - (row.rank < peer.rank))
            records[-1] |= {"auto": _line(row), "Ran, s": row.seconds}
            records[-1] |= {"Equals CP-SAT at, s": reached, "Times sooner": ratio}
    lines = [table(records), "; ".join(dict.fromkeys(row.column for row in rows)) + "."]
    if verdicts:
        lines.append(
            f"auto's line is better on {verdicts.count(-1)}, equal on {verdicts.count(0)} and "
            f"worse on {verdicts.count(1)}. It proves {sum(r.proved for r in mine.values())}, "
            f"CP-SAT {sum(r.proved for r in rows if r.solver == 'CP-SAT')}."
        )
    if ratios:
        lines.append(
            f"It equals CP-SAT's final line {geometric_mean(ratios):.0f} times sooner (geometric "
            f"mean), and 10 times or more on {sum(r >= 10 for r in ratios)} of {len(ratios)}."
        )
    hinted = [
        peer.extra["hinted_at"] / mine[peer.case].extra["reached"]
        for peer in rows
        if "hinted_at" in peer.extra and peer.case in mine and "reached" in mine[peer.case].extra
    ]
    if hinted:
        lines.append(
            f"On {len(hinted)} of those CP-SAT never improves its hint. Counted from when the "
            f"greedy heuristic had that line, auto is {geometric_mean(hinted):.1f} times sooner."
        )
    return "\n".join([*lines, *fault_list(rows)])


def _line(row: Row) -> str:
    if row.value is None:
        return "no line"
    moves = f", {row.extra['moves']:g} moves" if "moves" in row.extra else ""
    return f"{row.value}{moves}" + (" (proved)" if row.proved else f" (bound {row.bound})")


if __name__ == "__main__":
    raise SystemExit(main())
