"""The best-first selection: the pins, then the best interval that still fits, and so on."""

from typing import Any

from unclash import _native as native
from unclash import _pool as pool
from unclash._repair.lineup import Lineup
from unclash._repair.plan import Plan
from unclash._weights.scalars import Weight

_MOST_SEALED = 128
_AHEAD = 16  # intervals, whose cache misses are waited for together
_FIELDS = 6  # of a record
# Work counts the intervals looked at. A repair may cost a part of what solving again does.
LEAST_BUDGET = 60_000  # tests shrink it
_STEP_WORK = 100  # of deciding an interval, or of looking for one to drop, beside those looks
_QUEUED_WORK = 30  # the least that an interval in the heap will cost


class BestFirst(Plan):
    """A plan whose edits decide again, best first, only the intervals that they may let in.

    An interval that is OUT has a *witness*: a tick under it that better picks fill. While each
    has one, and the picks fit, they are the selection. An idle one waits in the heap. After a
    `load` the witness is EARLIEST, which stands for any tick.

    A repair that would cost more than solving everything again is given up. Edits are then only
    recorded, and only the states of the pins are right, until `adopt` brings a selection.

    Intervals compare by pin, rank, *residue* (what the int64 rank leaves out), and then the order.
    """

    def __init__(self, capacity: int) -> None:
        super().__init__(capacity)
        self.ranks = self.witnesses = self.starts = self.ends = self.ages = self.records
        self.residues: dict[int, Weight] = {}  # by handle, where not 0
        self.next_age = 0
        self.heap = self.flips  # from index 1
        self.heap_size = 0
        # A long interval is looked at a piece at a time, with this many ends in the first. Pieces
        # double while nothing is found, since each costs a look at all that overlap it.
        self.stride = 64 + 4 * self.capacity
        # Witnesses found since the heap was last empty. Each is one for all who are still in it.
        self.sealed = self.records
        self.sealed_count = 0
        self.steps = 0  # of the present repair
        self.least_budget = LEAST_BUDGET
        self.has_unequal_ranks = False  # among those that the present repair has decided
        self.has_given_up = False
        self.frontier = native.NIL  # once it has: those that are better than this one are settled

    def take_records(self, model: Any, length: int) -> int:
        other = model
        self.heap, self.residues = pool.int32s(length + 1), dict(other.residues)
        self.sealed = pool.int64s(min(length, _MOST_SEALED))
        records = self.records = pool.copied64(other.records, _FIELDS * length)
        self.states, self.ranks = records[0::_FIELDS], records[1::_FIELDS]
        self.witnesses, self.starts = records[2::_FIELDS], records[3::_FIELDS]
        self.ends, self.ages = records[4::_FIELDS], records[5::_FIELDS]
        self.has_given_up = other.has_given_up
        return 0

    def unsettled(self) -> tuple[Lineup, memoryview]:
        """List what to solve again after giving up, with its ranks.

        That is the intervals that may still change sides, and the picks that overlap them.
        The columns are valid until the next search.
        """
        found, frontier, count = self.listing, self.frontier, 0
        size = found.find(native.EARLIEST, native.LATEST)
        low, high = native.LATEST, native.EARLIEST
        ranks, has_residues = self.times, bool(self.residues)
        is_past = frontier == native.NIL  # of two equal ranks, the later in the order is the worse
        bar = native.LATEST if is_past else self.ranks[frontier]
        for index in range(size):
            native.prefetch_record(self.states, found.handles[min(index + _AHEAD, size - 1)])
            handle = found.handles[count] = found.handles[index]
            rank = ranks[count] = self.ranks[handle]
            is_past |= handle == frontier
            is_open = (rank < bar) | ((rank == bar) & is_past)
            if has_residues and rank == bar and frontier != native.NIL:
                is_open = not self._wins_tie(handle, frontier)
            low = min(low, native.either(is_open, found.starts[index], low))
            high = native.either(is_open, found.ends[index], high)
            found.starts[count], found.ends[count] = found.starts[index], found.ends[index]
            count += is_open | (self.states[handle] >= native.IN)
        first = native.count_until(found.ends, count, low)
        while count > first and found.starts[count - 1] >= high:
            count -= 1
        times = found.starts[first:count], found.ends[first:count]
        return Lineup(found.handles[first:count], times[0], times[1]), ranks[first:count]

    def adopt(self, lineup: Lineup, states: memoryview) -> int:
        """Take the selection that was found for the `unsettled` intervals."""
        picked, flips = self.picked, self.flip_count
        for index in range(lineup.count):
            native.prefetch_record(
                self.states, lineup.handles[min(index + _AHEAD, lineup.count - 1)]
            )
            handle = lineup.handles[index]
            change = (states[index] >= native.IN) - (self.states[handle] >= native.IN)
            self.states[handle], self.witnesses[handle] = states[index], native.EARLIEST
            self.flips[flips] = change * handle
            flips += change != 0
            picked += change
        self.picked, self.flip_count = picked, flips
        self.has_given_up, self.frontier = False, native.NIL
        return 0

    def load(self, handles: memoryview, starts: memoryview, ends: memoryview) -> int:
        Plan.load(self, handles, starts, ends)
        for index in range(len(handles)):
            self._record(handles[index], starts[index], ends[index])
        return 0

    def _record(self, handle: int, start: int, end: int) -> None:
        self.starts[handle], self.ends[handle], self.ages[handle] = start, end, self.next_age
        self.witnesses[handle] = native.EARLIEST
        self.next_age += 1

    # Edits

    def insert(self, handle: int, start: int, end: int) -> int:
        self._record(handle, start, end)
        return Plan.insert(self, handle, start, end)

    def link(self, handle: int, start: int, end: int) -> int:
        self.witnesses[handle] = native.EARLIEST
        self.tree.add(handle, start, end)
        return 0

    def unlink(self, handle: int, end: int) -> int:
        self.tree.discard(handle)
        return 0

    def outranks(self, first: int, second: int) -> bool:
        return self._is_better(first, second)

    def withdraw(self, handle: int) -> int:
        self._make_idle(handle)
        self._settle()
        if self.residues:
            self.residues.pop(handle, None)
        return 0

    def offer(self, handle: int, worth: int, residue: Any, pinned: bool) -> int:
        self._make_idle(handle)
        self.set_rank(handle, worth, residue, pinned)
        self._push(handle)
        self._settle()
        if pinned:  # even if the repair was given up
            self.set_state(handle, native.PINNED)
        return 0

    def set_rank(self, handle: int, rank: int, residue: Any, pinned: bool) -> int:
        """Record an interval's terms, and repair nothing. Returns its rank."""
        if residue and not pinned:
            self.residues[handle] = residue
        elif self.residues:
            self.residues.pop(handle, None)
        rank = self.ranks[handle] = native.LATEST if pinned else rank
        return rank

    def _make_idle(self, handle: int) -> int:
        was_in = self.states[handle] >= native.IN
        self.steps, self.frontier, self.has_unequal_ranks = 0, native.NIL, False
        self.set_state(handle, native.IDLE)
        return self._wake_under(handle) if was_in and not self.has_given_up else 0

    def _wake_under(self, handle: int) -> int:
        """Queue the intervals whose witness lay under a pick that has gone."""
        start, end, rank = self.starts[handle], self.ends[handle], self.ranks[handle]
        for index in range(self.find(start, end)):
            other = self.found.handles[index]
            witness = self.witnesses[other]
            # Few pass all these tests, but the processor cannot predict any one of them.
            is_unsure = ((start <= witness) & (witness < end)) | (witness == native.EARLIEST)
            is_unsure &= (self.states[other] == native.OUT) & (self.ranks[other] <= rank)
            if is_unsure and self._is_better(handle, other):
                self.states[other] = native.IDLE
                self._push(other)
                if not self._goes_on(0):
                    break
        return 0

    def _settle(self) -> int:
        """Decide the heap's intervals.

        A new pick displaces only worse ones, so none enters twice.
        """
        self.sealed_count = 0
        while self.heap_size and not self.has_given_up:
            handle = self._pop()
            if self.frontier != native.NIL and self.ranks[self.frontier] != native.LATEST:
                self.has_unequal_ranks |= self.ranks[handle] != self.ranks[self.frontier]
            self.frontier = handle
            if not self._goes_on(1):
                break
            witness = self.witnesses[handle] = self._witness_against(handle)
            if witness != native.EARLIEST:
                self.states[handle] = native.OUT
            else:
                self.set_state(handle, native.IN + (self.ranks[handle] == native.LATEST))
                self._displace_under(handle)
        self.heap_size = 0
        return 0

    def _goes_on(self, steps: int) -> bool:
        """Count steps, and give up if the work that is done or queued is over the budget."""
        self.steps += steps
        work = self.work + _STEP_WORK * self.steps + _QUEUED_WORK * self.heap_size
        # For each interval. Solving again is quicker for one lane, and for equal weights.
        share = 1 if self.capacity == 1 else 8 if self.has_unequal_ranks else 2
        self.has_given_up |= work > self.least_budget + share * self.room
        return not self.has_given_up

    def _witness_against(self, handle: int) -> int:
        found, low, end, stride = self.found, self.starts[handle], self.ends[handle], self.stride
        for index in range(min(self.sealed_count, len(self.sealed))):
            if low <= self.sealed[index] < end:
                return self.sealed[index]
        # A pin is known to fit among the pins.
        while low < end and self.ranks[handle] != native.LATEST:
            high, better = min(end, self.end_near(low, stride)), 0
            for index in range(self.gather(low, high, native.IN, native.NIL)):
                found.starts[better], found.ends[better] = found.starts[index], found.ends[index]
                better += self._is_better(found.handles[index], handle)
            if (crowd := self.last_crowd(better, self.capacity)) != native.EARLIEST:
                self.sealed[self.sealed_count % len(self.sealed)] = witness = min(crowd, high) - 1
                self.sealed_count += 1
                return witness
            low, stride = high, 2 * stride
        return native.EARLIEST

    def _displace_under(self, handle: int) -> int:
        """Drop the worst pick at an overfull tick, until there is no such tick."""
        low, end, stride = self.starts[handle], self.ends[handle], self.stride
        while low < end and self._goes_on(1):
            high = min(end, self.end_near(low, stride))
            count = self.gather(low, high, native.IN, native.NIL)
            crowd = self.last_crowd(count, self.capacity + 1)
            if crowd == native.EARLIEST:
                low, stride = high, 2 * stride
                continue
            worst, stride = handle, self.stride
            for index in range(count):
                other = self.found.handles[index]
                is_there = self.found.starts[index] < crowd <= self.found.ends[index]
                if is_there and self._is_better(worst, other):
                    worst = other
            self.set_state(worst, native.OUT)
            self.witnesses[worst] = min(crowd, high) - 1
            self._wake_under(worst)
        return 0

    def _is_better(self, first: int, second: int) -> bool:
        if self.ranks[first] != self.ranks[second]:
            return self.ranks[first] > self.ranks[second]
        return self._wins_tie(first, second)

    def _wins_tie(self, first: int, second: int) -> bool:
        if self.residues:
            mine, theirs = self.residues.get(first, 0), self.residues.get(second, 0)
            if mine != theirs:
                return bool(mine > theirs)
        if self.ends[first] != self.ends[second]:
            return self.ends[first] < self.ends[second]
        if self.starts[first] != self.starts[second]:
            return self.starts[first] > self.starts[second]
        return self.ages[first] < self.ages[second]

    # The heap, best on top

    def _push(self, handle: int) -> int:
        self.heap_size = place = self.heap_size + 1
        while place > 1 and self._is_better(handle, self.heap[place >> 1]):
            self.heap[place] = self.heap[place >> 1]
            place >>= 1
        self.heap[place] = handle
        return 0

    def _pop(self) -> int:
        best, last, place = self.heap[1], self.heap[self.heap_size], 1
        self.heap_size -= 1
        while (child := 2 * place) <= self.heap_size:
            if child < self.heap_size:
                child += self._is_better(self.heap[child + 1], self.heap[child])
            if self._is_better(last, self.heap[child]):
                break
            self.heap[place] = self.heap[child]
            place = child
        self.heap[place] = last
        return best
