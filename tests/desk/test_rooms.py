import io
import json
import pickle
import subprocess
import sys
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from unclash import Booking, Desk, OverbookedError


def rooms(desk):
    return {key: desk.room(key) for key in desk}


def everything_in(desk):
    return dict(desk), rooms(desk), desk.rooms, desk.capacity, desk.now


@pytest.fixture(params=["memory", "store"])
def inn(request, tmp_path):
    """Ames has begun in 101, which is closed from the day that Ames leaves."""
    path = tmp_path / "inn.db" if request.param == "store" else None
    with Desk(path, rooms={"double": ["101", "102"]}, capacity={"spa": 1}) as desk:
        desk["ames"] = Booking(0, 5, pinned=True, resource="double")
        desk["repair"] = Booking(5, 9, weight=0, resource="double", locked_to="101")
        desk["sauna"] = Booking(0, 1, resource="spa")
        desk.now = 2
        yield desk


@pytest.mark.parametrize(
    ("edit", "error", "words"),
    [
        (lambda d: d.lock("ames", "109"), ValueError, "no room '109'"),
        (lambda d: d.lock("ames", ("101", "101")), ValueError, "named twice"),
        (lambda d: d.lock("ames", ()), ValueError, "no room is named"),
        (lambda d: d.lock("ames", 101), TypeError, "not a str"),
        (lambda d: d.lock("sauna"), ValueError, "'spa' has no rooms"),
        (lambda d: d.lock("nobody"), KeyError, "nobody"),
        (lambda d: d.update(x=(1, 2, 1, True, "double", "109")), ValueError, "no room '109'"),
        (lambda d: d.set_rooms(["102"], "double"), ValueError, "'repair' is locked to it"),
        (lambda d: d.set_rooms(["101", "101"], "double"), ValueError, "named twice"),
        (lambda d: d.set_rooms("101", "double"), TypeError, "a list"),
        (lambda d: d.set_rooms(["1"]), ValueError, "name the one"),
        (lambda d: d.set_capacity(3, "double"), ValueError, "set the rooms"),
        (lambda d: setattr(d, "now", date(2026, 7, 1)), TypeError, "give a number"),
        (lambda d: d.plot(0, 9, "spa"), ValueError, "no rooms to draw"),
        (lambda d: d.plot(0, 10**400, "double"), ValueError, "give nearer ends"),
        (
            lambda d: d.update(ames=d["ames"]._replace(end=6)),
            OverbookedError,
            "has begun in the room '101'.*was complete.*'repair' .locked to '101'.",
        ),
        (
            lambda d: d.update(x=Booking(3, 4, resource="double", locked_to="101")),
            OverbookedError,
            "'x' is locked to '101'.*'ames' .begun.",
        ),
    ],
)
def test_a_bad_edit_is_explained_and_changes_nothing(inn, edit, error, words):
    before, feed = everything_in(inn), inn.watch()
    with pytest.raises(error, match=words):
        edit(inn)
    assert everything_in(inn) == before
    assert not any(feed.poll())


def test_a_refusal_names_its_keys_and_survives_a_pickle(inn):
    with pytest.raises(OverbookedError) as caught:
        inn["ames"] = inn["ames"]._replace(end=6)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.pins, error.capacity, error.resource) == (("ames", "repair"), 2, "double")
    assert str(error) == str(caught.value)


def test_its_own_lock_moves_a_booking_that_has_begun(inn):
    inn.lock("ames", "102")
    inn["ames"] = inn["ames"]._replace(end=6)
    inn.unlock("ames")
    assert (inn.room("ames"), inn["ames"].pinned, inn["ames"].locked_to) == ("102", True, None)


@pytest.mark.parametrize("edit", [Desk.pin, lambda desk, key: desk.lock(key, "102")])
def test_a_guest_in_the_house_who_lost_the_room_can_be_given_another(inn, edit):
    inn.unpin("ames")
    inn["leak"] = Booking(3, 4, weight=0, resource="double", locked_to="101")
    assert inn.roomless() == ["ames"]
    edit(inn, "ames")
    assert inn.room("ames") == "102"


def test_only_those_in_a_room_that_is_removed_move():
    desk = Desk(rooms=["a", "b", "c"])
    desk.update({"x": (0, 4), "y": (0, 3), "z": (0, 2)})
    desk.now = 1
    before = rooms(desk)
    desk.set_rooms(["d", "c", "a"])
    assert rooms(desk) == {key: "d" if room == "b" else room for key, room in before.items()}


