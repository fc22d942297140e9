"""The link-cut tree and the Euler tour, against a dict of parents."""

import random
from array import array

import pytest

from tests.trees.dynamic_tree_edges import euler_tour_edges, link_cut_edges
from unclash._native import NIL
from unclash._trees.euler_tour import EulerTours
from unclash._trees.link_cut import LinkCutTrees

NODES = range(1, 41)


def path_from(edges, node):
    path = [node]
    while path[-1] in edges:
        path.append(edges[path[-1]][0])
    return path


def states(trees, rng):
    """Load a random tree, and then link and cut. Yields `{child: (parent, weight)}`."""
    order = rng.sample(NODES, len(NODES))
    edges = {
        node: (rng.choice(order[at + 1 : at + 5]), rng.randrange(3))
        for at, node in enumerate(order[:-1])
    }
    parents, weights = zip(*(edges.get(node, (NIL, 0)) for node in order), strict=True)
    trees.load(array("i", order), array("i", parents), array("i", weights))
    for _ in range(400):
        yield edges
        node, other = rng.choices(NODES, k=2)
        root = path_from(edges, node)[-1]
        if root == path_from(edges, other)[-1]:
            trees.cut(node)
            edges.pop(node, None)
        else:
            edges[root] = (other, rng.randrange(3))
            trees.link(root, *edges[root])


@pytest.mark.parametrize("seed", range(3))
def test_link_cut_trees(seed):
    rng, trees = random.Random(seed), LinkCutTrees()
    trees.reserve(NODES[-1])
    for edges in states(trees, rng):
        assert link_cut_edges(trees, NODES) == edges
        path = path_from(edges, rng.choice(NODES))
        assert trees.depth(path[0]) == sum(edges[node][1] for node in path[:-1])
        path = path_from(edges, rng.choice(NODES))
        trees.expose(path[0])
        assert {node for node in NODES if trees.find(path[0], node)} == set(path)


@pytest.mark.parametrize("seed", range(3))
def test_euler_tours(seed):
    rng, tours = random.Random(seed), EulerTours()
    tours.reserve_vertex(NODES[-1])
    for edges in states(tours, rng):
        assert euler_tour_edges(tours, NODES) == edges
        path = path_from(edges, rng.choice(NODES))
        assert tours.depth(path[0]) == sum(edges[node][1] for node in path[:-1])
        tree = [node for node in NODES if path_from(edges, node)[-1] == path[-1]]
        assert {node for node in tree if tours.is_on_path(node, path[0])} == set(path)
