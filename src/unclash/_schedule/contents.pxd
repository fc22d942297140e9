cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._engines.engine cimport Engine
from unclash._schedule.key_index cimport KeyIndex
from unclash._times cimport placed
from unclash._times.axis cimport Axis


@cython.final
cdef class Contents:
    cdef readonly object rule, engine_name
    cdef readonly Engine engine
    cdef readonly KeyIndex keys
    cdef readonly Axis axis
    cdef readonly list kept

    @cython.locals(handle=int32_t)
    cdef int add(self, object key, int64_t code, int64_t start, int64_t reach, object kept) except -1

    @cython.locals(old_start=int64_t, old_reach=int64_t)
    cdef int move(self, int32_t handle, int64_t start, int64_t reach, object kept) except -1

    cdef object remove(self, int32_t handle)

    @cython.locals(other=int32_t)
    cdef int refuse_nested(self, object key, int64_t start, int64_t reach, object kept, int32_t ignored) except -1

    cdef bint ends_differ(self, object kept, object other) except -1
    cdef int _restore(self, int32_t handle, int64_t start, int64_t reach, object kept) except -1
    cpdef object kept_for(self, int32_t handle)

    @cython.locals(start=int64_t, reach=int64_t)
    cpdef object interval(self, int32_t handle)

    cpdef object span(self, int32_t handle)
    cpdef list keys_of(self, list handles)

    @cython.locals(handles=list, handle=int32_t)
    cpdef list by_insertion(self)

    @cython.locals(handles=list, handle=int32_t)
    cpdef list in_rule_order(self)

    @cython.locals(order=list, handles=int32_t[::1], starts=int64_t[::1], reaches=int64_t[::1],
                   index=Py_ssize_t, handle=int32_t, twin=Contents)
    cpdef Contents copy(self)

    @cython.locals(order=list, handles=int32_t[::1], starts=int64_t[::1], reaches=int64_t[::1],
                   kept=list, index=Py_ssize_t, rebuilt=Contents)
    cdef Contents on_axis(self, Axis axis, int32_t ignored)
