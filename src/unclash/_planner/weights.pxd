cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash cimport _pool as pool
from unclash._weights.scale cimport Scale
from unclash._weights.tally cimport BatchSum, Tally
from unclash._times cimport placed

cdef Py_ssize_t _MANY
cdef int64_t _SHORT
cdef double _NOT_PLAIN


@cython.final
cdef class PlanWeights:
    cdef int64_t[::1] wholes
    cdef list objects
    cdef public Tally positive, selected

    cpdef int reserve(self, Py_ssize_t handle) except -1
    cdef void prefetch(self, int32_t handle) noexcept

    @cython.locals(whole=int64_t)
    cpdef object get(self, int32_t handle)

    @cython.locals(whole=int64_t)
    cdef double as_float(self, int32_t handle) except? -1

    @cython.locals(value=double)
    cdef bint is_positive(self, int32_t handle) except -1

    @cython.locals(value=double, worth=int64_t)
    cdef int64_t count_on(self, Scale scale, int32_t handle) except -1

    @cython.locals(row=Py_ssize_t, positive=int32_t[::1], found=Py_ssize_t, handle=Py_ssize_t)
    cdef int load(self, int32_t[::1] handles, list weights, Py_ssize_t count) except -1

    @cython.locals(whole=int64_t)
    cdef inline int _store(self, int32_t handle, object weight) except -1

    @cython.locals(index=Py_ssize_t, batch=BatchSum, handle=int32_t, sign=int)
    cdef int add_to(self, Tally tally, int32_t[::1] handles, Py_ssize_t count) except -1

    cpdef int put(self, int32_t handle, object weight, bint is_selected) except -1

    @cython.locals(twin=PlanWeights)
    cpdef PlanWeights copy(self)


@cython.locals(value=double, others=Py_ssize_t)
cpdef bint are_plain(list weights, list pins) except -1
