"""What a release offered, and what it wrote, keep their meaning. `record.py` made the files."""

import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import albp_rs
from support.command import run
from support.surface import surface

STORED = Path(__file__).parent / "0.1.0"
LINES = {"takt": "plant.csv", "u": "plant.csv", "moved": "plant.csv", "mixed": "models.csv"}


def stored(name):
    return json.loads((STORED / name).read_text("utf-8"))


def assert_holds(now, then, where="the document"):
    """Require all that was there then. Keys may have been added, at any depth."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{where} has lost {key}"
            if key == "positional":
                assert f"{now[key]} ".startswith(f"{value} ") or not value, where
            else:
                assert_holds(now[key], value, f"{where} > {key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for at, value in enumerate(then):
            assert_holds(now[at], value, f"{where} > {at}")
    else:
        assert now == (pytest.approx(then) if isinstance(then, float) else then), where


def test_names_keywords_defaults_and_flags():
    then, now = stored("surface.json"), surface()
    assert_holds(now, then, "the package")
    # A call that was complete must still be.
    for name, facts in then.items():
        pairs = [(now[name][key], old) for key, old in facts.items() if isinstance(old, dict)]
        for new, old in [(now[name], facts), *pairs]:
            added = new.get("defaults", {}).keys() - old.get("defaults", {}).keys()
            assert all(new["defaults"][key] != "required" for key in added), name


@pytest.mark.parametrize("name", ["instance.json", "instance-mixed.json"])
def test_instance_documents(name):
    assert_holds(albp_rs.Instance.from_dict(stored(name)).to_dict(), stored(name))


def test_result_documents():
    documents = [stored(f"{name}.json") for name in (*LINES, "infeasible", "invalid")]
    for document in (*documents, *stored("sweep.json")["results"]):
        result = albp_rs.Result.from_dict(document)
        # The release measured an overloaded line against the takt, and gave it 114% efficiency.
        wrong = ("efficiency", "idle_time") if document.get("valid") is False else ()
        own = {k: v for k, v in document.items() if k not in ("valid", "violations", *wrong)}
        assert_holds(result.to_dict(), own)


@pytest.mark.parametrize("name", stored("readings.json"))
def test_tables_and_workbooks_give_the_same_tasks_and_rules(name):
    then = stored("readings.json")[name]
    then.pop("notes", None)
    assert_holds(albp_rs.read(STORED / name).to_dict(), then)


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("name", LINES)
def test_saved_lines_pass_their_check_and_can_be_rebalanced(name, extension):
    then, line = stored(f"{name}.json"), STORED / f"{name}.{extension}"
    options = {key: then[key] for key in ("layout", "mix", "max_parallel") if then.get(key)}
    options["cycle_time"] = then["cycle_time"]
    instance = albp_rs.read(STORED / LINES[name], models=list(options.get("mix", ())))
    verdict = albp_rs.check(instance, line, **options)
    assert verdict.violations == ()
    assert [({*s.tasks}, {*s.return_tasks}, s.copies, s.load) for s in verdict.result.stations] == [
        ({*s["tasks"]}, {*s.get("return_tasks", ())}, s.get("copies", 1), s["load"])
        for s in then["stations"]
    ]
    again = albp_rs.solve(instance, from_result=line, max_moves=0, threads=1, **options)
    assert again.moves == () and again.num_stations == then["num_stations"]


def test_batch_output_resumes_with_nothing_left_to_do(tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "copy")
    done = run("batch --manifest cases.csv --time-limit 2 -o batch.jsonl --resume", folder)
    assert "(5 from an earlier run): 3 optimal, 1 infeasible, 1 error" in done.stdout
    assert (folder / "batch.jsonl").read_bytes() == (STORED / "batch.jsonl").read_bytes()
    for text in (STORED / "batch.jsonl").read_text().splitlines()[:4]:
        line = json.loads(text)
        added = ("file", "id", "reading", "options", "resume")
        own = {key: line[key] for key in line if key not in added}
        assert_holds(albp_rs.Result.from_dict(line).to_dict(), own)


@pytest.fixture
def pickled():
    if np.lib.NumpyVersion(np.__version__) < "1.26.1":
        pytest.skip("the pickled arrays are NumPy 2's, which this NumPy cannot open")
    return pickle.loads((STORED / "objects.pickle").read_bytes())


def use_every_attribute(value):
    """An attribute added since the release must have a value on an old object too."""
    for name in (*dir(type(value)), *getattr(value, "__dataclass_fields__", ())):
        if not name.startswith("_"):
            getattr(value, name)
    assert repr(value) and pickle.loads(pickle.dumps(value)) == value


def test_pickled_instances(pickled):
    for instance, document in pickled["instances"]:
        assert_holds(instance.to_dict(), document)
        use_every_attribute(instance)
        assert instance == albp_rs.Instance.from_dict(document)
        assert instance.replace(name="Copy").times == instance.times
        mix = dict.fromkeys(instance.model_times, 1) or None
        assert albp_rs.solve(instance, stations=4, mix=mix, threads=1).status == "optimal"


def test_pickled_results(pickled, tmp_path):
    for result, document, instance in pickled["results"]:
        assert_holds(result.to_dict(), document)
        assert_holds(result.instance.to_dict(), instance)
        for value in (result, result.instance, *result.stations):
            use_every_attribute(value)
        assert albp_rs.check(result.instance, result).valid == bool(result.stations)
        for name in ("line.html", "line.xlsx") if result.stations else ("line.html",):
            result.save(tmp_path / name)


def test_pickled_verdicts_and_errors(pickled):
    verdict, interrupted = pickled["verdict"], pickled["interrupted"]
    assert not verdict.valid and verdict.violations and verdict.result.status == "unknown"
    assert [each.cycle_time for each in interrupted.results] == [48, 35]
    assert isinstance(pickled["error"], albp_rs.InputError)
