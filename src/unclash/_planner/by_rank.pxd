cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._mapping.contents cimport Contents
from unclash._planner.contents cimport PlannerContents
from unclash._repair.best_first cimport BestFirst
from unclash._repair.lineup cimport Lineup
from unclash._times cimport ticks
from unclash._trees.btree cimport Index
from unclash._weights cimport scale

cdef Index _AHEAD


cdef class ByRank(PlannerContents):
    cdef BestFirst ranking
    cdef object first
    cdef bint highest_first

    cpdef Contents blank(self)
    cdef int offer(self, int32_t handle, object weight, bint pinned) except -1
    cdef int withdraw(self, int32_t handle) except -1
    cdef int refresh(self) except -1

    @cython.locals(ranks=int64_t[::1], is_few=bint, index=Index, handle=int32_t, pinned=bint, value=double, rank=int64_t)
    cdef int solve(self, Lineup lineup, int32_t[::1] wishes, object terms) except -1

    cdef int _solve_among(self, Lineup lineup, int64_t[::1] ranks) except -1
