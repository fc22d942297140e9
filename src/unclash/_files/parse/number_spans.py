"""Intervals whose times are plain numbers."""

import decimal
from dataclasses import replace

import numpy as np

from unclash._files.model.bad_rows import Blame
from unclash._files.model.cells import Cells
from unclash._files.model.columns import Columns
from unclash._files.model.errors import WrongCallError
from unclash._files.model.intervals import Spans
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._files.parse.number_column import (
    LARGEST,
    Numbers,
    check_floats,
    read_numbers,
    settle_decimal,
)
from unclash._spelling import names
from unclash._times.kinds import Kind


def read(table: Table, columns: Columns, reading: Reading, first: Cells, second: Cells) -> Spans:
    """Read intervals of plain numbers. `first` has the starts, `second` the ends or durations."""
    mark = settle_decimal(table, [first, second], reading.decimal)
    starts = read_numbers(table, "start", first, mark)
    ends = read_numbers(table, "end" if columns.end else "duration", second, mark)
    if columns.duration is not None:
        _check_units(table, columns.start.column, columns.duration, reading.unit)
        ends = _sums(table, starts, ends)
    if (starts.is_whole & ends.is_whole)[table.faults.sound].all():
        return Spans(Kind.NUMBER, starts.wholes, ends.wholes)
    check_floats(table, [starts, ends])
    return Spans(Kind.NUMBER, starts.floats, ends.floats)


def _check_units(table: Table, start: int, duration: int, given: int | None) -> None:
    start_unit = names.unit_in(table.name(start))
    unit = given or names.unit_in(table.name(duration))
    if unit is None or unit == start_unit:
        return
    one, other = table.title(start), table.title(duration)
    if start_unit:
        raise WrongCallError(f"{one} and {other} are in different units; give an --end instead")
    table.notes.append(f"{one} holds plain numbers, which are taken to be in the unit of {other}")


def _sums(table: Table, starts: Numbers, lengths: Numbers) -> Numbers:
    """Each start plus its length, added in decimal, so that 0.1 plus 0.2 is exactly 0.3."""
    blame = Blame(table.faults, "duration", lengths.cells)
    blame(lengths.floats < 0, "is negative")
    blame(np.isinf(starts.floats), "has no start to count from")
    is_whole = starts.is_whole & lengths.is_whole
    blame(is_whole & (starts.wholes > LARGEST - lengths.wholes), "ends out of range")
    wholes = starts.wholes + lengths.wholes
    floats, exactly = wholes.astype(np.float64), decimal.Context(prec=2000)
    fractional = np.flatnonzero(~is_whole & table.faults.sound)
    as_floats = _are_printed_floats([starts, lengths], fractional.tolist())

    def exact(row: int) -> decimal.Decimal:
        if as_floats:
            return decimal.Decimal(repr(float(starts.floats[row]) + float(lengths.floats[row])))
        return exactly.add(starts.exact(row), lengths.exact(row))

    floats[fractional] = [float(exact(row)) for row in fractional.tolist()]
    return replace(lengths, is_whole=is_whole, wholes=wholes, floats=floats, exact=exact)


def _are_printed_floats(columns: list[Numbers], rows: list[int]) -> bool:
    """Whether a program that adds in floats wrote the numbers, as 0.30000000000000004 shows."""
    return any(numbers.may_be_rounded for numbers in columns) and all(
        numbers.exact(row) == decimal.Decimal(repr(float(numbers.floats[row])))
        for numbers in columns
        for row in rows
    )
