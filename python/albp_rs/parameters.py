"""Facts about options that every floor needs: the methods, and the papers' parameters."""

from collections.abc import Mapping
from typing import NamedTuple


class Parameter(NamedTuple):
    """One parameter: its inclusive range, and its default under each method that uses it."""

    name: str
    kind: type[int] | type[float]
    help: str
    minimum: float
    maximum: float
    defaults: Mapping[str, float]


FILE_OPTIONS = ("from_result", "precedences", "skills", "setups", "return_setups")
"""The options that name a file. All but the first may name a sheet instead."""

METHODS: tuple[str, ...] = (
    "auto",
    "aco-bs",
    "priority",
    "aco",
    "rand",
    "beam-aco",
    "adaptive-aco",
    "acs",
    "u-aco-1",
    "u-aco-2",
    "rpw",
    "largest-candidate",
    "kilbridge-wester",
    "comsoal",
)

_MAX_MIN = ("aco-bs", "aco", "beam-aco")
_U_ACO = ("u-aco-1", "u-aco-2")
_SYSTEMS = ("adaptive-aco", "acs", *_U_ACO)
_each = dict.fromkeys

# The core holds the same defaults and ranges, in rust/core/src/colony/methods.rs.
# fmt: off
PARAMETERS: tuple[Parameter, ...] = (
    Parameter("beam_width", int, "Partial lines kept at each station.",
              1, 10_000, {"aco-bs": 20, "beam-aco": 1}),
    Parameter("extensions", int, "Ways in which a partial line's next station is filled. "
              "Above 200 tasks, aco-bs takes 30.",
              1, 1000, {"aco-bs": 10, "beam-aco": 50}),
    Parameter("ants", int, "Ants an iteration and direction; 0 takes the method's own number.",
              0, 10**6, {"aco": 20, "beam-aco": 10, **_each(_SYSTEMS, 0)}),
    Parameter("greedy_share", float, "Chance that a choice takes the most attractive task.",
              0, 1, {**_each(_MAX_MIN, 0.5), "adaptive-aco": 0.6, "acs": 0.2, "u-aco-1": 0.2,
                     "u-aco-2": 0.8}),
    Parameter("random_share", float, "Chance that a choice takes any task that fits.",
              0, 1, {"adaptive-aco": 0.1}),
    Parameter("alpha", float, "Exponent of the trail.",
              0, 10, _each(_SYSTEMS, 1)),
    Parameter("beta", float, "Exponent of the priority.",
              0, 10, {**_each(_SYSTEMS, 1), "adaptive-aco": 2}),
    Parameter("initial_trail", float, "The trail before anything is learned.",
              1e-6, 10**6, {**_each(_MAX_MIN, 0.5), **_each(_SYSTEMS, 1), "acs": 0.0028}),
    Parameter("evaporation", float, "Share of the trail that evaporates after an iteration.",
              0, 1, {**_each(_MAX_MIN, 0.1), "adaptive-aco": 1, "acs": 0.4, "u-aco-1": 0.9,
                     "u-aco-2": 0.99}),
    Parameter("min_trail", float, "Lower limit of the trail.",
              1e-6, 1, _each(_MAX_MIN, 0.01)),
    Parameter("max_trail", float, "Upper limit of the trail.",
              1e-6, 1, _each(_MAX_MIN, 0.99)),
    Parameter("reset_below", float, "Convergence value under which the trail is reset.",
              0, 1, _each(_MAX_MIN, 0.05)),
    Parameter("warm_up", float, "Roughly the seconds of rand that choose the priority's weights.",
              0, 10**6, {"beam-aco": 0.5}),
    Parameter("local_evaporation", float, "How far an ant pulls the trail to its initial value.",
              0, 1, {"adaptive-aco": 0.1, "acs": 0.4}),
    Parameter("local_persistence", float, "Share of the trail that stays where an ant passes.",
              0, 1, {"u-aco-1": 0.9, "u-aco-2": 0.99}),
    Parameter("deposit", float, "Q, which scales what the best line adds to the trail.",
              0, 10**6, _each(("acs", *_U_ACO), 1)),
    Parameter("full_deposit", float, "Q2, which the best line adds at stations with no idle time.",
              0, 10**6, {"u-aco-2": 100}),
    Parameter("restart_after", int, "Tours of a replication, after which the colony starts afresh.",
              1, 10**6, _each(("acs", *_U_ACO), 100)),
    Parameter("balance_weight", float, "Weight of the balance rate against the smoothness.",
              1, 10**9, {"adaptive-aco": 100}),
    Parameter("patience", int, "Iterations without a better line before evaporation slows.",
              1, 10**6, {"adaptive-aco": 5}),
    Parameter("evaporation_decay", float, "Factor by which evaporation then slows.",
              0, 1, {"adaptive-aco": 0.95}),
    Parameter("min_evaporation", float, "Lower limit of the slowing evaporation.",
              0, 1, {"adaptive-aco": 0.5}),
    Parameter("tours", int, "Iterations after which each thread's colony ends.",
              1, 10**6, {"adaptive-aco": 50}),
)
# fmt: on
