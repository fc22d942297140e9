import random

from unclash._native import NIL
from unclash._trees.leaf_runs import LeafRuns


def test_agrees_with_dicts_and_reuses_its_blocks():
    rng, table = random.Random(0), LeafRuns()
    table.reserve_leaves(3)
    twin = [{}, {}, {}]  # for each leaf: entry slot -> (run, mask)
    for step in range(1, 6000):
        leaf, slot = rng.randrange(3), rng.randrange(63)
        runs = twin[leaf]
        assert table.run_beginning(leaf, slot) == runs.get(slot, [NIL])[0]
        if runs and rng.random() < (0.1 if step % 1000 < 500 else 0.9):
            cell = table.first[leaf] + rng.randrange(len(runs))
            twin[leaf] = {at: pair for at, pair in runs.items() if pair[0] != table.runs[cell]}
            table.remove(leaf, cell)
        elif slot not in runs:
            runs[slot] = (step, (rng.getrandbits(63 - slot) | 1) << slot)
            table.reserve(leaf)
            table.add(leaf, *runs[slot])
        assert table.counts[leaf] == len(twin[leaf])
        assert all(table.mask_of(leaf, run) == mask for run, mask in twin[leaf].values())
    assert table.used <= 1 + 3 * 127, "at most one block of each length for each leaf"
