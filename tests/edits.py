"""Seeded edits of half-open intervals, for any structure that knows them by handle."""

from array import array

from tests.greedy import in_order
from unclash._native import EARLIEST, LATEST


def _at(start, length):
    return start, start + length


MONOTONIC_SHAPES = {
    "sparse": lambda rng: _at(rng.randrange(300), 4),
    "dense": lambda rng: _at(rng.randrange(300), 70),
    "touching": lambda rng: _at(rng.randrange(25), 1),
    "growing": lambda rng: _at(start := rng.randrange(200), 1 + start // 6),
    "extreme": lambda rng: _at(rng.choice([EARLIEST + 1, -4, LATEST - 9]) + rng.randrange(7), 3),
}
NESTED_SHAPES = {
    "nested": lambda rng: _at(rng.randrange(300), int(2 ** rng.uniform(0, 8))),
    "covered": lambda rng: _at(rng.randrange(200), rng.choice([1, 30, 30, 30, 30])),
    "tied": lambda rng: _at(rng.randrange(8), rng.randint(1, 4)),
    "endless": lambda rng: (
        rng.choice([EARLIEST + 1, rng.randrange(20)]),
        rng.choice([LATEST, rng.randrange(20, 30)]),
    ),
}
SHAPES = MONOTONIC_SHAPES | NESTED_SHAPES


def edits(target, shape, rng, size=40, intervals=None):
    """Grow the target to a size, churn it and empty it, reusing scattered handles.

    Yields `{handle: (start, end)}`, oldest first, after each edit.
    """
    intervals = dict(intervals or {})
    chances = [0.15] * (3 * size // 2) + [0.5] * size
    while chances or intervals:
        chance_of_removal = chances.pop(0) if chances else 0.9
        if intervals and rng.random() < chance_of_removal:
            handle = rng.choice(list(intervals))
            target.remove(handle)
            del intervals[handle]
        else:
            handle = rng.choice([h for h in range(1, 2 * len(intervals) + 9) if h not in intervals])
            intervals[handle] = SHAPES[shape](rng)
            target.insert(handle, *intervals[handle])
        yield intervals


def random_set(shape, rng, size):
    return {handle: SHAPES[shape](rng) for handle in rng.sample(range(1, 2 * size + 1), size)}


def load(target, intervals, order=in_order):
    handles = order(intervals)
    starts, ends = (array("q", [intervals[key][side] for key in handles]) for side in (0, 1))
    target.load(array("i", handles), starts, ends)
    return target
