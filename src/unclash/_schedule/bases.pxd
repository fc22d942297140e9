cimport cython
from libc.stdint cimport int32_t, uint64_t

from unclash cimport _native as native
from unclash._schedule.contents cimport Contents
from unclash._schedule.key_index cimport KeyIndex
from unclash._schedule.store cimport Store


cdef class ScheduleBase:
    cdef readonly Store _store
    cdef object _selected


cdef class SelectedBase:
    cdef readonly Store _store


@cython.final
cdef class _Keys:
    cdef Store store
    cdef bint forwards, done
    cdef uint64_t key_edits
    cdef int32_t handle


@cython.final
cdef class _Picks:
    cdef Store store
    cdef bint forwards, done
    cdef uint64_t edits
    cdef Py_ssize_t fetched
    cdef list batch

    @cython.locals(contents=Contents, left=Py_ssize_t, count=Py_ssize_t, rank=Py_ssize_t)
    cdef int _fetch(self) except -1
