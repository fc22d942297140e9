"""What the fields of a date or a clock time mean: for one, as ints, or for many, as arrays."""

from contextlib import suppress
from datetime import date, timedelta, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from unclash._spelling.calendar_words import MONTHS
from unclash._spelling.shapes import CellKind, Layout
from unclash._times.kinds import DAY, EPOCH, HOUR, MINUTE, SECOND

PIVOT = 69  # as in POSIX: a two-digit year is from 1969 to 2068
NO_YEAR = 1972  # of dates that have none: a leap year, so that all of them exist
ORDER_FLAGS = "pass --day-first or --month-first"
YEAR_MAY_LEAD = (
    f"could begin with its year; if it does, write years in full, and if not, {ORDER_FLAGS}"
)
NO_DAY = -(2**30)  # stands for a date that does not exist
FIRST_DAY, LAST_DAY = ((edge - EPOCH.date()).days for edge in (date.min, date.max))
_MARCH_OF_YEAR_0 = 719_468  # days before 1970

Fields = Any  # indexed by name: the number in that field of a layout, or 0 if it has none


def days_of(layout: Layout, fields: Fields) -> list[Any]:
    """Each way to read the date, as days since 1970 or NO_DAY.

    Most layouts have one. 03/04/26 has day first, month first and, if it can be, year first.
    A month, a day or a weekday that a --time-format lacks is the first.
    """
    year = _year_of(layout, fields)
    if "former" in layout.fields:
        former, latter = fields["former"], fields["latter"]
        ways = [day_number(year, latter, former), day_number(year, former, latter)]
        if len(layout.digits("year")) == len(layout.digits("former")) == 2:
            ways.append(day_number(_year_of(layout, fields, "former"), latter, fields["year"]))
        return ways

    def counted(name: str) -> Any:
        return fields[name] if name in layout.fields else 1

    if "week" not in layout.fields and "ordinal" not in layout.fields:
        return [day_number(year, layout.month or counted("month"), counted("day"))]
    new_year = _first_of(year, 1)
    if "week" in layout.fields:  # it belongs to the year of its Thursday, and 1970 began on one
        within = new_year + -new_year % 7 + 7 * (fields["week"] - 1)
        day = _if_exists(within + counted("weekday") - 4, abs(counted("weekday") - 4) <= 3)
    else:
        day = within = new_year + fields["ordinal"] - 1
    first = new_year - layout.lacks_year  # days that are only numbered may count from 0
    return [_if_exists(day, (year > 0) & (within >= first) & (within < _first_of(year, 13)))]


def day_number(year: Any, month: Any, day: Any) -> Any:
    """The date as days since 1970, or NO_DAY if the calendar has no such date."""
    number = _first_of(year, month) + day - 1
    is_in_month = (day > 0) & (number < _first_of(year, month + 1))
    return _if_exists(number, (year > 0) & (month > 0) & (month <= 12) & is_in_month)


def _first_of(year: Any, month: Any) -> Any:
    """The first day of the month, in days since 1970. Month 13 is the next year's January."""
    # In a year that begins with March, the leap day is the last, and five months have 153 days.
    is_early = month < 3
    year, since_march = year - is_early, month - 3 + 12 * is_early
    leap_days = year // 4 - year // 100 + year // 400
    return 365 * year + leap_days + (153 * since_march + 2) // 5 - _MARCH_OF_YEAR_0


def _if_exists(day: Any, exists: Any) -> Any:
    return NO_DAY + (day - NO_DAY) * exists


def _year_of(layout: Layout, fields: Fields, name: str = "year") -> Any:
    year = fields[name]
    if layout.lacks_year:
        return year + NO_YEAR
    return year + 1900 + 100 * (year < PIVOT) if len(layout.digits(name)) == 2 else year


def date_at(day: int) -> date:
    """The date that is so many days after the start of 1970."""
    return EPOCH.date() + timedelta(day)


def either_order(day_first: date) -> str:
    day, month = day_first.day, day_first.month
    one, other = MONTHS[month - 1], MONTHS[day - 1]
    return f"could be {day} {one} or {other} {month}; {ORDER_FLAGS}"


def clock_of(layout: Layout, fields: Fields) -> tuple[Any, Any, Any]:
    """The nanoseconds since midnight, the offset from UTC in seconds, and whether both exist."""
    hour, minute, second = fields["hour"], fields["minute"], fields["second"]
    has_hour = "hour" in layout.fields  # or else the largest field counts on, as in 75:30
    exists = ((minute < 60) | (not has_hour)) & ((second < 60) | ("minute" not in layout.fields))
    offset = 0
    if layout.afternoon is not None:
        exists &= (hour <= 12) & ((hour > 0) | (not layout.afternoon))
        hour = hour % 12 + 12 * layout.afternoon
    clock = hour * HOUR + minute * MINUTE + second * SECOND
    if fraction := layout.digits("fraction"):
        clock += fields["fraction"] * 10 ** (9 - len(fraction))
    if layout.offset_sign:
        hours, minutes = fields["zone_hour"] + layout.offset_hours, fields["zone_minute"]
        exists &= (hours < 24) & (minutes < 60)
        offset = layout.offset_sign * (hours * 3600 + minutes * 60)
    return clock, offset, exists


def is_in_reach(layout: Layout, clock: Any) -> Any:
    """Whether the clock time is believable.

    Timetables count on past midnight, as in 25:40, but 55:40 is likelier to be in minutes.
    """
    if layout.kind == CellKind.DATETIME:
        return clock <= DAY
    return (clock < 2 * DAY) | ("second" in layout.fields or bool(layout.time_format))


def zone_named(name: str) -> tzinfo | None:
    """The zone of that name in the tz database, or None."""
    with suppress(Exception):  # it fails in many ways on text that is no name
        return ZoneInfo(name)
    return None


def offsets_at(zone: tzinfo, wall: int) -> list[int]:
    """The zone's offsets in seconds at a wall time. The two differ where the clocks change."""
    # Two days from the edges, no offset takes a time out of the years 1 to 9999.
    earliest, latest = (FIRST_DAY + 2) * 86_400, (LAST_DAY - 2) * 86_400
    moment = EPOCH + timedelta(seconds=min(max(wall, earliest), latest))
    offsets = (moment.replace(tzinfo=zone, fold=fold).utcoffset() for fold in (0, 1))
    return [int(offset.total_seconds()) if offset else 0 for offset in offsets]


def change_of_clocks(zone: tzinfo, *, is_repeated: bool) -> str:
    what = "happens twice" if is_repeated else "never happens"
    return f"{what} in {zone}, as the clocks change; give its offset"
