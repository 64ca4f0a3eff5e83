"""What an `Instance` holds, by task position, and how its arguments become that."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields
from typing import Any

from albp_rs.errors import InputError
from albp_rs.limits import MAX_OPERATORS, MAX_STATIONS, MAX_TASKS
from albp_rs.model import choices
from albp_rs.model.allowed import Ranges, parse_ranges
from albp_rs.model.graph import Pairs, find_loop, topological_order
from albp_rs.model.intake import Cell, Intake, Positions, bounded, cell, items, task_id
from albp_rs.model.numbers import Column, Exact, exact, positive, ratio, rounding_note, whole
from albp_rs.model.station_names import number_stations, station_number
from albp_rs.model.units import unit_name
from albp_rs.model.words import chain, quoted, safe


@dataclass(eq=False)
class Contents:
    """Checked data. Only `cache` changes once `gather` has returned."""

    ids: tuple[str, ...]
    index: dict[str, int]
    times: Column
    has_times: bool
    arcs: Pairs
    order: Sequence[int]
    together: Pairs
    apart: Pairs
    model_times: dict[str, dict[str, Exact]]
    cycle_time: Exact | None = None
    stations: int | None = None
    name: str | None = None
    time_unit: str | None = None
    labels: dict[str, str] = field(default_factory=dict)
    allowed: dict[str, Ranges] = field(default_factory=dict)
    attributes: dict[str, dict[str, Exact]] = field(default_factory=dict)
    limits: dict[str, Exact] = field(default_factory=dict)
    current_stations: dict[str, int] = field(default_factory=dict)
    columns: dict[str, tuple[Cell, ...]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    station_names: tuple[str, ...] = ()
    current_order: tuple[str, ...] = ()
    layout: str | None = None
    variances: dict[str, Exact] = field(default_factory=dict)
    service_level: Exact | None = None
    z: Exact | None = None
    operator_times: dict[str, dict[str, Exact]] = field(default_factory=dict)
    pinned_operators: dict[str, int] = field(default_factory=dict)
    current_operators: dict[str, int] = field(default_factory=dict)
    machines: dict[str, str] = field(default_factory=dict)
    setups: dict[tuple[str, str], Exact] = field(default_factory=dict)
    return_setups: dict[tuple[str, str], Exact] = field(default_factory=dict)
    sides: dict[str, str] = field(default_factory=dict)
    current_sides: dict[str, str] = field(default_factory=dict)
    crews: dict[str, int] = field(default_factory=dict)
    time_study: dict[str, dict[str, Exact]] = field(default_factory=dict)
    cache: dict[str, Any] = field(default_factory=dict)
    """What solving derives from the rest, kept so that a repeated call is cheap."""

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"cache": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Give a pickle of an earlier release the fields that it lacks."""
        if len(state) < len(self.__dataclass_fields__):
            made = [each for each in fields(self) if each.default_factory is not MISSING]
            state = {each.name: {} for each in made} | state
        self.__dict__.update(state)

    def column(self, by_id: Mapping[str, Exact]) -> Column:
        """Return values by task position, with 0 where there is none."""
        return Column.of([by_id.get(task, 0) for task in self.ids])


def gather(given: Mapping[str, Any]) -> Contents:
    """Check the arguments of `Instance`."""
    models = _named_columns(given["model_times"], "model_times")
    operators = _operators(given["operator_times"])
    has_times = given["times"] is not None
    if has_times:
        pairs = items(given["times"], "times (one for each of the tasks)")
        intake = Intake([key for key, _ in pairs])
    elif models or operators:
        what = "model_times" if models else "operator_times"
        keys = (key for times in (models or operators).values() for key, _ in items(times, what))
        intake = Intake(dict.fromkeys(map(task_id, keys)))
    else:
        raise InputError("An instance needs times: a dict from each task's id to its time.")
    model_times = {name: intake.numbers(v, f"{safe(name)} time") for name, v in models.items()}
    operator_times = {
        name: intake.numbers(v, f"{safe(name)} time") for name, v in operators.items()
    }
    if has_times:
        times = intake.times([value for _, value in pairs])
    else:
        times = (
            _mean(intake.ids, model_times) if models else least_times(intake.ids, operator_times)
        )

    arcs = given["precedences"]
    arcs = arcs.arcs if type(arcs) is Positions else intake.pairs(arcs, "precedences")
    order = topological_order(len(intake.ids), arcs)
    if len(order) < len(intake.ids):
        loop = chain([intake.ids[task] for task in find_loop(len(intake.ids), arcs)])
        intake.fault(f"The precedences form a loop: {loop}. Remove one of these arcs.")
    together, apart = _zones(intake, given, "together"), _zones(intake, given, "apart")
    contents = Contents(
        intake.ids, intake.index, times, has_times, arcs, order, together, apart, model_times
    )
    contents.operator_times = operator_times
    try:
        _add_settings(contents, intake, given)
        _add_task_data(contents, intake, given)
        _add_old_line(contents, intake, given)
        _add_operators_places(contents, given)
        _add_capacities(contents, intake, given)
    except InputError as error:
        if not intake.full:
            intake.fault(str(error))
    intake.finish()
    if intake.snapped:
        contents.notes += (rounding_note(intake.snapped),)
    return contents


