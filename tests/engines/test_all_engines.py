"""One suite for every engine, against the greedy rule."""

import random
from itertools import pairwise

import pytest

from benchmarks.forests import intervals_of
from tests.definitions import first_from, is_monotonic, right_compatibles
from tests.edits import MONOTONIC_SHAPES, SHAPES, edits, load, random_set
from tests.engines.paper_invariants import INVARIANTS
from tests.greedy import greedy, in_order
from unclash import NotMonotonicError, Schedule, _arrays
from unclash._engines import ENGINES
from unclash._native import EARLIEST, NIL

MONOTONIC = {"monotonic-forest", "linearised", "linearised-worst-case"}
CASES = [
    (name, shape)
    for name in ENGINES
    for shape in (MONOTONIC_SHAPES if name in MONOTONIC else SHAPES)
]


def check(name, engine, intervals, rng):
    if name != "blocked":  # whose invariants have a suite of their own
        INVARIANTS[name](engine, intervals)
    picks, order = greedy(intervals), in_order(intervals)
    asked = rng.sample(order, min(len(order), 12))
    assert [engine.is_selected(handle) for handle in asked] == [h in picks for h in asked]
    assert engine.count() == len(picks)
    assert engine.picks(0, len(picks)) == picks
    assert all(engine.following(handle) == after for handle, after in pairwise([*order, NIL]))
    assert all((engine.start_of(h), engine.end_of(h)) == intervals[h] for h in asked)
    if len(asked) > 1:
        low, high = rng.choice([EARLIEST, *intervals[asked[0]]]), intervals[asked[1]][1]
        inside = greedy({h: (s, e) for h, (s, e) in intervals.items() if low <= s and e <= high})
        assert engine.first_from(low) == first_from(intervals, low)
        assert engine.walk(low, high) == inside
        assert engine.count_between(low, high) == len(inside)
        assert engine.last_between(low, high) == [NIL, *inside][-1]


def test_the_engines_are_those_of_the_manual():
    assert set(ENGINES) == {"blocked", "forest", "naive", *MONOTONIC}
    assert {name for name, make in ENGINES.items() if make().monotonic} == MONOTONIC


@pytest.mark.parametrize(("name", "shape"), CASES)
@pytest.mark.parametrize(("loaded", "asking"), [(0, 1), (60, 0.2)], ids=["always", "seldom"])
def test_follows_the_greedy_rule(name, shape, loaded, asking):
    rng = random.Random(f"{name} {shape} {loaded}")
    engine, initial = ENGINES[name](), random_set(shape, rng, loaded)
    if initial:
        load(engine, initial)
    check(name, engine, initial, rng)
    for intervals in edits(engine, shape, rng, intervals=initial):
        if rng.random() < asking:
            check(name, engine, intervals, rng)


@pytest.mark.parametrize("name", ENGINES)
def test_loads_any_number_into_an_emptied_engine(name):
    rng, engine = random.Random(name), ENGINES[name]()
    for size in [0, 1, 2, 30, 3, 0, 17]:
        intervals = random_set("growing", rng, size)
        check(name, load(engine, intervals), intervals, rng)
        for handle in intervals:
            engine.remove(handle)
        check(name, engine, {}, rng)


@pytest.mark.parametrize("name", INVARIANTS)
@pytest.mark.parametrize("loading", [False, True], ids=["insert", "load"])
def test_running_out_of_memory_changes_nothing(name, loading, monkeypatch):
    rng, allocate = random.Random(name), _arrays._zeros
    for allowed in range(100):
        engine = ENGINES[name]()
        intervals = {} if loading else {1: (0, 2), 2: (1, 3), 3: (2, 4)}
        for handle, pair in intervals.items():
            engine.insert(handle, *pair)
        budget = iter(range(allowed))

        def scarce(item, size, budget=budget):
            if next(budget, None) is None:
                raise MemoryError
            return allocate(item, size)

        with monkeypatch.context() as patch:
            patch.setattr(_arrays, "_zeros", scarce)
            try:
                load(engine, {90: (-1, 1), 5: (1, 3)}) if loading else engine.insert(90, -1, 1)
                break
            except MemoryError:
                pass
        check(name, engine, intervals, rng)
        engine.insert(9, 3, 5)
        check(name, engine, intervals | {9: (3, 5)}, rng)
    assert 0 < allowed < 99


