"""Times, in every way that they are typed."""

import datetime as dt
import io
from fractions import Fraction

import pytest

import albp_rs
from support.tables import delimited, from_text, notes, refusal, xlsx


def column(cells, header="time", separator=";"):
    return delimited([["task", header], *zip("abcdef", cells, strict=False)], separator)


@pytest.mark.parametrize(
    ("cells", "expected", "unit"),
    [
        (["0", ".5", "2.", "1E+01"], "0 0.5 2 10", None),
        (["0,1", "1.250,5", "1 000", "1'000"], "0.1 1250.5 1000 1000", None),
        (["1,250", "2"], "1.25 2", None),
        (["1,250", "2.5"], "1250 2.5", None),
        (["1.250", "2,5"], "1250 2.5", None),
        (["1.250", "0.375"], "1.25 0.375", None),
        (["２４", "1/3"], "24 1/3", None),
        (["0:24", "1:30.5", "1:00:00", "45"], "24 90.5 3600 45", "s"),
        (["12:00:24 AM", "12:01:30 AM"], "24 90", "s"),
        (["24 s", "0,5 min", "1m 30s", "1'15\""], "24 30 90 75", "s"),
        (["0.5min", "2 Minuten", "3", "4 mins"], "0.5 2 3 4", "min"),
    ],
)
def test_text(cells, expected, unit):
    instance = from_text(column(cells))
    assert list(instance.times.values()) == list(map(Fraction, expected.split()))
    assert instance.time_unit == unit


@pytest.mark.parametrize("cell", ["-4", "−4", "abc", "NaN", "inf", "1e99", "4-5", "1:75", "ca. 5"])
def test_what_is_no_time_names_its_row_and_task(cell):
    message = refusal(from_text, column(["4", cell]))
    assert "row 3" in message
    assert "task b" in message


@pytest.mark.parametrize(("decimal", "time"), [("comma", Fraction(5, 4)), ("point", 1250)])
def test_thousands_or_decimals(decimal, time):
    text = column(["1,250", "900"], separator=",")
    assert "--decimal" in refusal(from_text, text)
    assert from_text(text, decimal=decimal).times["a"] == time


def test_a_bare_decimal_among_clock_times_needs_its_unit():
    assert "--time-unit" in refusal(from_text, column(["1:30", "1.5"]))
    assert set(from_text(column(["1:30", "1.5"]), time_unit="min").times.values()) == {1.5}


def test_a_unit_column_is_applied_row_by_row():
    instance = from_text("task,time,unit\na,30,s\nb,2,min")
    assert (dict(instance.times), instance.time_unit) == ({"a": 30, "b": 120}, "s")


def test_floating_point_noise_is_rounded_and_stated():
    instance = from_text(column(["0.40109999999999996"]))
    assert instance.times["a"] == Fraction("0.4011")
    assert "Rounded" in notes(instance)


@pytest.mark.parametrize(
    ("clock_format", "unit", "times"), [("mm:ss", None, [1440, 5400]), ("h:mm", "s", [24, 90])]
)
def test_clock_cells_in_whole_minutes(clock_format, unit, times):
    rows = [["task", "time"], ["a", dt.timedelta(minutes=24)], ["b", dt.timedelta(minutes=90)]]
    data = xlsx(rows, clock_format)
    if unit:
        assert "--time-unit s" in refusal(albp_rs.read, io.BytesIO(data))
        assert albp_rs.read(io.BytesIO(data), time_unit="min").times["b"] == 90
    assert list(albp_rs.read(io.BytesIO(data), time_unit=unit).times.values()) == times