def test_a_room_is_held_during_the_gap():
    desk = Desk(rooms=["a", "b"], gap=2)
    desk["x"], desk["y"], desk["z"] = (0, 5), (6, 9), (7, 8)
    assert desk.room("x") == desk.room("z") != desk.room("y")


def test_rooms_outlast_the_first_float_among_ints(inn):
    before = rooms(inn)
    inn["bell"] = Booking(0.5, 6.5, resource="double")
    assert rooms(inn) == before | {"bell": "102"}
    with pytest.raises(OverbookedError, match="begun"):
        inn["x"] = Booking(3, 4, resource="double", locked_to="101")


@pytest.mark.parametrize(
    ("at", "moment"),
    [
        (lambda n: n, 0.25),
        (lambda n: n / 4, 1e-9),
        (lambda n: date(2026, 7, n), timedelta(1)),
        (lambda n: datetime(2026, 7, n, tzinfo=ZoneInfo("Asia/Tokyo")), timedelta(microseconds=1)),
        (lambda n: timedelta(hours=n), timedelta(microseconds=1)),
    ],
)
def test_a_booking_has_begun_from_its_very_start(at, moment, tmp_path):
    with Desk(tmp_path / "inn.db", rooms=["a", "b"]) as desk:
        desk["x"] = Booking(at(3), at(6), pinned=True)
        desk.now = at(3)
    with Desk(tmp_path / "inn.db") as desk:
        closure = Booking(at(4), at(5), locked_to=desk.room("x"))
        with pytest.raises(OverbookedError):
            desk["closure"] = closure
        desk.now = at(3) - moment
        desk["closure"] = closure
        assert desk.room("x") != closure.locked_to


def keys_on(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return {text.get_text() for text in figure.axes[0].texts}


def test_the_chart_has_the_rooms_and_the_selected_keys_in_its_range(inn):
    inn["later"] = Booking(20, 25, resource="double")
    texts = keys_on(inn.plot(0, 10, "double"))
    assert {"double", "101", "102", "ames", "repair"} <= texts
    assert not {"later", "sauna"} & texts


def test_the_chart_shows_clock_times_and_a_last_day_that_is_included():
    spa = Desk(rooms=["a"])
    spa["massage"], spa.now = (time(9), time(11)), time(10)
    assert "massage" in keys_on(spa.plot(time(8), time(12)))
    hall = Desk(rooms=["a"], closed="both")
    hall["fair"] = (date(2026, 7, 2), date(2026, 7, 2))
    assert "fair" in keys_on(hall.plot(date(2026, 7, 1), date(2026, 7, 5)))


def live(*arguments, commands):
    lines = "".join(json.dumps(command) + "\n" for command in commands)
    call = [sys.executable, "-m", "unclash", "live", *arguments]
    done = subprocess.run(call, input=lines, capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_live_starts_from_a_hotels_allocation_and_a_desk_carries_on(tmp_path):
    table, store, picture = (tmp_path / name for name in ("stays.csv", "inn.db", "inn.svg"))
    table.write_text("guest,start,end,room\names,1,5,103\nbell,2,6,101\ncruz,6,9,\n")
    flags = ["--key", "guest", "--room", "room", "--rooms", "101,102,103", "--store", store]
    shown, locked, refused, _, drawn = live(
        table,
        *flags,
        commands=[
            {"op": "show", "key": "ames"},
            {"op": "lock", "key": "bell", "room": "103"},
            {"op": "lock", "key": "ames", "room": "103"},
            {"op": "now", "time": 3},
            {"op": "plot", "path": str(picture), "start": 0, "end": 10},
        ],
    )
    assert (shown["room"], shown["locked_to"], locked["room"]) == ("103", None, "103")
    assert "'bell' (locked to '103')" in refused["error"]
    assert drawn["ok"]
    assert ">cruz<" in picture.read_text()
    with Desk(store) as desk:
        assert locked["moved"] == [["ames", desk.room("ames")]]
        assert (desk.now, desk["bell"].locked_to, desk.roomless()) == (3, "103", [])


@pytest.mark.parametrize("earlier", [-1, None])
def test_turning_now_back_lets_those_who_had_begun_make_room(earlier):
    desk = Desk(rooms=["a", "b"])
    desk.update(x=Booking(0, 2, locked_to="a"), y=Booking(2, 4, locked_to="b"))
    desk.unlock("x")
    desk.now = 0
    desk["z"] = (0, 4)
    desk.now = 9
    assert desk.roomless() == ["z"]
    desk.now = earlier
    assert rooms(desk) == {"x": "b", "y": "b", "z": "a"}
