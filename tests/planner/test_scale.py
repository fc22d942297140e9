"""The scale follows from the rows and the last scale alone, whatever else has happened."""

import copy
import math
import pickle
import random
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from tests.planner.proofs import check_plan
from tests.planner.test_contents import exponent_of, impose
from tests.planner.test_weights import best_total
from unclash import OverbookedError, Planner
from unclash._planner import by_total

DUPLICATES = [copy.copy, copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))]
WEIGHTS = {
    "money": lambda rng: rng.choice([0, 3, 50, 7.25, 50.2, 50.7, Decimal("19.99"), 10**12]),
    "scores": lambda rng: rng.random() * rng.choice([1] * 9 + [1e3, 1e9]),
    "wild": lambda rng: (
        rng.choice([1, 0.5, 1 / 3]) * 10 ** rng.choice([-300, -9, 0, 0, 9, 15.0, 30.0])
    ),
}


@pytest.mark.parametrize("duplicate", DUPLICATES)
def test_a_weight_that_pins_keep_out_leaves_no_coarse_scale(duplicate):
    planner = Planner({"own": (0, 9, 0, True)})
    planner["a"] = (1, 2, 7.25)
    planner = duplicate(planner)
    planner.update(low=(20, 22, 50.2), high=(20, 22, 50.7))
    assert list(planner.selected) == ["own", "high"]


def test_pickles_with_too_coarse_a_scale_are_corrected():
    """The file was written by a release that kept such a scale, and chose "low". Keep it."""
    before, after = pickle.loads(Path(__file__).with_name("format_1_coarse.pickle").read_bytes())
    before.update(low=(20, 22, 50.2), high=(20, 22, 50.7))
    for planner in (before, after):
        check_plan(planner)
        assert [request.weight for request in planner.values()] == [0, 7.25, 50.2, 50.7]
        assert (list(planner.selected), planner.total) == (["own", "high"], 50.7)


@pytest.mark.parametrize(
    "selected", [[True, False, False], [True, True, True], [False, False, True]]
)
def test_a_selection_that_was_not_best_on_its_own_scale_is_refused(selected):
    state = Planner({"pin": (5, 6, 1, True), "a": (0, 2, 2.5), "b": (1, 3, 2.7)}).__getstate__()
    with pytest.raises(ValueError, match=r"damaged \(its selection"):
        Planner().__setstate__(state | {"scale": 0, "selected": selected})


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("capacity", [1, 2])
@pytest.mark.parametrize("seed", range(2))
def test_the_scale_never_depends_on_a_copy(weights, capacity, seed):
    rng = random.Random(f"{weights} {capacity} {seed}")
    steady, copied = Planner(capacity=capacity), Planner(capacity=capacity)
    for _ in range(150):
        key, start = rng.randrange(rng.choice([3, 12])), rng.randrange(16)
        request = start, start + rng.randint(1, 6), WEIGHTS[weights](rng), rng.random() < 0.2
        removed = rng.choice([[], [], [], [key], list(steady) * (rng.random() < 0.1)])
        for planner in (steady, copied):
            with suppress(OverbookedError):
                planner[key] = request
            for each in removed:
                planner.pop(each, None)
        picks = list(copied.selected)
        copied = rng.choice(DUPLICATES)(copied)
        assert list(copied.selected) == picks
        assert exponent_of(copied) == exponent_of(steady)
        for planner in (steady, copied):
            check_plan(planner)
            total = sum(Fraction(planner[key].weight) for key in planner.selected)
            slack = Fraction(1, 10 ** (15 if weights == "money" else 9))
            assert capacity > 1 or total >= best_total(planner) * (1 - slack)


def test_cents_count_beside_large_whole_weights():
    planner = Planner({"large": (0, 1, 10**12)})
    planner.update(low=(2, 3, 0.5), high=(2, 3, 0.7))
    assert list(planner.selected) == ["large", "high"]


