import inspect
from datetime import timedelta

import pytest

from albp_rs import InputError, Instance, check, solve
from albp_rs.parameters import PARAMETERS
from albp_rs.solving.options import KEYWORDS, Options
from support.lines import workshop


def test_solve_takes_the_options_in_order_with_their_defaults():
    keywords = list(inspect.signature(solve).parameters.values())[1:-1]
    assert [(k.name, k.default) for k in keywords] == [(k, getattr(Options, k)) for k in KEYWORDS]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "no cycle time"),
        ({"cycle_time": 0}, "more than 0"),
        ({"cycle_time": -1}, "negative"),
        ({"cycle_time": float("nan")}, "--cycle-time"),
        ({"cycle_time": True}, "--cycle-time"),
        ({"cycle_time": "5 parsecs"}, "--cycle-time"),
        ({"stations": 0}, "--stations"),
        ({"stations": 2.5}, "--stations"),
        ({"stations": (5, 3)}, "fewest and then the most"),
        ({"stations": "1..2..3"}, "fewest and then the most"),
        ({"stations": (2, 3), "cycle_time": 62}, "leaves the cycle time free"),
        ({"demand": 480}, "--available"),
        ({"cycle_time": 62, "oee": 0.9}, "--demand"),
        ({"demand": 0, "available": "8h"}, "--demand"),
        ({"demand": 1, "available": "8h", "cycle_time": 62}, "not both"),
        ({"demand": 1, "available": "8h", "oee": 85}, "0.85 or 85%"),
        ({"demand": 1, "available": "8h", "time_unit": "min"}, "times are in s"),
    ],
)
def test_a_nonsensical_goal_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        solve(workshop(), **options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"layout": "L"}, "straight, u or two-sided"),
        ({"method": "magic"}, "aco-bs"),
        ({"direction": None}, "--direction"),
        ({"smooth": True}, "--smooth"),
        ({"time_limit": -1}, "--time-limit"),
        ({"time_limit": float("nan")}, "--time-limit"),
        ({"iterations": 0}, "--iterations"),
        ({"threads": 0}, "--threads"),
        ({"seed": -1}, "--seed"),
        ({"seed": 10**5000}, "--seed"),
        ({"memory_limit": "lots"}, "--memory-limit"),
        ({"max_parallel": 17}, "1 to 16"),
        ({"max_moves": 2}, "needs the old line"),
        ({"space_limit": 5}, "no column 'space'"),
        ({"limit": ["ergo"]}, "must be a dict"),
        ({"mix": {"A": 1}}, "no column 'A'"),
        ({"mix": {"A": 0}}, "share above 0"),
        ({"mix_rule": "each"}, "needs mix"),
        ({"from_result": {"stations": [{"tasks": ["other"]}]}}, "none of these tasks"),
        ({"from_result": {"stations": [{"tasks": ["cut"]}] * 2}}, "stations 1 and 2"),
        ({"from_result": 3}, "JSON object"),
        ({"progress": 3}, "function"),
        ({"cancel": True}, "threading.Event"),
        ({"timelimit": 3}, "Did you mean 'time_limit'"),
    ],
)
def test_a_nonsensical_option_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        solve(workshop(), cycle_time=62, **options)


def test_a_path_is_not_an_instance():
    with pytest.raises(InputError, match=r"albp_rs\.read"):
        solve("line.csv", cycle_time=62)


def test_a_papers_parameter_needs_its_method_and_its_range():
    for parameter in PARAMETERS:
        method, default = next(iter(parameter.defaults.items()))
        with pytest.raises(InputError, match="no effect"):
            Options.from_keywords(method="rpw", **{parameter.name: default})
        with pytest.raises(InputError, match="must be"):
            Options.from_keywords(method=method, **{parameter.name: parameter.minimum - 1})


def test_the_instance_supplies_the_goal_unless_an_option_does():
    assert solve(workshop(cycle_time=62, stations=1)).objective == "stations"
    assert solve(workshop(stations=2)).objective == "cycle_time"
    assert solve(workshop(cycle_time=62), stations=1).cycle_time == 146
    assert solve(workshop(), stations="2..3").objective == "efficiency"


