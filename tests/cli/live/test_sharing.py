"""Transactions, capacities and --shared, and stores that a `Desk` also uses."""

import json
import random
from datetime import date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from tests.cli.live.talking import answers, ask, process, run
from unclash import Booking, Desk, StoreError
from unclash._cli.live import running


@pytest.fixture
def store(tmp_path):
    return tmp_path / "desk.db"


CONVERSATION = {
    "add a 1 5": "selected; count 1; added a",
    "add twin 1 5": "blocked; count 1",
    "begin": "begun",
    "remove a": "removed; count 1; added twin; dropped a",
    "add b 4 6 weight=9": "selected; count 1; total 9; added b; dropped twin",
    "rollback ": "rolled back; count 1; added a; dropped b",
    "begin ": "begun",
    "add c 7 8": "selected; count 2; added c",
    "remove nobody": "error on line 9: there is no key 'nobody'",
    "commit": "error on line 10: line 9 was refused, so the transaction is rolled back; "
    "begin again",
    "rollback": "error on line 11: there is no transaction to rollback; send begin first",
    "begin  ": "begun",
    "capacity 2": "set; count 2; added twin",
    "commit ": "committed; count 2",
    "occupancy 0 6": "0 to 1: 0, 1 to 5: 2, 5 to 6: 0",
    "capacity 0": "error on line 16: the capacity '0' must be a positive whole number",
    "begin   ": "begun",
    "add lost 8 9": "selected; count 3; added lost",
}


def test_transactions_in_words(store):
    assert answers(*CONVERSATION, changes=True) == list(CONVERSATION.values())
    status, said, errors = run(["--store", store, "--changes"], *CONVERSATION)
    assert (status, said) == (1, list(CONVERSATION.values()))
    assert "rolled back" in errors
    assert run(["--store", store], "list", "why twin")[1] == ["a twin", "selected"]


def test_the_new_commands_in_json():
    add = {"op": "add", "key": 1, "start": 1, "end": 3, "resource": "Oak", "pinned": True}
    said = answers(
        {"op": "capacity", "capacity": 2, "resource": "Oak"},
        {"op": "begin"},
        add,
        add | {"key": 2},
        {"op": "commit"},
        {"op": "occupancy", "start": 0, "end": 2},
        {"op": "capacity", "capacity": 1, "resource": "Oak"},
    )
    assert said[:2] == [{"ok": True, "count": 0}, {"ok": True}]
    assert said[4:6] == [
        {"ok": True, "count": 2, "total": 2},
        {"ok": True, "occupancy": [[0, 1, 0], [1, 2, 2]]},
    ]
    assert "are pinned" in said[6]["error"]


def test_shared_commands_and_a_desk_see_each_other(store):
    with process("--store", store, "--shared") as one, process("--store", store, "--shared") as two:
        assert ask(one, "add a '1 Mar 2027' 2027-03-04") == "selected; count 1"
        assert ask(two, "show a") == "1 Mar 2027 to 2027-03-04; weight 1; selected"
        with Desk(store) as desk:
            desk["b"] = Booking(date(2027, 3, 2), date(2027, 3, 3), 2.5)
            assert ask(one, "why a") == "blocked by b"
            assert ask(two, "begin") == "begun"
            assert ask(two, "pin a") == "selected; count 1; total 1"
            assert list(desk.selected) == ["b"]
            ask(two, "commit")
            assert desk["a"] == Booking(date(2027, 3, 1), date(2027, 3, 4), 1, True)
            assert ask(one, "show a") == "1 Mar 2027 to 2027-03-04; weight 1; pinned; selected"
            assert run(["--store", store])[0] == 2


def test_without_the_flag_it_holds_its_store_alone(store):
    with process("--store", store) as live:
        ask(live, "count")
        with pytest.raises(StoreError, match="without --shared"):
            Desk(store)
        assert run(["--store", store, "--shared"])[0] == 2


def test_no_edit_is_made_for_a_transaction_that_could_not_begin(store, monkeypatch):
    monkeypatch.setattr(running, "_SHARED_TIMEOUT", 0)
    with Desk(store) as desk, desk.transaction():
        said = run(["--store", store, "--shared"], "begin", "add a 1 2", "commit", "count")[1]
    assert ["busy" in said[0], "did not begin" in said[1], "none of its" in said[2]] == [True] * 3
    assert said[3] == "0"


@pytest.mark.parametrize(
    ("times", "shown", "question", "gaps"),
    [
        ((0.5, float("inf")), [0.5, "inf"], "0 1", "0 to 0.5"),
        (
            (timedelta(minutes=-30), timedelta(hours=60)),
            ["-00:30:00", "60:00:00"],
            "-1:00 3d",
            "-1:00 to -00:30:00, 60:00:00 to 3d",
        ),
        (
            [datetime(2027, 3, 1, hour, tzinfo=ZoneInfo("Asia/Tokyo")) for hour in (9, 10)],
            ["2027-03-01T09:00:00+09:00", "2027-03-01T10:00:00+09:00"],
            "2027-03-01T00:00Z 2027-03-01T02:00Z",
            "2027-03-01T01:00Z to 2027-03-01T02:00Z",
        ),
    ],
)
def test_it_opens_what_a_desk_wrote(store, times, shown, question, gaps):
    with Desk(store) as desk:
        desk[7] = Booking(*times, 0.1, resource="Oak  room")
    show = {"op": "show", "key": "7", "resource": "Oak  room"}
    status, said, _ = run(["--store", store], show, f"gaps {question}", {"op": "list"}, "total")
    assert [said[0][name] for name in ("start", "end", "weight")] == [*shown, 0.1]
    assert (status, said[1:]) == (0, [gaps, {"ok": True, "keys": [7]}, "0.1"])


