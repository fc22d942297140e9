cimport cython
from libc.stdint cimport int64_t

from unclash cimport _native as native

ctypedef Py_ssize_t Index

cdef int _MOST_DIGIT_BITS


@cython.locals(floor=int64_t, row=Index)
cpdef void pack(int64_t[::1] packed, const int64_t[::1] values, int64_t least, int dropped, int row_bits) noexcept

@cython.locals(bits=int, passes=int, turn=int)
cpdef int sort_by_bits(int64_t[::1] items, int64_t[::1] spare, int low, int high) except -1

@cython.locals(mask=int64_t, index=Index, total=int64_t, digit=Index, item=int64_t, place=int64_t)
cdef void _distribute(int64_t[::1] source, int64_t[::1] target, int shift, int bits, int64_t[::1] places) noexcept
