import random

import numpy as np
import pytest

from unclash._mapping.key_index import KeyIndex, code_of
from unclash._native import NIL


class Colliding:
    def __init__(self, name):
        self.name = name

    def __hash__(self):
        return 7

    def __eq__(self, other):
        return isinstance(other, Colliding) and other.name == self.name


NAN = float("nan")
SPELLINGS = [
    int,
    float,
    np.int64,
    str,
    lambda n: -n,
    lambda n: n << 40,
    lambda n: n + 2**61 - 1,
    lambda n: n + 2**64,
    lambda n: (n, n),
    lambda n: Colliding(n % 9),
    lambda n: [None, True, False, NAN][n % 4],
]


def keys_in(index, links):
    keys, handle = [], links[NIL]
    while handle != NIL:
        keys.append(index.key_of(handle))
        handle = links[handle]
    return [(type(key), key) for key in keys]


@pytest.mark.parametrize("seed", range(4))
def test_behaves_as_a_dict(seed):
    rng, index, twin = random.Random(seed), KeyIndex(), {}
    for step in range(4000):
        key = rng.choice(SPELLINGS)(rng.randrange(60))
        code = code_of(key)
        handle = index.find(key, code)
        assert handle == twin.get(key, NIL)
        if handle == NIL and step // 1000 % 2 == 0:
            twin[key] = index.next_handle(code)
            index.add(twin[key], key, code)
        elif handle != NIL and rng.random() < 0.5:
            index.remove(twin.pop(key))
        assert index.count == len(set(twin.values()))
        if step % 50 == 0:
            assert keys_in(index, index.later) == [(type(key), key) for key in twin]
            assert keys_in(index, index.earlier) == keys_in(index, index.later)[::-1]


def test_a_key_that_counts_up_is_not_found_in_the_row_that_it_left():
    index = KeyIndex()
    for key in range(10):
        index.add(index.next_handle(key), key, key)
    index.remove(index.find(3, 3))
    assert index.find(3, 3) == NIL
    index.add(index.next_handle(20), 20, 20)
    index.add(index.next_handle(3), 3, 3)
    assert [index.find(key, key) for key in (2, 3, 20)] == [3, 11, 4]


@pytest.mark.parametrize("stride", [1, 3, 64, 1000, 2**12, 2**20, 2**32, 10**9, 2**47])
def test_ints_in_steps_spread_over_the_buckets(stride):
    index = KeyIndex()
    for key in range(0, 3000 * stride, stride):
        index.add(index.next_handle(key), key, key)
    assert sum(handle != NIL for handle in index.buckets) > 1400


@pytest.mark.parametrize("spell", [int, str, lambda n: n << 40])
def test_keys_are_found_removed_and_copied_while_the_table_doubles(spell):
    rng, index, twin, halfway = random.Random(0), KeyIndex(), {}, 0
    for key in map(spell, range(5000)):
        twin[key] = index.next_handle(code_of(key))
        index.add(twin[key], key, code_of(key))
        if index.unswept:
            halfway += 1
            for gone in rng.sample(list(twin), 5):
                index.remove(twin.pop(gone))
                assert index.find(gone, code_of(gone)) == NIL
            index = index.copy() if halfway % 7 == 0 else index
            assert all(index.find(key, code_of(key)) == twin[key] for key in twin)
    assert halfway > 10
