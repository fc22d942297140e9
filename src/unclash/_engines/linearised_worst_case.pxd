cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._engines.linearised cimport LinearisedTree
from unclash._engines.ordered cimport Handle
from unclash._trees.euler_tour cimport EulerTours


cdef class LinearisedWorstCase(LinearisedTree):
    cdef readonly EulerTours tour

    @cython.locals(least=Handle, child=Handle)
    cpdef bint is_selected(self, Handle handle) except -1

    @cython.locals(least=Handle)
    cpdef Py_ssize_t count(self) except -1

    cdef void _add_vertex(self, Handle interval) noexcept
    cdef void _link(self, Handle child, Handle parent, bint compatible) noexcept
    cdef void _cut(self, Handle child) noexcept
    cdef int _load_edges(
        self, int32_t[::1] children, int32_t[::1] parents, int32_t[::1] weights
    ) except -1
    cdef int _reserve(self, Handle handle) except -1
