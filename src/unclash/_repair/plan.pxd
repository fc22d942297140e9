cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash cimport _pool as pool
from unclash._engines.selector cimport Selector
from unclash._repair cimport locating
from unclash._repair.lineup cimport Lineup
from unclash._trees.btree cimport BTree, Index
from unclash._trees.overlaps cimport Overlaps

ctypedef int32_t Handle


cdef class Plan(Selector):
    cdef readonly int64_t capacity, crowd, work
    cdef readonly BTree tree, everyone
    cdef readonly Overlaps found, listing
    cdef int64_t[::1] records, times
    cdef readonly int64_t[:] states
    cdef int32_t[::1] flips, tails, loads
    cdef readonly Index picked, flip_count, room

    cpdef int offer(self, Handle handle, int64_t worth, object residue, bint pinned) except -1
    cdef int link(self, Handle handle, int64_t start, int64_t end) except -1
    cdef int unlink(self, Handle handle, int64_t end) except -1
    cdef bint outranks(self, Handle first, Handle second) except -1
    cdef int take_records(self, object model, Index length) except -1
    cdef int prepare(self, Index handle) except -1
    cdef int finish(self) except -1
    cdef inline int _reserve(self, Index handle) except -1
    cdef int _make_room(self, Plan model, Index length) except -1
    cpdef int insert(self, Handle handle, int64_t start, int64_t end) except -1
    cpdef int remove(self, Handle handle) except -1

    @cython.locals(tree=BTree, position=Index, side=int, far=Index, is_twin=bint)
    cdef bint is_in_a_crowd(self, Handle handle) except -1

    @cython.locals(greatest=Handle, index=Index)
    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1

    cdef int imitate(self, Plan model) except -1

    cdef int share_tree(self, Plan other) except -1

    @cython.locals(found=Overlaps, count=Index)
    cdef Lineup lineup(self)

    @cython.locals(count=Index, handle=Index, was_in=bint, change=int)
    cdef int flip_from(self, Plan old) except -1

    @cython.locals(tree=BTree, found=Overlaps)
    cdef int split_trees(self, Lineup lineup) except -1

    cdef void prefetch_move(self, Handle handle, int64_t start, int64_t end) noexcept

    @cython.locals(change=int)
    cdef void set_state(self, Handle handle, int state) noexcept

    @cython.locals(found=Overlaps, kept=Index, index=Index, handle=Handle)
    cdef Index gather(self, int64_t low, int64_t high, int least_state, Handle ignored) except -1

    @cython.locals(count=Index, index=Index)
    cdef Index find(self, int64_t low, int64_t high) except -1

    @cython.locals(distinct=Index, index=Index, load=int64_t, last=int64_t, place=Index, is_later=bint)
    cdef int64_t last_crowd(self, Index count, int64_t size) noexcept

    @cython.locals(count=Index, time=int64_t, index=Index)
    cdef list crowd_of_pins(self, int64_t start, int64_t end, Handle ignored)

    @cython.locals(count=Index)
    cdef int64_t room_from(self, int64_t start, int64_t end) except? -1

    @cython.locals(low=int64_t, high=int64_t, start=int64_t, end=int64_t, count=Index)
    cdef bint is_overfull(self, list ranges) except -1

    @cython.locals(position=Index)
    cdef int64_t end_near(self, int64_t time, Index distance) noexcept

    cpdef bint is_selected(self, Handle handle) except -1
    cpdef Index count(self) except -1
    cpdef int64_t start_of(self, Handle handle) except? -1
    cpdef int64_t end_of(self, Handle handle) except? -1
    cpdef list in_order(self)

    @cython.locals(step=Index, position=Index, picks=list)
    cpdef list more_picks(self, Index fetched, Handle last, Index count, bint forwards)
