cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native

cdef int64_t _SMALL, _SLAB, _MAPPED, _HUGE_PAGE


@cython.final
cdef class Slabs:
    cdef int32_t[::1] slab32
    cdef int64_t[::1] slab64
    cdef Py_ssize_t taken32, taken64


cdef Slabs _shared

@cython.locals(slabs=Slabs, slab=int32_t[::1], large=int32_t[::1], first=Py_ssize_t)
cpdef int32_t[::1] int32s(int64_t length)

@cython.locals(slabs=Slabs, slab=int64_t[::1], large=int64_t[::1], first=Py_ssize_t)
cpdef int64_t[::1] int64s(int64_t length)

@cython.locals(new=int32_t[::1])
cpdef int32_t[::1] unfilled32s(int64_t length)

cpdef int32_t[::1] grown32(int32_t[::1] old, int64_t length)
cpdef int64_t[::1] grown64(int64_t[::1] old, int64_t length)

@cython.locals(new=int32_t[::1])
cpdef int32_t[::1] copied32(int32_t[::1] old, int64_t length)

@cython.locals(new=int64_t[::1])
cpdef int64_t[::1] copied64(int64_t[::1] old, int64_t length)

cdef object _resized(object owner, int64_t size)
cdef int64_t _in_huge_pages(int64_t size) noexcept
