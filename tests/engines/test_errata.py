"""The cases on which the paper's pseudocode goes wrong as printed, and its figures.

Times are those of closed intervals, as in the paper.
"""

import re
from itertools import permutations

import pytest

from tests.edits import load
from tests.engines.paper_invariants import INVARIANTS, solid_paths
from tests.trees.dynamic_tree_edges import link_cut_edges
from tests.trees.interval_tree_invariants import check_interval_tree, covers_by_scan
from unclash._engines import ENGINES
from unclash._native import NIL
from unclash._trees.interval_tree import IntervalTree

ANY = [name for name, make in ENGINES.items() if not make().monotonic]

# A fault, and the edits that show it -> the right selection.
MONOTONIC_CASES = {
    "removeMonCF joins the neighbours": "+0,1 +2,4 +3,5 +6,7 -2,4 -> 0,1 3,5 6,7",
    "removeMonCF exposes nil": "+0,1 -0,1 ->",
    "insertLT meets nil": "+0,1 -> 0,1",
    "removeLT takes i for the root": "+0,3 +1,4 +2,5 +6,7 -1,4 -> 0,3 6,7",
    "removeLT takes j for the root": "+0,1 +2,3 +4,5 -2,3 -> 0,1 4,5",
}
NESTED_CASES = {
    "queryCF takes the first start for the least": "+0,3 +1,2 -> 1,2",
    "covers reports i": "+0,1 +2,5 +3,4 -> 0,1 3,4",
    "covers tests the child's split": "+0,1 +2,3 +4,7 +5,6 -> 0,1 2,3 5,6",
    "covers stops too soon": "+0,2 +3,7 +8,9 +1,5 +4,6 -> 0,2 4,6 8,9",
    "removeCF leaves it in IT": "+0,1 +2,5 -2,5 +3,4 -> 0,1 3,4",
    "insertCF has no r": "+0,1 +3,4 +6,7 +2,5 -> 0,1 3,4 6,7",
    "insertCF's r lies beyond the covers": "+0,1 +2,9 +6,10 -2,9 +2,11 +3,4 -> 0,1 3,4 6,10",
    "equal finishes": "+0,5 +3,5 +1,2 -> 1,2 3,5",
    "shared endpoints and points": "+0,0 +2,4 +2,2 +2,3 -2,2 +4,4 +3,3 -> 0,0 3,3 4,4",
}
CASES = MONOTONIC_CASES | NESTED_CASES


def half_open(text):
    start, end = (round(10 * float(time)) for time in text.split(","))
    return start, end + 1


@pytest.mark.parametrize(
    ("fault", "name"),
    [(fault, name) for fault in CASES for name in (ANY if fault in NESTED_CASES else ENGINES)],
)
def test_case(fault, name):
    script, selection = (side.split() for side in CASES[fault].split("->"))
    engine, intervals = ENGINES[name](), {}
    for edit in script:
        handle = script.index("+" + edit[1:]) + 1
        if edit[0] == "+":
            intervals[handle] = half_open(edit[1:])
            engine.insert(handle, *intervals[handle])
        else:
            del intervals[handle]
            engine.remove(handle)
        if name in INVARIANTS:
            INVARIANTS[name](engine, intervals)
    picks = [pair for handle, pair in intervals.items() if engine.is_selected(handle)]
    assert sorted(picks) == [half_open(pick) for pick in selection]


@pytest.mark.parametrize("fault", [fault for fault in CASES if fault.startswith("covers")])
def test_covers_on_every_shape_of_the_interval_tree(fault):
    *others, new = (half_open(edit[1:]) for edit in CASES[fault].split("->")[0].split())
    for order in permutations(others):
        tree, intervals = IntervalTree(), dict(enumerate(order, 1))
        tree.reserve(len(order))
        for handle, pair in intervals.items():
            tree.insert(handle, *pair)
        check_interval_tree(tree, intervals)
        assert sorted(tree.covers(*new)) == covers_by_scan(intervals, *new) != []


@pytest.mark.parametrize("name", ENGINES)
def test_the_oldest_of_equal_intervals_is_selected(name):
    engine = ENGINES[name]()
    for handle in (2, 3, 1):
        engine.insert(handle, 0, 5)
    for handle in (2, 3, 1):
        assert engine.picks(0, engine.count()) == [handle]
        assert engine.is_selected(handle)
        engine.remove(handle)


@pytest.mark.parametrize("name", [name for name in ENGINES if name not in ANY])
def test_equal_starts_are_monotonic_and_equal_finishes_are_not(name):
    engine = load(ENGINES[name](), {1: (2, 6)})
    assert [engine.nested_with(2, end, NIL) for end in (4, 6, 8)] == [NIL] * 3
    assert [engine.nested_with(start, 6, NIL) for start in (1, 3)] == [1, 1]


def figure(text):
    """Intervals whose handles are the codes of their letters."""
    return {ord(letter): half_open(times) for letter, times in re.findall(r"(\w)\[(.*?)]", text)}


FOREST = figure("a[0.5,3] b[1,4] c[1.5,6] d[2,7.2] e[4.5,8] f[5,9] g[6.8,11] h[10,12]")
COVERED = figure("a[0,3] b[1,5] c[4,8] d[6,9] e[9.5,11.5]")
NESTED = figure(
    "a[1,3] b[2,4.5] c[4,10.5] d[5,8.2] e[6,9.5] f[6.5,10] g[8.5,17] h[11,14] i[11.5,16] "
    "j[13.5,15] k[14.5,18]"
)


def drawn(name, intervals):
    engine = ENGINES[name]()
    for handle, pair in intervals.items():
        engine.insert(handle, *pair)
    return engine


def selected(engine, intervals):
    return "".join(chr(handle) for handle in intervals if engine.is_selected(handle))


def letters(edges):
    return " ".join(sorted(chr(child) + chr(parent) for child, parent in edges if parent != NIL))


@pytest.mark.parametrize("name", ENGINES)
def test_figure_1_selection(name):
    assert selected(drawn(name, FOREST), FOREST) == "aeh"


def test_figure_1_compatibility_forest():
    order = drawn("monotonic-forest", FOREST).order
    assert letters((i, order.right_compatible(i)) for i in FOREST) == "ae be cg dh eh fh"


@pytest.mark.parametrize("name", ANY)
def test_figure_3_covered_insertion(name):
    engine, new = drawn(name, COVERED), figure("i[6.6,7.6]")
    assert selected(engine, COVERED) == "ace"
    engine.insert(ord("i"), *new[ord("i")])
    assert selected(engine, COVERED | new) == "aei"


def test_figure_3_destroys_two_solid_edges():
    engine, new = drawn("forest", COVERED), figure("i[6.6,7.6]")
    engine.paths.join(ord("b"), ord("d"))
    engine.insert(ord("i"), *new[ord("i")])
    paths = sorted(bytes(path).decode() for path in solid_paths(engine, COVERED | new))
    assert paths == ["aie", "b", "c", "d"]


@pytest.mark.parametrize("name", ANY)
def test_figure_4_search_for_rc(name):
    engine = drawn(name, NESTED)
    assert engine.first_from(engine.end_of(ord("a"))) == ord("d")
    assert selected(engine, NESTED) == "adhk"


def test_figure_5_linearised_tree():
    edges = link_cut_edges(drawn("linearised", FOREST).tree, FOREST)
    assert letters((i, up) for i, (up, compatible) in edges.items() if compatible) == "be cg fh"
    assert letters((i, up) for i, (up, weight) in edges.items() if not weight) == "ab de ef gh"
