from statistics import mean

import pytest

from albp_rs import InputError, generate


def followers(instance):
    after = {task: set() for task in instance.ids}
    for first, second in sorted(instance.precedences, key=lambda arc: -int(arc[0])):
        assert int(first) < int(second)
        after[first] |= {second} | after[second]
    return after


def strength(instance):
    count = instance.num_tasks
    return sum(map(len, followers(instance).values())) / (count * (count - 1) / 2)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("wanted", [0.01, 0.2, 0.6, 0.9, 0.99])
def test_order_strength_is_met_without_redundant_arcs(wanted, seed):
    instance = generate(400, order_strength=wanted, seed=seed)
    assert strength(instance) == pytest.approx(wanted, abs=0.007)
    after = followers(instance)
    direct = {task: set() for task in instance.ids}
    for first, second in instance.precedences:
        direct[first].add(second)
    for successors in direct.values():
        assert all(successors.isdisjoint(after[task]) for task in successors)


@pytest.mark.parametrize("count", [1, 2, 3, 7, 50])
def test_the_ends_of_the_range_are_no_arcs_and_a_chain(count):
    assert generate(count, order_strength=0).precedences == ()
    chain = tuple((str(task), str(task + 1)) for task in range(1, count))
    assert generate(count, order_strength=1).precedences == chain


def test_the_seed_alone_decides():
    assert generate(60, seed=4) == generate(60, seed=4)
    assert generate(60, seed=4).times != generate(60, seed=5).times
    assert generate(60, seed=4).precedences != generate(60, seed=5).precedences


def test_graph_and_times_are_independent():
    assert generate(60, distribution="middle").precedences == generate(60).precedences
    assert generate(60, order_strength=0.1).times == generate(60).times


@pytest.mark.parametrize(("distribution", "centre"), [("bottom", 250), ("middle", 500)])
def test_single_peaks(distribution, centre):
    times = generate(2000, order_strength=0, distribution=distribution).times.values()
    assert mean(times) == pytest.approx(centre, rel=0.03)


def test_bimodal_times_are_an_even_mixture():
    times = generate(4000, order_strength=0, distribution="bimodal").times.values()
    low, valley, high = (sum(abs(t - at) <= 50 for t in times) for at in (250, 520, 750))
    assert low > high > valley
    assert mean(times) == pytest.approx(465, rel=0.03)  # the upper peak is cut at 1000


@pytest.mark.parametrize("distribution", ["bottom", "middle", "bimodal"])
@pytest.mark.parametrize("variability", [1, 2.5, 10, 70, 140, 1000])
def test_variability(distribution, variability):
    times = generate(50, distribution=distribution, variability=variability).times.values()
    assert max(times) == round(min(times) * variability) <= 1000


@pytest.mark.parametrize("cycle_time", [1, 7, 10**8])
def test_every_task_fits_the_cycle_time(cycle_time):
    instance = generate(200, distribution="bimodal", cycle_time=cycle_time)
    assert instance.cycle_time == cycle_time
    assert all(1 <= time <= cycle_time for time in instance.times.values())


def test_the_largest_size():
    instance = generate(20_000, order_strength=0.9)
    assert instance.num_tasks == 20_000
    assert instance.info()["order_strength"] == pytest.approx(0.9, abs=0.002)


@pytest.mark.parametrize(
    ("keywords", "named"),
    [
        ({"num_tasks": 0}, "number of tasks"),
        ({"num_tasks": 20_001}, "20,000"),
        ({"num_tasks": 2.5}, "2.5"),
        ({"order_strength": 60}, "from 0 to 1"),
        ({"order_strength": float("nan")}, "order_strength"),
        ({"distribution": "flat"}, "bottom, middle or bimodal"),
        ({"distribution": ["bottom"]}, "distribution"),
        ({"variability": 0.5}, "variability"),
        ({"variability": 11, "cycle_time": 10}, "from 1 to 10"),
        ({"num_tasks": 1, "variability": 2}, "variability"),
        ({"cycle_time": 0}, "cycle_time"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_arguments_are_named(keywords, named):
    with pytest.raises(InputError, match=named):
        generate(**{"num_tasks": 10} | keywords)
