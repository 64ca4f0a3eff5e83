"""The options that a request may give, and the caps on them.

They are listed one by one, because `solve` also has keywords that open files or call back.
"""

from collections.abc import Mapping
from typing import Any

from albp_rs.errors import InputError
from albp_rs.model.words import quoted, suggestion
from albp_rs.parameters import PARAMETERS
from albp_rs.solving import values
from albp_rs.solving.options import Options
from albp_rs.web.caps import MEGABYTE, Caps

_NUMBER = ("number", "string")
_WHOLE = ("integer", "string")
_FILES = ("from_result", "skills")
"""In Python these may be paths. A request gives their contents."""

JSON_TYPES: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(["cycle_time", "demand", "available", "oee", "space_limit"], _NUMBER),
    **dict.fromkeys(["service_level", "z", "cv", "time_limit", "memory_limit"], _NUMBER),
    **dict.fromkeys(["max_parallel", "max_moves", "max_machines", "max_operators"], _WHOLE),
    **dict.fromkeys(["iterations", "threads", "seed"], _WHOLE),
    **dict.fromkeys(["layout", "mix_rule", "time_unit"], ("string",)),
    **dict.fromkeys(["method", "direction", "smooth"], ("string",)),
    **dict.fromkeys(["limit", "mix", "machine_stock", "changeover", "walk"], ("object",)),
    **dict.fromkeys(["absent", "lock"], ("array", "string")),
    "stations": (*_WHOLE, "array"),
    **dict.fromkeys([*_FILES, "pin_operator"], ("object",)),
    **dict.fromkeys(["fewest_machines", "strict"], ("boolean",)),
    **dict.fromkeys((parameter.name for parameter in PARAMETERS), ("number",)),
}
_PYTHON_TYPES = {
    "number": (int, float),
    "integer": (int, float),
    "string": (str,),
    "object": (dict,),
    "array": (list,),
    "boolean": (bool,),
}


def permitted(given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that are not null, or refuse one that a request may not give."""
    options = {name: value for name, value in given.items() if value is not None}
    for name, value in options.items():
        if name not in JSON_TYPES:
            hint = suggestion(name, JSON_TYPES)
            raise InputError(f"A request has no option {quoted(name)}.{hint}")
        if not any(type(value) in _PYTHON_TYPES[kind] for kind in JSON_TYPES[name]):
            hint = " Send the document; a request cannot name a file." * (name in _FILES)
            kinds = " or ".join(JSON_TYPES[name])
            raise InputError(f"{name} must be a JSON {kinds}, not {quoted(value)}.{hint}")
    return options


def capped(options: Mapping[str, Any], caps: Caps) -> dict[str, Any]:
    """Refuse a search that asks for more than the caps, and lower the defaults to them."""
    memory = values.memory_bytes(options.get("memory_limit", Options.memory_limit)) / MEGABYTE
    asked = Options(
        time_limit=options.get("time_limit", Options.time_limit),
        threads=options.get("threads", caps.threads),
    )
    lowered = {}
    for name, value, cap, unit, flag in (
        ("time_limit", asked.time_limit, caps.time_limit, " s", "time-limit"),
        ("threads", asked.threads or 1, caps.threads, "", "threads"),
        ("memory_limit", memory, caps.memory, " MB", "memory"),
    ):
        if name in options and value > cap:
            raise InputError(f"{name} is over this server's limit of {cap:g}{unit} (--max-{flag}).")
        if name not in options and value >= cap:
            lowered[name] = cap
    return {**options, **lowered}
