cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash cimport _pool as pool
from unclash._trees.btree cimport BTree, Index


@cython.final
cdef class Overlaps:
    cdef readonly BTree tree
    cdef readonly int64_t[::1] starts, ends
    cdef readonly int32_t[::1] handles

    @cython.locals(length=Index)
    cpdef int reserve(self, Index count) except -1

    @cython.locals(position=Index, leaf=Index, limit=Index, count=Index, at=Index, start=int64_t)
    cpdef Index find(self, int64_t low, int64_t high) except -1

    @cython.locals(node=Index, child=Index)
    cdef inline Index _next_leaf(self, Index leaf, int64_t time) noexcept

    @cython.locals(base=Index, position=Index)
    cdef inline Index _child_before(self, Index node, Index first, int64_t time) noexcept
