"""Dynamic trees with worst-case bounds: each is a sequence of brackets in an AVL tree."""

from unclash import _native as native
from unclash._arrays import int32s
from unclash._trees.avl import AvlTrees
from unclash._trees.records import interleaved


class EulerTours(AvlTrees):
    """Rooted trees with weighted edges. Worst case O(log n) a call.

    A vertex is an opening and a closing bracket around those of its descendants. The first weighs
    what the edge to its parent does, and the second as much below zero, so the sum of the brackets
    up to an opening one is the weight of the path from there to the root.
    """

    def __init__(self) -> None:
        super().__init__()
        self.weights = int32s(1)
        self.sizes = int32s(1)  # of each AVL subtree; 0 for nil
        self.sums = int32s(1)  # likewise

    def _grow(self, capacity: int) -> None:
        self.left, self.right, self.up, self.heights, self.weights, self.sizes, self.sums = (
            interleaved(
                capacity,
                self.left,
                self.right,
                self.up,
                self.heights,
                self.weights,
                self.sizes,
                self.sums,
            )
        )

    def reserve_vertex(self, vertex: int) -> int:
        return self.reserve(_closing(vertex))

    def add(self, vertex: int) -> None:
        """Make a tree of a vertex that is unused or alone."""
        root = self.insert_between(native.NIL, native.NIL, _opening(vertex), native.NIL)
        self.insert_between(root, root, _closing(vertex), native.NIL)

    def link(self, root: int, parent: int, weight: int) -> None:
        """Add an edge from the root of one tree to a vertex of another."""
        self._weigh(root, weight)
        before = self.split_before(_closing(parent))
        before = self.concatenate(before, self.root_of(_opening(root)))
        self.concatenate(before, self.root_of(_closing(parent)))

    def cut(self, vertex: int) -> None:
        """Delete the edge from a vertex to its parent, if it has one."""
        after = self.next(_closing(vertex))
        if after != native.NIL:
            before = self.split_before(_opening(vertex))
            self.split_before(after)
            self.concatenate(before, self.root_of(after))
            self._weigh(vertex, 0)

    def load(self, vertices: memoryview, parents: memoryview, weights: memoryview) -> int:
        """Make one tree of unused vertices, in linear time. Children must precede their parents."""
        tour = int32s(2 * len(vertices))
        spans = int32s(self.capacity // 2)  # how many brackets each vertex encloses
        free = int32s(self.capacity // 2)  # where in the tour the next child of each one goes
        for at in range(len(vertices)):
            spans[parents[at]] += spans[vertices[at]] + 2
        for at in range(len(vertices) - 1, -1, -1):
            vertex, place = vertices[at], free[parents[at]]
            free[vertex] = place + 1
            free[parents[at]] = place + spans[vertex] + 2
            tour[place], tour[place + spans[vertex] + 1] = _opening(vertex), _closing(vertex)
            self.weights[_opening(vertex)] = weights[at]
            self.weights[_closing(vertex)] = -weights[at]
        self.build(tour, 0, len(tour))
        return 0

    def is_on_path(self, vertex: int, descendant: int) -> bool:
        """Whether a vertex is `descendant` or one of its ancestors. Both must be in one tree."""
        position = self._sum_to(_opening(descendant), self.sizes)
        first = self._sum_to(_opening(vertex), self.sizes)
        return first <= position < self._sum_to(_closing(vertex), self.sizes)

    def depth(self, vertex: int) -> int:
        """The weight of the path from a vertex to its root."""
        return self._sum_to(_opening(vertex), self.sums)

    def _sum_to(self, bracket: int, totals: memoryview) -> int:
        """Add up the brackets as far as this one, given the total of each AVL subtree."""
        total = totals[bracket] - totals[self.right[bracket]]
        while (parent := self.up[bracket]) != native.NIL:
            if self.right[parent] == bracket:
                total += totals[parent] - totals[bracket]
            bracket = parent
        return total

    def _weigh(self, vertex: int, weight: int) -> None:
        self.weights[_opening(vertex)] = weight
        self._retrace(_opening(vertex))
        self.weights[_closing(vertex)] = -weight
        self._retrace(_closing(vertex))

    def _summarise(self, node: int) -> bool:
        left, right = self.left[node], self.right[node]
        size = self.sizes[left] + 1 + self.sizes[right]
        total = self.sums[left] + self.weights[node] + self.sums[right]
        changed = size != self.sizes[node] or total != self.sums[node]
        self.sizes[node], self.sums[node] = size, total
        return changed


def _opening(vertex: int) -> int:
    return 2 * vertex


def _closing(vertex: int) -> int:
    return 2 * vertex + 1
