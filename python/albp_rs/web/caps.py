"""What one server allows its clients, all together and in one request."""

from dataclasses import dataclass, field

from albp_rs.solving.options import cores

MEGABYTE = 2**20


@dataclass(frozen=True)
class Caps:
    """Each is the flag ``--max-NAME`` of `serve`. Sizes are in MB."""

    body: int = 16
    time_limit: float = 60
    threads: int = field(default_factory=cores)
    memory: int = 1024
    solves: int = 2
    """Long searches that run at once."""
    queue: int = 16
    """Long searches that wait for their turn."""
