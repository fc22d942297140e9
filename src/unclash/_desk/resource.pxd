cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._desk.records cimport Entry, Record
from unclash._desk.seats cimport Seats
from unclash._mapping cimport key_index
from unclash._mapping.contents cimport Contents
from unclash._mapping.edit_log cimport EditLog
from unclash._mapping.feed cimport MappingFeed
from unclash._mapping.guard cimport Guard
from unclash._planner.contents cimport PlannerContents
from unclash._times.axis cimport Axis
from unclash._trees.btree cimport BTree
from unclash._weights.tally cimport Tally

cdef list _NO_FLIPS


@cython.final
cdef class Resource:
    cdef readonly object name
    cdef readonly int way
    cdef readonly bint is_schedule
    cdef readonly Guard guard
    cdef public Guard priced
    cdef public object build
    cdef public Seats seats
    cdef public Py_ssize_t count, exponent
    cdef Tally summed
    cdef bint is_unsummed
    cdef MappingFeed _feed

    @cython.locals(guard=Guard, contents=Contents, handle=int32_t, axis=Axis, old_start=int64_t,
                   old_reach=int64_t)
    cpdef bint put(self, object identity, object start, object end, object weight, bint pinned) except -1

    cpdef remove(self, object identity)
    cpdef listen(self)
    cpdef stop_listening(self)

    @cython.locals(log=EditLog, flipped=list, odd=dict)
    cpdef list take_flips(self)

    cpdef int32_t handle_of(self, object identity) except -1
    cpdef bint is_selected(self, object identity) except -1
    cpdef Py_ssize_t count_selected(self) except -1

    @cython.locals(contents=Contents, handle=int32_t, selected=bint, planner=PlannerContents)
    cpdef Record record(self, object identity, Entry entry)

    @cython.locals(tree=BTree, own=Py_ssize_t, other=Py_ssize_t)
    cdef int32_t _twin_beside(self, int32_t handle, int side) except -1

    @cython.locals(planner=PlannerContents, tally=Tally, copy=Tally)
    cpdef Tally tally(self)

    cpdef Py_ssize_t scale_exponent(self) except? -1
