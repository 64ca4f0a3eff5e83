"""Each solver's totals, beside the table's known values for the same cases."""

from collections.abc import Iterator, Sequence
from statistics import mean

from benches.rows import PEERS, Row, by_group, first_runs, grouped
from benches.tables import TABLES

Record = dict[str, object]
_REFERENCES = {
    "upper": "best known",
    "published_upper": "published",
    "bbr_upper": "BBR, as listed",
    "peer_upper": "Pereira and Ritt",
    "didp_upper": "DIDP, as listed",
    "beam_best": "Borba and Ritt's beam",
}


def records(rows: Sequence[Row]) -> Iterator[Record]:
    """Yield a record for each group and solver, and one for the best of several seeds."""
    for group, part in by_group(rows).items():
        lead: Record = {"Set": group} if group else {}
        for column, runs in grouped(part, lambda row: row.column).items():
            yield lead | {"Solver": column} | _totals(list(first_runs(runs)[column].values()))
            if seeds := max(row.seed for row in runs):
                tries = grouped(runs, lambda row: row.case).values()
                best = _totals([min(each, key=lambda row: row.rank) for each in tries])
                best["Seconds"] = sum(row.seconds for row in runs)
                yield lead | {"Solver": f"{column}, best of {seeds + 1} seeds"} | best
        known = list({row.case: row.known for row in part}.values())
        yield from (lead | record for record in _references(known))


def against_targets(table: str, rows: Sequence[Row]) -> Iterator[str]:
    """Yield a line for each of our solvers and each group, with every figure that has a target."""
    for group, part in by_group(rows).items():
        targets = TABLES[table].targets if table in TABLES else {}
        wanted = targets.get(group, targets.get("", {}))
        columns = first_runs(part)
        peers = [row for runs in columns.values() for row in runs.values() if row.solver in PEERS]
        for column, runs in columns.items():
            if wanted and (ours := [row for row in runs.values() if row.solver not in PEERS]):
                figures = _figures(ours, peers)
                said = [f"{k} {figures[k]} (target {wanted[k]})" for k in wanted if k in figures]
                subject = ", ".join(filter(None, (table, group, column)))
                yield f"{subject}, {len(ours)} cases: {'; '.join(said)}."


def _figures(rows: Sequence[Row], peers: Sequence[Row]) -> Record:
    figures: Record = {
        "proved": sum(row.proved for row in rows),
        "first aim proved": sum(row.value is not None and row.value == row.bound for row in rows),
        "best known reached": sum(row.is_best_known for row in rows),
        "above the best known": sum(not row.is_best_known for row in rows),
        "no line": sum(row.value is None for row in rows),
        "total": sum(row.value or 0 for row in rows),
        "worst gap": f"{max(row.rank[0] / (row.bound or 1) - 1 for row in rows):.1%}",
        "mean time": f"{mean(row.seconds for row in rows):.3g} s",
    }
    by_case = {row.case: row for row in rows}
    if pairs := [(by_case[peer.case], peer) for peer in peers if peer.case in by_case]:
        figures["worse than a peer"] = sum(row.rank > peer.rank for row, peer in pairs)
        figures["proved by a peer only"] = sum(p.proved and not row.proved for row, p in pairs)
    return figures


def _totals(rows: Sequence[Row]) -> Record:
    lined = [row for row in rows if row.value is not None]
    record: Record = {
        "Cases": len(rows),
        "Proved": sum(row.proved for row in rows),
        "Best known reached": sum(row.is_best_known for row in rows),
        "Bettered": sum(row.versus("upper") < 0 for row in lined),
        "Total": sum(row.value or 0 for row in rows),
        "Bounds": sum(row.bound or 0 for row in rows),
        "Seconds": sum(row.seconds for row in rows),
        "Slowest": max(row.seconds for row in rows),
    }
    if "upper" not in rows[0].known:
        del record["Best known reached"], record["Bettered"]
    if second_aims := sum(row.extra.get("second_aim", 0) for row in rows):
        record["Second aim"] = round(second_aims)
    if len(lined) < len(rows):
        record["No line"] = len(rows) - len(lined)
    if rows[0].known.keys() & {"published_upper", "published_smoothness"}:
        signs = [_versus_published(row) for row in rows]
        record["Below, at, above published"] = ", ".join(str(signs.count(s)) for s in (-1, 0, 1))
    if smoothness := [row.extra["smoothness"] for row in rows if "smoothness" in row.extra]:
        record["Mean smoothness"] = mean(smoothness)
    return record


def _versus_published(row: Row) -> int:
    if "published_upper" in row.known:
        return row.versus("published_upper")
    excess = row.extra.get("smoothness", 0) - row.known["published_smoothness"]
    # Some published figures have only two decimals.
    return row.versus("upper") or (excess > 0.005) - (excess < -0.005)


def _references(cases: Sequence[dict[str, float]]) -> Iterator[Record]:
    def total(column: str) -> float | None:
        listed = all(column in known for known in cases)
        return sum(known[column] for known in cases) if listed else None

    def whole(column: str) -> int | None:
        summed = total(column)
        return None if summed is None else round(summed)

    for column, name in _REFERENCES.items():
        smoothness = {"upper": "best_smoothness", "published_upper": "published_smoothness"}
        level = total(smoothness.get(column, ""))
        record: Record = {"Total": whole(column)}
        if column == "upper":
            record["Bounds"] = whole("lower")
        if column == "bbr_upper":
            record |= {"Proved": whole("bbr_proved"), "Seconds": total("bbr_seconds")}
        if level is not None:
            record["Mean smoothness"] = level / len(cases)
        if any(value is not None for value in record.values()):
            yield {"Solver": f"*{name}*", "Cases": len(cases)} | record
