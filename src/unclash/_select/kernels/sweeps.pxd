cimport cython
from libc.stdint cimport int64_t, uint8_t

from unclash cimport _native as native
from unclash._select.kernels.bits cimport Bits
from unclash._select.kernels.pace cimport Pace

cdef int64_t _FEW_LANES, _ABREAST


@cython.locals(opens=uint8_t[::1], found=int64_t[::1], pace=Pace, resource=int64_t, first=int64_t, end=int64_t,
               row=int64_t, count=int64_t, index=int64_t, segments=int64_t)
cpdef find_nodes(int64_t[::1] starts, int64_t[::1] reaches, const int64_t[::1] bounds)

@cython.locals(earliest=int64_t, span=int64_t, index=int64_t, low=int64_t, size=int64_t, half=int64_t, is_later=bint)
cdef inline void _first_past(int64_t[::1] found, int64_t[::1] reaches, int64_t first, int64_t[::1] starts,
                             int64_t row, int64_t count) noexcept nogil

@cython.locals(row=int64_t, load=int64_t, segment=int64_t)
cpdef add_loads(int64_t[::1] loads, const int64_t[::1] tails, const int64_t[::1] heads)

@cython.locals(kept=int64_t, segment=int64_t, load=int64_t, capacity=int64_t)
cpdef int64_t close_up_segments(int64_t[::1] nodes, int64_t[::1] loads, int64_t[::1] capacities) except -1

@cython.locals(kept=int64_t, row=int64_t, tail=int64_t, head=int64_t)
cpdef int64_t close_up_rows(uint8_t[::1] wanted, const int64_t[::1] nodes, int64_t[::1] tails,
                            int64_t[::1] heads, int64_t[::1] gains) except -1

@cython.locals(row=int64_t, total=int64_t)
cpdef best_for_one(int64_t[::1] best, const int64_t[::1] tails, const int64_t[::1] heads, const int64_t[::1] weights)

@cython.locals(nodes=int64_t, freed=int64_t[::1], few=int64_t[::1], has_freed=Bits, resource=int64_t, unused=int64_t,
               floor=int64_t, row=int64_t, node=int64_t)
cpdef take_most(uint8_t[::1] mask, const int64_t[::1] tails, const int64_t[::1] heads,
                const int64_t[::1] bounds, const int64_t[::1] capacities)

@cython.locals(lane=int64_t, row=int64_t, tail=int64_t, fits=bint, moves_down=bint)
cdef void _fill_few(uint8_t[::1] mask, const int64_t[::1] tails, const int64_t[::1] heads, int64_t first,
                    int64_t end, int64_t[::1] frees, int64_t lanes) noexcept nogil

@cython.locals(count=int64_t, used=int64_t, ended=int64_t, free=Bits, index=int64_t, row=int64_t, mirrored=int64_t)
cpdef number_lanes(int64_t[::1] lanes, const int64_t[::1] by_start, const int64_t[::1] tails, const int64_t[::1] heads)
