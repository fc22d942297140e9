cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from unclash cimport _native as native
from unclash._schedule cimport key_index
from unclash._schedule.contents cimport Contents
from unclash._times cimport placed
from unclash._times.axis cimport Axis


@cython.final
cdef class Store:
    cdef readonly Contents contents
    cdef readonly uint64_t edits, key_edits
    cdef readonly list journals
    cdef unsigned long owner

    @cython.locals(thread=cython.ulong)
    cdef inline int acquire(self) except -1

    cdef inline void release(self) noexcept

    @cython.locals(code=int64_t, pair=tuple, handle=int32_t, start=int64_t, reach=int64_t)
    cpdef int assign(self, object key, object interval) except -1

    @cython.locals(code=int64_t, handle=int32_t)
    cpdef object remove(self, object key)

    @cython.locals(code=int64_t, handle=int32_t)
    cdef bint is_selected(self, object key) except -1

    cdef Py_ssize_t count_selected(self) except -1

    @cython.locals(code=int64_t)
    cdef bint holds(self, object key) except -1

    @cython.locals(code=int64_t)
    cdef object read(self, object key)

    @cython.locals(handle=int32_t)
    cdef inline int32_t _handle(self, object key, int64_t code) except -1

    cdef inline int _put(self, int32_t handle, object key, int64_t code, int64_t start, int64_t reach, object kept) except -1

    @cython.locals(old=Contents, axis=Axis)
    cdef int _assign_any(self, int32_t handle, object key, int64_t code, tuple pair) except -1

    @cython.locals(old=Contents, new=Contents, axis=Axis)
    cdef int _assign_on_new_axis(self, int32_t handle, object key, int64_t code, tuple pair, object span) except -1

    cdef int _note(self, int64_t reach) except -1
    cdef int _note_everywhere(self) except -1
