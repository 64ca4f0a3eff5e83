"""Assembly line balancing with a Rust core.

Only the names in ``__all__`` and in ``albp_rs.plot`` are public, and `save` and `save_comparison`
of ``albp_rs.report``.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from albp_rs.errors import AlbpError, InputError, Interrupted

__all__ = [
    "AlbpError",
    "InputError",
    "Instance",
    "Interrupted",
    "Result",
    "Station",
    "__version__",
    "check",
    "generate",
    "read",
    "solve",
    "solve_arrays",
    "solve_many",
    "sweep",
]

# Loaded on first use, so that a command pays only for what it runs.
_HOMES = {
    "Instance": "model.instance",
    "Result": "model.result",
    "Station": "model.station",
    "__version__": "_core",
    "check": "solving.check",
    "generate": "generator",
    "read": "io",
    "solve": "solving.solve",
    "solve_arrays": "many.arrays",
    "solve_many": "many",
    "sweep": "solving.sweep",
}

if TYPE_CHECKING:
    from albp_rs._core import __version__
    from albp_rs.generator import generate
    from albp_rs.io import read
    from albp_rs.many import solve_many
    from albp_rs.many.arrays import solve_arrays
    from albp_rs.model.instance import Instance
    from albp_rs.model.result import Result
    from albp_rs.model.station import Station
    from albp_rs.solving.check import check
    from albp_rs.solving.solve import solve
    from albp_rs.solving.sweep import sweep
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'albp_rs' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"albp_rs.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
