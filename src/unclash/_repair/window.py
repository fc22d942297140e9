"""The graph of a stretch of time, and Dijkstra's search through it."""

from unclash import _native as native
from unclash._arrays import int32s, int64s
from unclash._repair import locating
from unclash._trees.overlaps import Overlaps

_FROM_LEFT, _FROM_RIGHT = -1, -2  # how a node was reached, if not by an interval's arc
_AHEAD = 16  # intervals, whose cache misses are waited for together


class Window:
    """Nodes are ascending times. Node 0 also stands for all earlier time, and the last for all
    later time. *Segment* `n` lies between the nodes `n - 1` and `n`. It can be crossed forwards
    at its price, and backwards for nothing unless it is full.

    A distance is twice a path's cost, plus one if the path has a *clipped* arc: that of an
    interval which sticks out of the window. So an unclipped path wins a tie.
    """

    def __init__(self, room: int) -> None:
        """Make a window with room for `room` intervals."""
        nodes = room + 3
        self.last = 0
        self.count = 0  # of the intervals
        self.high = 0  # where the window ends
        self.limit = 0
        self.times = int64s(nodes)
        self.prices = int64s(nodes)  # of the segment
        self.loads = int32s(nodes)  # of the segment; how many picks lie there
        self.first_arcs = int32s(nodes)
        self.distances = int64s(nodes)
        self.via = int32s(nodes)
        self.lefts = int32s(room)  # by interval, as are the next three
        self.rights = int32s(room)
        self.costs = int64s(room)  # doubled and marked, like distances
        self.next_arcs = int32s(room)
        self.queue = int32s(nodes)  # the nodes at the current distance
        self.heap_keys = int64s(2 * nodes)  # those further away, from index 1
        self.heap_nodes = int32s(2 * nodes)
        self.queued = 0
        self.heap_size = 0
        self.bound = 0  # no node further than this matters

    def lay_out(self, found: Overlaps, count: int, low: int, high: int, probe: int) -> int:
        """Make a node of each end up to `high`, and find the two nodes of each interval.

        `probe` is a further time that gets a node, or LATEST. Returns that node, or 0.
        """
        self.count, self.high = count, high
        self.times[0], last, probed, end = low, 0, 0, low
        for index in range(count):
            previous, end = end, found.ends[index]
            if end > probe and not probed:
                probed = last = last + 1
                self.times[last] = probe
            self.times[last + 1] = end
            last += (end <= high) & (end != previous)
            self.rights[index] = last
        if probe != native.LATEST and not probed:
            probed = last = last + 1
            self.times[last] = probe
        self.last = last
        locating.locate(self.times, last + 1, found.starts, count, self.lefts, self.queue)
        for index in range(count):
            self.lefts[index] = max(0, self.lefts[index] - 1)
        return probed

    def node_at(self, time: int) -> int:
        """The last node at or before a time, or else node 0."""
        return max(0, native.count_until(self.times, self.last + 1, time) - 1)

    def add_arcs(
        self,
        found: Overlaps,
        states: memoryview,
        prices: memoryview,
        surpluses: memoryview,
        limit: int,
    ) -> None:
        """Read the intervals' records, which are by handle. An arc is the way in which an interval
        could change sides. Only paths that cost less than `limit` are of interest.
        """
        self.limit, low, high = limit, self.times[0], self.high
        for node in range(self.last + 1):
            self.prices[node] = self.loads[node + 1] = 0
            self.first_arcs[node] = -1
            self.distances[node] = 2 * limit
        for index in range(self.count):
            native.prefetch_record(states, found.handles[min(index + _AHEAD, self.count - 1)])
            handle, left, right = found.handles[index], self.lefts[index], self.rights[index]
            state, surplus = states[handle], surpluses[handle]
            is_in, ends_outside = state >= native.IN, found.ends[index] > high
            self.prices[right] += native.either(ends_outside, 0, prices[handle])
            self.loads[left + 1] += is_in
            self.loads[right + 1] -= is_in
            cost = native.either(is_in, -surplus, surplus)
            # The processor cannot predict the states, so nothing branches on them.
            has_arc = (state != native.IDLE) & (state != native.PINNED) & (cost < limit)
            tail = native.either(is_in, right, left)
            is_clipped = (found.starts[index] < low) | ends_outside
            self.costs[index] = 2 * native.either(has_arc, cost, 0) + is_clipped
            self.next_arcs[index] = self.first_arcs[tail]
            self.first_arcs[tail] = native.either(has_arc, index, self.first_arcs[tail])
        for node in range(1, self.last + 1):
            self.loads[node] += self.loads[node - 1]

    def reprice(self, found: Overlaps, prices: memoryview, surpluses: memoryview) -> int:
        """Turn the distances into new prices and surpluses. Returns the rise in the prices' sum."""
        node = 0
        for index in range(self.count):
            native.prefetch_record(prices, found.handles[min(index + _AHEAD, self.count - 1)])
            handle, right = found.handles[index], self.rights[index]
            arrival = self._distance(right)
            surpluses[handle] += self._distance(self.lefts[index]) - arrival
            # The first interval to end at a node holds its whole price.
            if right != node:
                prices[handle] = self.prices[right] + self._distance(node) - arrival
                node = right
            elif found.ends[index] == self.times[node]:
                prices[handle] = 0
        return self._distance(0) - self._distance(node)

    def search(self, source: int, target: int, capacity: int) -> int:
        """The target's distance, or twice the limit. Afterwards, `reprice` may be called."""
        self.heap_size = 0
        self.distances[source] = current = 0
        self.queue[0], self.queued, taken = source, 1, 0
        while current < (bound := self.distances[target]):
            self.bound = bound
            if taken < self.queued:
                self._leave(self.queue[taken], current, capacity)
                taken += 1
            elif self.heap_size:
                current, node = self.heap_keys[1], self._pop()
                self.queue[0], self.queued, taken = node, self.distances[node] == current, 0
            else:
                break
        self.bound = self.distances[target]
        return self.bound

    def find_excess(self) -> None:
        """In place of a search: make each segment's step in distance as much of its price as no
        arc from left to right needs. The heap holds the arcs over the segment, the cheapest on top.
        """
        self.heap_size = self.distances[0] = excess = 0
        self.bound = native.LATEST
        for node in range(self.last):
            arc = self.first_arcs[node]
            while arc >= 0:
                key = excess + (self.costs[arc] >> 1)
                if self.rights[arc] > node and not self._is_outdone(arc, key):
                    self._push(arc, key)
                arc = self.next_arcs[arc]
            while self.heap_size and self.rights[self.heap_nodes[1]] <= node:
                self._pop()
            excess += self.prices[node + 1]
            if self.heap_size:
                excess = min(excess, self.heap_keys[1])
            self.distances[node + 1] = 2 * excess

    def _is_outdone(self, arc: int, key: int) -> bool:
        """Whether the arc on top of the heap is as cheap as this one, and reaches as far."""
        if not self.heap_size or self.heap_keys[1] > key:
            return False
        return self.rights[self.heap_nodes[1]] >= self.rights[arc]

    def _distance(self, node: int) -> int:
        """The cost of reaching a node, capped at the target's."""
        return min(self.distances[node], self.bound) >> 1

    def step_back(self, node: int) -> int:
        """The node before this one on its path. If `via` is not negative, it is the interval."""
        via = self.via[node]
        if via >= 0:
            return self.lefts[via] + self.rights[via] - node
        return node - 1 if via == _FROM_LEFT else node + 1

    def _leave(self, node: int, current: int, capacity: int) -> None:
        if node and self.loads[node] < capacity:
            self._reach(node - 1, current, current, _FROM_RIGHT)
        if node < self.last:
            price = min(self.prices[node + 1], self.limit)
            self._reach(node + 1, current + 2 * price, current, _FROM_LEFT)
        arc = self.first_arcs[node]
        while arc >= 0:
            cost, head = self.costs[arc], self.lefts[arc] + self.rights[arc] - node
            self._reach(head, (current + (cost & ~1)) | (cost & 1), current, arc)
            arc = self.next_arcs[arc]

    def _reach(self, node: int, distance: int, current: int, via: int) -> None:
        if distance < min(self.distances[node], self.bound):
            self.distances[node], self.via[node] = distance, via
            if distance == current:
                self.queue[self.queued] = node
                self.queued += 1
            else:
                self._push(node, distance)

    def _push(self, node: int, distance: int) -> None:
        self.heap_size = place = self.heap_size + 1
        while place > 1 and self.heap_keys[place >> 1] > distance:
            self._lift(place >> 1, place)
            place >>= 1
        self.heap_keys[place], self.heap_nodes[place] = distance, node

    def _pop(self) -> int:
        node, last, place = self.heap_nodes[1], self.heap_size, 1
        self.heap_size = last - 1
        while (child := 2 * place) < last:
            child += self.heap_keys[child + 1] < self.heap_keys[child]
            if self.heap_keys[child] >= self.heap_keys[last]:
                break
            self._lift(child, place)
            place = child
        self._lift(last, place)
        return node

    def _lift(self, source: int, target: int) -> None:
        self.heap_keys[target] = self.heap_keys[source]
        self.heap_nodes[target] = self.heap_nodes[source]
