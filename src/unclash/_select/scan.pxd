cimport cython
from libc.stdint cimport int64_t, uint8_t

from unclash cimport _native as native

ctypedef Py_ssize_t Index

cdef Index _AHEAD


@cython.locals(first=Index, last=Index, resource=Index, index=Index, row=Index, pick=Index,
               coming=Index, picked=bint, free_at=int64_t, start=int64_t, reach=int64_t)
cpdef void mark_picks(uint8_t[::1] mask, const int64_t[::1] rows, const int64_t[::1] sizes,
                      const int64_t[::1] starts, const int64_t[::1] reaches) noexcept
