"""Standard times from a time study, and the spread of times."""

from fractions import Fraction

import pytest

from support.tables import advised, from_sheets, from_text, notes, refusal, warnings

STANDARD = {"a": Fraction("7.26"), "b": Fraction("39.6")}


def study(rating=("110", "90"), allowance=("10", "10"), frequency=("1", "4"), time="Observed time"):
    rows = zip("ab", ("6", "10"), rating, allowance, frequency, strict=True)
    return "\n".join([f"Op;{time};Rating;Allowance;Frequency", *map(";".join, rows)])


@pytest.mark.parametrize(
    "text",
    [
        study(),
        study(("110%", "90 %"), ("10%", "10%"), ("", "4x")),
        study(("1,1", "0,9"), ("0,1", "0,1"), ("1 in 1", "8/2")),
        study(allowance=("1.1", "1.1")),
        "Op,Obs 1,Obs 2,Obs 3,Rating,Allowance,Freq\na,5,7,,110,10,1\nb,9,10,11,90,10,4",
        "Op,1,2,3,Rating,Allowance,Freq\na,5,7,6,110,10,1\nb,9,10,11,90,10,4",
        "Op,T1,T2,Average,Rating,Allowance,Freq\na,5,7,6,110,10,1\nb,9,11,10,90,10,4",
        "Allowance:,10%\nOp,Observations,,,Rating,Freq\n,1,2,3\na,5,7,6,110,1\nb,9,10,11,90,4",
        "Op,Normal time,Rating,Allowance,Freq\na,6.6,110,10,1\nb,9,90,10,4",
        "Op,Observed,Rating,Allowance,Freq,Std time\na,6,110,10,1,7.26\nb,10,90,10,4,39.6",
        "Op,Observed,Rating,Delay allowance,Fatigue allowance,Freq\na,6,110,5,5,1\nb,10,90,10,,4",
        "Op,SAM,Rating,Allowance\na,7.26,110,10\nb,39.6,90,10",
        "Op,Observed,Rating,Allowance,Freq\na,5,110,10,\nb,9,90,10,4\na,7,,,\nb,11,,,",
        "No,Op,Cycle,Time,Rating,Allowance,Freq\n1,a,1,5,90,10,1\n2,a,2,6,145,10,1\n"
        "3,a,Mean,5.5,,,\n4,b,1,9,90,10,4\n5,b,2,11,90,10,4",
        "Op,Trial,Time,Rating,Allowance,Freq\na,1,5,110,10,1\n,2,7\nb,1,9,90,10,4\n,2,11",
    ],
)
def test_every_form_of_a_study_gives_the_standard_times(text):
    instance = from_text(text)
    assert (instance.times, instance.warnings) == (STANDARD, ())


def test_the_arithmetic_is_shown_and_kept():
    instance = from_text(study())
    assert "b: 10 × 0.9 × 1.1 × 4 = 39.6" in notes(instance)
    assert instance.time_study["b"]["allowance"] == Fraction(1, 10)


def test_flags_hold_for_the_whole_sheet():
    instance = from_text("task,time\na,6\nb,10", rating="110%", allowance=10)
    assert (instance.times["a"], instance.warnings) == (STANDARD["a"], ())


def test_a_flag_fills_only_the_blanks_of_its_column():
    text = study(rating=("", "90"))
    assert "blank for a" in warnings(from_text(text))
    assert from_text(text, rating=110).times == STANDARD
    assert "--rating was not applied" in warnings(from_text(study(), rating=120))


def test_a_standard_time_is_never_adjusted():
    instance = from_text("task,SMV\na,6\nb,10", allowance="10%")
    assert instance.times == {"a": 6, "b": 10}
    assert "--allowance" in warnings(instance)


def test_a_named_column_counts_as_it_stands_under_a_warning():
    instance = from_text(study(), time_column="Observed time")
    assert instance.times == {"a": 6, "b": 10}
    adjust, leave = advised(warnings(instance))
    adjusted, left = (from_text(study(), time_column="B", **each) for each in (adjust, leave))
    assert (adjusted.times, left.times) == (STANDARD, instance.times)
    assert not adjusted.warnings + left.warnings


def test_a_plain_time_is_adjusted_under_a_warning():
    instance = from_text(study(time="Time"))
    adjusted, left = (from_text(study(time="Time"), **o) for o in advised(warnings(instance)))
    assert (instance.times, adjusted.times, left.times) == (STANDARD, STANDARD, {"a": 6, "b": 10})
    assert not adjusted.warnings + left.warnings


