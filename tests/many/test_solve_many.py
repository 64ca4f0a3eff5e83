import itertools
import os
import pickle
import signal
import subprocess
import sys
import threading
import weakref

import pytest

import albp_rs
from albp_rs import AlbpError, InputError, solve_many
from support.many import FOREVER, endless, needing, write_study


def our_threads():
    return [thread for thread in threading.enumerate() if thread.name == "albp-rs"]


def test_results_come_in_input_order_though_the_first_is_slowest():
    counts = [1 + at % 9 for at in range(700)]
    items = itertools.chain([(endless(), {"time_limit": 0.2})], map(needing, counts))
    first, *rest = solve_many(items, workers=3)
    assert first.instance is endless()
    assert [result.num_stations for result in rest] == counts
    assert our_threads() == []


def test_each_line_is_the_one_that_solve_gives():
    instances = [albp_rs.generate(20, seed=seed) for seed in range(30)]
    alone = [albp_rs.solve(instance, threads=1, iterations=50) for instance in instances]
    together = solve_many(instances, iterations=50)
    assert [result.stations for result in together] == [result.stations for result in alone]


def test_no_instances_give_no_results():
    assert list(solve_many([])) == []


def test_an_item_may_be_a_path_and_may_have_its_own_options(tmp_path):
    write_study(tmp_path / "a.csv", 4)
    items = [tmp_path / "a.csv", (str(tmp_path / "a.csv"), {"cycle_time": 24}), needing(6)]
    assert [result.num_stations for result in solve_many(items, cycle_time=12)] == [2, 1, 3]


def test_an_item_may_complete_the_shared_options():
    items = [(needing(4), {"demand": 10}), (needing(4), {"demand": 5})]
    assert [result.cycle_time for result in solve_many(items, available=120)] == [12, 24]


@pytest.mark.parametrize(
    ("bad", "mention"),
    [
        (albp_rs.Instance({"a": 1}), "cycle time"),
        ("absent.csv", "absent.csv"),
        (None, "Expected an Instance"),
        ((needing(1), {"cycle_tme": 3}), "Did you mean 'cycle_time'"),
        ((needing(1), {"cancel": threading.Event()}), "solve_many itself"),
    ],
)
def test_a_bad_item_yields_its_error_and_the_rest_go_on(bad, mention):
    before, error, after = solve_many([needing(2), bad, needing(3)])
    assert (before.num_stations, after.num_stations) == (2, 3)
    assert isinstance(error, InputError)
    assert mention in str(pickle.loads(pickle.dumps(error)))


def test_an_unforeseen_failure_is_confined_to_its_instance():
    failing = (endless(), {"progress": lambda _: 1 / 0, "time_limit": FOREVER})
    error, after = solve_many([failing, needing(3)])
    assert type(error) is AlbpError
    assert "ZeroDivisionError" in str(error)
    assert after.num_stations == 3


@pytest.mark.parametrize(
    ("instances", "options"),
    [
        ([], {"time_limit": -1}),
        ([], {"time_limt": 1}),
        ([], {"workers": 0}),
        ([], {"executor": "tcp://127.0.0.1:1"}),
        ("line.csv", {}),
        (needing(1), {}),
    ],
)
def test_a_wrong_call_is_refused_before_any_iteration(instances, options):
    with pytest.raises(InputError):
        solve_many(instances, **options)


def test_results_before_a_failing_source_are_not_lost():
    def source():
        yield from map(needing, range(1, 6))
        raise OSError("the database went away")

    results = solve_many(source())
    assert [next(results).num_stations for _ in range(5)] == [1, 2, 3, 4, 5]
    with pytest.raises(OSError, match="went away"):
        next(results)


def test_an_endless_source_is_read_a_bounded_way_ahead_and_let_go_of():
    alive, most = weakref.WeakValueDictionary(), 0

    def source():
        yield endless(), {"time_limit": 0.3}
        for number in itertools.count():
            alive[number] = instance = needing(2)
            yield instance

    for _ in itertools.islice(solve_many(source(), workers=2), 3000):
        most = max(most, len(alive))
    assert 0 < most <= 2 * 256 + 2 * 64


def test_hard_instances_in_one_group_are_shared_out_again():
    threads = set()
    hard = albp_rs.generate(200, distribution="middle", order_strength=0.2)
    options = {"time_limit": 0.1, "progress": lambda _: threads.add(threading.get_ident())}
    results = list(solve_many([*[needing(2)] * 500, *[(hard, options)] * 8], workers=2))
    assert all(isinstance(result, albp_rs.Result) for result in results)
    assert len(threads) == 2


def test_closing_early_stops_the_running_solves():
    results = solve_many([needing(1), *[endless()] * 9], time_limit=FOREVER)
    assert next(results).num_stations == 1
    results.close()
    assert our_threads() == []


def test_cancel_ends_the_iteration():
    cancel = threading.Event()
    items = [(endless(), {"progress": lambda _: cancel.set()})] * 9
    assert list(solve_many(items, time_limit=FOREVER, cancel=cancel)) == []
    assert our_threads() == []


UNFINISHED = f"""
import albp_rs
hard = albp_rs.generate(1000, distribution="middle")
results = albp_rs.solve_many([albp_rs.generate(3), *[hard] * 9], time_limit={FOREVER})
print(next(results).status, flush=True)
"""


def test_a_program_that_leaves_the_generator_unfinished_exits():
    done = subprocess.run([sys.executable, "-c", UNFINISHED], capture_output=True, timeout=120)
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, b"optimal", b"")


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_stops_every_worker():
    once = threading.Lock()

    def interrupt(_):
        if once.acquire(blocking=False):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        list(solve_many([endless()] * 9, time_limit=FOREVER, progress=interrupt))
    assert our_threads() == []
