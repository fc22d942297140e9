"""Each method against its definition."""

import hashlib
import random
from decimal import Decimal
from fractions import Fraction
from itertools import compress

import numpy as np
import pytest

from tests.select import twins
from unclash import COMPILED, Planner, assign_lanes, select
from unclash._select.order import ordered
from unclash._select.solving import Problem, lanes_of, largest_total_with_prices, selected
from unclash._tables.rows import Rows
from unclash._tables.selection import Selection
from unclash._times.rule import Rule

WHOLE = {
    "ties": lambda rng: rng.randint(-1, 3),
    "ints": lambda rng: rng.randint(-100, 1000),
    "large": lambda rng: 2**56 + rng.randrange(4),
    "whole floats": lambda rng: rng.choice([2.0**56, 2.0**55, 1.0, 2.0, 3.0]),
    "whole decimals": lambda rng: Decimal(2**56 + rng.randrange(4)),
    "whole mixed": lambda rng: rng.choice([2**56 + 1, 2.0**56, Decimal("2.00"), 1, -(10**30)]),
}
WEIGHTS = WHOLE | {
    "floats": lambda rng: rng.uniform(-0.2, 1),
    "extreme": lambda rng: rng.choice([1, 1, -1]) * 10.0 ** rng.randint(-300, 300),
    "edges": lambda rng: rng.choice([5e-324, 1e-323, 0.0, -0.0, 1.7e308, 1.6e308]),
    "cents": lambda rng: Decimal(rng.randrange(500)).scaleb(-2),
    "beyond floats": lambda rng: Decimal(rng.randint(1, 9)).scaleb(rng.choice([-500, 499, 500])),
    "mixed": lambda rng: rng.choice([0.1, Decimal("0.1"), 2**56 + 1, Decimal(10**30), 1e30]),
}


def tables(seed, count, most_rows):
    rng = random.Random(seed)
    for _ in range(count):
        size, capacity = rng.randint(0, most_rows), rng.choice([1, 1, 2, 2, 3, 5, 10**30])
        rows = twins.random_rows(rng, size, rng.randint(1, size + 1), rng.choice([2, 6, 20]))
        yield rng, rows, capacity, twins.random_pins(rng, rows, capacity, rng.choice([0, 0.2, 0.5]))


@pytest.mark.parametrize("kind", WEIGHTS)
def test_the_largest_total_is_that_of_brute_force(kind):
    for rng, rows, capacity, pinned in tables(kind, 80, 8):
        weights = [WEIGHTS[kind](rng) for _ in rows]
        mask = select(*twins.columns(rows), weights=weights, capacity=capacity, pinned=pinned)
        chosen = list(compress(rows, mask))
        assert twins.fits(chosen, capacity)
        for row, weight, pin, is_in in zip(rows, weights, pinned, mask, strict=True):
            if pin or weight <= 0:
                assert is_in == pin
            else:
                assert is_in or not twins.fits([*chosen, row], capacity)
        best = twins.brute_force(rows, capacity, pinned, weights)
        slack = 0 if kind in WHOLE else best * Fraction(1, 10**12)
        assert twins.gained(mask, weights, pinned) >= best - slack


@pytest.mark.parametrize(
    ("span", "longest", "capacity"),
    [(2000, 20, 1), (2000, 20, 4), (2000, 40, 18), (60, 9, 25), (60, 9, 150), (300, 200, 3)],
)
@pytest.mark.parametrize("share", [0, 0.05])
def test_the_largest_total_is_that_of_a_linear_programme(span, longest, capacity, share):
    rng = random.Random(f"{span} {longest} {capacity} {share}")
    rows = twins.random_rows(rng, 2000, span, longest)
    pinned = np.array(twins.random_pins(rng, rows, capacity, share))
    starts, ends = map(np.array, twins.columns(rows))
    weights = np.array([(end - start) * rng.randint(-5, 40) for start, end in rows])
    best = twins.linear_programme(starts, ends, capacity, pinned, weights)
    for given in (weights, weights / 7):
        mask = select(starts, ends, weights=given, capacity=capacity, pinned=pinned)
        assert mask[pinned].all()
        assert twins.loads(starts[mask], ends[mask], starts).max() <= capacity
        assert weights[mask & ~pinned].sum() == round(best)
    most = twins.linear_programme(starts, ends, capacity, pinned, np.ones_like(weights))
    mask = select(starts, ends, capacity=capacity, pinned=pinned)
    assert twins.loads(starts[mask], ends[mask], starts).max() <= capacity
    assert np.count_nonzero(mask & ~pinned) == round(most)


