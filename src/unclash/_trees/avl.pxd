cimport cython
from libc.stdint cimport int32_t

from unclash cimport _native as native

ctypedef int32_t Node


cdef class AvlTrees:
    cdef readonly int32_t[:] left, right, up, heights
    cdef readonly Py_ssize_t capacity

    cpdef int reserve(self, Py_ssize_t node) except -1

    cpdef Node root_of(self, Node node) noexcept
    cpdef Node minimum(self, Node root) noexcept
    cpdef Node maximum(self, Node root) noexcept
    cpdef Node next(self, Node node) noexcept

    @cython.locals(parent=Node)
    cpdef Node previous(self, Node node) noexcept

    @cython.locals(parent=Node)
    cdef Node _next_above(self, Node node) noexcept

    @cython.locals(middle=Py_ssize_t, left=Node, right=Node)
    cpdef Node build(self, int32_t[::1] nodes, Py_ssize_t low, Py_ssize_t high) noexcept

    cpdef Node insert_between(self, Node root, Node before, Node node, Node after) noexcept

    @cython.locals(left=Node, right=Node, above=Node, heir=Node, shortened=Node)
    cpdef Node delete(self, Node root, Node node) noexcept

    @cython.locals(pivot=Node)
    cpdef Node concatenate(self, Node left, Node right) noexcept

    @cython.locals(parent=Node, before=Node, rest=Node, child=Node)
    cpdef Node split_before(self, Node node) noexcept

    @cython.locals(parent=Node)
    cdef inline Node _join(self, Node left, Node pivot, Node right) noexcept

    @cython.locals(parent=Node, left=Node, right=Node)
    cdef void _retrace(self, Node node) noexcept

    cdef inline void _lift(self, Node tall, Node inner, Node outer) noexcept

    @cython.locals(parent=Node)
    cdef inline void _rotate(self, Node node) noexcept

    @cython.locals(height=int32_t, changed=bint)
    cdef inline bint _refresh(self, Node node) noexcept

    cdef bint _summarise(self, Node node) noexcept
    cdef void _rotated(self, Node risen, Node fallen) noexcept

    cdef inline Node _plant(self, Node left, Node node, Node right) noexcept
    cdef inline Node _uproot(self, Node node) noexcept

    @cython.locals(parent=Node)
    cdef inline void _replace(self, Node old, Node new) noexcept

    cdef inline void _set_left(self, Node parent, Node child) noexcept
    cdef inline void _set_right(self, Node parent, Node child) noexcept
