"""What the page asks of the server, without a browser."""

import base64
import json
import random
import shlex
import subprocess
import zipfile
from io import BytesIO

import pytest

import albp_rs
from albp_rs.web.caps import Caps
from albp_rs.web.workbench import examples
from albp_rs.web.workbench.bench import Bench
from albp_rs.web.workbench.commands import Commands
from albp_rs.web.workbench.moves import Move
from albp_rs.web.workbench.reading import Source
from albp_rs.web.workbench.routes import Change
from albp_rs.web.workbench.searching import WatchedSearch
from albp_rs.web.workbench.view import describe
from support.command import COMMAND
from support.server import SMALL

THREE = [["cut", "grind"], ["weld"], ["paint", "pack"]]
"""Grinding comes too early. Cutting and welding do not fit together."""


def bench_of(stations, instance=SMALL, **more):
    line = {"stations": [{"tasks": tasks} for tasks in stations]}
    return Bench(instance=instance, line=line, **more)


def edited(bench, **edit):
    return bench.changed(Change(bench=bench, edit=edit).edit.changes(bench))


def solved(bench, action="balance"):
    answer = WatchedSearch(Caps(threads=1, time_limit=1)).answer(bench, action)
    return bench.changed(answer["changes"])


def tasks_of(bench):
    return [list(station.tasks) for station in bench.verdict.result.stations]


def file(text, name="tasks.csv"):
    return {"name": name, "data": base64.b64encode(text.encode()).decode()}


def example(name):
    """Return an example's source and its balanced bench, as the page comes by them."""
    plan = examples.opened(name)
    options = plan.pop("options")
    used = [*options.get("changeover", ()), *options.get("walk", ())]
    source = Source(
        **plan, columns={"capacities": [*options.get("limit", ())], "used_columns": used}
    )
    account = source.account()
    assert (account["error"], account["warnings"]) == (None, [])
    offered = {f["name"] for part in account["goals"] + account["sections"] for f in part["fields"]}
    assert options.keys() <= offered
    return source, solved(Bench(instance=account["instance"], options=options))


each_example = pytest.mark.parametrize("name", [each["name"] for each in examples.offered()])


@each_example
def test_places_light_up_as_the_checker_judges_the_drop(name):
    _, bench = example(name)
    assert bench.verdict.valid
    for task in random.Random(0).sample(bench.tasks.ids, 4):
        move, part, fits = Move(bench, task), {"done": 0, "more": True}, []
        while part["more"]:
            part = move.places(part["done"])
            for place in part["places"]:
                line = move.to(**place["place"], before=None, last=False)
                after = bench.changed({"line": line.document()})
                assert after.judged.station_of[task] == place["place"]["station"]
                assert (place["fit"] == "allowed") == after.verdict.valid, place
                fits.append(place["fit"])
        assert "allowed" in fits


@each_example
def test_a_spoilt_line_is_shown_and_mended_around_its_pins_and_locks(name):
    _, bench = example(name)
    before = tasks_of(bench)
    bench = edited(bench, kind="lock", station=1)
    bench = edited(bench, kind="pin", task=bench.tasks.ids.index(before[1][0]))
    strayed = before[2][0]
    bench = edited(bench, kind="move", task=bench.tasks.ids.index(strayed), place={"station": 2})
    view = describe(bench)
    shown = [key for at in view["stations"] for lane in at["lanes"] for key in lane["tasks"]]
    assert set(shown) == set(range(bench.tasks.num_tasks))
    for action in ("repair", "balance"):
        mended = solved(bench, action)
        assert mended.verdict.valid
        assert tasks_of(mended)[0] == before[0] and before[1][0] in tasks_of(mended)[1]


@each_example
def test_the_command_lines_run(name, tmp_path):
    source, bench = example(name)
    commands = Commands(bench, source)
    zipfile.ZipFile(BytesIO(commands.archive())).extractall(tmp_path)
    words = [*COMMAND, *shlex.split(commands.lines["Check this line"])[1:], "--json"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, check=True)
    assert json.loads(done.stdout)["efficiency"] == bench.verdict.result.efficiency


def test_a_repair_keeps_the_stations_and_moves_little():
    loose = [["grind"], ["weld"], ["cut"], ["paint"], ["pack"]]
    repaired = solved(bench_of(loose), "repair")
    assert sum(one != other for one, other in zip(tasks_of(repaired), loose, strict=True)) == 2
    assert len(tasks_of(solved(bench_of(loose)))) == 3


def test_a_repair_adds_a_station_if_it_must():
    repaired = solved(bench_of([["cut", "weld"], ["grind", "paint", "pack"]]), "repair")
    assert (repaired.verdict.valid, len(tasks_of(repaired))) == (True, 3)


