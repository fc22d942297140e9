"""Events, expanded into occurrences. Each rule runs on the clock of its event's zone.

The expansion is lazy, so that it stops at the limit, and an event that cannot be read becomes a
bad row where a whole-calendar expander would drop it or turn it round.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone
from typing import NamedTuple

from unclash._files.formats.calendar.components import Component
from unclash._files.formats.calendar.events import (
    BadEventError,
    Event,
    Length,
    as_datetime,
    read_event,
    read_time,
    read_times,
    wall_time,
)
from unclash._files.formats.calendar.rules import RecurrenceRule
from unclash._files.formats.calendar.watchdog import Watchdog
from unclash._files.formats.calendar.zones import Zones
from unclash._files.model import limits
from unclash._files.model.errors import BadDataError, WrongCallError, quoted

RULE_PROPERTIES = ("RRULE", "RDATE", "EXDATE")


class Occurrence(NamedTuple):
    component: Component
    start: date | None = None
    end: date | None = None
    instance: date | None = None  # its RECURRENCE-ID, if a rule made it
    fault: BadEventError | None = None


class Expansion:
    def __init__(self, zones: Zones, until: date | None, watchdog: Watchdog) -> None:
        self._zones = zones
        self._last_day = until
        self._watchdog = watchdog
        self._made = 0
        self._found: dict[Component, list[Occurrence]] = {}
        self.outdated = 0  # events left out for a later revision

    def of(self, components: list[Component]) -> list[Occurrence]:
        """The events' occurrences, less cancelled ones, in the file's order and then by time."""
        series = defaultdict(list)
        for component in components:
            series[component.text("UID") or component].append(component)
        for members in series.values():
            self._watchdog.progress(f"the event {_name(members[0])}")
            self._expand_series(members)
        return [each for component in components for each in self._found.get(component, [])]

    def _expand_series(self, members: list[Component]) -> None:
        """Expand the events of one UID.

        A master is an event with no RECURRENCE-ID, and has the rules. A change is an event with
        one, and replaces that instance.
        """
        masters = [each for each in members if not each.all("RECURRENCE-ID")]
        # Some programs give one UID to different events, so all of the last revision count.
        newest = max(map(_sequence, masters), default=0)
        masters = [each for each in masters if _sequence(each) == newest]
        changed = next(filter(_recurs, masters), masters[0] if masters else None)
        first = None
        with suppress(BadEventError):
            first = read_time(changed, "DTSTART", self._zones) if changed else None
        changes = self._changes([each for each in members if each.all("RECURRENCE-ID")], first)
        self.outdated += len(members) - len(masters) - len(changes)
        if masters and all(map(_is_cancelled, masters)):
            return

        for each in (*changes, *masters):
            self._watchdog.progress()
            try:
                read_time(each, "RECURRENCE-ID", self._zones)  # or it is a bad row
                if _is_cancelled(each):
                    continue
                event = read_event(each, self._zones)
                found = [Occurrence(each, event.start, event.end)]
                if each in changes:
                    if first and self._is_late(wall_time(event.start, as_datetime(first).tzinfo)):
                        found = []
                elif _recurs(each) or (changes and each is changed):
                    found = self._occurrences(event, changes if each is changed else {})
            except BadEventError as error:
                found = [Occurrence(each, fault=error)]
            except OverflowError:
                found = [Occurrence(each, fault=BadEventError("time", "", "is out of range"))]
            self._found[each] = found

    def _changes(
        self, members: list[Component], first: date | None
    ) -> dict[Component, datetime | None]:
        """The last revision of each changed instance, mapped to that instance's original start."""
        latest: dict[object, tuple[Component, datetime | None]] = {}
        for each in sorted(members, key=lambda each: (_sequence(each), each.text("DTSTAMP"))):
            self._watchdog.progress()
            original = None
            with suppress(BadEventError, OverflowError):
                if time := read_time(each, "RECURRENCE-ID", self._zones):
                    original = self._instance(first, time) if first else wall_time(time, UTC)
            latest[original or each] = each, original
        return dict(latest.values())

    def _occurrences(
        self, master: Event, changes: dict[Component, datetime | None]
    ) -> list[Occurrence]:
        zone = as_datetime(master.start).tzinfo
        onward: dict[datetime, tuple[Event, timedelta] | None] = {}
        for change, original in changes.items():
            if original and "THISANDFUTURE" in change.all("RECURRENCE-ID")[0].parameters.upper():
                onward[original] = None
                if not _is_cancelled(change):
                    event = read_event(change, self._zones)
                    shift = wall_time(event.start, zone) - wall_time(original, None)
                    onward[original] = event, shift
        advance = max([timedelta(), *(-shift for _, shift in filter(None, onward.values()))])
        lengths = self._starts(master, advance)

        excluded = [time for time, _ in read_times(master.component, "EXDATE", self._zones)]
        lost_days = {time for time in excluded if not isinstance(time, datetime)}
        lost = {self._instance(master.start, time) for time in excluded}
        for change, original in changes.items():
            # When a series is cut short, some programs leave its old rule on a later instance.
            is_stale = change.all("RRULE") and _sequence(change) < _sequence(master.component)
            if original in lost or (original and is_stale and original not in lengths):
                self._found.pop(change, None)

        found, turns = [], sorted(onward)
        is_single = len(lengths) == 1 and not master.component.text("RRULE")
        for wall in sorted(lengths.keys() - changes.values() - lost):
            self._watchdog.progress()
            turn = bisect_right(turns, wall)
            moved = onward[turns[turn - 1]] if turn else (master, timedelta())
            if moved is None or wall.date() in lost_days:
                continue
            event, shift = moved
            if is_single or not self._is_late(wall + shift):
                start = _like(event.start, (wall + shift if shift else wall).replace(tzinfo=zone))
                end = (lengths[wall] or event.length).after(start)
                instance = _like(master.start, wall.replace(tzinfo=zone))
                found.append(Occurrence(event.component, start, end, instance))
        return found

    def _starts(self, master: Event, advance: timedelta) -> dict[datetime, Length | None]:
        """Each start on the event's own clock, and its length if it has one of its own.

        Rules run past the last day by `advance`, the most that changes bring a start forward.
        """
        component = master.component
        if component.all("EXRULE"):
            raise BadEventError("EXRULE", "", "is obsolete; list the exceptions with EXDATE")
        rules = [text for line in component.all("RRULE") if (text := line.value.strip().upper())]
        starts: dict[datetime, Length | None] = {}
        for rule in rules:
            starts.update(dict.fromkeys(self._run_rule(master, rule, advance)))
        if not rules:
            starts[self._instance(master.start, master.start)] = None
        for time, length in read_times(component, "RDATE", self._zones):
            self._count(component, 1)
            starts[self._instance(master.start, time)] = length
        return starts

    def _run_rule(self, master: Event, text: str, advance: timedelta) -> Iterator[datetime]:
        component, start = master.component, master.start
        try:
            rule = RecurrenceRule(text, start, lambda last: self._instance(start, last))
            if rule.last is None and self._last_day is None:
                if rule.count is None:
                    raise WrongCallError(
                        f"the event {_name(component)} recurs for ever; say where to stop with "
                        f"--until, as in --until {start.year + 1}-12-31"
                    )
                if rule.count > limits.OCCURRENCES:
                    self._count(component, rule.count)
            for wall in rule:
                if self._is_late(wall - advance):
                    return
                self._count(component, 1)
                yield _fixed(as_datetime(_like(start, wall)))
        except (ValueError, TypeError, LookupError):
            raise BadEventError("RRULE", text, "is not a rule that can be followed") from None

    def _instance(self, first: date, time: date) -> datetime:
        """The start that `time` refers to, on the clock of the series that begins at `first`."""
        if not isinstance(first, datetime):
            return as_datetime(self._zones.day_of(time))
        if not isinstance(time, datetime):
            time = datetime.combine(time, first.time())
        return _fixed(wall_time(time, first.tzinfo).replace(tzinfo=first.tzinfo))

    def _is_late(self, wall: datetime) -> bool:
        return self._last_day is not None and wall.date() > self._last_day

    def _count(self, component: Component, more: int) -> None:
        self._watchdog.progress()
        self._made += more
        if self._made > limits.OCCURRENCES:
            raise BadDataError(
                f"with the event {_name(component)}, recurrences pass the limit of "
                f"{limits.OCCURRENCES:,} occurrences; stop them sooner with --until"
            )


def _fixed(moment: datetime) -> datetime:
    """Replace the moment's zone by its offset, so that it compares as an instant."""
    offset = moment.utcoffset()
    return moment if offset is None else moment.replace(tzinfo=timezone(offset))


def _like(model: date, moment: datetime) -> date:
    return moment if isinstance(model, datetime) else moment.date()


def _sequence(component: Component) -> int:
    text = component.text("SEQUENCE").removeprefix("+")
    return int(text) if text.isdecimal() and len(text) < 20 else 0


def _recurs(component: Component) -> bool:
    return any(map(component.all, RULE_PROPERTIES))


def _is_cancelled(component: Component) -> bool:
    """Whether the event's status, or its calendar's method (RFC 5546), cancels it."""
    words = component.text("STATUS"), component.calendar.text("METHOD")
    return any(word.upper() in ("CANCELLED", "CANCELED", "CANCEL") for word in words)


def _name(component: Component) -> str:
    return quoted(component.text("SUMMARY") or component.text("UID") or component.text("DTSTART"))
