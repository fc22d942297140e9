"""Types that PyArrow reads as something else. A leaf is an array with no other nested in it."""

import struct
from collections.abc import Callable, Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from unclash._files.model.cells import Ints
from unclash._spelling import durations
from unclash._spelling.as_text import clock_text
from unclash._times.kinds import DAY

_PRINTED_DAYS = 30_000 * 365  # Arrow prints no date much further from 1970


def leaves(arrays: Iterable[pa.Array]) -> list[pa.Array]:
    """The arrays' leaves, in the order of Parquet's own columns."""
    found = []

    def note(leaf: pa.Array) -> pa.Array:
        found.append(leaf)
        return leaf

    for array in arrays:
        with_leaves(array, note)
    return found


def with_leaves(array: pa.Array, change: Callable[[pa.Array], pa.Array]) -> pa.Array:
    """The array with `change` applied to each leaf. Requires that the array is not a slice."""
    if isinstance(array, pa.ExtensionArray):
        changed = with_leaves(storage := array.storage, change)
        return array if changed is storage else changed
    if not pa.types.is_nested(kind := array.type):
        return change(array)
    is_struct = pa.types.is_struct(kind)
    old = [array.field(n) for n in range(kind.num_fields)] if is_struct else [array.values]
    new = [with_leaves(child, change) for child in old]
    if all(one is other for one, other in zip(old, new, strict=True)):
        return array
    fields = [kind.field(n).with_type(child.type) for n, child in enumerate(new)]
    if is_struct:
        kind = pa.struct(fields)
    elif pa.types.is_map(kind):
        kind = pa.map_(*new[0].type)
    elif pa.types.is_large_list(kind):
        kind = pa.large_list(fields[0])
    else:
        kind = pa.list_(fields[0], getattr(kind, "list_size", -1))
    return pa.Array.from_buffers(
        kind, len(array), array.buffers()[: kind.num_buffers], children=new
    )


def from_int96(fine: pa.Array, coarse: pa.Array) -> pa.Array:
    """The true times of an INT96 column, from two readings of it.

    The `fine` one, in nanoseconds, wraps round outside 1678 to 2261. The `coarse` one, in
    microseconds, loses digits.
    """
    wrapped, microseconds = _counts(fine), _counts(coarse)
    if (wrapped // 1000 == microseconds).all():
        return fine
    if not (rests := wrapped - microseconds * 1000).any():  # both wrap alike
        return coarse
    texts = zip(coarse.cast(pa.timestamp("us")).cast(pa.string()).to_pylist(), rests, strict=True)
    zone = "Z" if coarse.type.tz else ""
    return pa.array([text and f"{text}{rest:03}{zone}" for text, rest in texts], pa.string())


def from_interval(leaf: pa.Array) -> pa.Array:
    """Turn the bytes of Parquet's INTERVAL into text, which keeps its months."""

    def text(packed: bytes) -> str:
        months, days, milliseconds = struct.unpack("<3I", packed)
        return f"{months} months " * bool(months) + clock_text(days * DAY + milliseconds * 10**6)

    return pa.array([packed and text(packed) for packed in leaf.to_pylist()], pa.string())


def within_range(leaf: pa.Array) -> pa.Array:
    """The leaf in a type that holds those of its values that are out of Arrow's range.

    DuckDB writes 24:00 and infinite dates, and fastparquet writes any duration as a time.
    """
    kind = leaf.type
    if pa.types.is_time(kind):
        counts = _counts(leaf)
        if ((counts < 0) | (counts >= DAY // durations.UNITS[kind.unit])).any():
            return pc.if_else(leaf.is_valid(), pa.array(counts, pa.duration(kind.unit)), None)
    elif pa.types.is_date32(kind) or (pa.types.is_timestamp(kind) and kind.unit != "ns"):
        counts, unit = _counts(leaf), getattr(kind, "unit", "D")
        if (is_far := np.abs(counts) > _PRINTED_DAYS * DAY // durations.UNITS[unit.lower()]).any():
            near, far = pc.if_else(is_far, pa.scalar(None, kind), leaf), counts[is_far]
            texts = far.astype(f"M8[{unit}]").astype(str)
            if getattr(kind, "tz", None):
                near, texts = near.cast(pa.timestamp(unit, "UTC")), np.char.add(texts, "Z")
            endless = 2 ** (kind.bit_width - 1) - 1
            texts = np.select([far == endless, far == -endless], ["infinity", "-infinity"], texts)
            return pc.replace_with_mask(near.cast(pa.string()), is_far, pa.array(texts))
    return leaf


def _counts(leaf: pa.Array) -> Ints:
    integers = leaf.view(pa.int32() if leaf.type.bit_width == 32 else pa.int64())
    return np.asarray(integers.fill_null(0).to_numpy(), np.int64)
