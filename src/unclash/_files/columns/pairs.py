"""The start and the end, chosen as a pair by their names and their values together."""

import re
from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from itertools import product
from typing import NamedTuple

from unclash._files.columns.split_times import time_named
from unclash._files.columns.survey import MOST_LISTED, Survey
from unclash._files.model.columns import Side
from unclash._files.model.errors import quoted
from unclash._spelling import names
from unclash._spelling.names import Role, Sense
from unclash._spelling.shapes import CellKind
from unclash._times.kinds import HOUR

_AS_RANGE = (
    "if it has both ends in one cell, describe that as in --time-format '%* %H:%M - %H:%M', where "
    "%* skips a word; --read translates one, as in --read noon=12pm"
)
_BREAK = re.compile("meal|break$|lunch|pause|^rest$")  # a part of the row's time, and not the whole


class Pair(NamedTuple):
    start: Side
    end: Side | None  # the start's own column, if that holds ranges
    duration: int | None = None


class _Tier(IntEnum):
    """How plainly a column's name gives its role."""

    QUALIFIED_HINT = 0  # wheels_off
    HINT = 1  # arrival, which says nothing without a departure
    QUALIFIED_STAND_IN = 2  # trip_duration
    STAND_IN = 3  # a bare `time` for the start, or a duration for the end
    QUALIFIED = 4
    PLAIN = 5
    GIVEN = 6


class _Candidate(NamedTuple):
    side: Side
    tier: _Tier
    sense: Sense | None = None


class _Rank(NamedTuple):
    """How likely a pair of columns is. Ranks compare field by field, and the greatest wins."""

    has_times: bool
    is_no_break: bool
    is_no_count: bool
    start: _Tier
    end: _Tier
    is_no_number: bool


def find_pair(survey: Survey) -> Pair:
    """Choose the columns of the start and the end. A note names them if there was any doubt."""
    table, reading = survey.table, survey.reading
    start, end = _given(survey, "--start", reading.start), _given(survey, "--end", reading.end)
    duration = survey.optional("--duration", reading.duration)
    if table.times:
        start = start or Side(table.times[0])
        end = end or (Side(table.times[1]) if duration is None else None)
    if start and (end or duration is not None):
        pair = Pair(start, end, duration)
    elif not table.has_header and not (start or end) and duration is None:
        pair = _unnamed_pair(survey)
    else:
        pair = _Contest(survey, start, end, duration).winner()
    column = pair.start.column
    if pair.duration == column:
        raise survey.doubt(f"{table.title(column)} cannot be both the start and the duration")
    has_no_length = pair.end == pair.start and not survey.holds_ranges(column)
    if has_no_length and table.closed(reading) == "left":
        raise survey.doubt(
            f"{survey.example(column)} is both ends, but holds no ranges; if each row is one "
            f"point, such as the number of a lesson, pass --closed both; {_AS_RANGE}"
        )
    return pair


