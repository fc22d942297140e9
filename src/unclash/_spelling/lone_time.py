"""Reads and writes one time exactly, where no column of other times can settle a doubt."""

import math
from collections import defaultdict
from datetime import time, timedelta, timezone
from decimal import Decimal
from typing import Any, NamedTuple

from unclash._spelling import shapes, time_fields
from unclash._spelling.calendar_words import MONTHS
from unclash._spelling.letters import with_ascii_digits
from unclash._spelling.numbers import PRINTED, read_number
from unclash._spelling.shapes import Layout, layout_of
from unclash._spelling.time_fields import NO_DAY
from unclash._spelling.time_formats import day_formats, side_formats
from unclash._times.kinds import DAY, HOUR, MINUTE, SECOND, Kind

INT64_LIMIT = 2**63
_CYCLE = 146_097  # the days in 400 years, after which the calendar repeats


class Time(NamedTuple):
    text: str
    kind: Kind
    exact: Any  # the number itself, or else the nanoseconds since midnight or since 1970
    offset: int = 0  # from UTC, in seconds
    lacks_year: bool = False
    zone: str | None = None  # the name of its zone in the IANA database, if it has one


def read_time(
    text: str,
    *,
    day_first: bool | None = None,
    decimal: str | None = None,
    time_format: str | None = None,
) -> Time:
    """Read one time or number. A `ValueError` completes the sentence "The text ..."."""
    typed = with_ascii_digits(text).encode(errors="replace")
    if time_format:
        if (layout := _layout(typed, time_format)).kind <= shapes.CellKind.NUMBER:
            raise ValueError(f"is not a time of the --time-format {time_format}")
    elif PRINTED.fullmatch(text) or (layout := _layout(typed)).kind <= shapes.CellKind.NUMBER:
        return Time(text, Kind.NUMBER, _number(text, decimal))

    fields = defaultdict(int)
    for name, digits in layout.fields.items():
        fields[name] = int(typed[digits.start : digits.stop])
    midnight = 0 if layout.kind == shapes.CellKind.CLOCK else _day(layout, fields, day_first) * DAY
    if layout.kind == shapes.CellKind.DATE:
        return Time(text, Kind.DATE, midnight, 0, layout.lacks_year)
    clock, offset, exists = time_fields.clock_of(layout, fields)
    if fields["excess"]:
        raise ValueError("is finer than a nanosecond")
    if not exists or not time_fields.is_in_reach(layout, clock):
        raise ValueError("has a time that does not exist")
    is_aware = bool(layout.offset_sign or layout.zone)
    if layout.kind == shapes.CellKind.CLOCK:
        if is_aware:
            raise ValueError("has an offset but no day; add the date, or drop the offset")
        return Time(text, Kind.CLOCK, clock)
    if layout.zone:
        offset = _offset_in(layout.zone, midnight + clock, offset if layout.offset_sign else None)
    exact = midnight + clock - offset * SECOND
    if exact % 1000 and abs(exact) >= INT64_LIMIT:
        raise ValueError("has nanoseconds, which can be held only from the year 1678 to 2261")
    kind = Kind.AWARE if is_aware else Kind.NAIVE
    return Time(text, kind, exact, offset, layout.lacks_year, layout.zone or None)


def read_flagged_time(text: str, day_first: bool | None, time_format: str | None) -> Time:
    """A date or a time in a flag, spelled as --time-format says or in any known way."""
    formats = side_formats(time_format) + day_formats(time_format)
    fitting = shapes.layout_in(text, *formats).time_format
    if not fitting and shapes.layout_in(text).kind <= shapes.CellKind.NUMBER:
        raise ValueError("is not a date or a time such as 2027-03-01 or 09:30")
    return read_time(text, day_first=day_first, time_format=fitting)


