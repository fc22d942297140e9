"""Each engine's insides, against the paper's definitions."""

from itertools import pairwise

from tests.definitions import linearised_edges, right_compatibles
from tests.greedy import greedy, in_order
from tests.trees.avl_invariants import check_avl
from tests.trees.dynamic_tree_edges import euler_tour_edges, link_cut_edges, splay_paths
from tests.trees.interval_tree_invariants import check_interval_tree


def solid_paths(engine, intervals):
    return [[node for node, _ in path] for path in splay_paths(engine.paths, intervals).values()]


def check_order(engine, intervals):
    assert check_avl(engine.order, engine.order.root) == in_order(intervals), "T(I) is in order"


def check_monotonic_forest(engine, intervals):
    check_order(engine, intervals)
    rc, paths = right_compatibles(intervals), solid_paths(engine, intervals)
    for path in paths:
        assert all(rc[tail] == head for tail, head in pairwise(path)), "A1: solid edges are rc"
    assert not intervals or greedy(intervals) in paths, "A2: the selection is a solid path"


def check_forest(engine, intervals):
    check_monotonic_forest(engine, intervals)
    check_interval_tree(engine.interval_tree, intervals)
    held = check_avl(engine.by_start, engine.by_start.root)
    assert sorted(held) == sorted(intervals), "T(I) holds every interval"


def check_linearised(engine, intervals):
    check_order(engine, intervals)
    assert link_cut_edges(engine.tree, intervals) == linearised_edges(intervals), "LT's edges"


def check_worst_case(engine, intervals):
    check_order(engine, intervals)
    assert euler_tour_edges(engine.tour, intervals) == linearised_edges(intervals), "LT's edges"


INVARIANTS = {
    "forest": check_forest,
    "monotonic-forest": check_monotonic_forest,
    "linearised": check_linearised,
    "linearised-worst-case": check_worst_case,
    "naive": check_order,
}
