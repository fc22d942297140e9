cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash cimport _pool as pool
from unclash._repair.lineup cimport Lineup
from unclash._repair.plan cimport Handle, Plan
from unclash._repair.window cimport Window
from unclash._trees.btree cimport Index
from unclash._trees.overlaps cimport Overlaps

cdef int64_t _NO_LIMIT
cdef Index _LEAST_MARGIN, _PREFETCHED, _AHEAD, _MOST_PLACES, _FIELDS, _SMALL
cdef list _spare_windows
cdef Window _NO_WINDOW


cdef class LargestTotal(Plan):
    cdef readonly int64_t[:] worths, prices, surpluses
    cdef readonly int64_t total, worth_sum, price_sum
    cdef Window window
    cdef Index margin, large_window, source, target
    cdef bint went_far

    @cython.locals(other=LargestTotal, window=Window, records=int64_t[::1])
    cdef int take_records(self, object model, Index length) except -1

    @cython.locals(total=int64_t, worth_sum=int64_t, picked=Index, price_sum=int64_t, index=Index, handle=Handle,
                   worth=int64_t, tail=Index, longest=Index)
    cdef int adopt(self, Lineup lineup, int64_t[::1] worths, int32_t[::1] states, int64_t[::1] prices) except -1

    @cython.locals(factor=int64_t)
    cdef bint shift_point(self, Index places) except -1

    @cython.locals(most=int64_t, handle=Index)
    cdef bint _multiply(self, int64_t factor) noexcept

    @cython.locals(found=Overlaps, count=Index, before=int64_t, until_end=int64_t, until_start=int64_t, index=Index,
                   handle=Handle, state=int64_t, worth=int64_t, price=int64_t)
    cdef bint _divide(self, int64_t divisor) except -1

    cdef int prepare(self, Index handle) except -1
    cdef inline int _borrow_window(self) except -1

    @cython.locals(window=Window)
    cdef int finish(self) except -1

    cdef bint is_near_overflow(self) noexcept

    @cython.locals(price=int64_t, index=Index, other=Handle)
    cdef int link(self, Handle handle, int64_t start, int64_t end) except -1

    @cython.locals(price=int64_t, heir=Index, later=int64_t, index=Index)
    cdef int unlink(self, Handle handle, int64_t end) except -1

    cdef bint outranks(self, Handle first, Handle second) except -1

    @cython.locals(was_in=bint, gain=int64_t, surplus=int64_t, is_beaten=bint, is_in=bint, limit=int64_t)
    cpdef int offer(self, Handle handle, int64_t worth, object residue, bint pinned) except -1

    @cython.locals(gain=int64_t, is_many=bint, handle=Handle)
    cpdef bint exchange(self, list handles) except -1

    @cython.locals(handle=Handle)
    cdef int _switch(self, list handles) except -1

    @cython.locals(price=int64_t, node=Index)
    cpdef int64_t price(self, int64_t start, int64_t end) except -1

    @cython.locals(cost=int64_t)
    cdef object price_without(self, Handle pin, int64_t start, int64_t end)

    @cython.locals(start=int64_t)
    cdef inline bint _fits(self, Handle handle) except -1

    @cython.locals(position=Index, start=int64_t, end=int64_t, is_found=bint, node=Index, index=Index,
                   other=Handle, comes_in=bint)
    cdef inline bint _repair(self, Handle handle, int64_t limit, bint makes_room) except -1

    @cython.locals(low=int64_t, high=int64_t, count=Index)
    cdef int trim_all(self) except -1

    cdef void _trim(self) noexcept

    @cython.locals(window=Window, count=Index, index=Index, reach=Index, first_count=Index, low=int64_t, high=int64_t, left=Index, right=Index,
                   distance=int64_t, change=Index)
    cdef inline int64_t _search(self, int64_t start, int64_t end, int64_t limit, bint makes_room, int64_t probe) except -1