def test_a_proof_holds_only_for_the_problem_that_it_was_made_for():
    chain = albp_rs.Instance({"a": 4, "b": 10, "c": 6}, [("a", "b"), ("b", "c")], cycle_time=10)
    bench = bench_of([["a"], ["b"], ["c"]], chain.to_dict())
    assert bench.verdict.result.status == "feasible"
    bench = solved(bench, "bound")
    assert bench.verdict.result.status == "optimal"
    assert bench.changed({"options": {"layout": "u"}}).verdict.result.status == "feasible"
    free = bench_of(
        [["a"], ["b"], ["c"]], chain.replace(precedences=[]).to_dict(), proof=bench.proof
    )
    assert free.verdict.result.status == "feasible"


def test_the_gap_of_an_invalid_line_of_crews_counts_operators():
    bench = bench_of([["cut", "weld", "grind", "paint", "pack"]], options={"max_operators": 2})
    assert describe(bench)["figures"][1]["remark"] == "a valid line needs at least 3 operators"


def test_a_line_proved_under_pins_is_not_called_optimal():
    bench = solved(bench_of([["weld"], ["grind"], ["paint"], ["pack"], ["cut"]], pins=["cut"]))
    assert (len(tasks_of(bench)), bench.verdict.result.status) == (5, "feasible")


def test_locks_pins_and_the_goal_follow_the_stations():
    bench = bench_of(THREE, options={"stations": "3"}, locks=[3], pins=["cut", "weld"])
    bench = edited(bench, kind="add", station=1)
    assert (bench.locks, bench.options["stations"]) == ([4], 4)
    bench = edited(bench, kind="close", station=2)
    assert (bench.locks, bench.pins, bench.options["stations"]) == ([3], ["weld"], 3)
    assert describe(bench)["unplaced"] == [0, 2]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"kind": "move", "task": 0, "place": {"station": 3}}, "Station 3 is locked"),
        ({"kind": "move", "task": 4, "place": {"station": 1}}, "Station 3 is locked"),
        ({"kind": "move", "task": 1, "place": {"station": 1}}, "weld is pinned"),
        ({"kind": "move", "task": 0, "place": {"station": 2, "lane": 1}}, "no such place"),
        ({"kind": "move", "task": 9, "place": {"station": 1}}, "no task"),
        ({"kind": "close", "station": 3}, "locked"),
        ({"kind": "lock", "station": 0}, "no station 0"),
    ],
)
def test_an_edit_is_refused_with_its_cause(edit, cause):
    with pytest.raises(albp_rs.InputError, match=cause):
        edited(bench_of(THREE, locks=[3], pins=["weld"]), **edit)


def test_a_pin_never_overrides_the_allowed_stations():
    fixed = albp_rs.Instance.from_dict(SMALL).replace(allowed_stations={"weld": 1}).to_dict()
    with pytest.raises(albp_rs.InputError, match="take out its pin"):
        solved(bench_of(THREE, fixed, pins=["weld"]))


def test_a_line_outlives_a_change_of_tasks():
    view = describe(bench_of([["weld", "gone"], ["grind", "paint"], ["pack"]]))
    assert [finding["text"] for finding in view["findings"]] == ["Task cut is at no station."]


def test_a_table_with_stations_offers_its_line():
    account = Source(source=file("task,time,station\na,1,ST20\nb,2,ST10\nc,3,ST20\n")).account()
    bench = edited(Bench(instance=account["instance"]), kind="adopt", line=account["line"])
    stations = {station.name: station.tasks for station in bench.verdict.result.stations}
    assert stations == {"ST10": ("b",), "ST20": ("a", "c")}


@pytest.mark.parametrize("keyword", ["precedences", "skills", "setups", "return_setups"])
def test_no_reading_can_name_a_file(server, tmp_path, keyword):
    (secret := tmp_path / "secret.csv").write_text("from,to\nhidden,b\n")
    body = {"source": file("task,time\na,1\nb,2\n"), "reading": {keyword: str(secret)}}
    reply = server.call("/workbench/read", body)
    assert "names no sheet" in reply.json()["error"] and b"hidden" not in reply.body


def test_no_other_call_can_name_a_file(server, tmp_path):
    (old := tmp_path / "line.json").write_text(json.dumps(bench_of(THREE).line))
    bench = {"instance": SMALL, "options": {"from_result": str(old)}}
    for name, body in [
        ("view", {"bench": bench}),
        ("solve", {"bench": bench, "id": "1", "action": "balance"}),
    ]:
        assert "cannot name a file" in server.call(f"/workbench/{name}", body).json()["detail"]
    assert "no example" in server.call("/workbench/example", {"name": str(old)}).json()["detail"]
