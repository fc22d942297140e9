"""Check a dynamic tree's insides, and read its `{child: (parent, weight)}` without changing it."""

from itertools import pairwise

from tests.trees.avl_invariants import check_avl, subtree


def splay_paths(trees, nodes):
    """`{splay root: [(node, weight), ...]}` for the sequences that hold these nodes."""
    paths = {}
    for root in (node for node in nodes if trees.up[node] <= 0):
        paths[root] = []
        for node in subtree(trees, root):
            children = [child for child in (trees.left[node], trees.right[node]) if child]
            assert all(trees.up[child] == node for child in children), "links are mutual"
            weight = trees.totals[node] - sum(trees.totals[child] for child in children)
            paths[root].append((node, weight))
    held = sorted(node for path in paths.values() for node, _ in path)
    assert held == sorted(nodes), "each node is on one path"
    return paths


def link_cut_edges(trees, nodes):
    edges = {}
    for root, path in splay_paths(trees, nodes).items():
        for (child, weight), (parent, _) in pairwise([*path, (-trees.up[root], None)]):
            if parent:
                edges[child] = (parent, weight)
            else:
                assert weight == 0, "a root weighs nothing"
    return edges


def euler_tour_edges(tours, vertices):
    edges, seen = {}, []
    for root in {tours.root_of(2 * vertex) for vertex in vertices}:
        brackets, unclosed = check_avl(tours, root), []
        assert brackets[-1] == brackets[0] + 1, "a tour is one tree"
        for bracket in brackets:
            left, right, weight = tours.left[bracket], tours.right[bracket], tours.weights[bracket]
            assert tours.sizes[bracket] == tours.sizes[left] + 1 + tours.sizes[right], "sizes"
            assert tours.sums[bracket] == tours.sums[left] + weight + tours.sums[right], "sums"
            vertex, closes = divmod(bracket, 2)
            if closes:
                assert unclosed.pop() == (vertex, -weight), "brackets match"
                continue
            if unclosed:
                edges[vertex] = (unclosed[-1][0], weight)
            else:
                assert weight == 0, "a root weighs nothing"
            unclosed.append((vertex, weight))
            seen.append(vertex)
    assert sorted(seen) == sorted(vertices), "each vertex is on one tour"
    return edges
