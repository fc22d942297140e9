"""Each row's weight: an amount, a time, or the row's own length."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from unclash._files.model.bad_rows import Blame
from unclash._files.model.cells import Block, Cells, Ints, Mask, first_true, integers
from unclash._files.model.columns import Columns
from unclash._files.model.errors import BadDataError, WrongCallError, quoted
from unclash._files.model.intervals import Spans
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._files.model.weights import EXACTLY, INT64_DIGITS, Weights
from unclash._files.parse import time_spans
from unclash._files.parse.number_column import digit_places, numbers_among, settle_decimal
from unclash._files.parse.time_column import Times, respelled
from unclash._spelling import amounts, shapes
from unclash._spelling.numbers import fits
from unclash._times.kinds import Kind


def read_weights(
    table: Table, columns: Columns, reading: Reading, spans: Spans, closed: str
) -> Weights | None:
    """Each row's weight, if --weight is given. The entries of bad rows mean nothing."""
    if reading.weight is None:
        return None
    if columns.weight is None:
        return _lengths(table, spans, closed)
    cells, sound = table.cells(columns.weight).in_ascii_digits(), table.faults.sound
    numbers, times, as_times = 0, 0, respelled(cells, reading)
    for shape, rows, _ in as_times.shapes:
        kind = shapes.layout_of(shape).kind
        if kind > shapes.CellKind.NUMBER:
            times += sound[rows].sum()
        elif amounts.parts_of(shape.decode(errors="replace")):
            numbers += sound[rows].sum()
    if columns.weight == columns.duration and numbers < sound.sum():
        return _lengths(table, spans, closed)
    if times <= numbers:
        return read_amounts(table, "weight", cells, reading.decimal)[0]
    if not reading.first:
        raise WrongCallError(
            f"{table.title(columns.weight)} holds times, which have no total; add --first lowest "
            "to take the earliest first, or pass --weight length"
        )
    return time_spans.read_as_weights(table, Times(table, "weight", as_times), reading)


def _lengths(table: Table, spans: Spans, closed: str) -> Weights:
    """Each row's length. Where ends are included, whole numbers and dates count one more."""
    starts, ends = spans.starts, spans.ends
    if starts.dtype.kind == "f":
        table.faults.add(np.isinf(starts) | np.isinf(ends), "its length, the weight, is infinite")
        typed = (
            map(Decimal, map(repr, np.where(table.faults.sound, times, 0).tolist()))
            for times in (ends, starts)
        )
        return Weights.of(list(map(EXACTLY.subtract, *typed)))
    starts, ends = starts.view(np.int64), ends.view(np.int64)
    if int(ends.max()) - int(starts.min()) >= 10**INT64_DIGITS:
        ends = ends.astype(object)
    lengths, powers = ends - starts, np.zeros(len(starts), np.int64)
    if spans.kind in (Kind.NUMBER, Kind.DATE):
        unit = "days" if spans.kind is Kind.DATE else ""
        return Weights(lengths + (closed == "both"), powers, unit=unit)
    places = 9 if np.datetime_data(spans.starts.dtype)[0] == "ns" else 6
    while places and not (lengths[table.faults.sound] % 10).any():
        lengths, places = lengths // 10, places - 1
    return Weights(lengths, powers - places, unit="seconds")


def read_amounts(table: Table, role: str, given: Cells, decimal: str | None) -> tuple[Weights, str]:
    """A column of amounts, and its decimal mark. A cell that is no amount makes a bad row."""
    cells, is_negated, currency = _without_currency(table, role, given)
    mark = settle_decimal(table, [cells], decimal)
    cells = cells.with_mark(mark)
    digits, powers = np.zeros(len(cells), np.int64), np.zeros(len(cells), np.int64)
    readable = np.zeros(len(cells), np.bool_)
    for rows, block, number in numbers_among(cells):
        if not number["digits"] or not fits(number["digits"], mark):
            continue
        values = _whole_numbers(block, digit_places(number, "digits"))
        if values.dtype != np.int64:
            digits = digits.astype(object, copy=False)
        readable[rows], digits[rows] = True, -values if number["sign"] == "-" else values
        powers[rows] = -number["digits"].partition(mark)[2].count("0")
        if exponent := number["exponent"]:
            power = integers(block, digit_places(number, "exponent"))
            powers[rows] += -power if "-" in exponent else power
    blame = Blame(table.faults, role, given)
    blame.empty(given.empty)
    blame(~readable, amounts.NOT_AN_AMOUNT)
    return Weights(np.where(is_negated, -digits, digits), powers, unit=currency), mark


def _whole_numbers(block: Block, places: list[int]) -> Ints:
    """The numbers that those digits spell, as Python's ints if an int64 cannot hold them."""
    high, low = places[:-INT64_DIGITS], integers(block, places[-INT64_DIGITS:])
    if not (block[:, high] & 15).any():
        return low
    return np.asarray(_whole_numbers(block, high).astype(object) * 10**INT64_DIGITS + low)


def _without_currency(table: Table, role: str, cells: Cells) -> tuple[Cells, Mask, str]:
    """The bare numbers, which of them are negated from outside, and the column's one currency."""
    starts, ends = cells.starts.copy(), cells.ends.copy()
    is_negated, sound = np.zeros(len(cells), np.bool_), table.faults.sound
    is_dash = np.zeros(len(cells), np.bool_)
    examples: dict[str, int] = {}  # the first row in each currency, and the first in none
    texts = [(shape.decode(errors="surrogateescape"), rows) for shape, rows, _ in cells.shapes]
    unit = amounts.shared_unit(text for text, rows in texts if sound[rows].any())
    for text, rows in texts:
        if not (parts := amounts.parts_of(text, unit)):
            continue
        if len(text[parts.number]) < len(text):
            starts[rows] += len(text[: parts.number.start].encode())
            ends[rows] -= len(text[parts.number.stop :].encode())
            is_negated[rows], is_dash[rows] = parts.is_negated, not text[parts.number]
        if (at := first_true(sound[rows])) is not None:
            examples[parts.currency] = min(int(rows[at]), examples.get(parts.currency, len(cells)))
    has_bare = examples.pop("", None) is not None
    shown = [f"{quoted(cells[row])} on {table.place(row)}" for row in sorted(examples.values())[:2]]
    if len(examples) > 1:
        raise BadDataError(
            f"the {role}s are in two currencies, as in {shown[0]} and {shown[1]}; "
            "convert them to one"
        )
    currency = next(iter(examples), "")
    if has_bare and currency.isalpha() and currency.isupper():  # MIO looks as much like one as USD
        table.notes.append(
            f"in {shown[0]}, {currency} is taken as a currency, which other {role}s lack; "
            "if it is a multiple, write the number in full"
        )
    if not np.array_equal(starts, cells.starts) or not np.array_equal(ends, cells.ends):
        cells = replace(cells, starts=starts, ends=ends).rewritten(is_dash, lambda _: "0")
    return cells, is_negated, currency
