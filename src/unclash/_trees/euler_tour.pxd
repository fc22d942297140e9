cimport cython
from libc.stdint cimport int32_t

from unclash cimport _native as native
from unclash._trees.avl cimport AvlTrees, Node


cdef class EulerTours(AvlTrees):
    cdef readonly int32_t[:] weights, sizes, sums

    cpdef int reserve_vertex(self, Node vertex) except -1

    @cython.locals(root=Node)
    cpdef void add(self, Node vertex) noexcept

    @cython.locals(before=Node)
    cpdef void link(self, Node root, Node parent, int32_t weight) noexcept

    @cython.locals(after=Node, before=Node)
    cpdef void cut(self, Node vertex) noexcept

    @cython.locals(tour=int32_t[::1], spans=int32_t[::1], free=int32_t[::1], at=Py_ssize_t,
                   vertex=Node, place=int32_t)
    cpdef int load(
        self, int32_t[::1] vertices, int32_t[::1] parents, int32_t[::1] weights
    ) except -1

    @cython.locals(position=int32_t, first=int32_t)
    cpdef bint is_on_path(self, Node vertex, Node descendant) noexcept

    cpdef int32_t depth(self, Node vertex) noexcept

    @cython.locals(total=int32_t, parent=Node)
    cdef inline int32_t _sum_to(self, Node bracket, int32_t[:] totals) noexcept

    cdef inline void _weigh(self, Node vertex, int32_t weight) noexcept

    @cython.locals(left=Node, right=Node, size=int32_t, total=int32_t, changed=bint)
    cdef bint _summarise(self, Node node) noexcept


cdef Py_ssize_t _opening(Py_ssize_t vertex) noexcept
cdef Py_ssize_t _closing(Py_ssize_t vertex) noexcept
