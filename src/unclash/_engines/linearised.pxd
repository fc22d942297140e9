cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._engines.ordered cimport Handle, OrderedEngine
from unclash._trees.link_cut cimport LinkCutTrees


cdef class LinearisedTree(OrderedEngine):
    @cython.locals(child=Handle)
    cpdef int insert(self, Handle handle, int64_t start, int64_t end) except -1

    @cython.locals(equivalent=Handle, compatible=Handle)
    cpdef int remove(self, Handle handle) except -1

    @cython.locals(count=Py_ssize_t, right=Py_ssize_t, at=Py_ssize_t, parents=int32_t[::1],
                   compatible=int32_t[::1])
    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1

    @cython.locals(right=Handle, following=Handle)
    cdef inline void _link_to_parent(self, Handle interval) noexcept

    @cython.locals(child=Handle, right=Handle, equivalent=bint)
    cdef inline Handle _equivalent_child(self, Handle interval) noexcept

    @cython.locals(child=Handle)
    cdef Handle _compatible_child(self, Handle interval) noexcept

    cdef void _add_vertex(self, Handle interval) noexcept
    cdef void _link(self, Handle child, Handle parent, bint compatible) noexcept
    cdef void _cut(self, Handle child) noexcept
    cdef int _load_edges(
        self, int32_t[::1] children, int32_t[::1] parents, int32_t[::1] weights
    ) except -1


cdef class Linearised(LinearisedTree):
    cdef readonly LinkCutTrees tree

    @cython.locals(least=Handle)
    cpdef bint is_selected(self, Handle handle) except -1

    @cython.locals(least=Handle)
    cpdef Py_ssize_t count(self) except -1

    cdef void _link(self, Handle child, Handle parent, bint compatible) noexcept
    cdef void _cut(self, Handle child) noexcept
    cdef int _load_edges(
        self, int32_t[::1] children, int32_t[::1] parents, int32_t[::1] weights
    ) except -1
    cdef int _reserve(self, Handle handle) except -1
