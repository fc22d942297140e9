"""The greedy walk over sorted rows."""

from unclash import _native as native


def mark_picks(
    mask: memoryview, rows: memoryview, sizes: memoryview, starts: memoryview, reaches: memoryview
) -> None:
    """Set `mask` at each pick. `rows` holds each resource's `sizes` rows by (reach, row).

    Rows that tie on reach are not in the rule's order, so the one with the latest start takes
    the place of an earlier pick among them. `rows` is overwritten with the picks.
    """
    first, count = 0, 0
    for resource in range(len(sizes)):
        free_at, picked_start = native.EARLIEST, native.EARLIEST
        for index in range(first, first + sizes[resource]):
            row = rows[index]
            start, reach = starts[row], reaches[row]
            if reach == free_at and start > picked_start:
                rows[count - 1], picked_start = row, start
            # Whether a row is picked is a coin toss to the processor, so nothing branches on it.
            picked = start >= free_at
            rows[count] = row
            count += picked
            picked_start = start if picked else picked_start
            free_at = reach if picked else free_at
        first += sizes[resource]
    for index in range(count):
        mask[rows[index]] = 1
