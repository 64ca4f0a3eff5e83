import math
import pickle

import pytest

from albp_rs import Instance, Result, solve
from support.lines import workshop


def saved(*stations):
    listed = [{"tasks": ["x"], "load": load, "copies": copies} for load, copies in stations]
    return Result.from_dict({"cycle_time": 1, "stations": listed})


def test_the_figures():
    result = saved((0.9, 1), (0.6, 1), (0.5, 1))
    assert (result.efficiency, result.idle_time) == (2 / 3, 1)
    assert result.smoothness_index == 0.5
    assert result.smoothness == pytest.approx(0.5 / math.sqrt(3))


def test_each_copy_counts_as_a_station_with_its_share_of_the_load():
    result = saved((1.2, 2), (0.9, 1))
    assert (result.num_stations, result.num_copies, result.efficiency) == (2, 3, 0.7)
    assert result.smoothness_index == pytest.approx(math.sqrt(2 * 0.3**2))


def test_it_prints_its_line_or_its_reason():
    assert str(solve(workshop(), cycle_time=62)).splitlines()[:2] == [
        "optimal: 3 stations at cycle time 62 s, efficiency 78.5%",
        "   1  41  weld",
    ]
    assert str(solve(workshop(), cycle_time=40)).startswith("infeasible: no line\nTask weld")


@pytest.mark.parametrize("cycle_time", [40, 62])
def test_it_pickles(cycle_time):
    result = solve(workshop(current_stations={"cut": 1}), cycle_time=cycle_time)
    again = pickle.loads(pickle.dumps(result))
    assert again == result and again.instance == result.instance


def test_a_workplace_reads_like_its_document():
    instance = Instance({"a": 4, "c": 2}, [("a", "c")], sides={"a": "left", "c": "left"})
    result = solve(instance, cycle_time=6, layout="two-sided")
    (workplace,) = result.stations[0].workplaces
    assert (workplace["side"], workplace["starts"], workplace[1]) == ("left", (0, 4), ("a", "c"))
