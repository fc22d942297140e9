cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._engines.monotonic_forest cimport MonotonicForest
from unclash._engines.ordered cimport Handle
from unclash._trees.interval_tree cimport IntervalTree
from unclash._trees.start_tree cimport StartTree


cdef class Forest(MonotonicForest):
    cdef readonly StartTree by_start
    cdef readonly IntervalTree interval_tree

    @cython.locals(covering=list, cover=Handle)
    cpdef int insert(self, Handle handle, int64_t start, int64_t end) except -1

    cpdef int remove(self, Handle handle) except -1

    @cython.locals(count=Py_ssize_t, at=Py_ssize_t, old=Py_ssize_t, new_handles=int32_t[::1],
                   new_starts=int64_t[::1], new_ends=int64_t[::1])
    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1

    cpdef Handle first_from(self, int64_t time) except -1

    @cython.locals(rival=Handle)
    cdef inline Handle _next_not_covering(self, int64_t start, int64_t end) noexcept

    cdef Handle _least(self) noexcept
    cdef Handle _right_compatible(self, Handle interval) noexcept
    cdef int _reserve(self, Handle handle) except -1
