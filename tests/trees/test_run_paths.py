import random

import pytest

from unclash._native import NIL
from unclash._trees.run_paths import RunPaths


def chain(paths, length):
    runs = []
    for exit_time in range(length):
        paths.reserve()
        runs.append(paths.add(0, 1, exit_time))
        if exit_time:
            paths.join(runs[-2], runs[-1])
    return runs


@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_lists(seed):
    rng, paths = random.Random(seed), RunPaths()
    twin = [chain(paths, 80), chain(paths, 80)]
    weights = {run: 1 for path in twin for run in path}
    for _ in range(1500):
        path = twin.pop(rng.randrange(len(twin)))
        at = rng.randrange(len(path))
        run, time = path[at], rng.randrange(82)
        assert paths.total(run) == sum(weights[other] for other in path)
        later = (other for other in path if paths.exits[other] >= time)
        assert paths.first_leaving_from(run, time) == next(later, NIL)
        weights[run] = rng.randint(1, 63)
        paths.reweigh(run, weights[run])
        before = sum(weights[other] for other in path[:at])
        assert paths.holding(path[-1], before + rng.randrange(weights[run])) == run
        assert paths.last(run) == path[-1]
        assert paths.weight_before(run) == before
        assert [paths.next[other] for other in path] == [*path[1:], NIL]
        assert [paths.previous[other] for other in path] == [NIL, *path[:-1]]

        for other in rng.choices(list(weights), k=rng.choice([0, 3, 40])):
            weights[other] = rng.randint(1, 63)
            paths.reweigh(other, weights[other])  # some still wait while the paths change

        choice = rng.randrange(10)
        heads = [other for other in twin if paths.exits[other[0]] > paths.exits[path[-1]]]
        if choice == 0:
            paths.cut_before(run)
            twin += [path[:at], path[at:]]
        elif choice == 1:
            paths.cut_after(run)
            twin += [path[: at + 1], path[at + 1 :]]
        elif choice == 2:
            paths.discard(run)
            assert paths.add(0, weights[run], time) == run, "a freed run is reused"
            twin += [path[:at], [run], path[at + 1 :]]
        elif heads:
            head = min(heads, key=lambda other: paths.exits[other[0]])
            paths.join(path[-1], head[0])
            head[:0] = path
        else:
            twin.append(path)
        twin = [path for path in twin if path]
