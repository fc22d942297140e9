cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._mapping.contents cimport Contents
from unclash._planner.contents cimport PlannerContents
from unclash._planner.draft cimport Draft
from unclash._planner.weights cimport PlanWeights
from unclash._repair.largest_total cimport LargestTotal
from unclash._repair.lineup cimport Lineup
from unclash._repair.plan cimport Handle, Plan
from unclash._trees.btree cimport Index
from unclash._weights.scale cimport Scale

cdef int64_t _CEILING


cdef class ByTotal(PlannerContents):
    cdef LargestTotal totals
    cdef readonly Scale scale
    cdef readonly dict held, shelved
    cdef list unsure
    cdef bint must_solve

    cpdef Contents blank(self)

    @cython.locals(other=ByTotal)
    cdef int load_like(self, Contents model, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] reaches) except -1

    @cython.locals(is_fixed=bint)
    cpdef bint is_pinned(self, Handle handle) except -1

    @cython.locals(crowd=list, giant=Handle)
    cdef list pins_in_the_way(self, int64_t start, int64_t reach, Handle ignored)

    @cython.locals(plan=Plan, one=Handle)
    cdef list _among(self, dict handles, int64_t start, int64_t reach)

    @cython.locals(draft=Draft, giants=list)
    cpdef object price(self, int64_t start, int64_t reach)

    cdef int check_weight(self, Handle handle, object key, object weight) except -1
    cdef int withdraw(self, Handle handle) except -1

    @cython.locals(plan=LargestTotal, was_pinned=bint, worth=int64_t)
    cdef int offer(self, Handle handle, object weight, bint pinned) except -1

    @cython.locals(usual=Scale)
    cdef inline int64_t _count_in(self, object weight) except -1

    @cython.locals(plan=Plan, start=int64_t, reach=int64_t, holds=bint)
    cdef bint _set_aside(self, Handle handle, bint is_giant) except -1

    @cython.locals(start=int64_t, reach=int64_t)
    cdef int _review_outsiders(self, Handle handle, bint was_pinned, bint pinned) except -1

    cdef inline bint _may_need_scale(self) except -1
    cdef bint _is_coarse(self) except -1
    cdef int refresh(self) except -1

    @cython.locals(draft=Draft)
    cdef int _refine(self) except -1

    @cython.locals(draft=Draft)
    cpdef bint impose(self, dict sides, object exponent) except -1

    @cython.locals(draft=Draft)
    cdef int solve(self, Lineup lineup, int32_t[::1] wishes, object terms) except -1

    @cython.locals(plan=Plan, lineup=Lineup, wishes=int32_t[::1], has_sides=bint, index=Index, handle=Handle,
                   is_in=bint)
    cdef Draft _draft(self, dict sides)

    @cython.locals(plan=LargestTotal)
    cdef int _rescale(self, Draft draft, int exponent) except -1

    @cython.locals(plan=LargestTotal, most=int64_t, corrections=list, place=Index)
    cdef bint _repair_onto(self, Draft draft) except -1

    @cython.locals(plan=LargestTotal)
    cdef LargestTotal _solved(self, Draft draft)

    cdef int _adopt(self, Draft draft, LargestTotal plan) except -1
