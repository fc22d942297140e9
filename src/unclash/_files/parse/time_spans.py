"""Intervals whose times are dates, clock times or datetimes."""

import numpy as np

from unclash._files.model.cells import Ints, Mask, batches, first_true
from unclash._files.model.columns import Columns, Side
from unclash._files.model.errors import WrongCallError, quoted
from unclash._files.model.intervals import Spans
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._files.model.weights import Weights
from unclash._files.parse import zones
from unclash._files.parse.duration_column import read_lengths
from unclash._files.parse.time_column import Times, respelled, settle_day_order
from unclash._spelling.shapes import CellKind
from unclash._spelling.time_fields import FIRST_DAY, LAST_DAY, NO_DAY, day_number
from unclash._spelling.time_formats import day_formats, side_formats
from unclash._times.kinds import DAY, MICROSECOND, NUMPY_UNITS, SECOND, Kind

NANOSECOND_DAYS = (2**63 - 1) // DAY - 1  # how far from 1970 an int64 of nanoseconds reaches
NO_SUCH_TIME = "has a time that does not exist"
IN_MINUTES = "for minutes and seconds, pass --time-format %M:%S"
_WAYS_OUT = (
    "or pass --time-format; --read translates a word, as in --read maj=May or --read Mon=2024-01-01"
)
NO_DATE = f"is not a date; write it like 2026-03-04, {_WAYS_OUT}"
UNREADABLE = f"is not a date or a time; write it like 2026-03-04 09:30, {_WAYS_OUT}"


def read(
    table: Table, columns: Columns, reading: Reading, start: Times, end: Times | None = None
) -> Spans:
    """Read intervals of times. With no `end`, the ends come from the column of durations."""
    sides = [start, end] if end else [start]
    start_days = _days(table, "date", columns.start, start, reading)
    end_days = _days(table, "end date", columns.end, end, reading) if columns.end and end else None
    every = [*sides, *filter(None, (start_days, end_days))]
    _check_format(table, every, reading.time_format)
    settle_day_order(table, every, reading.day_first)
    _check(sides)

    sound = table.faults.sound
    clocks = np.count_nonzero(start.of_kind(CellKind.CLOCK) & sound)
    is_dated = bool(start_days or 2 * clocks <= np.count_nonzero(sound))
    zone, overnight, lacks_year = None, None, False
    _note_long_clocks(table, sides)
    if is_dated:
        _give_days(start, start_days, start.of_kind(CellKind.CLOCK))
        if end:
            overnight = _give_end_days(table, start, end, end_days, reading)
        if end and columns.is_range:
            _share_years(start, end)
        lacks_year = _check_years(table, sides)
        zone = zones.to_utc(table, sides, reading.zone)
    else:
        _check_clocks_only(sides)
        if end and not reading.either_way:  # 0:00 is then the midnight after the start
            end.clocks[(end.clocks == 0) & (start.clocks > 0) & (start.clocks < DAY)] = DAY

    if end is None:
        assert columns.duration is not None
        whole_days, rest = read_lengths(table, columns.duration, start.clocks, reading)
        both = [(start.days, start.clocks), (start.days + whole_days, start.clocks + rest)]
    else:
        both = [(start.days, start.clocks), (end.days, end.clocks)]
    unit = _unit(table, both, may_be_days=_are_dates(table, sides))
    dtype = f"{'datetime64' if is_dated else 'timedelta64'}[{unit}]"
    starts, ends = (_counts(*each, NUMPY_UNITS[unit]).view(dtype) for each in both)
    dated = Kind.DATE if unit == "D" else Kind.AWARE if zone else Kind.NAIVE
    return Spans(dated if is_dated else Kind.CLOCK, starts, ends, zone, overnight, lacks_year)


