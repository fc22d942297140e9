cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._trees.avl cimport Node
from unclash._trees.keyed_trees cimport KeyedTrees


cdef class StartTree(KeyedTrees):
    cdef readonly Node root
    cdef readonly int64_t[::1] ends
    cdef readonly int32_t[::1] least_below

    cpdef void insert(self, Node node, int64_t start, int64_t end) noexcept
    cpdef void remove(self, Node node) noexcept

    @cython.locals(at=Py_ssize_t)
    cpdef void load(self, int32_t[::1] nodes, int64_t[::1] starts, int64_t[::1] ends) noexcept

    cpdef Node least(self) noexcept

    @cython.locals(remembered=Node, node=Node)
    cpdef Node first_from(self, int64_t time) noexcept

    cdef inline Node _least_of(self, Node left, Node right) noexcept

    @cython.locals(old=Node, least=Node)
    cdef bint _summarise(self, Node node) noexcept
