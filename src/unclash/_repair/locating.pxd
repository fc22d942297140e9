cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native

ctypedef Py_ssize_t Index

cdef Index _FEW


@cython.locals(done=Py_ssize_t, index=Index, least=int64_t, greatest=int64_t, shift=int, base=int64_t, part=Index, value=int64_t,
               first=Index, left=Index, found=Index, step=Index)
cpdef void locate(int64_t[::1] times, Index size, int64_t[::1] values, Index count, int32_t[::1] out,
                  int32_t[::1] table) noexcept

@cython.locals(found=Py_ssize_t, descents=Py_ssize_t, index=Py_ssize_t, value=int64_t)
cdef Py_ssize_t _walk(int64_t[::1] times, Py_ssize_t size, int64_t[::1] values, Py_ssize_t count,
                      int32_t[::1] out) noexcept
