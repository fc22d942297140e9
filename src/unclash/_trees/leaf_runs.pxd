cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from unclash cimport _native as native
from unclash cimport _pool as pool

ctypedef Py_ssize_t Index


@cython.final
cdef class LeafRuns:
    cdef readonly int32_t[::1] first, counts, rooms, runs, free
    cdef readonly int64_t[::1] masks
    cdef readonly Index used

    cpdef int reserve_leaves(self, Index count) except -1

    @cython.locals(count=Index, room=Index, block=Index, index=Index)
    cpdef int reserve(self, Index leaf) except -1

    @cython.locals(cell=Index)
    cpdef void add(self, Index leaf, int32_t run, uint64_t mask) noexcept

    @cython.locals(last=Index)
    cpdef void remove(self, Index leaf, Index cell) noexcept

    cpdef void prefetch(self, Index leaf) noexcept

    @cython.locals(entry=uint64_t, up_to_entry=uint64_t, cell=Index)
    cpdef int32_t run_beginning(self, Index leaf, Index slot) noexcept

    @cython.locals(cell=Index)
    cpdef uint64_t mask_of(self, Index leaf, int32_t run) noexcept

    @cython.locals(block=Index)
    cdef Index _new_block(self, Index length) except -1

    @cython.locals(length=Index)
    cdef void _free_block(self, Index leaf) noexcept
