"""A table's usable rows, as intervals."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unclash._files import labels, number_spans, time_spans
from unclash._files.cells import Ints
from unclash._files.columns import Columns, Side, find_columns
from unclash._files.errors import BadDataError
from unclash._files.reading import Reading
from unclash._files.spans import Spans
from unclash._files.spellings import Kind
from unclash._files.table import Table
from unclash._files.times import Times


@dataclass(frozen=True)
class Intervals:
    """An entry for each usable row. The others, and their causes, are in `table.faults`.

    Times are int64 or float64 for numbers, datetime64[D] for dates, datetime64[us] for datetimes
    and timedelta64[us] for clock times; or [ns], where the file has nanoseconds.
    """

    table: Table
    columns: Columns
    rows: Ints  # in the table
    starts: NDArray[Any]
    ends: NDArray[Any]
    zone: tzinfo | None  # if there is one, the times are in UTC, and this is where to show them
    resources: Ints | None
    keys: list[str] | None
    includes_ends: bool
    overnight: int  # how many ends were taken to be on the next day

    @property
    def lines(self) -> Ints:
        return self.table.lines[self.rows]

    def texts(self, *columns: int) -> list[str]:
        """Each row's text in those columns, joined."""
        cells = (self.table.cells(column, self.rows).texts() for column in columns)
        return [", ".join(map(str.strip, parts)) for parts in zip(*cells, strict=True)]


def read_intervals(table: Table, reading: Reading) -> Intervals:
    """Requires a row with no fault so far. There may be none afterwards."""
    if not len(table):
        raise BadDataError(f"it has no rows{table.hint}")
    columns = find_columns(table, reading)
    spans = _spans(table, columns, reading)
    _check_order(table, columns, spans, reading.closed)
    resources = labels.read_resources(table, columns.by)
    keys = None if columns.key is None else labels.read_keys(table, columns.key)

    rows = np.flatnonzero(table.faults.sound)
    return Intervals(
        table,
        columns,
        rows,
        spans.starts[rows],
        spans.ends[rows],
        spans.zone,
        resources=None if resources is None else resources[rows],
        keys=None if keys is None else [keys[row] for row in rows.tolist()],
        includes_ends=reading.closed == "both",
        overnight=0 if spans.overnight is None else int(spans.overnight[rows].sum()),
    )


def _spans(table: Table, columns: Columns, reading: Reading) -> Spans:
    """Read them as the kind of time that most of them are."""
    sides = [
        Times(table.cells(side.column), long_clocks=table.has_long_clocks(side.column))
        for side in (columns.start, columns.end)
        if side
    ]
    numbers = sum((times.kinds == Kind.NUMBER).sum() for times in sides)
    others = sum((times.kinds > Kind.NUMBER).sum() for times in sides)
    if numbers <= others or (others and columns.start.day is not None):
        return time_spans.read(table, columns, reading, sides[0], sides[1] if columns.end else None)
    second = sides[1].cells if columns.duration is None else table.cells(columns.duration)
    return number_spans.read(table, columns, reading, sides[0].cells, second)


def _check_order(table: Table, columns: Columns, spans: Spans, closed: str) -> None:
    def typed(side: Side, row: int) -> str:
        parts = (
            table.cells(n, np.array([row]))[0] for n in (side.day, side.column) if n is not None
        )
        return " ".join(" ".join(parts).split())

    start, end = columns.start, columns.end
    if end:
        table.faults.add(
            spans.ends < spans.starts,
            "the end is before the start",
            lambda row: f"the end ({typed(end, row)}) is before the start ({typed(start, row)})",
        )
    if closed == "left":
        table.faults.add(
            spans.ends == spans.starts,
            "it has no length",
            lambda row: f"it starts and ends at {typed(start, row)}, which needs --closed both",
        )
