cimport cython
from libc.stdint cimport int64_t

from unclash cimport _native as native
from unclash._trees.avl cimport AvlTrees, Node


cdef class KeyedTrees(AvlTrees):
    cdef readonly int64_t[:] keys

    @cython.locals(before=Node, after=Node, other=Node)
    cpdef Node add(self, Node root, Node node, int64_t key) noexcept
