cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from unclash cimport _native as native
from unclash._engines.engine cimport Engine
from unclash._trees.btree cimport BTree, Index
from unclash._trees.leaf_runs cimport LeafRuns
from unclash._trees.run_paths cimport Run, RunPaths

ctypedef uint64_t Mask

cdef Index _AHEAD


# Cython lets no final class override a method. `inline` makes each private method final instead.
cdef class Blocked(Engine):
    cdef readonly BTree tree
    cdef readonly LeafRuns table
    cdef readonly RunPaths paths
    cdef readonly bint exposed
    cdef readonly Run main
    cdef readonly int64_t main_exit

    @cython.locals(leaf=Index, slot=Index, first=Index, cell=Index, contains_previous=bint)
    cpdef int insert(self, int32_t handle, int64_t start, int64_t end) except -1

    @cython.locals(leaf=Index, slot=Index, first=Index, cell=Index, mask=Mask)
    cpdef int remove(self, int32_t handle) except -1

    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1
    cdef inline int _split(self, Index leaf) except -1

    @cython.locals(first=Index, cell=Index, before=Mask)
    cdef inline void _offer_to_runs(self, Index leaf, Index slot, int64_t start) noexcept

    @cython.locals(rival=Index, first=Index, cell=Index, entry=Index)
    cdef inline void _divert_edges(self, Index leaf, Index slot, int64_t start) noexcept

    cdef inline void _cut_if_free(self, Run tail, int64_t start) noexcept

    @cython.locals(base=Index, old=Mask, mask=Mask, free_at=int64_t, run=Run)
    cdef inline void _rescan(self, Index leaf, Index cell, Index slot) noexcept

    cdef inline void _drop(self, Index leaf, Index cell) noexcept
    cdef inline void _drop_all(self, Index leaf) noexcept

    @cython.locals(steps=Index, tail=Run, entry=Index)
    cdef inline Run _expose(self, Run run) except -1

    @cython.locals(entry=Index)
    cdef inline Run _main_path(self) except -1

    @cython.locals(leaf=Index, slot=Index, run=Run, mask=Mask)
    cdef inline Run _run_at(self, Index position) except -1

    @cython.locals(base=Index, mask=Mask, free_at=int64_t, slot=Index, end=int64_t, picked=Mask)
    cdef inline Mask _walk_leaf(self, Index leaf, Index entry) noexcept

    cdef inline int64_t _exit_of(self, Index leaf, Mask mask) noexcept
    cdef inline Mask _mask_of(self, Run run) noexcept

    @cython.locals(leaf=Index, main=Run, slot=Index, by_any=Mask, by_all=Mask, first=Index,
                   cell=Index, run=Run)
    cpdef bint is_selected(self, int32_t handle) except -1

    @cython.locals(main=Run)
    cpdef Py_ssize_t count(self) except -1

    @cython.locals(handles=list, run=Run, mask=Mask, base=Index, _=Index)
    cpdef list picks(self, Py_ssize_t rank, Py_ssize_t count)

    @cython.locals(first=Run, run=Run, inside=Index)
    cpdef Py_ssize_t count_between(self, int64_t low, int64_t high) except -1

    @cython.locals(first=Run, run=Run, mask=Mask)
    cpdef int32_t last_between(self, int64_t low, int64_t high) except -1

    @cython.locals(entry=Index, run=Run)
    cdef inline Run _window(self, int64_t low, int64_t high) except -1

    @cython.locals(run=Run)
    cdef inline Run _run_reaching(self, Run first, int64_t time) noexcept

    @cython.locals(mask=Mask)
    cdef inline Mask _picks_until(self, Run run, int64_t time) noexcept

    cpdef BTree own_tree(self)
    cpdef list in_order(self)
    cpdef int64_t start_of(self, int32_t handle) except? -1
    cpdef int64_t end_of(self, int32_t handle) except? -1
    cpdef int32_t first_from(self, int64_t time) except -1

    @cython.locals(position=Index)
    cpdef int32_t following(self, int32_t handle) except -1


cdef Mask _with_slot_opened(Mask mask, Index slot) noexcept

@cython.locals(below=Mask)
cdef Mask _with_slot_closed(Mask mask, Index slot) noexcept
