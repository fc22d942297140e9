import random

import pytest

from tests.trees.dynamic_tree_edges import splay_paths
from unclash._native import NIL
from unclash._trees.splay import SplayTrees


@pytest.mark.parametrize("seed", range(4))
def test_behaves_as_lists(seed):
    rng, trees = random.Random(seed), SplayTrees()
    weights = {node: rng.randrange(5) for node in range(1, 51)}
    for node, weight in weights.items():
        trees.reserve(node)
        trees.weigh(node, weight)
    twins = [[node] for node in weights]
    for _ in range(600):
        twin = twins.pop(rng.randrange(len(twins)))
        at = rng.randrange(len(twin))
        node, other = twin[at], rng.choice(list(weights))
        assert trees.predecessor(node) == [NIL, *twin][at]
        assert trees.find(node, other) == (other in twin)
        assert trees.maximum(node) == twin[-1]
        assert trees.total(node) == sum(map(weights.get, twin))
        if twins and rng.random() < 0.6:
            trees.join(node, twins[-1][0])
            twins[-1][:0] = twin
        elif rng.random() < 0.5:
            assert trees.split_before(node) in (twin[:at] or [NIL])
            twins += filter(None, [twin[:at], twin[at:]])
        else:
            assert trees.split_after(node) in (twin[at + 1 :] or [NIL])
            twins += filter(None, [twin[: at + 1], twin[at + 1 :]])
        expected = sorted([(node, weights[node]) for node in twin] for twin in twins)
        assert sorted(splay_paths(trees, weights).values()) == expected
