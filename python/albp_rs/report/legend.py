"""What the colours and marks of a chart mean."""

from __future__ import annotations

from typing import NamedTuple

from albp_rs.report import palette
from albp_rs.report.stations import WASTE
from albp_rs.report.text import percent
from albp_rs.report.view import View


class Key(NamedTuple):
    """A swatch and its meaning. `kind` is that of a step, or ``plain``, ``back`` or ``moved``."""

    text: str
    fill: str
    kind: str = "plain"


def legend(view: View) -> list[Key]:
    """Return a key for each colour and outline in use."""
    keys = [
        Key(f"{share.name} {percent(share.share)}", share.colour) for share in view.colouring.shares
    ]
    plain = palette.GREY if keys else palette.BLUE
    if view.u_line:
        keys += [Key("Way out", plain), Key("Way back", plain, "back")]
    keys += [Key(WASTE[kind], palette.STEPS[kind], kind) for kind in view.waste]
    if any(station.margin for station in view.stations):
        keys.append(Key(view.margin_name, palette.STEPS["margin"], "margin"))
    if any(task.change for task in view.tasks.values()):
        keys.append(Key("Moved or new", plain, "moved"))
    return keys
