"""Selection on columns of ticks: which method solves which problem.

Times are contiguous int64 arrays of half-open intervals, and a row's number is its age. Pins that
do not fit raise `OverbookedError`, with the numbers of their rows.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from unclash._select.errors import First, overbooked
from unclash._select.kernels.flow import find_flow
from unclash._select.kernels.network import Network
from unclash._select.kernels.pace import Pace
from unclash._select.kernels.scan import mark_picks
from unclash._select.kernels.sweeps import close_up_rows, close_up_segments, number_lanes, take_most
from unclash._select.kernels.turns import take_in_turn
from unclash._select.line import Line, Mask, laid, resource_bounds
from unclash._select.order import Ints, ordered, packed_intervals
from unclash._select.scaling import as_integers
from unclash._select.weights import WeightArray, turn_keys

Progress = Callable[[float], object] | None


class Problem(NamedTuple):
    """Valid rows, with the capacities, weights and pins under which to select them."""

    starts: Ints
    reaches: Ints
    codes: Ints | None = None  # of the resources
    capacity: int | Ints = 1  # or one for each code that is in use, in order
    weights: WeightArray | None = None  # as `read_weights` gives them
    first: First = None
    pinned: Mask | None = None
    is_sorted: bool = False  # a promise that the rows are by resource, then in the rule's order

    @property
    def is_plain(self) -> bool:
        """Whether the problem has no weights, no pins, and a capacity of 1."""
        has_pins = self.pinned is not None and self.pinned.any()
        most_lanes = self.capacity if isinstance(self.capacity, int) else int(self.capacity.max())
        return self.weights is None and not has_pins and most_lanes == 1


class _Board(NamedTuple):
    """A line with its pins in place."""

    line: Line
    capacities: Ints  # of each resource
    pinned: Mask

    def rooms(self) -> Ints:
        """The capacity that the pins leave on each segment."""
        rooms = self.line.per_segment(self.capacities)
        return rooms - self.line.only(self.pinned).loads() if self.pinned.any() else rooms


def selected(problem: Problem, progress: Progress = None) -> Mask:
    """Mark a best selection. In a long solve, `progress` is called with the fraction done."""
    if not len(problem.starts):
        return np.zeros(0, np.bool_)
    weights = problem.weights
    if weights is not None and weights[0] == weights[-1] > 0 and (weights == weights[0]).all():
        problem = problem._replace(weights=None)
    if problem.is_plain:
        return _most_in_one_lane(*problem[:3], problem.is_sorted)
    board, pace = _board(problem), Pace(progress)
    line = board.line
    if problem.weights is None:
        mask = _most(board, ~board.pinned, pace)
    elif problem.first:
        turns = ordered(turn_keys(problem.weights, problem.first).take(line.rows))
        mask = _in_turn(board, turns[~board.pinned[turns]] if board.pinned.any() else turns, pace)
    else:
        mask = _largest_total(board, problem.weights.take(line.rows), pace)
    return line.in_input_order(mask)


def largest_total_with_prices(
    starts: Ints, reaches: Ints, weights: Ints, pinned: Mask, capacity: int, is_sorted: bool = False
) -> tuple[Mask, Ints, Ints]:
    """A selection of the largest total, and its proof: ascending ticks, and the price of each.

    A priced tick is full. With P the sum of the prices under a row, a selected row that is not
    pinned has weight >= P, and an unselected one has weight <= P. No price is above the greatest
    weight, nor their sum above that of the positive weights, which must be below 2**60.
    O(k n log n).
    """
    if not len(starts):
        return np.zeros(0, np.bool_), np.zeros(0, np.int64), np.zeros(0, np.int64)
    board = _board(Problem(starts, reaches, None, capacity, pinned=pinned, is_sorted=is_sorted))
    line = board.line
    gains = np.where(board.pinned, 0, np.maximum(weights.take(line.rows), 0))
    first_to_end = line.rows[np.flatnonzero(np.diff(line.heads, prepend=0))]  # after each segment
    ticks = reaches[first_to_end] - 1
    prices = np.zeros(line.segments, np.int64)
    mask = line.in_input_order(_flow(board, gains, Pace(), prices))
    return mask, ticks[prices > 0], prices[prices > 0]


def lanes_of(starts: Ints, reaches: Ints, codes: Ints | None = None) -> Ints:
    """For each row, in order of start, the lowest lane of its resource that is free. O(n log n)."""
    lanes = np.zeros(len(starts), np.int64)
    if not len(starts):
        return lanes
    line = laid(starts, reaches, codes)
    by_start = ordered(None if codes is None else codes[line.rows], starts[line.rows])
    number_lanes(lanes.data, by_start.data, line.tails.data, line.heads.data)
    return line.in_input_order(lanes)


def _most_in_one_lane(starts: Ints, reaches: Ints, codes: Ints | None, is_sorted: bool) -> Mask:
    """Select the most rows at a capacity of 1, with one sort and one scan, and no `Line`."""
    if is_sorted:
        words, row_bits, length_bits = np.arange(len(starts), dtype=np.int64), 63, 0
    else:
        packed = packed_intervals(starts, reaches, codes, by_length=False)
        words, row_bits, length_bits = packed or (ordered(codes, reaches), 63, 0)
    mask, bounds = np.zeros(len(starts), np.bool_), resource_bounds(codes, len(starts))
    times = starts.data, reaches.data
    mark_picks(_bytes(mask), words.data, bounds.data, row_bits, length_bits, *times)
    return mask


def _board(problem: Problem) -> _Board:
    line, count = laid(*problem[:3], problem.is_sorted), len(problem.starts)
    capacity = (
        min(problem.capacity, count) if isinstance(problem.capacity, int) else problem.capacity
    )
    capacities = np.full(len(line.bounds) - 1, capacity, np.int64)
    if problem.pinned is None or not problem.pinned.any():
        return _Board(line, capacities, np.zeros(count, np.bool_))
    board = _Board(line, capacities, problem.pinned.take(line.rows))
    rooms = board.rooms()
    if (rooms < 0).any():
        segment = np.argmax(rooms < 0)
        rows = line.rows[board.pinned & (line.tails <= segment) & (segment < line.heads)]
        raise overbooked(np.sort(rows).tolist(), len(rows) + int(rooms[segment]))
    return board


def _most(board: _Board, wanted: Mask, pace: Pace) -> Mask:
    """Select the pins, and then each wanted row that still fits, in the rule's order."""
    if board.pinned.any():
        return _in_turn(board, np.flatnonzero(wanted), pace)
    line, mask = board.line.only(wanted), np.zeros(len(wanted), np.bool_)
    if len(line.rows):
        taken = np.zeros(len(line.rows), np.bool_)
        ends = line.tails.data, line.heads.data
        take_most(_bytes(taken), *ends, line.bounds.data, board.capacities.data)
        mask[wanted] = taken
    return mask


