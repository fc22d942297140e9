cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._planner.weights cimport PlanWeights
from unclash._repair.largest_total cimport LargestTotal
from unclash._repair.lineup cimport Lineup
from unclash._trees.btree cimport Index
from unclash._weights.scale cimport Scale
from unclash._weights.tally cimport Tally

cdef int64_t _CEILING
cdef Index _AHEAD


@cython.final
cdef class Draft:
    cdef Lineup lineup
    cdef PlanWeights weights
    cdef int32_t[::1] wishes, hopeless, states
    cdef int64_t[::1] worths
    cdef int64_t capacity
    cdef Scale scale
    cdef dict held, shelved

    @cython.locals(usual=Scale, index=Index)
    cdef object fitting_exponent(self, dict giants)

    @cython.locals(left_out=int32_t[::1], count=Index, tally=Tally, index=Index, handle=int32_t)
    cdef object finest_exponent(self, dict giants)

    cdef int take_scale(self, int exponent) except -1

    @cython.locals(hopeful_sum=int64_t, whole_sum=int64_t, index=Index, handle=int32_t, worth=int64_t, state=int,
                   most_held=Index)
    cdef bint _try_scale(self, int exponent) except -1

    @cython.locals(found=list, index=Index, handle=int32_t, worth=int64_t, is_pin=bint, was_pin=bint)
    cdef list corrections(self, LargestTotal plan, int64_t most)

    @cython.locals(index=Index)
    cdef list strays(self, LargestTotal plan)

    @cython.locals(lineup=Lineup)
    cdef int fill(self, LargestTotal plan, bint has_wishes) except -1

    @cython.locals(turn=int, index=Index, handle=int32_t, is_pin=bint)
    cdef bint _offer_in_turn(self, LargestTotal plan) except -1
