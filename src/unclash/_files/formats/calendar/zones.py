"""Which zone each TZID stands for."""

import warnings
from contextlib import suppress
from datetime import UTC, date, datetime, time, tzinfo
from functools import cache

from icalendar.timezone import tzp

from unclash._files.formats.calendar.components import Component
from unclash._files.formats.calendar.defined_zone import DefinedZone
from unclash._spelling.time_fields import zone_named


class Zones:
    """A TZID means what its own calendar defines, and failing that what it commonly means.

    The name of a place, such as Europe/Berlin, is the exception: programs write only a part of
    its rules, and themselves go by the tz database.
    """

    def __init__(self, calendars: list[Component], given: tzinfo | None) -> None:
        self._calendars = calendars
        self._given = given
        self._built: dict[str, DefinedZone] = {}  # by their text
        self._overruled: dict[tzinfo | None, DefinedZone] = {}
        self._used: set[tzinfo | None] = set()
        self._find = cache(self._search)
        self.disputed: set[str] = set()  # places that are defined otherwise, where it matters

    def find(self, calendar: Component, name: str) -> tzinfo | None:
        if zone := self._find(calendar, name):
            self._used.add(zone)
        return zone

    def default(self) -> tzinfo | None:
        """The calendar's own zone, or else the only one that it names."""
        found = self._own() or self._used or self._defined()
        return next(iter(found)) if len(found) == 1 else None

    def day_of(self, moment: date) -> date:
        """The date of an all-day instance. Exchange gives it as the local midnight, in UTC."""
        if not isinstance(moment, datetime):
            return moment
        if moment.tzinfo is UTC and moment.time() != time():
            for zone in filter(None, (self._given, *self._own(), *self._defined())):
                if (local := moment.astimezone(zone)).time() == time():
                    return local.date()
        return moment.date()

    def compare(self, moment: date | None) -> None:
        """Add the moment's zone to `disputed` if the calendar defines another offset for it."""
        if not isinstance(moment, datetime) or not (defined := self._overruled.get(moment.tzinfo)):
            return
        if defined.covers(moment) and defined.utcoffset(moment) != moment.utcoffset():
            self.disputed.add(str(defined))

    def _own(self) -> set[tzinfo | None]:
        names = ((each, each.text("X-WR-TIMEZONE")) for each in self._calendars)
        return {self._find(calendar, name) for calendar, name in names if name}

    def _defined(self) -> set[tzinfo | None]:
        zones = (zone for each in self._calendars for zone in each.named("VTIMEZONE"))
        return {self._find(zone.calendar, zone.text("TZID")) for zone in zones}

    def _search(self, calendar: Component, name: str) -> tzinfo | None:
        named = {_key(zone.text("TZID")): zone for zone in calendar.named("VTIMEZONE")}
        defined = self._build(named[_key(name)]) if _key(name) in named else None
        if place := zone_named(name) if "/" in name else None:
            if defined:
                self._overruled[place] = defined
            return place
        return defined or zone_named(name) or _by_other_name(name)

    def _build(self, definition: Component) -> DefinedZone | None:
        with suppress(ValueError, LookupError, OverflowError):
            if (text := definition.typed()) not in self._built:
                self._built[text] = DefinedZone(definition)
            return self._built[text]
        return None


def _key(name: str) -> str:
    return name.replace("\\", "").strip('" ').casefold()


def _by_other_name(name: str) -> tzinfo | None:
    """The zone of a name that is not in the tz database, such as one that Windows uses."""
    with warnings.catch_warnings(action="ignore"), suppress(Exception):
        return tzp.timezone(name)
    return None
