cimport cython
from libc.stdint cimport int64_t, uint8_t

from unclash cimport _native as native
from unclash._select.kernels.pace cimport Pace

cdef int64_t LEFTWARDS, RIGHTWARDS, ROW_MASK


@cython.final
cdef class Network:
    cdef uint8_t[::1] selected
    cdef const uint8_t[::1] pinned
    cdef const int64_t[::1] tails, heads, weights
    cdef int64_t[::1] idle, first_slots, end_slots, arcs, arc_gains
    cdef int64_t nodes, rows, origin, last, first_row, end_row
    cdef bint has_pins, _has_arcs

    cdef void _rewind(self) noexcept
    @cython.locals(end=int64_t, origin=int64_t, row=int64_t, pins=int64_t)
    cdef bint next_stretch(self) noexcept nogil
    @cython.locals(segment=int64_t, row=int64_t)
    cdef void select_all(self, const int64_t[::1] loads, int64_t lanes) noexcept nogil
    cdef int64_t before(self, int64_t node, int64_t step) noexcept nogil
    cdef int64_t pins_of(self, int64_t step) noexcept nogil
    cdef int64_t gain_of(self, int64_t step) noexcept nogil
    @cython.locals(step=int64_t)
    cdef void send(self, int64_t source, int64_t node, int64_t[::1] steps) noexcept nogil
    @cython.locals(node=int64_t, row=int64_t, first=int64_t, slots=int64_t)
    cdef int lay_arcs(self, bint with_pins, Pace pace) except -1 nogil
    @cython.locals(tail=int64_t, head=int64_t, node=int64_t, slot=int64_t)
    cdef inline void _add_arc(self, int64_t row) noexcept nogil
    @cython.locals(slot=int64_t, last=int64_t)
    cdef inline void _remove_arc(self, int64_t node, int64_t row) noexcept nogil
