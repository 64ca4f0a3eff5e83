import multiprocessing
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from albp_rs import AlbpError, Instance, Interrupted, _core, check, solve
from support.lines import hard_line, workshop


def claim(monkeypatch, order, station, returning=(), **changes):
    """Make the core return a line of our choosing."""
    outcome = {
        "status": "optimal",
        "order": order,
        "station": station,
        "returning": [task in returning for task in range(len(order))],
        "copies": [1] * (max(station) + 1),
        "reversed": False,
        "lower_bound": max(station) + 1,
        "moves_lower_bound": 0,
        "second_bound": 0,
        "machines_lower_bound": 0,
        "iterations": 0,
        "history": [],
        "interrupt": None,
    }
    monkeypatch.setattr("albp_rs.solving.plain.serves", lambda _: False)
    monkeypatch.setattr(_core, "solve", lambda *_, **__: SimpleNamespace(**outcome | changes))
    return Instance({"a": 4, "b": 9, "c": 6}, [("a", "b"), ("b", "c")], cycle_time=10)


def test_a_wrong_line_is_never_returned(monkeypatch):
    with pytest.raises(AlbpError, match="Station 1 is overloaded"):
        solve(claim(monkeypatch, [0, 1, 2], [0, 0, 1]))


def test_optimal_needs_a_bound_that_meets_the_line(monkeypatch):
    assert solve(claim(monkeypatch, [0, 1, 2], [0, 1, 2], lower_bound=2)).status == "feasible"
    with pytest.raises(AlbpError, match="bound"):
        solve(claim(monkeypatch, [0, 1, 2], [0, 1, 2], lower_bound=4))


def test_reversed_lines_are_read_backwards(monkeypatch):
    result = solve(claim(monkeypatch, [2, 1, 0], [2, 1, 0], reversed=True))
    assert [station.tasks for station in result.stations] == [("a",), ("b",), ("c",)]
    result = solve(claim(monkeypatch, [2, 1, 0], [0, 1, 0], [0], reversed=True), layout="u")
    assert [(s.tasks, s.return_tasks) for s in result.stations] == [(("a",), ("c",)), ((), ("b",))]


def test_an_empty_station_is_listed_and_counted():
    result = solve(Instance({"a": 1}, allowed_stations={"a": 3}), cycle_time=1)
    assert [station.tasks for station in result.stations] == [(), (), ("a",)]
    assert (result.num_stations, result.lower_bound) == (3, 3)


def test_rebalancing_shows_before_after_and_the_moves():
    old = {
        "stations": [{"tasks": ["cut", "weld"]}, {"tasks": ["grind", "oil"]}, {"tasks": ["paint"]}]
    }
    result = solve(workshop(), cycle_time=62, from_result=old)
    assert [station.load for station in result.before] == [71, 30, 25]
    assert (result.status, result.moves) == ("optimal", (("cut", 1, 2),))
    assert "no longer among the tasks: oil" in result.notes[0]


def test_a_valid_old_line_is_never_made_worse():
    instance = hard_line(100)
    old = solve(instance, time_limit=0.2, threads=1)
    assert (
        solve(instance, from_result=old, time_limit=0, threads=1).num_stations <= old.num_stations
    )


def line_of(seed, threads=1):
    return solve(hard_line(60), seed=seed, iterations=3, threads=threads, time_limit=60).stations


@pytest.mark.parametrize("threads", [1, 2])
def test_the_same_seed_iterations_and_threads_give_the_same_line(threads):
    assert line_of(7, threads) == line_of(7, threads)


def test_threads_may_share_an_instance():
    instance = hard_line(25)

    def stations(cycle_time):
        return solve(instance, cycle_time=cycle_time, iterations=3, threads=1).stations

    cycles = range(1000, 1400, 10)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(stations, cycles)) == list(map(stations, cycles))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_solves_after_its_parent_used_threads():
    expected = line_of(1, threads=2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(line_of, (1, 2)).get(timeout=60) == expected


def test_progress_is_in_the_users_units_and_another_thread_can_cancel():
    whole = hard_line()
    instance = whole.replace(times={task: time / 8 for task, time in whole.times.items()})
    seen, cancel = [], threading.Event()

    def watch(progress):
        seen.append(progress)
        if progress.best is not None:
            threading.Thread(target=cancel.set).start()

    result = solve(instance, stations=200, time_limit=600, threads=1, progress=watch, cancel=cancel)
    assert result.status == "feasible"
    assert instance.total_time / 200 <= seen[-1].lower_bound <= result.lower_bound
    assert result.history[-1].best == result.cycle_time <= seen[-1].best


def test_ctrl_c_keeps_the_best_line():
    def press(progress):
        if progress.best is not None:
            signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(Interrupted) as caught:
            solve(hard_line(), time_limit=600, threads=1, progress=press)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert isinstance(caught.value, KeyboardInterrupt)
    assert check(hard_line(), caught.value.result).valid
    assert pickle.loads(pickle.dumps(caught.value)).result == caught.value.result


def test_an_error_in_the_callback_ends_the_run_and_is_raised():
    with pytest.raises(ZeroDivisionError):
        solve(hard_line(), time_limit=600, threads=1, progress=lambda _: 1 / 0)


def test_the_longest_chain_needs_no_recursion():
    count = 20_000
    arcs = [(task + 1, task) for task in range(count - 1)]
    instance = Instance.from_arrays([1] * count, arcs, together=[(0, 5)])
    assert solve(instance, cycle_time=100, threads=1, time_limit=1).num_stations == 200


def test_lack_of_memory_is_a_clear_error(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(_core, "solve_plain", exhausted)
    monkeypatch.setattr(_core, "solve", exhausted)
    with pytest.raises(AlbpError, match="--memory-limit"):
        solve(workshop(), cycle_time=62)
