cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native


cdef class Engine:
    cdef readonly bint monotonic
    cdef list _walked

    cpdef int insert(self, int32_t handle, int64_t start, int64_t end) except -1
    cpdef int remove(self, int32_t handle) except -1
    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1
    cpdef bint is_selected(self, int32_t handle) except -1
    cpdef int64_t start_of(self, int32_t handle) except? -1
    cpdef int64_t end_of(self, int32_t handle) except? -1
    cpdef int32_t first_from(self, int64_t time) except -1
    cpdef int32_t following(self, int32_t handle) except -1
    cpdef int32_t nested_with(self, int64_t start, int64_t end, int32_t ignored) except -1

    cpdef Py_ssize_t count(self) except -1
    cpdef list picks(self, Py_ssize_t rank, Py_ssize_t count)
    cpdef Py_ssize_t count_between(self, int64_t low, int64_t high) except -1

    @cython.locals(walk=list, count=Py_ssize_t)
    cpdef int32_t last_between(self, int64_t low, int64_t high) except -1

    @cython.locals(picks=list, handle=int32_t, end=int64_t)
    cpdef list walk(self, int64_t low, int64_t high)

    cdef list _selection(self)
    cdef void _forget_walk(self) noexcept
