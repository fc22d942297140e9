"""Flat typed arrays: Python indexes them as memoryviews, and the compiled form as C arrays."""

import contextlib
import itertools
import mmap
import sys
from typing import Literal

# An array this large gets pages of its own, which cost nothing until they are touched.
MAPPED_BYTES = 1 << 16
# Random access to a larger one is bound by TLB misses, which huge pages avoid.
HUGE_PAGE_BYTES = 1 << 21
# Python resizes no mapping that was made with ACCESS_COPY, and Windows has no flags.
_PRIVATE = {"access": mmap.ACCESS_COPY} if sys.platform == "win32" else {"flags": mmap.MAP_PRIVATE}
# Arrays that all began on a page would put the items of one index in one set of the cache.
_STAGGER = 4096 + 5 * 64
_mappings = itertools.count()


def int32s(length: int) -> memoryview:
    return _zeros("i", 4 * length)


def int64s(length: int) -> memoryview:
    return _zeros("q", 8 * length)


def uint64s(length: int) -> memoryview:
    return _zeros("Q", 8 * length)


def grown(array: memoryview, length: int) -> memoryview:
    """Copy `array`, padded with zeros to `length`. A typed view forbids growing in place."""
    old = memoryview(array)
    new = _zeros(old.format, old.itemsize * length)  # type: ignore[arg-type]
    new[: len(old)] = old
    return new


def mapped(size: int) -> mmap.mmap:
    """Map zeroed pages. They are private, so that a forked process gets its own."""
    try:
        pages = mmap.mmap(-1, size, **_PRIVATE)
    except OSError as error:
        raise MemoryError(f"cannot allocate {size} bytes") from error
    if sys.platform == "linux" and size >= HUGE_PAGE_BYTES:
        with contextlib.suppress(OSError):  # a kernel without huge pages
            pages.madvise(mmap.MADV_HUGEPAGE)
    return pages


def _zeros(item: Literal["i", "q", "Q"], size: int) -> memoryview:
    if size < MAPPED_BYTES:
        return memoryview(bytearray(size)).cast(item)
    skipped = next(_mappings) * _STAGGER % MAPPED_BYTES
    return memoryview(mapped(skipped + size))[skipped:].cast(item)
