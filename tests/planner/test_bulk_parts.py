"""The loops that stand in for many small steps, each beside those steps."""

import random
from array import array
from bisect import bisect_right
from decimal import Decimal

import pytest

from unclash import Planner
from unclash._native import EARLIEST, LATEST
from unclash._repair.locating import locate
from unclash._weights.tally import sum_of

TIMES = {
    "even": lambda rng: rng.randrange(10**6),
    "few": lambda rng: rng.randrange(-2, 3),
    "skewed": lambda rng: rng.choice([-1, 1]) * int(2 ** rng.uniform(0, 62)),
    "extreme": lambda rng: rng.choice([EARLIEST, EARLIEST + 1, 0, LATEST - 1, LATEST]),
}


@pytest.mark.parametrize("draw", TIMES.values(), ids=TIMES)
@pytest.mark.parametrize("size", [0, 1, 255, 256, 1000])
@pytest.mark.parametrize("ascending", [0, 400, 500])
def test_locate_agrees_with_bisect(draw, size, ascending):
    rng = random.Random(size)
    times = sorted(draw(rng) for _ in range(size))
    values = [draw(rng) for _ in range(500)]
    values[:ascending] = sorted(values[:ascending])
    values[200] = EARLIEST
    values += [LATEST] if ascending == 500 else [EARLIEST, LATEST, *times]
    out, table = array("i", [-1] * len(values)), array("i", [-1] * (size + 1))
    locate(array("q", times), size, array("q", values), len(values), out, table)
    assert list(out) == [bisect_right(times, value) for value in values]


def test_a_total_is_exact_when_many_change_sides_at_once():
    rng = random.Random(0)
    odd = [5e-324, 1e308, -0.0, 2**63 - 1, 1 - 2**63, 2**80, Decimal("0.1"), 2.0**-1022]
    weights = odd + [rng.uniform(-1, 1) * 10.0 ** rng.randint(-30, 30) for _ in range(400)]
    weights += [rng.randrange(-(2**62), 2**62) for _ in range(200)]
    dominoes = {at: (at, at + 2, weight) for at, weight in enumerate(sorted(weights))}
    planner = Planner(dominoes, first="lowest")
    for key in range(3):
        expected = sum_of([planner[pick].weight for pick in planner.selected])
        tally = planner._guard.contents.weights.selected
        assert (tally.exact(), tally.float_count) == (expected.exact(), expected.float_count)
        del planner[key]