def write_time(exact: Any, like: Time) -> str:
    """Write a time as a number, or in ISO 8601 with the offset and the precision of `like`."""
    if like.kind is Kind.NUMBER:
        return str(int(exact) if abs(exact) < INT64_LIMIT and exact == int(exact) else exact)
    days, clock = (
        (0, exact) if like.kind is Kind.CLOCK else divmod(exact + like.offset * SECOND, DAY)
    )
    cycles, days = divmod(days, _CYCLE)  # an offset can take it past the years that `date` has
    day = time_fields.date_at(days)
    text = f"{day.year + 400 * cycles:04}-{day:%m-%d}"
    if like.lacks_year:
        text = f"{MONTHS[day.month - 1][:3]} {day.day}"
    if like.kind is Kind.DATE:
        return text

    layout = _layout(typed := with_ascii_digits(like.text).encode(errors="replace"))
    between = " " if like.lacks_year else chr(typed[layout.digits("hour").start - 1])
    text = "" if like.kind is Kind.CLOCK else text + (between if between in "Tt" else " ")
    text += f"{clock // HOUR:02}:{clock % HOUR // MINUTE:02}"
    if layout.digits("second") or clock % MINUTE:
        text += f":{clock % MINUTE // SECOND:02}"
    if fraction := f"{clock % SECOND:09}".rstrip("0").ljust(len(layout.digits("fraction")), "0"):
        text += f".{fraction}"
    if like.kind is not Kind.AWARE:
        return text
    if layout.zone or layout.afternoon is not None or not layout.offset_sign:
        return text + time(tzinfo=timezone(timedelta(seconds=like.offset))).isoformat()[8:]
    end = max(digits.stop for name, digits in layout.fields.items() if "zone" not in name)
    return text + typed[end:].decode()


def _layout(typed: bytes, *formats: str) -> Layout:
    if len(typed) > shapes.LONGEST:
        return Layout(shapes.CellKind.TEXT)
    layout = layout_of(shape := typed.translate(shapes.TO_SHAPE), *formats)
    # 2026-03-04 09 has a bare hour here. In a file's cell, that is too like other things.
    return layout_of(shape.replace(b" ", b"T")) if layout.kind == shapes.CellKind.TEXT else layout


def _number(text: str, decimal: str | None) -> int | float:
    """Read a time that is a number. A fraction that a float would round is refused."""
    if len(text) < 19 and text.isascii() and text.isdigit():
        return int(text)
    if (number := read_number(text, decimal)) is None:
        raise ValueError("is not a time; write a number, 09:30, 2027-03-01 or 2027-03-01T09:30")
    if -INT64_LIMIT < number < INT64_LIMIT and number == int(number):
        return int(number)
    nearest = float(number)
    if text.lstrip("+-").isdigit() or (math.isinf(nearest) and number.is_finite()):
        raise ValueError("is too large for 64 bits; use a larger unit")
    if Decimal(repr(nearest)) != number:
        raise ValueError(f"would be rounded to {nearest}; write that, or whole numbers")
    return nearest


def _day(layout: Layout, fields: dict[str, int], day_first: bool | None) -> int:
    """The date in those fields, as days since 1970."""
    ways = time_fields.days_of(layout, fields)
    days = [day for day in dict.fromkeys(ways[:2]) if day != NO_DAY]
    if day_first is not None and len(ways) > 1:
        days = [ways[0] if day_first else ways[1]]
    elif len(days) > 1:
        as_day = time_fields.date_at(days[0])
        example = f"{as_day.day} {MONTHS[as_day.month - 1]}" if layout.lacks_year else as_day
        raise ValueError(f"{time_fields.either_order(as_day)}, or write it like {example}")
    elif any(day not in (NO_DAY, *days) for day in ways[2:]):
        raise ValueError(time_fields.YEAR_MAY_LEAD)
    if not days or days[0] == NO_DAY:
        raise ValueError("has a date that does not exist")
    return int(days[0])


def _offset_in(name: str, wall: int, given: int | None) -> int:
    if (zone := time_fields.zone_named(name)) is None:
        raise ValueError("names a zone that is not known")
    before, after = time_fields.offsets_at(zone, wall // SECOND)
    if given is None and before != after:
        raise ValueError(time_fields.change_of_clocks(zone, is_repeated=before > after))
    return before if given is None else given