def read_as_weights(table: Table, times: Times, reading: Reading) -> Weights:
    """Read a column of times that only ranks or filters the rows."""
    settle_day_order(table, [times], reading.day_first)
    _check([times])
    undated = times.of_kind(CellKind.CLOCK)
    if undated.sum() > times.of_kind(CellKind.DATE, CellKind.DATETIME).sum():
        _check_clocks_only([times])
        kind = Kind.CLOCK
    else:
        _give_days(times, None, undated)
        zone = zones.to_utc(table, [times], reading.zone)
        kind = Kind.AWARE if zone else Kind.DATE if _are_dates(table, [times]) else Kind.NAIVE
    days, clocks, powers = times.days, times.clocks, np.zeros(len(table), np.int64)
    if (clocks % MICROSECOND).any():
        return Weights(days.astype(object) * DAY + clocks.astype(object), powers, kind)
    return Weights(_counts(days, clocks, MICROSECOND), powers + 3, kind)


def _days(table: Table, role: str, side: Side, times: Times, reading: Reading) -> Times | None:
    """The side's column of days, if it has one and some of its times need it."""
    if side.day is None or not times.of_kind(CellKind.CLOCK).any():
        return None
    cells = respelled(table.cells(side.day), reading)
    return Times(table, role, cells, *day_formats(reading.time_format))


def _check(sides: list[Times]) -> None:
    """Make a bad row of each cell that is no time."""
    uses_halves = sum(times.has_half.sum() - times.needs_half.sum() for times in sides) > 0
    for times in sides:
        blame = times.blame
        blame.empty(times.of_kind(CellKind.EMPTY))
        blame(times.of_kind(CellKind.TEXT, CellKind.NUMBER), UNREADABLE)
        blame(times.days == NO_DAY, "has a date that does not exist")
        blame((times.clocks < 0) & times.of_kind(CellKind.CLOCK), f"{NO_SUCH_TIME}; {IN_MINUTES}")
        blame(times.clocks < 0, NO_SUCH_TIME)
        blame(times.too_fine, "is finer than a nanosecond")
        if uses_halves and not times.counts_to_24():
            blame(times.needs_half, "lacks the AM or PM that other times have")


def _check_format(table: Table, columns: list[Times], time_format: str | None) -> None:
    given = {*day_formats(time_format)[:-1], *side_formats(time_format)}
    if given and not any(given & times.formats for times in columns):
        row = first_true(table.faults.sound & (columns[0].kinds != CellKind.EMPTY)) or 0
        raise WrongCallError(
            f"--time-format {time_format} fits no time, such as {quoted(columns[0].cells[row])}; "
            "its codes are those of strptime, as in '%d.%m.%Y %H%M', and --read translates a "
            "word, as in --read maj=May",
            table.place(row),
        )


def _note_long_clocks(table: Table, sides: list[Times]) -> None:
    for times in sides:
        row = first_true((times.clocks > DAY) & table.faults.sound)
        if row is not None and not times.long_clocks:
            table.notes.append(
                f"times past 24:00, such as {quoted(times.cells[row])} on {table.place(row)}, are "
                "read as hours that count on into the next day"
            )
            return


def _share_years(start: Times, end: Times) -> None:
    """Give a range's start the year that puts it just before the end: 28 Dec - 3 Jan 2027."""
    rows = start.lacks_year & ~end.lacks_year & end.of_kind(CellKind.DATE, CellKind.DATETIME)
    rows &= (start.days != NO_DAY) & (end.days != NO_DAY)
    if not rows.any():
        return
    dates, last = start.days[rows].astype("M8[D]"), end.days[rows]
    months = dates.astype("M8[M]")
    month, day = months.view(np.int64) % 12 + 1, (dates - months).view(np.int64) + 1
    year = last.astype("M8[D]").astype("M8[Y]").view(np.int64) + 1970
    days = day_number(year - (day_number(year, month, day) > last), month, day)
    start.days[rows], start.lacks_year[rows] = days, days == NO_DAY


def _check_years(table: Table, sides: list[Times]) -> bool:
    """Whether the dates have no year. If any has one, those that have none are bad."""
    if not any(times.lacks_year.any() for times in sides):
        return False
    sound = table.faults.sound
    if all(times.lacks_year[sound].all() for times in sides):
        table.notes.append(
            "the dates have no year, and are all read as in one leap year; if they run past New "
            "Year, write their years"
        )
        return True
    for times in sides:
        times.blame(times.lacks_year, "has no year, but other times have one")
    return False


