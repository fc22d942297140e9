"""What a table's columns are called, and what a sample of its rows shows them to hold."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from statistics import median_low

import numpy as np

from unclash._files.model.cells import Ints
from unclash._files.model.columns import Side
from unclash._files.model.errors import WrongCallError, quoted
from unclash._files.model.reading import Condition, Reading
from unclash._files.model.table import Table
from unclash._spelling import names
from unclash._spelling.calendar_words import count_weekdays
from unclash._spelling.letters import respeller, with_ascii_digits
from unclash._spelling.lone_time import read_time
from unclash._spelling.names import Role
from unclash._spelling.ranges import split_range
from unclash._spelling.shapes import LONGEST, CellKind, kind_of, layout_in, looks_like_a_time
from unclash._spelling.time_formats import day_formats, side_formats
from unclash._times.kinds import DAY, SECOND, Exact

SAMPLE = 64  # rows looked at to tell what a column holds
MOST_LISTED = 40
MOST_SURVEYED = 1000  # columns; a later one is looked at only if its name gives a role
HHMM = "%H%M"
_PADDED = re.compile(r"0[0-9]{3}(?:[0-9]{2})?")  # 0930 or 093000
# Several weekdays by their numbers, as in 135 or 1.3.5.., or by their places, as in YNYNYNN.
_CODED_DAYS = re.compile(
    r"(?=(?:.*[1Yy]){2})[01YNyn]{5,7}|(?=.*[1-7].*[1-7])"
    + "".join(f"[{n} ._,-]{{0,2}}+" for n in "1234567")
)


class Survey:
    """Finds the columns that flags name, and tells from a sample what each column holds."""

    def __init__(self, table: Table, reading: Reading) -> None:
        self.table, self.reading, self.title = table, reading, table.title
        self.formats = side_formats(reading.time_format)
        self.joined_parts: set[int] = set()  # the columns that flags join with +
        self.kind, self.texts = cache(self._kind), cache(self._texts)
        self.holds_ranges, self.values = cache(self._holds_ranges), cache(self._values)

    @cached_property
    def sample(self) -> Ints:
        sound = np.flatnonzero(self.table.faults.sound)
        return sound[:: max(1, len(sound) // SAMPLE)].copy()  # a view would keep all

    @cached_property
    def by(self) -> list[int]:
        own = [] if self.table.resource is None else [self.table.resource]
        return list(dict.fromkeys([*own, *(self.named("--by", name) for name in self.reading.by)]))

    @cached_property
    def conditions(self) -> list[tuple[int, Condition]]:
        """Each --where, with the column that it names."""
        found = []
        for condition in self.reading.where:
            equality = condition.as_equality()
            if equality and self.has_name(equality.column):
                condition = equality
            found.append((self.named("--where", condition.column.strip()), condition))
        return found

    @cached_property
    def all(self) -> list[int]:
        """The columns among which a guess is made."""
        titles = self.table.names
        later = [n for n in range(MOST_SURVEYED, len(titles)) if names.has_role(titles[n])]
        plainest = sorted(later, key=lambda n: len(titles[n]))[:MOST_SURVEYED]
        return [*range(len(titles))[:MOST_SURVEYED], *sorted(plainest)]

    def has_name(self, name: str) -> bool:
        return names.folded(name) in map(names.folded, self.table.names)

    def find(self, wanted: str) -> list[int]:
        """The columns that a flag may mean: by name as typed, in another case, or by number."""
        titles, folded = self.table.names, names.folded(wanted)
        tests: list[Callable[[int], object]] = [
            lambda n: titles[n] == wanted != "",
            lambda n: names.folded(titles[n]) == folded != "",
            lambda n: str(n + 1) == wanted.strip(),
            lambda n: (
                titles[n]
                and titles[n].count("+") >= wanted.count("+")  # start+time is not start_time
                and names.spelled_alike(titles[n], wanted)
            ),
        ]
        for test in tests:
            if matches := list(filter(test, range(len(titles)))):
                return matches
        return [] if (column := self.table.unlisted(wanted)) is None else [column]

    def named(self, flag: str, wanted: str) -> int:
        """The one column that a flag names."""
        if len(matches := self.find(wanted)) == 1:
            return matches[0]
        problem = "fits several columns; give its number" if matches else "is not a column"
        raise self.doubt(f"{flag} {quoted(wanted)} {problem}")

    def optional(self, flag: str, wanted: str | None) -> int | None:
        return None if wanted is None else self.named(flag, wanted)

    def several(self, flag: str, wanted: str) -> tuple[int, ...]:
        """The columns that a flag joins with +, or the one column that has that very name."""
        parts = [wanted] if self.find(wanted) else wanted.split("+")
        return tuple(self.named(flag, part) for part in parts)

    def sampled(self, column: int) -> list[str]:
        return list(filter(None, self.texts(column)))

    def times_in(self, column: int) -> list[str]:
        """The column's sampled texts, with each range split into its two ends."""
        texts = self.sampled(column)
        if not self.holds_only_ranges(column):
            return texts
        return [end for text in texts for end in split_range(text, *self.formats) or (text,)]

    def varies(self, column: int) -> bool:
        rows = np.flatnonzero(self.table.faults.sound)
        return len(set(self.table.cells(column, rows).distinct()[1]) - {""}) > 1

    def may_hold_times(self, column: int) -> bool:
        """Whether the column holds times or numbers, if perhaps in an unknown spelling."""
        if self.kind(column) != CellKind.TEXT:
            return self.kind(column) != CellKind.EMPTY
        texts = self.sampled(column)
        return 2 * sum(map(looks_like_a_time, texts)) > len(texts)

    def holds_only_ranges(self, column: int) -> bool:
        """Whether the column holds ranges that cannot be times with offsets.

        2027-03-01 09:30-10:00 can be either.
        """
        return self.holds_ranges(column) and any(
            layout_in(text).kind == CellKind.TEXT and split_range(text, *self.formats)
            for text in self.sampled(column)
        )

    def holds_days(self, column: int) -> bool:
        """Whether the column has dates in disguise: 20260304, or datetimes all at midnight."""
        formats = day_formats(self.reading.time_format)
        if self.kind(column) != CellKind.DATETIME:
            kinds = {layout_in(text, *formats).kind for text in self.sampled(column)}
            return kinds == {CellKind.DATE}
        return not any(value % DAY for value in self.values(column) if value is not None)

    def repeats_clocks(self, column: int, clocks: int) -> bool:
        """Whether `column` has the same clock times as `clocks`, each with its date."""
        if (self.kind(column), self.kind(clocks)) != (CellKind.DATETIME, CellKind.CLOCK):
            return False
        pairs = zip(self.values(column), self.values(clocks), strict=True)
        both = [(whole, clock) for whole, clock in pairs if whole is not None and clock is not None]
        return (
            bool(both)
            and all(whole % DAY == clock for whole, clock in both)
            and not self.holds_days(column)
        )

    def holds_clocks(self, column: int) -> bool:
        kind = self.kind(column)
        return kind == CellKind.CLOCK or (kind == CellKind.NUMBER and self.says_clock(column))

    def says_clock(self, column: int) -> bool:
        """Whether the column's name or leading zeros show that numbers like 930 are clock times."""
        texts, name = self.times_in(column), self.table.name(column)
        if self.kind(column) != CellKind.NUMBER or names.unit_in(name):
            return False
        is_padded = any(map(_PADDED.fullmatch, texts))
        if not is_padded and not (names.says_time(name) and max(map(len, texts)) > 2):
            return False
        return self.fits_hhmm(column) or self.share(texts, "%H%M%S") == 1

    def fits_hhmm(self, column: int) -> bool:
        """Whether nine in ten of the column's numbers can be clock times such as 930.

        Of ordinary numbers only three in five can, since the others end in 60 to 99.
        """
        numbers = [text for text in self.times_in(column) if kind_of(text) == CellKind.NUMBER]
        return not names.unit_in(self.table.name(column)) and self.share(numbers, HHMM) >= 0.9

    def share(self, texts: list[str], time_format: str) -> float:
        """The share of the texts, from 0 to 1, that are real times in that format."""
        values = (self._value(text, time_format) for text in texts)
        is_clock = time_format.startswith("%H")
        fitting = sum(value is not None and not (is_clock and value > 2 * DAY) for value in values)
        return fitting / max(1, len(texts))

    def holds_patterns(self, column: int) -> bool:
        """Whether the column's cells name several weekdays each, as `MWF` does."""
        texts = [text for text in self.sampled(column) if len(text) <= LONGEST]
        several = [text for text in texts if count_weekdays(text) > 1]
        if names.says_weekdays(self.table.name(column)):
            coded = [text for text in texts if _CODED_DAYS.fullmatch(text)]
            single = [text for text in texts if re.fullmatch("[0Nn._-]*[1-7Yy][0Nn._-]*", text)]
            # Among single digits, 12 is likelier a count of days than Monday and Tuesday.
            is_coded = len(coded) == len(texts) or (
                len({*coded, *single}) == len(set(texts)) and any(len(text) > 2 for text in coded)
            )
            return bool(several) or (bool(coded) and is_coded)
        # Under any other name, MS is likelier a degree than Monday and Saturday.
        weekdays = sum(bool(count_weekdays(text)) for text in texts)
        return 4 * weekdays > 3 * len(texts) and bool(re.search("(?i)[wr]|th", "".join(several)))

    @cached_property
    def named_patterns(self) -> list[int]:
        named = (n for n in self.all if names.says_weekdays(self.table.name(n)))
        return [n for n in named if self.kind(n) == CellKind.TEXT and self.holds_patterns(n)]

    def as_one(self, columns: list[int]) -> Side | None:
        """Join two columns such as `Start Date` and `Start Time`, if they make one time."""
        if len(columns) != 2:
            return None
        lesser, greater = sorted(columns, key=self.kind)
        kinds = self.kind(lesser), self.kind(greater)
        if kinds == (CellKind.CLOCK, CellKind.DATETIME) and not self.holds_days(greater):
            return Side(greater)
        if kinds == (CellKind.DATE, CellKind.DATETIME):
            return Side(greater, lesser)
        for clock, day in ((lesser, greater), (greater, lesser)):
            is_clock = self.kind(clock) == CellKind.CLOCK or (
                self.kind(clock) < CellKind.CLOCK and names.says_time(self.table.name(clock))
            )
            is_day = self.kind(day) == CellKind.DATE or self.holds_days(day)
            if is_clock and is_day and self.may_hold_times(clock) and not self.holds_epochs(clock):
                return Side(clock, day)
        return None

    def holds_epochs(self, column: int) -> bool:
        return self.kind(column) == CellKind.NUMBER and max(map(len, self.sampled(column))) > 8

    def usual_length(self, start: Side, end: Side) -> Exact:
        """The median time from `start` to `end` in the sample, or 0 if it cannot be told."""
        signs = [(n, sign) for side, sign in ((start, -1), (end, 1)) for n in side if n is not None]
        if (start.day is None) != (end.day is None):
            return 0
        rows = zip(*(self.values(column) for column, _ in signs), strict=True)
        lengths: list[Exact] = [
            sum((value or 0) * sign for value, (_, sign) in zip(row, signs, strict=True))
            for row in rows
            if None not in row
        ]
        return median_low([length for length in lengths if length] or [0])

    def either(self, columns: list[int]) -> str:
        return " or ".join(self.table.title(n) for n in columns[:MOST_LISTED])

    def example(self, column: int) -> str:
        """The column's title and one of its values, for a message."""
        return self.title(column) + "".join(f" ({quoted(x)})" for x in self.sampled(column)[:1])

    def doubt(self, message: str) -> WrongCallError:
        """An error that lists the columns and shows a row, so that the user can choose."""
        table, row = self.table, self.sample[:1]
        shown, after = range(len(table.names))[:MOST_LISTED], ""
        values = [quoted(table.cells(n, row)[0]) for n in shown if len(row)]
        if any(table.names) or not values:
            listed = [f"{n + 1} {quoted(table.names[n])}" for n in shown]
            after = "".join(f". In {table.place(n)} they have: {', '.join(values)}" for n in row)
        else:
            listed = [f"{n + 1} ({values[n]})" for n in shown]
        if len(table.names) > MOST_LISTED:
            listed.append(f"and {len(table.names) - MOST_LISTED:,} more")
        return WrongCallError(f"{message}. The columns are: {', '.join(listed)}{after}{table.hint}")

    def _texts(self, column: int) -> list[str]:
        texts = self.table.cells(column, self.sample).texts()
        if self.reading.respellings:
            texts = list(map(respeller(self.reading.respellings), texts))
        return [with_ascii_digits(text).strip() for text in texts]

    def _holds_ranges(self, column: int) -> bool:
        texts = self.sampled(column)
        return 2 * sum(bool(split_range(text, *self.formats)) for text in texts) > len(texts)

    def _kind(self, column: int) -> CellKind:
        """What the column mostly holds. It is text only if it has next to no times."""
        name, counts = self.table.name(column), Counter[CellKind]()
        for text in self.times_in(column):
            layout = layout_in(text, *self.formats)
            if layout.is_faint and layout.kind == CellKind.DATE and self._value(text) is None:
                return CellKind.TEXT  # 12/30 beside 25/30 is no date
            is_like_a_length = layout.is_faint and layout.kind == CellKind.CLOCK  # 2h
            is_length = is_like_a_length and (not name or names.fit(name, Role.DURATION))
            counts[CellKind.TEXT if is_length else layout.kind] += 1
        del counts[CellKind.EMPTY]
        texts = counts.pop(CellKind.TEXT, 0)
        if self.holds_only_ranges(column):  # the 9 of 9-10am, and the end of 3 May 2027 9:00-10:00
            return max(counts, default=CellKind.TEXT)
        if not counts or texts > 3 * counts.total():
            return CellKind.TEXT if texts else CellKind.EMPTY
        kind = counts.most_common(1)[0][0]
        return CellKind.DATETIME if kind == CellKind.DATE and counts[CellKind.DATETIME] else kind

    def _values(self, column: int) -> list[Exact | None]:
        """The column's sample as numbers, or as nanoseconds of wall time. Other text is None."""
        texts = self.texts(column)
        time_format = HHMM if self.says_clock(column) else None
        for text in texts[:1] if self.formats else ():
            time_format = layout_in(text, *self.formats).time_format or time_format
        orders = [
            [self._value(text, time_format, order) for text in texts] for order in (True, False)
        ]
        return min(orders, key=lambda values: values.count(None))

    def _value(self, text: str, time_format: str | None = None, *orders: bool) -> Exact | None:
        given = self.reading.day_first
        for day_first in (orders or (True, False)) if given is None else (given,):
            with suppress(ValueError):
                time = read_time(text, day_first=day_first, time_format=time_format)
                wall: Exact = time.exact + time.offset * SECOND
                return wall
        return None
