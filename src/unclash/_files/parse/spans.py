"""The start and the end of every row, whatever kind of time they are."""

import re
from dataclasses import replace

import numpy as np

from unclash._files.model.cells import Cells, Mask
from unclash._files.model.columns import Columns
from unclash._files.model.intervals import Spans
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._files.parse import number_spans, time_spans
from unclash._files.parse.time_column import Times, respelled
from unclash._spelling.ranges import BARE_ENDS, ends_in
from unclash._spelling.shapes import CellKind
from unclash._times.kinds import DAY, HOUR, Kind

SAMPLE = 64  # rows looked at to tell whether numbers are clock times
_CLOCKS_AS_NUMBERS = {  # for each format, what its numbers look like, and its noon
    "%H": ("[0-9]{1,2}", 12),
    "%H.%M": (r"[0-9]{1,2}\.[0-5][0-9]", 12),
    "%H,%M": ("[0-9]{1,2},[0-5][0-9]", 12),
    "%H%M": ("[0-9]{0,2}[0-5][0-9]|[0-9]", 1200),
    "%H%M%S": ("[0-9]{1,2}(?:[0-5][0-9]){2}", 120_000),
}


def read_spans(table: Table, columns: Columns, reading: Reading) -> Spans:
    spans = _as_written(table, columns, reading)
    if not reading.either_way:
        return spans
    both = spans.starts, spans.ends
    return spans._replace(starts=np.minimum(*both), ends=np.maximum(*both))


def _as_written(table: Table, columns: Columns, reading: Reading) -> Spans:
    """Read the starts and the ends as the kind of time that most of them are."""
    start, end, formats = columns.start, columns.end, columns.time_formats
    used = [side.column for side in (start, end) if side]
    cells = [respelled(table.cells(n), reading) for n in used[: 1 if columns.is_range else 2]]
    if columns.is_range:
        may_be_points = reading.end is not None and table.closed(reading) == "both"
        cells = _halves(cells[0].in_ascii_digits(), formats, may_be_points=may_be_points)
    roles = ("start", "end")
    sides = [
        Times(table, role, each, *formats, long_clocks=column in table.long_clocks)
        for role, each, column in zip(roles, cells, used, strict=False)
    ]
    sound = table.faults.sound
    numbers = sum(np.count_nonzero((times.kinds == CellKind.NUMBER) & sound) for times in sides)
    others = sum(np.count_nonzero((times.kinds > CellKind.NUMBER) & sound) for times in sides)
    if columns.is_range and others:
        sides = [Times(table, each.blame.role, each.cells, *formats, *BARE_ENDS) for each in sides]
        _share_halves(*sides)
    if formats or numbers <= others or (others and start.day is not None):
        return time_spans.read(table, columns, reading, *sides)
    second = sides[-1].cells
    if columns.duration is not None:
        second = respelled(table.cells(columns.duration), reading).in_ascii_digits()
    return number_spans.read(table, columns, reading, sides[0].cells, second)


def _halves(cells: Cells, formats: tuple[str, ...], *, may_be_points: bool) -> list[Cells]:
    """The starts and the ends of ranges. Any other cell is a point, or a start with no end."""
    firsts = cells.starts, cells.starts if may_be_points else cells.ends
    bounds = [[edge.copy() for edge in (first, cells.ends)] for first in firsts]
    for shape, rows, _ in cells.shapes:
        for (starts, ends), part in zip(bounds, ends_in(shape, *formats) or (), strict=False):
            starts[rows] = cells.starts[rows] + part.start
            ends[rows] = cells.starts[rows] + part.stop
    return [replace(cells, starts=starts, ends=ends) for starts, ends in bounds]


def _share_halves(start: Times, end: Times) -> None:
    """Give both ends of a range the AM or PM that one implies, as in 11:00-1:00 PM."""
    half = 12 * HOUR
    for bare, given, way in ((start, end, -1), (end, start, 1)):
        rows = given.has_half & ~bare.has_half & (end.kinds == CellKind.CLOCK) & (given.clocks >= 0)
        rows &= (bare.clocks >= HOUR) & (bare.clocks < 13 * HOUR)
        length = (way * (bare.clocks - given.clocks)) % half
        bare.clocks[rows] = ((given.clocks + way * length) % DAY)[rows]
        bare.has_half[rows], bare.needs_half[rows] = True, False


def _advice_on_order(table: Table, columns: Columns, spans: Spans, is_turned: Mask) -> str | None:
    """What to do about rows whose end comes first. A night shift must not be turned round."""
    nights = "if they run past midnight, give all rows a day to start on, as in --date 2000-01-01"
    if spans.kind is Kind.CLOCK:
        return nights
    if spans.kind is not Kind.NUMBER or table.times:
        return None
    sound = np.flatnonzero(table.faults.sound)
    rows = np.union1d(sound[:SAMPLE], np.flatnonzero(is_turned)[:SAMPLE])
    texts = [text.strip() for n in columns.times for text in table.cells(n, rows).texts()]
    latest, usual = spans.starts[sound].max(), np.median(spans.starts[is_turned])
    for time_format, (pattern, noon) in _CLOCKS_AS_NUMBERS.items():
        if noon < usual and latest <= 2 * noon and all(re.fullmatch(pattern, x) for x in texts):
            return f"{nights} --time-format {time_format}"
    may_be_hours = usual > 12 and latest <= 24
    if is_turned.sum() > 1 and not may_be_hours:
        return "--either-way would turn them round"
    return None


def check_order(table: Table, columns: Columns, spans: Spans, closed: str) -> None:
    start, end = columns.start, columns.end
    if end:
        is_turned = (spans.ends < spans.starts) & table.faults.sound
        if is_turned.any() and (advice := _advice_on_order(table, columns, spans, is_turned)):
            table.notes.append(f"some rows have their end first; {advice}")
        table.faults.add(
            is_turned,
            "the end is before the start",
            lambda row: (
                f"the end of {start.typed(table, row)} is before its start"
                if columns.is_range
                else f"the end ({end.typed(table, row)}) "
                f"is before the start ({start.typed(table, row)})"
            ),
        )
    if closed == "left":
        remark = "so it covers no base" if table.first_base == 0 else "which needs --closed both"
        table.faults.add(
            spans.ends == spans.starts,
            "it has no length",
            lambda row: f"it starts and ends at {start.typed(table, row)}, {remark}",
        )
