"""Sleator and Tarjan's dynamic trees, on splay trees."""

from unclash import _native as native
from unclash._trees.splay import SplayTrees


class LinkCutTrees(SplayTrees):
    """Rooted trees with weighted edges. Amortised O(log n) a call.

    Each solid path is a splay tree that runs towards the root, and a node weighs what the edge to
    its parent does. If a dashed edge leads from a path to p, the `up` of its splay root is -p.
    """

    def link(self, root: int, parent: int, weight: int) -> None:
        """Add an edge from the root of one tree to a node of another."""
        self.expose(root)
        self.expose(parent)  # so that no other node gains descendants, which the bound needs
        self._hang(root, parent, weight)

    def cut(self, node: int) -> None:
        """Delete the edge from a node to its parent, if it has one."""
        self.expose(node)
        self.split_after(node)
        self.weigh(node, 0)

    def load(self, nodes: memoryview, parents: memoryview, weights: memoryview) -> int:
        """Link unused nodes to their parents, NIL for a root, in linear time."""
        for at in range(len(nodes)):
            self._hang(nodes[at], parents[at], weights[at])
        return 0

    def expose(self, node: int) -> None:
        """Make the path from a node to its root a whole solid path."""
        below, above = native.NIL, node
        while above != native.NIL:
            self.up[self.split_before(above)] = -above
            if below != native.NIL:
                self.join(below, above)
            below, above = above, -self.up[above]
        self.splay(node)

    def depth(self, node: int) -> int:
        """The weight of the path from a node to its root."""
        self.expose(node)
        return self.total(node)

    def _hang(self, node: int, parent: int, weight: int) -> None:
        self.weigh(node, weight)
        self.up[node] = -parent
