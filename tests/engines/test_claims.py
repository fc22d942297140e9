"""What the paper says of its definitions, on which the engines rely."""

import random

import pytest

from tests.definitions import left_compatibles, linearised_edges, right_compatibles
from tests.edits import MONOTONIC_SHAPES, SHAPES, random_set
from tests.greedy import greedy, in_order
from unclash._native import NIL


def random_sets(shape):
    rng = random.Random(shape)
    return (random_set(shape, rng, size) for size in range(1, 50))


@pytest.mark.parametrize("shape", MONOTONIC_SHAPES)
def test_claim_9_finds_the_greatest_of_a_class(shape):
    for intervals in random_sets(shape):
        rc, lc = right_compatibles(intervals), left_compatibles(intervals)
        greatest = {rc[i]: i for i in in_order(intervals) if rc[i] != NIL}
        assert set(greatest.values()) == {i for i in intervals if lc.get(rc[i]) == i}


@pytest.mark.parametrize("shape", MONOTONIC_SHAPES)
def test_claim_10_an_insertion_changes_only_its_own_edges(shape):
    for intervals in random_sets(shape):
        after = linearised_edges(intervals)
        new, _ = intervals.popitem()
        changed = after.items() - linearised_edges(intervals).items()
        assert all(new in (child, parent) for child, (parent, _) in changed)
        assert len(changed) <= 3


def pierces(intervals, picks):
    ends = [intervals[pick][1] for pick in picks]
    return all(any(start < point <= end for point in ends) for start, end in intervals.values())


@pytest.mark.parametrize("shape", SHAPES)
def test_the_greedy_sets_finishes_pierce_every_interval(shape):
    assert all(pierces(intervals, greedy(intervals)) for intervals in random_sets(shape))


def test_another_largest_sets_finishes_need_not():
    intervals = {"a": (0, 2), "b": (1, 3)}
    assert len(greedy(intervals)) == 1
    assert not pierces(intervals, ["b"])
