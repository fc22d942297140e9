"""What each line is answered, without a process."""

import io
import json
import random
import shlex
from datetime import UTC, date, datetime, timedelta, timezone

import pytest

from tests.cli.live.talking import answers, contents, run, start
from tests.greedy import greedy, in_order
from unclash._cli.live import in_words, lines
from unclash._cli.live.lines import LONGEST_LINE
from unclash._cli.live.protocol import OPERATIONS, BadLineError
from unclash._engines import ENGINES


def test_words():
    conversation = {
        "add workshop 9 17": "selected; count 1; added workshop",
        "add 'stand up' 9 10  # daily": "selected; count 1; added 'stand up'; dropped workshop",
        "add room#1 12 13": "selected; count 2; added room#1",
        "add workshop 9 16": "blocked; count 2",
        "  # a comment": None,
        " \t": None,
        "query workshop": "not selected",
        "query nobody": "not selected",
        "query stand\\ up": "selected",
        "why workshop": "blocked by room#1",
        "why room#1": "selected",
        "count": "2",
        "list": "'stand up' room#1",
        "within 10 20": "room#1",
        "within 0 1": "(none)",
        "gaps 9 17": "10 to 12, 13 to 17",
        "gaps -inf inf": "-inf to 9, 10 to 12, 13 to inf",
        "remove room#1": "removed; count 1; dropped room#1",
    }
    assert answers(*conversation, changes=True) == list(conversation.values())


def test_help_is_one_line_in_a_pipe():
    (answer,) = answers("help")
    assert [usage.split()[0] for usage in answer.split("; ")] == list(OPERATIONS)


def test_an_integer_and_its_digits_are_one_key_in_the_form_that_came_first():
    keys = [7, "7", "8", 8, "07", 10**30]
    adds = [{"op": "add", "key": key, "start": n, "end": n + 1} for n, key in enumerate(keys)]
    *_, listed, in_words = answers(*adds, {"op": "list"}, "query 7")
    assert (listed, in_words) == ({"ok": True, "keys": [7, "8", "07", 10**30]}, "selected")


