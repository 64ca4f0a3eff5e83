"""What opening a file has to say about it."""

from __future__ import annotations

import dataclasses


@dataclasses.dataclass
class Remarks:
    """Notes state what is certain. Warnings state a doubt, and the flag that settles it."""

    notes: list[str] = dataclasses.field(default_factory=list)
    warnings: list[str] = dataclasses.field(default_factory=list)
