"""Arrays laid side by side, so that all the fields of one node arrive in one cache miss."""

from unclash._arrays import int64s


def interleaved(length: int, *arrays: memoryview) -> list[memoryview]:
    """Copies of int64 and int32 arrays, padded with zeros to `length`, as columns of one table.

    The int64 arrays must come first, so that each is aligned.
    """
    old = [memoryview(array) for array in arrays]
    words = -(-sum(array.itemsize for array in old) // 8)
    table = int64s(words * length).cast("B")
    columns, offset = [], 0
    for array in old:
        size = array.itemsize
        column = table.cast("q" if size == 8 else "i")[offset // size :: 8 * words // size]
        column[: len(array)] = array
        columns.append(column)
        offset += size
    return columns
