cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash cimport _pool as pool

cdef int64_t _HASH_MODULUS, _NO_CODE
cdef int32_t _SWEEP, _MOST_BITS, _FIRST_ROWS


@cython.locals(value=int64_t)
cpdef int64_t code_of(object key) except? -1


@cython.final
cdef class KeyIndex:
    cdef readonly int32_t[::1] buckets, old_buckets, chain, earlier, later
    cdef readonly int64_t[::1] codes
    cdef readonly list objects
    cdef readonly int32_t count, free, unswept
    cdef readonly int bits, old_bits

    @cython.locals(handle=int32_t, stored=int64_t)
    cpdef int32_t find(self, object key, int64_t code) except -1

    @cython.locals(code=int64_t)
    cpdef object key_of(self, int32_t handle)

    @cython.locals(handle=int32_t)
    cpdef int32_t next_handle(self, int64_t code) except -1

    @cython.locals(last=int32_t)
    cpdef void add(self, int32_t handle, object key, int64_t code) noexcept

    @cython.locals(code=int64_t, ahead=int32_t)
    cpdef object remove(self, int32_t handle)

    @cython.locals(twin=KeyIndex)
    cpdef KeyIndex copy(self)

    cpdef int reserve(self, Py_ssize_t count) except -1

    cdef int _add_rows(self, Py_ssize_t length) except -1
    cdef int _add_buckets(self, int bits) except -1

    @cython.locals(limit=int32_t, old=int32_t, handle=int32_t, behind=int32_t, bucket=Py_ssize_t)
    cdef void _sweep(self, int32_t count) noexcept

    cdef inline int32_t _first_with(self, int64_t code) noexcept
    cdef inline void _put_first(self, int64_t code, int32_t handle) noexcept


cdef Py_ssize_t _bucket(int64_t code, int bits) noexcept
