cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash cimport _pool as pool

ctypedef int32_t Run

cdef int _LONG_WALK, _FIELDS, _BATCH


@cython.final
cdef class RunPaths:
    cdef int32_t[::1] records, late_runs, late_weights, climbers
    cdef Py_ssize_t late
    cdef readonly int32_t[:] left, right, up, previous, next, weights, totals, leaves
    cdef readonly int64_t[::1] exits
    cdef readonly Py_ssize_t capacity, used, free

    cpdef int reserve(self) except -1
    cdef int _lay_columns(self, int32_t[::1] records) except -1

    @cython.locals(run=Run)
    cpdef Run add(self, int32_t leaf, int32_t weight, int64_t exit_time) noexcept

    cpdef void discard(self, Run run) noexcept
    cpdef void cut_before(self, Run run) noexcept
    cpdef void cut_after(self, Run run) noexcept
    cpdef void join(self, Run tail, Run head) noexcept

    cpdef void reweigh(self, Run run, int32_t weight) noexcept

    @cython.locals(count=Py_ssize_t, climbing=Py_ssize_t, at=Py_ssize_t, depth=int, run=Run,
                   node=Run, change=int32_t)
    cpdef void count_weights(self) noexcept

    cdef inline void _set_climber(self, Py_ssize_t at, Run run, Run node, int32_t change) noexcept
    cpdef int32_t total(self, Run run) noexcept

    @cython.locals(node=Run, depth=int)
    cpdef Run root(self, Run run) noexcept

    @cython.locals(node=Run)
    cpdef Run last(self, Run run) noexcept

    cpdef int32_t weight_before(self, Run run) noexcept

    @cython.locals(found=Run, node=Run, reached=Run, depth=int)
    cpdef Run first_leaving_from(self, Run run, int64_t time) noexcept

    @cython.locals(node=Run, before=int32_t)
    cpdef Run holding(self, Run run, int32_t rank) noexcept

    cdef inline void _detach(self, Run root, Run child) noexcept

    @cython.locals(parent=Run, grandparent=Run, in_line=bint)
    cdef Run _splay(self, Run node) noexcept

    @cython.locals(parent=Run, grandparent=Run, moved=Run, whole=int32_t)
    cdef inline void _rotate(self, Run node) noexcept
