cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash cimport _pool as pool
from unclash._repair.lineup cimport Lineup
from unclash._repair.plan cimport Handle, Plan
from unclash._trees.btree cimport Index
from unclash._trees.overlaps cimport Overlaps

cdef Index _MOST_SEALED, _AHEAD, _FIELDS, _STEP_WORK, _QUEUED_WORK


cdef class BestFirst(Plan):
    cdef readonly int64_t[:] ranks, witnesses, starts, ends, ages
    cdef readonly dict residues
    cdef int64_t next_age, steps, least_budget
    cdef bint has_given_up, has_unequal_ranks
    cdef Handle frontier
    cdef int32_t[::1] heap
    cdef int64_t[::1] sealed
    cdef Index heap_size, stride, sealed_count

    @cython.locals(other=BestFirst, records=int64_t[::1])
    cdef int take_records(self, object model, Index length) except -1

    @cython.locals(found=Overlaps, frontier=Handle, count=Index, size=Index, low=int64_t, high=int64_t,
                   ranks=int64_t[::1], index=Index, handle=Handle, is_open=bint, first=Index, bar=int64_t,
                   rank=int64_t, is_past=bint, has_residues=bint)
    cdef tuple unsettled(self)

    @cython.locals(picked=Index, flips=Index, index=Index, handle=Handle, change=int)
    cdef int adopt(self, Lineup lineup, int32_t[::1] states) except -1

    @cython.locals(index=Index)
    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1

    cdef inline void _record(self, Handle handle, int64_t start, int64_t end) noexcept
    cpdef int insert(self, Handle handle, int64_t start, int64_t end) except -1
    cdef int link(self, Handle handle, int64_t start, int64_t end) except -1
    cdef int unlink(self, Handle handle, int64_t end) except -1
    cdef bint outranks(self, Handle first, Handle second) except -1
    cpdef int withdraw(self, Handle handle) except -1
    cpdef int offer(self, Handle handle, int64_t worth, object residue, bint pinned) except -1

    cdef int64_t set_rank(self, Handle handle, int64_t rank, object residue, bint pinned) except? -1

    @cython.locals(was_in=bint)
    cdef inline int _make_idle(self, Handle handle) except -1

    @cython.locals(start=int64_t, end=int64_t, rank=int64_t, index=Index, other=Handle, witness=int64_t, is_unsure=bint)
    cdef inline int _wake_under(self, Handle handle) except -1

    @cython.locals(handle=Handle, witness=int64_t)
    cdef inline int _settle(self) except -1

    @cython.locals(work=int64_t, share=int64_t)
    cdef inline bint _goes_on(self, int steps) noexcept

    @cython.locals(low=int64_t, end=int64_t, high=int64_t, better=Index, index=Index, crowd=int64_t,
                   witness=int64_t, stride=int64_t, found=Overlaps)
    cdef inline int64_t _witness_against(self, Handle handle) except? -1

    @cython.locals(low=int64_t, end=int64_t, high=int64_t, count=Index, crowd=int64_t, worst=Handle,
                   index=Index, other=Handle, is_there=bint, stride=int64_t)
    cdef inline int _displace_under(self, Handle handle) except -1

    cdef inline bint _is_better(self, Handle first, Handle second) except -1
    cdef bint _wins_tie(self, Handle first, Handle second) except -1

    @cython.locals(place=Index)
    cdef inline int _push(self, Handle handle) except -1

    @cython.locals(best=Handle, last=Handle, place=Index, child=Index)
    cdef inline Handle _pop(self) except -1
