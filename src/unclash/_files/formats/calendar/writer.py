"""Rows as the events of a calendar."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta

from icalendar.parser import Contentline

from unclash._files.formats.calendar.components import Component
from unclash._files.formats.calendar.recurrence import RULE_PROPERTIES, Occurrence
from unclash._files.model.errors import WrongCallError
from unclash._files.model.intervals import Intervals
from unclash._files.model.result import Result
from unclash._spelling.names import joined
from unclash._times.kinds import Kind

LINE_BYTES = 75  # a longer line is folded
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")  # which text cannot hold
_PLACE = re.compile(
    "(?:location|(?:class|meeting)?room|venue|place|where|hall|building|address"
    "|ort|raum|lieu|salle|lugar|sala|aula)(?:name|number|no)?"
)
_TIMING = (*RULE_PROPERTIES, "DTSTART", "DTEND", "DURATION", "RECURRENCE-ID")


def retyped(first: Component, occurrences: list[Occurrence], result: Result) -> bytes:
    """The calendars as typed, each with its own zones and the result's events; or else `first`."""
    events: dict[Component, list[str]] = defaultdict(list)
    replaced = tuple(_property_name(each.name) for each in result.added)
    for row, added in zip(result.rows.tolist(), _added_lines(result), strict=True):
        events[occurrences[row].component.calendar].append(
            _event(occurrences[row], added, replaced)
        )

    def head(calendar: Component) -> list[str]:
        own = [line.typed for line in calendar.properties]
        return own + [zone.typed() for zone in calendar.named("VTIMEZONE")]

    return b"".join(calendar_of(head(each) + events[each]) for each in list(events) or [first])


def calendar_of(parts: Iterable[str]) -> bytes:
    whole = ("BEGIN:VCALENDAR\r\n", *parts, "END:VCALENDAR\r\n")
    lines = (line for part in whole for line in part.encode(errors="replace").splitlines())
    return b"\r\n".join(lines) + b"\r\n"


def _added_lines(result: Result) -> Iterator[str]:
    """For each row, its added columns as properties."""
    for pairs in result.added_texts():
        yield "".join(_text_line(_property_name(name), text) for name, text in pairs if text)


def _property_name(column: str) -> str:
    return "X-UNCLASH-" + column.upper().replace("_", "-")


def _event(occurrence: Occurrence, added: str, replaced: tuple[str, ...]) -> str:
    """An occurrence of a rule stands alone, as an instance of its series."""
    component, start, end, instance, _ = occurrence
    if start is None or end is None or instance is None:
        return component.typed(without=replaced, added=added)
    parameters = component.all("DTSTART")[0].parameters
    is_master = not component.all("RECURRENCE-ID")  # a change may name a zone of its own
    zone = parameters if is_master and "TZID" in parameters.upper() else ""
    times = {"DTSTART": start, "DTEND": end, "RECURRENCE-ID": instance}
    timing = "".join(_time_line(name, time, zone) for name, time in times.items())
    return component.typed(without=_TIMING + replaced, added=timing + added)


def _time_line(name: str, time: date, zone: str = "") -> str:
    """`zone` is the parameters that name the zone of `time`. Without them, it is given in UTC."""
    if not isinstance(time, datetime):
        return _line(f"{name};VALUE=DATE:{_basic(time)}")
    if time.tzinfo and (time.fold or not zone or time.tzinfo is UTC):
        wall = time.astimezone(UTC).replace(tzinfo=None)
        return _line(f"{name}:{_basic(wall)}Z")
    parameters = f";{zone}" if time.tzinfo else ""
    return _line(f"{name}{parameters}:{_basic(time.replace(tzinfo=None))}")


def converted(result: Result) -> Iterator[str]:
    intervals, entries = result.intervals, result.entries
    if intervals.kind in (Kind.NUMBER, Kind.CLOCK) or intervals.lacks_year:
        raise WrongCallError(
            "a calendar needs times that have dates, with years; write .csv or .xlsx"
        )
    unit = "datetime64[D]" if intervals.kind is Kind.DATE else "datetime64[s]"
    exact = intervals.starts[entries], intervals.ends[entries]
    if any((times != times.astype(unit)).any() for times in exact):
        raise WrongCallError("a calendar cannot hold fractions of a second; write .csv or .parquet")
    starts, ends = (times.astype(unit).tolist() for times in exact)
    if intervals.closed == "both" and intervals.kind is Kind.DATE:  # DTEND is the first free day
        ends = [end if end == date.max else end + timedelta(days=1) for end in ends]
    if intervals.kind is Kind.AWARE:
        starts, ends = ([time.replace(tzinfo=UTC) for time in times] for times in (starts, ends))
    label, by = intervals.columns.label, intervals.columns.by
    summaries, resources = [] if label is None else intervals.texts(label), intervals.texts(*by)
    locations = _locations(intervals) or resources

    yield "VERSION:2.0\nPRODID:-//unclash//select//EN\n"
    stamp = _time_line("DTSTAMP", datetime.now(UTC).replace(microsecond=0))
    seen: Counter[str] = Counter()
    rows = zip(entries.tolist(), starts, ends, _added_lines(result), strict=True)
    for entry, start, end, added in rows:
        body = _time_line("DTSTART", start) + _time_line("DTEND", end)
        body += _text_line("SUMMARY", summaries[entry]) if summaries else ""
        # From the times, the name and the resource, so that importing it again updates the events.
        identity = body + (_text_line("LOCATION", resources[entry]) if resources else "")
        uid = hashlib.sha256(identity.encode(errors="replace")).hexdigest()[:32]
        body += _text_line("LOCATION", locations[entry]) if locations and locations[entry] else ""
        seen[uid] += 1
        uid += f"-{seen[uid]}" * (seen[uid] > 1)
        yield f"BEGIN:VEVENT\nUID:{uid}@unclash\n{stamp}{body}{added}END:VEVENT\n"


def _locations(intervals: Intervals) -> list[str]:
    """Each row's text in the columns whose names say that they hold a place, if there are any."""
    table = intervals.table
    columns = dict.fromkeys([*intervals.columns.by, *range(len(table.names))])
    places = [column for column in columns if _PLACE.fullmatch(joined(table.name(column)))]
    parts = (table.cells(column, intervals.rows).texts() for column in places)
    rows = zip(*parts, strict=True)
    return [", ".join(filter(None, dict.fromkeys(map(str.strip, row)))) for row in rows]


def _basic(time: date) -> str:
    return time.isoformat().replace("-", "").replace(":", "")


def _text_line(name: str, text: str) -> str:
    """RFC 5545, section 3.3.11. icalendar's own escaping takes a backslash and N for a newline."""
    escaped = "\\n".join(re.sub(r"[\\;,]", r"\\\g<0>", line) for line in text.splitlines())
    escaped = _CONTROL.sub("\N{REPLACEMENT CHARACTER}", escaped)
    return _line(f"{name}:{escaped}")


def _line(content: str) -> str:
    is_short = len(content.encode()) <= LINE_BYTES
    return (content if is_short else bytes(Contentline(content).to_ical()).decode()) + "\r\n"
