"""What combines with what. The table in ``docs/rules.md`` is tested against this one."""

from collections.abc import Sequence

from albp_rs.errors import InputError
from albp_rs.model.words import listing, option
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.machines import limits_machines
from albp_rs.solving.rules.station_model import StationModel

U_LINE, MIXED, PARALLEL = "U-lines", "mixed models", "parallel stations"
MACHINES = "machine limits"
COMBINES_WITH: dict[str, tuple[str, ...]] = {
    "variable times": (U_LINE,),
    "operators' skills": (),
    "setups": (),
    "two-sided lines": (),
    "several operators at a station": (),
    MACHINES: (U_LINE, MIXED, PARALLEL),
}
"""Each also takes every objective and restriction. No two station models combine."""
METHODS = ("auto", "aco-bs")
"""The methods that serve them."""
_ASKED_BY = {
    U_LINE: "--layout u",
    MIXED: "--mix, or a time for each model",
    PARALLEL: "--max-parallel",
    MACHINES: "--max-machines, --machine-stock or --fewest-machines",
}


def refuse_unsupported(problem: Problem, models: Sequence[StationModel], method: str) -> None:
    """Name the two things that do not go together, and what asked for each."""
    features = {model.name: model.asked_by for model in models}
    asked_by = _ASKED_BY | features
    clashes = list(zip(features, list(features)[1:], strict=False))
    if limits_machines(problem):
        features[MACHINES] = asked_by[MACHINES]
    used = {U_LINE: problem.layout == "u", MIXED: problem.mix, PARALLEL: problem.max_parallel > 1}
    clashes += [(a, b) for a in features for b in used if used[b] and b not in COMBINES_WITH[a]]
    if clashes:
        one, other = clashes[0]
        raise InputError(
            f"{one[0].upper()}{one[1:]} ({asked_by[one]}) cannot be combined with {other} "
            f"({asked_by[other]}). Leave one of them out."
        )
    if features and method not in METHODS:
        raise InputError(
            f"The {option('method')} {method} cannot serve {listing(features)}. "
            f"Use {listing(METHODS, last='or')}."
        )