def _in_turn(board: _Board, turns: Ints, pace: Pace) -> Mask:
    mask, ends = board.pinned.copy(), (board.line.tails.data, board.line.heads.data)
    rooms = board.rooms()
    take_in_turn(_bytes(mask), turns.data, *ends, rooms.data, int(rooms.max()), pace)
    return mask


def _largest_total(board: _Board, weights: WeightArray, pace: Pace) -> Mask:
    """Select each resource's largest total, or its largest count if its weights are equal."""
    line = board.line
    # Only rows that could be selected or not keep a weight, since only they may set its scale.
    is_open = weights > 0
    if board.pinned.any():
        is_open &= ~board.pinned & ~line.touches(board.rooms() == 0)
    weights[~is_open] = 0
    is_equal = _are_equal(line, weights)
    if is_equal.all():
        return _most(board, is_open, pace)
    counted = is_open & line.per_row(is_equal)
    mask = _most(board, counted, Pace()) if counted.any() else board.pinned
    weights[counted] = 0
    has_pins = line.per_resource(np.logical_or, board.pinned)
    gains = as_integers(line, weights, np.where(has_pins, board.capacities + 1, 1))
    return mask | _flow(board, gains, pace)


def _are_equal(line: Line, weights: WeightArray) -> Mask:
    """For each resource, whether those of its weights that are not 0 are all the same."""
    greatest = line.per_row(line.per_resource(np.maximum, weights))
    return line.per_resource(np.logical_and, (weights == greatest) | (weights == 0))


def _flow(board: _Board, gains: Ints, pace: Pace, prices: Ints | None = None) -> Mask:
    """Select the pins and the rows of the largest total gain, and fill in `prices` if given.

    Only overfull segments matter. The others are closed up, and a row left with none is selected.
    The call overwrites `gains`, and the line's tails and heads.
    """
    line, mask = board.line, board.pinned | (gains > 0)
    loads, capacities = line.only(mask).loads(), line.per_segment(board.capacities)
    nodes, is_rival = np.zeros(line.segments + 1, np.int64), mask.copy()
    overfull = close_up_segments(nodes.data, loads.data, capacities.data)
    if not overfull:
        return mask
    columns = line.tails.data, line.heads.data, gains.data
    rivals = close_up_rows(_bytes(is_rival), nodes.data, *columns)
    tails, heads, weights = (column[:rivals] for column in columns)
    taken = np.zeros(rivals, np.bool_)
    amounts = np.zeros(0 if prices is None else overfull, np.int64)
    net = Network(_bytes(taken), tails, heads, weights, _bytes(board.pinned[is_rival]))
    find_flow(net, loads.data, capacities.data, amounts.data, pace)
    if prices is not None:
        prices[nodes[:-1] < nodes[1:]] = amounts
    mask[is_rival] = taken
    return mask


def _bytes(mask: Mask) -> memoryview:
    return mask.view(np.uint8).data
