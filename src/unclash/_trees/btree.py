"""A B+-tree of intervals in the rule's order, which finds the first one to start after a time."""

from unclash import _native as native
from unclash import _pool as pool

_FIRST_CAPACITY = 2  # nil, and a root
_FIRST_WIDTH = 4


class BTree:
    """Intervals by (end ascending, start descending, age), as parallel arrays.

    Slot `s` of node `n` is at *position* `n * width + s` of `ends`, `starts` and `items`. A leaf's
    slot holds an interval and its handle. An inner slot holds a child, with the last end and the
    greatest start below it. Unused slots hold (LATEST, LATEST, NIL), and every node has at least
    one, so a scan needs no test for the end of the node.

    `width` is WIDTH, except in a tree that has only ever been a few intervals in one leaf. That
    tree is *narrow*, to save memory, and is widened by the methods that reserve room.

    Intervals change leaves only in `split` and `rebalance`, which the owner calls itself, since it
    keeps data on slots. It may also *mark* leaves, and skip the unmarked ones in a walk.

    Each node's least start, which `Overlaps` needs, is kept only from `track_earliest` on.
    """

    def __init__(self, leaf_limit: int = 63, fan_out: int = 63) -> None:
        if not (2 <= leaf_limit < native.WIDTH and 4 <= fan_out < native.WIDTH):
            raise ValueError("a leaf holds 2 to 63 intervals, and an inner node 4 to 63 children")
        self.leaf_limit = leaf_limit
        self.fan_out = fan_out
        self.capacity = _FIRST_CAPACITY
        self.width = _FIRST_WIDTH
        self.ends = pool.int64s(self.capacity * self.width)
        self.starts = pool.int64s(self.capacity * self.width)
        self.items = pool.int32s(self.capacity * self.width)
        self.sizes = pool.int32s(self.capacity)
        self.parents = pool.int32s(self.capacity)  # of a free node: the next free one
        self.slots = pool.int32s(self.capacity)  # in the parent
        self.levels = pool.int32s(self.capacity)  # 0 for a leaf
        self.marks = pool.int32s(self.capacity)  # marked leaves at or below the node
        self.earliest = pool.int64s(0)  # the least start at or below a node other than the root
        self.tracks_earliest = False
        self.leaf_of = pool.int32s(4)  # by handle
        self.used = 1
        self.free = native.NIL
        self.root = self._new_node(0)

    # Searching

    def leaf_for(self, start: int, end: int) -> int:
        """The leaf in which a new interval belongs. O(log n)."""
        node = self.root
        for _ in range(self.levels[node]):
            self._prefetch_items(node)
            slot = self.count_ending_before(node, end)
            if self.ends[node * self.width + slot] == end:
                slot = self._skip_ties(node, slot, start, end)
            node = self.items[node * self.width + min(slot, self.sizes[node] - 1)]
        self.prefetch(node)
        return node

    def count_ending_before(self, node: int, time: int) -> int:
        """Count the node's slots whose end is before `time`.

        Two rounds of independent comparisons leave no branch to mispredict, and let the cache
        misses overlap.
        """
        base = node * self.width
        count = 0
        if self.width < native.WIDTH:
            while self.ends[base + count] < time:
                count += 1
            return count
        for group in range(7):
            count += self.ends[base + 8 * group + 7] < time
        count *= 8
        base += count
        for slot in range(7):
            count += self.ends[base + slot] < time
        return count

    def slot_of(self, leaf: int, handle: int) -> int:
        """Find the slot that holds a handle, by a sum over the leaf that C compilers vectorise."""
        base = leaf * self.width
        found = 0
        if self.width < native.WIDTH:
            for slot in range(self.width):
                found += slot if self.items[base + slot] == handle else 0
            return found
        for slot in range(native.WIDTH):
            found += slot if self.items[base + slot] == handle else 0
        return found

    def node_at(self, position: int) -> int:
        return position >> native.lowest_bit(self.width)

    def position_of(self, handle: int) -> int:
        leaf = self.leaf_of[handle]
        return leaf * self.width + self.slot_of(leaf, handle)

    def scan(self, node: int, slot: int, time: int) -> int:
        """The first slot from `slot` on with `start >= time`, or else the node's size."""
        base = node * self.width
        while self.starts[base + slot] < time:
            slot += 1
        return slot

    def first_from(self, time: int) -> int:
        """The position of the first interval with `start >= time`, or NIL. O(log n)."""
        slot = self.scan(self.root, 0, time)
        if slot == self.sizes[self.root]:
            return native.NIL
        return self._descend(self.root, slot, time)

    def first_beyond(self, leaf: int, time: int) -> int:
        """The position of the first interval after `leaf` with `start >= time`, or NIL.

        For most leaves it takes O(log distance).
        """
        node = leaf
        while node != self.root:
            parent = self.parents[node]
            slot = self.scan(parent, self.slots[node] + 1, time)
            if slot < self.sizes[parent]:
                return self._descend(parent, slot, time)
            node = parent
        return native.NIL

    def next_marked(self, leaf: int, time: int) -> int:
        """The next leaf that is marked or has a `start >= time`, or NIL. O(log n)."""
        node = leaf
        while node != self.root:
            child = self._child_marked(self.parents[node], self.slots[node] + 1, time)
            if child != native.NIL:
                while self.levels[child]:
                    child = self._child_marked(child, 0, time)
                return child
            node = self.parents[node]
        return native.NIL

    def first_ending_after(self, time: int) -> int:
        """The position of the first interval with `end > time`, or NIL. O(log n)."""
        node = self.root
        slot = self.count_ending_before(node, min(time, native.LATEST - 1) + 1)
        if slot == self.sizes[node] or time == native.LATEST:
            return native.NIL
        for _ in range(self.levels[node]):
            node = self.items[node * self.width + slot]
            if not self.levels[node]:
                self.prefetch(node)
            slot = self.count_ending_before(node, time + 1)
        return node * self.width + slot

    def stepped(self, position: int, distance: int) -> int:
        """The position `distance` intervals later, or earlier if negative; NIL if there is none."""
        leaf = self.node_at(position)
        slot = position - leaf * self.width + distance
        while leaf != native.NIL and slot >= self.sizes[leaf]:
            slot -= self.sizes[leaf]
            leaf = self._node_beside(leaf, 1)
        while leaf != native.NIL and slot < 0:
            leaf = self._node_beside(leaf, -1)
            slot += self.sizes[leaf]
        return native.NIL if leaf == native.NIL else leaf * self.width + slot

    def end_before(self, position: int, distance: int) -> int:
        """The end of the interval that lies `distance` before a position, or else EARLIEST.

        The position NIL stands for the one after the last interval.
        """
        position = self.stepped(position or self.past_the_last(), -distance)
        return native.EARLIEST if position == native.NIL else self.ends[position]

    def past_the_last(self) -> int:
        node = self.root
        for _ in range(self.levels[node]):
            node = self.items[node * self.width + self.sizes[node] - 1]
        return node * self.width + self.sizes[node]

    def _node_beside(self, node: int, side: int) -> int:
        """The next (1) or the previous (-1) node of the same level, or NIL."""
        if node == self.root:
            return native.NIL
        parent, slot = self.parents[node], self.slots[node] + side
        if not 0 <= slot < self.sizes[parent]:
            parent = self._node_beside(parent, side)
            slot = 0 if side > 0 or parent == native.NIL else self.sizes[parent] - 1
        return self.items[parent * self.width + slot]  # the nil node holds only NIL

    def ending_at(self, time: int) -> list[int]:
        handles = []
        position = self.first_ending_after(time - 1)
        while position != native.NIL and self.ends[position] == time:
            handles.append(self.items[position])
            position = self.stepped(position, 1)
        return handles

    def in_order(self) -> list[int]:
        handles = []
        position = self.first_ending_after(native.EARLIEST)
        while position != native.NIL:
            handles.append(self.items[position])
            position = self.stepped(position, 1)
        return handles

    def prefetch(self, leaf: int) -> None:
        """Start loading the whole leaf, so that its cache misses are waited for once."""
        self._prefetch_times(leaf)
        self._prefetch_items(leaf)

    def prefetch_ahead(self, leaf: int, distance: int) -> None:
        """Start loading the leaf that lies `distance` after this one, if they share a parent."""
        parent, slot = self.parents[leaf], self.slots[leaf] + distance
        if slot < self.sizes[parent]:
            self._prefetch_times(self.items[parent * self.width + slot])

    def _prefetch_times(self, node: int) -> None:
        base = node * self.width  # in a narrow tree this looks past the end, which is harmless
        for slot in range(0, native.WIDTH, 8):
            native.prefetch64(self.starts, base + slot)
            native.prefetch64(self.ends, base + slot)

    def _prefetch_items(self, node: int) -> None:
        for slot in range(0, native.WIDTH, 16):
            native.prefetch32(self.items, node * self.width + slot)

    def _descend(self, node: int, slot: int, time: int) -> int:
        for _ in range(self.levels[node]):
            node = self.items[node * self.width + slot]
            self._prefetch_times(node)
            slot = self.scan(node, 0, time)
        return node * self.width + slot

    def _child_marked(self, node: int, first: int, time: int) -> int:
        base = node * self.width
        for position in range(base + first, base + self.sizes[node]):
            if self.starts[position] >= time or self.marks[self.items[position]]:
                return self.items[position]
        return native.NIL

    def _skip_ties(self, node: int, slot: int, start: int, end: int) -> int:
        """Pass the slots whose last interval has this end and precedes a new one from `start`."""
        limit = self.sizes[node]
        while slot < limit:
            middle = (slot + limit) // 2
            last = node * self.width + middle
            if self.ends[last] == end and self._last_start(node, last) >= start:
                slot = middle + 1
            else:
                limit = middle
        return slot

    def _last_start(self, node: int, position: int) -> int:
        for _ in range(self.levels[node]):
            child = self.items[position]
            position = child * self.width + self.sizes[child] - 1
        return self.starts[position]

    # Editing, for an owner that keeps no data on slots

    def add(self, handle: int, start: int, end: int) -> None:
        """Add the youngest interval. Needs `reserve_handle` and `reserve_split`."""
        leaf = self.leaf_for(start, end)
        if self.sizes[leaf] == self.leaf_limit:
            self.split(leaf)
            leaf = self.leaf_for(start, end)
        self.insert(leaf, handle, start, end)

    def discard(self, handle: int) -> None:
        leaf = self.leaf_of[handle]
        self.remove(leaf, self.slot_of(leaf, handle))
        if self.is_thin(leaf):
            self.rebalance(leaf)

    # Editing a leaf

    def insert(self, leaf: int, handle: int, start: int, end: int) -> int:
        """Add the youngest interval to its leaf, which must not be full. Returns its slot."""
        base = leaf * self.width
        slot = self.count_ending_before(leaf, end)
        if self.ends[base + slot] == end:
            slot = self._skip_ties(leaf, slot, start, end)
        self._shift(leaf, slot, 1)
        self.ends[base + slot] = end
        self.starts[base + slot] = start
        self.items[base + slot] = handle
        self.leaf_of[handle] = leaf
        if self._shows_in_parent(leaf, slot):
            self._summarise_upwards(leaf)
        return slot

    def remove(self, leaf: int, slot: int) -> None:
        """Remove a slot's interval. If that leaves the leaf thin, rebalance it before searching."""
        shown = self._shows_in_parent(leaf, slot)
        self._shift(leaf, slot + 1, -1)
        if shown and self.sizes[leaf]:
            self._summarise_upwards(leaf)

    def mark(self, leaf: int, change: int) -> None:
        """Mark (+1) or unmark (-1) a leaf."""
        node = leaf
        while node != native.NIL:
            self.marks[node] += change
            node = self.parents[node]

    def _shows_in_parent(self, leaf: int, slot: int) -> bool:
        """Whether a slot's interval may be the leaf's last, or have its greatest or least start."""
        position = leaf * self.width + slot
        if leaf == self.root:
            return False
        if slot == self.sizes[leaf] - 1:
            return True
        if self.tracks_earliest and self.starts[position] <= self.earliest[leaf]:
            return True
        if self.starts[position] <= self.starts[position + 1]:
            return False
        summary = self.parents[leaf] * self.width + self.slots[leaf]
        return self.starts[position] >= self.starts[summary]

    def _shift(self, node: int, slot: int, distance: int) -> None:
        """Move the slots from `slot` on, opening or closing a hole, and resize the node."""
        source = node * self.width + slot
        count = self.sizes[node] - slot
        self._copy(source + distance, source, count)
        self._pad(source + distance + count, source + count)
        self.sizes[node] += distance

    def _copy(self, target: int, source: int, count: int) -> None:
        native.move64(self.ends, target, source, count)
        native.move64(self.starts, target, source, count)
        native.move32(self.items, target, source, count)

    def _pad(self, first: int, limit: int) -> None:
        for position in range(first, limit):
            self.ends[position] = native.LATEST
            self.starts[position] = native.LATEST
            self.items[position] = native.NIL

    def _summarise(self, node: int) -> bool:
        """Bring the node's slot in its parent up to date. Returns whether it changed."""
        base = node * self.width
        last = base + self.sizes[node] - 1
        greatest = self.starts[last]
        for position in range(base, last):
            greatest = max(greatest, self.starts[position])
        summary = self.parents[node] * self.width + self.slots[node]
        changed = self.ends[summary] != self.ends[last] or self.starts[summary] != greatest
        self.ends[summary] = self.ends[last]
        self.starts[summary] = greatest
        return (self.tracks_earliest and self._find_earliest(node)) or changed

    def _find_earliest(self, node: int) -> bool:
        """Recompute the least start below a node. Returns whether it changed."""
        base = node * self.width
        least, old = native.LATEST, self.earliest[node]
        if self.levels[node]:
            for position in range(base, base + self.sizes[node]):
                least = min(least, self.earliest[self.items[position]])
        else:
            for position in range(base, base + self.sizes[node]):
                least = min(least, self.starts[position])
        self.earliest[node] = least
        return least != old

    def track_earliest(self) -> int:
        """Keep each node's least start from now on. The first call takes O(n)."""
        if not self.tracks_earliest:
            self.earliest = pool.int64s(self.capacity)
            self._find_all_earliest(self.root)
            self.tracks_earliest = True
        return 0

    def _find_all_earliest(self, node: int) -> None:
        if self.levels[node]:
            for slot in range(self.sizes[node]):
                self._find_all_earliest(self.items[node * self.width + slot])
        self._find_earliest(node)

    def _summarise_upwards(self, node: int) -> None:
        while node != self.root and self._summarise(node):
            node = self.parents[node]

    # Changing the shape

    def split(self, node: int) -> None:
        """Move the upper half to a new node. Needs `reserve_split`, and a leaf to be unmarked."""
        if node == self.root:
            self.root = self._new_node(self.levels[node] + 1)
            self.marks[self.root] = self.marks[node]
            self._add_child(self.root, 0, node)
        parent = self.parents[node]
        if self.sizes[parent] == self.fan_out:
            self.split(parent)
            parent = self.parents[node]
        sibling = self._new_node(self.levels[node])
        self._add_child(parent, self.slots[node] + 1, sibling)
        self._transfer(node, self.sizes[node] - self.sizes[node] // 2, self.sizes[node], sibling, 0)
        self._summarise(node)
        self._summarise(sibling)

    def is_thin(self, node: int) -> bool:
        if node == self.root:
            return False
        if self.levels[node]:
            return self.sizes[node] <= self.fan_out // 4
        return self.sizes[node] <= self.leaf_limit // 4

    def neighbour(self, node: int) -> int:
        """The sibling with which `rebalance` shares the node's slots."""
        slot = self.slots[node]
        return self.items[self.parents[node] * self.width + (slot - 1 if slot else 1)]

    def rebalance(self, node: int) -> None:
        """Merge a thin node with its neighbour, or even them out. Leaves must be unmarked."""
        parent = self.parents[node]
        left, right = node, self.neighbour(node)
        if self.slots[node]:
            left, right = right, left
        total = self.sizes[left] + self.sizes[right]
        limit = self.fan_out if self.levels[node] else self.leaf_limit
        # A merge that left no room would be undone by the next few inserts.
        share = total if total <= limit - limit // 4 else total // 2
        if share < self.sizes[left]:
            self._transfer(left, share, self.sizes[left], right, 0)
        else:
            self._transfer(right, 0, share - self.sizes[left], left, self.sizes[left])
        self._summarise(left)
        if self.sizes[right]:
            self._summarise(right)
        else:
            self._shift(parent, self.slots[right] + 1, -1)
            self._renumber(parent)
            self._free_node(right)
        self._summarise_upwards(parent)
        if self.is_thin(parent):
            self.rebalance(parent)
        elif self.sizes[parent] == 1:
            self.root = left
            self.parents[left] = native.NIL
            self._free_node(parent)

    def _transfer(self, source: int, first: int, limit: int, target: int, slot: int) -> None:
        """Move the slots from `first` up to `limit` to a sibling, where they begin at `slot`."""
        count = limit - first
        arrival = target * self.width + slot
        self._shift(target, slot, count)
        self._copy(arrival, source * self.width + first, count)
        self._shift(source, limit, -count)
        if self.levels[source]:
            for position in range(arrival, arrival + count):
                self.marks[source] -= self.marks[self.items[position]]
                self.marks[target] += self.marks[self.items[position]]
            self._renumber(source)
            self._renumber(target)
        else:
            for position in range(arrival, arrival + count):
                self.leaf_of[self.items[position]] = target

    def _add_child(self, node: int, slot: int, child: int) -> None:
        self._shift(node, slot, 1)
        self.items[node * self.width + slot] = child
        self._renumber(node)

    def _renumber(self, node: int) -> None:
        for slot in range(self.sizes[node]):
            child = self.items[node * self.width + slot]
            self.parents[child] = node
            self.slots[child] = slot

    def load(self, handles: memoryview, starts: memoryview, ends: memoryview) -> int:
        """Fill an empty tree from intervals in order, a level at a time. O(n)."""
        count = len(handles)
        if count == 0:
            return 0
        greatest = 0
        for index in range(count):
            greatest = max(greatest, handles[index])
        self.reserve_handle(greatest)
        self._widen_for(count)
        # Some room is left in each node, or the first edits would all split one.
        leaves = (count - 1) // (self.leaf_limit - self.leaf_limit // 8) + 1
        inner = leaves // (self.fan_out - self.fan_out // 8 - 1) + native.highest_bit(leaves)
        self._reserve_nodes(1 + leaves + inner)
        self.used, self.free = 1, native.NIL
        for leaf_index in range(leaves):
            leaf = self._new_node(0)
            first, limit = leaf_index * count // leaves, (leaf_index + 1) * count // leaves
            self.sizes[leaf] = limit - first
            for index in range(first, limit):
                position = leaf * self.width + index - first
                self.ends[position] = ends[index]
                self.starts[position] = starts[index]
                self.items[position] = handles[index]
                self.leaf_of[handles[index]] = leaf
        self.root = self._load_above(1, leaves)
        return 0

    def _load_above(self, first_child: int, count: int) -> int:
        """Build the levels above `count` nodes with consecutive numbers. Returns the root."""
        if count == 1:
            return first_child
        nodes = (count - 1) // (self.fan_out - self.fan_out // 8) + 1
        for index in range(nodes):
            node = self._new_node(self.levels[first_child] + 1)
            first, limit = index * count // nodes, (index + 1) * count // nodes
            self.sizes[node] = limit - first
            for slot in range(limit - first):
                self.items[node * self.width + slot] = first_child + first + slot
            self._renumber(node)
            for child in range(first_child + first, first_child + limit):
                self._summarise(child)
        return self._load_above(first_child + count, nodes)

    # Memory. Only these methods can fail, so edits call them before they change anything.

    def reserve_handle(self, handle: int) -> int:
        if handle >= len(self.leaf_of):
            self.leaf_of = pool.grown32(self.leaf_of, 2 * handle)
        return 0

    def reserve_split(self) -> int:
        """Make room for one more interval, and for any split that it needs."""
        if self._widen_for(self.sizes[self.root] + 1) < native.WIDTH:
            return 0
        return self._reserve_nodes(self.used + self.levels[self.root] + 2)

    def reserve_size(self, count: int) -> int:
        """Make room for the nodes of any tree of that many intervals, since none is thin."""
        if self._widen_for(count) < native.WIDTH:
            return 0
        leaves = count // (self.leaf_limit // 4 + 1) + 1
        return self._reserve_nodes(1 + leaves + leaves // (self.fan_out // 4) + 1)

    def _widen_for(self, count: int) -> int:
        """Widen a narrow tree, if it must be to hold `count` intervals. Returns the width."""
        if self.width == native.WIDTH:
            return self.width
        width = native.WIDTH if count > self.leaf_limit // 2 else self.width
        while width <= count and width < native.WIDTH:
            width *= 2
        if width > self.width:
            self.ends = pool.grown64(self.ends, self.capacity * width)
            self.starts = pool.grown64(self.starts, self.capacity * width)
            self.items = pool.grown32(self.items, self.capacity * width)
            size = self.sizes[self.root]
            self._copy(width, self.width, size)  # the root is node 1
            self._pad(self.width, width)
            self._pad(width + size, 2 * width)
            self.width = width
        return self.width

    def _reserve_nodes(self, count: int) -> int:
        if count > self.capacity:
            capacity = max(count, 2 * self.capacity)
            self.ends = pool.grown64(self.ends, capacity * self.width)
            self.starts = pool.grown64(self.starts, capacity * self.width)
            self.items = pool.grown32(self.items, capacity * self.width)
            self.sizes = pool.grown32(self.sizes, capacity)
            self.parents = pool.grown32(self.parents, capacity)
            self.slots = pool.grown32(self.slots, capacity)
            self.levels = pool.grown32(self.levels, capacity)
            self.marks = pool.grown32(self.marks, capacity)
            if self.tracks_earliest:
                self.earliest = pool.grown64(self.earliest, capacity)
            self.capacity = capacity
        return 0

    def _new_node(self, level: int) -> int:
        node = self.free
        if node == native.NIL:
            node = self.used
            self.used += 1
        else:
            self.free = self.parents[node]
        self._pad(node * self.width, (node + 1) * self.width)
        self.sizes[node] = self.marks[node] = 0
        self.parents[node] = native.NIL
        self.levels[node] = level
        return node

    def _free_node(self, node: int) -> None:
        self.parents[node] = self.free
        self.free = node
