# cython: nonecheck=False
# With that check, which `make test-checked` turns on, `self.x += 1` would need the GIL.
"""The best paths through a network, from one of its ends.

A path's worth is a pair: the pins that it takes in, and then its gain in weight. So every pin is
in once there are lanes enough, and no weight is needed that outweighs all the others.
"""

from unclash import _native as native
from unclash._arrays import int64s
from unclash._select.kernels import network
from unclash._select.kernels.network import Network
from unclash._select.kernels.pace import Pace

_NO_LOSS = 1 << 62  # added to each loss, since a heap takes no negative key
# A search drifts along the line too unevenly for the processor to see what it will need.
_AHEAD = 512  # nodes
_CROWD = 16  # arcs from one node
_WORK_TOLD_AT_ONCE = 4096  # steps: a call to `Pace`, in another module, is not inlined
_TIED = 0  # the bucket of the entries whose key is `least`


class Heap:
    """A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990): a queue whose least key never falls.

    It takes `room` entries between restarts. Those of an item that is `done` are dropped unseen.
    It shares this module so that it is inlined.

    An entry's bucket is the count of bits up to the highest in which its key differs from `least`.
    So a push compares nothing, and an entry moves at most once for each bit, but seldom twice.
    """

    def __init__(self, room: int, done: memoryview) -> None:
        self._done = done
        self._keys, self._items = int64s(room + 2), int64s(room + 2)  # entry 0 is NIL
        self._tags, self._nexts = int64s(room + 2), int64s(room + 2)
        self._firsts = int64s(native.WIDTH)  # each bucket is a linked list
        self._filled = 0  # a bit for each bucket that has entries; that of `_TIED` means nothing
        self.tag = 0
        self.restart(0)

    def restart(self, least: int) -> None:
        """Take any key from `least` up. Requires that the heap is empty, and `least >= 0`."""
        self.least, self._top = least, 1

    def push(self, key: int, item: int, tag: int, is_wanted: bool) -> None:
        """Add an entry if it is wanted. That is unpredictable, so nothing branches."""
        entry = self._top
        self._top += is_wanted
        self._keys[entry], self._items[entry], self._tags[entry] = key, item, tag
        self._file(entry, native.either(is_wanted, key, self.least), is_wanted)

    def pop(self) -> int:
        """Remove an item of the least key, or return -1. Set `least` and `tag` to that item's."""
        while (item := self.pop_tied()) < 0 and self._filled > 1:
            self._spread(native.lowest_bit(self._filled >> 1) + 1)
        return item

    def pop_tied(self) -> int:
        """Take out an item whose key is `least`, or return -1."""
        while (entry := self._firsts[_TIED]) != native.NIL:
            self._firsts[_TIED] = self._nexts[entry]
            if not self._done[self._items[entry]]:
                self.tag = self._tags[entry]
                return self._items[entry]
        return -1

    def _spread(self, bucket: int) -> None:
        """Raise `least` to that of the lowest bucket, whose entries then belong in lower ones."""
        entry, kept, least = self._firsts[bucket], native.NIL, native.LATEST
        self._firsts[bucket] = native.NIL
        self._filled &= ~native.bit(bucket)
        if self._nexts[entry] == native.NIL:  # the usual case, in a short queue
            is_live = not self._done[self._items[entry]]
            self.least = native.either(is_live, self._keys[entry], self.least)
            self._firsts[_TIED] = native.either(is_live, entry, native.NIL)
            return
        while entry != native.NIL:
            following = self._nexts[entry]
            is_live = not self._done[self._items[entry]]
            self._nexts[entry] = kept
            kept = native.either(is_live, entry, kept)
            least = min(least, native.either(is_live, self._keys[entry], least))
            entry = following
        while kept != native.NIL:
            self.least, entry, kept = least, kept, self._nexts[kept]
            self._file(entry, self._keys[entry], True)

    def _file(self, entry: int, key: int, is_wanted: bool) -> None:
        differing = key ^ self.least
        bucket = native.highest_bit(2 * differing + 1)
        self._filled |= native.bit(bucket)
        self._nexts[entry] = first = self._firsts[bucket]
        self._firsts[bucket] = native.either(is_wanted, entry, first)


