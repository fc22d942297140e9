"""A FILE gives what `select` gives, and so does its store."""

import shlex
from decimal import Decimal

import pytest
from click.testing import CliRunner

from tests.cli.live.talking import run
from tests.test_cases import CASES, FOLDER
from unclash._cli import main

SLOW = (".xlsx", ".ods")  # each is read by a process of its own
COUNTED = [case for case in CASES if "0" in case["status"] and not case["file"].endswith(SLOW)]
ABOUT_OUTPUT = {"--count", "--total", "--annotate"}


@pytest.mark.parametrize("case", COUNTED, ids=lambda case: f"{case['file']} {case['flags']}")
def test_the_count_or_the_total_is_that_of_select(case, tmp_path):
    words = shlex.split(case["flags"].partition("-o ")[0])
    flags = [str(FOLDER / case["file"]), *(word for word in words if word not in ABOUT_OUTPUT)]
    question = "total" if "--total" in words else "count"
    expected = CliRunner().invoke(main, ["select", *flags, f"--{question}"])
    if expected.exit_code or "all" in flags:
        pytest.skip("not for live")
    store = ["--store", tmp_path / "desk.db"]
    questions = [question, "list", *(f"show {line}" for line in range(1, 9))]
    said = run([*flags, *store], *questions)[1]
    assert Decimal(said[0]) == Decimal(expected.stdout)
    assert run(store, *questions)[1] == said


@pytest.mark.parametrize(
    ("table", "flags", "shown"),
    [
        ("start,end\n1.5,2\n", "", "1.5 to 2; weight 1"),
        ("start,end\n9:00 AM,21h05\n", "", "9:00 AM to 21h05; weight 1"),
        ("start,end\n13/04/2027,01/05/2027\n", "", "2027-04-13 to 2027-05-01; weight 1"),
        ("day,start,end\n2027-03-01,22:00,23:30\n", "", "2027-03-01T22:00 to 2027-03-01T23:30"),
        ("start,end\n2027-03-01 09:00+05:30,2027-03-01T09:00Z\n", "", "2027-03-01 09:00+05:30 to"),
        ("start,end\n2570-03-01,2570-03-02\n", "--read 2570=2027", "2027-03-01 to 2027-03-02"),
        ("start,end,fee\n1,2,$9.50\n", "--weight fee", "1 to 2; weight 9.5"),
        ("start,end,at\n1,2,08:15\n", "--weight at --first lowest", "1 to 2; weight 08:15"),
        ("start,end,a,b\n1,2,x,y\n", "--by a --by b", "1 to 2; weight 1; resource 'x, y'"),
    ],
)
def test_a_row_is_shown_as_a_command_could_give_it(table, flags, shown, tmp_path):
    (file := tmp_path / "in.csv").write_text(table)
    assert run([file, *flags.split()], "show 2")[1][0].startswith(shown)


def test_an_add_joins_the_only_resource_of_a_file(tmp_path):
    (file := tmp_path / "peaks.bed").write_text("chr1\t0\t5\nchr1\t7\t9\n")
    store = ["--store", tmp_path / "desk.db"]
    assert run([file, *store], "add a 1 6", "gaps 0 9")[1] == ["blocked; count 2", "5 to 7"]
    assert run(store, "add b 1 6")[1] == ["blocked; count 2"]


def test_rows_that_share_a_line_each_have_a_key(tmp_path):
    rule = "DTSTART:20270301T090000\nDTEND:20270301T100000\nRRULE:FREQ=DAILY;COUNT=3"
    text = f"BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\n{rule}\nEND:VEVENT\nEND:VCALENDAR\n"
    (file := tmp_path / "daily.ics").write_text(text)
    assert run([file], "count")[1] == ["3"]
