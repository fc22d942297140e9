cimport cython
from libc.stdint cimport int64_t

from unclash cimport _native as native
from unclash._trees.avl cimport Node
from unclash._trees.search_tree cimport SearchTree


cdef class LatestStartTree(SearchTree):
    cdef readonly int64_t[::1] latest

    cpdef Node first_from(self, int64_t time) noexcept

    @cython.locals(node=Node, end=int64_t)
    cpdef Node right_compatible(self, Node interval) noexcept

    @cython.locals(left=Node)
    cdef inline Node _first_below(self, Node node, int64_t time) noexcept

    @cython.locals(old=int64_t, below=int64_t)
    cdef bint _summarise(self, Node node) noexcept
