"""A real Dask scheduler and workers: separate processes, on the loopback address only."""

import json
import os
import socket
import subprocess
import sys
from contextlib import closing

import pytest

import albp_rs
from albp_rs import solve_many
from support.many import (
    BATCH,
    FOREVER,
    endless,
    needing,
    run_batch,
    stored,
    wait_until,
    write_study,
)

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes, self.client = folder, {}, None

    def start(self):
        card = self.folder / "scheduler.json"
        self.spawn("scheduler", "scheduler", "--port", "0", "--scheduler-file", card)
        wait_until(lambda: card.exists() and card.read_text().endswith("}"))
        self.address = json.loads(card.read_text())["address"]
        assert self.address.startswith("tcp://127.0.0.1:")
        self.client = distributed.Client(self.address, set_as_default=False)

    def spawn(self, name, *arguments):
        # Each runs in a folder of its own, where the client's relative paths lead nowhere.
        (self.folder / name).mkdir()
        self.processes[name] = subprocess.Popen(
            [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK],
            cwd=self.folder / name,
            env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder / name)},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

    def have_workers(self, count):
        for _ in range(count - len(self.client.nthreads())):
            name = f"worker{len(self.processes)}"
            self.spawn(name, "worker", self.address, "--name", name, "--nthreads=1", "--no-nanny")
        self.client.wait_for_workers(count, timeout=120)

    def kill_a_busy_worker(self):
        address = wait_until(self.busy)[0]
        name = self.client.run(lambda dask_worker: dask_worker.name, workers=[address])[address]
        self.processes[name].kill()
        wait_until(lambda: address not in self.client.nthreads())

    def busy(self):
        counts = self.client.run(lambda dask_worker: len(dask_worker.state.executing))
        return [address for address, count in counts.items() if count]

    def close(self):
        if self.client is not None:
            self.client.close()
        for process in self.processes.values():
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with closing(Cluster(tmp_path_factory.mktemp("dask"))) as cluster:
        cluster.start()
        yield cluster


def test_a_worker_killed_in_mid_run_loses_nothing(cluster):
    cluster.have_workers(2)
    counts = [1 + at % 9 for at in range(400)]
    items = [needing(1), (endless(), {"time_limit": 2}), *map(needing, counts)]
    results = solve_many(items, executor=cluster.client)
    first = next(results)
    cluster.kill_a_busy_worker()
    slow, *rest = results
    assert len(cluster.client.nthreads()) == 1
    assert first.num_stations == 1
    assert albp_rs.check(endless(), slow).valid
    assert [result.num_stations for result in rest] == counts


def test_closing_early_frees_the_workers(cluster):
    cluster.have_workers(1)
    items = [needing(1), *[endless()] * 5]
    results = solve_many(items, executor=cluster.client, time_limit=FOREVER)
    assert next(results).num_stations == 1
    wait_until(cluster.busy)
    results.close()
    wait_until(lambda: not cluster.busy())
    [after] = solve_many([needing(3)], executor=cluster.client)
    assert after.num_stations == 3


def test_batch_uses_the_scheduler_and_sends_it_no_paths(cluster, tmp_path):
    cluster.have_workers(1)
    for tasks in range(2, 6):
        write_study(tmp_path / "lines" / f"{tasks}.csv", tasks)
    with distributed.get_task_stream(cluster.client) as stream:
        arguments = ["--cycle-time", 10, "-o", "out.jsonl", "--scheduler", cluster.address]
        done = run_batch(tmp_path, "lines", *arguments)
    assert done.returncode == 0, done.stderr
    assert [line["num_stations"] for line in stored(tmp_path / "out.jsonl")] == [2, 3, 4, 5]
    assert any(task["key"].startswith("albp-rs") for task in stream.data)


def test_a_scheduler_that_does_not_answer_is_a_clear_error(tmp_path):
    write_study(tmp_path / "a.csv", 2)
    env = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "0.2s"}
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        done = run_batch(tmp_path, "a.csv", "--scheduler", address, env=env)
    assert done.returncode == 2
    assert f"Cannot reach a Dask scheduler at '{address}'" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_scheduler_that_dies_is_a_clear_error(tmp_path):
    write_study(tmp_path / "a.csv", 2)
    with closing(Cluster(tmp_path)) as cluster:
        cluster.start()
        command = [*BATCH, "a.csv", "--cycle-time", "10", "--scheduler", cluster.address]
        batch = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True)
        cluster.processes["batch"] = batch
        wait_until(
            lambda: cluster.client.run_on_scheduler(
                lambda dask_scheduler: len(dask_scheduler.tasks)
            )
        )
        cluster.client.close()
        cluster.processes["scheduler"].kill()
        _, said = batch.communicate(timeout=120)
    assert batch.returncode == 1
    assert "no workers yet" in said and "Error: The executor failed" in said
    assert "Traceback" not in said
