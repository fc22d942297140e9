cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash cimport _pool as pool

ctypedef Py_ssize_t Index


@cython.final
cdef class BTree:
    cdef readonly int64_t[::1] ends, starts, earliest
    cdef readonly bint tracks_earliest
    cdef readonly int32_t[::1] items, sizes, parents, slots, levels, marks, leaf_of
    cdef readonly Index root, width, leaf_limit, fan_out, capacity, used, free

    @cython.locals(node=Index, slot=Index, _=Index)
    cpdef Index leaf_for(self, int64_t start, int64_t end) noexcept

    @cython.locals(base=Index, count=Index, group=Index, slot=Index)
    cdef inline Index count_ending_before(self, Index node, int64_t time) noexcept

    @cython.locals(base=Index, found=int32_t, slot=int32_t)
    cpdef Index slot_of(self, Index leaf, int32_t handle) noexcept

    cpdef Index node_at(self, Index position) noexcept

    @cython.locals(leaf=Index)
    cpdef Index position_of(self, int32_t handle) noexcept

    @cython.locals(base=Index)
    cdef inline Index scan(self, Index node, Index slot, int64_t time) noexcept

    @cython.locals(slot=Index)
    cpdef Index first_from(self, int64_t time) noexcept

    @cython.locals(node=Index, parent=Index, slot=Index)
    cpdef Index first_beyond(self, Index leaf, int64_t time) noexcept

    @cython.locals(node=Index, child=Index)
    cpdef Index next_marked(self, Index leaf, int64_t time) noexcept

    @cython.locals(node=Index, slot=Index, _=Index)
    cpdef Index first_ending_after(self, int64_t time) noexcept

    @cython.locals(leaf=Index, slot=Index)
    cpdef Index stepped(self, Index position, Index distance) noexcept

    cpdef int64_t end_before(self, Index position, Index distance) noexcept

    @cython.locals(node=Index, _=Index)
    cpdef Index past_the_last(self) noexcept

    @cython.locals(parent=Index, slot=Index)
    cdef Index _node_beside(self, Index node, Index side) noexcept

    @cython.locals(handles=list, position=Index)
    cpdef list ending_at(self, int64_t time)

    @cython.locals(handles=list, position=Index)
    cpdef list in_order(self)

    cdef inline void prefetch(self, Index leaf) noexcept

    @cython.locals(parent=Index, slot=Index)
    cdef void prefetch_ahead(self, Index leaf, Index distance) noexcept

    @cython.locals(base=Index, slot=Index)
    cdef inline void _prefetch_times(self, Index node) noexcept

    @cython.locals(slot=Index)
    cdef inline void _prefetch_items(self, Index node) noexcept

    @cython.locals(_=Index)
    cdef Index _descend(self, Index node, Index slot, int64_t time) noexcept

    @cython.locals(base=Index, position=Index)
    cdef Index _child_marked(self, Index node, Index first, int64_t time) noexcept

    @cython.locals(limit=Index, middle=Index, last=Index)
    cdef Index _skip_ties(self, Index node, Index slot, int64_t start, int64_t end) noexcept

    @cython.locals(child=Index, _=Index)
    cdef int64_t _last_start(self, Index node, Index position) noexcept

    @cython.locals(leaf=Index)
    cpdef void add(self, int32_t handle, int64_t start, int64_t end) noexcept

    @cython.locals(leaf=Index)
    cpdef void discard(self, int32_t handle) noexcept

    @cython.locals(base=Index, slot=Index)
    cpdef Index insert(self, Index leaf, int32_t handle, int64_t start, int64_t end) noexcept

    @cython.locals(shown=bint)
    cpdef void remove(self, Index leaf, Index slot) noexcept

    @cython.locals(node=Index)
    cpdef void mark(self, Index leaf, int change) noexcept

    @cython.locals(position=Index, summary=Index)
    cdef inline bint _shows_in_parent(self, Index leaf, Index slot) noexcept

    @cython.locals(source=Index, count=Index)
    cdef inline void _shift(self, Index node, Index slot, Index distance) noexcept

    cdef inline void _copy(self, Index target, Index source, Index count) noexcept

    @cython.locals(position=Index)
    cdef inline void _pad(self, Index first, Index limit) noexcept

    @cython.locals(base=Index, last=Index, greatest=int64_t, position=Index, summary=Index, changed=bint)
    cdef bint _summarise(self, Index node) noexcept

    @cython.locals(base=Index, least=int64_t, old=int64_t, position=Index)
    cdef bint _find_earliest(self, Index node) noexcept

    cpdef int track_earliest(self) except -1

    @cython.locals(slot=Index)
    cdef void _find_all_earliest(self, Index node) noexcept

    cdef void _summarise_upwards(self, Index node) noexcept

    @cython.locals(parent=Index, sibling=Index)
    cpdef void split(self, Index node) noexcept

    cpdef bint is_thin(self, Index node) noexcept

    @cython.locals(slot=Index)
    cpdef Index neighbour(self, Index node) noexcept

    @cython.locals(parent=Index, left=Index, right=Index, total=Index, limit=Index, share=Index)
    cpdef void rebalance(self, Index node) noexcept

    @cython.locals(count=Index, arrival=Index, position=Index)
    cdef void _transfer(self, Index source, Index first, Index limit, Index target, Index slot) noexcept

    cdef void _add_child(self, Index node, Index slot, Index child) noexcept

    @cython.locals(slot=Index, child=Index)
    cdef void _renumber(self, Index node) noexcept

    @cython.locals(count=Index, greatest=int32_t, index=Index, leaves=Index, leaf_index=int64_t,
                   leaf=Index, first=Index, limit=Index, position=Index, inner=Index)
    cpdef int load(self, int32_t[::1] handles, int64_t[::1] starts, int64_t[::1] ends) except -1

    @cython.locals(nodes=Index, index=int64_t, node=Index, first=Index, limit=Index, slot=Index, child=Index)
    cdef Index _load_above(self, Index first_child, Index count) noexcept

    cpdef int reserve_handle(self, Index handle) except -1
    cpdef int reserve_split(self) except -1

    @cython.locals(leaves=Index)
    cpdef int reserve_size(self, Index count) except -1

    @cython.locals(width=Index, size=Index)
    cdef Index _widen_for(self, Index count) except -1

    @cython.locals(capacity=Index)
    cdef int _reserve_nodes(self, Index count) except -1

    @cython.locals(node=Index)
    cdef Index _new_node(self, int level) noexcept

    cdef void _free_node(self, Index node) noexcept
