import multiprocessing
import os
import tempfile
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import albp_rs
from albp_rs import AlbpError, InputError, solve_many
from support.many import FOREVER, endless, needing, wait_until, write_study


def processes(**keywords):
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"), **keywords)


def threads():
    return ThreadPoolExecutor(2)


class Counting(Executor):
    """Runs each call at once, and breaks after `most` of them."""

    def __init__(self, most=10**9):
        self.calls, self.most = 0, most

    def submit(self, function, *arguments):
        self.calls += 1
        future = Future()
        if self.calls > self.most:
            future.set_exception(ConnectionError("the link is down"))
        else:
            future.set_result(function(*arguments))
        return future


@pytest.mark.parametrize("make", [threads, processes])
def test_order_errors_and_stopping(make, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    instances = [needing(1 + at % 7) for at in range(300)]
    with make() as executor:
        error, *results = solve_many([albp_rs.Instance({"a": 1}), *instances], executor=executor)
        assert isinstance(error, InputError)
        assert [result.num_stations for result in results] == [i.num_tasks for i in instances]
        assert all(r.instance is i for r, i in zip(results, instances, strict=True))

        # Leaving the block waits for the workers, so it ends only if they are stopped.
        running = solve_many([needing(1), *[endless()] * 9], executor=executor, time_limit=FOREVER)
        assert next(running).num_stations == 1
        running.close()
    wait_until(lambda: not list(tmp_path.glob("albp-rs-*")))


def test_workers_need_none_of_our_files(tmp_path, monkeypatch):
    write_study(tmp_path / "here" / "a.csv", 4)
    monkeypatch.chdir(tmp_path / "here")
    albp_rs.solve(albp_rs.read("a.csv"), cycle_time=10).save("old.json")
    with processes(initializer=os.chdir, initargs=(tmp_path,)) as executor:
        [result] = solve_many(["a.csv"], executor=executor, cycle_time=12, from_result="old.json")
    assert (result.num_stations, len(result.before), len(result.moves)) == (2, 4, 3)
    assert result.instance.current_stations == {"t0": 1, "t1": 2, "t2": 3, "t3": 4}


def test_read_only_mappings_travel():
    instance = needing(4).replace(attributes={"bins": {"t0": 1, "t1": 1}}, limits={"bins": 1})
    [result] = solve_many([instance], executor=Counting(), cycle_time=24, limit=instance.limits)
    assert result.num_stations == 2


def test_small_instances_travel_in_groups_and_large_ones_alone():
    small, large = Counting(), Counting()
    assert len(list(solve_many([needing(2)] * 2000, executor=small))) == 2000
    assert small.calls < 200
    assert len(list(solve_many([needing(201)] * 12, executor=large))) == 12
    assert large.calls == 12


def test_a_broken_executor_is_reported_after_the_results_that_it_gave():
    results = solve_many(map(needing, range(1, 99)), executor=Counting(most=1))
    assert next(results).num_stations == 1
    with pytest.raises(AlbpError, match="the link is down"):
        next(results)


def test_an_executor_that_was_shut_down_is_reported():
    executor = threads()
    executor.shutdown()
    with pytest.raises(AlbpError, match="shutdown"):
        list(solve_many([needing(1)], executor=executor))


def test_progress_cannot_cross_to_another_process():
    with pytest.raises(InputError, match="another process"):
        solve_many([], executor=Counting(), progress=print)