class _Contest:
    """Ranks each pair of columns that could be the start and the end, within what flags fix."""

    def __init__(
        self, survey: Survey, start: Side | None, end: Side | None, duration: int | None
    ) -> None:
        self.survey = survey
        self.start, self.end, self.duration = start, end, duration
        taken = {*(start or ()), *(end or ()), duration, *survey.joined_parts}
        self.free = [n for n in survey.all if n not in taken]
        self.starts = self.candidates(Role.START, start)
        self.ends = self.candidates(Role.END, end) if duration is None else []

    def winner(self) -> Pair:
        survey, ranks = self.survey, dict[Pair, _Rank]()
        for pair, rank in (*self.with_ends(), *self.with_durations(), *self.ranges()):
            ranks[pair] = max(rank, ranks.get(pair, rank))
        if not ranks:
            if starts := [each.side.column for each in self.starts if each.tier > _Tier.HINT]:
                message = "no column is plainly the end; name it with --end, or use --duration"
                if survey.kind(starts[0]) == CellKind.TEXT:
                    message += f". {survey.example(starts[0])} is not read as a time; {_AS_RANGE}"
                raise survey.doubt(message)
            ranges = [n for n in self.free if survey.holds_ranges(n)][:1]
            both = "".join(f", which may hold both ends, as {survey.title(n)} does" for n in ranges)
            raise survey.doubt(f"no column is plainly the start; name it with --start{both}")

        best = max(ranks.values())
        pair, *tied = (pair for pair, rank in ranks.items() if rank == best)
        if tied:
            raise self.doubt_between([pair, *tied])
        if not best.is_no_break and not self.start and not self.end:
            pair = self.around(pair)
        has_rival = any(
            rank.has_times and other.end and {other.start, other.end} - {pair.start, pair.end}
            for other, rank in ranks.items()
        )
        least_end = _Tier.PLAIN if pair.end else _Tier.STAND_IN
        if has_rival or best.start < _Tier.PLAIN or best.end < least_end:
            _announce(survey, pair)
        return pair

    def candidates(self, role: Role, given: Side | None) -> list[_Candidate]:
        survey, name = self.survey, self.survey.table.name
        if given:
            return [_Candidate(given, _Tier.GIVEN, names.sense_of(name(given.column), role))]
        alike = defaultdict(list)
        for column in self.free:
            sense = names.sense_of(name(column), role)
            # `From` and `To` may be places. If nothing is better, their rows say what is wrong.
            if sense and (survey.may_hold_times(column) or _tier(sense) is _Tier.PLAIN):
                alike[sense].append(column)
        found = []
        for sense, columns in alike.items():
            side = survey.as_one(list(filter(survey.may_hold_times, columns)))
            sides = [side] if side else map(Side, columns)
            found += [_Candidate(side, _tier(sense), sense) for side in sides]
        if role is Role.START:
            bare = [n for n in self.free if names.is_time(name(n))]
            if len(bare) == 1 and survey.kind(bare[0]) >= CellKind.NUMBER:
                found.append(_Candidate(Side(bare[0]), _Tier.STAND_IN))
        found = [each for each in found if not survey.holds_only_ranges(each.side.column)]
        return sorted(found, key=lambda each: -each.tier)[:MOST_LISTED]

    def with_ends(self) -> Iterator[tuple[Pair, _Rank]]:
        """Each pair of a start and an end. `planned_start` pairs only with `planned_end`."""
        pairs = [
            (a, b) for a, b in product(self.starts, self.ends) if a.side.column != b.side.column
        ]
        partners = [(a, b) for a, b in pairs if _are_partners(a, b) and self.are_alike(a, b)]
        spoken_for = {
            each.side for pair in partners if not any(map(_is_hint, pair)) for each in pair
        }
        for start, end in pairs:
            if (start, end) in partners:
                if _is_hint(start) and _is_hint(end):
                    yield from self.hinted(start, end)
                else:
                    yield Pair(start.side, end.side), self.rank(start, end)
                continue
            given = [each.side for each in (start, end) if each.tier is _Tier.GIVEN]
            is_hinted = min(start.tier, end.tier) <= _Tier.HINT
            if not is_hinted and spoken_for.isdisjoint(given or (start.side, end.side)):
                rank = self.rank(start, end)
                if rank.has_times or min(start.tier, end.tier) >= _Tier.PLAIN:
                    yield Pair(start.side, end.side), rank

    def hinted(self, start: _Candidate, end: _Candidate) -> Iterator[tuple[Pair, _Rank]]:
        """Put a pair such as arrival and departure in order, by its values or else by its place."""
        survey, column = self.survey, start.side.column
        is_journey = bool(start.sense and start.sense.pair == "arrival")
        if survey.kind(column) == CellKind.NUMBER and not (is_journey or survey.says_clock(column)):
            return
        if not self.start and not self.end:
            start, end = sorted((start, end), key=lambda each: each.side.column)
            length = survey.usual_length(start.side, end.side)
            has_clocks = any(survey.holds_clocks(each.side.column) for each in (start, end))
            may_wrap = has_clocks and start.side.day is None
            # 22:00 to 06:00 is a night shift, but 10:00 to 08:00 a journey written backwards.
            if length < 0 and (not may_wrap or (is_journey and length > -12 * HOUR)):
                start, end = end, start
        rank = self.rank(start, end)
        yield Pair(start.side, end.side), rank._replace(end=_Tier.QUALIFIED) if self.start else rank

    def with_durations(self) -> Iterator[tuple[Pair, _Rank]]:
        name = self.survey.table.name
        tiers = {names.EXACT: _Tier.STAND_IN, names.QUALIFIED: _Tier.QUALIFIED_STAND_IN}
        fits = {n: names.fit(name(n), Role.DURATION) for n in self.free if not self.end}
        lengths = [(n, tiers[fit]) for n, fit in fits.items() if fit][:MOST_LISTED]
        if self.duration is not None:
            lengths = [(self.duration, _Tier.GIVEN)]
        for start, (column, tier) in product(self.starts, lengths):
            if start.tier > _Tier.HINT and column not in start.side:
                yield Pair(start.side, None, column), self.rank(start)._replace(end=tier)
            elif "nights" in names.words(name(column)) and column not in start.side:
                rank = self.rank(start)._replace(end=_Tier.QUALIFIED_HINT)  # after an arrival
                yield Pair(start.side, None, column), rank

    def ranges(self) -> Iterator[tuple[Pair, _Rank]]:
        """Each column of ranges. If its name says nothing, it needs clock times and a day."""
        survey, name = self.survey, self.survey.table.name
        if self.end or self.duration is not None:
            return
        has_day = any(names.fit(name(n), Role.DAY) for n in survey.all)
        for column in [self.start.column] if self.start else self.free:
            title = name(column)
            is_like_times = names.says_time(title) or names.says_range(title)
            is_named = self.start or is_like_times or names.fit(title, Role.START)
            if not (is_named or has_day) or not survey.holds_ranges(column):
                continue
            if is_named or survey.kind(column) == CellKind.CLOCK:
                side = self.start or Side(column)
                tier = _Tier.GIVEN if self.start else _Tier.STAND_IN if is_named else _Tier.HINT
                end = _Tier.GIVEN if survey.holds_only_ranges(column) else _Tier.HINT
                yield Pair(side, side), self.rank(_Candidate(side, tier))._replace(end=end)

    def rank(self, start: _Candidate, end: _Candidate | None = None) -> _Rank:
        survey, column = self.survey, start.side.column
        kind, title = survey.kind(column), survey.table.name(column)
        has_times = start.tier is _Tier.GIVEN or survey.may_hold_times(column)
        if end:
            has_times = self.are_alike(start, end) and (
                end.tier >= _Tier.PLAIN
                or _are_partners(start, end)
                or survey.holds_clocks(end.side.column)
                or survey.usual_length(start.side, end.side) >= 0
            )
        # Beside a pattern of weekdays, dates are those of the term within which a class meets.
        is_term = kind == CellKind.DATE and bool(survey.named_patterns)
        is_plain = start.tier >= _Tier.PLAIN and (not start.sense or start.sense.pair == "start")
        qualifiers = (each.sense.qualifier for each in (start, end) if each and each.sense)
        return _Rank(
            has_times,
            is_no_break=not any(map(_BREAK.search, qualifiers)),
            is_no_count=not is_term
            and (kind != CellKind.NUMBER or is_plain or names.says_time(title)),
            start=start.tier,
            end=end.tier if end else _Tier.STAND_IN,
            is_no_number=kind != CellKind.NUMBER,
        )

    def are_alike(self, start: _Candidate, end: _Candidate) -> bool:
        """Whether both columns hold times, or both hold numbers and have names that match."""
        survey, columns = self.survey, (start.side.column, end.side.column)
        are_times = list(map(survey.may_hold_times, columns))
        if not all(are_times):  # a column that a flag names is trusted, if the other has times
            return _Tier.GIVEN in (start.tier, end.tier) and are_times[start.tier is _Tier.GIVEN]
        numbers = [survey.kind(column) == CellKind.NUMBER for column in columns]
        if not all(numbers):
            return not any(numbers) or all(map(survey.holds_clocks, columns))
        firsts = {names.words(survey.table.name(n))[:1] for n in columns}  # as in txStart and txEnd
        return end.tier >= _Tier.PLAIN or _are_partners(start, end) or len(firsts) == 1

    def around(self, pair: Pair) -> Pair:
        """In place of the times of a break, take the two other columns of that kind, if any."""
        survey, used = self.survey, {*pair.start, *(pair.end or ()), pair.duration}
        kind = survey.kind(pair.start.column)
        others = [Side(n) for n in self.free if n not in used and survey.kind(n) == kind]
        return Pair(others[0], others[1]) if len(others) == 2 and kind > CellKind.NUMBER else pair

    def doubt_between(self, pairs: list[Pair]) -> Exception:
        options = {
            "start": [pair.start.column for pair in pairs],
            "end": [pair.end.column for pair in pairs if pair.end],
            "duration": [pair.duration for pair in pairs if pair.duration is not None],
        }
        distinct = {role: sorted(set(columns)) for role, columns in options.items()}
        role = next((role for role, columns in distinct.items() if len(columns) > 1), "start")
        either = self.survey.either(distinct[role])
        joining = ", where + joins the parts of one time" * (role != "duration")
        return self.survey.doubt(f"the {role} could be {either}; choose with --{role}{joining}")


