"""The greedy walk over sorted rows."""

from unclash import _native as native

_AHEAD = 24  # rows, whose cache misses are waited for together


def mark_picks(
    mask: memoryview, rows: memoryview, sizes: memoryview, starts: memoryview, reaches: memoryview
) -> None:
    """Set `mask` at each pick. `rows` holds each resource's `sizes` rows by (reach, row).

    Rows that tie on reach are not in the rule's order, so the one with the latest start takes
    the place of an earlier pick among them.
    """
    first, last = 0, len(rows) - 1
    for resource in range(len(sizes)):
        free_at, pick = native.EARLIEST, 0
        for index in range(first, first + sizes[resource]):
            coming = rows[min(index + _AHEAD, last)]
            native.prefetch64(starts, coming)
            native.prefetch64(reaches, coming)
            row = rows[index]
            start, reach = starts[row], reaches[row]
            # Whether a row is picked is a coin toss to the processor, so nothing branches on it.
            picked = start >= free_at
            if reach == free_at and start > starts[pick]:
                mask[pick], picked = 0, True
            mask[row] = picked
            pick = native.either(picked, row, pick)
            free_at = native.either(picked, reach, free_at)
        first += sizes[resource]
