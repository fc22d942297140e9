cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash._engines.ordered cimport Handle, OrderedEngine


cdef class Naive(OrderedEngine):
    cpdef int insert(self, Handle handle, int64_t start, int64_t end) except -1
    cpdef int remove(self, Handle handle) except -1
    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1

    @cython.locals(pick=Handle)
    cpdef bint is_selected(self, Handle handle) except -1
