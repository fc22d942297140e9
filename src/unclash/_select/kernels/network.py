"""The network in which lanes flow (Arkin and Silverberg, 1987).

A lane is a path from the last node to the first. It goes through a row, from head to tail, and
gains its weight; or it idles over a segment. A path that adds a lane may also go against the
others, from left to right: back through a selected row, which it drops, or back over a segment
where a lane idles. A path from the first node to the last takes a lane away.
"""

from unclash import _native as native
from unclash._arrays import int64s
from unclash._select.kernels.pace import Pace

# A step of a path is a row's number, or one of these.
LEFTWARDS, RIGHTWARDS = -1, -2
ROW_MASK = 0xFFFFFFFF  # an arc has its row in these bits, and its target above them


class Network:
    """The network of one *stretch* at a time: a group of rows that overlaps no other row.

    Requires rows in order of head.

    Each stretch numbers its nodes from 0, and so works in memory that the last left in the cache.
    """

    def __init__(
        self,
        selected: memoryview,
        tails: memoryview,
        heads: memoryview,
        weights: memoryview,
        pinned: memoryview,
    ) -> None:
        self.selected, self.tails, self.heads = selected, tails, heads
        self.weights, self.pinned = weights, pinned
        # The stretch: where its node 0 lies on the line, its last node, and its range of rows.
        self.origin = self.last = self.first_row = self.end_row = 0
        # Arrays have room for the largest stretch only, as a huge page costs even if little used.
        self.nodes = self.rows = 0
        self._rewind()
        while self.next_stretch():
            self.nodes = max(self.nodes, self.last + 1)
            self.rows = max(self.rows, self.end_row - self.first_row)
        self._rewind()
        self.has_pins = self._has_arcs = False
        self.idle = int64s(self.nodes)  # the lanes that idle over the segment to a node's right
        # A row is an arc from its head, or from its tail while it is selected. A node has a slot
        # for each row that ends or starts there, and keeps its arcs in the first of them.
        self.first_slots, self.end_slots = int64s(self.nodes), int64s(self.nodes)
        self.arcs, self.arc_gains = int64s(2 * self.rows), int64s(2 * self.rows)

    def _rewind(self) -> None:
        self.origin, self.first_row = self.heads[len(self.heads) - 1], len(self.heads)

    def next_stretch(self) -> bool:
        """Go on to the stretch on the left. Return False if there is none."""
        end, origin, row, pins = self.origin, self.origin - 1, self.first_row, 0
        while row > 0 and self.heads[row - 1] > origin:
            row -= 1
            origin = min(origin, self.tails[row])
            pins += self.pinned[row]
        self.origin, self.last = origin, end - origin
        self.first_row, self.end_row = row, self.first_row
        self.has_pins, self._has_arcs = pins > 0, False
        return origin >= 0

    def select_all(self, loads: memoryview, lanes: int) -> None:
        for segment in range(self.last):
            self.idle[segment] = lanes - loads[self.origin + segment]
        for row in range(self.first_row, self.end_row):
            self.selected[row] = 1

    def before(self, node: int, step: int) -> int:
        """The node from which a step comes."""
        if step < 0:
            return node + 1 if step == LEFTWARDS else node - 1
        return self.tails[step] + self.heads[step] - 2 * self.origin - node

    def pins_of(self, step: int) -> int:
        return 0 if step < 0 else (1 - 2 * self.selected[step]) * self.pinned[step]

    def gain_of(self, step: int) -> int:
        return 0 if step < 0 else (1 - 2 * self.selected[step]) * self.weights[step]

    def send(self, source: int, node: int, steps: memoryview) -> None:
        """Send a lane along the path to `node`. `steps` has the last step to each node."""
        while node != source:
            step = steps[node]
            node = self.before(node, step)
            if step == LEFTWARDS:
                self.idle[node - 1] += 1
            elif step == RIGHTWARDS:
                self.idle[node] -= 1
            else:
                self.selected[step] ^= 1
                if self._has_arcs:
                    self._remove_arc(node, step)
                    self._add_arc(step)

    def lay_arcs(self, with_pins: bool, pace: Pace) -> int:
        for node in range(self.last + 1):
            self.end_slots[node] = 0
        for row in range(self.first_row, self.end_row):
            self.end_slots[self.tails[row] - self.origin] += 1
            self.end_slots[self.heads[row] - self.origin] += 1
        first = 0
        for node in range(self.last + 1):
            slots = self.end_slots[node]
            self.first_slots[node] = self.end_slots[node] = first
            first += slots
        for row in range(self.first_row, self.end_row):
            if with_pins or not self.pinned[row]:
                self._add_arc(row)
        self._has_arcs = True
        return pace.spend(2 * (self.end_row - self.first_row))

    def _add_arc(self, row: int) -> None:
        tail, head = self.tails[row] - self.origin, self.heads[row] - self.origin
        node = native.either(self.selected[row], tail, head)
        slot = self.end_slots[node]
        self.end_slots[node] = slot + 1
        self.arcs[slot] = (tail + head - node) << 32 | row
        self.arc_gains[slot] = self.gain_of(row)

    def _remove_arc(self, node: int, row: int) -> None:
        slot, last = self.first_slots[node], self.end_slots[node] - 1
        while self.arcs[slot] & ROW_MASK != row:
            slot += 1
        self.arcs[slot], self.arc_gains[slot] = self.arcs[last], self.arc_gains[last]
        self.end_slots[node] = last
