"""Every kind of time goes in exactly, comes back equal, or is refused."""

import math
import random
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

from unclash import Schedule, select
from unclash._times.kinds import measure
from unclash._times.rule import Rule

BERLIN = ZoneInfo("Europe/Berlin")
EAST, WEST = timezone(timedelta(hours=23)), timezone(-timedelta(hours=23, microseconds=1))
NANO = pd.Timedelta(1, "ns")
NOON = datetime(2026, 1, 1, 12)

# Each ascends strictly, and can be held in one schedule.
LADDERS = {
    "int": [-(2**63) + 1, -1, 0, np.int8(1), 2**53 + 1, np.uint64(2**63 - 3), 2**63 - 2],
    "float": [-math.inf, -(2**60), -5e-324, -0.0, 5e-324, np.float32(0.1), 1, 1e308, math.inf],
    "whole floats": [0.0, 1.0, 2**60, 2**60 + 1, 2.0**61],
    "date": [
        date.min,
        np.datetime64("1969"),
        date(2024, 2, 29),
        date.max,
        np.datetime64("12000-02"),
    ],
    "naive": [datetime.min, np.datetime64(0, "h"), NOON, pd.Timestamp("2027"), datetime.max],
    "nanoseconds": [
        datetime(1700, 1, 1),
        NOON,
        pd.Timestamp(NOON) + NANO,
        np.datetime64("2027", "ns"),
    ],
    "aware": [
        datetime.min.replace(tzinfo=EAST),
        datetime(2026, 10, 25, 2, 50, tzinfo=BERLIN),
        datetime(2026, 10, 25, 2, 10, fold=1, tzinfo=BERLIN),
        pd.Timestamp("2027", tz="Asia/Tokyo"),
        datetime.max.replace(tzinfo=WEST),
    ],
    "clock": [time.min, time(9), time(9, 0, 0, 1), time.max],
    "duration": [timedelta(-(10**8) - 9), timedelta(0), np.timedelta64(1, "s"), pd.Timedelta("1h")],
    "fine duration": [timedelta(-1), timedelta(0), NANO, np.timedelta64(2000, "ps"), timedelta(1)],
}


@pytest.mark.parametrize("name", LADDERS)
@pytest.mark.parametrize("closed", ["left", "both"])
def test_times_keep_their_order_and_their_values(name, closed):
    items = list(enumerate(pairwise(LADDERS[name])))
    wanted = list(range(0, len(items), 1 if closed == "left" else 2))
    for shift in range(len(items)):
        shuffled = items[shift:] + items[:shift]
        assigned = Schedule(closed=closed)
        for key, interval in shuffled:
            assigned[key] = interval
        for schedule in (assigned, Schedule(shuffled, closed=closed), assigned.copy()):
            assert list(schedule.selected) == wanted
            assert schedule == dict(items)
            assert schedule.piercing_points() == [items[key][1][1] for key in wanted]
    mask = select(LADDERS[name][:-1], LADDERS[name][1:], closed=closed)
    assert mask.nonzero()[0].tolist() == wanted


def test_the_hot_path_agrees_with_the_general_one():
    rng = random.Random(0)
    for _ in range(2000):
        moment = datetime.min + timedelta(microseconds=rng.randrange(315_537_897_600 * 10**6))
        zoned = moment.replace(tzinfo=rng.choice([BERLIN, EAST, WEST]), fold=rng.randrange(2))
        for value in (moment, zoned, moment.date(), moment.time(), moment - NOON):
            kind, exact = measure(value)
            axis = Rule().axes(kind)[0]
            assert axis.plain_tick(value) * axis.unit == exact


@pytest.mark.parametrize(
    ("held", "refused", "error"),
    [
        ((0, 1), (Decimal(1), Decimal(2)), TypeError),
        ((0, 1), (Fraction(1, 3), 2), TypeError),
        ((0, 1), (np.timedelta64(1, "s"), np.timedelta64(2, "s")), TypeError),
        ((0, 1), (np.True_, 2), TypeError),
        ((0, 1), (-(2**63), 0), ValueError),
        ((0, 1), (0, 2**64), ValueError),
        ((0, 1), (0, pd.NA), ValueError),
        ((0.5, 1), (0, 2**53 + 1), ValueError),
        ((0.5, 1), (0, np.float32("nan")), ValueError),
        ((0, 2**53 + 1), (0, math.inf), ValueError),
        ((NOON, datetime.max), (NOON, pd.Timestamp(NOON) + NANO), ValueError),
        ((NOON, pd.Timestamp(NOON) + NANO), (NOON, datetime.max), ValueError),
        ((NOON, datetime.max), (NOON, pd.NaT), ValueError),
        ((NOON, datetime.max), (NOON, np.datetime64("NaT", "s")), ValueError),
        ((NOON, datetime.max), (NOON, np.datetime64(2**62, "s")), ValueError),
        ((NOON, datetime.max), (np.datetime64(1, "ps"), NOON), ValueError),
        ((NOON, datetime.max), (date.min, date.max), TypeError),
        ((NOON, datetime.max), (NOON, NOON.replace(hour=13, tzinfo=UTC)), TypeError),
        ((date.min, date.max), (NOON, datetime.max), TypeError),
        ((time(1), time(2)), (time(3, tzinfo=UTC), time(4, tzinfo=UTC)), TypeError),
        ((timedelta(0), timedelta(1)), (timedelta(0), timedelta.max), ValueError),
        ((timedelta(0), timedelta(1)), (timedelta(0), np.timedelta64(1, "M")), TypeError),
    ],
)
def test_what_cannot_be_held_is_refused(held, refused, error):
    schedule = Schedule({"held": held})
    with pytest.raises(error, match="key 'new'"):
        schedule["new"] = refused
    assert schedule == {"held": held}
    with pytest.raises(error, match="key 'new'"):
        Schedule({"held": held, "new": refused})
    with pytest.raises(error, match="row 1"):
        select(*zip(held, refused, strict=True))


