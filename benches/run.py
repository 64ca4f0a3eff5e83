"""Run methods and peers over a reference table, check every line, and compare."""

import argparse
import ast
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from albp_rs import InputError
from albp_rs.parameters import METHODS
from benches import elsewhere, pool, report, tables
from benches.plan import Plan
from benches.rows import HARD_SECONDS, load


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benches.run", description=__doc__)
    add = parser.add_argument
    add("table", help=f"{', '.join(tables.TABLES)}, or a path")
    add("--folder", type=Path, default=tables.FOLDER, help="default: ../shared/benchmarks")
    pool.add_arguments(parser, time_limit=None)
    add("--method", nargs="*", default=["auto"], metavar="NAME", help="none runs the peers alone")
    add("--set", action="append", default=[], type=_keyword, metavar="NAME=VALUE", help="for solve")
    add("--threads", nargs="+", type=pool.count, default=[1], help="counts to set side by side")
    add(
        "--only-hard",
        action="store_true",
        help=f"run further thread counts only where the first needs {HARD_SECONDS} s to prove",
    )
    add("--share-time", action="store_true", help="divide the time limit by the threads")
    add("--seeds", type=pool.count, default=1, metavar="N", help="rerun misses with up to N seeds")
    add("--stop-at-upper", action="store_true", help="cancel once the best known line is reached")
    add("--sample", type=pool.count, metavar="N", help="N cases, evenly spaced")
    add("--slice", type=_slice, default=slice(None), metavar="K/N", help="every Nth from the Kth")
    add("--shuffle", type=int, nargs="?", const=0, metavar="SEED", help="shuffle the task order")
    add("--resume", action="store_true", help="do not repeat the runs in the --save file")
    elsewhere.add_release_argument(parser)
    add("--bbr", type=Path, metavar="PATH", help="also run this build of BBR")
    add("--cpsat", action="store_true", help="also run CP-SAT")
    add("--didp", action="store_true", help="also run didppy's CABS")
    elsewhere.add_peer_argument(parser)
    report.add_arguments(parser)
    return parser


def _keyword(text: str) -> tuple[str, Any]:
    name, value = text.split("=", 1)
    try:
        return name.replace("-", "_"), ast.literal_eval(value)
    except (ValueError, SyntaxError):
        return name.replace("-", "_"), value


def _slice(text: str) -> slice:
    part, parts = map(int, text.split("/"))
    if not 1 <= part <= parts:
        raise ValueError(text)
    return slice(part - 1, None, parts)


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if unknown := set(args.method) - set(METHODS):
        parser.error(f"no method {unknown.pop()}; choose from {', '.join(METHODS)}")
    if args.resume and not args.save:
        parser.error("--resume needs --save")
    if args.bbr and not args.bbr.is_file():
        parser.error(f"there is no program {args.bbr}")
    for wanted, module in (
        (args.cpsat and not args.peer_python, "ortools"),
        (args.didp and not args.peer_python, "didppy"),
        (args.plot, "matplotlib"),
    ):
        if wanted and not find_spec(module):
            parser.error(f"{module} is missing; install the bench extra")

    every = tables.entries(args.table, args.folder)
    chosen = [entry for entry in every if args.filter.search(entry.name)]
    matching = len(chosen)
    chosen = tables.sample(chosen, args.sample or matching)
    if len(chosen) < matching:
        print(f"A sample of {len(chosen)} cases, evenly spaced among {matching}.\n")
    try:
        cases = [entry.case(args.shuffle) for entry in chosen[args.slice]]
        plan = _plan(args, every[0].table if every else "")
        if refusal := next(filter(None, map(plan.refusal, cases)), None):
            parser.error(refusal)
        rows = pool.run_all(plan, cases, args, max(args.threads), plan.done)
    except InputError as error:
        parser.error(str(error))
    return report.show(rows, args)


def _plan(args: argparse.Namespace, table: str) -> Plan:
    wanted = {"release": args.release, "BBR": args.bbr, "CP-SAT": args.cpsat, "DIDP": args.didp}
    programs = {"release": args.release, "BBR": args.bbr}
    usual = tables.TABLES.get(table, tables.Table()).time_limit
    return Plan(
        methods=args.method,
        peers={peer: programs.get(peer, args.peer_python) for peer in wanted if wanted[peer]},
        time_limit=usual if args.time_limit is None else args.time_limit,
        threads=args.threads,
        seeds=args.seeds,
        options=dict(args.set),
        remark="" if args.shuffle is None else f"shuffled({args.shuffle})",
        stop_at_upper=args.stop_at_upper,
        only_hard=args.only_hard,
        share_time=args.share_time,
        done={
            row.key: row for row in load([args.save] if args.resume and args.save.exists() else [])
        },
    )


if __name__ == "__main__":
    raise SystemExit(main())
