import random
from array import array

import pytest

import unclash
from tests.greedy import greedy, in_order
from tests.steps import steps
from tests.trees.btree_invariants import check_btree, slots
from unclash._engines.blocked import Blocked
from unclash._native import EARLIEST, LATEST, NIL


def check_runs(engine, intervals):
    """Every mask is a greedy walk, and every solid edge leads to the run's parent."""
    tree, table, paths = engine.tree, engine.table, engine.paths
    paths.count_weights()
    order, picks = [], {}
    for leaf in check_btree(tree):
        handles = [handle for *_, handle in slots(tree, leaf)]
        order += handles
        assert tree.marks[leaf] == (table.counts[leaf] > 0), "leaves with runs are marked"
        for cell in range(table.first[leaf], table.first[leaf] + table.counts[leaf]):
            run, mask = table.runs[cell], table.masks[cell]
            entry = (mask & -mask).bit_length() - 1
            walk = greedy({handle: intervals[handle] for handle in handles[entry:]})
            assert mask == sum(1 << handles.index(handle) for handle in walk), "a mask is a walk"
            assert paths.leaves[run] == leaf, "a run knows its leaf"
            assert paths.weights[run] == len(walk), "a weight counts picks"
            assert paths.exits[run] == intervals[walk[-1]][1], "an exit is the last end"
            picks[run] = walk
    assert order == in_order(intervals), "the tree is in the rule's order"
    assert len({walk[0] for walk in picks.values()}) == len(picks), "one run to an entry"

    def splay_order(run):
        if run == NIL:
            return []
        children = (paths.left[run], paths.right[run])
        assert all(paths.up[child] == run for child in children if child), "links are mutual"
        below = sum(paths.totals[child] for child in children)
        assert paths.totals[run] == paths.weights[run] + below, "totals add up"
        return [*splay_order(children[0]), run, *splay_order(children[1])]

    solid = [splay_order(run) for run in picks if paths.up[run] == NIL]
    assert sorted(run for path in solid for run in path) == sorted(picks), "paths hold each run"
    for path in solid:
        assert [paths.next[run] for run in path] == [*path[1:], NIL], "next follows the path"
        assert [paths.previous[run] for run in path] == [NIL, *path[:-1]], "so does previous"
        for tail in path[:-1]:
            parent = next(handle for handle in order if intervals[handle][0] >= paths.exits[tail])
            assert picks[paths.next[tail]][0] == parent, "a solid edge leads to the parent"
    if engine.exposed:
        main = next(path for path in solid if engine.main in path)
        assert [pick for run in main for pick in picks[run]] == greedy(intervals), "main is exposed"


SHAPES = {
    "sparse": lambda rng: (rng.randrange(600), 4),
    "dense": lambda rng: (rng.randrange(600), 90),
    "grid": lambda rng: (rng.randrange(90), 7),
    "nested": lambda rng: (rng.randrange(600), int(2 ** rng.uniform(0, 9))),
    "covered": lambda rng: (rng.randrange(400), rng.choice([1, 60, 60, 60, 60, 60, 60])),
    "equal": lambda rng: (rng.randrange(6), rng.randint(1, 3)),
    "edges": lambda rng: (rng.choice([EARLIEST + 1, LATEST - 9]) + rng.randrange(7), 3),
}


@pytest.mark.parametrize(("leaf_limit", "fan_out"), [(2, 4), (5, 4), (12, 5), (63, 63)])
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("asking", [1, 0.2], ids=["always", "seldom"])
@pytest.mark.slow
def test_follows_the_greedy_rule(shape, leaf_limit, fan_out, asking):
    rng = random.Random(f"{shape} {leaf_limit} {asking}")
    engine, intervals = Blocked(leaf_limit, fan_out), {}
    growth = 90 + 2 * leaf_limit
    for step in range(7 * growth // 4):
        if intervals and rng.random() < (0.2 if step < growth else 0.85):
            handle = rng.choice(list(intervals))
            engine.remove(handle)
            del intervals[handle]
        else:
            handle = min(set(range(1, len(intervals) + 2)) - set(intervals))
            start, length = SHAPES[shape](rng)
            intervals[handle] = (start, start + length)
            engine.insert(handle, *intervals[handle])
        check_runs(engine, intervals)
        if intervals and rng.random() < asking:
            check_answers(engine, intervals, rng)


def check_answers(engine, intervals, rng):
    picks = greedy(intervals)
    for handle in rng.choices(list(intervals), k=6):
        assert engine.is_selected(handle) == (handle in picks)
    assert engine.count() == len(picks)
    rank = rng.randrange(len(picks))
    assert engine.picks(0, rank) + engine.picks(rank, len(picks) - rank) == picks
    low, high = rng.choice(list(intervals.values()))[0], rng.choice(list(intervals.values()))[1]
    inside = greedy(
        {key: pair for key, pair in intervals.items() if low <= pair[0] < pair[1] <= high}
    )
    assert engine.count_between(low, high) == len(inside)
    assert engine.last_between(low, high) == (inside[-1] if inside else NIL)
    assert engine.walk(low, high) == inside


def loaded(intervals, *shape):
    engine, order = Blocked(*shape), in_order(intervals)
    starts, ends = (array("q", [intervals[key][side] for key in order]) for side in (0, 1))
    engine.load(array("i", order), starts, ends)
    return engine


def test_memory_is_reused_as_time_moves_on():
    engine, sizes = Blocked(8, 4), []
    for time in range(6000):
        handle = time % 200 + 1
        if time >= 200:
            engine.remove(handle)
        engine.insert(handle, time, time + 5)
        engine.count_between(time - 50, time)
        engine.count()
        sizes.append(engine.tree.used + engine.paths.used + engine.table.used)
    assert sizes[-1] <= 1.2 * sizes[1000]


def steps_for_each_equal_interval(count):
    engine = Blocked()

    def fill_and_empty():
        for handle in range(1, count + 1):
            engine.insert(handle, 1, 4)
            engine.count()
        for handle in range(1, count + 1):
            assert engine.is_selected(handle)
            engine.remove(handle)

    return steps(fill_and_empty) / count


def steps_to_toggle(intervals, start, end):
    engine, spare = loaded(intervals, 4, 4), len(intervals) + 1

    def toggle():
        for _ in range(40):
            engine.insert(spare, start, end)
            engine.count()
            engine.remove(spare)
            engine.count()

    toggle()
    return steps(toggle)


@pytest.mark.skipif(unclash.COMPILED, reason="compiled steps cannot be traced")
class TestSteps:
    def test_equal_intervals_take_near_linear_steps(self):
        assert steps_for_each_equal_interval(8000) < 2 * steps_for_each_equal_interval(250)

    @pytest.mark.parametrize(
        "case",
        [
            lambda n: ({k: (k, k + 4) for k in range(2, n)}, 1, 5),
            lambda n: ({k: (k, k + 2 * n) for k in range(1, n)}, n, n + 1),
            lambda n: ({k: (k, k + n) for k in range(1, n)}, 2 * n, 3 * n),
        ],
        ids=["flips the whole selection", "is covered by all", "follows all"],
    )
    def test_an_edit_costs_polylogarithmic_steps(self, case):
        assert steps_to_toggle(*case(8192)) < 4 * steps_to_toggle(*case(128))