@pytest.mark.parametrize("former", [1, 2**59])
def test_the_first_cents_among_whole_weights_keep_the_ties(former):
    planner = Planner({key: (key, key + 3) for key in range(100)})
    planner["held"] = (200, 202, former)
    planner["rival"] = (201, 203, 1)
    del planner[0]
    plan, picks = planner._guard.contents.plan, set(planner.selected)
    planner["held"] = (200, 202, 1.25)
    check_plan(planner)
    assert (planner.selected, exponent_of(planner)) == (picks, 4)
    assert (planner._guard.contents.plan is plan) == (former == 1)


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize("capacity", [1, 3])
@pytest.mark.parametrize("span", [3, 25])
def test_a_scale_taken_in_place_agrees_with_solving_again(capacity, span, monkeypatch):
    rng, planner = random.Random(capacity + span), Planner(capacity=capacity)
    odd = [1.00001, 0.99999, 1 / 3, 2 / 3, 1e-9, 1e2, 1e4, 1e9, 1e15]
    steps_in_place = set()
    for _ in range(250):
        key, start = rng.randrange(40), rng.randrange(span)
        key, weight = (-key % 3, rng.choice(odd)) if key < 16 else (key, rng.choice([1, 1, 2]))
        request = start, start + rng.randint(1, 3), weight, rng.random() < 0.04
        picks, exponent, twin = set(planner.selected), exponent_of(planner), planner.copy()
        rows, plan = dict(planner), planner._guard.contents.plan
        with monkeypatch.context() as patch, suppress(OverbookedError):
            planner[key] = request
            check_plan(planner)
            patch.setattr(by_total, "SPARE_REPAIRS", -capacity - 1)
            twin[key] = request
            assert exponent_of(twin) == exponent_of(planner)
            assert twin._guard.contents.plan.total == planner._guard.contents.plan.total
            assert twin.selected - {key} != picks - {key} or planner.selected == twin.selected
        if rng.random() < 0.3:
            planner.pop(key, None)
            planner.update({key: rows[key]} if key in rows else {})
            assert impose(planner, {key: key in picks for key in rows}, exponent)
            assert (planner.selected, exponent_of(planner)) == (picks, exponent)
            check_plan(planner)
        elif planner._guard.contents.plan is plan and exponent:
            steps_in_place.add(exponent_of(planner) - exponent)
        if rng.random() < 0.1:
            for each in range(3):
                planner.pop(each, None)
            impose(planner, {}, 4)
    assert min(steps_in_place) < 0 < max(steps_in_place)


def test_a_finer_weight_and_competing_giants_keep_the_plan_and_its_ties():
    planner = Planner({key: (key, key + 3, 1.5) for key in range(200)})
    del planner[0]
    plan, picks = planner._guard.contents.plan, set(planner.selected)
    exponents = [exponent_of(planner)]
    for key, weight in {"fine": 1.00001, "giant": 1e9, "greater": 2e9}.items():
        planner[key] = (300, 302, weight)
        check_plan(planner)
        assert planner.selected == picks | {key}
        exponents.append(exponent_of(planner))
    assert exponents == [4, 15, 15, 8]
    assert planner._guard.contents.plan is plan


def test_outliers_come_and_go_on_the_same_plan():
    rng = random.Random(0)
    planner = Planner({key: (key, key + 4, rng.random()) for key in range(200)})
    plan, picks = planner._guard.contents.plan, list(planner.selected)
    planner.update(vip=(50, 60, 1e9), star=(90, 95, 1e30))
    assert {"vip", "star"} <= planner.selected
    assert not planner["vip"].pinned
    planner["pin"] = (55, 56, 0, True)
    assert "vip" not in planner.selected
    del planner["pin"]
    assert "vip" in planner.selected
    del planner["vip"], planner["star"]
    assert list(planner.selected) == picks
    assert planner._guard.contents.plan is plan


@pytest.mark.parametrize("capacity", [1, 2])
def test_the_price_of_displacing_outliers(capacity):
    giant, half = Decimal(10**15), Decimal("0.5")
    planner = Planner({key: (key, key + 3, key % 5 + half) for key in range(30)}, capacity=capacity)
    planner.update(a=(4, 9, giant), b=(12, 20, 2 * giant), pin=(24, 25, 0, True))
    planner.update({"c": (7, 14, 3 * giant), "d": (23, 26, 4 * giant)} if capacity > 1 else {})
    assert len(planner._guard.contents.held) == 2 * capacity
    for start in range(28):
        for end in (start + 1, start + 6):
            try:
                rest = Planner({**planner, "new": (start, end, 0, True)}, capacity=capacity).total
            except OverbookedError:
                rest = -Decimal(math.inf)
            assert planner.price(start, end) == planner.total - rest
    check_plan(planner)
