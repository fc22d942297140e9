import copy
import pickle
import random
from datetime import date, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from unclash import Schedule

BERLIN = ZoneInfo("Europe/Berlin")


class Room(Schedule):
    __slots__ = ("floor", "unset")

    def __init__(self, name, items=()):
        super().__init__(items, closed="both")
        self.name, self.floor = name, 3


def repeated_hour(fold):
    return tuple(datetime(2026, 10, 25, 2, minute, fold=fold, tzinfo=BERLIN) for minute in (10, 40))


def test_format_1_still_opens():
    """The file was written by the first release, with protocol 2. Never write it again."""
    stored = Path(__file__).with_name("format_1.pickle").read_bytes()
    numbers, moments, days = pickle.loads(stored)
    assert list(numbers.items()) == [("young", (0, 5)), (7, (0, 5)), ((1, 2), (6.5, 9))]
    assert (numbers.closed, numbers.gap, list(numbers.selected)) == ("both", 1, [7, (1, 2)])
    assert moments == {"second": repeated_hour(1), "first": repeated_hour(0)}
    assert (list(moments.selected), moments.gap) == (["first", "second"], timedelta(minutes=5))
    assert moments["first"][0].tzinfo is BERLIN
    assert (days, days.engine) == ({"a": (date.min, date.max)}, "naive")


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol_keeps_the_fold(protocol):
    schedule = Schedule({fold: repeated_hour(fold) for fold in (1, 0)})
    assert list(pickle.loads(pickle.dumps(schedule, protocol)).selected) == [0, 1]


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, Schedule.copy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_is_whole_and_independent(duplicate):
    room = Room("attic", {"a": (0, 1), "b": (2, 3)})
    room["a"] = (2, 3)
    feed, twin = room.watch(), duplicate(room)
    assert (type(twin), twin.name, twin.floor, twin.closed) == (Room, "attic", 3, "both")
    assert (list(twin), list(twin.selected)) == (["a", "b"], ["b"])
    twin.clear()
    assert (len(room), feed.poll()) == (2, ([], []))


def test_a_later_format_asks_for_an_upgrade():
    with pytest.raises(ValueError, match=r"format 2.*upgrade"):
        Schedule().__setstate__({"format": 2})


def test_a_damaged_state_is_refused_or_sound():
    rng = random.Random(0)
    junk = [None, -1, 2**70, "x", [], [0], [0, 0, 0], [[], {}, 1], [2**63] * 3, {}, float("nan")]
    outcomes = set()
    for _ in range(400):
        state = Schedule({"a": (0, 2), "b": (1, 3), "c": (2, 4)}).__getstate__()
        name = rng.choice(list(state))
        if isinstance(state[name], list) and rng.random() < 0.5:
            state[name][rng.randrange(3)] = rng.choice(junk)
        else:
            state[name] = rng.choice(junk)
        schedule = Schedule({"old": (0, 1)})
        try:
            schedule.__setstate__(state)
        except ValueError:
            assert schedule == {"old": (0, 1)}
        assert all(key in schedule for key in schedule.selected)
        outcomes.add(len(schedule))
    assert outcomes == {1, 3}
