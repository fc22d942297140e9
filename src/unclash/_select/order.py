"""The order of rows. Each row's keys and number are packed into one integer, and those sorted."""

import numpy as np
from numpy.typing import NDArray

from unclash._select.radix import pack, sort_by_bits

Ints = NDArray[np.int64]


def by_reach(reaches: Ints, codes: Ints | None = None) -> Ints:
    """The rows by (code, reach, row). Requires at least one row."""
    row_bits = (len(reaches) - 1).bit_length()
    code_bits = 0 if codes is None else int(codes.max()).bit_length()
    least, most = int(reaches.min()), int(reaches.max())
    dropped = max(0, (most - least).bit_length() + row_bits + code_bits - 62)
    code_shift = row_bits + ((most >> dropped) - (least >> dropped)).bit_length()
    packed = np.zeros(len(reaches), np.int64) if codes is None else codes << code_shift
    pack(packed.data, reaches.data, least, dropped, row_bits)
    spare = np.empty_like(packed)
    if sort_by_bits(packed.data, spare.data, row_bits, code_shift + code_bits):
        packed, spare = spare, packed
    rows = np.bitwise_and(packed, (1 << row_bits) - 1, out=spare)
    if dropped:
        _break_ties(rows, packed >> row_bits, reaches)
    return rows


def in_rule_order(starts: Ints, reaches: Ints) -> Ints:
    """The rows by (reach, start descending, row). Requires at least one row."""
    rows = by_reach(reaches)
    _break_ties(rows, reaches[rows], -starts)
    return rows


def _break_ties(rows: Ints, ranks: NDArray[np.integer], values: Ints) -> None:
    """Sort, stably and by `values[row]`, each stretch of rows with one rank."""
    tied = np.flatnonzero(ranks[1:] == ranks[:-1])
    unsorted = tied[values[rows[tied]] > values[rows[tied + 1]]]
    if len(unsorted):
        wanted = np.zeros(len(rows), np.bool_)
        wanted[tied] = wanted[tied + 1] = True
        places = np.flatnonzero(wanted)
        rows[places] = rows[places][np.lexsort((values[rows[places]], ranks[places]))]
