"""Each long solve here has a limit of ten minutes, so a test that waited for one would time out."""

import select
import signal
import sys
import time

import pytest

import albp_rs
from support.command import run
from support.server import HARD, SMALL, reply, serving


def long(seconds=600):
    return {"instance": HARD, "options": {"method": "aco-bs", "time_limit": seconds, "threads": 1}}


@pytest.fixture
def narrow():
    with serving("--max-solves", 1, "--max-queue", 1, "--max-time-limit", 600) as server:
        yield server


def fill(server):
    """Send three long solves. Return the reply to the one refused, and the other connections."""
    connections = [server.send("/v1/solve", long()) for _ in range(3)]
    (ready,), _, _ = select.select([each.sock for each in connections], [], [], 60)
    others = [each for each in connections if each.sock is not ready]
    return reply(next(each for each in connections if each.sock is ready)), others


def test_a_full_queue_refuses_long_solves_and_still_serves_quick_ones(narrow):
    refused, others = fill(narrow)
    assert (refused.status, refused.headers["Retry-After"]) == (429, "1")
    assert "queue" in refused.json()["detail"]
    # On a crowded machine even a quick solve can be taken for a long one.
    assert any(narrow.call("/v1/solve", {"instance": SMALL}).status == 200 for _ in range(5))
    for connection in others:
        connection.close()


def test_clients_that_go_away_free_their_slots(narrow):
    for connection in fill(narrow)[1]:
        connection.close()
    time.sleep(1)
    both = [narrow.send("/v1/solve", long(0.5)) for _ in range(2)]
    for connection in both:
        result = reply(connection).json()
        # The one that had to queue is given its whole time limit as well.
        assert result["status"] == "feasible" and result["seconds"] > 0.4


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
def test_ctrl_c_answers_with_the_best_line_and_ends_cleanly(narrow):
    _, others = fill(narrow)
    narrow.process.send_signal(signal.SIGINT)
    served, waiting = sorted(map(reply, others), key=lambda each: each.status)
    assert (served.json()["status"], waiting.status) == ("feasible", 503)
    assert narrow.process.wait(30) == 0


def test_a_port_in_use_is_named(server, tmp_path):
    done = run(f"serve --no-browser --port {server.port}", tmp_path)
    assert (done.returncode, f"Port {server.port} is in use" in done.stderr) == (2, True)


def test_a_small_request_that_turns_out_long_gets_its_whole_time(server):
    instance = albp_rs.generate(40, distribution="middle").to_dict()
    body = {"instance": instance, "options": {"method": "aco-bs", "time_limit": 0.5}}
    for _ in range(25):  # However the last small request went, the next is then tried at once.
        server.call("/v1/solve", {"instance": SMALL})
    assert server.call("/v1/solve", body).json()["seconds"] > 0.4