@pytest.mark.parametrize("available", ["7.5h", "7h 30min", "450 min", 27000, timedelta(hours=7.5)])
def test_takt_from_demand(available):
    assert solve(workshop(), demand=480, available=available).cycle_time == 56.25


def test_the_takt_arithmetic_is_shown():
    result = solve(workshop(), demand=480, available="7.5h", oee="80%")
    assert result.notes == ("Takt = 27000 s available (7.5h) x 80% OEE / 480 units = 45 s.",)


def test_an_unknown_unit_is_asked_for():
    instance, takt = Instance({"a": 0.5}), {"demand": 450, "available": "7.5h"}
    with pytest.raises(InputError, match="--time-unit"):
        solve(instance, **takt)
    assert solve(instance, **takt, time_unit="minutes").cycle_time == 1


def test_limits_and_models_may_name_any_numeric_column_in_any_case():
    columns = {"Ergo": [4, "4"], "Van": [2, None], "Car": [6, 8], "Note": ["x", 1]}
    instance = Instance({"a": 1, "b": 1}, columns=columns)
    result = solve(instance, cycle_time=99, limit={"ergo": 7})
    assert [station.usage for station in result.stations] == [{"Ergo": 4}] * 2
    result = solve(instance, cycle_time=10, mix={"van": 50, "CAR": 50})
    (station,) = result.stations
    assert (station.load, station.model_loads) == (8, {"Van": 2, "Car": 14})
    assert station.overloaded_models == ("Car",)
    assert result.instance.times == {"a": 4, "b": 4}
    with pytest.raises(InputError, match="Note of task a is 'x'"):
        solve(instance, cycle_time=9, limit={"note": 1})


def test_an_option_overrides_the_instances_own_limit():
    instance = Instance({"a": 1, "b": 1}, spaces={"a": 2, "b": 2}, limits={"space": 3})
    assert solve(instance, cycle_time=9).num_stations == 2
    assert solve(instance, cycle_time=9, space_limit=4).num_stations == 1


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ({"cycle_time": "56,5"}, {"cycle_time": 56.5}),
        ({"cycle_time": "1:02"}, {"cycle_time": 62}),
        ({"cycle_time": 62, "layout": "U"}, {"cycle_time": 62, "layout": "u"}),
        ({"stations": "2-4"}, {"stations": (2, 4)}),
        ({"demand": 400, "available": "7:30", "oee": "0,9"}, {"cycle_time": 60.75}),
        ({"demand": 480, "available": "7,5h"}, {"cycle_time": 56.25}),
        ({"demand": 480, "available": "7:30:00"}, {"cycle_time": 56.25}),
    ],
)
def test_what_people_type(typed, meant):
    results = solve(workshop(), **typed), solve(workshop(), **meant)
    assert len({(r.cycle_time, r.layout, r.station_range) for r in results}) == 1


def test_a_comma_that_could_be_either_is_refused():
    with pytest.raises(InputError, match=r"Write 1200 or 1\.200"):
        solve(workshop(), cycle_time="1,200")


def test_an_absurd_takt_is_questioned():
    assert "--available 7.5h?" in solve(workshop(), demand=480, available=7.5).warnings[0]
    assert "--available 450min?" in solve(workshop(), demand=480, available=450).warnings[0]
    assert not solve(workshop(), demand=480, available=27000).warnings


def test_warnings_reach_the_result_and_strict_refuses_them():
    doubtful = workshop(warnings=["Row 7 may be a total."], cycle_time=62)
    assert solve(doubtful).to_dict()["warnings"] == ["Row 7 may be a total."]
    with pytest.raises(InputError, match="Row 7 may be a total"):
        solve(doubtful, strict=True)
    assert solve(workshop(), cycle_time=62, strict=True).warnings == ()


def test_the_instance_supplies_the_layout_unless_an_option_does():
    instance = workshop(layout="u", cycle_time=62)
    assert solve(instance).layout == "u"
    straight = solve(instance, layout="straight")
    assert straight.layout == check(instance, straight.to_dict()).result.layout == "straight"
