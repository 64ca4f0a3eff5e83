"""Our runs against a peer's, and more threads against fewer, on the cases that both ran."""

from collections.abc import Iterator, Sequence
from itertools import product
from statistics import geometric_mean

from benches.rows import HARD_SECONDS, PEERS, Row, by_group, first_runs

_Pairs = list[tuple[Row, Row]]


def with_peers(rows: Sequence[Row]) -> Iterator[dict[str, object]]:
    """Yield the ratios of total times, on all cases and on those that the peer proves."""
    for group, part in by_group(rows).items():
        for pairs in _against_peers(part):
            proved = [(mine, peer) for mine, peer in pairs if peer.proved]
            subsets = {"all": pairs, "it proves": proved if len(proved) < len(pairs) else []}
            for name, subset in subsets.items():
                if subset:
                    lead: dict[str, object] = {"Set": group} if group else {}
                    lead |= {"Ours": pairs[0][0].column, "Peer": pairs[0][1].column}
                    yield lead | {"Cases": f"{len(subset)} ({name})"} | _ratios(subset)


def worse_lines(rows: Sequence[Row]) -> Iterator[str]:
    """Name each case where a peer's line, run here or listed in the table, beats ours."""
    for pairs in _against_peers(rows):
        for mine, peer in pairs:
            if mine.rank > peer.rank:
                yield f"{mine.case}: {mine.column} has {_aims(mine)}, {peer.solver} {_aims(peer)}."
    for row in rows:
        if row.solver == "auto" and "bbr_upper" in row.known and row.versus("bbr_upper") > 0:
            listed = row.known["bbr_upper"]
            yield f"{row.case}: {row.column} has {row.value}, BBR as listed {listed:g}."


def with_threads(rows: Sequence[Row]) -> Iterator[dict[str, object]]:
    """Yield the speed-up on the hard cases that both thread counts prove."""
    for pairs in _paired(rows):
        many, one = pairs[0]
        # A label ends with the time limit, which the threads may share.
        alike = many.label.rpartition(",")[0] == one.label.rpartition(",")[0]
        if not alike or many.threads <= one.threads:
            continue
        hard = [(a, b) for a, b in pairs if a.proved and b.proved and b.seconds >= HARD_SECONDS]
        record: dict[str, object] = {"Solver": many.column, "Against threads": one.threads}
        record |= {"Cases": len(pairs), **_lines(pairs)}
        record[f"Proved in {HARD_SECONDS} s or more"] = len(hard)
        if hard:
            record["Speed-up"] = sum(b.seconds for _, b in hard) / sum(a.seconds for a, _ in hard)
            record["Geometric mean"] = geometric_mean(b.seconds / a.seconds for a, b in hard)
        yield record


def _aims(row: Row) -> str:
    return " then ".join(f"{aim:g}" for aim in row.rank if aim)


def _paired(rows: Sequence[Row]) -> Iterator[_Pairs]:
    for first, second in product(first_runs(rows).values(), repeat=2):
        if pairs := [(row, second[case]) for case, row in first.items() if case in second]:
            yield pairs


def _against_peers(rows: Sequence[Row]) -> Iterator[_Pairs]:
    for pairs in _paired(rows):
        mine, peer = pairs[0]
        if mine.solver not in PEERS and peer.solver in PEERS and mine.threads == peer.threads:
            yield pairs


def _lines(pairs: _Pairs) -> dict[str, object]:
    return {
        "Better lines": sum(a.rank < b.rank for a, b in pairs),
        "Worse lines": sum(a.rank > b.rank for a, b in pairs),
        "Proofs gained": sum(a.proved and not b.proved for a, b in pairs),
        "Proofs lost": sum(b.proved and not a.proved for a, b in pairs),
    }


def _ratios(pairs: _Pairs) -> dict[str, object]:
    mine, peer = (sum(row.seconds for row in side) for side in zip(*pairs, strict=True))
    record = _lines(pairs) | {"Ours, s": mine, "Peer, s": peer, "Ratio": peer / mine}
    reached = [(b.found, a.time_to(b.value)) for a, b in pairs if b.value is not None]
    if sooner := [theirs / ours for theirs, ours in reached if theirs and ours]:
        record["Its line, times sooner"] = f"{geometric_mean(sooner):.3g} (least {min(sooner):.2g})"
    if start_up := sum(row.extra.get("start_up", 0) for _, row in pairs):
        record |= {"Less start-up, s": peer - start_up, "Ratio then": (peer - start_up) / mine}
    return record
