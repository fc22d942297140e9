"""Columns of every library give what lists of the same times give."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from unclash import Schedule, select
from unclash._times import forms
from unclash._times.columns import as_column

BERLIN = ZoneInfo("Europe/Berlin")
STARTS, ENDS, WANTED = [0, 1, 3, 2, 6], [9, 3, 6, 5, 7], [False, True, True, False, True]
TIMES = {
    "int": lambda n: 2**60 + n,
    "float": lambda n: n / 4 - 1,
    "naive": lambda n: datetime(2026, 1, 1) + timedelta(seconds=n),
    "aware": lambda n: (datetime(2026, 10, 25, tzinfo=UTC) + timedelta(minutes=20 * n)).astimezone(
        BERLIN
    ),
    "date": lambda n: date(2026, 1, 1) + timedelta(n),
    "clock": lambda n: time(n),
    "duration": lambda n: timedelta(seconds=n - 3),
}
CONTAINERS = {
    "objects": lambda values: np.array(values, object),
    "generator": iter,
    "pandas": lambda values: pd.Series(pd.array(values), index=[0] * len(values)),
    "pandas index": lambda values: pd.Index(pd.array(values)),
    "pandas arrow": lambda values: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(values))),
    "pandas category": lambda values: pd.Series(pd.array(values)).astype("category"),
    "polars": pl.Series,
    "arrow": pa.array,
    "arrow chunks": lambda values: pa.chunked_array([pa.array(values)[:2], pa.array(values)[2:]]),
    "arrow dictionary": lambda values: pa.array(values).dictionary_encode(),
}


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("times", TIMES)
def test_every_container_of_every_kind(times, container):
    make, wrap = TIMES[times], CONTAINERS[container]
    starts, ends = list(map(make, STARTS)), list(map(make, ENDS))
    assert select(wrap(starts), wrap(ends)).tolist() == WANTED
    assert select(wrap(starts), ends).tolist() == WANTED
    schedule = Schedule.from_arrays(wrap(starts), wrap(ends))
    assert list(schedule.values()) == list(zip(starts, ends, strict=True))
    assert str(schedule[4][1]) == str(ends[4])
    schedule["more"] = (make(7), make(8))
    assert list(schedule.selected) == [1, 2, 4, "more"]

    starts[1] = None
    assert select(wrap(starts), wrap(ends), errors="skip").nonzero()[0].tolist() == [3, 4]
    with pytest.raises(ValueError, match="row 1: the start is missing"):
        select(wrap(starts), wrap(ends))


UNITS = ["Y", "M", "W", "D", "h", "15m", "s", "ms", "us", "ns"]
DTYPES = ["i1", "u1", ">i4", "u8", "f2", "f4", ">f8", "g", ">M8[s]"]


@pytest.mark.parametrize(
    "dtype", DTYPES + [f"M8[{unit}]" for unit in UNITS] + [f"m8[{unit}]" for unit in UNITS[2:]]
)
def test_every_numpy_type(dtype):
    starts, ends = (np.repeat(values, 2).astype(dtype)[::2] for values in (STARTS, ENDS))
    starts.flags.writeable = False
    assert select(starts, ends).tolist() == WANTED
    assert list(Schedule.from_arrays(starts, ends).values()) == list(zip(starts, ends, strict=True))
    masked = np.ma.array(starts, mask=[0, 1, 0, 0, 0])
    assert select(masked, ends, errors="skip").nonzero()[0].tolist() == [3, 4]


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
@pytest.mark.parametrize("zone", [None, "Asia/Tokyo", "+05:45", "UTC"])
def test_one_unit_of_any_length_counts(unit, zone):
    starts, ends = (pa.array(values, pa.timestamp(unit, zone)) for values in (STARTS, ENDS))
    assert select(starts.to_pandas(), ends.cast(pa.timestamp("ns", zone))).tolist() == WANTED
    assert select(starts, ends, gap=np.timedelta64(1, unit)).nonzero()[0].tolist() == [1, 4]
    first, last = Schedule.from_arrays(starts, ends)[1]
    assert (first, last) == (starts.to_pandas()[1], ends.to_pandas()[1])
    assert zone is None or first.utcoffset() == starts.to_pandas()[1].utcoffset()


def test_nanoseconds_of_a_clock_count():
    starts, ends = (pa.array(values, pa.time64("ns")) for values in (STARTS, ENDS))
    assert select(starts, ends).tolist() == WANTED
    assert select(pl.Series(starts), pl.Series(ends)).tolist() == WANTED
    with pytest.raises(ValueError, match="could not be read back"):
        Schedule.from_arrays(starts, ends)


def test_zoned_nanoseconds_need_pandas_to_be_read_back(monkeypatch):
    starts, ends = (pl.Series([1000, n]).cast(pl.Datetime("ns", "UTC")) for n in (2000, 3001))
    monkeypatch.setattr(forms, "find_spec", lambda name: None)
    with pytest.raises(ValueError, match=r"key 0: .* install pandas"):
        Schedule.from_arrays(starts[1:], ends[1:])


@pytest.mark.parametrize("dtype", [pl.Datetime("ns"), pl.Duration("ns"), pl.Time])
def test_keys_are_not_rounded(dtype):
    assert len(Schedule.from_arrays(STARTS, ENDS, keys=pl.Series(STARTS).cast(dtype))) == 5


def test_the_keys_of_a_dict_are_a_column():
    assert list(Schedule.from_arrays([0, 1], [1, 2], keys={"b": 1, "a": 2}.keys())) == ["b", "a"]


def test_each_side_may_have_its_own_unit():
    starts, ends = np.array(["2262-01-01"], "M8[ns]"), np.array(["9999-12-31"], "M8[s]")
    assert Schedule.from_arrays(starts, ends)[0] == (starts[0], ends[0])
    late = Schedule.from_arrays(starts, starts + np.timedelta64(90, "D"), gap=timedelta(30))
    assert late.piercing_points() == [np.datetime64("2262-05-01")]


def test_any_zone_of_pandas_makes_a_column():
    times = pd.Series(pd.date_range("2026", periods=2, tz="dateutil/Europe/Berlin"))
    assert as_column(times, "starts").times() == times.tolist()


def test_the_latest_timestamp_is_an_open_end():
    starts, ends = pd.Series([pd.Timestamp.min] * 2), pd.Series([pd.Timestamp.max, pd.Timestamp(0)])
    assert select(starts, ends).tolist() == [False, True]
    schedule = Schedule(enumerate(zip(starts, ends, strict=True)))
    schedule[0] = (ends[1], ends[0])
    assert schedule.within(starts[0], ends[0]) == list(schedule.selected) == [1, 0]
    assert schedule.piercing_points() == [ends[1], ends[0]]


@pytest.mark.parametrize(
    ("starts", "ends"),
    [
        ([2**60 + 1, 0.5], [2**60 + 2, 1.5]),
        (np.array([0.5, 0.5]), np.array([1, 2**60 + 1])),
        (np.array([0, 0], "u8"), np.array([1, 2**63 + 1], "u8")),
        (np.array([1, 1], "M8[ns]"), np.array(["2026", "2300"], "M8[s]")),
        (pl.Series([0, 0], dtype=pl.Int128), pl.Series([1, 2**64 + 1], dtype=pl.Int128)),
    ],
)
def test_columns_are_never_rounded(starts, ends):
    with pytest.raises(ValueError, match="row 1"):
        select(starts, ends, errors="skip")
    with pytest.raises(ValueError, match="key 1"):
        Schedule.from_arrays(starts, ends)


@pytest.mark.parametrize(
    ("starts", "error", "words"),
    [
        (5, TypeError, "starts must be"),
        ("12", TypeError, "starts must be"),
        ({1, 2}, TypeError, "starts must be"),
        (np.zeros((2, 1)), ValueError, "one column"),
        (pd.DataFrame({"start": [1, 2]}), ValueError, "one column"),
        (pd.Series(["1", "2"]), TypeError, "row 0: '1' is of type str"),
        (np.array([True, False]), TypeError, "row 0"),
        (np.array([1, 2], "M8[s]"), TypeError, "row 0: the start .* is a naive datetime"),
    ],
)
def test_what_is_not_a_column_of_times(starts, error, words):
    with pytest.raises(error, match=words):
        select(starts, np.array([5, 6]), errors="skip")
