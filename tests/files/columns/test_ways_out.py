"""Flags describe what the reader cannot guess, and what they say beats every guess."""

import json
from datetime import date, datetime, timedelta

import pytest

from tests.files.running import faults, read, spans

NINE, TEN = datetime(2026, 3, 2, 9), datetime(2026, 3, 2, 10)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("y,m,d,h,n,min\n2026,3,2,9,0,60", "--date y+m+d --start h+n --duration min"),
        ("y,m,d,start,end\n26,3.0,02,9:00,10:00", "--date y+m+d"),
        ("d,m,y,start,end\n2,März,2026,9:00,10:00", "--date d+m+y"),
        ("a,b,c,d\n2026-03-02,9:00,2026-03-02,10:00", "--start a+b --end c+d"),
        ("x,2026,3,2,9,0,10,0", "--date 2+3+4 --start 5+6 --end 7+8"),
        ("y,m,d,h,n,hours\n2026,3,2,9,0,1", "--start y+m+d+h+n --time-format '%Y %m %d %H %M'"),
        ("y,m,d,h,n,hours\n2026,3,2,9,0,1", "--start y+m+d+h+n"),
        ("d,h,p,hours\n2 Mar 2026,9,AM,1", "--start d+h+p"),
        ("a,b,a+b,end\n1,2,2026-03-02 9:00,10:00", "--start a+b"),
        ("start,time,start_time,end\n2026-03-02,9:00,1,10:00", "--start start+time --end end"),
        ("start,end\n9:00,10:00", "--date '2 Mar 2026'"),
        ("date,ora\n2026-03-02,dalle 9 alle 10", "--start ora --time-format 'dalle %H alle %H'"),
        (
            "date,t\n2026-03-02,Period 1 (9:00-10:00)",
            "--start t --time-format '%* %* (%H:%M-%H:%M)'",
        ),
        ("date,start,end\n2. maaliskuuta 2026,9:00,10:00", "--read maaliskuuta=March"),
        ("d,m,y,start,end\n2,МАРТА,2026,9:00,10:00", "--date d+m+y --read марта=Mar"),  # noqa: RUF001
        ("date,start,end\n2 br\u030cezna 2026,9:00,10:00", "--read března=Mar"),
        ("date,start,end\n2 มี.ค. 2569,9:00,10:00", "--read มี.ค.=Mar --read 2569=2026"),
        ("date,time\n2026-03-02,9-10 ap.", "--read ap=AM --read p=PM"),
        (
            "start,end\n2026年3月2日午前9時,2026年3月2日午前10時",
            "--read 午前=AM --time-format %Y年%m月%d日%p%I時",
        ),
        (
            "start,length\n2026-03-02 kl. 9:00,0 t 60 minutter",
            "--read kl.= --read t=h --read minutter=min",
        ),
        ("date,start,end\n2026-03-02,1,10", "--read 1=9:00 --read 10=10:00"),
        (
            "start,end\n2 maa 2026 9:00,10:00\n1 maa 2026 9:00,10:00",
            "--read maa=Mar --where 'start>=2026-03-02'",
        ),
        ("x\nalku,loppu,2026-03-01\n2026-03-02 9:00,10:00,x", "--start alku --end loppu"),
        ("room,1,2,begin time,stop time\na,,,2026-03-02 9:00,10:00", "--by room"),
    ],
)
def test_flags_describe_the_table(select, tmp_path, text, flags):
    done = select(text, f"{flags} --strict -o out.ics")
    assert done.status == 0, done.err
    assert spans((tmp_path / "out.ics").read_bytes()) == [(NINE, TEN)]


def test_read_changes_only_times_and_not_what_is_written(select):
    text = "who,start,end,fee,at\nnoon,9:00,noon,12,noon\n12:00,9:00,noon,5,9:00\n"
    flags = "--read noon=12:00 --read 5=50"
    assert select(text, f"{flags} --by who").out == text
    assert select(text, f"{flags} --weight fee --total").count == 12
    assert select(text, f"{flags} --weight at --first lowest").out.endswith(",5,9:00\n")


@pytest.mark.parametrize(
    ("flags", "phrase"),
    [("--read noon", "noon=12:00"), ("--read =x", "like"), ("--read a=b --read A=c", "earlier")],
)
def test_a_wrong_read_is_refused(select, flags, phrase):
    select("start,end\n1,2\n", flags).refuses(2, "--read", phrase)


def test_columns_are_joined_in_json_too():
    rows = [{"y": 2026, "m": 3, "d": 2, "days": 1}]
    for text in (json.dumps(rows), json.dumps({"stays": rows})):
        assert spans(text, start="y+m+d") == [(date(2026, 3, 2), date(2026, 3, 3))]


def test_a_joined_time_that_is_bad_is_shown():
    intervals = read("y,m,d,days\n2026,2,30,1\n2026,2,,1\n2026,2,3,1", start="y+m+d")
    assert "'2026-2-30' has a date that does not exist" in faults(intervals)[2]
    assert "'2026 2' is not a date" in faults(intervals)[3]


def test_a_value_given_for_a_column_does_not_make_its_row_the_header(select):
    text = "room,start,end\nGym,9:00,10:00\nHall,9:00,10:00\n"
    select(text, "--by Gym").refuses(2, "'Gym' is not a column", "1 'room'")


@pytest.mark.parametrize("column", ["9:00", "2026-03-02", "3"])
def test_one_column_is_both_ends_of_a_point(column):
    [(start, end)] = spans(f"at,x\n{column},a", start="at", end="at", closed="both")
    assert start == end


def test_points_and_ranges_share_a_column():
    assert spans("n,x\n1-2,a\n3,b\n4,c", start="n", end="n", closed="both") == [
        (1, 2),
        (3, 3),
        (4, 4),
    ]


