"""All the intervals of a plan as columns, for the work that is done on all of them at once."""

from unclash import _native as native
from unclash._arrays import int32s, int64s
from unclash._repair import locating


class Lineup:
    """Intervals in the rule's order. Other columns, such as `states`, follow that order.

    An interval's index also stands for its last tick. A set of intervals fits a capacity if it
    fits on those ticks, and no other tick needs a price.
    """

    def __init__(self, handles: memoryview, starts: memoryview, ends: memoryview) -> None:
        self.handles, self.starts, self.ends = handles, starts, ends
        self.count = len(handles)
        self.tails = int32s(0)  # for each interval, the first index whose tick lies under it

    def find_tails(self) -> int:
        if len(self.tails) < self.count:
            tails, table = int32s(self.count), int32s(self.count + 1)
            locating.locate(self.ends, self.count, self.starts, self.count, tails, table)
            self.tails = tails
        return 0

    def crowds_before(self, states: memoryview, least_state: int, size: int) -> memoryview:
        """For each index, and then for the end, the number of earlier ticks that are *crowded*:
        `size` or more intervals of at least that state lie there.
        """
        crowds, members = int32s(self.count + 1), 0
        for index in range(self.count):
            members += states[index] >= least_state
        if members < size:
            return crowds
        self.find_tails()
        for index in range(self.count):
            crowds[self.tails[index]] += states[index] >= least_state
            crowds[index + 1] -= states[index] >= least_state
        load = seen = 0
        for index in range(self.count + 1):
            load += crowds[index]
            crowds[index] = seen
            seen += load >= size
        return crowds

    def over_crowds(self, states: memoryview, least_state: int, size: int) -> memoryview:
        """For each interval, whether it lies over a crowded tick."""
        crowds, flags = self.crowds_before(states, least_state, size), int32s(self.count)
        if crowds[self.count]:
            for index in range(self.count):
                flags[index] = crowds[self.tails[index]] < crowds[index + 1]
        return flags

    def excess_pins(self, states: memoryview, capacity: int) -> list[int]:
        """The indices of the pins on the first tick that they overfill, if there is one."""
        crowds, tick = self.crowds_before(states, native.PINNED, capacity + 1), 0
        while tick < self.count and not crowds[tick + 1]:
            tick += 1
        return [
            index
            for index in range(tick, self.count)
            if states[index] == native.PINNED and self.tails[index] <= tick
        ]

    def prices_by_index(self, ticks: memoryview, amounts: memoryview) -> memoryview:
        """Give the price of each ascending tick to the first interval that ends after it."""
        prices, index = int64s(self.count), 0
        for place in range(len(ticks)):
            while self.ends[index] <= ticks[place]:
                index += 1
            prices[index] += amounts[place]
        return prices

    def piercing_prices(self, states: memoryview, capacity: int, worth: int) -> memoryview:
        """The prices that prove the greedy selection where every interval has one worth.

        From right to left, the interval that is OUT, has no price under it and starts last puts
        that worth on its first full tick. No pick lies over two such ticks: the interval of the
        left one was refused at a tick between them, which picks that end earlier had filled.
        No price could be lower, since each is the only one under the interval that put it there.
        """
        crowds = self.crowds_before(states, native.IN, capacity)
        prices, latest = int64s(self.count), int32s(self.count + 1)
        if not crowds[self.count]:
            return prices
        latest[0] = -1  # the greatest tail of those that are OUT, before each index
        for index in range(self.count):
            is_out = states[index] == native.OUT
            latest[index + 1] = max(latest[index], self.tails[index] if is_out else -1)
        tick = self.count
        while (tick := latest[tick]) >= 0:
            while crowds[tick] == crowds[tick + 1]:
                tick += 1
            prices[tick] = worth
        return prices