def test_a_desk_opens_what_it_wrote(store):
    add = json.dumps({"op": "add", "key": 7, "start": 1, "end": 2.5, "weight": 0.1, "resource": 12})
    run(["--store", store, "--capacity", "oak=2", "--capacity", "1"], add)
    with Desk(store) as desk:
        assert dict(desk) == {7: Booking(1, 2.5, Decimal("0.1"), False, "12")}
        desk.update(dict.fromkeys("ab", (0, 1, 1, True, "Oak")))


@pytest.mark.parametrize("resource", ["Oak", "OAK, Mon"])
@pytest.mark.parametrize(
    ("change", "count"), [("rooms x,y,z resource=oak", 2), ("capacity 3 resource=oak", 4)]
)
def test_a_capacity_changes_for_each_resource_that_it_names(
    store, tmp_path, resource, change, count
):
    file = tmp_path / "in.csv"
    labels = resource.split(", ")
    by = [f"label{place}" for place in range(len(labels))]
    rows = [
        ["start", "end", *by],
        *[["1", "3", *labels]] * 3,
        *[["1", "3", *["Elm"] * len(by)]] * 2,
    ]
    file.write_text("".join(",".join(row) + "\n" for row in rows))
    flags = [file, "--store", store, "--capacity=oak=2", "--capacity=1"]
    assert run([*flags, *(f"--by={name}" for name in by)], "count")[1] == ["3"]
    with Desk(store) as follower:
        undone = run(["--store", store, "--shared"], "begin", change, "rollback", "count")
        assert undone[1][-1] == "3"
        assert run(["--store", store, "--shared"], change, "count")[1][-1] == str(count)
        assert len(follower.selected) == count
    assert run(["--store", store], "count")[1] == [str(count)]


def test_rooms_may_not_take_away_the_only_capacity_of_another_resource(store):
    edits = "add a 1 3 resource=Oak", "add b 1 3 resource=Oak", "rooms x,y,z resource=oak"
    status, said, _ = run(["--store", store, "--capacity", "oak=2"], *edits)
    assert status == 1
    assert "first give 'Oak' a capacity of its own" in said[-1]
    status, said, _ = run(["--store", store], "capacity 2 resource=Oak", edits[-1])
    assert (status, said[-1]) == (0, "set; count 2")
    assert run(["--store", store], "count")[1] == ["2"]


@pytest.mark.parametrize("names", [("oak", "OAK"), ("OAK", "oak")])
def test_the_order_in_which_capacities_were_set_does_not_matter(store, names):
    capacities = [f"capacity {3 if name == 'OAK' else 2} resource={name}" for name in names]
    adds = [f"add {key} 1 3 resource=Oak" for key in "abcd"]
    assert run(["--store", store], *capacities, *adds, "count")[1][-1] == "3"
    assert run(["--store", store], "count")[1] == ["3"]


def test_weights_that_are_times(store):
    run(["--store", store, "--first", "lowest"], "add late 1 3 weight=2027-01-05")
    with Desk(store) as desk:
        desk["early"] = desk["late"]._replace(weight=date(2027, 1, 4))
        assert (desk["late"].weight, list(desk.selected)) == (date(2027, 1, 5), ["early"])
    assert run(["--store", store], "show early")[1] == ["1 to 3; weight 2027-01-04; selected"]


def test_a_decimal_comma_reads_a_weight_as_in_a_file():
    assert answers("add a 1 2 'weight=1.200 €'", decimal=",") == ["selected; count 1; total 1200"]


@pytest.mark.parametrize("engine", ["blocked", "forest", "naive"])
def test_a_first_pin_or_weight_is_undone_and_followed_like_any_edit(store, engine):
    rng = random.Random(engine)
    questions = ["list", "total", "overlapping 0 99", *(f"why {key}" for key in range(8))]

    def edits(*extras):
        for start in rng.choices(range(6), k=6):
            key, end = rng.randrange(8), start + rng.randint(1, 2)
            yield f"add {key} {start} {end} {rng.choice(extras)}"

    flags = ["--store", store, "--shared", "--engine", engine]
    with process(*flags) as follower:
        for extra in ("", "pinned", "weight=2.5"):
            before = run(flags, *edits(""), *questions)[1][6:]
            undone = ["begin", "capacity 2", *edits("", "pinned", "weight=3"), "rollback"]
            assert _unnumbered(run(flags, *undone, *questions)[1][9:]) == _unnumbered(before)
            after = run(flags, *edits("", extra), *questions)[1][6:]
            assert _unnumbered(ask(follower, line) for line in questions) == _unnumbered(after)


def _unnumbered(said):
    return [answer.rpartition(": ")[2] for answer in said]


def test_rooms_from_a_files_column(store):
    table = store.with_name("in.csv")
    table.write_text(
        "guest,kind,room,start,end\na,big,2,1,5\nb,big,1,1,3\nc,big,,3,5\nd,small,9,1,2\n"
    )
    flags = [table, "--key", "guest", "--by", "kind", "--room", "room"]
    said = run([*flags, "--store", store], *({"op": "show", "key": key} for key in "abcd"))[1]
    assert [answer["room"] for answer in said] == ["2", "1", "1", "9"]
    with Desk(store) as desk:
        assert desk.rooms == {"big": ["1", "2"], "small": ["9"]}
    status, _, errors = run([*flags, "--rooms", "big=1,3"])
    assert (status, "line 2: the room '2' is not in --rooms" in errors) == (1, True)
