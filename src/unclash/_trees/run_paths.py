"""Solid paths of runs, each a splay tree in time order that counts the picks on it.

`SplayTrees` is not used here. It stays as the paper has it, while these trees search by time, keep
a list of neighbours and seldom splay; and a call into another module would not be inlined.
"""

from unclash import _native as native
from unclash import _pool as pool

# A walk that changes no links is several times cheaper than a splay. Splaying after the longer
# ones alone keeps the amortised bound, since the others cost a constant.
_LONG_WALK = 28
_FIELDS = 8
_BATCH = 16  # the most new weights that wait to be counted


class RunPaths:
    """Disjoint paths whose nodes have a weight and an exit time. Exits increase along a path.

    Each path is also a doubly linked list, so that a neighbour is known without a splay.
    Every method but `reserve` takes amortised O(log n).
    """

    def __init__(self) -> None:
        self.capacity = 2
        self.exits = pool.int64s(self.capacity)
        self._lay_columns(pool.int32s(_FIELDS * self.capacity))
        self.used = 1
        self.free = native.NIL
        # The runs whose new weights are not yet in `weights` and `totals`, and those weights.
        self.late_runs, self.late_weights, self.late = pool.int32s(1), pool.int32s(1), 0
        self.climbers = pool.int32s(1)  # while they are counted: the node that each has reached

    def reserve(self) -> int:
        """Make room for one `add`."""
        if self.used == self.capacity and self.free == native.NIL:
            capacity = 2 * self.capacity
            self.exits = pool.grown64(self.exits, capacity)
            self._lay_columns(pool.grown32(self.records, _FIELDS * capacity))
            self.capacity = capacity
            batch = min(capacity // _BATCH, _BATCH)
            self.climbers = pool.grown32(self.climbers, batch)
            self.late_weights = pool.grown32(self.late_weights, batch)
            self.late_runs = pool.grown32(self.late_runs, batch)
        return 0

    def _lay_columns(self, records: memoryview) -> int:
        """Lay a run's fields side by side, so that a rotation waits for few cache misses."""
        self.records = records
        self.left = records[0::_FIELDS]
        self.right = records[1::_FIELDS]
        self.up = records[2::_FIELDS]  # of a free run: the next free one
        self.previous = records[3::_FIELDS]
        self.next = records[4::_FIELDS]
        self.weights = records[5::_FIELDS]
        self.totals = records[6::_FIELDS]  # the weight of the splay subtree; 0 for nil
        self.leaves = records[7::_FIELDS]
        return 0

    def add(self, leaf: int, weight: int, exit_time: int) -> int:
        """Make a run that is alone on its path, and return it. Needs `reserve`."""
        run = self.free
        if run == native.NIL:
            run = self.used
            self.used += 1
        else:
            self.free = self.up[run]
        self.up[run] = native.NIL
        self.weights[run] = self.totals[run] = weight
        self.leaves[run] = leaf
        self.exits[run] = exit_time
        return run

    def discard(self, run: int) -> None:
        """Cut both of the run's edges, and free it."""
        self.count_weights()
        self.cut_before(run)
        self.cut_after(run)
        self.up[run] = self.free
        self.free = run

    def cut_before(self, run: int) -> None:
        if self.previous[run] != native.NIL:
            self._splay(run)
            self._detach(run, self.left[run])
            self.left[run] = native.NIL
            self.next[self.previous[run]] = native.NIL
            self.previous[run] = native.NIL

    def cut_after(self, run: int) -> None:
        if self.next[run] != native.NIL:
            self._splay(run)
            self._detach(run, self.right[run])
            self.right[run] = native.NIL
            self.previous[self.next[run]] = native.NIL
            self.next[run] = native.NIL

    def join(self, tail: int, head: int) -> None:
        """Add an edge from the last run of one path to the first of another."""
        self._splay(tail)
        self._splay(head)
        self.left[head] = tail
        self.up[tail] = head
        self.totals[head] += self.totals[tail]
        self.next[tail] = head
        self.previous[head] = tail

    def reweigh(self, run: int, weight: int) -> None:
        """Give a run a new weight, which is counted before any question needs it."""
        native.prefetch32(self.records, _FIELDS * run)
        self.late_runs[self.late], self.late_weights[self.late] = run, weight
        self.late += 1
        if self.late == len(self.late_runs):
            self.count_weights()

    def count_weights(self) -> None:
        """Carry the new weights up to their roots, all abreast, so that cache misses overlap."""
        count = depth = 0
        for at in range(self.late):
            run = self.late_runs[at]
            change = self.late_weights[at] - self.weights[run]
            self.weights[run] += change
            self._set_climber(count, run, run, change)
            count += change != 0
        self.late = 0
        while count:
            climbing, count, depth = count, 0, depth + 1
            for at in range(climbing):
                node, change = self.climbers[at], self.late_weights[at]
                self.totals[node] += change
                self._set_climber(count, self.late_runs[at], self.up[node], change)
                count += self.up[node] != native.NIL
        if depth > _LONG_WALK:
            self._splay(self.late_runs[0])  # the deepest, which pays for the others too

    def _set_climber(self, at: int, run: int, node: int, change: int) -> None:
        self.late_runs[at], self.climbers[at], self.late_weights[at] = run, node, change

    def total(self, run: int) -> int:
        """The weight of the run's path."""
        self.count_weights()
        return self.totals[self.root(run)]

    def root(self, run: int) -> int:
        """The root of the run's splay tree, which stands for its path until the next call."""
        node, depth = run, 0
        while self.up[node] != native.NIL:
            node = self.up[node]
            depth += 1
        return self._splay(run) if depth > _LONG_WALK else node

    def last(self, run: int) -> int:
        """The last run on the run's path."""
        if self.next[run] == native.NIL:
            return run
        node = self.root(run)
        while self.right[node] != native.NIL:
            node = self.right[node]
        return self._splay(node)

    def weight_before(self, run: int) -> int:
        self.count_weights()
        self._splay(run)
        return self.totals[self.left[run]]

    def first_leaving_from(self, run: int, time: int) -> int:
        """The first run on the run's path with `exit >= time`, or NIL."""
        found = native.NIL
        node, reached, depth = self.root(run), run, 0
        while node != native.NIL:
            reached = node
            depth += 1
            native.prefetch32(self.records, _FIELDS * node)
            if self.exits[node] >= time:
                found, node = node, self.left[node]
            else:
                node = self.right[node]
        if depth > _LONG_WALK:
            self._splay(reached)
        return found

    def holding(self, run: int, rank: int) -> int:
        """The run on the run's path that holds the unit of weight with `rank` units before it."""
        self.count_weights()
        node = self.root(run)
        while True:
            before = self.totals[self.left[node]]
            if rank < before:
                node = self.left[node]
            elif rank < before + self.weights[node]:
                return self._splay(node)
            else:
                rank -= before + self.weights[node]
                node = self.right[node]

    def _detach(self, root: int, child: int) -> None:
        self.up[child] = native.NIL
        self.totals[root] -= self.totals[child]

    def _splay(self, node: int) -> int:
        while (parent := self.up[node]) != native.NIL:
            grandparent = self.up[parent]
            if grandparent != native.NIL:
                in_line = (self.left[parent] == node) == (self.left[grandparent] == parent)
                self._rotate(parent if in_line else node)
            self._rotate(node)
        return node

    def _rotate(self, node: int) -> None:
        """Lift the node over its parent. Nil's links may be written, and are never read."""
        parent = self.up[node]
        grandparent = self.up[parent]
        if self.left[parent] == node:
            moved = self.left[parent] = self.right[node]
            self.right[node] = parent
        else:
            moved = self.right[parent] = self.left[node]
            self.left[node] = parent
        if self.left[grandparent] == parent:
            self.left[grandparent] = node
        else:
            self.right[grandparent] = node
        self.up[moved] = parent
        self.up[parent] = node
        self.up[node] = grandparent
        whole = self.totals[parent]
        self.totals[parent] = whole - self.totals[node] + self.totals[moved]
        self.totals[node] = whole
