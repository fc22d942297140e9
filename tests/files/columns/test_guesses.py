"""A guess is right and said aloud, or else refused with advice that works."""

import re
from datetime import datetime

import pytest

from tests.files.running import Runner, read, spans

A, B = "2026-03-02 09:00", "2026-03-02 10:00"
TERM = "start date,end date,days,start time,end time\n" + "2026-01-10,2026-05-01,{},9:00,9:50\n" * 2


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        (f"checkins,checkouts,arrival,departure\n3,4,{A},{B}", "arrival", "departure"),
        (f"starts,ends,begin_time,finish_time\n3,4,{A},{B}", "begin_time", "finish_time"),
        (f"from,to,arr,dep\n1,5,{B},{A}", "dep", "arr"),
        (f"breakStart,breakEnd,clockIn,clockOut\n{A},{A},{A},{B}", "clockIn", "clockOut"),
        (f"promo_start,arrival,departure\n2026-01-01,{A},{B}", "arrival", "departure"),
    ],
)
def test_a_guess_is_said_aloud(text, start, end):
    assert spans(text) == [(datetime(2026, 3, 2, 9), datetime(2026, 3, 2, 10))]
    assert f"'{start}' and '{end}' are read as start and end" in read(text).table.notes[0]


def test_of_two_plain_pairs_the_one_that_is_used_is_named():
    assert "'start' and 'end' are read" in read("from,to,start,end\n1,2,3,4").table.notes[0]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("MWF", "TR"),
        ("Mon/Wed", "Tue"),
        ("M_W_F__", "_T_R___"),
        ('"Mo, Mi"', "Di"),
        ("135", "2"),
        ("1010100", "0100000"),
        ("YNYNYNN", "NYNYNNN"),
    ],
)
def test_patterns_of_weekdays_are_refused(select, one, other):
    text = f"days,start,end\n{one},9:00,9:50\n{other},9:00,10:15\n"
    select(text).refuses(2, "'days' has patterns of weekdays", "--date ''")
    assert select(text, "--date '' --count").count == 1


def test_a_weekday_within_a_term_is_refused(select):
    select(TERM.format("MWF", "TR")).refuses(2, "'days'", "--by days --date ''")
    text = TERM.format("M", "T")
    select(text).refuses(2, "'days'", "--by days --date ''", "--date 'start date'")
    assert select(text, "--by days --date '' --count").count == 2
    assert select(text, "--date 'start date' --count").count == 1


def test_a_header_that_is_not_understood_loses_no_row(select):
    text = "nimi,alku,loppu\na,9:00,10:00\nb,10:00,11:00\n"
    select(text).refuses(2, "--start", "2 'alku'")
    assert select(text, "--start alku --end loppu --count").count == 2


@pytest.mark.parametrize(
    ("name", "absent", "present"),
    [
        ("Booking Status", "Cancelled by guest", "ok"),
        ("booking_status", "Canceled", "Not_Canceled"),
        ("Status", "storniert", "nicht storniert"),
        ("outcome", "No-Show", "seen"),
        ("State", "CANCELLED+", "COMPLETED"),
        ("is_canceled", "1", "0"),
    ],
)
def test_the_note_on_absent_rows_gives_the_exact_flag(select, name, absent, present):
    text = f"start,end,{name}\n1,2,{absent}\n2,3,{present}\n"
    first = select(text, "--count")
    assert first.count == 2
    second = select(text, re.search("pass (--where .*)", first.err)[1])
    assert second.out == f"start,end,{name}\n2,3,{present}\n"
    assert "--where" not in second.err


@pytest.mark.parametrize(
    "closing",
    [
        "Total for March,2026-03-02,2026-03-05,",
        "Total (2 stays),2026-03-02,2026-03-05,",
        "TOTAL,2026-03-01,2026-03-31,3",
        "Summe,2026-03-02,2026-03-05,3\nPrinted on Monday",
        ",,Total:,3",
    ],
)
def test_a_closing_total_is_no_interval(closing):
    text = f"name,start,end,n\na,2026-03-02,2026-03-03,1\nb,2026-03-03,2026-03-05,2\n{closing}\n"
    intervals = read(text)
    assert intervals.lines.tolist() == [2, 3]
    assert "line 4 is a row of totals" in intervals.table.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "who,start,end\na,1,2\nb,2,4\nc,4,5\n,7,11\n",
        "who,start,end,n,m\na,1:00,2:00,1,1\nb,2:00,3:00,1,1\nc,3:00,4:00,1,1\n,5:00,6:00,3,3\n",
    ],
)
def test_a_closing_row_that_may_be_an_interval_is_bad(select, tmp_path, text):
    check = Runner(tmp_path, "check")
    assert (select(text, "--count").count, check(text).status) == (3, 1)
    select(text, "--strict").refuses(1, "line 5", "--footer", "--no-footer")
    for flag, count in (("--footer", 3), ("--no-footer", 4)):
        assert select(text, f"{flag} --strict --count").count == count
        assert check(text, flag).status == 0


def test_a_client_called_total_cannot_hide_a_clash(select, tmp_path):
    text = "client,start,end\nShell,9:00,10:00\nEni,10:00,11:00\nTotal,9:00,10:00\n"
    check = Runner(tmp_path, "check")
    assert (check(text).status, check(text, "--no-footer --count").out) == (1, "1\n")


def test_sums_with_no_times_are_surely_totals(select):
    text = "who,start,end,n,hours\na,1,2,1,1\nb,2,3,1,1\nc,3,4,1,1\n,,,3,3\n"
    assert "line 5 is a row of totals" in select(text, "--strict").err


def test_footer_leaves_out_a_last_row_of_any_kind(select):
    assert select("who,start,end\na,1,2\nYhteensä,5,9\n", "--footer --count").count == 1


def test_a_client_called_total_takes_part(select):
    text = "client,start,end\nShell,9:00,10:00\nEni,10:00,11:00\nTotal,11:00,12:00\n"
    outcome = select(text, "--count")
    assert outcome.count == 3
    assert select(text, re.search("pass (--where .*)", outcome.err)[1] + " --count").count == 2
