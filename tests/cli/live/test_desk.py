"""Weights, pins, capacities and resources, without a process."""

import random
from itertools import combinations

import pytest

from tests.cli.live.talking import answers, contents, start
from unclash._spelling.capacity import Capacity


def check(conversation, **options):
    said, expected = zip(*conversation, strict=True)
    assert answers(*said, **options) == list(expected)


def test_a_hotel_in_words():
    conversation = [
        ("add long 1 8 weight=$700", "selected; count 1; total 700; added long"),
        ("add owner 3 5 pinned weight=0", "selected; count 2; total 700; added owner"),
        ("add weekend 4 6 weight=300.50", "blocked; count 2; total 700"),
        ("add free 20 21 weight=0", "blocked; count 2; total 700"),
        ("why weekend", "blocked by owner long"),
        ("why free", "not selected, as its weight is 0 or less"),
        ("show owner", "3 to 5; weight 0; pinned; selected"),
        ("price 4 6", "700"),
        ("free 2 2", "5"),
        ("free 2 2 6", "(none)"),
        ("gaps 0 9", "0 to 3, 5 to 9"),
        ("overlapping 5 6", "weekend long"),
        ("within 2 7", "owner weekend"),
        ("lanes", "owner in 2, long in 1"),
        ("pin weekend", "selected; count 2; total 300.5; added weekend; dropped long"),
        ("price 4 6", "inf"),
        ("unpin owner", "blocked; count 2; total 1000.5; added long; dropped owner"),
        ("total", "1000.5"),
    ]
    check(conversation, capacity=Capacity(2), changes=True)


def test_resources_in_words():
    conversation = [
        ("add a 1 5 resource=Oak", "selected; count 1; added a"),
        ("add b 0 6 resource=Oak", "blocked; count 1"),
        ("gaps 0 9", "0 to 1, 5 to 9"),
        ("add c 0 7 resource='Elm room'", "selected; count 2; added c"),
        ("list", "a c"),
        ("count resource=Oak", "1"),
        ("gaps 0 9 resource=Ash", "0 to 9"),
        ("query a resource='Elm room'", "not selected"),
        ("add a 1 5 resource='Elm room'", "selected; count 2; added b a; dropped a c"),
        ("show a", "1 to 5; weight 1; resource 'Elm room'; selected"),
        ("price 0 2 resource=Oak", "1"),
        ("remove b", "removed; count 1; dropped b"),
        ("overlapping 0 9", "a c"),
    ]
    check(conversation, changes=True)


def test_answers_in_json():
    add = {"op": "add", "key": 7, "start": "9am", "end": "10:30", "resource": 12}
    shown = {"start": "9am", "end": "10:30", "weight": 2.5, "pinned": False, "resource": 12}
    conversation = [
        (add, {"selected": True, "count": 1}),
        ({"op": "why", "key": 7}, {"blocker": None}),
        (add | {"weight": 2.5}, {"selected": True, "count": 1, "total": 2.5}),
        ({"op": "why", "key": 7}, {"blocker": None, "blockers": []}),
        ({"op": "show", "key": "7"}, shown | {"selected": True}),
        ({"op": "price", "start": "9:00", "end": "9:01"}, {"price": 2.5}),
        ({"op": "pin", "key": 7}, {"selected": True, "count": 1, "total": 2.5}),
        ({"op": "price", "start": "9:00", "end": "9:01"}, {"price": "inf"}),
        ({"op": "free", "length": "2h", "start": "08:00"}, {"start": "10:30"}),
        ({"op": "free", "length": "14h", "start": "08:00"}, {"start": None}),
        ({"op": "lanes", "resource": "12"}, {"lanes": [[7, 1]]}),
    ]
    check([(line, {"ok": True} | answer) for line, answer in conversation])


def test_first_come_first_served():
    conversation = [
        ("add late 1 3 weight=2027-01-05", "selected; count 1"),
        ("add early 2 9 weight='4 Jan 2027'", "selected; count 1"),
        ("why late", "blocked by early"),
        ("show early", "2 to 9; weight 4 Jan 2027; selected"),
    ]
    check(conversation, first="lowest")


@pytest.mark.parametrize(
    ("options", "interval", "question", "first"),
    [
        ({"closed": "both"}, "2027-03-01 2027-03-04", "1d 2027-03-02", "2027-03-05"),
        ({"closed": "both"}, "1 4", "0 2", "5"),
        ({"gap": "15m"}, "2027-03-01T09:00Z 2027-03-01T10:00Z", "1h 2027-03-01T09:00+01:00", None),
        ({}, "0.5 2.25", "1 0", "2.25"),
        ({}, "0 inf", "1 0", "(none)"),
    ],
)
def test_a_free_start_is_spelled_like_the_question(options, interval, question, first):
    expected = first or "2027-03-01T11:15+01:00"
    assert answers(f"add a {interval}", f"free {question}", **options)[1] == expected


