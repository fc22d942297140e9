"""The three forms of T(I), and IT, against scans."""

import random

import pytest

from tests.definitions import first_from, is_monotonic, left_compatibles, right_compatibles
from tests.edits import MONOTONIC_SHAPES, SHAPES, edits, load, random_set
from tests.greedy import in_order
from tests.trees.avl_invariants import check_avl, subtree
from tests.trees.interval_tree_invariants import check_interval_tree, covers_by_scan
from unclash._native import EARLIEST, NIL
from unclash._trees.interval_tree import IntervalTree
from unclash._trees.latest_start_tree import LatestStartTree
from unclash._trees.search_tree import SearchTree
from unclash._trees.start_tree import StartTree

pytestmark = pytest.mark.parametrize("loaded", [0, 25])


def by_start(intervals):
    return sorted(intervals, key=lambda handle: intervals[handle][0])


def states(tree, shape, loaded, order):
    rng = random.Random(f"{shape} {loaded}")
    intervals = random_set(shape, rng, loaded)
    tree.reserve(400)
    load(tree, intervals, order)
    yield intervals, rng
    for state in edits(tree, shape, rng, intervals=intervals):
        yield state, rng


@pytest.mark.parametrize("shape", MONOTONIC_SHAPES)
def test_search_tree_finds_rc_and_lc(shape, loaded):
    tree = SearchTree()
    for intervals, _ in states(tree, shape, loaded, in_order):
        assert check_avl(tree, tree.root) == in_order(intervals)
        assert tree.least() == first_from(intervals, EARLIEST)
        assert {i: tree.right_compatible(i) for i in intervals} == right_compatibles(intervals)
        assert {i: tree.left_compatible(i) for i in intervals} == left_compatibles(intervals)


@pytest.mark.parametrize("shape", ["sparse", "touching", "growing"])
def test_search_tree_finds_a_nested_interval(shape, loaded):
    tree = SearchTree()
    for intervals, rng in states(tree, shape, loaded, in_order):
        for ignored in [NIL, *rng.sample(list(intervals), min(3, len(intervals)))]:
            start, end = intervals.get(ignored) or SHAPES[shape](rng)
            start += rng.randint(-3, 3)
            new = (start, max(start + 1, end + rng.randint(-3, 3)))
            others = {handle: pair for handle, pair in intervals.items() if handle != ignored}
            found = tree.nested_with(*new, ignored)
            assert (found == NIL) == is_monotonic(others | {"new": new})
            assert found == NIL or not is_monotonic({found: others[found], "new": new})


@pytest.mark.parametrize("shape", SHAPES)
def test_latest_start_tree_finds_rc_among_any_intervals(shape, loaded):
    tree = LatestStartTree()
    for intervals, rng in states(tree, shape, loaded, in_order):
        assert check_avl(tree, tree.root) == in_order(intervals)
        for node in intervals:
            assert tree.latest[node] == max(intervals[i][0] for i in subtree(tree, node))
        assert {i: tree.right_compatible(i) for i in intervals} == right_compatibles(intervals)
        for time in (EARLIEST, *SHAPES[shape](rng)):
            assert tree.first_from(time) == first_from(intervals, time)


@pytest.mark.parametrize("shape", SHAPES)
def test_start_tree_finds_rc_among_any_intervals(shape, loaded):
    tree = StartTree()
    for intervals, _ in states(tree, shape, loaded, by_start):
        assert check_avl(tree, tree.root) == by_start(intervals)
        order = in_order(intervals)
        for node in intervals:
            assert tree.least_below[node] == min(subtree(tree, node), key=order.index)
        assert tree.least() == first_from(intervals, EARLIEST)
        found = {handle: tree.first_from(end) for handle, (_, end) in intervals.items()}
        assert found == right_compatibles(intervals)


@pytest.mark.parametrize("shape", SHAPES)
def test_covers_equals_a_scan(shape, loaded):
    tree = IntervalTree()
    for intervals, rng in states(tree, shape, loaded, by_start):
        check_interval_tree(tree, intervals)
        start, end = SHAPES[shape](rng)
        for probe in [(start, end), (start, start + 1), (end - 1, end), *intervals.values()]:
            assert sorted(tree.covers(*probe)) == covers_by_scan(intervals, *probe)
