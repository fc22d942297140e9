"""The one-shot solvers, called on a plan's own columns. Only this part of a planner needs NumPy."""

import numpy as np
from numpy.typing import NDArray

from unclash._memory import numpy_allocates
from unclash._native import IN, LATEST, OUT, PINNED
from unclash._repair.lineup import Lineup
from unclash._select import solving
from unclash._weights.scalars import Weight

States = NDArray[np.int32]


@numpy_allocates
def best_first(
    lineup: Lineup, ranks: memoryview, residues: dict[int, Weight], capacity: int
) -> memoryview:
    """The states under best first. A pin has the rank LATEST."""
    order = np.asarray(ranks)
    pinned = order == LATEST
    if residues:
        handles = np.asarray(lineup.handles).tolist()
        pairs = [(r, residues.get(h, 0)) for r, h in zip(order.tolist(), handles, strict=True)]
        places = {pair: place for place, pair in enumerate(sorted(set(pairs)))}
        order = np.array([places[pair] for pair in pairs], np.int64)
    starts, ends = np.asarray(lineup.starts), np.asarray(lineup.ends)
    if pinned.any():
        order[pinned] = order.min()  # so that equal weights are seen to be equal
    weights = None if (order == order[0]).all() else order
    problem = solving.Problem(starts, ends, None, capacity, weights, "highest", pinned, True)
    mask = solving.selected(problem)
    states: States = np.add(mask, pinned, dtype=np.int32) + OUT  # OUT, IN and PINNED are in a row
    return states.data


@numpy_allocates
def largest_total(
    lineup: Lineup, worths: memoryview, states: memoryview, wishes: memoryview | None, capacity: int
) -> tuple[memoryview, memoryview, bool]:
    """The states of a best selection, the prices that prove it, and whether those need trimming.

    In the given states every rival is OUT. The wishes are kept wherever they are a best choice.
    """
    starts, ends = np.asarray(lineup.starts), np.asarray(lineup.ends)
    gains, given = np.asarray(worths), np.asarray(states)
    pinned, is_rival, greatest = given == PINNED, given == OUT, int(gains.max())
    are_equal = bool(((gains == greatest) | ~is_rival).all())
    if are_equal:
        mask = pinned | is_rival
        rows = slice(None) if mask.all() else np.flatnonzero(mask)
        problem = solving.Problem(
            starts[rows], ends[rows], None, capacity, pinned=pinned[rows], is_sorted=True
        )
        mask[rows] = solving.selected(problem)
        best = _with_picks(given, mask)
        prices = lineup.piercing_prices(best.data, capacity, greatest)
    else:
        mask, ticks, amounts = solving.largest_total_with_prices(
            starts, ends, gains, pinned, capacity, is_sorted=True
        )
        best, prices = _with_picks(given, mask), lineup.prices_by_index(ticks.data, amounts.data)
    if wishes is not None:
        wished = _with_picks(given, np.asarray(wishes) >= IN)
        best = _kept_where_best(lineup, gains, wished, best, capacity)
    return best.data, prices, not are_equal


def _with_picks(states: States, mask: NDArray[np.bool_]) -> States:
    """Copy the states, and turn each OUT that is in the mask to IN."""
    picked: States = states + (mask & (states == OUT))
    return picked


def _kept_where_best(
    lineup: Lineup, worths: NDArray[np.int64], wished: States, best: States, capacity: int
) -> States:
    """Keep the `wished` selection in each stretch of time where it fits and ties with `best`."""
    differing = np.flatnonzero(wished != best)
    if not len(differing):
        return best
    starts, ends = np.asarray(lineup.starts)[differing], np.asarray(lineup.ends)[differing]
    begins = np.append(True, np.minimum.accumulate(starts[::-1])[::-1][1:] >= ends[:-1])
    gains = np.where(best[differing] == IN, worths[differing], -worths[differing])
    is_overfull = np.asarray(lineup.over_crowds(wished.data, IN, capacity + 1))[differing] > 0
    firsts = np.flatnonzero(begins)
    is_worse = (np.add.reduceat(gains, firsts) > 0) | np.logical_or.reduceat(is_overfull, firsts)
    refused = differing[is_worse[np.cumsum(begins) - 1]]
    wished[refused] = best[refused]
    return wished
