"""Reading and writing instances. Private but for `albp_rs.read`.

`formats` turns bytes into sheets of cells, `table` turns sheets into an instance, and `writing`
goes the other way.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["instance_table", "read", "read_line", "read_skills", "table_to_csv", "write_instance"]

# Loaded on first use, so that a command pays only for what it runs.
_HOMES = {
    "instance_table": "writing.table",
    "read": "reader",
    "read_line": "line",
    "read_skills": "companions",
    "table_to_csv": "writing.sheets",
    "write_instance": "writing.files",
}

if TYPE_CHECKING:
    from albp_rs.io.companions import read_skills
    from albp_rs.io.line import read_line
    from albp_rs.io.reader import read
    from albp_rs.io.writing.files import write_instance
    from albp_rs.io.writing.sheets import table_to_csv
    from albp_rs.io.writing.table import instance_table
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
