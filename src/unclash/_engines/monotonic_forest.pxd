cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._engines.ordered cimport Handle, OrderedEngine
from unclash._trees.splay cimport SplayTrees


cdef class MonotonicForest(OrderedEngine):
    cdef readonly SplayTrees paths

    cpdef bint is_selected(self, Handle handle) except -1
    cpdef int insert(self, Handle handle, int64_t start, int64_t end) except -1
    cpdef int remove(self, Handle handle) except -1

    @cython.locals(at=Py_ssize_t)
    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1

    @cython.locals(least=Handle)
    cpdef Py_ssize_t count(self) except -1

    @cython.locals(last=Handle)
    cdef void _expose(self, Handle interval) noexcept

    @cython.locals(tail=Handle)
    cdef void _divert(self, Handle rival, Handle new) noexcept

    cdef void _add(self, Handle handle, int64_t start, int64_t end) noexcept
    cdef Handle _least(self) noexcept
    cdef Handle _right_compatible(self, Handle interval) noexcept
    cdef int _reserve(self, Handle handle) except -1
