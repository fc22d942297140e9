import calendar
import random
from datetime import date, datetime, timedelta
from itertools import groupby, takewhile

import pytest

from unclash._files.formats.calendar.rules import RecurrenceRule

WEEKDAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]


def days_of(text, start):
    return (wall.date() for wall in RecurrenceRule(text, start, lambda last: last))


@pytest.mark.parametrize(
    ("start", "text", "later"),
    [
        ("2027-06-07", "WEEKLY;BYDAY=WE;COUNT=3", "2027-06-09 2027-06-16"),
        ("2027-06-07", r"WEEKLY;BYDAY=mo\, we,;X-A=b;COUNT=3;", "2027-06-09 2027-06-14"),
        ("2027-06-07", "DAILY;COUNT=9;UNTIL=20270608", "2027-06-08"),
        ("2027-06-07", "DAILY;BYHOUR=9,15;COUNT=2", "2027-06-08"),
        ("2027-06-07", "YEARLY;BYMONTHDAY=7;COUNT=2", "2028-06-07"),
        ("2027-05-19", "YEARLY;BYWEEKNO=20;COUNT=2", "2028-05-17"),
        ("2028-02-29", "YEARLY;RSCALE=GREGORIAN;COUNT=2", "2032-02-29"),
    ],
)
def test_what_follows_the_start(start, text, later):
    found = days_of(f"FREQ={text}", date.fromisoformat(start))
    assert " ".join(map(str, found)) == f"{start} {later}"


def by_trying_each_day(start, stop, freq, interval, week_start, weekdays, months, position):
    def period(day):
        weeks = (day.toordinal() - 1 - week_start) // 7
        return {"WEEKLY": weeks, "MONTHLY": 12 * day.year + day.month, "YEARLY": day.year}[freq]

    def fits(day):
        index, length = day.day - 1, calendar.monthrange(day.year, day.month)[1]
        if freq == "YEARLY" and not months:
            index, length = day.timetuple().tm_yday - 1, 365 + calendar.isleap(day.year)
        numbers = "", index // 7 + 1, (index - length) // 7
        named = any(f"{number}{WEEKDAYS[day.weekday()]}" in weekdays for number in numbers)
        return named and day.month in (months or [day.month])

    yield start
    days = (start + timedelta(n) for n in range(-370, (stop - start).days + 370))
    for number, members in groupby(filter(fits, days), period):
        found = list(members)
        if position:
            found = found[position - (position > 0) :][:1] * (abs(position) <= len(found))
        if (number - period(start)) % interval == 0:
            yield from (day for day in found if start < day < stop)


@pytest.mark.parametrize("seed", range(60))
def test_random_rules_agree_with_trying_each_day(seed):
    rng = random.Random(seed)
    start = date(2026, 1, 1) + timedelta(rng.randrange(2000))
    stop = start + timedelta(800)
    freq, interval = rng.choice(["WEEKLY", "MONTHLY", "YEARLY"]), rng.choice([1, 1, 2, 3])
    numbers = [""] if freq == "WEEKLY" else ["", "", 1, 3, -1, -2]
    weekdays = [f"{rng.choice(numbers)}{day}" for day in rng.sample(WEEKDAYS, 3)]
    months = rng.choice([[], [start.month, 12]])
    week_start, position = rng.randrange(7), rng.choice([0, 0, 1, 2, -1])
    text = f"FREQ={freq};INTERVAL={interval};WKST={WEEKDAYS[week_start]};BYDAY={','.join(weekdays)}"
    text += f";BYMONTH={','.join(map(str, months))}" * bool(months)
    text += f";BYSETPOS={position}" * bool(position)
    found = takewhile(stop.__gt__, days_of(text, datetime(*start.timetuple()[:3], 9)))
    twin = by_trying_each_day(start, stop, freq, interval, week_start, weekdays, months, position)
    assert list(found) == list(twin), text
