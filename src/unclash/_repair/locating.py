"""Where each of many values falls among ascending times."""

from unclash import _native as native

_FEW = 256  # times, among which a binary search is as quick as a table


def locate(
    times: memoryview, size: int, values: memoryview, count: int, out: memoryview, table: memoryview
) -> None:
    """For each of `count` values, put in `out` how many of the first `size` times are at most it.

    `table` is scratch space, longer than `size`. It cuts the span of the times into equal parts,
    and says where each begins. So evenly spread times cost O(1) a value, and any cost O(log n).
    """
    if size < _FEW:
        for index in range(count):
            out[index] = native.count_until(times, size, values[index])
        return
    done = _walk(times, size, values, count, out)
    if done == count:
        return
    least, greatest, shift = times[1], times[size - 1], 1  # the first may stand for all before it
    while (greatest >> shift) - (least >> shift) >= size - 1:
        shift += 1
    base = least >> shift
    for part in range(size):
        table[part] = 0
    for index in range(1, size):
        table[(times[index] >> shift) - base + 1] += 1
    for part in range(1, size):
        table[part] += table[part - 1] + (part == 1)
    for index in range(done, count):
        value = values[index]
        part = (min(max(value, least), greatest) >> shift) - base
        first = table[part]
        left = table[part + 1] - first
        while left > 3:
            first += native.either(times[first + (left >> 1) - 1] <= value, left >> 1, 0)
            left -= left >> 1
        found = first
        for step in range(3):
            found += (step < left) & (times[min(first + step, size - 1)] <= value)
        out[index] = found


def _walk(times: memoryview, size: int, values: memoryview, count: int, out: memoryview) -> int:
    """Locate values while nearly all ascend, as the starts of equally long intervals do.

    Returns how many it has located.
    """
    found = descents = 0
    for index in range(count):
        value = values[index]
        while found < size and times[found] <= value:
            found += 1
        out[index] = found
        if found and times[found - 1] > value:
            if descents > index >> 5:
                return index
            out[index] = native.count_until(times, size, value)
            descents += 1
    return count