@pytest.mark.parametrize(
    "text",
    [
        "Op,Observed,Rating,Allowance,Freq,Std time\na,6,110,10,1,7.26\nb,10,90,10,4,9.9",
        "Op,Std time,Rating,Allowance,Freq\na,7.26,110,10,1\nb,9.9,90,10,4",
    ],
)
def test_a_frequency_that_the_standard_time_may_lack_is_warned_of(text):
    instance = from_text(text)
    assert instance.times["b"] == Fraction("9.9")
    roles = [each["roles"] for each in advised(warnings(instance))[:-1]]
    assert from_text(text, roles=roles).times == STANDARD


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("task,time,rating\na,5,4\nb,6,2", "'rating' was not used"),
        ("task,time,frequency\na,5,daily\nb,6,weekly", "'frequency' was not used"),
        ("task,observed,allowance (s)\na,5,1\nb,6,2", "may add to the work"),
        ("task,Reading 1,Reading 2,Reading 3\na,5,20,35\nb,15,31,44", "running stopwatch"),
        ("task,observed,frequency (1 in n)\na,5,1\nb,6,10", "was not used"),
        ("task,obs 1,obs 2,obs 3\na,6,61,6.2\nb,9,9,8", "61 for a"),
        ("task,time\na,4\na,6\nb,5\nb,7", "averaged"),
    ],
)
def test_what_may_be_meant_otherwise_is_warned_of(text, words):
    assert words in warnings(from_text(text))


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (study(rating=("110", "900")), {}, "row 3: the rating of task b is '900'"),
        (study(allowance=("12", "0.5")), {}, "row 3: the allowance"),
        (study(), {"rating": "fast"}, "--rating is 'fast'"),
        ("Op,Observed,Freq\na,5,1\na,6,2\nb,4,1\nb,4,1", {}, "differs by row"),
        ("Op,Name,Observed\na,Cut,5\na,Sew,6\nb,Hem,4\nb,Hem,4", {}, "is repeated"),
        ("Op,Model,Time\na,Van,5\na,Bus,6\nb,Van,4\nb,Bus,4", {}, "is repeated"),
        ("Op,Time,SD\na,5,1\nb,6,wide\nc,4,1", {}, "row 3"),
    ],
)
def test_faults(text, options, words):
    assert words in refusal(from_text, text, **options)


def test_columns_that_may_be_models_are_observations_when_told():
    text = "task,T1,T2\na,5,7\nb,9,11"
    told = advised(refusal(from_text, text, models=[]))[-1]
    assert from_text(text, **told).times == {"a": 6, "b": 10}


def test_factors_apply_to_every_model():
    instance = from_text("task,A,B\na,6,\nb,10,20", models=["A", "B"], allowance=50)
    assert instance.model_times == {"A": {"a": 9, "b": 15}, "B": {"b": 30}}


@pytest.mark.parametrize(
    "rows",
    [
        [["task", "time", "std dev"], ["a", 10, 1], ["b", 20, 3]],
        [["task", "mean", "std"], ["a", 10, 1], ["b", 20, 3]],
        [["task", "time (s)", "σ (min)"], ["a", 10, "1/60"], ["b", 20, 0.05]],
        [["task", "time", "Variance"], ["a", 10, 1], ["b", 20, 9]],
        [["task", "time", "CV"], ["a", 10, 0.1], ["b", 20, 0.15]],
        [["task", "time", "CV %"], ["a", 10, 10], ["b", 20, 15]],
        [["task", "time", "coefficient of variation"], ["a", 10, "10%"], ["b", 20, "15%"]],
        [["task", "Obs 1", "Obs 2", "Obs 3"], ["a", 9, 10, 11], ["b", 17, 20, 23]],
        [["task", "Obs 4", "Obs 2", "Obs 1"], ["a", 9, 10, 11], ["b", 17, 20, 23]],
        [["task", "observed", "sd", "rating"], ["a", 10, 1, 100], ["b", 10, 2, 150]],
        [["task", "T1", "T2", "T3", "rating"], ["a", 9, 10, 11, 100], ["b", 8, 10, 12, 150]],
    ],
)
def test_every_form_of_spread_gives_the_variances(rows):
    instance = from_sheets(rows)
    assert (instance.variances, instance.warnings) == ({"a": 1, "b": 9}, ())


def test_a_variance_from_the_standard_is_no_spread():
    assert not from_text("task,time,variance\na,10,-1.5\nb,20,2").variances