def _check_clocks_only(sides: list[Times]) -> None:
    for times in sides:
        times.blame(~times.of_kind(CellKind.CLOCK), "has a date, but other times have none")
        zoned = times.has_offset.copy()
        for parts in times.zones.values():
            zoned[np.concatenate(parts)] = True
        times.blame(zoned, "has a time zone but no day")


def _give_days(times: Times, days: Times | None, rows: Mask) -> None:
    """Give the clock times in those rows their dates from `days`. With none, the rows are bad."""
    if days is None:
        times.blame(rows, "has no date, but other times have one")
        return
    days.blame.empty(rows & days.of_kind(CellKind.EMPTY))
    days.blame(rows & ~days.of_kind(CellKind.DATE, CellKind.DATETIME), NO_DATE)
    days.blame(rows & (days.days == NO_DAY), "does not exist")
    days.blame(rows & (days.clocks != 0), "is more than a day's date")
    times.days[rows], times.lacks_year[rows] = days.days[rows], days.lacks_year[rows]


def _give_end_days(
    table: Table, start: Times, end: Times, days: Times | None, reading: Reading
) -> Mask | None:
    """Give each clock end its own date or else its start's. Return the rows that end a day on."""
    undated = end.of_kind(CellKind.CLOCK)
    if days:
        given = undated & ~days.of_kind(CellKind.EMPTY)
        _give_days(end, days, given)
        undated &= ~given | ((end.days == start.days) & (end.clocks == 0))  # that day's last moment
    if not undated.any():
        return None
    both_zoned = start.has_offset & end.has_offset
    shift = np.where(both_zoned, end.offsets.astype(np.int64) - start.offsets, 0) * SECOND
    overnight: Mask = undated & (end.clocks - shift < start.clocks) & (not reading.either_way)
    end.days[undated] = (start.days + overnight)[undated]
    end.lacks_year[undated] = start.lacks_year[undated]
    if reading.zone is None and table.zone is None and not start.zones and not end.zones:
        loose = undated & start.has_offset & ~end.has_offset
        end.has_offset[loose], end.offsets[loose] = True, start.offsets[loose]
    return overnight


def _are_dates(table: Table, sides: list[Times]) -> bool:
    return all(times.of_kind(CellKind.DATE)[table.faults.sound].all() for times in sides)


def _unit(table: Table, both: list[tuple[Ints, Ints]], *, may_be_days: bool) -> str:
    """The NumPy unit that holds every time exactly. Rows that it cannot reach are bad.

    The times are days and nanoseconds, since one int64 cannot hold nanoseconds to the year 9999.
    """

    def keep_within(first: int, last: int, years: str) -> None:
        for days, clocks in both:
            least = int(days.min(initial=0)) + int(clocks.min(initial=0)) // DAY
            most = int(days.max(initial=0)) + int(clocks.max(initial=0)) // DAY
            if first <= least and most <= last:
                continue  # with no array made, at the moment when most memory is in use
            day = clocks // DAY + days
            table.faults.add((day < first) | (day > last), f"a time is outside the years {years}")

    def are_whole(step: int) -> bool:
        has_rest = np.empty(len(table), np.bool_)  # an eighth of the memory of the remainders
        rests = (np.remainder(clocks, step, out=has_rest, casting="unsafe") for _, clocks in both)
        return not any(rest.any(where=table.faults.sound) for rest in rests)

    keep_within(FIRST_DAY, LAST_DAY, "1 to 9999")
    if may_be_days and are_whole(DAY):
        return "D"
    if are_whole(MICROSECOND):
        return "us"
    years = "1678 to 2261, to which the nanoseconds in this file limit it"
    keep_within(-NANOSECOND_DAYS, NANOSECOND_DAYS, years)
    return "ns"


def _counts(days: Ints, clocks: Ints, step: int) -> Ints:
    """The times in units of `step` nanoseconds. To save memory, this overwrites `clocks`."""
    for some in batches(len(days)):
        clocks[some] = clocks[some] // step + days[some].astype(np.int64) * (DAY // step)
    return clocks
