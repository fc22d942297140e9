cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._trees.avl cimport AvlTrees, Node


cdef class SearchTree(AvlTrees):
    cdef readonly Node root
    cdef readonly int64_t[:] starts, ends

    @cython.locals(before=Node, after=Node)
    cpdef void insert(self, Node node, int64_t start, int64_t end) noexcept

    cpdef void remove(self, Node node) noexcept

    @cython.locals(at=Py_ssize_t)
    cpdef void load(self, int32_t[::1] nodes, int64_t[::1] starts, int64_t[::1] ends) noexcept

    cpdef Node least(self) noexcept
    cpdef bint may_follow(self, Node first, Node second) noexcept

    @cython.locals(found=Node, node=Node)
    cpdef Node first_from(self, int64_t time) noexcept

    cpdef Node right_compatible(self, Node interval) noexcept

    @cython.locals(found=Node, node=Node, start=int64_t)
    cpdef Node left_compatible(self, Node interval) noexcept

    @cython.locals(before=Node, after=Node)
    cpdef Node nested_with(self, int64_t start, int64_t end, Node ignored) noexcept

    @cython.locals(before=Node, after=Node, node=Node)
    cdef inline (Node, Node) _neighbours(self, int64_t start, int64_t end) noexcept
