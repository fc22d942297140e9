"""iCalendar (RFC 5545), as a table with a row for each occurrence."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from functools import partial
from typing import BinaryIO

import numpy as np

from unclash._files.formats.calendar.components import Component, split
from unclash._files.formats.calendar.events import as_datetime
from unclash._files.formats.calendar.recurrence import Expansion
from unclash._files.formats.calendar.watchdog import Watchdog
from unclash._files.formats.calendar.writer import calendar_of, converted, retyped
from unclash._files.formats.calendar.zones import Zones
from unclash._files.model.cells import Cells, Ints
from unclash._files.model.errors import quoted
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._files.model.table import Table
from unclash._spelling.as_text import text_of

NAMES = ["start", "end", "summary", "location", "uid"]
# RFC 5545, section 3.6.1, and RFC 7986. These are columns even if no event in the file has them.
_STANDARD = (
    "ATTACH|ATTENDEE|CATEGORIES|CLASS|COLOR|COMMENT|CONFERENCE|CONTACT|CREATED|DESCRIPTION|DTSTAMP"
    "|GEO|LAST-MODIFIED|ORGANIZER|PRIORITY|RECURRENCE-ID|RELATED-TO|RESOURCES|RRULE|SEQUENCE|STATUS"
    "|TRANSP|URL"
)
_DEFAULTS = {"TRANSP": "OPAQUE", "CLASS": "PUBLIC", "PRIORITY": "0", "SEQUENCE": "0"}
_LISTS = ("ATTENDEE", "CATEGORIES", "RESOURCES")  # which may take several lines
_ITEM = re.compile(r"(?:[^,\\]|\\.?)+")


class CalendarTable(Table):
    format = "ics"
    unit = "record"
    times = (0, 1)
    settles_clock_changes = True  # RFC 5545, section 3.3.5

    def __init__(self, calendars: list[Component], reading: Reading, watchdog: Watchdog) -> None:
        self.calendars = calendars
        self._events = [event for calendar in calendars for event in calendar.named("VEVENT")]
        zones = Zones(calendars, reading.zone)
        expansion = Expansion(zones, reading.until, watchdog)
        self.occurrences = found = expansion.of(self._events)
        super().__init__(NAMES, np.arange(1, len(found) + 1))
        faults = ((row, each.fault) for row, each in enumerate(found) if each.fault)
        self.faults.add_each({row: (fault.cause, str(fault)) for row, fault in faults})
        self.status = self.unlisted("transp")

        is_timed = any(isinstance(time, datetime) for each in found for time in each[1:3])
        step = timedelta(seconds=1) if is_timed else timedelta(days=1)
        self._texts = starts, ends = list[str](), list[str]()  # in ISO 8601
        for _, start, end, _, _ in found:
            # A zone that the file defines has rules of its own to run.
            watchdog.progress()
            zones.compare(start)
            starts.append(text_of(start))
            ends.append(text_of(end if reading.closed == "left" else _included(end, step)))
        watchdog.progress("the calendar's time zone")
        self.zone = zones.default()
        if count := expansion.outdated:
            self.notes.append(
                f"events with a later revision under the same UID are left out: {count:,}"
            )
        self.notes += (
            f"the calendar's own definition of {quoted(name)} differs from the tz database, which "
            "is used; to use the definition, give the zone another name in the file"
            for name in sorted(zones.disputed)
        )

    def listed_cells(self, column: int, rows: Ints | None) -> Cells:
        return Cells.of(self.values(column, np.arange(len(self)) if rows is None else rows))

    def values(self, column: int, rows: Ints) -> Sequence[str]:
        if column < len(self._texts):
            return [self._texts[column][row] for row in rows.tolist()]
        return [",".join(texts) for texts in self._properties(NAMES[column].upper(), rows)]

    def unlisted(self, name: str) -> int | None:
        name = name.strip().upper().replace("_", "-")
        is_standard = name in _STANDARD.split("|")
        if not is_standard and not any(event.all(name) for event in self._events):
            return None
        return self.add_unlisted(name.lower(), partial(self._properties, name))

    def _properties(self, name: str, rows: Ints) -> list[tuple[str, ...]]:
        components = [self.occurrences[row].component for row in rows.tolist()]
        texts = {each: _property(each, name) for each in set(components)}
        return [texts[each] for each in components]


def read(data: bytes, reading: Reading) -> CalendarTable:
    return Watchdog().run(partial(CalendarTable, split(data.decode()), reading))


def write(stream: BinaryIO, result: Result) -> None:
    if isinstance(table := result.table, CalendarTable):
        stream.write(retyped(table.calendars[0], table.occurrences, result))
    else:
        stream.write(calendar_of(converted(result.usable())))


def _included(end: date | None, step: timedelta) -> date | None:
    """For --closed both, move an all-day event's end a `step` back, off the day of DTEND."""
    if end is None or isinstance(end, datetime) or end == date.min:
        return end
    return (end if step.days else as_datetime(end)) - step


def _property(event: Component, name: str) -> tuple[str, ...]:
    """The values of the event's property. In a list, a comma parts them unless it is escaped."""
    if name not in _LISTS:
        return (event.text(name) or _DEFAULTS.get(name, ""),)
    lines = event.all(name)
    return tuple(x._replace(value=v).text for x in lines for v in _ITEM.findall(x.value.strip()))
