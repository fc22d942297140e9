cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._trees.avl cimport Node
from unclash._trees.keyed_trees cimport KeyedTrees


cdef class IntervalTree(KeyedTrees):
    cdef readonly Node root
    cdef readonly int64_t[::1] ends
    cdef readonly KeyedTrees by_start, by_finish
    cdef readonly int32_t[::1] start_roots, finish_roots

    cpdef void insert(self, Node interval, int64_t start, int64_t end) noexcept
    cpdef void remove(self, Node interval) noexcept

    @cython.locals(at=Py_ssize_t)
    cpdef void load(self, int32_t[::1] intervals, int64_t[::1] starts, int64_t[::1] ends) noexcept

    @cython.locals(found=list, node=Node, split=int64_t)
    cpdef list covers(self, int64_t start, int64_t end)

    @cython.locals(other=Node)
    cdef inline int _report_by_finish(self, Node node, int64_t end, list found) except -1

    @cython.locals(other=Node)
    cdef inline int _report_by_start(
        self, Node node, int64_t start, int64_t end, list found
    ) except -1

    @cython.locals(heir=Node, passed=Node, interval=Node)
    cdef inline void _delete_node(self, Node node) noexcept

    @cython.locals(split=int64_t, interval=Node)
    cdef void _rotated(self, Node risen, Node fallen) noexcept

    @cython.locals(node=Node, start=int64_t, end=int64_t)
    cdef inline Node _home_of(self, Node interval) noexcept

    @cython.locals(start=int64_t, end=int64_t)
    cdef inline void _put(self, Node interval, Node node) noexcept

    cdef inline void _take(self, Node interval, Node node) noexcept
