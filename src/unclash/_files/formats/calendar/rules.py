"""One recurrence rule (RFC 5545, section 3.3.10), on a wall clock.

dateutil finds the times that fit. Where it departs from the RFC, the rule is put in other words.
"""

import re
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import chain, islice, takewhile

from dateutil.rrule import rrulestr

_WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_WEEKDAY = "|".join(_WEEKDAYS)
_UNTIL = re.compile(r"([0-9]{8})(T[0-9]{6})?(Z?)")
# The parts that are lists of numbers, and their ranges. Where the least is negative, 0 is not one.
_RANGES = {
    "BYSECOND": (0, 59),
    "BYMINUTE": (0, 59),
    "BYHOUR": (0, 23),
    "BYMONTHDAY": (-31, 31),
    "BYYEARDAY": (-366, 366),
    "BYWEEKNO": (-53, 53),
    "BYMONTH": (1, 12),
    "BYSETPOS": (-366, 366),
}
_PATTERNS = {
    "FREQ": "(?:SECOND|MINUTE|HOUR|DAI|WEEK|MONTH|YEAR)LY",
    "INTERVAL": "0*[1-9][0-9]*",
    "COUNT": "-?[0-9]{1,18}",
    "UNTIL": _UNTIL.pattern,
    "BYDAY": f"(?:(?:[+-]?0?[1-9][0-9]?)?(?:{_WEEKDAY})(?:,|$))+",
    "WKST": _WEEKDAY,
    "RSCALE": "GREGORIAN",  # RFC 7529, as far as it changes nothing
    "SKIP": "OMIT",
}


class RecurrenceRule:
    def __init__(self, text: str, start: date, on_clock: Callable[[datetime], datetime]) -> None:
        """Read a rule, or raise `ValueError`. `on_clock` turns UTC into the clock of `start`."""
        pairs = (part.partition("=") for part in re.sub(r"[\s\\]", "", text.upper()).split(";"))
        parts = {name: value.strip(",") for name, _, value in pairs if name[:2] not in ("", "X-")}
        if "FREQ" not in parts or not all(_is_valid(*part) for part in parts.items()):
            raise ValueError(text)
        if any(int(n) > _weeks(parts) for n in re.findall("[0-9]+", parts.get("BYDAY", ""))):
            raise ValueError(text)
        count, until = int(parts.pop("COUNT", -1)), parts.pop("UNTIL", None)
        ignored = {"RSCALE", "SKIP"}
        if not isinstance(start, datetime):
            ignored |= {"BYHOUR", "BYMINUTE", "BYSECOND"}
            start = datetime.combine(start, time())
        self.start = start
        # The parts that say which times fit.
        self.parts = {name: value for name, value in parts.items() if name not in ignored}
        self.count = None if count < 0 else count  # some programs write -1 where there is none
        self.last = None if until is None else _last(until, start, on_clock)

    def __iter__(self) -> Iterator[datetime]:
        """The rule's times, in the start's zone. The start is first, even if it does not fit."""
        times = chain([self.start], (wall for wall in self._fitting() if wall > self.start))
        counted = islice(times, None if self.count is None else max(self.count, 1))
        return takewhile(lambda wall: self.last is None or wall <= self.last, counted)

    def _fitting(self) -> Iterator[datetime]:
        parts, first = self._implied() | self.parts, self.start
        if parts["FREQ"] == "WEEKLY":  # or BYSETPOS would count from the start, in the first week
            first -= timedelta((first.weekday() - _WEEKDAYS.index(parts.get("WKST", "MO"))) % 7)
        elif re.search("[0-9]", parts.get("BYDAY", "")):  # dateutil would demand both 1FR and MO
            numbers = range(1, _weeks(parts) + 1)
            parts["BYDAY"] = ",".join(
                ",".join(f"{n}{day}" for n in numbers) if day in _WEEKDAYS else day
                for day in parts["BYDAY"].split(",")
            )
        yield from rrulestr(";".join(map("=".join, parts.items())), dtstart=first)

    def _implied(self) -> dict[str, str]:
        """The parts that the rule lacks and takes from its start (RFC 8984, section 4.3.3.1)."""
        parts, weekday = self.parts, {"BYDAY": _WEEKDAYS[self.start.weekday()]}
        if parts["FREQ"] != "YEARLY" or "BYYEARDAY" in parts:
            return weekday if parts["FREQ"] == "WEEKLY" else {}
        if "BYWEEKNO" in parts:
            return {} if "BYMONTHDAY" in parts else weekday
        return {"BYMONTH": str(self.start.month)} if "BYMONTHDAY" in parts else {}


def _is_valid(name: str, value: str) -> bool:
    if name not in _RANGES:
        return name in _PATTERNS and bool(re.fullmatch(_PATTERNS[name], value))
    least, most = _RANGES[name]
    return all(least <= n <= most and (n or not least) for n in map(int, value.split(",")))


def _weeks(parts: dict[str, str]) -> int:
    """The most times that a weekday comes in the year or the month in which BYDAY counts."""
    return 53 if parts["FREQ"] == "YEARLY" and "BYMONTH" not in parts else 5


def _last(text: str, start: datetime, on_clock: Callable[[datetime], datetime]) -> datetime:
    """The last start that UNTIL allows. A bare date allows the whole day."""
    day, clock, is_utc = _UNTIL.findall(text)[0]
    last = datetime.fromisoformat(day + (clock or "T235959"))
    if is_utc and last.year < date.max.year:
        return on_clock(last.replace(tzinfo=UTC))
    return last.replace(tzinfo=start.tzinfo)
