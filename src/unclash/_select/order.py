"""Sorting rows. NumPy sorts plain integers several times faster than it sorts indices by them."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


def by_reach(reaches: Ints, codes: Ints | None = None) -> Ints:
    """The rows by (code, reach, row), each packed into 64 bits. Requires at least one row."""
    row_bits = (len(reaches) - 1).bit_length()
    reach_bits = 64 - row_bits - (0 if codes is None else int(codes.max()).bit_length())
    least = int(reaches.min())
    dropped = max(0, (int(reaches.max()) - least).bit_length() - reach_bits)
    packed = (reaches - least).view(np.uint64)  # wraps round to the right unsigned value
    if dropped:
        packed >>= dropped
    if codes is not None:
        packed |= codes.view(np.uint64) << reach_bits
    packed <<= row_bits
    packed |= np.arange(len(reaches), dtype=np.uint64)
    packed.sort()
    prefixes = packed >> row_bits if dropped else None
    packed &= (1 << row_bits) - 1
    rows = packed.view(np.int64)
    if prefixes is not None:
        _break_ties(rows, prefixes, reaches)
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
