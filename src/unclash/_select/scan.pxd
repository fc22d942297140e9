cimport cython
from libc.stdint cimport int64_t, uint8_t

from unclash cimport _native as native

ctypedef Py_ssize_t Index


@cython.locals(first=Index, count=Index, resource=Index, index=Index, row=Index, picked=bint,
               free_at=int64_t, picked_start=int64_t, start=int64_t, reach=int64_t)
cpdef void mark_picks(uint8_t[::1] mask, int64_t[::1] rows, const int64_t[::1] sizes,
                      const int64_t[::1] starts, const int64_t[::1] reaches) noexcept
