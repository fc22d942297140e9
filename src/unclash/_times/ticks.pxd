cimport cpython.datetime as c
cimport cython
from libc.stdint cimport int64_t

from unclash cimport _native as native

cdef int64_t _LAST_DENSE_INT


@cython.locals(magnitude=int64_t)
cpdef int64_t float_tick(double value) noexcept

cpdef double tick_float(int64_t tick) noexcept
cpdef int64_t small_int_tick(int64_t value) noexcept
cpdef int64_t date_tick(c.date day) noexcept
cpdef int64_t clock_tick(c.time clock) noexcept
cpdef int64_t naive_tick(c.datetime moment) noexcept
cpdef object tick_naive(int64_t tick)
cpdef int64_t aware_tick(c.datetime moment) except? -1
cpdef int64_t duration_tick(c.timedelta delta) noexcept

@cython.locals(days=int64_t)
cdef int64_t _wall_tick(c.datetime moment) noexcept

cdef int64_t _microseconds(int64_t days, int hours, int minutes, int seconds) noexcept

@cython.locals(early=int, months=int, leap_days=int)
cdef int64_t _days_since_1970(int year, int month, int day) noexcept
