"""Huo et al.'s experiment on 27 generated 400-task instances.

Their instances are not published, so what compares is the stations saved on the priority rule.
"""

import argparse
from collections.abc import Sequence
from functools import partial
from itertools import product

import albp_rs
from benches import ours, pool
from benches.judge import judged, show_faults
from benches.markdown import table
from benches.problem import Problem
from benches.rows import Case, Row, Setting, grouped

_METHODS = ("priority", "aco", "aco-bs", "auto")
_WIDER_BEAM = (("beam_width", 100), ("extensions", 30))
_DESIGN = list(product((0.2, 0.6, 0.9), ("bottom", "middle", "bimodal"), (10, 70, 140)))
# Table 4, in the order of the design: the priority rule's stations less those of ACO-BS.
_PAPER_SAVED = (4, 4, 3, 3, 1, 4, 0, 0, 1, 3, 3, 4, 0, 3, 1, 0, 0, 0, 6, 5, 5, 4, 0, 1, 0, 0, 0)


def _cases() -> list[Case]:
    """As in the paper, three graphs are crossed with nine sets of times."""
    cases = []
    for (strength, kind, variability), saved in zip(_DESIGN, _PAPER_SAVED, strict=True):
        instance = albp_rs.generate(
            400, order_strength=strength, distribution=kind, variability=variability
        )
        name = f"OS {strength}, {kind}, TV {variability}"
        cases.append(Case("huo400", name, Problem.of(instance), {"paper_saved": saved}, kind))
    return cases


def _run(args: argparse.Namespace, case: Case) -> list[Row]:
    settings = [
        Setting(method, args.time_limit, 1, _WIDER_BEAM if method == "aco-bs" else ())
        for method in _METHODS
    ]
    return [judged(case, setting, 0, ours.solve(case.problem, setting)) for setting in settings]


def _record(name: str, rows: Sequence[Row]) -> dict[str, object]:
    runs = grouped(rows, lambda row: row.solver)
    stations = {method: sum(row.value or 0 for row in runs[method]) for method in _METHODS}
    return {
        "Case": name,
        **stations,
        "auto's bound": sum(row.bound or 0 for row in runs["auto"]),
        "auto proves": sum(row.proved for row in runs["auto"]),
        "aco-bs saves": stations["priority"] - stations["aco-bs"],
        "In the paper": round(sum(row.known["paper_saved"] for row in runs["auto"])),
    }


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benches.huo400", description=__doc__)
    pool.add_arguments(parser, time_limit=2)
    args = parser.parse_args(argv)
    cases = [case for case in _cases() if args.filter.search(case.name)]
    rows = pool.run_all(partial(_run, args), cases, args)
    each = dict(sorted(grouped(rows, lambda row: row.case).items()))
    kinds = grouped(rows, lambda row: row.group) | ({"all": rows} if rows else {})
    for parts in (each, kinds):
        print(table([_record(name, part) for name, part in parts.items()]))
    print(f"One run of {args.time_limit:g} s on one thread; the paper's runs had 720 s.")
    return show_faults(rows)


if __name__ == "__main__":
    raise SystemExit(main())
