import json
import random
import re
import shlex

import pytest

from tests.files.running import faults, read, spans

A, B, C = ({"start": start, "end": end} for start, end in [(1, 3), (2, 4), (3, 5)])
ALL = [(1, 3), (2, 4), (3, 5)]


def talk(start, end):
    return {"start": f"{start}:00", "end": f"{end}:00"}


@pytest.mark.parametrize(("name", "indent"), [("in.json", None), ("in.jsonl", 0), ("-", "\t")])
@pytest.mark.parametrize(
    "document",
    [
        [A, B, C],
        [[A, B], [C]],
        {"count": 3, "results": [A, B, C], "speakers": [{"name": "x"}], "tags": ["a"]},
        {"start": 0, "end": 9, "talks": [A, B, C]},
        [{"group": "x", "sessions": [A, B]}, {"sessions": []}, {"sessions": [C]}],
        {"days": [{"day_start": 0, "day_end": 9, "rooms": {"Elm": [A, B], "Oak 1": [C]}}]},
        {"2031-05-06": [A], "2031-05-07": [B, C]},
        {"talks": {"101": A, "102": B, "103": C}},
    ],
    ids=range(8),
)
def test_the_rows_are_found(select, document, name, indent):
    done = select(json.dumps(document, indent=indent), "--strict --date ''", name)
    assert json.loads(done.out) == [A, C]
    assert "2 of 3" in done.err


def test_rows_come_out_as_typed(select):
    text = '[\n {\n  "start": 1.50,\n  "end": 2e0, "x": "\\u00e9]}\\\\"\n },\n  '
    text += '{"end":4,"start":3}\n]\n'
    assert select(text, name="in.json").out == text


def test_values_that_follow_one_another():
    assert spans("\n".join(json.dumps(row, indent=2) for row in (A, B, C))) == ALL
    assert spans("\n".join(map(json.dumps, [[A], [B, C]]))) == ALL
    pages = "\n".join(json.dumps({"items": rows}) for rows in ([A], [B, C]))
    assert spans(pages, "in.jsonl", records="items") == ALL


@pytest.mark.parametrize(
    "document",
    [
        {"talks": [A, C], "breaks": [B]},
        {"data": {"talks": [A], "room_bookings": [B, C]}},
        {"old": {"items": [A]}, "new": {"items": [B, C]}},
        [{"shift_start": 0, "shift_end": 9, "breaks": [A, B]}],
        {"talks": [{**A, "parts": [B, C]}]},
    ],
    ids=range(5),
)
def test_a_doubt_is_settled_by_its_own_advice(select, document):
    done = select(json.dumps(document), name="in.json")
    done.refuses(2, "several places")
    offers = re.findall(r"(--records \S+) (?:\((\d)\)|for all)", done.err)
    assert len(offers) > 1
    for flag, count in offers:
        rows = read(json.dumps(document), records=shlex.split(flag)[1]).rows
        assert len(rows) == int(count or 3)


def test_records_names_a_key_at_any_depth(select):
    text = json.dumps({"rooms": [{"n": 1}], "days": [{"rooms": {"a": [A], "b": [B, C]}}], "x": [A]})
    assert spans(text, records="days.rooms") == spans(text, records="rooms") == ALL
    select(text, "--records nope", "in.json").refuses(2, "'nope'", "--records x")
    select("start,end\n1,2\n", "--records x").refuses(2, "is for JSON")


@pytest.mark.parametrize(
    "days",
    [
        [{"date": f"2031-05-0{n}", "talks": [talk(9, 11), talk(10, 12)]} for n in (6, 7)],
        {f"2031-05-0{n}": [talk(9, 11), talk(10, 12)] for n in (6, 7)},
    ],
    ids=["member", "key"],
)
def test_the_day_may_stand_around_the_rows(select, days):
    assert select(json.dumps({"days": days}), "--count", "in.json").count == 2


def test_the_room_may_stand_around_the_rows(select):
    rooms = [{"name": name, "talks": [{"name": "t", **A}]} for name in "xy"]
    assert select(json.dumps({"rooms": rooms}), "--by rooms.name --count", "-").count == 2
    assert select(json.dumps({"rooms": {"X": [A], "Y": [B]}}), "--by rooms --count", "-").count == 2


def test_times_in_an_inner_object(select):
    rows = [{"title": "x", "slot": each} for each in (A, B, C)]
    assert json.loads(select(json.dumps({"results": rows}), name="-").out) == rows[::2]
    event = {side: {"dateTime": f"2031-05-06T0{n}:00:00Z"} for n, side in enumerate(A)}
    assert select(json.dumps({"items": [event]}), "--count --strict", "-").count == 1


def test_bad_rows_go_by_their_numbers():
    text = '[null, {"start": 1, "end": 2}, "a, [b", {"start": 1, "start": 2}, {}, 7]'
    assert faults(read(text, "in.json")) == {
        1: "it is not a JSON object",
        3: "it is not a JSON object",
        4: "it repeats the key 'start'",
        5: "the start is empty",
        6: "it is not a JSON object",
    }


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        (json.dumps([A, B], indent=1)[:-2], "line 9: it is not valid JSON"),
        (json.dumps([A, B]).replace("}, ", "} "), "not valid JSON"),
        (json.dumps([A, B]) + "]", "not valid JSON"),
        ("[\n" * 101 + "]" * 101, "limit of 100"),
        ("[" * 100_000, "limit of 100"),
        ("[]", "no rows"),
        ("[[1, 2], [3, 4]]", "a row of JSON is an object"),
    ],
    ids=range(7),
)
def test_refusals(select, text, phrase):
    select(text, name="in.json").refuses(1, phrase)


def test_annotate(select):
    rows = json.loads(select(json.dumps([A, B, 5], indent=1), "--annotate", "in.json").out)
    assert rows[1:] == [{**B, "selected": False, "blocked_by": 1}, 5]


def test_between_formats(select, tmp_path):
    select(json.dumps([A, B, C], indent=1), "-o out.jsonl", "in.json")
    assert list(map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())) == [A, C]
    select(None, "-o out.csv", "out.jsonl")
    select(None, "-o out.json", "out.csv")
    assert json.loads((tmp_path / "out.json").read_text()) == [A, C]


def test_the_rest_of_a_document_is_not_written_over(select):
    select(json.dumps({"talks": [A]}), "-o in.json", "in.json").refuses(2, "rest of the document")


@pytest.mark.parametrize("seed", range(10))
def test_no_text_hides_a_row(select, seed):
    rng = random.Random(seed)

    def text():
        return "".join(rng.choices('"\\[]{},: é\n', k=rng.randrange(6)))

    def noise(depth):
        if not depth or rng.random() < 0.4:
            return rng.choice([text(), 1.5, None])
        return rng.choice([[noise(depth - 1)] * 2, {text(): noise(depth - 1)}])

    rows = [{text(): noise(3), "start": n, "end": n + 1} for n in range(5)]
    document = {"a" + text(): noise(3), "b" + text(): rows, "c": noise(3)}
    typed = json.dumps(document, indent=rng.choice([None, 1]), ensure_ascii=seed % 2)
    assert json.loads(select(typed, "--strict", "in.json").out) == rows


def test_a_start_that_is_an_object_makes_a_bad_row(select):
    text = '{"items": [{"start": 1, "end": 2}, {"start": {"at": 3}, "end": 4}]}'
    done = select(text, "--count", "in.json")
    assert (done.count, "record 2: the start" in done.err) == (1, True)
