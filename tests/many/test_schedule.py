from concurrent.futures import Future
from threading import Event

from albp_rs import AlbpError
from albp_rs.many.jobs import Job
from albp_rs.many.pool import Pool, WorkerLost
from albp_rs.many.schedule import Schedule
from albp_rs.many.work import solve_group
from support.many import needing


class Fragile(Pool):
    """Its workers die of any group that holds an instance of 13 tasks."""

    def __init__(self):
        super().__init__(1)
        self.fatal_sizes = []

    def submit(self, jobs):
        future = Future()
        if any(job.instance.num_tasks == 13 for job in jobs):
            self.fatal_sizes.append(len(jobs))
            future.set_exception(WorkerLost())
        else:
            future.set_result(solve_group(jobs, self.patience, Event()))
        return future

    def close(self, unfinished):
        assert unfinished == []


def test_an_instance_that_kills_its_workers_takes_no_other_with_it():
    counts, pool = [*[2] * 300, 13, *[3] * 300], Fragile()
    jobs = (Job(needing(count), {"threads": 1}) for count in counts)
    outcomes = list(Schedule(jobs, pool, None).outcomes())
    assert pool.fatal_sizes[-1] == 1
    assert isinstance(outcomes.pop(300), AlbpError)
    assert [result.num_stations for result in outcomes] == [2] * 300 + [3] * 300


def test_a_group_hands_back_what_it_has_no_patience_for():
    jobs = [Job(needing(count), {}) for count in (1, 2, 3)]
    assert [r.num_stations for r in solve_group(jobs, 0, Event()).outcomes] == [1]
    assert [r.num_stations for r in solve_group(jobs, 3600, Event()).outcomes] == [1, 2, 3]