@pytest.mark.parametrize("kind", ["ties", "ints", "equal", "one huge"])
def test_prices_prove_the_total(kind):
    for rng, rows, capacity, pinned in tables(kind, 120, 70):
        draw = WHOLE.get(kind, lambda _: 7)
        weights = np.array([draw(rng) for _ in rows], np.int64)
        weights[:1] += 2**59 * (kind == "one huge")
        starts, ends = (np.array(column, np.int64) for column in twins.columns(rows))
        pinned = np.array(pinned, bool)
        mask, ticks, amounts = largest_total_with_prices(starts, ends, weights, pinned, capacity)
        assert mask[pinned].all()
        assert twins.fits(list(compress(rows, mask)), capacity)
        assert (np.diff(ticks) > 0).all()
        assert all(0 < amount <= weights.max() for amount in amounts)
        assert sum(amounts.tolist()) <= weights[weights > 0].sum()
        assert all(load == capacity for load in twins.loads(starts[mask], ends[mask], ticks))
        under = ((starts[:, None] <= ticks) & (ticks < ends[:, None])) @ amounts
        assert ((weights >= under) & (weights > 0))[mask & ~pinned].all()
        assert (weights <= under)[~mask].all()
        if kind == "equal":  # a planner prices equal weights with no flow, and keeps the count's
            asked = {"weights": weights, "capacity": capacity, "pinned": pinned}
            picks = Planner.from_arrays(starts, ends, **asked).selected
            wanted = twins.in_turn(rows, capacity, pinned.tolist())
            assert [row in picks for row in range(len(rows))] == wanted


def test_a_count_takes_each_row_in_the_rules_order():
    for rng, rows, capacity, pinned in tables("count", 150, 60):
        wanted = twins.in_turn(rows, capacity, pinned)
        for weights in (None, [rng.choice([1, 0.1, Decimal("2.5"), 10**40, 2**62])] * len(rows)):
            mask = select(*twins.columns(rows), weights=weights, capacity=capacity, pinned=pinned)
            assert mask.tolist() == wanted


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize(("first", "sign"), [("highest", -1), ("lowest", 1)])
def test_best_first(kind, first, sign):
    for rng, rows, capacity, pinned in tables(kind + first, 25, 40):
        weights = [WEIGHTS[kind](rng) for _ in rows]
        wanted = twins.in_turn(rows, capacity, pinned, [sign * Fraction(w) for w in weights])
        for pins in [pinned] if any(pinned) else [pinned, None]:  # a few rows have a short cut
            asked = {"weights": weights, "first": first, "capacity": capacity, "pinned": pins}
            assert select(*twins.columns(rows), **asked).tolist() == wanted


@pytest.mark.parametrize("capacity", [1, 3, 40])
@pytest.mark.parametrize("ranked", [False, True])
def test_turns_on_a_long_line(capacity, ranked):
    """It has segments enough for three levels of masks."""
    rng = np.random.default_rng(capacity)
    starts = rng.integers(0, 40_000, 12_000)
    ends = starts + np.where(
        rng.random(len(starts)) < 0.02, 20_000, rng.integers(1, 9, len(starts))
    )
    ranks = rng.choice([-(2**63), -1, 0, 5, 2**63 - 1], len(starts)) * ranked
    wanted, loads = np.zeros(len(starts), bool), np.zeros(ends.max(), int)
    for row in np.lexsort((-starts, ends, ~ranks)):
        wanted[row] = loads[starts[row] : ends[row]].max() < capacity
        loads[starts[row] : ends[row]] += wanted[row]
    if ranked:
        mask = selected(Problem(starts, ends, None, capacity, ranks, "highest"))
    else:
        mask = select(starts, ends, capacity=capacity)
    assert np.array_equal(mask, wanted)


@pytest.mark.parametrize("kind", [None, "ties", "large", "extreme", "whole decimals", "mixed"])
@pytest.mark.parametrize("first", [None, "lowest"])
def test_each_resource_is_solved_as_if_alone(kind, first):
    rng = random.Random(f"{kind} {first}")
    for _ in range(25):
        parts, capacity = {}, {}
        for label, (_, rows, room, pinned) in enumerate(tables(rng.random(), 4, 14)):
            draw = WEIGHTS.get(kind) if rng.random() < 0.7 else lambda _: 3
            capacity[label] = room
            parts[label] = [
                (*row, kind and draw(rng), pin) for row, pin in zip(rows, pinned, strict=True)
            ]
        by = [label for label, part in parts.items() for _ in part]
        rng.shuffle(by)

        def solved(table, **options):
            starts, ends, weights, pinned = ([row[i] for row in table] for i in range(4))
            options |= {"weights": weights, "first": first} if kind else {}
            return select(starts, ends, pinned=pinned, **options)

        sources = {label: iter(part) for label, part in parts.items()}
        mask = solved([next(sources[label]) for label in by], by=by, capacity=capacity)
        for label, part in parts.items():
            alone = solved(part, capacity=capacity[label])
            assert mask[np.equal(by, label)].tolist() == alone.tolist()


@pytest.mark.parametrize("huge", [1e300, 10**40, Decimal("1e999999")], ids=type)
@pytest.mark.parametrize("capacity", [1, 2])
def test_a_weight_that_decides_nothing_does_not_blur_the_others(huge, capacity):
    """It is pinned, blocked by pins, negative, or of another resource."""
    rows = [(0, 2, huge, True, 0)] * capacity + [(1, 9, huge, False, 0), (5, 9, -huge, False, 0)]
    rows += [(3, 9, 8, False, 0), (3, 5, 3, False, 0), (5, 9, 4, False, 0)] * capacity
    rows += [(0, 9, huge, False, 1)]
    starts, ends, weights, pinned, by = zip(*rows, strict=True)
    mask = select(starts, ends, by, weights=weights, pinned=pinned, capacity=capacity)
    assert mask.tolist() == [1] * capacity + [0, 0] + [1, 0, 0] * capacity + [1]


