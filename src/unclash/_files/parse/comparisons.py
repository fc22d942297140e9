"""The conditions of --where that compare a column with a number, an amount or a time."""

import operator
import re
from copy import copy
from decimal import Decimal
from itertools import chain

import numpy as np

from unclash._files.model.bad_rows import Faults
from unclash._files.model.cells import Cells, Ints
from unclash._files.model.errors import WrongCallError, quoted
from unclash._files.model.reading import Condition, Reading
from unclash._files.model.table import Table
from unclash._files.parse.time_column import Times, respelled
from unclash._files.parse.time_spans import read_as_weights
from unclash._files.parse.weight_column import read_amounts
from unclash._spelling import amounts
from unclash._spelling.lone_time import Time, read_flagged_time
from unclash._spelling.shapes import CellKind, layout_in
from unclash._spelling.time_fields import offsets_at
from unclash._spelling.time_formats import day_formats, side_formats
from unclash._times.kinds import DAY, SECOND, Kind

_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_BRACKET = re.compile(rb"[\[{]")


def compare(whole: Table, column: int, condition: Condition, reading: Reading) -> None:
    """Set aside the rows none of whose values meets the condition.

    A value that cannot be compared makes a bad row.
    """
    if not whole.faults.sound.any():
        return
    cells, owners = _values(whole, column)
    table = copy(whole)  # with a row for each value, as the readers of columns need
    table.lines, table.faults = whole.lines[owners], Faults(len(owners))
    table.faults.set_aside(~whole.faults.sound[owners])
    example, text = cells[int(table.faults.sound.argmax())], condition.value.strip()
    role = f"{table.title(column)} value"
    bound: int | Decimal
    try:
        if (parts := amounts.parts_of(text)) and layout_in(text).kind <= CellKind.NUMBER:
            weights, mark = read_amounts(table, role, cells, reading.decimal)
            values, bound = weights.exact(), amounts.read_amount(text, mark)
            if parts.currency and weights.unit not in ("", parts.currency):
                raise ValueError(f"is not in {weights.unit}, as the column is")
        else:
            time = read_flagged_time(text, reading.day_first, reading.time_format)
            formats = side_formats(reading.time_format) + day_formats(reading.time_format)
            times = Times(table, role, respelled(cells, reading), *formats)
            values, bound = _times(table, times, time, reading)
    except ValueError as error:
        raise WrongCallError(
            f"in --where {quoted(''.join(condition))}, {quoted(text)} {error}"
        ) from None
    test = _TESTS[condition.sign]
    is_met = np.zeros(len(whole), np.bool_)
    is_met[owners[np.array([test(value, bound) for value in values])]] = True
    whole.faults.adopt(table.faults, owners)
    whole.faults.set_aside(~is_met)
    if not whole.faults.sound.any():
        raise WrongCallError(
            f"no row is left by --where {quoted(''.join(condition))}; {table.title(column)} has "
            f"values such as {quoted(example)}"
        )


def _values(table: Table, column: int) -> tuple[Cells, Ints]:
    """The column's values, of which a cell may list several, and the row of each."""
    if column < len(table.names):
        cells = table.cells(column).in_ascii_digits()
        plain = (rows for shape, rows, _ in cells.shapes if not _BRACKET.search(shape))
        is_typed = cells.typed is not None and cells.typed.any()  # as a column of lists is not
        if is_typed or sum(map(len, plain)) == len(cells):  # far quicker to see than the items
            return cells, np.arange(len(cells))
    codes, _, items = table.distinct(column)
    listed = [items[code] or [""] for code in codes.tolist()]
    owners = np.repeat(np.arange(len(table)), list(map(len, listed)))
    return Cells.of(chain.from_iterable(listed)).in_ascii_digits(), owners


def _times(
    table: Table, times: Times, bound: Time, reading: Reading
) -> tuple[list[int | Decimal], int]:
    """The column's times and the bound, in nanoseconds.

    A bound with no offset is in --tz or the file's zone. With neither, it is compared with the
    times as they are written, and so is a clock time, with which only the time of day is compared.
    """
    zone, exact = reading.zone or table.zone, int(bound.exact)
    has_zones = bool(times.zones or times.has_offset.any())
    if bound.kind is Kind.CLOCK or (bound.kind is not Kind.AWARE and not zone):
        times.has_offset[:], times.zones, has_zones = False, {}, False
    if bound.kind is Kind.AWARE and not has_zones:
        raise ValueError("has an offset, which the column's times lack; leave it out")
    if zone and has_zones and bound.kind is not Kind.AWARE:
        exact -= offsets_at(zone, exact // SECOND)[0] * SECOND
    lacks_year = times.lacks_year.any()
    weights = read_as_weights(table, times, reading)
    values = weights.exact()
    if bound.kind is Kind.CLOCK:
        return values if weights.kind is Kind.CLOCK else [value % DAY for value in values], exact
    if weights.kind is Kind.CLOCK or bound.lacks_year != lacks_year:
        raise ValueError("is not like the column's times; give the same parts of a date as they do")
    return values, exact
