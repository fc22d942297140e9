"""The paper's T(I) for nested intervals: ordered by start, with pointers to the least finish."""

from unclash import _native as native
from unclash._arrays import grown, int32s, int64s
from unclash._trees.keyed_trees import KeyedTrees


class StartTree(KeyedTrees):
    """Half-open intervals keyed by their starts. Worst case O(log n) a call.

    Each node points to the least interval in its subtree, by (end ascending, start descending,
    age). Of two equal intervals the older is further left, so ages need not be stored.
    """

    def __init__(self) -> None:
        super().__init__()
        self.root = native.NIL
        self.ends = int64s(1)
        self.least_below = int32s(1)

    def _grow(self, capacity: int) -> None:
        super()._grow(capacity)
        self.ends = grown(self.ends, capacity)
        self.least_below = grown(self.least_below, capacity)

    def insert(self, node: int, start: int, end: int) -> None:
        self.ends[node] = end
        self.root = self.add(self.root, node, start)

    def remove(self, node: int) -> None:
        self.root = self.delete(self.root, node)

    def load(self, nodes: memoryview, starts: memoryview, ends: memoryview) -> None:
        """Fill an empty tree from intervals by start, equal ones oldest first, in linear time."""
        for at in range(len(nodes)):
            self.keys[nodes[at]], self.ends[nodes[at]] = starts[at], ends[at]
        self.root = self.build(nodes, 0, len(nodes))

    def least(self) -> int:
        return self.least_below[self.root]

    def first_from(self, time: int) -> int:
        """The least interval that starts at or after a time, or NIL: section 3.3's search for rc.

        On turning left, it remembers the least of the node, the node's right subtree, and what it
        remembered before.
        """
        remembered, node = native.NIL, self.root
        while node != native.NIL:
            if self.keys[node] < time:
                node = self.right[node]
            else:
                remembered = self._least_of(self.least_below[self.right[node]], remembered)
                remembered = self._least_of(node, remembered)
                node = self.left[node]
        return remembered

    def _least_of(self, left: int, right: int) -> int:
        """The lesser of two intervals that lie in this order in the tree. Either may be NIL."""
        if left == native.NIL or right == native.NIL:
            return right if left == native.NIL else left
        if self.ends[left] == self.ends[right]:
            return left if self.keys[left] == self.keys[right] else right
        return left if self.ends[left] < self.ends[right] else right

    def _summarise(self, node: int) -> bool:
        old = self.least_below[node]
        least = self._least_of(self.least_below[self.left[node]], node)
        self.least_below[node] = self._least_of(least, self.least_below[self.right[node]])
        return self.least_below[node] != old
