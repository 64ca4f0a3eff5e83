"""Hold what a solver claims against the problem, the known values and the other runs."""

from collections.abc import Iterator, Sequence

from benches import verify
from benches.rows import Answer, Case, Row, Setting


def judged(case: Case, setting: Setting, seed: int, answer: Answer) -> Row:
    """Check an answer against the problem and the known values."""
    problem, known, line = case.problem, case.known, answer.line
    value, bound = answer.value, answer.bound
    faults, extra = list(answer.faults), dict(answer.extra)
    if line is not None:
        faults += verify.violations(problem, line)
    if line is not None and not faults:
        if value != verify.value(problem, line):
            faults.append(f"claims {value} for a line of {verify.value(problem, line)}")
        if second_aim := verify.second_aim(problem, line):
            extra["second_aim"] = second_aim
        if problem.current:
            extra["moves"] = verify.moves(problem, line)
        if "best_smoothness" in known:
            extra["smoothness"] = round(verify.smoothness(problem, line), 3)
    if value is not None and value < known.get("lower", 0):
        faults.append(f"the line of {value} is below the known bound {known['lower']:g}")
    claimed = value if answer.proved else bound
    if claimed is not None and claimed > known.get("upper", claimed):
        faults.append(f"the bound {claimed} is above the known line of {known['upper']:g}")
    if value is not None and bound is not None and bound > value:
        faults.append(f"the bound {bound} is above its own line of {value}")
    if answer.proved and bound != value:
        faults.append(f"claims a proof of {value} with a bound of {bound}")
    return Row(
        table=case.table,
        case=case.name,
        group=case.group,
        known=known,
        solver=setting.solver,
        label=setting.label,
        threads=setting.threads,
        seed=seed,
        value=value,
        bound=bound,
        proved=answer.proved,
        seconds=answer.seconds,
        found=answer.found,
        history=answer.history,
        extra=extra,
        faults=faults,
    )


def _contradictions(rows: Sequence[Row]) -> Iterator[str]:
    """Yield each bound or proof that another run's line refutes."""
    ranked = sorted(rows, key=lambda row: row.rank, reverse=True)
    best = {(row.table, row.case): row for row in ranked}
    for row in rows:
        other = best[row.table, row.case]
        bettered = row.proved and "smoothness" not in row.extra and other.rank < row.rank
        if bettered or (row.bound or 0) > other.rank[0]:
            yield f"{row.case}: the line of {other.column} refutes the bound of {row.column}"


def fault_list(rows: Sequence[Row]) -> list[str]:
    """Return every fault of the rows, as items of a Markdown list."""
    own = [f"{row.case}, {row.column}: {fault}" for row in rows for fault in row.faults]
    return [f"- FAULT {fault}" for fault in (*own, *_contradictions(rows))]


def show_faults(rows: Sequence[Row], otherwise: str = "No fault.") -> int:
    """Print every fault of the rows, and return the exit code."""
    faults = fault_list(rows)
    print("\n".join(faults) or otherwise)
    return int(bool(faults))
