import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

from albp_rs import InputError, Instance, check, solve

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
shapes = arrays.array_shapes(min_dims=0, max_dims=3, min_side=0, max_side=4)
any_array = arrays.arrays(arrays.scalar_dtypes() | arrays.unicode_string_dtypes(), shapes)
numeric = arrays.integer_dtypes() | arrays.unsigned_integer_dtypes() | arrays.floating_dtypes()
any_times = arrays.arrays(numeric, st.integers(1, 5))
any_arcs = arrays.arrays(numeric, st.tuples(st.integers(0, 3), st.just(2)))
near_arcs = st.lists(st.tuples(st.integers(-1, 4), st.integers(0, 4)), max_size=4)


def solved_or_refused(*given_arrays):
    try:
        instance = Instance.from_arrays(*given_arrays)
    except InputError as error:
        assert str(error)
        return
    assert instance.num_tasks == len(given_arrays[0])
    assert check(instance, solve(instance, stations=2, threads=1, time_limit=1).to_dict()).valid


@seeded
@given(any_array | any_times)
def test_any_times_give_an_instance_or_our_error(times):
    solved_or_refused(times)


@seeded
@given(any_array | any_arcs | near_arcs)
def test_any_arcs_give_an_instance_or_our_error(arcs):
    solved_or_refused([3, 1, 4, 1], arcs)


@seeded
@given(st.lists(st.floats(0, 1e12), min_size=1, max_size=5))
def test_any_floats_in_range_are_solved(times):
    instance = Instance.from_arrays(times)
    assert check(instance, solve(instance, stations=2, threads=1, time_limit=1).to_dict()).valid


@pytest.mark.parametrize(
    ("times", "arcs", "words"),
    [
        ([1, np.nan], None, "task 1 is nan"),
        ([1, -np.inf], None, "task 1 is -inf"),
        ([[1, 2]], None, "one dimension"),
        ([[1], [1, 2]], None, "rectangular"),
        (["1"], None, "integers or floats"),
        ([True], None, "integers or floats"),
        (np.ma.array([1, 2], mask=[0, 1]), None, "masked"),
        (np.array([2**64 - 1], np.uint64), None, "over the limit"),
        (np.broadcast_to(1, 10**12), None, "over the limit of 20,000"),
        ([1, 2], [0, 1], "shape"),
        ([1, 2], [[0, 1], [0, 2]], r"Row 1 of arcs is \[0, 2\]"),
        ([1, 2], [[-1, 1]], "from 0 to 1"),
        ([1, 2], [[0.5, 1]], "whole"),
        ([1, 2], np.broadcast_to([0, 1], (10**12, 2)), "over the limit of 1,000,000"),
    ],
)
def test_bad_arrays_are_refused(times, arcs, words):
    with pytest.raises(InputError, match=words):
        Instance.from_arrays(times, arcs)


def test_ids_are_positions_and_the_arrays_are_copied():
    arcs = np.asfortranarray([[2, 0], [0, 1], [2, 0]])
    instance = Instance.from_arrays(np.array([1, 2, 3], ">i2"), arcs, [0.5, 0, 1])
    arcs[:] = 0
    assert instance.times == {"0": 1, "1": 2, "2": 3}
    assert instance.precedences == (("2", "0"), ("0", "1"))
    assert instance.spaces == {"0": 0.5, "1": 0, "2": 1}
