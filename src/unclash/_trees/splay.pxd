cimport cython
from libc.stdint cimport int32_t

from unclash cimport _native as native

ctypedef int32_t Node


cdef class SplayTrees:
    cdef readonly int32_t[:] left, right, up, totals

    cpdef int reserve(self, Py_ssize_t node) except -1
    cpdef void weigh(self, Node node, int32_t weight) noexcept
    cpdef int32_t total(self, Node node) noexcept
    cpdef bint find(self, Node member, Node node) noexcept
    cpdef Node maximum(self, Node node) noexcept

    @cython.locals(left=Node)
    cpdef Node predecessor(self, Node node) noexcept

    @cython.locals(before=Node)
    cpdef Node split_before(self, Node node) noexcept

    @cython.locals(after=Node)
    cpdef Node split_after(self, Node node) noexcept

    cpdef void join(self, Node member, Node head) noexcept

    @cython.locals(parent=Node, grandparent=Node, zig_zig=bint)
    cdef void splay(self, Node node) noexcept

    cdef inline Node _splay_last_below(self, Node node) noexcept
    cdef inline Node _detach(self, Node child, Node root) noexcept

    @cython.locals(parent=Node, grandparent=Node, inner=Node, lifted=int32_t)
    cdef inline void _rotate(self, Node node) noexcept