def _tier(sense: Sense) -> _Tier:
    if sense.is_hint:
        return _Tier.QUALIFIED_HINT if sense.qualifier else _Tier.HINT
    return _Tier.QUALIFIED if sense.qualifier else _Tier.PLAIN


def _is_hint(candidate: _Candidate) -> bool:
    return bool(candidate.sense and candidate.sense.is_hint)


def _are_partners(start: _Candidate, end: _Candidate) -> bool:
    return bool(start.sense and end.sense and start.sense[:2] == end.sense[:2])


def _given(survey: Survey, flag: str, wanted: str | None) -> Side | None:
    """The column that a flag names, with the date or the clock time that goes with it."""
    if wanted is None:
        return None
    column, name = time_named(survey, flag, wanted), survey.table.name
    is_property = column >= len(survey.table.names) and not survey.joined_parts
    if is_property and not survey.may_hold_times(column):
        raise survey.doubt(f"{flag} {quoted(wanted)} is not a column of times")
    stem = names.stem(name(column))
    side = survey.as_one([n for n in survey.all if names.stem(name(n)) == stem]) if stem else None
    return side if side and column in side else Side(column)


def _unnamed_pair(survey: Survey) -> Pair:
    """In a table with no header, find the only two columns of times, or the one of ranges."""
    free = [n for n in survey.all if n not in survey.by]
    ranges = list(filter(survey.holds_only_ranges, free))
    for kind in (CellKind.DATETIME, CellKind.CLOCK, CellKind.DATE, CellKind.NUMBER):
        if len(alike := [n for n in free if survey.kind(n) == kind and n not in ranges]) == 2:
            start, end = alike
            survey.table.notes.append(
                f"with no header, columns {start + 1} and {end + 1} are read as start and end"
            )
            return Pair(Side(start), Side(end))
        if alike:
            break
        if len(alike := [n for n in ranges if survey.kind(n) == kind > CellKind.NUMBER]) == 1:
            return _announce(survey, Pair(Side(alike[0]), Side(alike[0])))
    raise survey.doubt(
        "there is no header to tell the start and the end; give their numbers with --start "
        "and --end (or --duration, and --date)"
    )


def _announce(survey: Survey, pair: Pair) -> Pair:
    columns = pair.start.column, pair.end.column if pair.end else pair.duration
    titles = " and ".join(survey.title(n) for n in dict.fromkeys(columns) if n is not None)
    verb = "is read as both" if pair.end == pair.start else "are read as"
    roles = "start and end" if pair.end else "start and duration"
    survey.table.notes.append(f"{titles} {verb} {roles}; --start and --end choose others")
    return pair
