import pytest

from albp_rs import Result
from albp_rs.report.verdict import verdict

LINE = {"method": "auto", "cycle_time": 10, "stations": [{"tasks": [t], "load": 6} for t in "abcd"]}
MOVED = {"moves": [{"task": t, "from": 1, "to": 2} for t in "ab"], "before": []}
RANGE = {"station_range": [3, 5]}


@pytest.mark.parametrize(
    ("status", "objective", "bound", "more", "phrase"),
    [
        ("optimal", "stations", 4, {}, "No line has fewer than 4 stations at a takt of 10."),
        ("feasible", "stations", 3, {}, "At least 3 stations must be used"),
        ("optimal", "stations", 4, {"max_moves": 2}, "No line with at most 2 moves has fewer"),
        ("optimal", "stations", 4, {"max_parallel": 2}, "4 stations, counting copies,"),
        ("optimal", "cycle_time", 10, {"station_range": [5, 5]}, "on 5 stations has a cycle"),
        ("feasible", "cycle_time", 8.5, {}, "below 8.5, so a better one could save at most 1.5."),
        ("optimal", "efficiency", 40, RANGE, "No line of 3 to 5 stations is more efficient."),
        ("feasible", "efficiency", 30, RANGE, "at most 80.0% efficient"),  # 24 / 30
        ("feasible", "stations", 4, MOVED | {"moves_lower_bound": 1}, "must move at least 1."),
        ("optimal", "stations", 4, MOVED | {"moves_lower_bound": 2}, "as good moves fewer."),
        (
            "optimal",
            "stations",
            4,
            {"operators_lower_bound": 4},
            "4 operators, and no line as good",
        ),
        ("feasible", "stations", 4, {"operators_lower_bound": 3}, "as good needs at least 3."),
        ("feasible", "stations", 4, {"stations_lower_bound": 2}, "has fewer than 4 operators"),
        (
            "optimal",
            "stations",
            4,
            {"settings": {"service_level": 0.9}},
            "each station 90% on time",
        ),
    ],
)
def test_it_says_what_is_proved(status, objective, bound, more, phrase):
    document = LINE | {"status": status, "objective": objective, "lower_bound": bound} | more
    said = verdict(Result.from_dict(document))
    assert phrase in said.detail
    assert (said.headline == "Proved optimal") == (status == "optimal")


def test_a_line_that_merely_exists_is_not_called_optimal():
    document = LINE | {"status": "optimal", "objective": "feasibility", "lower_bound": 3}
    assert verdict(Result.from_dict(document)).headline == "A line exists"


def test_unknown_does_not_claim_that_no_line_exists():
    said = verdict(Result.from_dict({"stations": [], "status": "unknown"}))
    assert said.headline.startswith("Unknown") and "nothing was proved" in said.detail