def test_a_header_of_numbers_above_numbers():
    assert spans("room,7,8\na,1,2\na,2,3", by=("room",), start="7", end="8") == [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    "text",
    [
        '"start;end;who"\n"1;2;a"\n"2;3;b"\n',
        'start,end,who\n1,2,a\n"2,3,""Ng, Ida"""\n',
        '"start,""end"",who";;\r\n"1,""2"",a";;\r\n"2,""3"",""two\r\nlines""";;\r\n',
        '"start\tend"\n"1\t2"\n"2\t3"',
    ],
)
def test_lines_that_are_quoted_whole(text):
    assert spans(text) == [(1, 2), (2, 3)]
    assert "quoted whole" in read(text).table.notes[0]


def test_a_quoted_range_or_title_is_no_line_quoted_whole():
    assert len(spans('dates\n"May 3, 2027 - May 5, 2027"\n')) == 1
    assert "quoted whole" not in str(read('"Week 1, 2, 3"\nstart,end\n1,2\n').table.notes)


ROWS = """start;end;fee;booked;a<b
1;2;1.200,50 €;2026-03-01 09:00;x
2;3;90 €;2026-03-02 00:00;y
3;4;(5,00 €);2026-03-02 17:30;x
"""


@pytest.mark.parametrize(
    ("flags", "starts"),
    [
        ("--where 'fee>90'", "1"),
        ("--where 'fee >= 90 €'", "12"),
        ("--where 'fee<0'", "3"),
        ("--where 'fee<=1.200'", "23"),
        ("--where 'fee>-5' --where 'fee<1e3'", "2"),
        ("--where 'booked>=2 Mar 2026'", "23"),
        ("--where 'booked<02/03/2026' --day-first", "1"),
        ("--where 'booked>2026-03-02T00:00'", "3"),
        ("--where 'booked>=9am'", "13"),
        ("--where 'a<b=x'", "13"),
        ("--where 'a<b!=x' --where '1>1'", "2"),
    ],
)
def test_where_compares(select, flags, starts):
    done = select(ROWS, f"{flags} --strict")
    assert "".join(line[0] for line in done.out.splitlines()[1:]) == starts, done.err


def test_where_compares_exactly_and_a_cell_that_is_no_number_is_bad(select):
    text = "start,end,e\n1,2,1e-400\n2,3,0.10000000000000001\n3,4,n/a\n4,5,\n"
    done = select(text, "--where 'e<=0.1' --where 'e>0' --count")
    assert done.count == 1
    assert "line 4: the 'e' value 'n/a' is not a number" in done.err
    assert "line 5: the 'e' value is empty" in done.err


@pytest.mark.parametrize(
    ("flags", "count"),
    [
        ("--where 'start>=2026-03-02T08:30Z'", 1),
        ("--where 'start>=2026-03-02 08:30'", 2),
        ("--where 'start>=2026-03-02 08:30' --tz UTC", 1),
    ],
)
def test_where_compares_times_with_zones(select, flags, count):
    text = "start,hours\n2026-03-02T09:00+01:00,1\n2026-03-02T10:00+01:00,1\n"
    assert select(text, f"{flags} --count").count == count


@pytest.mark.parametrize(("text", "name"), [("", "in.json"), ("start,end\n", "in.csv")])
def test_a_file_with_no_rows_says_so_before_where_looks_for_a_column(select, text, name):
    done = select(text, "--where room=Oak", name)
    assert done.status == 1
    assert "it has no rows" in done.err


@pytest.mark.parametrize(("sign", "count"), [("=", 2), ("!=", 1)])
def test_where_takes_many_values_and_names_one_that_no_row_has(select, sign, count):
    flags = " ".join(f"--where room{sign}{room}" for room in ("OAK", "Ash", "elm"))
    done = select("start,end,room\n1,2,Oak\n2,3,Elm\n3,4,Yew\n", f"{flags} --count")
    assert done.count == count
    assert "--where finds no 'ash'" in done.err


@pytest.mark.parametrize(
    ("condition", "phrase"),
    [
        ("fee>cheap", "'cheap' is not"),
        ("fee>$5", "is not in €"),
        ("fee>5000", "no row is left"),
        ("booked>5", "'2026-03-01 09:00'"),
        ("booked>2 Mar", "the same parts"),
        ("booked>2026-03-02T00:00Z", "has an offset"),
        ("cost>5", "'cost' is not a column"),
    ],
)
def test_a_comparison_that_cannot_be_made(select, condition, phrase):
    select(ROWS, f"--where '{condition}'").refuses(2, phrase)


@pytest.mark.parametrize(
    "until",
    [
        *("2026-03-04", "20260304", "'4 March 2026'", "'4. März 2026'", "2026-03-04T23:00-05:00"),
        *("04/03/2026 --day-first", "3/4/26 --month-first"),
    ],
)
def test_until_takes_any_spelling(select, until):
    event = "UID:a\nDTSTART:20260302T090000\nDURATION:PT1H\nRRULE:FREQ=DAILY"
    text = f"BEGIN:VCALENDAR\nBEGIN:VEVENT\n{event}\nEND:VEVENT\nEND:VCALENDAR\n"
    assert select(text, f"--until {until} --count").count == 3


@pytest.mark.parametrize(("until", "phrase"), [("04/03/2026", "--day-first"), ("9:00", "year")])
def test_until_refuses_a_doubt(select, until, phrase):
    select("start,end\n1,2", f"--until {until}").refuses(2, phrase)


def test_the_times_may_stand_last_of_very_many_columns():
    text = "".join(f"c{n}," for n in range(3000)) + "start,end\n" + "x," * 3000 + "9:00,10:00"
    assert spans(text) == [(timedelta(hours=9), timedelta(hours=10))]
