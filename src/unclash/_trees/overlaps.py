"""The search of a B+-tree for the intervals that overlap a range."""

from unclash import _native as native
from unclash import _pool as pool
from unclash._trees.btree import BTree


class Overlaps:
    """A search that lists what it finds in three arrays, which are valid until the next `find`."""

    def __init__(self, tree: BTree) -> None:
        tree.track_earliest()
        self.tree = tree
        self.starts = pool.int64s(0)
        self.ends = pool.int64s(0)
        self.handles = pool.int32s(0)

    def reserve(self, count: int) -> int:
        """Make room, so that no `find` can fail while the tree holds at most `count` intervals."""
        if count > len(self.handles):
            length = max(count, 2 * len(self.handles))
            self.starts = pool.grown64(self.starts, length)
            self.ends = pool.grown64(self.ends, length)
            self.handles = pool.grown32(self.handles, length)
        return 0

    def find(self, low: int, high: int) -> int:
        """List the intervals with `end > low` and `start < high`, in order, and return their count.

        It takes O(log n) for each leaf that holds one of them.
        """
        position = self.tree.first_ending_after(low)
        leaf, count = self.tree.node_at(position), 0
        while leaf != native.NIL:
            limit = leaf * self.tree.width + self.tree.sizes[leaf]
            self.reserve(count + limit - position)
            for at in range(position, limit):
                start = self.tree.starts[at]
                # Every slot is copied, and then kept or overwritten, so that nothing branches.
                self.starts[count] = start
                self.ends[count] = self.tree.ends[at]
                self.handles[count] = self.tree.items[at]
                count += start < high
            leaf = self._next_leaf(leaf, high)
            position = leaf * self.tree.width
        return count

    def _next_leaf(self, leaf: int, time: int) -> int:
        """The next leaf that holds a start before `time`, or NIL."""
        node = leaf
        while node != self.tree.root:
            child = self._child_before(self.tree.parents[node], self.tree.slots[node] + 1, time)
            if child != native.NIL:
                while self.tree.levels[child]:
                    child = self._child_before(child, 0, time)
                self.tree.prefetch(child)
                return child
            node = self.tree.parents[node]
        return native.NIL

    def _child_before(self, node: int, first: int, time: int) -> int:
        base = node * self.tree.width
        for position in range(base + first, base + self.tree.sizes[node]):
            if self.tree.earliest[self.tree.items[position]] < time:
                return self.tree.items[position]
        return native.NIL
