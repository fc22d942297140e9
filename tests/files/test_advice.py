"""Each message that names a flag gives advice that works.

A case has a file, the flags of a first call, and a pattern for that call's message. The pattern's
groups are the advice. They are added to the flags, and the second call must print the right number.
"""

import io
import json
import re
import shlex

import pytest
import xlsxwriter


def calendar(*lines):
    body = "\n".join(lines)
    return f"BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\n{body}\nEND:VEVENT\nEND:VCALENDAR\n"


def gff(*rows):
    lines = (f"s\tx\t{kind}\t{start}\t{end}\t.\t+\t.\t{more}\n" for kind, start, end, more in rows)
    return "##gff-version 3\n" + "".join(lines)


def workbook(**sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return data.getvalue()


def case(content, advice, right, flags="", *, fill="", name="in.csv", instead=False):
    """`fill` is what the user adds to the advice. With `instead`, it replaces the first flags."""
    return pytest.param(content, name, flags, advice, fill, instead, right, id=advice[:50])


A, B = {"start": 1, "end": 2}, {"start": 2, "end": 3}
WEEK = "start,end,{}\n9:00,10:00,{}\n9:00,10:00,{}\n".format
TERM = "start date,end date,days,start time,end time\n" + "2026-01-10,2026-05-01,{},9:00,9:50\n" * 2
DAYS = "date,start,end\n2026-03-02,{0}\n2026-03-03,{0}\n".format
NIGHTS = "start,end\n{1},{0}\n{2},{0}\n{3},{4}\n".format
TICKS = "start,end,Mon,Tue,Wed,Thu,Fri\n9:00,10:00,x,,,,\n9:30,11:00,,x,,,\n10:00,11:00,x,,,,\n"
DAYS_AND_HOURS = "start_day,start_hour,end_day,end_hour\n0,22,1,6\n1,5,1,9\n1,22,2,6\n"
WEEKLY = "start,end\nMon 9:00,Mon 10:00\nMon 9:30,Mon 11:00\nTue 9:00,Tue 10:00\n"
SUMS = "who,start,end\na,1,2\nb,2,4\nc,4,5\n,7,11\n"
CASES = [
    # The format
    case("start:end\n1:2\n2:3\n", "pass (--delimiter)", 2, fill=":"),
    case(
        "начало,конец\n1,2\n".encode("cp1251"),
        "pass (--encoding)",
        1,
        "--start начало --end конец",
        fill="cp1251",
    ),
    case(
        "start,end,é\n1,2,é\n".encode("cp1252"),
        "with (--encoding)",
        1,
        "--encoding utf-8",
        fill="cp1252",
        instead=True,
    ),
    case("start,end,x\n1,2," + "\x01" * 30, "pass --encoding or (--format)", 1, fill="csv"),
    case("start,end\n1,2\n", "pass (--format csv)", 1, name="in.xlsx"),
    case(
        workbook(a=[["start", "end"], [1, 2]]),
        "leave out --format csv()",
        1,
        "--format csv",
        instead=True,
    ),
    case("start,end\n1,2\n", "--sheet is for workbooks()", 1, "--sheet a", instead=True),
    case("start,end\n1,2\n", "--records is for JSON()", 1, "--records a", instead=True),
    case(
        workbook(a=[["start", "end"], [1, 2]]),
        "for (--sheet) are: ('a')",
        1,
        "--sheet b",
        instead=True,
    ),
    case(
        workbook(a=[["x", "y"], [1, 2], [3, 4]], b=[["start", "end"], [1, 2]]),
        "pass (--sheet): ('b')",
        1,
    ),
    case(json.dumps({"talks": [A], "breaks": [A, B]}), r"(--records breaks) \(2\)", 2),
    case(json.dumps({"talks": [A, B]}), "pass (--records talks)", 2, "--records x", instead=True),
    case(
        json.dumps({"x": {"a": [A | {"parts": [A, B]}]}}),
        "(--records x.a.parts)",
        2,
        "--records x",
        instead=True,
    ),
    case(
        json.dumps({"talks": [A], "x": [{"a": 1, "b": 2}, {"a": 2, "b": 3}]}),
        "; (--records) chooses",
        2,
        fill="x --start a --end b",
    ),
    case(
        calendar("DTSTART:20261229T090000", "DURATION:PT1H", "RRULE:FREQ=YEARLY"),
        "as in (--until .*)",
        2,
    ),
    case(
        calendar("DTSTART:20261229T090000", "DURATION:PT1H", "RRULE:FREQ=DAILY;COUNT=600000"),
        "with (--until)",
        3,
        fill="'31 Dec 2026'",
    ),
    case(
        gff(("gene", 1, 9, "."), ("exon", 1, 2, "."), ("exon", 4, 5, ".")),
        "pass (--where type=gene)",
        1,
    ),
    case(gff(("gene", 1, 9, "."), ("exon", 1, 2, "."), ("exon", 4, 5, ".")), "or (--by type)", 3),
    case(
        gff(
            ("CDS", 1, 5, "ID=a"),
            ("CDS", 20, 30, "ID=a"),
            ("CDS", 4, 6, "ID=b"),
            ("CDS", 21, 22, "ID=c"),
            ("CDS", 6, 9, "ID=d"),
        ),
        "pass (--together ID)",
        3,
    ),
    case("chr,start,end\n1,0,5\n2,0,5\n", "named with one (--by)", 2, "-o out.bed", fill="chr"),
    case(f"{json.dumps({'n': 1, 'x': [A]})}\n" * 2, "name it with (--records)", 1, fill="x"),
    case(
        json.dumps({"x": [{"a": 1}], "y": {"z": A}}),
        "key with (--records)",
        1,
        "--records x",
        fill="y.z",
        instead=True,
    ),
    # The start and the end
    case("a,b\n1,2\n", "name it with (--start)", 1, fill="a --end b"),
    case("start,x\n1,2\n", "name it with (--end)", 1, fill="x"),
    case("start,x\n1,2\n2,2\n", "or use (--duration)", 1, fill="x"),
    case("1,2,3\n4,5,6\n", "numbers with (--start)", 2, fill="1 --end 2"),
    case("start,begin,end\n1,2,3\n2,3,4\n", "choose with (--start)", 2, fill="begin"),
    case(
        "start,start,end\n1,2,3\n2,3,4\n",
        "give its number()",
        2,
        "--start start",
        fill="--start 2",
        instead=True,
    ),
    case(
        "from,to,start,end\n1,2,1,5\n2,3,1,5\n",
        "; (--start) and --end choose",
        2,
        fill="from --end to",
    ),
    case(
        "start_h,start_min,minutes\n9,0,45\n9,30,30\n9,45,5\n",
        r"(--start), where \+ joins",
        2,
        fill="start_h+start_min",
    ),
    case("lesson,x\n1,a\n1,b\n2,c\n", "pass (--closed both)", 2, "--start lesson --end lesson"),
    case("start,end\n1,1\n2,2\n", "needs (--closed both)", 2),
    case(
        "time,x\n1 8:30 - 9:20,a\n2 9:20 - 10:10,b\n",
        "'1 8:30 - 9:20'.*(--time-format '.*?')",
        2,
        "--start time",
    ),
    case(
        "Tag,Monat,Jahr,Dauer\n5,1,2026,7d\n15,1,2026,7d\n5,2,2026,7d\n",
        r"pass (--start \S+)",
        3,
        "--start Tag",
        instead=True,
    ),
    case(
        "from_m,from_d,from_y,to_m,to_d,to_y\n1,30,2026,2,2,2026\n2,2,2026,2,20,2026\n",
        r"pass (--start \S+ --end \S+)",
        2,
        "--start from_d --end to_d",
        instead=True,
    ),
    case(
        "hour,minute,length\n9,0,45m\n9,45,10m\n",
        r"pass (--start \S+)",
        2,
        "--start hour",
        instead=True,
    ),
    case("start,a,end,b\n9:00,AM,1:00,PM\n9:00,PM,10:00,PM\n", r"pass (--start \S+ --end \S+)", 2),
    case("startMonth,startDay,days\n1,5,7\n2,5,7\n", r"pass (--start \S+ --time-format '.*')", 2),
    case(
        "Monat,Tag,Dauer\n1,5,7d\n2,5,7d\n",
        r"pass (--start \S+) .*a month and a day, (--time-format '.*')",
        2,
        "--start Tag",
        instead=True,
    ),
    case(
        DAYS_AND_HOURS,
        r"pass (--start .*)",
        2,
        "--start start_hour --end end_hour",
        instead=True,
    ),
    case(
        DAYS_AND_HOURS,
        r"'00:22'.*a day and an hour, add (--time-format '.*?')",
        2,
        "--start start_day+start_hour --end end_day+end_hour",
    ),
    case(
        "Tag,Stunde,Dauer\n1,9,2h\n2,9,2h\n2,10,2h\n",
        r"pass (--start \S+) .*a day and an hour, add (--time-format '.*?')",
        2,
        "--start Stunde",
        instead=True,
    ),
    case(
        "month,day,hour,length\n1,5,9,2h\n2,5,9,2h\n2,5,10,2h\n",
        r"pass (--start .*)",
        2,
        "--start day",
        instead=True,
    ),
    case("Jahr;Monat;Beginn;Ende\n2026;1;5;9\n2026;2;5;9\n", r"pass (--start \S+ --end \S+)", 2),
    case(
        "start_date,start_hour,hours\n2026-01-05,9,1\n2026-01-05,10,1\n", r"pass (--start \S+)", 2
    ),
    case(
        "month,day,year,days\n1,5,2026,7\n2,5,2026,7\n",
        r"pass (--start \S+)",
        2,
        "--start day",
        instead=True,
    ),
    case(
        "ora,minuti,durata\n9,0,45m\n9,45,10m\n",
        r"pass (--start \S+)",
        2,
        "--start ora --duration durata",
    ),
    case(
        "Starttag,Startmonat,Raum,Startjahr,Dauer\n5,1,A,2026,7d\n5,2,A,2026,7d\n",
        r"pass (--start Startjahr\S+)",
        2,
        "--start Starttag",
        instead=True,
    ),
    # Days
    case(
        "year,month,day,start,end\n2026,1,5,9:00,10:00\n2026,2,5,9:00,10:00\n",
        r"as in (--date \S+),",
        2,
    ),
    case(WEEK("day", "Mon", "Tue"), "pass (--by day)", 2),
    case(WEEK("day", "Mon", "Tue"), "or (--date '')", 1),
    case(WEEK("päivä", "ma", "ti"), r"one day; if ('päivä') .* pass it to --by", 2, fill="--by {}"),
    case(WEEK("born", "1990-01-01", "1991-01-01"), "as in (--date born)", 2),
    case(WEEK("date", "2026.060", "2026.061"), "pass (--by date)", 2),
    case(WEEK("date", "1.III.2026", "2.III.2026"), "or (--date '')", 1),
    case(
        WEEK("date", "3-1_2026", "3-2_2026"),
        "with (--date) and give its spelling",
        2,
        fill="date --time-format %m-%d_%Y",
    ),
    case(DAYS("9.30,10.15"), r"pass (--time-format \S+)", 2),
    case(DAYS("9,10"), "pass (--date '') and (--by date)", 2, "--date date", instead=True),
    case(DAYS("1,50000"), "(--by) would solve each day", 2, fill="date"),
    case(WEEK("days", "MWF", "TR"), "or pass (--date '')", 1),
    case(TERM.format("M", "T"), "pass (--by days --date '')", 2),
    case(TERM.format("M", "T"), "or (--date 'start date')", 1),
    case(TICKS, r"as in (--where \S+),", 2),
    case(
        "start,end,a,b\n2026-03-02,2026-03-02,9:00,10:00\n",
        "(--start), --end and --date would",
        1,
        fill="a --end b --date start",
    ),
    case("chrom,start,end\n1,0,5\n2,0,5\n", "(--by) would solve each chromosome", 2, fill="chrom"),
    # Rows whose end comes first
    case("start,end\n5,1\n9,5\n", "(--either-way)", 2),
    case(NIGHTS("0600", "2200", "2300", "1000", "1100"), "as in (--date .*)", 2),
    case(NIGHTS("6", "22", "23", "10", "11"), "as in (--date .*)", 2),
    case(NIGHTS("6:00", "22:00", "23:00", "10:00", "11:00"), "as in (--date .*)", 2),
    case(NIGHTS("6.00", "22.30", "23.00", "10.00", "11.00"), "as in (--date .*)", 2),
    case(NIGHTS("060000", "223000", "230000", "100000", "110000"), "as in (--date .*)", 2),
    # Spellings
    case(
        "d,start,end\n3-1_2026,9:00,10:00\n",
        "or pass (--time-format)",
        1,
        "--date d",
        fill="%m-%d_%Y",
    ),
    case("start,end\n3 maj 2026,5 maj 2026\n", "'3 maj 2026'.*as in (--read maj=May)", 1),
    case(WEEKLY, "'Mon 9:00'.* (--read Mon=2024-01-01)", 2, fill="--read Tue=2024-01-02"),
    case(
        WEEKLY,
        "; (--read Mon=2024-01-01) gives",
        2,
        "--time-format '%a %H:%M'",
        fill="--read Tue=2024-01-02",
        instead=True,
    ),
    case(
        "start,end\n1 9,1 11\n2 9,2 11\n",
        "; (%j) counts",
        2,
        "--time-format '%d %H'",
        fill="--time-format '{} %H'",
        instead=True,
    ),
    case("start,end\n9:00,noon\nnoon,13:00\n", "'noon'.*; (--read) ", 2, fill="noon=12:00"),
    case(
        'start,Dauer\n9:00,"1,5 Std."\n10:00,1h\n10:30,1h\n', "'1,5 Std.'.*as in (--read Std=h)", 2
    ),
    case(
        WEEK("date", "3 maj 2026", "4 maj 2026"),
        "with (--date) and give its spelling with --time-format or --read",
        2,
        fill="date --read maj=May",
    ),
    case(
        WEEK("d", "3 maj 2026", "4 maj 2026"),
        "'3 maj 2026' is not a date.* (--read maj=May)",
        2,
        "--date d",
    ),
    case(
        "start,end\n2026|maj|3,2026|maj|5\n",
        "fits no time.* (--read maj=May)",
        1,
        "--time-format '%Y|%b|%d'",
    ),
    case("time,x\n9am-noon,a\nnoon-2pm,b\n", "as in (--read noon=12pm)", 2, "--start time"),
    case("start_ms,minutes,x\n1,2,120001\n", "give an (--end) instead", 1, fill="x"),
    case("start,end\n03/04/2026,05/04/2026\n04/04/2026,06/04/2026\n", "pass (--day-first)", 1),
    case(
        "start,end\n13/04/2026,14/04/2026\n04/15/2026,04/16/2026\n",
        "pass (--day-first) or --month-first to",
        1,
    ),
    case(
        "start,end\n26-03-04,26-03-05\n", "or (--month-first)()", 1, fill="--time-format %y-%m-%d"
    ),
    case("start;end\n1,200;1,300\n5;6\n", "or (--decimal ,)", 2),
    case("start;end\n1,5;2,5\n3.5;4.5\n", "pass (--decimal .) or", 1),
    case("start;minutes\n9:00;1,500\n9:30;5\n", "or (--decimal ,)", 2),
    case("start,end\n2026/060,2026/061\n", "pass (--time-format)", 1, fill="%Y/%j"),
    case("start,end\n2026-03,2026-05\n2026-05,2026-06\n", "pass (--time-format)", 2, fill="%Y-%m"),
    case("start,end\n2026-W53,2027-W01\n", "pass (--time-format)", 1, fill="%G-W%V"),
    case("start,end\n55:40,56:00\n", r"pass (--time-format %M:%S)", 1),
    case(
        "start,end\n9:00,10:00\n",
        "--time-format %Y fits no time, such as '9:00'()",
        1,
        "--time-format %Y",
        instead=True,
    ),
    case("start,end\n20260301,20260302\n", r"(--time-format \S+) would", 1, fill="--gap 1d"),
    case("start,end\n2026.060,2026.061\n", "with (--time-format)", 1, "--gap 1d", fill="%Y.%j"),
    case("start,duration\n9:00,30\n9:30,30\n", "as in (--unit min)", 2),
    case(
        "start,end\n9:00,10:00\n10:10,11:00\n",
        "(--gap) 15 needs a unit, as in (15m)",
        1,
        "--gap 15",
        instead=True,
    ),
    case(
        "start,end\n2026-07-01 09:00Z,2026-07-01 10:00Z\n2026-07-01 11:00,2026-07-01 12:00\n",
        "as in (--tz .*)",
        1,
    ),
    # Which rows take part, and what they need
    case(SUMS, "line 5: .* pass (--footer) to", 3),
    case(SUMS, "line 5: .* or (--no-footer) to", 4),
    case("start,end,Typ\n1,2,Storno\n2,3,Buchung\n", "pass (--where .*)", 1),
    case(
        "who,start,end\nShell,9:00,10:00\nEni,10:00,11:00\nTotal,11:00,12:00\n",
        "pass (--where .*)",
        2,
    ),
    case(
        "start,end,who\n1,5,Ng; Orr\n4,6,Orr\n",
        "pass (--needs .*) in place",
        1,
        "--by who",
        instead=True,
    ),
    case(
        json.dumps([A | {"who": ["a", "b"]}, A | {"who": ["b"]}]),
        "pass (--needs .*) in place",
        1,
        "--by who",
        instead=True,
    ),
    case(
        gff(("exon", 1, 5, "Parent=a,b"), ("exon", 2, 3, "Parent=b")),
        "pass (--needs .*) in place",
        1,
        "--by Parent",
        instead=True,
    ),
    case(
        'start,end,who\n1,5,"{Ng,Orr}"\n4,6,{Orr}\n',
        "pass (--needs .*) in",
        1,
        "--by who",
        instead=True,
    ),
    case(
        'start,end,who\n1,5,"Ng\nOrr"\n4,6,Orr\n',
        "pass (--needs .*) in",
        1,
        "--by who",
        instead=True,
    ),
    case("start,end,who\n1,5,Ng/Orr\n4,6,Orr\n", "pass (--split .*)", 1, "--needs who"),
    case(
        "start,end,s\n1,9,paid\n1,2,no\n2,3,no\n",
        "as in (--pinned .*)",
        1,
        "--pinned s",
        instead=True,
    ),
    case("start,end,at\n1,9,8:00\n1,2,9:00\n2,3,9:30\n", "add (--first lowest)", 1, "--weight at"),
    case(
        "start,end,at\n1,9,8:00\n1,2,9:00\n2,3,9:30\n",
        "pass (--weight length)",
        1,
        "--weight at",
        instead=True,
    ),
    case("start,end,r\n1,2,a\n1,2,a\n", "needs (--by)", 2, "--capacity a=2", fill="r"),
    case(
        "start,end,r\n1,2,a\n1,2,b\n1,2,b\n",
        "add (--capacity b=)N",
        3,
        "--by r --capacity a=1",
        fill="{}2",
    ),
]


@pytest.mark.parametrize(("content", "name", "flags", "advice", "fill", "instead", "right"), CASES)
def test_advice_works(select, content, name, flags, advice, fill, instead, right):
    first = select(content, f"{flags} --count", name)
    found = re.search(advice, first.err)
    assert found, first.err
    advised = " ".join(found.groups())
    advised = fill.format(advised) if "{}" in fill else f"{advised} {fill}"
    second = select(content, f"{'' if instead else flags} {advised} --count", name)
    assert second.count == right, shlex.split(advised)


@pytest.mark.parametrize(
    "times", [("0600", "2200", "2300"), ("6", "22", "23"), ("6", "22.5", "23")]
)
def test_a_night_shift_is_not_advised_to_turn_round(select, times):
    assert "--either-way" not in select(NIGHTS(*times, "10", "11")).err
