cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._repair cimport locating
from unclash._trees.btree cimport Index


@cython.final
cdef class Lineup:
    cdef readonly int32_t[::1] handles, tails
    cdef readonly int64_t[::1] starts, ends
    cdef readonly Index count

    @cython.locals(tails=int32_t[::1], table=int32_t[::1])
    cdef int find_tails(self) except -1

    @cython.locals(crowds=int32_t[::1], members=Index, index=Index, load=Index, seen=Index)
    cdef int32_t[::1] crowds_before(self, int32_t[::1] states, int least_state, int64_t size)

    @cython.locals(crowds=int32_t[::1], flags=int32_t[::1], index=Index)
    cpdef int32_t[::1] over_crowds(self, int32_t[::1] states, int least_state, int64_t size)

    @cython.locals(crowds=int32_t[::1], tick=Index, index=Index)
    cdef list excess_pins(self, int32_t[::1] states, int64_t capacity)

    @cython.locals(prices=int64_t[::1], index=Index, place=Index)
    cpdef int64_t[::1] prices_by_index(self, int64_t[::1] ticks, int64_t[::1] amounts)

    @cython.locals(crowds=int32_t[::1], latest=int32_t[::1], prices=int64_t[::1], index=Index, tick=Index,
                   is_out=bint)
    cpdef int64_t[::1] piercing_prices(self, int32_t[::1] states, int64_t capacity, int64_t worth)
