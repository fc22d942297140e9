cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._repair cimport locating
from unclash._trees.overlaps cimport Overlaps

ctypedef Py_ssize_t Index

cdef int _FROM_LEFT, _FROM_RIGHT
cdef Index _AHEAD


@cython.final
cdef class Window:
    cdef int64_t[::1] times, prices, distances, costs, heap_keys
    cdef int32_t[::1] loads, first_arcs, via, lefts, rights, next_arcs, queue, heap_nodes
    cdef Index last, count, queued, heap_size
    cdef int64_t limit, bound, high

    @cython.locals(last=Index, probed=Index, index=Index, end=int64_t, previous=int64_t)
    cdef Index lay_out(self, Overlaps found, Index count, int64_t low, int64_t high, int64_t probe) noexcept

    cdef Index node_at(self, int64_t time) noexcept

    @cython.locals(low=int64_t, high=int64_t, node=Index, index=Index, handle=Index, left=Index, right=Index,
                   state=int64_t, surplus=int64_t, is_in=bint, ends_outside=bint, cost=int64_t, has_arc=bint,
                   tail=Index, is_clipped=bint)
    cdef void add_arcs(self, Overlaps found, int64_t[:] states, int64_t[:] prices, int64_t[:] surpluses,
                       int64_t limit) noexcept

    @cython.locals(node=Index, index=Index, handle=Index, right=Index, arrival=int64_t)
    cdef int64_t reprice(self, Overlaps found, int64_t[:] prices, int64_t[:] surpluses) noexcept

    @cython.locals(node=Index, current=int64_t, taken=Index, bound=int64_t)
    cdef int64_t search(self, Index source, Index target, int64_t capacity) noexcept

    @cython.locals(excess=int64_t, node=Index, arc=Index, key=int64_t)
    cdef void find_excess(self) noexcept

    cdef inline bint _is_outdone(self, Index arc, int64_t key) noexcept
    cdef inline int64_t _distance(self, Index node) noexcept

    @cython.locals(via=Index)
    cdef Index step_back(self, Index node) noexcept

    @cython.locals(price=int64_t, arc=Index, cost=int64_t, head=Index)
    cdef inline void _leave(self, Index node, int64_t current, int64_t capacity) noexcept

    cdef inline void _reach(self, Index node, int64_t distance, int64_t current, Index via) noexcept

    @cython.locals(place=Index)
    cdef inline void _push(self, Index node, int64_t distance) noexcept

    @cython.locals(node=Index, last=Index, place=Index, child=Index)
    cdef inline Index _pop(self) noexcept

    cdef inline void _lift(self, Index source, Index target) noexcept