class Paths:
    """The best path to each node: its worth, and its last step.

    `search` is Dijkstra's algorithm. A path's *loss* is by how much it falls short of the one that
    it replaces. No step lessens the loss, so nodes are settled from the least loss up: in pins, and
    then in weight. `_near` queues the steps at the present loss of pins, and `_far` the rest.
    """

    def __init__(self, net: Network, pace: Pace) -> None:
        self._net, self._pace = net, pace
        nodes = self._net.nodes
        self._pins, self.gains, self.steps = int64s(nodes), int64s(nodes), int64s(nodes)
        self._offered = int64s(nodes)  # the greatest gain of the steps to each node in `_near`
        self._settled = settled = memoryview(bytearray(nodes))
        steps = self._net.rows + 2 * nodes
        self._near, self._far = Heap(steps, settled), Heap(steps, settled)

    def clear(self) -> None:
        """Begin with no lanes, and all worths 0, which suits `search` if every row is selected."""
        for node in range(self._net.last + 1):
            self._net.idle[node] = self._pins[node] = self.gains[node] = 0

    def sweep(self) -> int:
        """Find the best paths from the last node while there is no lane, so all steps go left."""
        node, origin = self._net.last, self._net.origin
        for unreached in range(node):
            self._pins[unreached] = -1
        for row in range(self._net.end_row - 1, self._net.first_row - 1, -1):
            # About every other row ends at a new node, so the last step there is made regardless.
            head = self._net.heads[row] - origin
            node = self._idle_until(node, head + 1)
            self._improve(head, self._pins[node], self.gains[node], network.LEFTWARDS)
            node = head
            pins = self._pins[node] + self._net.pinned[row]
            gain = self.gains[node] + self._net.weights[row]
            self._improve(self._net.tails[row] - origin, pins, gain, row)
        self._idle_until(node, 0)
        return self._pace.spend(self._net.end_row - self._net.first_row)

    def _idle_until(self, node: int, until: int) -> int:
        while node > until:
            self._improve(node - 1, self._pins[node], self.gains[node], network.LEFTWARDS)
            node -= 1
        return node

    def _improve(self, node: int, pins: int, gain: int, step: int) -> None:
        """Keep a path if it is the best so far.

        The outcome is unpredictable, so nothing branches.
        """
        is_better = (pins == self._pins[node]) & (gain > self.gains[node])
        is_better |= pins > self._pins[node]
        self._pins[node] = max(pins, self._pins[node])
        self.gains[node] = native.either(is_better, gain, self.gains[node])
        self.steps[node] = native.either(is_better, step, self.steps[node])

    def search(self, node: int) -> int:
        """Find the best paths from `node`, which keeps its worth. The arcs must be laid."""
        for other in range(self._net.last + 1):
            self._settled[other], self._offered[other] = False, native.EARLIEST
        self._far.restart(_NO_LOSS)
        self._near.restart(_NO_LOSS)
        work, ahead = 0, _AHEAD if node == 0 else -_AHEAD
        while node >= 0:
            if self._net.last > _AHEAD:
                self._prefetch(node, ahead)
            self._settled[node], self._offered[node] = True, native.LATEST
            self.steps[node] = self._near.tag
            self.gains[node] -= self._near.least - _NO_LOSS
            if self._net.has_pins:
                self._pins[node] -= self._far.least - _NO_LOSS
            work += self._leave(node)
            if work > _WORK_TOLD_AT_ONCE:
                self._pace.spend(work)
                work = 0
            node = self._near.pop()
            if node < 0:
                node = self._lose_more_pins()
        return self._pace.spend(work)

    def _prefetch(self, node: int, ahead: int) -> None:
        """Start loading the node that lies `ahead` of this one, and the slots about as far on."""
        slot = self._net.first_slots[node] + 4 * ahead  # on random input, a node has four slots
        native.prefetch64(self._net.arcs, slot)
        native.prefetch64(self._net.arc_gains, slot)
        native.prefetch64(self._net.first_slots, node + ahead)
        native.prefetch64(self._net.end_slots, node + ahead)
        native.prefetch64(self._net.idle, node + ahead)
        native.prefetch64(self.gains, node + ahead)
        native.prefetch64(self.steps, node + ahead)
        native.prefetch64(self._offered, node + ahead)

    def _leave(self, node: int) -> int:
        """Queue the steps from a settled node, and return how many there are.

        A step that cannot be made is queued as one to the node itself, which is ignored.
        """
        gain, first, end = self.gains[node], self._net.first_slots[node], self._net.end_slots[node]
        self._queue(node, max(node - 1, 0), gain, network.LEFTWARDS)
        self._queue(node, node + (self._net.idle[node] > 0), gain, network.RIGHTWARDS)
        slot = first
        while slot < end:
            if end - first > _CROWD and not self._net.has_pins:
                slot = self._first_better(slot, end - 1, gain)
            arc = self._net.arcs[slot]
            self._queue(node, arc >> 32, gain + self._net.arc_gains[slot], arc & network.ROW_MASK)
            slot += 1
        return 2 + end - first

    def _first_better(self, slot: int, last: int, gain: int) -> int:
        """Skip the arcs that improve on no offer. In a crowd most do not, and so a branch pays."""
        while slot < last:
            if gain + self._net.arc_gains[slot] > self._offered[self._net.arcs[slot] >> 32]:
                break
            slot += 1
        return slot

    def _queue(self, before: int, node: int, gain: int, step: int) -> None:
        if self._net.has_pins and not self._settled[node]:
            lost_pins = _NO_LOSS + self._pins[node] - self._pins[before] - self._net.pins_of(step)
            if lost_pins != self._far.least:
                self._far.push(lost_pins, node, step, True)
                return
        self._offer(node, gain, step)

    def _offer(self, node: int, gain: int, step: int) -> None:
        is_better = gain > self._offered[node]
        self._offered[node] = max(gain, self._offered[node])
        self._near.push(_NO_LOSS + (self.gains[node] - gain), node, step, is_better)

    def _lose_more_pins(self) -> int:
        """Queue the steps that lose the next fewest pins.

        Return the first node to settle, or -1.
        """
        self._near.restart(0)
        node = self._far.pop()
        while node >= 0:
            step = self._far.tag
            gain = self.gains[self._net.before(node, step)] + self._net.gain_of(step)
            self._offer(node, gain, step)
            node = self._far.pop_tied()
        return self._near.pop()
