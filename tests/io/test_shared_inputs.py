"""The sample files beside the checkout, if they are there."""

import csv
from fractions import Fraction

import albp_rs
from support.shared import shared_path
from support.tables import refusal


def test_every_sample_reads_as_expected(monkeypatch):
    monkeypatch.chdir(shared_path("inputs"))
    with open("expected.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        flags = row["options"].split()
        options = {a[2:].replace("-", "_"): b for a, b in zip(flags[::2], flags[1::2], strict=True)}
        if row["num_tasks"]:
            instance = albp_rs.read(row["file"], **options)
            expected = [
                Fraction(row[key]) for key in ("num_tasks", "total_time", "num_precedences")
            ]
            assert [instance.num_tasks, instance.total_time, len(instance.precedences)] == expected
        # These two read well: one has no line, and the other's section holds setup times.
        elif row["file"] not in ("bad-longer-than-cycle.csv", "bad-unsupported-section.alb"):
            assert row["error_mentions"] in refusal(albp_rs.read, row["file"], **options)


def test_scholls_graphs_have_their_published_sizes():
    sizes = {p.stem: albp_rs.read(p).num_tasks for p in shared_path("benchmarks/scholl").iterdir()}
    assert (len(sizes), sizes["ARC111"], sizes["SCHOLL"], sizes["MERTENS"]) == (25, 111, 297, 7)
