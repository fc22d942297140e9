"""The selection of the largest total weight, kept with the prices that prove it."""

from typing import Any

from unclash import _native as native
from unclash import _pool as pool
from unclash._repair.lineup import Lineup
from unclash._repair.plan import Plan
from unclash._repair.window import Window

_NO_LIMIT = 2**61  # more than any path costs
_LEAST_MARGIN = 4 * 16  # in sixteenths of an interval
LARGE_WINDOW = 1000  # in intervals; tests shrink it
_PREFETCHED = 256  # records of a window, whose cache misses are waited for together
_AHEAD = 16  # records of a whole plan, likewise
_MANY_PARTS = 16  # past one in so many intervals, a look at all costs less than one at each
_MOST_PLACES = 18  # of a power of ten in an int64
_FIELDS = 4  # of a record
# A plan with room for no more intervals than this has no window of its own. It borrows one of the
# spares for each edit. Taking from a list, and adding to it, are safe among threads.
_SMALL = 128
_spare_windows: list[Window] = []
_NO_WINDOW = Window(0)


class LargestTotal(Plan):
    """A plan in which an edit is one search of a window of m intervals round it, in O(m log m).

    Each interval holds a *price*, which lies on its last tick. Its *surplus* is the sum of all the
    prices under it, less its worth. The selection is a best one because

    - only a full tick has a price;
    - an interval that is IN has a surplus of 0 or less, and one that is OUT of 0 or more.

    Idle and pinned intervals have no worth. The caller keeps `worth_sum` below 2**60, and
    `price_sum` below 2**61 before each edit, so that nothing overflows.
    """

    def __init__(self, capacity: int) -> None:
        super().__init__(capacity)
        self.worths = self.prices = self.surpluses = self.records
        self.window = _NO_WINDOW
        self.total = 0  # the worth of the selection
        self.worth_sum = 0
        self.price_sum = 0
        self.margin = _LEAST_MARGIN  # how far a first window reaches out on each side
        self.large_window = LARGE_WINDOW
        self.went_far = False  # whether the last search had to widen much, to a large window
        self.source = self.target = 0  # the nodes of the last search

    def take_records(self, model: Any, length: int) -> int:
        other = model
        window = Window(length) if length > _SMALL else self.window
        records = self.records = pool.copied64(other.records, _FIELDS * length)
        self.states, self.worths = records[0::_FIELDS], records[1::_FIELDS]
        self.prices, self.surpluses = records[2::_FIELDS], records[3::_FIELDS]
        self.total, self.worth_sum, self.price_sum = other.total, other.worth_sum, other.price_sum
        self.window = window
        return 0

    def adopt(
        self, lineup: Lineup, worths: memoryview, states: memoryview, prices: memoryview
    ) -> int:
        """Take a best selection of all the intervals. Any best prices will do to prove it.

        `prices` is overwritten with its running sums. Returns the most ends under one pick.
        """
        lineup.find_tails()
        total = worth_sum = picked = price_sum = longest = 0
        for index in range(lineup.count):
            native.prefetch_record(
                self.states, lineup.handles[min(index + _AHEAD, lineup.count - 1)]
            )
            handle, worth, tail = lineup.handles[index], worths[index], lineup.tails[index]
            self.states[handle], self.worths[handle] = states[index], worth
            # A tick's price lies with the first interval that ends there.
            self.prices[handle] = prices[index]
            price_sum = prices[index] = price_sum + prices[index]
            self.surpluses[handle] = price_sum - (prices[tail - 1] if tail else 0) - worth
            worth_sum += worth
            total += worth * (states[index] >= native.IN)
            picked += states[index] >= native.IN
            longest = max(longest, (index - tail) * (states[index] >= native.IN))
        self.total, self.picked = total, picked
        self.worth_sum, self.price_sum = worth_sum, price_sum
        return longest

    def shift_point(self, places: int) -> bool:
        """Multiply every worth and price by 10**places, unless they are too large. O(n)."""
        if self.is_near_overflow() or not -_MOST_PLACES <= places <= _MOST_PLACES:
            return False
        factor = 1
        for _ in range(max(places, -places)):
            factor *= 10
        return self._divide(factor) if places < 0 else self._multiply(factor)

    def _multiply(self, factor: int) -> bool:
        most = (_NO_LIMIT >> 1) // factor
        if self.worth_sum + self.price_sum >= most:
            return False
        for handle in range(self.room):
            self.worths[handle] *= factor
            self.prices[handle] *= factor
            # One that is larger is stale: its handle is free, or waits in a queue.
            self.surpluses[handle] *= factor if -most < self.surpluses[handle] < most else 0
        self.total, self.worth_sum = self.total * factor, self.worth_sum * factor
        self.price_sum *= factor
        return True

    def _divide(self, divisor: int) -> bool:
        """Round down the sum of the prices up to each tick, so that no cost is off by a whole unit.

        A pick's worth is rounded up and any other's down, and so the prices still prove the picks.
        """
        found, count = self.listing, self.listing.find(native.EARLIEST, native.LATEST)
        before = until_end = self.price_sum  # the old prices before an index, and up to its end
        self.total = self.worth_sum = 0
        self.price_sum //= divisor
        for index in range(count - 1, -1, -1):
            native.prefetch_record(self.states, found.handles[max(index - _AHEAD, 0)])
            handle, state = found.handles[index], self.states[found.handles[index]]
            if index < count - 1 and found.ends[index] != found.ends[index + 1]:
                until_end = before
            until_start = until_end - self.surpluses[handle] - self.worths[handle]
            worth = (self.worths[handle] + (divisor - 1) * (state == native.IN)) // divisor
            self.surpluses[handle] = until_end // divisor - until_start // divisor - worth
            if price := self.prices[handle]:
                self.prices[handle] = before // divisor - (before - price) // divisor
                before -= price
            self.worths[handle] = worth
            self.states[handle] = state if worth or state == native.PINNED else native.IDLE
            self.worth_sum += worth
            self.total += worth * (state == native.IN)
        return True

    # Edits

    def prepare(self, handle: int) -> int:
        Plan.prepare(self, handle)
        return self._borrow_window()

    def _borrow_window(self) -> int:
        if self.window is _NO_WINDOW:
            try:
                self.window = _spare_windows.pop()
            except IndexError:
                self.window = Window(_SMALL)
        return 0

    def finish(self) -> int:
        if self.room <= _SMALL and self.window is not _NO_WINDOW:
            window, self.window = self.window, _NO_WINDOW
            _spare_windows.append(window)
        return 0

    def is_near_overflow(self) -> bool:
        """Whether the prices must be found afresh before the next edit. They pile up under pins."""
        return self.price_sum >= _NO_LIMIT

    def link(self, handle: int, start: int, end: int) -> int:
        self.prices[handle] = 0
        self.tree.add(handle, start, end)
        price = 0
        for index in range(self.find(start, end)):
            other = self.found.handles[index]
            price += native.either(self.found.ends[index] <= end, self.prices[other], 0)
        self.surpluses[handle] = price - self.worths[handle]
        return 0

    def unlink(self, handle: int, end: int) -> int:
        price, self.prices[handle] = self.prices[handle], 0
        self.tree.discard(handle)
        if price:
            # The picks that fill this tick all last until the next end, so the price can go there.
            heir = self.tree.first_ending_after(end - 1)
            self.prices[self.tree.items[heir]] += price
            later = self.tree.ends[heir]
            for index in range(self.find(later - 1, later) if later > end else 0):
                if self.found.starts[index] >= end:
                    self.surpluses[self.found.handles[index]] += price
        return 0

    def outranks(self, first: int, second: int) -> bool:
        return self.worths[first] > self.worths[second]

    def offer(self, handle: int, worth: int, residue: object, pinned: bool) -> int:
        """Give an interval new terms. The searches' limits are strict, so a tie changes nobody."""
        self.went_far = False
        was_in, gain = self.states[handle] >= native.IN, worth - self.worths[handle]
        self.worths[handle] = worth
        self.worth_sum += gain
        self.total += was_in * gain
        surplus = self.surpluses[handle] = self.surpluses[handle] - gain
        self.states[handle] = native.PINNED if was_in else native.IDLE  # so that it has no arc
        if was_in:
            is_beaten = not pinned and surplus > 0 and self._repair(handle, surplus, False)
            is_in = pinned or (worth > 0 and not is_beaten)
        elif pinned or surplus < 0:
            limit = _NO_LIMIT if pinned else -surplus
            is_in = self._fits(handle) or self._repair(handle, limit, True)
        else:
            is_in = False
        self.total += (is_in - was_in) * worth
        self.set_state(handle, native.IN + pinned if is_in else worth > 0)
        if self.went_far and self.price_sum < _NO_LIMIT:
            self._trim()
        return 0

    def exchange(self, handles: list[int]) -> bool:
        """Make these intervals change sides, if that gives another best selection.

        The prices need no change, since they prove every best selection.
        """
        gain, is_many = 0, _MANY_PARTS * len(handles) > self.room
        entering = [(native.EARLIEST, native.LATEST)] if is_many else []
        for handle in handles:
            if self.states[handle] == native.OUT:
                gain += self.worths[handle]
                if not is_many:
                    entering.append((self.start_of(handle), self.end_of(handle)))
            elif self.states[handle] == native.IN:
                gain -= self.worths[handle]
            else:
                return False
        if gain:
            return False
        self._switch(handles)
        if self.is_overfull(entering):
            self._switch(handles)
            self.flip_count -= 2 * len(handles)
            return False
        return True

    def _switch(self, handles: list[int]) -> int:
        for handle in handles:
            self.set_state(handle, native.IN + native.OUT - self.states[handle])
        return 0

    def price(self, start: int, end: int) -> int:
        """How far the total would fall if a range were reserved. The pins must leave it room."""
        self._borrow_window()
        price = self._search(start, end, _NO_LIMIT, True, end) >> 1
        for node in range(self.target + 1, self.source + 1):
            price += self.window.prices[node]
        self.finish()
        return price

    def price_without(self, pin: int, start: int, end: int) -> int:
        """The price of a range that has room only if this pin goes. It may be negative."""
        cost = self.surpluses[pin]
        self.states[pin], self.surpluses[pin] = native.IN, 0  # as if it were worth its cost
        try:
            return self.price(start, end) - cost
        finally:
            self.states[pin], self.surpluses[pin] = native.PINNED, cost

    def _fits(self, handle: int) -> bool:
        if self.surpluses[handle] + self.worths[handle]:
            return False
        start = self.start_of(handle)
        return self.room_from(start, self.end_of(handle)) == start

    def _repair(self, handle: int, limit: int, makes_room: bool) -> bool:
        """Make room for an interval, or fill its place, if that costs less than the limit.

        Found or not, the distances become new prices, which prove the outcome.
        """
        position = self.tree.position_of(handle)
        start, end = self.tree.starts[position], self.tree.ends[position]
        is_found = self._search(start, end, limit, makes_room, native.LATEST) < 2 * limit
        if self.window.bound:
            self.price_sum += self.window.reprice(self.found, self.prices, self.surpluses)
        node = self.target if is_found else self.source
        while node != self.source:
            if (index := self.window.via[node]) >= 0:
                other = self.found.handles[index]
                comes_in = self.states[other] == native.OUT
                self.total += self.worths[other] if comes_in else -self.worths[other]
                self.set_state(other, native.IN if comes_in else native.OUT)
            node = self.window.step_back(node)
        return is_found

    # Trimming. Where a long pick pays more than its rivals need, it looks cheap to displace, and
    # every search under it widens until it finds the place where that price lies.

    def trim_all(self) -> int:
        """Trim every price in O(n log n), in pieces, to leave the window's pages untouched."""
        self._borrow_window()
        low, count = native.EARLIEST, 0
        while low != native.LATEST and self.price_sum:
            high = self.end_near(low, max(self.large_window, count // 2))
            count = self.found.find(low, high)
            self.window.lay_out(self.found, count, low, high, native.LATEST)
            self._trim()
            low = high
        return self.finish()

    def _trim(self) -> None:
        """Lower the prices in the window as far as the intervals that are OUT allow."""
        self.window.add_arcs(self.found, self.states, self.prices, self.surpluses, _NO_LIMIT)
        self.window.find_excess()
        self.price_sum += self.window.reprice(self.found, self.prices, self.surpluses)

    # Windows

    def _search(self, start: int, end: int, limit: int, makes_room: bool, probe: int) -> int:
        """Search from the end to the start, or the other way, in windows that widen as needed.

        They widen until the best path has no clipped arc. `probe` is a further time that gets a
        node, or LATEST.

        Each window holds a multiple of the intervals of the last, so the final one costs the most.
        """
        window = self.window
        reach, first_count = self.margin >> 4, -1
        while True:
            low, high = self.end_near(start, -reach), self.end_near(end - 1, reach + 1)
            count = self.found.find(low, high)
            for index in range(min(count, _PREFETCHED)):
                native.prefetch_record(self.states, self.found.handles[index])
            right = window.lay_out(self.found, count, low, high, probe) or window.node_at(end)
            left = min(window.node_at(start), right - 1)
            window.add_arcs(self.found, self.states, self.prices, self.surpluses, limit)
            self.source, self.target = (right, left) if makes_room else (left, right)
            distance = window.search(self.source, self.target, self.capacity)
            # The margin settles where about one first window in five is too small.
            if first_count < 0:
                first_count = count
                change = self.margin >> 3 if distance & 1 else -(self.margin >> 5)
                self.margin = max(_LEAST_MARGIN, self.margin + change)
            if not distance & 1:
                self.went_far = count > max(self.large_window, 4 * first_count)
                return distance
            reach = self.room if 6 * count > self.room else max(3 * reach, count // 2)
