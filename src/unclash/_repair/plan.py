"""What the two ways to select by weight share: the intervals, their states, and loads."""

from typing import Any

from unclash import _native as native
from unclash import _pool as pool
from unclash._engines.selector import Selector
from unclash._repair import locating
from unclash._repair.lineup import Lineup
from unclash._trees.btree import BTree
from unclash._trees.overlaps import Overlaps

NODE_LIMITS = (63, 63)  # of a leaf and of an inner node; tests shrink them
CROWD = 64  # how far a slot must exceed twice the capacity to get a queue; tests shrink it
_NO_LIMIT = 2**31  # more than there can be intervals


class Plan(Selector):
    """A selection that fits a capacity. An interval's *state* is one of four, in this order:
    IDLE asks for nothing, OUT is kept out, IN is selected, and PINNED is selected whatever comes.

    An interval is inserted idle, is given its terms by `offer`, and is made idle again before it
    is removed. `flips` lists who changed sides. Only `prepare` allocates: it makes room for a
    search of everything, in pages that cost nothing until a search needs them.

    Searches use `tree`, and `found` on it. Once some intervals wait in `Queues`, outside that
    tree, a second one holds `everyone`, with `listing` on it. Until then the two are the same.
    """

    def __init__(self, capacity: int) -> None:
        self.capacity = min(capacity, _NO_LIMIT)
        self.crowd = 2 * self.capacity + CROWD
        self.tree = self.everyone = BTree(*NODE_LIMITS)
        self.found = self.listing = Overlaps(self.tree)
        self.records = pool.int64s(0)  # each handle's fields lie together, for one cache miss
        self.states = self.records  # by handle, as a column of the records
        self.picked = 0
        self.flips = pool.int32s(0)  # a handle that came in, or minus one that went out
        self.tails = self.loads = self.flips  # scratch space for `last_crowd`, as is the next
        self.times = self.records
        self.flip_count = 0
        self.room = 0  # for handles
        self.work = 0  # since `prepare`, in intervals looked at

    # What each plan implements

    def offer(self, handle: int, worth: int, residue: Any, pinned: bool) -> int:
        """Give an interval new terms, and repair the selection. A pin must fit among the pins."""
        raise NotImplementedError

    def link(self, handle: int, start: int, end: int) -> int:
        """Put an interval that is not selected in `tree`, with the terms that it has."""
        raise NotImplementedError

    def unlink(self, handle: int, end: int) -> int:
        """Take an interval that is not selected out of `tree`."""
        raise NotImplementedError

    def outranks(self, first: int, second: int) -> bool:
        """Of two intervals with the same ends, whether the first is the better."""
        raise NotImplementedError

    def take_records(self, model: Any, length: int) -> int:
        """Make room for that many handles, with the records of `model`, which may be itself."""
        raise NotImplementedError

    # Editing

    def prepare(self, handle: int) -> int:
        """Begin an edit: make room for the handles up to this one, and for one `insert`."""
        self.work = 0
        self.tree.reserve_split()
        if self.everyone is not self.tree:
            self.everyone.reserve_split()
        return self._reserve(handle)

    def finish(self) -> int:
        """End an edit."""
        return 0

    def _reserve(self, handle: int) -> int:
        if handle < self.room:
            return 0
        return self._make_room(self, max(handle + 1, 2 * self.room, 4))

    def _make_room(self, model: "Plan", length: int) -> int:
        self.tree.reserve_handle(length - 1)
        self.everyone.reserve_handle(length - 1)
        self.found.reserve(length)
        self.flips = pool.int32s(2 * length)
        self.tails, self.loads = pool.int32s(length), pool.int32s(length + 1)
        self.times = pool.int64s(length)
        self.take_records(model, length)
        self.room = length
        return 0

    def insert(self, handle: int, start: int, end: int) -> int:
        self.states[handle] = native.IDLE
        if self.everyone is not self.tree:
            self.everyone.add(handle, start, end)
        return self.link(handle, start, end)

    def remove(self, handle: int) -> int:
        self.unlink(handle, self.end_of(handle))
        if self.everyone is not self.tree:
            self.everyone.discard(handle)
        return 0

    def is_in_a_crowd(self, handle: int) -> bool:
        """Whether an interval that was just offered shares its ends with enough for a queue."""
        tree = self.tree
        if self.work < self.crowd and self.everyone is tree:
            return False
        position = tree.position_of(handle)
        for side in range(-1, 2, 2):
            far = tree.stepped(position, side * self.crowd)
            is_twin = tree.starts[far] == tree.starts[position]
            if far != native.NIL and is_twin and tree.ends[far] == tree.ends[position]:
                return True
        return False

    def prefetch_move(self, handle: int, start: int, end: int) -> None:
        """Start loading both places, so that their cache misses are waited for together."""
        native.prefetch_record(self.states, handle)
        native.prefetch32(self.everyone.leaf_of, handle)
        self.everyone.leaf_for(start, end)
        self.everyone.prefetch(self.everyone.leaf_of[handle])

    def set_state(self, handle: int, state: int) -> None:
        change = (state >= native.IN) - (self.states[handle] >= native.IN)
        self.states[handle] = state
        if change:
            self.picked += change
            self.flips[self.flip_count] = change * handle
            self.flip_count += 1

    # All the intervals at once

    def load(self, handles: memoryview, starts: memoryview, ends: memoryview) -> int:
        """Load the intervals with no terms. They are idle, unless `imitate` was called first."""
        self.tree.load(handles, starts, ends)
        greatest = native.NIL
        for index in range(len(handles)):
            greatest = max(greatest, handles[index])
        return self._reserve(greatest)

    def imitate(self, model: "Plan") -> int:
        """Take the model's terms and selection, before a `load` of the same handles."""
        self.picked = model.picked
        return self._make_room(model, model.room) if model.room else 0

    def share_tree(self, other: "Plan") -> int:
        """Take another plan's intervals, with no terms. Only one of the two may then be edited."""
        self.tree = self.everyone = other.everyone
        self.found = self.listing = Overlaps(self.tree)
        return self._reserve(other.room - 1)

    def lineup(self) -> Lineup:
        """All the intervals, as columns that are valid until this plan's next search. O(n)."""
        found = self.listing
        count = found.find(native.EARLIEST, native.LATEST)
        return Lineup(found.handles[:count], found.starts[:count], found.ends[:count])

    def flip_from(self, old: "Plan | None") -> int:
        """Make `flips` the changes from the selection of another plan, or from none."""
        count = 0
        for handle in range(self.room if old is None else old.room):
            was_in = old is not None and old.states[handle] >= native.IN
            change = (self.states[handle] >= native.IN) - was_in
            self.flips[count] = change * handle
            count += change != 0
        self.flip_count = count
        return 0

    def split_trees(self, lineup: Lineup) -> int:
        """Give the searches a tree of their own."""
        tree = BTree(*NODE_LIMITS)
        found = Overlaps(tree)
        tree.load(lineup.handles, lineup.starts, lineup.ends)
        tree.reserve_handle(self.room - 1)
        found.reserve(self.room)
        self.tree, self.found = tree, found
        return 0

    # Loads

    def gather(self, low: int, high: int, least_state: int, ignored: int) -> int:
        """List in `found` the intervals that overlap a range and have at least `least_state`."""
        found, kept = self.found, 0
        for index in range(self.find(low, high)):
            handle = found.handles[kept] = found.handles[index]
            found.starts[kept], found.ends[kept] = found.starts[index], found.ends[index]
            kept += (self.states[handle] >= least_state) & (handle != ignored)
        return kept

    def find(self, low: int, high: int) -> int:
        """`found.find`, with the records' cache misses waited for together."""
        count = self.found.find(low, high)
        self.work += count
        for index in range(count):
            native.prefetch_record(self.states, self.found.handles[index])
        return count

    def last_crowd(self, count: int, size: int) -> int:
        """Find the last end before which `size` of the first `count` found lie, or EARLIEST.

        Intervals that meet each other, and each meet a range, all meet at a time in that range.
        """
        if count < size:
            return native.EARLIEST
        self.work += count
        distinct = 0
        self.times[0] = self.found.ends[0]
        for index in range(1, count):
            distinct += self.found.ends[index] != self.found.ends[index - 1]
            self.times[distinct] = self.found.ends[index]
        distinct += 1
        locating.locate(self.times, distinct, self.found.starts, count, self.tails, self.loads)
        for index in range(distinct):
            self.loads[index] = 0
        # Each interval is counted at the first end after its start, and so before its own end.
        for index in range(count):
            self.loads[self.tails[index]] += 1
        load, last, place = self.loads[0], native.EARLIEST, 0
        for index in range(count):
            is_later = self.found.ends[index] != self.times[place]
            place += is_later
            load += native.either(is_later, self.loads[place], 0)
            last = native.either(load >= size, self.found.ends[index], last)
            load -= 1
        return last

    def crowd_of_pins(self, start: int, end: int, ignored: int) -> list[int]:
        """Pins that fill the capacity at one time in a range, if any do."""
        count = self.gather(start, end, native.PINNED, ignored)
        time = self.last_crowd(count, self.capacity)
        return [
            self.found.handles[index]
            for index in range(count)
            if self.found.starts[index] < time <= self.found.ends[index]
        ]

    def room_from(self, start: int, end: int) -> int:
        """`start` if that interval fits, or else the end of the last full stretch under it."""
        count = self.gather(start, end, native.IN, native.NIL)
        return max(start, self.last_crowd(count, self.capacity))

    def is_overfull(self, ranges: list[tuple[int, int]]) -> bool:
        """Whether the picks exceed the capacity anywhere in these ranges."""
        low = high = native.EARLIEST
        for start, end in [*sorted(ranges), (native.LATEST, native.LATEST)]:
            if start >= high:
                count = self.gather(low, high, native.IN, native.NIL)
                if self.last_crowd(count, self.capacity + 1) != native.EARLIEST:
                    return True
                low = start
            high = max(high, end)
        return False

    def end_near(self, time: int, distance: int) -> int:
        """The end that lies so many ends after `time`, or if negative at or before it."""
        position = self.tree.first_ending_after(time)
        if distance < 0:
            return self.tree.end_before(position, -distance)
        if position != native.NIL:
            position = self.tree.stepped(position, distance - 1)
        return native.LATEST if position == native.NIL else self.tree.ends[position]

    # A selector's questions

    def is_selected(self, handle: int) -> bool:
        return self.states[handle] >= native.IN

    def count(self) -> int:
        return self.picked

    def start_of(self, handle: int) -> int:
        return self.everyone.starts[self.everyone.position_of(handle)]

    def end_of(self, handle: int) -> int:
        return self.everyone.ends[self.everyone.position_of(handle)]

    def in_order(self) -> list[int]:
        return self.everyone.in_order()

    def more_picks(self, fetched: int, last: int, count: int, forwards: bool) -> list[int]:
        step = 1 if forwards else -1
        if last != native.NIL:
            position = self.everyone.stepped(self.everyone.position_of(last), step)
        elif forwards:
            position = self.everyone.first_ending_after(native.EARLIEST)
        else:
            position = self.everyone.stepped(self.everyone.past_the_last(), step)
        picks: list[int] = []
        while len(picks) < count:
            if self.states[self.everyone.items[position]] >= native.IN:
                picks.append(self.everyone.items[position])
            position = self.everyone.stepped(position, step)
        return picks