def _named_columns(given: object, what: str) -> dict[str, Any]:
    return {} if given is None else {str(name): values for name, values in items(given, what)}


def _operators(given: object) -> dict[str, Any]:
    if given is None:
        return {}
    listed = items(given, "operator_times")
    operators = {task_id(name).strip(): times for name, times in listed}
    if "" in operators or len(operators) < len(listed):
        raise InputError("Each operator in operator_times needs a name that no other has.")
    return operators


def least_times(ids: Sequence[str], operators: Mapping[str, Mapping[str, Exact]]) -> Column:
    """Return each task's time with its fastest operator, or 0 if nobody can do it."""
    rows = operators.values()
    return Column.of([min((row[task] for row in rows if task in row), default=0) for task in ids])


def _mean(ids: Sequence[str], models: Mapping[str, Mapping[str, Exact]]) -> Column:
    sums = [sum(times.get(task, 0) for times in models.values()) for task in ids]
    return Column.of([ratio(total, len(models)) for total in sums])


def _zones(intake: Intake, given: Mapping[str, Any], rule: str) -> Pairs:
    """Read pairs whose order means nothing. A task is always together with itself."""
    pairs = intake.pairs(given[rule], rule)
    if not len(pairs):
        return pairs
    rows: dict[tuple[int, int], int] = {}
    for row, (first, second) in enumerate(pairs.tolist()):
        if first != second:
            rows.setdefault((min(first, second), max(first, second)), row)
        elif rule == "apart":
            intake.fault(f"Task {safe(intake.ids[first])} cannot be apart from itself.")
    return pairs[list(rows.values())]


def _add_settings(contents: Contents, intake: Intake, given: Mapping[str, Any]) -> None:
    if given["cycle_time"] is not None:
        contents.cycle_time = positive(given["cycle_time"], "The cycle time", intake.snapped)
    if given["stations"] is not None:
        contents.stations = whole(given["stations"], "The number of stations", 1, MAX_STATIONS)
    if given["name"] is not None:
        contents.name = str(given["name"])
    if given["time_unit"] is not None:
        contents.time_unit = unit_name(given["time_unit"], "The time unit")
    if given["layout"] is not None:
        contents.layout = choices.layout(given["layout"], "The layout")
    if given["service_level"] is not None:
        contents.service_level = choices.service_level(given["service_level"], "The service level")
    if given["z"] is not None:
        contents.z = choices.z(given["z"], "z")
    if notes := given["notes"]:
        contents.notes = _sentences(notes, "notes")
    if warnings := given["warnings"]:
        contents.warnings = _sentences(warnings, "warnings")


def _sentences(given: object, what: str) -> tuple[str, ...]:
    listed = [given] if isinstance(given, str) else bounded(given, 10 * MAX_TASKS, what)
    return tuple(map(str, listed))


