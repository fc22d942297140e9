"""Monotonic sets whose compatibility forests have a chosen shape. Intervals are half-open."""


def intervals_of(parents):
    """A monotonic set whose compatibility forest is `{node: parent or None}`, in linear time.

    Number the nodes breadth first from 1, and lay them out from right to left. Each one ends just
    before its parent starts. A greater number has a parent that is no smaller, so starts and ends
    both fall as numbers rise. Returns `{node: (start, end)}`.
    """
    children = {node: [] for node in (None, *parents)}
    for node, parent in parents.items():
        children[parent].append(node)
    stride = len(parents) + 1
    queue, intervals = [None], {}
    for place, parent in enumerate(queue):
        for node in children[parent]:
            number = len(queue)
            intervals[node] = (-stride * number, -stride * place - number)
            queue.append(node)
    return intervals


def perfect_tree(height):
    """The intervals of Proposition 5, earliest first. Their forest is a perfect binary tree."""
    return [(-4 * x, -4 * (x // 2) - x % 2) for x in range(2 ** (height + 1) - 1, 0, -1)]


def visitor(height, turn):
    """A new least interval below a leaf of that tree, on the path that has waited longest."""
    leaf = int(f"{turn % 2 ** (height - 1):0{height - 1}b}"[::-1], 2)
    return -4 * 2 ** (height + 1), -4 * (2**height + leaf)