BAD_LINES = {
    "pin b": "keys 'b' and 'a' are pinned and share one time, but the capacity is 1; unpin 1",
    "add c 2 3 pinned resource=Oak": "are pinned",
    "add b 1 2 weight=lots": "the weight 'lots' is not a number",
    "add b 1 2 weight=inf": "the weight 'inf' is not a number",
    "add b 1 2 weight=5€": "the weight is in € but others are in $",
    "add b 1 2 weight=09:00": "times have no total",
    f"add b 1 2 weight={2**60} resource=Oak": "less than 2**60",
    "add b 1 2 weight=1 weight=2": "given twice",
    "add b 1 2 colour=red": "add takes no 'colour=red'",
    "add b 1 2 resource=Ash": "--capacity was given for 'Oak', 'Elm', and not for 'Ash'",
    "add b 1 2": "no resource is named",
    "remove a resource=Oak": "remove takes no",
    "pin d": "no key 'd'",
    "show a resource=Elm": "no key 'a' in the resource 'Elm'",
    "gaps 1 2": "there are 2 resources",
    "price 2 2 resource=Oak": "would be empty",
    "free 1h 2 resource=Oak": "plain numbers",
    "free -1 2 resource=Oak": "is negative",
    "free 0 2 resource=Oak": "--closed both",
    '{"op": "add", "key": 1, "start": 1, "end": 2, "pinned": 1}': "must be true or false",
    '{"op": "add", "key": 1, "start": 1, "end": 2, "weight": null}': "must be a number",
    '{"op": "count", "resource": 1.5}': "must be a string or an integer",
}


@pytest.mark.parametrize("line", BAD_LINES)
def test_a_bad_line_is_named_and_changes_nothing(line):
    desk, say = start(capacity=Capacity(None, {"Oak": 1, "Elm": 2}))
    for good in ("a 1 5 pinned resource=Oak", "b 2 6 resource=Oak", "c 1 5 weight=$3 resource=Elm"):
        say(f"add {good}")
    before = contents(desk), dict(desk.settings.values)
    assert BAD_LINES[line] in say(line).replace('\\"', '"')
    assert (contents(desk), dict(desk.settings.values)) == before


def test_a_refused_weight_is_not_the_first():
    assert answers(f"add a 1 2 weight={2**60}", "add a 1 2")[1] == "selected; count 1"


def test_best_first_has_no_price():
    assert "there is no price" in answers("price 1 2", first="highest")[0]


def fits(spans, capacity):
    return all(sum(a <= time < b for a, b, *_ in spans) <= capacity for time, *_ in spans)


def best_total(spans, capacity):
    """By trying every subset. None if the pins do not fit."""
    pins, rest = ([span for span in spans if span[3] is pinned] for pinned in (True, False))
    trials = ([*pins, *some] for size in range(len(rest) + 1) for some in combinations(rest, size))
    return max(
        (sum(s[2] for s in trial) for trial in trials if fits(trial, capacity)), default=None
    )


@pytest.mark.parametrize("seed", range(6))
def test_every_answer_is_that_of_trying_every_subset(seed):
    """Pins and then weights arrive part of the way through, and so change the mapping."""
    rng, capacities = random.Random(seed), {"Oak": 1, "Elm": 1 + seed % 2}
    _, say = start(changes=True, capacity=Capacity(None, capacities))
    held, selected = {}, set()

    def spans_in(room, entries):
        return [span for where, *span in entries if where == room]

    for step in range(120):
        key, room, low = rng.randrange(9), rng.choice(list(capacities)), rng.randrange(12)
        high, wanted = low + rng.randint(1, 5), dict(held)
        if key in held and rng.random() < 0.2:
            line = {"op": "remove", "key": key}
            del wanted[key]
        elif key in held and step > 25 and rng.random() < 0.3:
            line = {"op": rng.choice(["pin", "unpin"]), "key": key}
            wanted[key] = (*held[key][:4], line["op"] == "pin")
        else:
            line = {"op": "add", "key": key, "start": low, "end": high, "resource": room}
            line |= {"weight": rng.randrange(-1, 6)} if step > 50 + 10 * seed else {}
            wanted[key] = (room, low, high, line.get("weight", 1), False)
        totals = {r: best_total(spans_in(r, wanted.values()), capacities[r]) for r in capacities}
        answer = say(line)
        assert answer["ok"] == (None not in totals.values())
        if not answer["ok"]:
            continue
        held, selected = wanted, selected.difference(answer["dropped"]).union(answer["added"])
        assert selected == set(say({"op": "list"})["keys"])
        assert answer["count"] == len(selected)
        assert say({"op": "total"})["total"] == sum(totals.values())
        assert sum(held[key][3] for key in selected) == sum(totals.values())

        spans, capacity = spans_in(room, held.values()), capacities[room]
        picks, window = spans_in(room, map(held.get, selected)), {"start": low, "resource": room}
        reserved = best_total([*spans, (low, high, 0, True)], capacity)
        price = "inf" if reserved is None else totals[room] - reserved
        assert say({"op": "price", "end": high, **window})["price"] == price
        first = next(n for n in range(low, 99) if fits([*picks, (n, n + 2)], capacity))
        assert say({"op": "free", "length": 2, **window})["start"] == first
        near = {k for k, (r, a, b, *_) in held.items() if r == room and a < high and low < b}
        assert set(say({"op": "overlapping", "end": high, **window})["keys"]) == near
