cimport cython
from libc.stdint cimport int64_t

from unclash cimport _native as native
from unclash._times cimport ticks

cdef int64_t _CEILING, _SMALL_SUM, _FINE_BITS
cdef double _SHORT


@cython.final
cdef class Scale:
    cdef readonly int exponent
    cdef readonly Py_ssize_t claims, giants, rounded, lengthy
    cdef readonly int64_t high_sum, low_sum
    cdef double power

    @cython.locals(twin=Scale)
    cpdef Scale copy(self)

    @cython.locals(factor=int64_t, is_large=bint, usual=Scale)
    cdef Scale made_usual(self)

    @cython.locals(is_plain=bint, worth=int64_t)
    cpdef int64_t count(self, object weight, int64_t sign) except -1

    @cython.locals(units=int64_t, back=double)
    cdef int64_t count_float(self, double value, int64_t sign) noexcept

    cdef inline int64_t _count_worth(self, int64_t worth, int64_t sign) noexcept
    cdef int64_t _exact_worth(self, object weight, int64_t sign) except -1

    @cython.locals(is_small=bint)
    cpdef bint is_coarse(self, int64_t total, bint has_giants) noexcept


cdef bint _is_lengthy(double value, double power) noexcept

@cython.locals(nearest=double)
cpdef tuple rank_of(object weight, bint highest_first)
