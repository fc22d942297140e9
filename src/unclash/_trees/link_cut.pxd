cimport cython
from libc.stdint cimport int32_t

from unclash cimport _native as native
from unclash._trees.splay cimport Node, SplayTrees


@cython.final
cdef class LinkCutTrees(SplayTrees):
    cpdef void link(self, Node root, Node parent, int32_t weight) noexcept
    cpdef void cut(self, Node node) noexcept

    @cython.locals(at=Py_ssize_t)
    cpdef int load(self, int32_t[::1] nodes, int32_t[::1] parents, int32_t[::1] weights) except -1

    @cython.locals(below=Node, above=Node)
    cpdef void expose(self, Node node) noexcept

    cpdef int32_t depth(self, Node node) noexcept
    cdef inline void _hang(self, Node node, Node parent, int32_t weight) noexcept
