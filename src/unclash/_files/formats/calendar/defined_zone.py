"""A time zone as a calendar defines it (RFC 5545, section 3.6.5)."""

import heapq
from bisect import bisect_right
from collections.abc import Iterator
from datetime import datetime, timedelta, tzinfo
from itertools import islice
from typing import NamedTuple

from unclash._files.formats.calendar.components import Component
from unclash._files.formats.calendar.rules import RecurrenceRule

_MOST_CHANGES = 10_000  # from one rule: it changes the clocks once a year


class _Change(NamedTuple):
    """A change of the clocks. Its time counts from `datetime.min`, so it cannot overflow."""

    utc: timedelta
    before: timedelta
    after: timedelta


class DefinedZone(tzinfo):
    """A VTIMEZONE. A skipped or repeated time has the earlier offset unless `fold` is set.

    dateutil's zones are not used: they give a skipped time the later offset, and misread UNTIL.
    """

    def __init__(self, definition: Component) -> None:
        """Raises `ValueError`, or `LookupError`, if the definition is not sound."""
        self._definition = definition
        self._coming = heapq.merge(*(each for part in definition.parts for each in _changes(part)))
        self._changes = [*islice(self._coming, 1)]
        self._first_offset = self._changes[0].before

    def __str__(self) -> str:
        return self._definition.text("TZID")

    def __reduce__(self) -> tuple[type["DefinedZone"], tuple[Component]]:
        return DefinedZone, (self._definition,)

    def covers(self, moment: datetime) -> bool:
        return _count(moment) > self._changes[0].utc

    def utcoffset(self, moment: datetime | None) -> timedelta | None:
        if moment is None:
            return None
        wall, bound = _count(moment), min if moment.fold else max
        changes = self._through(wall)
        passed = bisect_right(changes, wall, key=lambda c: c.utc + bound(c.before, c.after))
        return changes[passed - 1].after if passed else self._first_offset

    def fromutc(self, moment: datetime) -> datetime:
        utc = _count(moment)
        if not (passed := bisect_right(self._through(utc), utc, key=lambda change: change.utc)):
            return moment + self._first_offset
        change = self._changes[passed - 1]
        is_repeated = utc - change.utc < change.before - change.after
        return (moment + change.after).replace(fold=int(is_repeated))

    def dst(self, moment: datetime | None) -> None:
        return None

    def tzname(self, moment: datetime | None) -> str:
        return str(self)

    def _through(self, time: timedelta) -> list[_Change]:
        changes = self._changes
        while changes[-1].utc <= time + timedelta(days=1) and (change := next(self._coming, None)):
            if change.utc > changes[-1].utc:  # a rule repeats its observance's start
                changes.append(change._replace(before=changes[-1].after))
        return changes


def _changes(observance: Component) -> Iterator[Iterator[_Change]]:
    """The changes of the clocks that an observance makes, as several runs that are in order."""
    if observance.name not in ("STANDARD", "DAYLIGHT"):
        return
    after = _offset(observance.text("TZOFFSETTO"))
    before = _offset(observance.text("TZOFFSETFROM"))

    def on_clock(moment: datetime) -> datetime:
        offset = moment.utcoffset()
        return moment if offset is None else (moment + (before - offset)).replace(tzinfo=None)

    texts = [observance.text("DTSTART")]
    texts += (text.strip() for line in observance.all("RDATE") for text in line.value.split(","))
    start, *listed = map(on_clock, map(datetime.fromisoformat, texts))
    rules = [RecurrenceRule(line.value, start, on_clock) for line in observance.all("RRULE")]
    if any(rule.parts["FREQ"] != "YEARLY" for rule in rules):
        raise ValueError(rules)
    for walls in (iter(sorted([start, *listed])), *map(iter, rules)):
        yield (_Change(_count(at) - before, before, after) for at in islice(walls, _MOST_CHANGES))


def _offset(text: str) -> timedelta:
    signed = text if text.startswith(("+", "-")) else f"+{text}"
    return datetime.strptime(signed, "%z").utcoffset() or timedelta()


def _count(moment: datetime) -> timedelta:
    return moment.replace(tzinfo=None) - datetime.min