# Each picks a parent for a node, among the nodes before it.
FORESTS = {
    "path": lambda node, rng: node - 1,
    "deep": lambda node, rng: node - rng.randint(1, 3),
    "star": lambda node, rng: 1,
    "wide": lambda node, rng: rng.randint(1, 4),
    "binary": lambda node, rng: node // 2,
    "bushy": lambda node, rng: rng.randrange(node),
    "many trees": lambda node, rng: rng.choice([0, rng.randrange(node)]),
}


def random_forest(shape, size, rng):
    """`{node: parent or None}`, whose labels and order say nothing of its shape."""
    labels = rng.sample(range(1, size + 1), size)
    parents = {node: FORESTS[shape](node, rng) for node in rng.sample(labels, size)}
    return {
        labels[node - 1]: labels[parent - 1] if 0 < parent < node else None
        for node, parent in parents.items()
    }


@pytest.mark.parametrize("shape", FORESTS)
def test_any_forest_is_the_compatibility_forest_of_a_monotonic_set(shape):
    rng = random.Random(shape)
    for size in range(60):
        parents = random_forest(shape, size, rng)
        intervals = intervals_of(parents)
        assert is_monotonic(intervals)
        assert all(start < end for start, end in intervals.values())
        assert right_compatibles(intervals) == {node: up or NIL for node, up in parents.items()}


@pytest.mark.parametrize("name", ENGINES)
@pytest.mark.parametrize("shape", FORESTS)
def test_forests_of_every_shape(name, shape):
    rng, engine, intervals = random.Random(shape), ENGINES[name](), {}
    forest = intervals_of(random_forest(shape, 80, rng))
    for step, handle in enumerate(
        [*rng.sample(list(forest), 80), *rng.choices(list(forest), k=60)]
    ):
        if intervals.pop(handle, None):
            engine.remove(handle)
        else:
            intervals[handle] = forest[handle]
            engine.insert(handle, *forest[handle])
        if step % 8 == 7:
            check(name, engine, intervals, rng)


@pytest.mark.parametrize("name", ENGINES)
def test_a_path_deeper_than_the_call_stack(name):
    engine = load(ENGINES[name](), intervals_of({n: n - 1 or None for n in range(1, 3001)}))
    assert engine.is_selected(1)
    engine.remove(1500)
    assert engine.is_selected(3000)
    assert engine.count() == 2999


@pytest.mark.parametrize("name", ENGINES)
@pytest.mark.parametrize("closed", ["left", "both"])
def test_a_schedule_follows_the_rule_or_refuses(name, closed):
    rng, schedule, twin, refused = random.Random(name), Schedule(engine=name, closed=closed), {}, 0
    for _ in range(300):
        key, start = rng.randrange(25), rng.randrange(60)
        end = start + rng.choice([2, 5, 5, 5, 6, 12])
        pair = (start, end + (closed == "both"))
        moved = {k: old for k, old in twin.items() if k != key or old == pair} | {key: pair}
        if key in twin and rng.random() < 0.3:
            del schedule[key], twin[key]
        elif name in MONOTONIC and not is_monotonic(moved):
            before, refused = list(schedule.items()), refused + 1
            with pytest.raises(NotMonotonicError):
                schedule[key] = (start, end)
            assert list(schedule.items()) == before
        else:
            schedule[key], twin = (start, end), moved
        assert list(schedule.selected) == greedy(twin)
        assert {key for key in twin if key in schedule.selected} == set(greedy(twin))
    assert (refused > 20) == (name in MONOTONIC)


@pytest.mark.parametrize("name", sorted(MONOTONIC))
class TestRefusal:
    @pytest.mark.parametrize("key", ["new", "older"], ids=["insert", "move"])
    @pytest.mark.parametrize("nested", [(22, 28), (18, 32), (25, 30), (15, 30)])
    def test_names_both_keys_and_keeps_even_the_ages(self, name, key, nested):
        items = {"older": (0, 10), "younger": (0, 10), "talk": (20, 30)}
        schedule = Schedule(items, engine=name)
        with pytest.raises(NotMonotonicError, match=f"'{key}'.*'talk'.*default engine"):
            schedule[key] = nested
        assert list(schedule.items()) == list(items.items())
        assert list(schedule.selected) == ["older", "talk"]

    def test_an_interval_may_move_inside_its_old_place(self, name):
        schedule = Schedule({"talk": (0, 10), "lunch": (8, 20)}, engine=name)
        schedule["talk"] = (2, 8)
        assert list(schedule.selected) == ["talk", "lunch"]

    def test_a_bulk_load_is_refused_too(self, name):
        with pytest.raises(NotMonotonicError):
            Schedule({"talk": (0, 10), "lunch": (20, 30), "break": (3, 4)}, engine=name)
