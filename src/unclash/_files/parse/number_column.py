"""Columns of numbers, with their decimal mark settled once, and nothing rounded away."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from unclash._files.model.bad_rows import Blame
from unclash._files.model.cells import Block, Cells, Ints, Mask, first_true, integers
from unclash._files.model.errors import BadDataError, WrongCallError, quoted
from unclash._files.model.table import Table
from unclash._spelling.numbers import DECIMAL_FLAG, MARKS, exact_number, fits
from unclash._spelling.shapes import number_in

LARGEST = 2**63 - 3  # comparing ends needs a little room at the edges of int64
SAFE_DIGITS = 15  # a float tells apart any two numbers with no more


@dataclass
class Numbers:
    cells: Cells
    is_whole: Mask
    wholes: Ints  # where `is_whole`
    floats: NDArray[np.float64]
    exact: Callable[[int], Decimal]  # of a readable row
    may_be_rounded: bool  # whether two different numbers could have one float


def settle_decimal(table: Table, columns: list[Cells], given: str | None) -> str:
    """The decimal mark that the numbers show. 1,234 and 1.234 show none."""
    if given:
        return given
    shown: dict[str, tuple[int, str]] = {}
    unclear: dict[str, tuple[int, str]] = {}
    has_unmarked = False
    for cells in columns:
        sound = table.faults.sound if cells.typed is None else table.faults.sound & ~cells.typed
        for rows, block, number in numbers_among(cells):
            if not number["digits"] or (at := first_true(sound[rows])) is None:
                continue
            row, digits = int(rows[at]), number["digits"]
            fitting = [mark for mark in MARKS if fits(digits, mark)]
            mark = next((mark for mark in MARKS if mark in digits), None)
            if mark is None:
                has_unmarked = True
            elif len(fitting) == 1:
                shown.setdefault(fitting[0], (row, cells[row]))
            elif number["exponent"] or (block[:, number.start("digits")] == ord("0")).any():
                shown.setdefault(mark, (row, cells[row]))
            else:
                unclear.setdefault(mark, (row, cells[row]))

    if len(shown) == 2:
        point, comma = (f"{quoted(shown[m][1])} on {table.place(shown[m][0])}" for m in MARKS)
        raise WrongCallError(
            f"{point} has a decimal point, but {comma} has a decimal comma; correct the file, or "
            "pass --decimal . or --decimal , to skip the rows that disagree"
        )
    if shown:
        return next(iter(shown))
    # Three decimals on every number is how programs print them, and not how thousands fall.
    expects_point = table.decimal == "." or (table.decimal is None and not has_unmarked)
    if not unclear or (expects_point and "," not in unclear):
        return "."
    mark, (row, text) = min(unclear.items())
    raise WrongCallError(
        f"{quoted(text)} could have a decimal {MARKS[mark]} or a thousands separator; "
        + DECIMAL_FLAG,
        table.place(row),
    )


def read_numbers(table: Table, role: str, given: Cells, decimal: str) -> Numbers:
    """Read a column of numbers. A cell that is none makes a bad row."""
    size, cells = len(given), given.with_mark(decimal)
    readable, is_whole = np.zeros(size, np.bool_), np.zeros(size, np.bool_)
    in_range = np.ones(size, np.bool_)
    wholes, floats = np.zeros(size, np.int64), np.zeros(size, np.float64)
    may_be_rounded = False
    for rows, block, number in numbers_among(cells):
        sign = -1 if number["sign"] == "-" else 1
        if number["infinite"]:
            readable[rows], floats[rows] = True, sign * np.inf
            continue
        if not fits(number["digits"], decimal):
            continue
        readable[rows] = True
        point, digits = number.string.find(decimal), digit_places(number, "digits")
        before = [at for at in digits if point < 0 or at < point]
        after = digits[len(before) :]

        if not number["exponent"]:
            whole = ~(block[:, after] & 15).any(axis=1)
            value = integers(block, before[-19:])  # negative, if it wraps round
            is_held = (value >= 0) & (value <= LARGEST) & ~(block[:, before[:-19]] & 15).any(axis=1)
            is_whole[rows], wholes[rows], floats[rows] = whole, sign * value, sign * value
            in_range[rows] = is_held | ~whole
            rows, block = rows[~whole], block[~whole]
        if len(rows):
            exponent = range(*number.span("exponent")) if number["exponent"] else ()
            plain = _plain(block, before, [*after, *exponent])
            with np.errstate(over="ignore", under="ignore"):
                floats[rows] = sign * plain.astype(np.float64)
            vanished = (floats[rows] == 0) & (block[:, digits] & 15).any(axis=1)
            in_range[rows] = np.isfinite(floats[rows]) & ~vanished
            may_be_rounded |= len(digits) > SAFE_DIGITS

    blame = Blame(table.faults, role, given)
    blame.empty(given.empty)
    blame(~readable, "is not a number")
    blame(~in_range, "is out of range")

    def exact(row: int) -> Decimal:
        return exact_number(cells[row], decimal)

    return Numbers(cells, is_whole, wholes, floats, exact, may_be_rounded)


def check_floats(table: Table, columns: list[Numbers]) -> None:
    """Refuse the file if holding its numbers as floats would round an integer, or merge two."""
    sound = table.faults.sound
    for numbers in columns:
        large = np.flatnonzero(sound & numbers.is_whole & (np.abs(numbers.wholes) > 2**53))
        for row in large.tolist():
            if int(numbers.floats[row]) != int(numbers.wholes[row]):
                raise BadDataError(
                    f"{quoted(numbers.cells[row])} would be rounded, as other times are "
                    "fractions; write them all as whole numbers, in a smaller unit",
                    table.place(row),
                )
    if not any(numbers.may_be_rounded for numbers in columns):
        return
    values, counts = np.unique([numbers.floats for numbers in columns], return_counts=True)
    seen: dict[float, Decimal] = {}
    for numbers in columns:
        for row in np.flatnonzero(sound & np.isin(numbers.floats, values[counts > 1])).tolist():
            exact = numbers.exact(row)
            if (other := seen.setdefault(float(numbers.floats[row]), exact)) != exact:
                raise BadDataError(
                    f"a float cannot tell {exact} from {other}; write the times as whole numbers, "
                    "in a smaller unit",
                    table.place(row),
                )


def numbers_among(cells: Cells) -> Iterator[tuple[Ints, Block, re.Match[str]]]:
    """The rows, the bytes and the parts of each shape in the column that is a number."""
    for shape, rows, block in cells.shapes:
        if number := number_in(shape):
            yield rows, block, number


def digit_places(number: re.Match[str], part: str) -> list[int]:
    """Where the digits stand in one part of a number's shape."""
    return [at for at in range(*number.span(part)) if number.string[at] == "0"]


def _plain(block: Block, before: list[int], after: list[int]) -> NDArray[np.bytes_]:
    """Each row as `float` reads it, from the columns before and after its decimal mark."""
    point = np.full((len(block), 1), ord("."), np.uint8)
    joined = np.ascontiguousarray(np.hstack((block[:, before], point, block[:, after])))
    return joined.view(f"S{joined.shape[1]}").ravel()
