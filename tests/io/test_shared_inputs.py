"""The sample files beside the checkout, if they are there."""

import csv
from fractions import Fraction

import pytest

import albp_rs
from support.shared import shared_path
from support.tables import refusal


@pytest.mark.parametrize("folder", ["inputs", "faults"])
def test_every_sample_reads_as_expected(monkeypatch, folder):
    monkeypatch.chdir(shared_path(folder))
    with open("expected.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        flags = row["options"].split()
        options = {a[2:].replace("-", "_"): b for a, b in zip(flags[::2], flags[1::2], strict=True)}
        if not row["num_tasks"]:
            # The one is refused only by `solve`, and the other's setups are read.
            if row["file"] not in ("bad-longer-than-cycle.csv", "bad-unsupported-section.alb"):
                assert row["error_mentions"] in refusal(albp_rs.read, row["file"], **options)
            continue
        instance = albp_rs.read(row["file"], **options)
        if not (row.get("or_warns") and instance.warnings):
            stations = albp_rs.solve(instance, cycle_time=row["cycle_time"]).num_stations
            found = [instance.num_tasks, instance.total_time, len(instance.precedences), stations]
            keys = ("num_tasks", "total_time", "num_precedences", "num_stations")
            assert found == [Fraction(row[key]) for key in keys], row["file"]
            assert not instance.warnings, row["file"]


def test_scholls_graphs_have_their_published_sizes():
    sizes = {p.stem: albp_rs.read(p).num_tasks for p in shared_path("benchmarks/scholl").iterdir()}
    assert (len(sizes), sizes["ARC111"], sizes["SCHOLL"], sizes["MERTENS"]) == (25, 111, 297, 7)
