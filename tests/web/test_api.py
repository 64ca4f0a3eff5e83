import json

import jsonschema
import pytest

import albp_rs
from albp_rs.parameters import PARAMETERS
from albp_rs.solving.options import KEYWORDS
from albp_rs.web.caps import Caps
from albp_rs.web.options import JSON_TYPES, capped
from support.server import SMALL

LINE = {"stations": [{"tasks": ["cut", "weld"]}, {"tasks": ["grind", "paint", "pack"]}]}


def test_solve_returns_the_document_that_python_does(server):
    options = {"stations": 2, "layout": "u", "threads": 1, "mix": None}
    served = server.call("/v1/solve", {"instance": SMALL, "options": options}).json()
    direct = albp_rs.solve(albp_rs.Instance.from_dict(SMALL), **options).to_dict()
    assert served.keys() == direct.keys()
    assert (served["status"], served["stations"]) == ("optimal", direct["stations"])


def test_a_problem_without_a_line_is_no_error(server):
    reply = server.call("/v1/solve", {"instance": SMALL, "options": {"cycle_time": 40}})
    assert (reply.status, reply.json()["status"]) == (200, "infeasible")


def test_an_old_line_is_sent_as_a_document(server):
    options = {"from_result": LINE, "cycle_time": 75}
    assert server.call("/v1/solve", {"instance": SMALL, "options": options}).json()["moves"] == []


def test_check_names_what_is_broken(server):
    verdict = server.call("/v1/check", {"instance": SMALL, "line": LINE}).json()
    assert not verdict["valid"]
    assert "Station 1 is overloaded" in verdict["violations"][0]
    body = {"instance": SMALL, "line": LINE, "options": {"cycle_time": 75}}
    assert server.call("/v1/check", body).json()["valid"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"{", "not valid JSON"),
        (b"", "must be a JSON object"),
        (b"\xff\xfe", "UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"instance": {}, "instance": {}}', "repeated"),
        ({}, "needs 'instance'"),
        ({"instance": SMALL, "option": {}}, "Did you mean 'options'?"),
        ({"instance": SMALL, "options": []}, "needs 'options'"),
        ({"instance": {"tasks": [{"id": "a", "time": -1}]}}, "-1"),
        ({"instance": SMALL, "options": {"cycletime": 1}}, "Did you mean 'cycle_time'?"),
        ({"instance": SMALL, "options": {"cancel": True}}, "no option 'cancel'"),
        ({"instance": SMALL, "options": {"cycle_time": [1]}}, "number or string"),
        ({"instance": SMALL, "options": {"time_limit": 61}}, "limit of 60 s"),
        ({"instance": SMALL, "options": {"time_limit": "inf"}}, "limit of 60 s"),
        ({"instance": SMALL, "options": {"time_limit": float("nan")}}, "time_limit"),
        ({"instance": SMALL, "options": {"threads": 3}}, "limit of 2"),
        ({"instance": SMALL, "options": {"memory_limit": "1GB"}}, "limit of 200 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_request_gets_422_and_its_cause(server, body, cause):
    reply = server.call("/v1/solve", body)
    assert reply.status == 422
    assert cause in reply.json()["detail"]


def test_defaults_are_lowered_to_the_caps():
    caps = Caps(time_limit=2, threads=3, memory=100)
    assert capped({}, caps) == {"time_limit": 2, "threads": 3, "memory_limit": 100}
    assert capped({"time_limit": 1}, caps)["time_limit"] == 1


def test_no_request_can_name_a_file(server, tmp_path):
    (line := tmp_path / "line.json").write_text(json.dumps(LINE))
    (tasks := tmp_path / "tasks.json").write_text(json.dumps(SMALL))
    for path, body in [
        ("solve", {"instance": str(tasks)}),
        ("solve", {"instance": SMALL, "options": {"from_result": str(line)}}),
        ("solve", {"instance": SMALL, "options": {"skills": str(tasks)}}),
        ("check", {"instance": SMALL, "line": str(line)}),
    ]:
        reply = server.call(f"/v1/{path}", body)
        assert (reply.status, "cannot name a file" in reply.json()["detail"]) == (422, True)


def test_a_line_cannot_name_a_file_in_its_settings(server, tmp_path):
    (old := tmp_path / "line.json").write_text(json.dumps(LINE))
    line = LINE | {"settings": {"from_result": str(old)}}
    assert "before" not in server.call("/v1/check", {"instance": SMALL, "line": line}).json()


def test_every_keyword_of_solve_is_served_but_those_for_python():
    keywords = {*KEYWORDS, *(parameter.name for parameter in PARAMETERS)}
    assert keywords - JSON_TYPES.keys() == {"progress", "cancel"}


def test_the_openapi_document_describes_real_calls_and_needs_no_network(server):
    document = server.call("/openapi.json").json()
    assert "://" not in json.dumps(document)
    for path, body in [
        ("/v1/solve", {"instance": SMALL, "options": {"stations": "2..4", "limit": None}}),
        ("/v1/check", {"instance": SMALL, "line": LINE}),
    ]:
        operation = document["paths"][path]["post"]
        sent, returned = operation["requestBody"], operation["responses"]["200"]
        for value, part in ((body, sent), (server.call(path, body).json(), returned)):
            schema = part["content"]["application/json"]["schema"]
            jsonschema.validate(value, schema | {"components": document["components"]})
