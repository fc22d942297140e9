"""Bulk builds: one sort, and one pass that fills each structure."""

from array import array
from collections.abc import Sequence

from unclash import _native as native
from unclash._arrays import int32s, int64s
from unclash._mapping import key_index
from unclash._mapping.contents import Contents
from unclash._mapping.key_index import UserKey
from unclash._memory import numpy_allocates
from unclash._times import placed
from unclash._times.axis import Kept
from unclash._times.placed import Placed

_FEW = 2000  # rows that Python sorts in less time than NumPy takes to import


def fill(
    contents: Contents,
    keys: list[UserKey] | None,
    rows: Placed,
    terms: object = None,
    ages: Sequence[int] = (),
) -> None:
    """Fill new contents as assigning the rows in turn would. Keys default to the rows' numbers.

    `terms` holds a planner's weights and pins; `Contents.load` gets it, paired with the rows'
    handles. `ages` ranks the rows by age, if that is not their order. It requires distinct keys.
    """
    count = len(rows.starts)
    if count == 0:
        return
    contents.axis = rows.axis
    handles = int32s(count)
    standing = _index_keys(contents, keys, rows.starts, rows.reaches, rows.kept, handles)
    if ages and standing is not None:
        raise ValueError("a key is repeated")
    order = _in_rule_order(rows, standing, ages)
    _load(contents, order, handles, rows.starts, rows.reaches, terms)


def _index_keys(
    contents: Contents,
    keys: list[UserKey] | None,
    starts: memoryview,
    reaches: memoryview,
    kept: list[Kept],
    handles: memoryview,
) -> list[int] | None:
    """Give each row its key's handle. If a key repeats, return the row that counts for each key."""
    index = contents.keys
    index.reserve(len(handles))
    standing = int32s(len(handles) + 1)  # by handle
    for row in range(len(handles)):
        key, code, handle = None, row, native.NIL
        if keys is not None:
            key = keys[row]
            code = key_index.code_of(key)
            handle = index.find(key, code)
        pair = kept[row] if row < len(kept) else None
        if handle == native.NIL:
            handle = index.next_handle(code)
            index.add(handle, key, code)
            standing[handle] = row
        elif (
            starts[row] != starts[standing[handle]]
            or reaches[row] != reaches[standing[handle]]
            or contents.ends_differ(pair, contents.kept_for(handle))
        ):
            standing[handle] = row
        if kept:
            placed.keep_at(contents.kept, handle, pair)
        handles[row] = handle
    if index.count == len(handles):
        return None
    return sorted(memoryview(standing)[1 : index.count + 1])


@numpy_allocates
def _in_rule_order(rows: Placed, standing: list[int] | None, ages: Sequence[int]) -> memoryview:
    """The rows that stand, or else all. Equal intervals go by their ages, or else as they come."""
    count = len(rows.starts)
    if count <= _FEW:
        order = sorted(range(count), key=ages.__getitem__) if ages else standing or range(count)
        order = sorted(order, key=rows.starts.__getitem__, reverse=True)
        return memoryview(array("q", sorted(order, key=rows.reaches.__getitem__)))
    import numpy as np

    from unclash._select.order import in_rule_order, ordered

    starts, reaches = np.asarray(rows.starts), np.asarray(rows.reaches)
    if standing is None and not ages:
        return in_rule_order(starts, reaches).data
    chosen = ordered(np.fromiter(ages, np.int64)) if ages else np.array(standing)
    return chosen[in_rule_order(starts[chosen], reaches[chosen])].astype(np.int64, copy=False).data


def _load(
    contents: Contents,
    order: memoryview,
    row_handles: memoryview,
    row_starts: memoryview,
    row_reaches: memoryview,
    terms: object,
) -> int:
    count = len(order)
    handles, starts, reaches = int32s(count), int64s(count), int64s(count)
    for index in range(count):
        row = order[index]
        handles[index] = row_handles[row]
        starts[index] = row_starts[row]
        reaches[index] = row_reaches[row]
    return contents.load(handles, starts, reaches, (row_handles, terms))
