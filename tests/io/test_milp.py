import re
from decimal import Decimal
from random import Random

import highspy
import pytest

from albp_rs import InputError, Instance, generate, solve
from albp_rs.io import milp
from albp_rs.io.milp import milp_text


@pytest.fixture
def optimum(tmp_path):
    """Return the optimum that HiGHS finds, and each task's station."""

    def solved(text):
        path = tmp_path / "model.lp"
        path.write_text(text, encoding="ascii")
        highs = highspy.Highs()
        highs.silent()
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        values = zip(highs.allVariableNames(), highs.allVariableValues(), strict=True)
        chosen = [name.split("_") for name, value in values if name[0] == "x" and value > 0.5]
        return round(highs.getObjectiveValue()), {int(i): int(j) for _, i, j in chosen}

    return solved


@pytest.mark.parametrize("seed", range(40))
def test_highs_finds_our_optimum_and_a_valid_line(optimum, seed):
    rng = Random(seed)
    count, cycle = rng.randint(1, 12), 10
    times = {task: rng.randint(0, cycle) for task in range(1, count + 1)}
    order = rng.sample(list(times), count)
    arcs = [(a, b) for at, a in enumerate(order) for b in order[at + 1 :] if rng.random() < 0.3]
    instance = Instance(times, arcs)
    stations, at = optimum(milp_text(instance, cycle))
    result = solve(instance, cycle_time=cycle, threads=1)
    assert (result.status, result.num_stations) == ("optimal", stations)
    assert set(at) == set(times)
    assert max(at.values()) <= stations
    assert all(at[a] <= at[b] for a, b in arcs)
    assert all(sum(times[t] for t in at if at[t] == j) <= cycle for j in at.values())


def test_the_optimum_can_lie_below_the_first_line(optimum):
    instance = Instance(dict(enumerate([5, 4, 3, 3, 3, 2])), cycle_time=10)
    text = milp_text(instance)
    assert "y_3" in text
    assert optimum(text)[0] == 2


@pytest.mark.parametrize(
    ("cycle_time", "stations"), [(0.3, 1), (Decimal("0.2999"), 2), (10**13, 1)]
)
def test_decimals_are_exact(optimum, cycle_time, stations):
    assert optimum(milp_text(Instance({"a": 0.1, "b": 0.2}), cycle_time))[0] == stations


def test_no_work_at_all_needs_one_station(optimum):
    assert optimum(milp_text(Instance({"a": 0, "b": 0}, [("b", "a")]), 5))[0] == 1


def test_ids_stay_inside_comments(optimum):
    text = milp_text(Instance({"a\nEnd": 3, "溶接": 3, "x" * 500: 3}), 6)
    assert optimum(text)[0] == 2
    assert max(map(len, text.splitlines())) <= 255


def test_long_rows_are_wrapped():
    assert max(map(len, milp_text(generate(150, cycle_time=10**8)).splitlines())) <= 255


@pytest.mark.parametrize(
    ("rule", "named"),
    [
        ({"together": [("a", "b")]}, "together"),
        ({"apart": [("a", "b")]}, "apart"),
        ({"allowed_stations": {"a": 2}}, "allowed stations"),
        ({"spaces": {"a": 1}, "limits": {"space": 2}}, "capacities"),
        ({"model_times": {"A": {"a": 1}}}, "mixed models"),
        ({"current_stations": {"a": 1}}, "rebalancing"),
        ({"cycle_time": None}, "--cycle-time"),
        ({"cycle_time": 1}, "no line"),
    ],
)
def test_what_cannot_be_modelled_is_named(rule, named):
    with pytest.raises(InputError, match=re.escape(named)):
        milp_text(Instance({"a": 1, "b": 2}, **{"cycle_time": 3} | rule))


def test_a_huge_model_is_refused(monkeypatch):
    monkeypatch.setattr(milp, "_MOST_TERMS", 100)
    with pytest.raises(InputError, match="over the limit of 100"):
        milp_text(generate(40))
