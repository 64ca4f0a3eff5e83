"""Record what a release offers and what it writes, for the tests beside this file.

Run it where that release is installed, with Matplotlib. It makes a folder named after the version:

    PYTHONPATH=tests /path/to/release/bin/python tests/release/record.py
"""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import albp_rs
from support.surface import surface

TABLES = {
    "plant.csv": """\
task,description,time (s),predecessors,together,apart,allowed_stations,ergo,space,tool
base,Load base,12.5,,,,1,2,1,hoist
motor,Fit motor,20,base,wire,,,3,2,driver
wire,Wire motor,9,motor,,,,1,1,
glue,Glue seal,14,base,,grind,,1,1,gun
grind,Grind edge,11,base,,,2-3,3,2,grinder
cover,Fit cover,16,"wire,glue,grind",,,,2,1,driver
pack,Pack für Versand,8.5,cover,,,,2,2,
""",
    "models.csv": """\
task,Basic (s),Luxe (s),predecessors
frame,10,14,
foam,34,44,frame
cover,12,18,foam
arms,,9,frame
pack,8,8,"cover,arms"
""",
    "cases.csv": """\
id,file,cycle-time,stations,mix,limit
peak,plant.csv,35,,,ergo=6
,plant.csv,,3,,
mixed,models.csv,50,,"Basic=3,Luxe=1",
short,plant.csv,10,,,
lost,missing.csv,10,,,
""",
}
CASES = {
    "takt": "plant.csv --demand 700 --available 7.5h --oee 90% --limit ergo=6 --space-limit 4",
    "u": "plant.csv --stations 3 --layout u",
    "moved": "plant.csv --cycle-time 48 --from takt.json --max-moves 4",
    "mixed": "models.csv --cycle-time 22 --mix Basic=3,Luxe=1 --max-parallel 2",
}


def command(line):
    words = [sys.executable, "-m", "albp_rs", *line.split()]
    subprocess.run(words, capture_output=True, check=False)


def write_files():
    for name, text in TABLES.items():
        Path(name).write_text(text, encoding="utf-8")
    for name, case in CASES.items():
        command(f"solve {case} -o {name}.json -o {name}.csv -o {name}.xlsx")
    command("solve plant.csv --cycle-time 10 -o infeasible.json")
    command("check plant.csv takt.json --cycle-time 20 -o invalid.json")
    command("sweep plant.csv --stations 2..3 -o sweep.json")
    command("batch --manifest cases.csv --time-limit 2 -o batch.jsonl")
    for extension in ("json", "csv", "xlsx", "ods", "alb"):
        stored = "--cycle-time 35 --limit ergo=6 --allow-loss all"
        command(f"convert plant.csv instance.{extension} {stored}")
    command("convert models.csv instance-mixed.json --mix Basic,Luxe")


def write_pickles():
    """Pickle each kind of object beside its documents, which say what it held."""
    plant, models = albp_rs.read("instance.json"), albp_rs.read("instance-mixed.json")
    results = [
        albp_rs.solve(plant, layout="u"),
        albp_rs.solve(plant, cycle_time=48, from_result="takt.json"),
        albp_rs.solve(plant, cycle_time=10),
        albp_rs.solve(models, cycle_time=22, mix={"Basic": 3, "Luxe": 1}, max_parallel=2),
    ]
    objects = {
        "results": [(each, each.to_dict(), each.instance.to_dict()) for each in results],
        "instances": [(each, each.to_dict()) for each in (plant, models, albp_rs.generate(6))],
        "verdict": albp_rs.check(plant, results[0], cycle_time=20),
        "interrupted": albp_rs.Interrupted(results[0], results[1:2]),
        "error": albp_rs.InputError("A message."),
    }
    Path("objects.pickle").write_bytes(pickle.dumps(objects))


def readings():
    """Return the instance that the release reads from each file of tasks that it wrote."""
    names = [f"{name}.{extension}" for name in CASES for extension in ("csv", "xlsx")]
    names += sorted(path.name for path in Path().glob("instance*"))
    return {name: albp_rs.read(name).to_dict() for name in names}


def write_lines(name, entries):
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    Path(name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    folder = Path(__file__).resolve().parent / albp_rs.__version__
    folder.mkdir()
    os.chdir(folder)
    write_files()
    write_pickles()
    write_lines("readings.json", readings())
    write_lines("surface.json", surface())
