"""Single passes from left to right, over rows in the rule's order."""

from typing import TYPE_CHECKING

from unclash import _native as native
from unclash._arrays import int64s
from unclash._select.kernels.bits import Bits
from unclash._select.kernels.pace import Pace

if TYPE_CHECKING:
    import cython
else:
    from unclash import _native as cython

_FEW_LANES = 12  # up to which a step for each lane costs less than a search
_ABREAST = 16  # rows, whose binary searches are waited for together


def find_nodes(starts: memoryview, reaches: memoryview, bounds: memoryview) -> None:
    """Replace each start by its tail, and each reach by its head. O(n log n).

    A segment is a time at which a start is followed by a reach. So there is one for each row that
    is the first to reach past some start.
    """
    opens, found, pace = memoryview(bytearray(len(starts))), int64s(_ABREAST), Pace()
    with cython.nogil:
        for resource in range(len(bounds) - 1):
            first, end = bounds[resource], bounds[resource + 1]
            row = first
            while row < end:
                count = min(_ABREAST, end - row)
                _first_past(found, reaches, first, starts, row, count)
                for index in range(count):
                    starts[row + index] = found[index]
                    opens[found[index]] = 1
                if (row & _ABREAST - 1) + count >= _ABREAST:  # once for many tiny resources
                    pace.spend(8 * _ABREAST)
                row += count
        segments = 0
        for row in range(len(starts)):
            segments += opens[row]
            reaches[row] = segments
            starts[row] = reaches[starts[row]] - 1


def _first_past(
    found: memoryview, reaches: memoryview, first: int, starts: memoryview, row: int, count: int
) -> None:
    """For each of `count` rows from `row`, find the first row from `first` to reach past its start.

    The binary searches go abreast, and do not branch on what they find.
    """
    earliest, span = starts[row], count
    for index in range(count):
        earliest = min(earliest, starts[row + index])
    while row - span > first and reaches[row - span] > earliest:
        span *= 2
    low = max(first, row - span)
    for index in range(count):
        found[index] = low
    size = row + count - low
    while size > 1:
        half = size >> 1
        for index in range(count):
            is_later = reaches[found[index] + half - 1] <= starts[row + index]
            found[index] += native.either(is_later, half, 0)
        size -= half


def add_loads(loads: memoryview, tails: memoryview, heads: memoryview) -> None:
    """Count the rows over each segment into `loads`: zeros, one for each segment and one more."""
    with cython.nogil:
        for row in range(len(tails)):
            loads[tails[row]] += 1
            loads[heads[row]] -= 1
        load = 0
        for segment in range(len(loads)):
            load += loads[segment]
            loads[segment] = load


def close_up_segments(nodes: memoryview, loads: memoryview, capacities: memoryview) -> int:
    """Move the overfull segments to the front and count them. Renumber the nodes into `nodes`."""
    kept = 0
    with cython.nogil:
        for segment in range(len(loads)):
            load, capacity = loads[segment], capacities[segment]
            loads[kept], capacities[kept] = load, capacity
            kept += load > capacity
            nodes[segment + 1] = kept
    return kept


def close_up_rows(
    wanted: memoryview, nodes: memoryview, tails: memoryview, heads: memoryview, gains: memoryview
) -> int:
    """Move the wanted rows that still cover a segment to the front, on their new nodes.

    Returns how many those are, and leaves only them wanted.
    """
    kept = 0
    with cython.nogil:
        for row in range(len(tails)):
            tail, head = nodes[tails[row]], nodes[heads[row]]
            tails[kept], heads[kept], gains[kept] = tail, head, gains[row]
            wanted[row] &= tail < head
            kept += wanted[row]
    return kept


def best_for_one(
    best: memoryview, tails: memoryview, heads: memoryview, weights: memoryview
) -> None:
    """Write to `best` the largest total that one lane can have by each node.

    Requires that some row ends at each node but the first.
    """
    total = 0
    with cython.nogil:
        for row in range(len(tails)):
            total = max(total, best[tails[row]] + weights[row])
            best[heads[row]] = total


def take_most(
    mask: memoryview,
    tails: memoryview,
    heads: memoryview,
    bounds: memoryview,
    capacities: memoryview,
) -> None:
    """Set `mask` at each row that still fits. A row takes the free lane that was freed last."""
    nodes = heads[len(heads) - 1] + 1
    freed, has_freed = int64s(nodes), Bits(nodes)  # the lanes whose last row ends at each node
    few = int64s(_FEW_LANES)
    with cython.nogil:
        for resource in range(len(capacities)):
            if bounds[resource] == bounds[resource + 1]:
                continue
            unused = capacities[resource]
            if unused <= _FEW_LANES:
                _fill_few(mask, tails, heads, bounds[resource], bounds[resource + 1], few, unused)
                continue
            floor = heads[bounds[resource]]  # the lanes freed before it are another resource's
            for row in range(bounds[resource], bounds[resource + 1]):
                node = has_freed.last_before(tails[row] + 1)
                if node >= floor:
                    freed[node] -= 1
                    if not freed[node]:
                        has_freed.discard(node)
                elif unused:
                    unused -= 1
                else:
                    continue
                mask[row] = 1
                freed[heads[row]] += 1
                has_freed.add(heads[row])


def _fill_few(
    mask: memoryview,
    tails: memoryview,
    heads: memoryview,
    first: int,
    end: int,
    frees: memoryview,
    lanes: int,
) -> None:
    """Do the work of `take_most` for one resource with few lanes, with no branch on the data.

    `frees` holds the head of each lane's last row, in ascending order.
    """
    for lane in range(lanes):
        frees[lane] = 0
    for row in range(first, end):
        tail = tails[row]
        mask[row] = fits = frees[0] <= tail
        for lane in range(lanes - 1):
            moves_down = fits & (frees[lane + 1] > tail)
            frees[lane] = native.either(moves_down, frees[lane + 1], frees[lane])
        frees[lanes - 1] = native.either(fits, heads[row], frees[lanes - 1])


def number_lanes(
    lanes: memoryview, by_start: memoryview, tails: memoryview, heads: memoryview
) -> None:
    """Give each row, in the order `by_start`, the lowest lane that is free."""
    count, used, ended = len(lanes), 0, 0
    free = Bits(count)  # mirrored, so that the last member is the lowest lane
    with cython.nogil:
        for index in range(count):
            row = by_start[index]
            while heads[ended] <= tails[row]:
                free.add(count - 1 - lanes[ended])
                ended += 1
            mirrored = free.last_before(count)
            if mirrored < 0:
                lanes[row] = used
                used += 1
            else:
                lanes[row] = count - 1 - mirrored
                free.discard(mirrored)
