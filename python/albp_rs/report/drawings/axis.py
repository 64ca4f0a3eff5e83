"""Round numbers for a chart's axis."""

from __future__ import annotations

import math


def ticks(top: float, most: int = 6) -> list[float]:
    """Return evenly spaced round values from 0, the last of which is at least `top`."""
    top = top or 1
    power = 10.0 ** math.floor(math.log10(top / most))
    step = next(size * power for size in (1, 2, 2.5, 5, 10, 20) if size * power * most >= top)
    return [round(step * index, 12) for index in range(math.ceil(top / step) + 1)]