NOON = datetime(2027, 3, 1, 12, tzinfo=UTC)
SPELLINGS = {
    "integers": lambda n: 2**62 + n,
    "integers in quotes": lambda n: str(2**62 + n),
    "decimals": lambda n: n / 10,
    "dates": lambda n: str(date(2027, 2, 20) + timedelta(n)),
    "clock": lambda n: f"{n // 2:02}:{n % 2 * 30:02}",
    "clock with seconds": lambda n: f"09:{n:02}:00",
    "milliseconds": lambda n: f"0001-01-01 00:00:00.{n * 10:03}",
    "nanoseconds": lambda n: f"2027-03-01T09:00:00.{n * 500:09}Z",
    "offset": lambda n: (
        (NOON + timedelta(hours=n)).astimezone(timezone(timedelta(hours=-3.5))).isoformat()
    ),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_answer_is_that_of_the_plain_rule(spelling):
    rng, spell = random.Random(spelling), SPELLINGS[spelling]
    _, say = start(changes=True)
    held, before = {}, {}
    for _ in range(200):
        key, low = rng.randrange(20), rng.randrange(41)
        high = low + rng.randint(1, 8)
        if key in held and rng.random() < 0.4:
            del held[key]
            answer, expected = say({"op": "remove", "key": key}), {}
        else:
            if held.get(key) != (low, high):
                held.pop(key, None)
                held[key] = (low, high)
            answer = say({"op": "add", "key": key, "start": spell(low), "end": spell(high)})
            expected = {"selected": key in greedy(held)}
        now = {key: held[key] for key in greedy(held)}
        expected["added"] = [key for key in now if before.get(key) != now[key]]
        expected["dropped"] = [key for key in before if before[key] != now.get(key)]
        assert answer == {"ok": True, "count": len(now), **expected}
        before = now

        blocker = None
        for key in in_order(held):
            blocker = key if key in now else blocker
            assert say({"op": "why", "key": key})["blocker"] == (None if key in now else blocker)
        low, high = sorted(rng.sample(range(49), 2))
        window = {"start": spell(low), "end": spell(high)}
        inside = {key: (a, b) for key, (a, b) in held.items() if low <= a and b <= high}
        assert say({"op": "within", **window})["keys"] == greedy(inside)
        free = {n for n in range(low, high) if not any(a <= n < b for a, b in now.values())}
        edges = [spell(n) for n in range(low, high + 1) if (n in free) != (n - 1 in free)]
        assert [edge for gap in say({"op": "gaps", **window})["gaps"] for edge in gap] == edges


@pytest.mark.parametrize(
    ("interval", "window", "gaps"),
    [
        ("1.5 2.0", "1e0 3", "1e0 to 1.5, 2 to 3"),
        ("9:00:01 10:00:00.25", "09:00 24:00", "09:00 to 09:00:01, 10:00:00.25 to 24:00"),
        (
            "2027-03-01T09:00+01:00 2027-03-01T24:00+01:00",
            "2027-03-01T08:00Z 2027-03-02T08:00Z",
            "2027-03-01T23:00Z to 2027-03-02T08:00Z",
        ),
        ("'9:30 AM' 21h05", "9am 10pm", "9am to 09:30, 21:05 to 10pm"),
        ("'14 Mar 2026' 2026/3/15", "14.3.2026 2026-W12-1", "2026-03-15 to 2026-W12-1"),
        (
            "'2026/3/14 09:00 CET' 2026-03-14T09:00Z",
            "'14 Mar 2026 9am Europe/Berlin' 2026-03-15T00Z",
            "2026-03-14 10:00+01:00 to 2026-03-15T00Z",
        ),
        ("9999-12-29 9999-12-30", "9999-12-29 9999-12-31", "9999-12-30 to 9999-12-31"),
    ],
)
def test_gaps_take_the_form_of_the_question_and_lose_nothing(interval, window, gaps):
    assert answers(f"add a {interval}", f"gaps {window}")[1] == gaps


def add_json(key="1", start="1", end="2"):
    return f'{{"op": "add", "key": {key}, "start": {start}, "end": {end}}}'


BAD_LINES = {
    "book a 1 2": "'book' is not a command",
    "quit": "Ctrl-D",
    "add a 1": "expected `add KEY START END`",
    "add team lunch 1 2": "with quotes",
    "add 'a 1 2": "the ' at column 5 is never closed",
    "query a\\": "ends with a backslash",
    "remove b": "no key 'b'",
    "why b": "no key 'b'",
    "add a 5 2": "the end ('2') is before the start ('5')",
    "within 5 2": "before the start",
    "add a 2 2.0": "--closed both",
    "add a 1 nan": "'nan' is not a time",
    "add a 1 1_000": "'1_000' is not",
    "add a 1 09:00": "is a number but the end ('09:00') is a clock time",
    "gaps 09:00 10:00": "each time in the schedule is a number",
    "add a 2027-02-30 2027-03-01": "does not exist",
    "add a 03/04/2026 2027-03-01": "could be 3 April or March 4; pass --day-first",
    "add a 09:00Z 10:00Z": "an offset but no day",
    "add a 09:00 09:60": "does not exist",
    "add a 09:00 09:00:00.0000000001": "finer than a nanosecond",
    "add a 3000-01-01T00:00:00.000000001 3001-01-01T00:00": "from the year 1678 to 2261",
    f"add b {2**60} {2**60 + 1}": "cannot be held exactly",
    b"add caf\xe9 1 2": "byte 8 is not UTF-8",
    add_json(end="1.00000000000000000001"): "would be rounded to 1.0",
    add_json(start="1e-400"): "would be rounded to 0.0",
    add_json(end="9007199254740993.0"): "cannot be held exactly",
    add_json(end="1e400"): "too large",
    add_json(end="9" * 5000): "too large",
    add_json(end="1e" + "9" * 30): "out of range",
    add_json(end="NaN"): "NaN is not JSON",
    add_json(end="true"): '"end" must be a number or a string, not true',
    add_json(end="null"): "not null",
    add_json(key="1.0"): '"key" must be a string or an integer',
    add_json(key="false"): '"key" must be a string or an integer',
    add_json(key="[1]"): "no array or object inside",
    '{"op": ' + "[" * 500_000: "no array or object inside",
    "[]": "one JSON object",
    "{}": '"op" must name a command',
    '{"op": "help"}': "not a command",
    '{"op": "query"}': 'needs the field "key"',
    '{"op": "count", "room": "Oak"}': "takes no field 'room'",
    '{"op": "remove", "key": "b", "key": "a"}': "given twice",
    '{"op": "count"} {': "Extra data at column 17",
    "add b 1 2" + " " * LONGEST_LINE: "longer than 1,048,576 bytes",
}


@pytest.mark.parametrize("line", BAD_LINES, ids=lambda line: ascii(line[:70]))
def test_a_bad_line_is_named_and_changes_nothing(line):
    desk, say = start()
    say("add a 0.5 1.5")
    answer = say(line)
    if line[0] in ("{", "["):
        answer = "error on line {line}: {error}".format(**json.loads(answer))
    assert answer.startswith("error on line 2: ")
    assert BAD_LINES[line] in answer
    assert contents(desk) == {"a": ("", 0.5, 1.5, 1, False, True)}


@pytest.mark.parametrize(
    ("gap", "first", "second", "outcome"),
    [
        ("15m", "09:00 10:00", "10:14 11:00", "blocked"),
        ("15m", "09:00 10:00", "10:15 11:00", "selected"),
        ("1ns", "09:00 10:00", "10:00 11:00", "blocked"),
        ("0", "09:00 10:00", "10:00 11:00", "selected"),
        ("1d", "2027-03-01 2027-03-02", "2027-03-02 2027-03-03", "blocked"),
        ("15", "1 2", "17 18", "selected"),
        ("1,5", "1 2", "3,4 5", "blocked"),
        ("1 000", "1 2", "1002 1003", "selected"),
        ("15", "09:00 10:00", "11:00 12:00", "needs a unit"),
        ("15m", "1 2", "3 4", "plain numbers"),
        ("15m", "2027-03-01 2027-03-02", "2027-03-02 2027-03-03", "whole days"),
    ],
)
def test_gap(gap, first, second, outcome):
    assert outcome in answers(f"add a {first}", f"add b {second}", gap=gap)[1]


def test_a_flag_settles_the_order_of_day_and_month():
    said = "add a 03/04/2026 05/04/2026", "gaps 2026-04-04 2026-04-09"
    assert answers(*said, day_first=True)[1] == "2026-04-05 to 2026-04-09"
    assert answers(*said, day_first=False)[1] == "(none)"


def test_an_emptied_schedule_takes_another_kind():
    said = answers("add a 1 2", "remove a", "add a 09:00 10:00", "add b 2027-03-01 2027-03-02")
    assert said[2] == "selected; count 1"
    assert "each time in the schedule is a clock time" in said[3]


def test_nesting_is_told_in_keys_and_flags():
    answer = answers("add a 09:00 12:00", "add b 10:00 11:00", engine="monotonic-forest")[1]
    assert "key 'b' and key 'a' are nested, but --engine monotonic-forest" in answer


@pytest.mark.parametrize("key", ["\x1b[2J", "a\nb", "\x9b0m", "\x7f", "\u202eabc", "\ud800"])
def test_a_key_cannot_command_a_terminal(key):
    remove = json.dumps({"op": "remove", "key": key})
    said = answers(remove, add_json(json.dumps(key)), "add b 0 3", "why b", "list", changes=True)
    assert all(answer.isprintable() for answer in said)
    assert json.loads(said[-1]) == key


@pytest.mark.parametrize("key", ["", "it's", 'a"b', "a b", "#1", "\\", "(none)", "a;", "会議"])
def test_a_listed_key_can_be_typed_back(key):
    _, say = start()
    say(add_json(json.dumps(key)))
    assert shlex.split(say("list")) == [key]
    assert say(f"query {say('list')}") == "selected"


def test_words_split_as_shlex_splits_them():
    rng = random.Random(1)
    for _ in range(3000):
        line = "".join(rng.choices("ab  \t'\"\\\xa0\x1c", k=rng.randrange(10)))
        try:
            expected = shlex.split(line)
        except ValueError:
            with pytest.raises(BadLineError):
                in_words.split(line)
        else:
            assert in_words.split(line) == expected, line


@pytest.mark.parametrize("ending", [b"\n", b"\r\n"])
@pytest.mark.parametrize("excess", [-1, 0, 1, 2, 3, LONGEST_LINE + 2, LONGEST_LINE + 3])
def test_the_line_after_a_long_one_is_whole(ending, excess):
    stream = io.BytesIO(b"x" * (LONGEST_LINE + excess) + ending + b"y")
    long, following = (line for arrived in lines.from_stream(stream) for line in arrived)
    assert (len(long) > LONGEST_LINE, following) == (excess > 0, b"y")


def damaged_line(rng, usual):
    spell = SPELLINGS[usual if rng.random() < 0.8 else rng.choice(list(SPELLINGS))]
    op = rng.choice([*(op for op in OPERATIONS if op != "commit"), "add", "remove"])
    low, high = sorted(rng.sample(range(49), 2))
    fields = {"key": rng.randrange(3), "start": spell(low), "end": spell(high)}
    fields |= {"capacity": rng.randrange(3), "rooms": "101,102", "time": spell(low), "path": "a"}
    fields["length"] = rng.choice([1, 0.5, "1d", "90m", "1ns"])
    request = {"op": op} | {name: fields[name] for name in OPERATIONS[op].fields}
    extras = {"weight": rng.choice([0, 3, 0.1, "$2", 2**59, 1e300, spell(low)]), "resource": "Oak"}
    extras = {name: extras[name] for name in extras if op == "add" and rng.random() < 0.1}
    words = [*map(str, request.values()), *(f"{name}={extras[name]}" for name in extras)]
    line = rng.choice([json.dumps(request | extras), shlex.join(words)]).encode()
    scraps = [bytes([byte]) for byte in b"\0\r\x1b\xff \"'\\#{}[],:.+-eTWZ019"]
    scraps += [b"", b"24", b"inf", b"null", b"9" * 20, b"\\ud800", "\u0663\u00b2".encode()]
    for _ in range(rng.choice([0, 0, 1, 1, 3])):
        at = rng.randint(0, len(line))
        line = line[:at] + rng.choice(scraps) + line[at + rng.randrange(3) :]
    return line


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_line_gets_an_answer_or_an_error(seed):
    rng = random.Random(seed)
    for _ in range(50):
        gap, closed = rng.choice([None, None, "0.1", "1ns", "1d"]), rng.choice(["left", "both"])
        engine, first = rng.choice(list(ENGINES)), rng.choice([None, None, "lowest"])
        desk, say = start(gap, True, closed=closed, engine=engine, first=first)
        usual = rng.choice(list(SPELLINGS))
        for _ in range(50):
            before, line = contents(desk), damaged_line(rng, usual)
            answer = say(line) or ""
            assert answer.isprintable(), line
            is_json = line.lstrip().startswith((b"{", b"["))
            if not json.loads(answer)["ok"] if is_json else answer.startswith("error on"):
                assert contents(desk) == before, line


@pytest.mark.parametrize(("flags", "line"), [([], "add a soon 2"), (["--gap", "5m"], "add a 1 2")])
def test_an_error_in_a_command_advises_no_flag_that_is_for_files(flags, line):
    [error] = run(flags, line)[1]
    assert error.startswith("error")
    assert "--time-format" not in error
