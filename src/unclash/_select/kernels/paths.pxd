cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

from unclash cimport _native as native
from unclash._select.kernels cimport network
from unclash._select.kernels.network cimport Network
from unclash._select.kernels.pace cimport Pace

cdef int64_t _NO_LOSS, _AHEAD, _CROWD, _WORK_TOLD_AT_ONCE
cdef int _TIED


@cython.final
cdef class Heap:
    cdef int64_t least, tag, _top
    cdef uint64_t _filled
    cdef uint8_t[::1] _done
    cdef int64_t[::1] _keys, _items, _tags, _nexts, _firsts

    cdef void restart(self, int64_t least) noexcept nogil
    @cython.locals(entry=int64_t)
    cdef inline void push(self, int64_t key, int64_t item, int64_t tag, bint is_wanted) noexcept nogil
    @cython.locals(item=int64_t)
    cdef inline int64_t pop(self) noexcept nogil
    @cython.locals(entry=int64_t)
    cdef inline int64_t pop_tied(self) noexcept nogil
    @cython.locals(entry=int64_t, kept=int64_t, least=int64_t, following=int64_t, is_live=bint)
    cdef inline void _spread(self, int bucket) noexcept nogil
    @cython.locals(differing=uint64_t, bucket=int, first=int64_t)
    cdef inline void _file(self, int64_t entry, int64_t key, bint is_wanted) noexcept nogil


@cython.final
cdef class Paths:
    cdef Network _net
    cdef Pace _pace
    cdef Heap _near, _far
    cdef int64_t[::1] gains, steps, _pins, _offered
    cdef uint8_t[::1] _settled

    @cython.locals(node=int64_t)
    cdef void clear(self) noexcept nogil
    @cython.locals(node=int64_t, origin=int64_t, unreached=int64_t, row=int64_t, head=int64_t, pins=int64_t, gain=int64_t)
    cdef int sweep(self) except -1 nogil
    cdef inline int64_t _idle_until(self, int64_t node, int64_t until) noexcept nogil
    @cython.locals(is_better=bint)
    cdef inline void _improve(self, int64_t node, int64_t pins, int64_t gain, int64_t step) noexcept nogil
    @cython.locals(other=int64_t, work=int64_t, ahead=int64_t)
    cdef int search(self, int64_t node) except -1 nogil
    @cython.locals(slot=int64_t)
    cdef inline void _prefetch(self, int64_t node, int64_t ahead) noexcept nogil
    @cython.locals(gain=int64_t, first=int64_t, end=int64_t, slot=int64_t, arc=int64_t)
    cdef inline int64_t _leave(self, int64_t node) noexcept nogil
    cdef inline int64_t _first_better(self, int64_t slot, int64_t last, int64_t gain) noexcept nogil
    @cython.locals(lost_pins=int64_t)
    cdef inline void _queue(self, int64_t before, int64_t node, int64_t gain, int64_t step) noexcept nogil
    @cython.locals(is_better=bint)
    cdef inline void _offer(self, int64_t node, int64_t gain, int64_t step) noexcept nogil
    @cython.locals(node=int64_t, step=int64_t, gain=int64_t)
    cdef int64_t _lose_more_pins(self) noexcept nogil
