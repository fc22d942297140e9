"""A Planner's hardest inputs, in times the cost of solving again with `select`."""

import pickle
import time
from functools import partial

import numpy as np

from benchmarks.timing import Section, race, require_agreement
from unclash import Planner, select

BEST_FIRST = {"first": "highest"}


def spread(rng, depth, lengths):
    starts = np.sort(rng.integers(0, max(1, int(lengths.sum() / depth)), len(lengths)))
    return starts, starts + lengths


def inputs(rng, n):
    """Name: (starts, ends, weights, options)"""
    slots, ones, worth = np.arange(n), np.ones(n, np.int64), rng.integers(1, 1000, n)
    short, scores, lanes = rng.integers(1, 1001, n), rng.random(n), {"capacity": n // 100}
    starts, ends = spread(rng, n / 4, rng.integers(1, 10**6, n))
    crowd, hours = spread(rng, n / 50, short), rng.integers(0, 10, n)
    return {
        "long": (starts, ends, ends - starts, {}),
        "long, best first": (starts, ends, worth, BEST_FIRST | {"capacity": 100}),
        "long, equal": (starts, ends, ones, {"capacity": 100}),
        "dominoes, best first": (slots, slots + 2, n - slots, BEST_FIRST),
        "dominoes, scores": (slots, slots + 2, np.sort(scores)[::-1].copy(), BEST_FIRST),
        "dominoes, equal": (slots, slots + 2, ones, {}),
        "dominoes, equal, best first": (slots, slots + 2, ones, BEST_FIRST),
        "dominoes, rising": (slots, slots + 2, n + slots, {}),
        "equal, best first": (*crowd, ones, BEST_FIRST | lanes),
        "equal": (*crowd, ones, lanes),
        "queue": (*spread(rng, 600, ones * 1000), ones, {"capacity": 10}),
        "grid": (slots, slots + 8, ones, {"capacity": 4}),
        "grid, prices": (slots, slots + 8, ones * 19.99, {"capacity": 4}),
        "nested": (slots, 2 * n - slots, worth, {"capacity": 10}),
        "nested, equal": (slots, 2 * n - slots, ones, {"capacity": 10}),
        "one deadline": (slots, ones * n, worth, BEST_FIRST | {"capacity": 100}),
        "identical": (ones, ones + 9, worth, {"capacity": 100}),
        "identical, best first": (ones, ones + 9, ones, BEST_FIRST | {"capacity": 100}),
        "ten slots": (hours, hours + 2, worth, {"capacity": 100}),
        "outlier": (*spread(rng, 10, short), scores, {"capacity": 4}),
        "scores, one lane": (*spread(rng, 10, short), scores, {}),
        "short, equal": (*spread(rng, 10, short), ones, {}),
        "long, equal, one lane": (starts, ends, ones, {}),
        "long, equal, best first": (starts, ends, ones, BEST_FIRST),
    }


def rounds(name, planner, rng):
    """Lists of calls, each of which leaves the same intervals as it found."""
    picks = list(planner.selected)
    for key in picks[:5] + picks[-2:] + rng.choice(picks, 13).tolist():
        start, end, weight, _ = planner[key]
        if name == "outlier":
            calls = [partial(planner.__setitem__, "vip", (start, end, 1e9))]
            calls.append(partial(planner.__delitem__, "vip"))
        else:
            calls = [partial(planner.__delitem__, key)]
            calls.append(partial(planner.__setitem__, key, (start, end, weight)))
        yield calls if planner.first else [*calls, partial(planner.price, start, end)]


def seconds(call, planner):
    began = time.perf_counter()
    call()
    _ = planner.total  # which finishes whatever the call has left
    return time.perf_counter() - began


def long_pins(planner, starts, ends, weights, options):
    """For pins of three lengths, yield the times of their coming, their going, and a `select`.

    That `select` has the pin. Asking the price of its stretch counts as its coming.
    """
    middle, low, high = int(np.median(starts)), int(starts.min()), int(ends.max())
    usual = middle, middle + int(np.mean(ends - starts))
    for start, end in [usual, (middle, high), (low, high)]:
        calls = [partial(planner.__setitem__, "pin", (start, end, 1, True))]
        calls.append(partial(planner.__delitem__, "pin"))
        calls += [] if planner.first else [partial(planner.price, start, end)]
        tries = [[seconds(call, planner) for call in calls] for _ in range(2)]
        comes, goes, *price = map(min, *tries)
        times, pinned = (np.append(starts, start), np.append(ends, end)), np.zeros(len(ends), bool)
        terms = {"weights": np.append(weights, weights[0]), "pinned": np.append(pinned, True)}
        best, _ = race({"select": partial(select, *times, **terms, **options)}, repeat=2)
        yield max([comes, *price]), goes, best["select"]


def rescalings(planner):
    """Time the edits that change the scale: cents, a finer weight, and giants that compete."""
    start, end, *_ = planner[len(planner) // 2]
    giants = [1e9 + giant for giant in range(min(planner.capacity, 64) + 1)]
    requests = {f"odd {weight}": (start, end, weight) for weight in [0.01, 1.00001, *giants]}
    calls = [partial(planner.__setitem__, *item) for item in requests.items()]
    calls += [partial(planner.__delitem__, key) for key in requests]
    return [seconds(call, planner) for call in calls]


def hardest(n):
    """Each call counts at its best of two tries. A build is `from_arrays` or, if slower, a load."""
    rng = np.random.default_rng(1)
    for name, (starts, ends, weights, options) in inputs(rng, n // 10).items():
        build = partial(Planner.from_arrays, starts, ends, weights=weights, **options)
        contenders = {
            "select": partial(select, starts, ends, weights=weights, **options),
            "build": build,
            "load": partial(pickle.loads, pickle.dumps(build())),
        }
        best, answers = race(contenders, repeat=2)
        planner, again, times = answers["build"], best["select"], []
        for calls in rounds(name, planner, rng):
            times += map(min, *([seconds(call, planner) for call in calls] for _ in range(2)))
        totals = {"select": weights[answers["select"]].sum(), "Planner": planner.total}
        require_agreement(name, {who: f"{total:.9g}" for who, total in totals.items()})
        pins = long_pins(planner, starts, ends, weights, options)
        pin = max(max(comes / with_pin, goes / again) for comes, goes, with_pin in pins)
        costs = max(times), np.mean(times), max(best["build"], best["load"])
        ratios = [*(cost / again for cost in costs), pin, None]
        if not planner.first:
            ratios[-1] = max(map(min, rescalings(planner), rescalings(answers["load"]))) / again
        yield name, planner.capacity, 1000 * again, *ratios


HARDEST = Section(
    "A Planner's hardest inputs, at n / 10, in times a select",
    [
        ("input", ""),
        ("capacity", ","),
        ("select, ms", ",.1f"),
        ("slowest call", ".2f"),
        ("mean call", ".4f"),
        ("build", ".0f"),
        ("a pin", ".1f"),
        ("new scale", ".1f"),
    ],
    len(inputs(np.random.default_rng(), 100)),
    hardest,
)
