cimport cython
from libc.stdint cimport int64_t

from unclash cimport _native as native
from unclash._times.axis cimport Axis


@cython.locals(ticks=int64_t[::1], reaches=int64_t[::1], kept=list, skipped=list,
               count=Py_ssize_t, row=Py_ssize_t, tick=int64_t, reach=int64_t, keep=bint)
cdef object _place_on(Axis axis, object rule, list starts, list ends, object name, bint skip)

cpdef object keep_at(list kept, Py_ssize_t index, object value)
