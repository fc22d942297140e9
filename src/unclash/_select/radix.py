"""Sorting rows by integer keys. NumPy's sort is as fast on some processors, but on others slow."""

from unclash import _native as native
from unclash._arrays import int64s

_MOST_DIGIT_BITS = 11  # with more, the places being written no longer fit in the cache


def pack(packed: memoryview, values: memoryview, least: int, dropped: int, row_bits: int) -> None:
    """Put each `(value - least) >> dropped` above its row's number. That must fit in 63 bits."""
    floor = least >> dropped
    for row in range(len(values)):
        packed[row] |= ((values[row] >> dropped) - floor) << row_bits | row


def sort_by_bits(items: memoryview, spare: memoryview, low: int, high: int) -> int:
    """Sort stably by the bits from `low` up to `high`, a digit at a time from the lowest.

    The items pass to and fro between the two arrays. Returns 1 if they end in `spare`.
    """
    bits = min(_MOST_DIGIT_BITS, native.highest_bit(len(items)) + 1)
    passes = (high - low + bits - 1) // bits
    for turn in range(passes):
        bits = (high - low) // (passes - turn)
        _distribute(items, spare, low, bits, int64s(native.bit(bits)))
        low += bits
        items, spare = spare, items
    return passes % 2


def _distribute(
    source: memoryview, target: memoryview, shift: int, bits: int, places: memoryview
) -> None:
    mask = native.bits_below(bits)
    for index in range(len(source)):
        places[source[index] >> shift & mask] += 1
    total = 0
    for digit in range(len(places)):
        places[digit], total = total, total + places[digit]
    for index in range(len(source)):
        item = source[index]
        digit = item >> shift & mask
        place = places[digit]
        target[place] = item
        places[digit] = place + 1
