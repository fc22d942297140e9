"""The arrays that a structure keeps: cheap to own when small, and cheap to grow when large.

An array of `_arrays` costs 600 bytes of objects, and a schedule has thirty arrays. So a small one
is cut from a shared *slab*, which is freed when the last array cut from it is. A large one grows
by remapping its pages, where copying them would stall one edit for many milliseconds.

A new array gets huge pages, which suit a bulk build. The part that remapping adds does not: the
first touch of a huge page can take 5 ms in a virtual machine, and one edit may touch six.

Call each function as `pool.name`, with `from unclash cimport _pool as pool` in the .pxd: through
Python, they save nothing. Arrays that live for one call belong in `_arrays`, as they would waste
the room of a slab. For records of k fields keep one array, and take `table[field::k]` of it anew
whenever it has grown.
"""

import array
import contextlib
import mmap
import threading
from typing import cast

from unclash import _arrays
from unclash import _native as native

_SMALL = 64  # the most items that are cut from a slab
_SLAB = 1024  # items
_MAPPED, _HUGE_PAGE = _arrays.MAPPED_BYTES, _arrays.HUGE_PAGE_BYTES


class Slabs:
    """The current slab of each item type, and how many of its items are taken."""

    def __init__(self) -> None:
        self.slab32, self.taken32 = _arrays.int32s(0), _SLAB + 1
        self.slab64, self.taken64 = _arrays.int64s(0), _SLAB + 1


class _OfThread(threading.local):
    def __init__(self) -> None:
        self.slabs = Slabs()


class _Anchor(array.array):  # type: ignore[type-arg]
    """An empty array that keeps a mapping alive. A view of the mapping itself would forbid resizing
    it, so a view is taken of the anchor, and then aimed at the mapping."""

    pages: mmap.mmap


# With a GIL, no thread can run between the reading and the writing of `taken`.
_shared, _of_thread = Slabs(), _OfThread()


def int32s(length: int) -> memoryview:
    """A new array of zeros."""
    if native.REMAPS and 4 * length >= _MAPPED:
        pages = _arrays.mapped(_in_huge_pages(4 * length))
        large = _anchored("i", pages)
        native.aim32(large, pages, length)
        return large
    if length > _SMALL:
        return _arrays.int32s(length)
    slabs = _of_thread.slabs if native.NO_GIL else _shared
    while True:
        slab, first, slabs.taken32 = slabs.slab32, slabs.taken32, slabs.taken32 + length
        if first + length <= _SLAB:
            return slab[first : first + length]
        slabs.slab32, slabs.taken32 = _arrays.int32s(_SLAB), 0


def int64s(length: int) -> memoryview:
    """A new array of zeros."""
    if native.REMAPS and 8 * length >= _MAPPED:
        pages = _arrays.mapped(_in_huge_pages(8 * length))
        large = _anchored("q", pages)
        native.aim64(large, pages, length)
        return large
    if length > _SMALL:
        return _arrays.int64s(length)
    slabs = _of_thread.slabs if native.NO_GIL else _shared
    while True:
        slab, first, slabs.taken64 = slabs.slab64, slabs.taken64, slabs.taken64 + length
        if first + length <= _SLAB:
            return slab[first : first + length]
        slabs.slab64, slabs.taken64 = _arrays.int64s(_SLAB), 0


def unfilled32s(length: int) -> memoryview:
    """A new array of zeros that later edits will fill, and that therefore has no huge pages."""
    new = int32s(length)
    _resized(native.owner32(new), 4 * length)
    return new


def grown32(old: memoryview, length: int) -> memoryview:
    """The array, padded with zeros to at least `length`.

    Write `self.a = pool.grown32(self.a, n)`, and keep no other view of the array: unless this
    raises, the old memory may be gone.
    """
    if length <= len(old):
        return old
    pages = _resized(native.owner32(old), 4 * length)
    if pages is None:
        return copied32(old, length)
    native.aim32(old, pages, length)
    return old


def grown64(old: memoryview, length: int) -> memoryview:
    """Grow an array of int64, as `grown32` grows one of int32."""
    if length <= len(old):
        return old
    pages = _resized(native.owner64(old), 8 * length)
    if pages is None:
        return copied64(old, length)
    native.aim64(old, pages, length)
    return old


def copied32(old: memoryview, length: int) -> memoryview:
    """A copy of the array, padded with zeros. Requires `length >= len(old)`."""
    new = int32s(length)
    native.copy32(new, old, len(old))
    return new


def copied64(old: memoryview, length: int) -> memoryview:
    """Copy an array of int64, as `copied32` copies one of int32."""
    new = int64s(length)
    native.copy64(new, old, len(old))
    return new


def _anchored(item: str, pages: mmap.mmap) -> memoryview:
    """An empty view, whose owner keeps `pages` alive."""
    anchor = _Anchor(item)
    anchor.pages = pages
    return cast(memoryview, anchor)


def _resized(owner: object, size: int) -> mmap.mmap | None:
    """The owner's mapping, now at least `size` bytes long, or None if the owner is no anchor."""
    if not isinstance(owner, _Anchor):
        return None
    try:
        owner.pages.resize(_in_huge_pages(size))
    except OSError as error:
        raise MemoryError(f"cannot allocate {size} bytes") from error
    with contextlib.suppress(OSError):  # a kernel without huge pages
        owner.pages.madvise(mmap.MADV_NOHUGEPAGE)
    return owner.pages


def _in_huge_pages(size: int) -> int:
    """Round a large size up. Linux aligns such a mapping, and so can move huge pages whole."""
    if size < _HUGE_PAGE:
        return size
    return (size + _HUGE_PAGE - 1) // _HUGE_PAGE * _HUGE_PAGE
