import random
from datetime import timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from unclash._plot import axis

pytestmark = pytest.mark.filterwarnings("error")


def span(start, end, dtype, zone=None):
    return axis.place(np.array([start], dtype), np.array([end], dtype), zone)


def place_of(placed):
    return {name: place for place, name in placed.ticks}


def test_neighbouring_large_integers_stay_apart():
    placed = axis.place(np.array([2**60, 2**60 + 1]), np.array([2**60 + 1, 2**60 + 4]), None)
    assert (placed.starts.tolist(), placed.ends.tolist()) == ([0, 0.25], [0.25, 1])
    assert place_of(placed)["1"] == 0.25
    assert placed.caption == f"counted from {2**60:,}"


def test_instants_are_named_in_their_zone():
    placed = span("2026-07-01T07:00", "2026-07-01T15:00", "M8[us]", ZoneInfo("Europe/Paris"))
    assert place_of(placed)["11:00"] == 0.25
    assert placed.caption == "2026-07-01, Europe/Paris"


@pytest.mark.parametrize(
    ("day", "names"),
    [
        ("2026-03-29", "01:30 01:45 03:00 03:15 03:30 03:45 04:00 04:15"),
        ("2026-10-25", "02:30 02:45 02:00 02:15 02:30 02:45 03:00 03:15"),
    ],
)
def test_ticks_follow_a_change_of_the_clocks(day, names):
    placed = span(f"{day}T00:30", f"{day}T02:15", "M8[us]", ZoneInfo("Europe/Berlin"))
    assert placed.ticks == [(number / 7, name) for number, name in enumerate(names.split())]


def test_dates_have_no_clock_times():
    assert place_of(span("2026-03-02", "2026-03-04", "M8[D]")) == {
        "02 Mar": 0,
        "03 Mar": 0.5,
        "04 Mar": 1,
    }


def test_clock_times():
    assert place_of(span(9 * 3600, 17 * 3600, "m8[s]"))["13:00"] == 0.5


def test_nanoseconds():
    placed = span("2026-03-02T09:00:00.000000001", "2026-03-02T09:00:00.000000005", "M8[ns]")
    assert placed.caption == "seconds after 2026-03-02 09:00:00.000000001"
    assert place_of(placed)["1e-9"] == 0.25


RANGES = {
    "int64": (-(2**63) + 1, 2**63 - 1),
    "m8[us]": (-(2**63) + 1, 2**63 - 1),
    "m8[ns]": (0, 86_400 * 10**9),
    "M8[ns]": (-(2**63) + 1, 2**63 - 1),
    "M8[us]": (-62_135_596_800 * 10**6, 253_402_300_799 * 10**6),
    "M8[D]": (-719_162, 2_932_896),
    "float64": (-(2**1023), 2**1023),
}


@pytest.mark.parametrize("dtype", RANGES)
def test_any_span_has_a_readable_number_of_ticks_in_order(dtype):
    rng = random.Random(dtype)
    least, most = RANGES[dtype]
    zones = [None, ZoneInfo("America/Sao_Paulo"), timezone(timedelta(hours=5, minutes=45))]
    for _ in range(400):
        start = rng.choice([least, 0, rng.randint(least, most)])
        end = min(most, start + int(2 ** rng.uniform(0, (most - least).bit_length() - 2)))
        zone = rng.choice(zones) if dtype in ("M8[ns]", "M8[us]") else None
        places = [place for place, _ in span(start, end, dtype, zone).ticks]
        assert 2 <= len(places) <= 15, (start, end, zone)
        assert places == sorted(set(places)), (start, end, zone)
        assert 0 <= places[0] < places[-1] <= 1
