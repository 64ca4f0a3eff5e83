"""What a result minimised, and how much of that is proved."""

from albp_rs.model.numbers import plain, recovered, show
from albp_rs.model.result import Result
from albp_rs.model.station import Aim
from albp_rs.model.words import counted

_BEST = {
    "stations": "the fewest stations",
    "cycle_time": "the shortest cycle time",
    "efficiency": "the highest efficiency",
    "operators": "the fewest operators",
    "machines": "the fewest machines",
    "moves": "the fewest moves",
}


def aims(result: Result) -> tuple[Aim, ...]:
    """Return the aims of a result's line. Asking whether a line exists minimises nothing."""
    if not result.stations:
        return ()
    cycle = result.cycle_time or 0
    counted_stations = max(result.num_copies, (result.station_range or (0,))[0])
    values = {
        "stations": result.num_copies,
        "cycle_time": cycle,
        "efficiency": plain(counted_stations * recovered(cycle)),
        "operators": result.num_operators,
        "machines": sum(result.machines.values()),
        "moves": len(result.moves or ()),
    }
    first = result.objective if result.stations_lower_bound is None else "operators"
    bounds = [
        (first, None if first == "feasibility" else result.lower_bound or 0),
        ("operators", result.operators_lower_bound),
        ("stations", result.stations_lower_bound),
        ("moves", None if result.moves is None else result.moves_lower_bound or 0),
        ("machines", result.machines_lower_bound),
    ]
    # The status comes from exact numbers, which these floats only approach.
    return tuple(
        Aim(name, values[name], values[name] if result.status == "optimal" else bound)
        for name, bound in bounds
        if bound is not None
    )


def proof(result: Result) -> str:
    """Return a sentence on each aim. A later aim is judged among lines as good in the earlier."""
    if result.status == "infeasible":
        return "Proved: no line exists."
    if result.status == "unknown":
        return "Nothing is proved."
    sentences = []
    if result.objective == "feasibility":
        sentences.append(f"Proved: a line of {counted(result.num_copies, 'station')} exists.")
    for at, aim in enumerate(result.aims):
        best = _BEST[aim.name] + (" among lines that are as good" if at else "")
        unit = result.time_unit if aim.name in ("cycle_time", "efficiency") else None
        value, bound = show(aim.value, unit), show(aim.lower_bound, unit)
        if aim.name == "efficiency":
            value = f"stations x cycle time = {value}"
        sentences.append(
            f"Proved: {best} ({value})."
            if aim.proved
            else f"Not proved: {best} ({value}, against a lower bound of {bound})."
        )
    return " ".join(sentences)
