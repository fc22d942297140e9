"""A column of dates, clock times or datetimes, read a shape at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unclash._files.model.bad_rows import Blame
from unclash._files.model.cells import Block, Cells, Ints, Mask, Shaped, first_true, integers
from unclash._files.model.errors import WrongCallError, quoted
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._spelling import time_fields
from unclash._spelling.letters import respeller, with_ascii_digits
from unclash._spelling.shapes import CellKind, Layout, layout_of
from unclash._spelling.time_fields import NO_DAY
from unclash._times.kinds import HOUR


def respelled(cells: Cells, reading: Reading) -> Cells:
    """Cells of times or durations, with the words that --read names replaced."""
    if not reading.respellings:
        return cells
    return cells.rewritten(np.ones(len(cells), np.bool_), respeller(reading.respellings))


class Times:
    """Each row's day and clock time as they are written, with its offset or zone, if any."""

    def __init__(
        self, table: Table, role: str, cells: Cells, *formats: str, long_clocks: bool = False
    ) -> None:
        """Read the cells. `role`, such as "start", is what messages call them.

        With `long_clocks`, a clock time has no limit: it is the time since some origin.
        """
        size = len(cells)
        self.cells = cells
        self.blame = Blame(table.faults, role, cells)
        self.long_clocks = long_clocks
        self.kinds = np.full(size, CellKind.TEXT, np.int8)
        self.days: NDArray[Any] = np.zeros(size, np.int32)  # since 1970, or NO_DAY
        self.clocks = np.zeros(size, np.int64)  # in nanoseconds; -1 if there is no such time
        # The rest begin as zeros, which take no memory in a column that has no use for them.
        self.has_offset, self.offsets = np.zeros(size, np.bool_), np.zeros(size, np.int32)
        self.zones: dict[str, list[Ints]] = {}  # the rows that name each zone
        self.too_fine = np.zeros(size, np.bool_)
        self.has_half = np.zeros(size, np.bool_)  # AM or PM
        self.needs_half = np.zeros(size, np.bool_)  # 9:30, but neither 09:30 nor 21:30
        self.lacks_year = np.zeros(size, np.bool_)
        self.is_unsettled = np.zeros(size, np.bool_)  # 03/04/26; `days` has the day first
        self.month_first = self.year_first = self.days[:0]  # made only if some are unsettled
        self.formats: set[str | None] = set()  # those that some cell fits

        for shape, rows, block in self._shapes():
            layout = layout_of(shape, *formats)
            self.formats.add(layout.time_format)
            self.kinds[rows] = layout.kind
            if layout.kind in (CellKind.DATE, CellKind.DATETIME):
                self._read_dates(rows, _Fields(layout, block, np.int32))  # narrower is quicker
            if layout.kind in (CellKind.CLOCK, CellKind.DATETIME):
                self._read_clocks(rows, _Fields(layout, block, np.int64))
        if cells.typed is not None:
            self.needs_half &= ~cells.typed

    def of_kind(self, *kinds: CellKind) -> Mask:
        found: Mask = reduce(or_, (self.kinds == int(kind) for kind in kinds))
        return found

    def counts_to_24(self) -> bool:
        """Whether the column has hours past 12, and no AM or PM anywhere."""
        return not self.has_half.any() and bool((self.clocks >= 13 * HOUR).any())

    def _shapes(self) -> Iterator[Shaped]:
        """The cells by shape; and then again those that prove to have digits of other scripts."""
        yield from self.cells.each_shape()
        unread, given = self.kinds == CellKind.TEXT, self.cells
        self.cells = given.rewritten(unread, with_ascii_digits)
        if self.cells is not given:
            rows = np.flatnonzero(unread)
            for shape, places, block in self.cells.take(rows).each_shape():
                yield Shaped(shape, rows[places], block)

    def _read_dates(self, rows: Ints, fields: "_Fields") -> None:
        layout = fields.layout
        if layout.lacks_year:
            self.lacks_year[rows] = True
        self.days[rows], *others = time_fields.days_of(layout, fields)
        if others:
            if not len(self.month_first):
                self.month_first, self.year_first = np.zeros((2, len(self.days)), np.int32)
            self.is_unsettled[rows], self.month_first[rows] = True, others[0]
            self.year_first[rows] = others[1] if others[1:] else NO_DAY

    def _read_clocks(self, rows: Ints, fields: "_Fields") -> None:
        layout = fields.layout
        is_long = self.long_clocks and layout.kind == CellKind.CLOCK
        clocks, offsets, exists = time_fields.clock_of(layout, fields)
        if layout.afternoon is not None:
            self.has_half[rows] = True
        elif not layout.is_iso:
            least = 1 if len(layout.digits("hour")) == 1 else 10
            self.needs_half[rows] = (clocks >= least * HOUR) & (clocks < 13 * HOUR)
        if excess := layout.digits("excess"):
            self.too_fine[rows] = (fields.block[:, list(excess)] & 15).any(axis=1)
        if layout.offset_sign:
            self.has_offset[rows], self.offsets[rows] = True, offsets
        if layout.zone:
            self.zones.setdefault(layout.zone, []).append(rows)
        self.clocks[rows] = np.where(
            exists & (is_long | time_fields.is_in_reach(layout, clocks)), clocks, -1
        )


