"""No use of the public interface crashes the interpreter or leaves a schedule unsound."""

import contextlib
import gc
import random
import sys
import threading
import time
import tracemalloc
import weakref
from datetime import datetime, timedelta, tzinfo

import pytest

from tests.greedy import greedy
from unclash import Schedule, _arrays
from unclash._engines import ENGINES


def assert_sound(schedule):
    items = dict(schedule.items())
    assert len(items) == len(schedule)
    assert [items[key] for key in schedule.selected] == [items[key] for key in greedy(items)]


class Meddler:
    """A key that runs `action` from the method named by `when`."""

    when, action = None, None

    def __init__(self, name):
        self.name = name

    def _act(self, when):
        if Meddler.when == when:
            Meddler.when = None
            Meddler.action()

    def __hash__(self):
        self._act("hash")
        return 1

    def __eq__(self, other):
        self._act("eq")
        return isinstance(other, Meddler) and self.name == other.name


MEDDLING = {
    "clear": lambda schedule: schedule.clear(),
    "pop": lambda schedule: schedule.popitem(),
    "grow": lambda schedule: schedule.update({n: (n, n + 0.5) for n in range(100)}),
    "init": lambda schedule: schedule.__init__(),
    "raise": lambda schedule: 1 / 0,
}
USES = {
    "assign": lambda schedule, key: schedule.__setitem__(key, (3, 9)),
    "remove": lambda schedule, key: schedule.pop(key),
    "query": lambda schedule, key: key in schedule.selected,
    "blocker": lambda schedule, key: schedule.blocker(key),
    "index": lambda schedule, key: schedule.selected.index(key),
    "update": lambda schedule, key: schedule.update([(key, (1, 2)), (Meddler(9), (1, 2))]),
}


@pytest.mark.parametrize("when", ["hash", "eq"])
@pytest.mark.parametrize("meddling", MEDDLING)
def test_a_key_that_meddles(when, meddling):
    for use in USES.values():
        schedule = Schedule({Meddler(n): (n, n + 2) for n in range(6)})
        Meddler.when, Meddler.action = when, lambda s=schedule: MEDDLING[meddling](s)
        with contextlib.suppress(RuntimeError, ZeroDivisionError, KeyError, ValueError):
            use(schedule, Meddler(0))
        assert Meddler.when is None
        assert_sound(schedule)


def test_a_nested_call_is_refused_by_name():
    schedule = Schedule({Meddler(0): (0, 1)})
    Meddler.when, Meddler.action = "eq", schedule.clear
    with pytest.raises(RuntimeError, match="__eq__"):
        del schedule[Meddler(0)]
    assert len(schedule) == 1


@pytest.mark.parametrize("drop", [Schedule.clear, lambda s: s.__delitem__(next(iter(s)))])
def test_a_dying_key_may_edit_the_schedule(drop):
    schedule, key = Schedule(), Meddler(0)
    schedule[key] = (0, 1)
    weakref.finalize(key, schedule.__setitem__, "heir", (0, 1))
    del key
    drop(schedule)
    assert list(schedule.selected) == ["heir"]


@pytest.mark.parametrize("offset", [None, 5, timedelta.max, timedelta(days=-2), timedelta(days=1)])
def test_a_broken_time_zone(offset):
    class Broken(tzinfo):
        def utcoffset(self, moment):
            return offset

    first, second = (datetime(2026, 1, day).astimezone() for day in (1, 2))
    schedule = Schedule({"a": (first, second)})
    with pytest.raises((TypeError, ValueError)):
        schedule["b"] = (first.replace(tzinfo=Broken()), second.replace(tzinfo=Broken()))
    assert list(schedule) == ["a"]


def test_a_schedule_that_was_never_initialised_is_empty():
    schedule = Schedule.__new__(Schedule)
    schedule["a"] = (0, 1)
    assert list(schedule.selected) == ["a"]


def test_views_outlive_their_schedule():
    schedule = Schedule({"a": (0, 1)})
    selected, keys, feed, gone = (
        schedule.selected,
        iter(schedule),
        schedule.watch(),
        weakref.ref(schedule),
    )
    del schedule
    assert (gone(), list(selected), list(keys), feed.poll()) == (None, ["a"], ["a"], ([], []))


def test_a_cycle_through_a_key_is_collected():
    key = Meddler(0)
    key.schedule = Schedule({key: (0, 1)})
    gone = weakref.ref(key)
    del key
    gc.collect()
    assert gone() is None


class Yielding(int):
    """A key that lets another thread in, in the middle of a lookup."""

    __hash__ = int.__hash__

    def __eq__(self, other):
        time.sleep(0)
        return int(self) == int(other)


def test_threads_without_a_lock():
    schedule, failures = Schedule(), []
    feed = schedule.watch()

    def work(seed):
        rng = random.Random(seed)
        for _ in range(1500):
            key, start = Yielding(rng.randrange(300)), rng.randrange(900)
            try:
                schedule[key] = (start, start + rng.choice([3, 8, 8.5]))
                schedule.count_within(start, None)
                del schedule[rng.randrange(300)]
                rng.choice([feed.poll, lambda: list(schedule.selected), lambda: None])()
            except KeyError:
                pass
            except Exception as error:
                failures.extend([] if "during iteration" in str(error) else [error])

    threads = [threading.Thread(target=work, args=(seed,)) for seed in range(3)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert failures == []
    assert_sound(schedule)


@pytest.mark.parametrize("engine", ENGINES)
def test_an_edit_that_runs_out_of_memory_changes_nothing(engine, monkeypatch):
    rng, schedule, items, failures = random.Random(engine), Schedule(engine=engine), {}, 0
    allocate = _arrays._zeros

    def flaky(*arguments):
        if rng.random() < 0.1:
            raise MemoryError
        return allocate(*arguments)

    for step in range(500):
        key, start = rng.randrange(400), step * 7919 % 5003 + (0.5 if step > 400 else 0)
        with monkeypatch.context() as patch:
            patch.setattr(_arrays, "_zeros", flaky)
            try:
                schedule[key] = (start, start + 40)
                items[key] = (start, start + 40)
                len(schedule.selected)
            except MemoryError:
                failures += 1
        if step % 25 == 0:
            assert list(schedule.items()) == list(items.items())
            assert list(schedule.selected) == greedy(items)
    assert failures > 0


def test_memory_stays_flat_as_time_moves_on():
    schedule, origin, sizes = Schedule(), datetime(2026, 1, 1).astimezone(), []
    tracemalloc.start()
    try:
        for minute in range(4000):
            start = origin + timedelta(minutes=minute)
            schedule[f"job {minute}"] = (start, start + timedelta(minutes=5))
            schedule.pop(f"job {minute - 200}", None)
            len(schedule.selected)
            if minute in (1000, 3999):
                sizes.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert sizes[1] < 1.1 * sizes[0]
