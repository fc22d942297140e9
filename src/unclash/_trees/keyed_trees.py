"""Balanced search trees with one integer key a node."""

from unclash import _native as native
from unclash._arrays import int64s
from unclash._trees.avl import AvlTrees
from unclash._trees.records import interleaved


class KeyedTrees(AvlTrees):
    """Disjoint sets of nodes, each by (key, age) and known by its root."""

    def __init__(self) -> None:
        super().__init__()
        self.keys = int64s(1)

    def _grow(self, capacity: int) -> None:
        self.keys, self.left, self.right, self.up, self.heights = interleaved(
            capacity, self.keys, self.left, self.right, self.up, self.heights
        )

    def add(self, root: int, node: int, key: int) -> int:
        """Add an unused node to a set, and return the new root. Worst case O(log n)."""
        before, after, other = native.NIL, native.NIL, root
        while other != native.NIL:
            if key < self.keys[other]:
                after, other = other, self.left[other]
            else:
                before, other = other, self.right[other]
        self.keys[node] = key
        return self.insert_between(root, before, node, after)