def _add_task_data(contents: Contents, intake: Intake, given: Mapping[str, Any]) -> None:
    if given["labels"] is not None:
        contents.labels = intake.by_task(given["labels"], "label", lambda text, _: str(text))
    if given["allowed_stations"] is not None:
        allowed = intake.by_task(given["allowed_stations"], "allowed_stations", parse_ranges)
        contents.allowed = {task: ranges for task, ranges in allowed.items() if ranges}
    if given["time_study"] is not None:
        contents.time_study = intake.by_task(given["time_study"], "time study", _study)
    if given["variances"] is not None:
        contents.variances = intake.numbers(given["variances"], "variance")
    if given["machines"] is not None:
        kinds = intake.by_task(given["machines"], "machine", lambda kind, _: task_id(kind).strip())
        contents.machines = {task: kind for task, kind in kinds.items() if kind}
    if given["setups"] is not None:
        contents.setups = intake.by_pair(given["setups"], "setups")
    if given["return_setups"] is not None:
        contents.return_setups = intake.by_pair(given["return_setups"], "return_setups")
    if given["sides"] is not None:
        contents.sides = intake.by_task(given["sides"], "side", choices.side)
    if given["crews"] is not None:
        contents.crews = intake.by_task(
            given["crews"], "crew", lambda people, what: whole(people, what, 1, MAX_OPERATORS)
        )
    for header, cells in _named_columns(given["columns"], "columns").items():
        kept = tuple(map(cell, bounded(cells, MAX_TASKS, f"cells in column {quoted(header)}")))
        if len(kept) != len(intake.ids):
            intake.fault(
                f"Column {quoted(header)} has {len(kept)} cells for {len(intake.ids)} tasks."
            )
        contents.columns[header] = kept


def _study(given: object, what: str) -> dict[str, Exact]:
    return {
        str(name): exact(value, f"{what}: {quoted(name)}") for name, value in items(given, what)
    }


def _add_old_line(contents: Contents, intake: Intake, given: Mapping[str, Any]) -> None:
    if given["station_names"] is not None:
        names = tuple(map(task_id, bounded(given["station_names"], MAX_STATIONS, "station_names")))
        if "" in names or len(set(names)) < len(names):
            raise InputError("Each of the station_names must be given, and differ from the rest.")
        contents.station_names = names
    if given["current_stations"] is not None:
        stations = intake.by_task(given["current_stations"], "current station", lambda v, _: v)
        if not contents.station_names and any(map(_is_label, stations.values())):
            labels = {task: task_id(station).strip() for task, station in stations.items()}
            positions, contents.station_names = number_stations(labels.values())
            stations = {task: positions[label] for task, label in labels.items()}
        contents.current_stations = intake.by_task(
            stations,
            "current station",
            lambda station, what: station_number(station, contents.station_names, what),
        )
    if given["current_order"] is not None:
        listed = bounded(given["current_order"], MAX_TASKS, "tasks in current_order")
        found = dict.fromkeys(intake.position(task, "current_order") for task in listed)
        contents.current_order = tuple(intake.ids[at] for at in found if at is not None)
    if given["current_sides"] is not None:
        contents.current_sides = intake.by_task(
            given["current_sides"], "current side", choices.side
        )


def _add_operators_places(contents: Contents, given: Mapping[str, Any]) -> None:
    """Read where operators stand. Their times may come later, with a skills sheet."""
    for keyword in ("pinned_operators", "current_operators"):
        if given[keyword] is not None:
            places = {
                task_id(name).strip(): station_number(
                    station, contents.station_names, f"The station of {quoted(name)} in {keyword}"
                )
                for name, station in items(given[keyword], keyword)
            }
            setattr(contents, keyword, places)


def _is_label(station: object) -> bool:
    return isinstance(station, str) and any(map(str.isalpha, station))


def _add_capacities(contents: Contents, intake: Intake, given: Mapping[str, Any]) -> None:
    attributes = _named_columns(given["attributes"], "attributes")
    if given["spaces"] is not None:
        if "space" in attributes:
            intake.fault("Give the spaces once: as spaces or as attributes['space'].")
        attributes = {"space": given["spaces"], **attributes}
    for name, values in attributes.items():
        found = intake.numbers(values, safe(name))
        contents.attributes[name] = {task: found.get(task, 0) for task in intake.ids}
    for name, value in _named_columns(given["limits"], "limits").items():
        contents.limits[name] = intake.number(value, f"The limit on {safe(name)}")
        if name not in attributes and name not in contents.columns:
            intake.fault(f"There is a limit on {quoted(name)}, but no attribute of that name.")


def leave_times_out(arguments: dict[str, Any], ids: Iterable[str]) -> None:
    """Let the first model or operator fix the tasks and their order, skipped ones included."""
    group = "model_times" if arguments["model_times"] else "operator_times"
    name, times = next(iter(arguments[group].items()))
    arguments["times"] = None
    arguments[group] = {**arguments[group], name: {**dict.fromkeys(ids), **times}}
