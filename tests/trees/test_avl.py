import random
from array import array

import pytest

from tests.trees.avl_invariants import check_avl
from unclash._native import NIL
from unclash._trees.avl import AvlTrees
from unclash._trees.keyed_trees import KeyedTrees


@pytest.mark.parametrize("seed", range(4))
def test_sequences_behave_as_lists(seed):
    rng, trees = random.Random(seed), AvlTrees()
    trees.reserve(200)
    nodes = rng.sample(range(1, 201), 200)
    twins, unused = [nodes[:120]], nodes[120:]
    trees.build(array("i", nodes), 0, 120)
    for _ in range(500):
        twin = twins.pop(rng.randrange(len(twins)))
        root, at = trees.root_of(twin[0]), rng.randrange(len(twin))
        action = rng.choice(["insert", "insert", "delete", "split", "join", "join"])
        if action == "insert" and unused:
            at += rng.randrange(2)
            twin.insert(at, unused.pop())
            root = trees.insert_between(root, *[NIL, *twin, NIL][at : at + 3])
        elif action == "delete" and len(twin) > 1:
            unused.append(twin.pop(at))
            root = trees.delete(root, unused[-1])
        elif action == "split":
            assert check_avl(trees, trees.split_before(twin[at])) == twin[:at]
            twins += [twin[:at]] if at else []
            root, twin = trees.root_of(twin[at]), twin[at:]
        elif twins:
            other = twins.pop()
            root, twin = trees.concatenate(root, trees.root_of(other[0])), twin + other
        twins.append(twin)
        assert check_avl(trees, root) == twin
        assert (trees.minimum(root), trees.maximum(root)) == (twin[0], twin[-1])
        assert [trees.next(node) for node in twin] == [*twin[1:], NIL]
        assert [trees.previous(node) for node in twin] == [NIL, *twin[:-1]]


def test_keyed_trees_behave_as_stably_sorted_lists():
    rng, trees = random.Random(0), KeyedTrees()
    trees.reserve(80)
    roots, twins = [NIL, NIL], [{}, {}]
    for _ in range(1000):
        node = rng.randint(1, 80)
        which, twin = node % 2, twins[node % 2]
        if twin.pop(node, None) is None:
            twin[node] = rng.randrange(-5, 5)
            roots[which] = trees.add(roots[which], node, twin[node])
        else:
            roots[which] = trees.delete(roots[which], node)
        assert check_avl(trees, roots[which]) == sorted(twin, key=twin.get)