def test_many_heavy_rivals_do_not_blur_many_light_rows():
    """On a scale set by the sum of the weights, the light rows would all be equal."""
    count = 300_000 if COMPILED else 10_000
    light = 2.0**-63 * count
    times = np.arange(1, count + 1) * 2
    starts = np.concatenate([np.zeros(count, int), times, times, times + 1])
    ends = np.concatenate([np.ones(count, int), times + 2, times + 1, times + 2])
    weights = np.repeat([1, 3 * light, light, light], count)
    mask = select(starts, ends, weights=weights)
    assert mask.reshape(4, count).sum(axis=1).tolist() == [1, count, 0, 0]


def test_ties_fall_alike_on_every_machine_and_in_both_forms():
    digest = hashlib.sha256()
    for rng, rows, capacity, pinned in tables("digest", 60, 80):
        weights = [rng.choice([0.1, 0.2, 0.3]) for _ in rows]
        digest.update(
            select(*twins.columns(rows), weights=weights, capacity=capacity, pinned=pinned)
        )
    assert digest.hexdigest()[:16] == "7a08f70c6e15b5bd"


@pytest.mark.parametrize("closed", ["left", "both"])
@pytest.mark.parametrize(
    "times", [(0, 1, 2, 3, 5), (-np.inf, -1, -0.0, 0.5, 2**53, np.inf), (0, 2**62)]
)
def test_the_short_cut_for_a_few_rows_changes_nothing(closed, times):
    rng = random.Random(f"{closed} {times}")
    for _ in range(60):
        starts, ends = twins.columns(
            [sorted(rng.sample(times, 2)) for _ in range(rng.randint(1, 12))]
        )
        scores = [rng.choice([-1, 0.0, 1e-180, 2, 2.0]) for _ in starts]
        for asked in ({}, {"weights": scores, "first": rng.choice(["lowest", "highest"])}):
            wanted = Selection(Rows(Rule(closed), starts, ends, **asked)).mask
            for wrap in (list, np.array):
                assert np.array_equal(
                    select(wrap(starts), wrap(ends), closed=closed, **asked), wanted
                )


def test_lanes():
    for rng, rows, _, _ in tables("lanes", 100, 90):
        by = [rng.choice("ab") for _ in rows]
        lanes = assign_lanes(*twins.columns(rows), by)
        for label in "ab":
            mine = [label == each for each in by]
            starts, ends = (
                np.array(c, np.int64) for c in twins.columns(list(compress(rows, mine)))
            )
            used = lanes[mine]
            assert np.array_equal(used, lanes_of(starts, ends))
            assert set(used) == set(range(twins.loads(starts, ends, starts).max(initial=0)))
            for lane in set(used):
                assert twins.loads(starts[used == lane], ends[used == lane], starts).max() == 1


@pytest.mark.parametrize(("kind", "first"), [(None, None), ("ties", None), ("mixed", "lowest")])
def test_blockers(kind, first):
    for rng, rows, capacity, pinned in tables(f"blockers {kind}", 100, 40):
        weights = [WEIGHTS[kind](rng) for _ in rows] if kind else None
        asked = {"weights": weights, "first": first, "capacity": capacity, "pinned": pinned}
        selection = Selection(Rows(Rule(), *twins.columns(rows), **asked))
        mask = selection.mask
        worth = [Fraction(w) * (1 if first else -1) for w in weights] if kind else [0] * len(rows)
        wanted = []
        for row, is_in in zip(rows, mask, strict=True):
            rivals = [i for i in np.flatnonzero(mask) if not is_in and twins.clash(rows[i], row)]
            rivals.sort(key=lambda i: (not pinned[i], worth[i], rows[i][1], -rows[i][0], i))
            if not kind and capacity == 1 and not any(pinned):
                rivals = [i for i in reversed(rivals) if rows[i][1] <= row[1]]
            wanted.append(rivals[0] if rivals else -1)
        assert selection.blockers().tolist() == wanted


@pytest.mark.parametrize("count", [1, 2, 50, 70_000 if COMPILED else 3000])
def test_ordered(count):
    rng = np.random.default_rng(count)
    narrow = rng.integers(0, 3, count)
    wide = rng.choice([-(2**63), -5, 2**40, 2**63 - 9], count) + rng.integers(0, 9, count)
    full = rng.integers(-(2**63), 2**63 - 1, count)
    exact = rng.integers(0, 2, count) * (2 ** (62 - (count - 1).bit_length()) - 1)
    for keys in [
        (narrow,),
        (full,),
        (narrow, wide, full),
        (wide, wide[::-1].copy()),
        (exact, wide),
    ]:
        assert np.array_equal(ordered(*keys), np.lexsort(keys[::-1]))
