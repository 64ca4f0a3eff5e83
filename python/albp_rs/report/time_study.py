"""The arithmetic that turned a time study into standard times."""

from __future__ import annotations

from albp_rs.report.text import number, printable
from albp_rs.report.view import View

FORMULA = "Standard time = mean of the observations × rating × (1 + allowance) × frequency."


def study_table(view: View) -> dict[str, list[str]]:
    """Return each studied task's figures under their headers; nothing without a time study."""
    instance = view.result.instance
    if instance is None or not instance.time_study:
        return {}
    study = instance.time_study

    def column(key: str, usual: int, scale: int = 1, sign: str = "") -> list[str]:
        return [number(float(scale * row.get(key, usual))) + sign for row in study.values()]

    return {
        "Task": [printable(f"{task} {instance.labels.get(task, '')}").strip() for task in study],
        "Observations": column("observations", 1),
        view.headed("Mean"): column("observed", 0),
        "Rating": column("rating", 1, 100, "%"),
        "Allowance": column("allowance", 0, 100, "%"),
        "Frequency": column("frequency", 1),
        view.headed("Standard time"): [number(view.times[task]) for task in study],
    }
