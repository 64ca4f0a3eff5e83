import threading
from dataclasses import replace

import pytest

from albp_rs import Instance, Interrupted, _core, sweep
from support.cases import arguments, random_case
from support.lines import hard_line, workshop
from support.oracle import optimum


@pytest.mark.parametrize("rule", ["apart", "parallel", "allowed", "each"])
def test_each_count_gets_its_shortest_cycle_time(rule):
    for seed in range(5):
        case = random_case(seed, (rule,), objective="efficiency")
        instance, options = arguments(case)
        results = sweep(instance, **options | {"stations": (1, 5)}, threads=1)
        best = [optimum(replace(case, stations=count)) for count in range(1, 6)]
        expected = [found and pytest.approx(float(found[0])) for found in best]
        assert [result.cycle_time for result in results] == expected


def test_the_default_range_ends_at_the_longest_task():
    assert [result.cycle_time for result in sweep(workshop())] == [146, 75, 55, 45, 41]


def test_the_default_range_ends_where_a_rule_stops_the_gains():
    results = sweep(workshop(together=[("weld", "grind")]))
    assert [result.cycle_time for result in results] == [146, 75, 71]


def test_the_default_range_of_a_long_line_lies_around_its_cycle_time():
    instance = Instance(dict.fromkeys(range(200), 1), cycle_time=5)
    assert [result.station_range[1] for result in sweep(instance, threads=1)] == [*range(31, 51)]


def test_more_stations_are_never_slower_however_short_the_run():
    cycles = [result.cycle_time for result in sweep(hard_line(80), (20, 40), time_limit=0)]
    assert len(cycles) == 21 and cycles == sorted(cycles, reverse=True)


def test_cancelling_ends_the_whole_sweep():
    cancel = threading.Event()
    cancel.set()
    assert len(sweep(workshop(), (1, 4), cancel=cancel)) == 1


def test_ctrl_c_keeps_the_finished_counts(monkeypatch):
    real = _core.solve

    def press_at_three(problem, objective, *rest):
        if objective.stations == (3, 3):
            raise KeyboardInterrupt
        return real(problem, objective, *rest)

    monkeypatch.setattr(_core, "solve", press_at_three)
    with pytest.raises(Interrupted) as caught:
        sweep(workshop(), (1, 5))
    assert [result.cycle_time for result in caught.value.results] == [146, 75, None]


def test_each_count_carries_the_takt():
    results = sweep(workshop(), demand=480, available="7.5h")
    assert {result.takt for result in results} == {56.25}
    assert [result.output for result in results] == [184, 360, 490, 600, 658]


def test_counts_past_the_time_limit_are_not_searched(monkeypatch):
    monkeypatch.setattr("albp_rs.solving.sweep._GRACE", 0)
    first, *rest = sweep(workshop(), (2, 4), time_limit=0)
    assert [result.stations for result in rest] == [first.stations] * 2
    assert [(result.status, result.lower_bound) for result in rest[1:]] == [("feasible", 41)]
    assert "time limit" in rest[0].notes[-1]
