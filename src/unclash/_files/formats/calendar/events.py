"""When one event happens, as RFC 5545 defines it."""

import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from icalendar import vDuration

from unclash._files.formats.calendar.components import Component
from unclash._files.formats.calendar.zones import Zones
from unclash._files.model.errors import quoted

_TIME = re.compile(r"[0-9]{8}(T[0-9]{6}Z?)?")
_TZID = re.compile(r'(?:^|;)TZID=(?:"([^"]*)"|((?:\\;|[^;])*))', re.IGNORECASE)


class BadEventError(Exception):
    """An event cannot be read. `cause` is the message without the bad value."""

    def __init__(self, name: str, value: str, problem: str) -> None:
        self.cause = f"its {name} {problem}"
        super().__init__(f"its {name} {quoted(value)} {problem}" if value else self.cause)


class Length(NamedTuple):
    days: timedelta  # on the wall clock: across a change of the clocks, 9:00 stays 9:00
    exact: timedelta = timedelta()

    def after(self, start: date) -> date:
        end = start + self.days if self.days else start  # a sum forgets `fold`
        if not self.exact:
            return end
        end = as_datetime(end)
        if end.tzinfo is None:
            return end + self.exact
        return (end.astimezone(UTC) + self.exact).astimezone(end.tzinfo)


class Event(NamedTuple):
    """An event's times: dates if it is all-day, and else datetimes, with a zone or floating."""

    component: Component
    start: date
    end: date
    length: Length


def read_event(component: Component, zones: Zones) -> Event:
    start, end = read_time(component, "DTSTART", zones), read_time(component, "DTEND", zones)
    if start is None:
        raise BadEventError("DTSTART", "", "is missing")
    duration = component.text("DURATION")
    try:
        if end is None:
            length = _length(duration) if duration else Length(timedelta())
        else:
            length = _between(start, end)
        if not any(length) and not isinstance(start, datetime):  # a date is a whole day at least
            length, end = Length(timedelta(days=1)), None
        return Event(component, start, end or length.after(start), length)
    except (ValueError, OverflowError):
        raise BadEventError("DURATION", duration, "is not a length of time in range") from None


def read_time(component: Component, name: str, zones: Zones) -> date | None:
    times = [time for time, _ in read_times(component, name, zones)]
    if len(set(times)) > 1:
        raise BadEventError(name, "", "is given twice")
    return times[0] if times else None


def read_times(component: Component, name: str, zones: Zones) -> list[tuple[date, Length | None]]:
    """Each time in the properties of that name, and its length if it is a period."""

    def parsed(text: str, zone_name: str) -> date:
        if not (parts := _TIME.fullmatch(text.strip())):
            raise ValueError(text)
        wall = datetime.fromisoformat(parts[0][:15])
        if not parts[1]:
            return wall.date()
        if parts[0].endswith("Z") or not zone_name:
            return wall.replace(tzinfo=UTC if parts[0].endswith("Z") else None)
        if (zone := zones.find(component.calendar, zone_name)) is None:
            raise BadEventError("time zone", zone_name, "is neither known nor defined")
        return wall.replace(tzinfo=zone)

    found = []
    for line in component.all(name):
        # Some programs leave a colon in the name of a zone unquoted.
        parameters, _, values = f"{line.parameters}:{line.value}".rpartition(":")
        zone_name = "".join(next(iter(_TZID.findall(parameters)), ())).strip()
        try:
            for value in filter(None, values.strip().upper().split(",")):
                first, _, second = value.partition("/")
                start, length = parsed(first, zone_name), None
                if "P" in second:
                    length = _length(second)
                elif second:
                    length = _between(start, parsed(second, zone_name))
                found.append((start, length))
        except (ValueError, OverflowError):
            raise BadEventError(name, values, "is not a date or a time") from None
    return found


def as_datetime(moment: date) -> datetime:
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time())


def wall_time(moment: date, zone: tzinfo | None) -> datetime:
    """What a clock in `zone` shows at that moment. Floating times and dates do not change."""
    moment = as_datetime(moment)
    if zone and moment.tzinfo:
        moment = moment.astimezone(zone)
    return moment.replace(tzinfo=None)


def _length(text: str) -> Length:
    """Read a DURATION. P1D is a day on the wall clock, but PT24H is 24 hours."""
    whole, dated = vDuration.from_ical(text.upper()), text.upper().partition("T")[0]
    days = timedelta() if dated.endswith("P") else vDuration.from_ical(dated)
    return Length(days, whole - days)


def _between(start: date, end: date) -> Length:
    if not isinstance(start, datetime) and not isinstance(end, datetime):
        return Length(end - start)
    exact = wall_time(end, None) - wall_time(start, None)
    first, last = as_datetime(start).utcoffset(), as_datetime(end).utcoffset()
    return Length(timedelta(), exact if first is None or last is None else exact - last + first)