def test_the_interval_being_moved_does_not_bind_the_axis():
    schedule = Schedule({"a": (0, 2**60 + 1), "b": (5, 6)})
    schedule["a"] = (0.5, 1.5)
    assert schedule == {"a": (0.5, 1.5), "b": (5, 6)}


def test_an_emptied_schedule_takes_any_kind():
    schedule = Schedule()
    for interval in [(0.5, 1), (NOON, datetime.max), (1, 2), (time(1), time(2))]:
        schedule["a"] = interval
        assert repr(schedule.pop("a")[0]) == repr(interval[0])


def test_zones_come_back_as_they_came():
    start, end = NOON.replace(tzinfo=BERLIN), NOON.replace(tzinfo=UTC)
    schedule = Schedule({"a": (start, end)})
    assert [moment.tzinfo for moment in schedule["a"]] == [BERLIN, UTC]
    schedule["a"] = (start.astimezone(UTC), end.astimezone(EAST))
    assert [moment.tzinfo for moment in schedule["a"]] == [UTC, EAST]


@pytest.mark.parametrize(
    ("interval", "gap", "error"),
    [
        ((0, 1), timedelta(1), TypeError),
        ((NOON, datetime.max), 15, TypeError),
        ((date.min, date.max), timedelta(hours=36), ValueError),
        ((0, 2**63 - 3), 2, ValueError),
        ((0, 2**60 + 1), 0.5, ValueError),
    ],
)
def test_a_gap_must_suit_the_times(interval, gap, error):
    with pytest.raises(error, match=r"key 'a'.*gap"):
        Schedule(gap=gap)["a"] = interval
    with pytest.raises(error, match=r"row 0.*gap"):
        select(*(np.array([value]) for value in interval), gap=gap)
    assert len(Schedule({"a": interval}, gap=type(gap)(0)).selected) == 1


def test_a_float_gap_is_added_as_python_adds_it():
    schedule = Schedule({"a": (0, 0.1), "b": (0.3, 1)}, gap=0.2)
    assert (list(schedule.selected), schedule["a"]) == (["a"], (0, 0.1))


@pytest.mark.parametrize(
    ("start", "end", "gap", "point"),
    [
        (NOON, datetime.max, timedelta(1), datetime.max),
        (date.min, date.max - timedelta(1), timedelta(5), date.max),
        (time(1), time(23), timedelta(hours=2), time.max),
        (1e308, 1.7e308, 1e308, math.inf),
        (NOON, pd.Timestamp("2027"), NANO, pd.Timestamp("2027") + NANO),
        (np.datetime64("2026"), np.datetime64("12000"), timedelta(1), np.datetime64("12000-01-02")),
        *[
            (NOON.replace(tzinfo=UTC), end, timedelta(1), datetime.max.replace(tzinfo=zone))
            for zone in (BERLIN, EAST, WEST)
            for end in [datetime(9999, 12, 31, 12, tzinfo=zone)]
        ],
    ],
)
def test_a_piercing_point_stops_at_the_latest_time(start, end, gap, point):
    assert Schedule({"a": (start, end)}, gap=gap).piercing_points() == [point]


def test_a_piercing_point_is_never_before_a_start():
    last, hour = datetime.max.replace(tzinfo=UTC), timedelta(hours=1)
    east = last.replace(tzinfo=timezone(hour))
    zoned = {"a": (NOON.replace(tzinfo=UTC), east), "b": (last.replace(minute=0), last)}
    assert Schedule(zoned, gap=hour).piercing_points() == [last]
    far = np.datetime64("10000-01-02")
    days = {"a": (date.min, date.max), "b": (np.datetime64("10000-01-01"), far)}
    assert Schedule(days, gap=timedelta(2)).piercing_points() == [far]
