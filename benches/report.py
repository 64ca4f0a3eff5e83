"""Summarise saved rows as Markdown."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from benches import comparisons, pool, totals
from benches.judge import show_faults
from benches.markdown import table
from benches.rows import Row, grouped, load
from benches.tables import TABLES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--plot", type=Path, metavar="IMAGE", help="draw instances proved against time")
    add("--details", choices=("all", "open"), help="list all runs, or the missed and unproved")


def show(rows: Sequence[Row], args: argparse.Namespace) -> int:
    """Print the summary, and return 1 if any run is at fault."""
    for name, part in grouped(rows, lambda row: row.table).items():
        print("\n".join(filter(None, _section(name, part, args.details))))
    code = show_faults(rows, f"No fault in {len(rows)} runs.")
    if args.plot and rows:
        from benches.plot import proved_against_time

        proved_against_time(rows, args.plot)
    return code


def _section(name: str, rows: Sequence[Row], details: str | None) -> Iterator[str]:
    yield f"## {name}\n"
    yield table(list(totals.records(rows)))
    if name in TABLES and TABLES[name].published:
        yield f"{TABLES[name].published}\n"
    yield table(list(comparisons.with_peers(rows)))
    yield "".join(f"- {sentence}\n" for sentence in comparisons.worse_lines(rows))
    yield table(list(comparisons.with_threads(rows)))
    if details:
        listed = [r for r in rows if details == "all" or not (r.proved and r.is_best_known)]
        yield table([_details(row) for row in listed])
    yield "".join(f"{line}\n" for line in totals.against_targets(name, rows))


def _details(row: Row) -> dict[str, object]:
    record: dict[str, object] = {"Case": row.case, "Solver": row.column, "Seed": row.seed}
    record |= {
        "Line": row.value,
        "Bound": row.bound,
        "Found at, s": row.found,
        "Ran, s": row.seconds,
    }
    if "second_aim" in row.extra:
        record["Second aim"] = row.extra["second_aim"]
    if "smoothness" in row.extra:
        record["Smoothness"] = f"{row.extra['smoothness']:g}"
    return record | {k: f"{known:g}" for k, known in row.known.items() if not k.startswith("bbr")}


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benches.report", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="JSONL")
    parser.add_argument(
        "--filter", type=pool.pattern, default="", metavar="REGEX", help="only the cases that match"
    )
    parser.add_argument(
        "--solver",
        type=pool.pattern,
        default="",
        metavar="REGEX",
        help="only the solvers that match",
    )
    add_arguments(parser)
    args = parser.parse_args(argv)
    rows = [row for row in load(args.files) if args.filter.search(row.case)]
    return show([row for row in rows if args.solver.search(row.column)], args)


if __name__ == "__main__":
    raise SystemExit(main())