@dataclass
class _Fields:
    layout: Layout
    block: Block
    dtype: type[np.integer]

    def __getitem__(self, name: str) -> Ints:
        digits = self.layout.digits(name)
        narrowest = np.uint8 if len(digits) <= 2 else np.int32  # which is the quickest to add in
        return integers(self.block, digits, narrowest).astype(self.dtype)


def settle_day_order(table: Table, columns: list[Times], day_first: bool | None) -> None:
    """Read every date such as 03/04/2026 in one order: the given one, or the one they show."""
    if not (columns := [column for column in columns if column.is_unsettled.any()]):
        return
    if day_first is None:
        _rule_out_year_first(table, columns)
        day_first = _shown_order(table, columns)
    for column in () if day_first else columns:
        np.copyto(column.days, column.month_first, where=column.is_unsettled)


def _shown_order(table: Table, columns: list[Times]) -> bool:
    # The first row that shows each order, and the first that depends on it: (row, text, day).
    examples: dict[bool | None, tuple[int, str, int]] = {}
    for column in columns:
        as_day, as_month = column.days != NO_DAY, column.month_first != NO_DAY
        differs = as_day & as_month & (column.days != column.month_first)
        masks = {True: as_day & ~as_month, False: as_month & ~as_day, None: differs}
        for order, mask in masks.items():
            if (row := first_true(mask & column.is_unsettled & table.faults.sound)) is not None:
                example = row, column.cells[row], int(column.days[row])
                examples[order] = min(example, examples.get(order, example))

    if True in examples and False in examples:
        both = examples[True], examples[False]
        one, other = (f"{quoted(text)} on {table.place(row)}" for row, text, _ in both)
        raise WrongCallError(
            f"{one} has the day first, but {other} has the month first; correct the file, or pass "
            "--day-first or --month-first to skip the rows that disagree"
        )
    if set(examples) == {None}:
        row, text, days = examples[None]
        doubt = time_fields.either_order(time_fields.date_at(days))
        raise WrongCallError(f"{quoted(text)} {doubt}", table.place(row))
    return False not in examples


def _rule_out_year_first(table: Table, columns: list[Times]) -> None:
    """Refuse 26-03-04 and 26-03-05, which lie a day apart if the year leads, and else a year."""
    year_first = np.concatenate([each.year_first[each.is_unsettled] for each in columns])
    if (year_first == NO_DAY).all():
        return
    year_last = np.concatenate([np.maximum(c.days, c.month_first)[c.is_unsettled] for c in columns])
    year_first, year_last = year_first[year_last != NO_DAY], year_last[year_last != NO_DAY]
    if len(year_last) and NO_DAY not in year_first and np.ptp(year_first) < np.ptp(year_last):
        row = int(columns[0].is_unsettled.argmax())
        text = quoted(columns[0].cells[row])
        raise WrongCallError(f"{text} {time_fields.YEAR_MAY_LEAD}", table.place(row))
