"""Lay linked rows out as bundles on one line."""

import numpy as np

from unclash._linked.errors import PinConflictError
from unclash._linked.model import Model, sums_over
from unclash._linked.problem import LinkedProblem
from unclash._select.line import Mask, counts_before, laid
from unclash._select.order import Ints, ordered

_MOST_UNITS = 2**61  # so that no load or room overflows


class BundleLayout:
    """The rows' holds on a line of segments, and the model that their bundles make.

    The resources' segments come first. Then each `one_of` label has a segment with room for one,
    which every bundle with that label holds. So a link is a capacity like any other.
    """

    def __init__(self, problem: LinkedProblem) -> None:
        self.bundles = _bundles(problem.together, problem.starts)  # of each row
        count = int(self.bundles.max(initial=-1)) + 1
        self.pinned = np.zeros(count, np.bool_)  # of each bundle
        if problem.pinned is not None:
            self.pinned[self.bundles[problem.pinned]] = True

        self._codes, timed = _resource_holds(problem)  # a code for each of the first segments
        self.first_label = len(self._codes)
        labelled, labels = _label_holds(problem.one_of, self.bundles, self.first_label)
        self.rows, self.tails, self.heads, self.sizes = map(
            np.concatenate, zip(timed, labelled, strict=True)
        )
        rooms = np.append(_capacities(problem.capacity, self._codes), np.ones(labels, np.int64))
        holds = _without_overlaps(self.bundles[self.rows], self.tails, self.heads, self.sizes)
        numbers = np.arange(count), np.arange(len(rooms))
        self.model = Model(np.zeros(count, np.int64), *holds, rooms, *numbers)

    def beside_pins(self) -> Model:
        """The model in the room that the pinned bundles leave, or a `PinConflictError`."""
        if not self.pinned.any():
            return self.model
        model = self.model.beside(self.pinned)
        if not len(short := np.flatnonzero(model.rooms < 0)):
            return model
        # A conflict of labels is told first, since no capacity would mend it.
        labels = short[short >= self.first_label]
        segment = labels[0] if len(labels) else short[0]
        there = (self.tails <= segment) & (segment < self.heads)
        there &= self.pinned[self.bundles[self.rows]]
        raise PinConflictError(
            np.sort(self.rows[there]).tolist(),
            None if len(labels) else int(self._codes[segment]),
            int(self.model.rooms[segment]),
            int(self.sizes[there].sum()),
        )

    def fits(self, mask: Mask) -> bool:
        """Whether these rows keep every capacity and label, counted from the rows' own holds."""
        rooms = self.model.rooms
        loads = sums_over(self.tails, self.heads, self.sizes * mask[self.rows], len(rooms))
        return bool((loads <= rooms).all())


_Holds = tuple[Ints, Ints, Ints, Ints]  # rows or bundles, tails, heads and sizes


def _bundles(together: Ints | None, starts: Ints) -> Ints:
    """A number for each row's bundle. Bundles are in order of their earliest starts."""
    leaders = np.arange(len(starts))  # for each place in that order, the first of its bundle
    if not len(starts):
        return leaders
    rows, bundles = ordered(starts), np.empty_like(leaders)
    if together is not None:
        places = np.flatnonzero(together[rows] >= 0)
        _, firsts, labels = np.unique(
            together[rows[places]], return_index=True, return_inverse=True
        )
        leaders[places] = places[firsts][labels]
    bundles[rows] = counts_before(leaders == np.arange(len(starts)))[leaders]
    return bundles


def _resource_holds(problem: LinkedProblem) -> tuple[Ints, _Holds]:
    """The resource of each segment, and the rows' holds on those segments."""
    rows = np.arange(len(problem.starts)) if problem.holders is None else problem.holders
    codes = np.zeros(len(rows), np.int64) if problem.codes is None else problem.codes
    lasts = problem.starts[rows] < problem.reaches[rows]
    rows, codes = rows[lasts], codes[lasts]
    if not len(rows):
        return codes, (rows, rows, rows, rows)
    line = laid(problem.starts[rows], problem.reaches[rows], codes)
    rows = rows[line.rows]
    sizes = np.ones_like(rows) if problem.quantities is None else problem.quantities[rows]
    if sizes.sum(dtype=np.float64) >= _MOST_UNITS:
        raise ValueError("the quantities are too large to add up exactly; use a coarser unit")
    return line.per_segment(codes[line.rows[line.bounds[:-1]]]), (
        rows,
        line.tails,
        line.heads,
        sizes,
    )


def _label_holds(one_of: Ints | None, bundles: Ints, first_segment: int) -> tuple[_Holds, int]:
    """A hold for the first row that each bundle has with each label; and the number of labels."""
    if one_of is None:
        return (bundles[:0],) * 4, 0
    rows = np.flatnonzero(one_of >= 0)
    distinct, labels = np.unique(one_of[rows], return_inverse=True)
    firsts = np.unique(bundles[rows] * len(distinct) + labels, return_index=True)[1]
    tails = first_segment + labels[firsts]
    return (rows[firsts], tails, tails + 1, np.ones_like(tails)), len(distinct)


def _capacities(capacity: int | Ints, codes: Ints) -> Ints:
    if isinstance(capacity, int):
        return np.full(len(codes), min(capacity, _MOST_UNITS), np.int64)
    return np.minimum(capacity[codes], _MOST_UNITS)


def _without_overlaps(owners: Ints, tails: Ints, heads: Ints, sizes: Ints) -> _Holds:
    """The holds by bundle and tail. Where those of one bundle overlap, their sizes are added."""
    if not len(owners):
        return owners, tails, heads, sizes
    owners, nodes = np.tile(owners, 2), np.append(tails, heads)
    order = ordered(owners, nodes)
    owners, nodes, loads = owners[order], nodes[order], np.cumsum(np.append(sizes, -sizes)[order])
    # After a bundle's last node its load is 0, so no hold runs on to the next bundle.
    firsts = np.flatnonzero((loads[:-1] > 0) & (nodes[:-1] < nodes[1:]))
    return owners[firsts], nodes[firsts], nodes[firsts + 1], loads[firsts]
