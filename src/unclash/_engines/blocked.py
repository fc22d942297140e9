"""The default engine: the paper's compatibility forest, with a leaf of intervals in each node."""

from unclash import _native as native
from unclash._engines.engine import Engine
from unclash._trees.btree import BTree
from unclash._trees.leaf_runs import LeafRuns
from unclash._trees.run_paths import RunPaths

_AHEAD = 10  # leaves that a long expose loads before it reaches them


class Blocked(Engine):
    """An engine for any intervals: amortised O(log² n) if monotonic, O(d log² n) at overlap d.

    A *run* is the greedy walk through one leaf from an entry slot, kept as a mask of its picks.
    Its *exit* is the end of its last pick, and its parent is the run that begins at
    `first_from(exit)`, in a later leaf. Runs are made on demand, and any may be dropped.

    Every mask and every solid edge is right at all times. Updates only cut edges; a question
    exposes the *main path*, which begins at the first interval and is the selection.
    """

    def __init__(self, leaf_limit: int = 63, fan_out: int = 63) -> None:
        super().__init__()
        self.tree = BTree(leaf_limit, fan_out)  # a leaf is marked while it has runs
        self.table = LeafRuns()
        self.paths = RunPaths()
        self.exposed = False
        self.main = native.NIL  # while exposed: any run of the main path
        self.main_exit = native.EARLIEST  # while exposed: the end of the last pick

    # Updates

    def insert(self, handle: int, start: int, end: int) -> int:
        self.tree.reserve_handle(handle)
        if self.tree.width < native.WIDTH:
            self.tree.reserve_split()
            self.table.reserve_leaves(self.tree.capacity)
        leaf = self.tree.leaf_for(start, end)
        if self.tree.sizes[leaf] == self.tree.leaf_limit:
            self._split(leaf)
            leaf = self.tree.leaf_for(start, end)
        self.table.prefetch(leaf)
        slot = self.tree.insert(leaf, handle, start, end)
        if slot == 0 or start >= self.main_exit:  # it may extend the main path at either end
            self.exposed = False
        first = self.table.first[leaf]
        for cell in range(first, first + self.table.counts[leaf]):
            self.table.masks[cell] = _with_slot_opened(self.table.masks[cell], slot)
        contains_previous = (
            slot > 0 and self.tree.starts[leaf * self.tree.width + slot - 1] >= start
        )
        if not contains_previous:  # or else no walk ever picks it
            self._offer_to_runs(leaf, slot, start)
            self._divert_edges(leaf, slot, start)
        return 0

    def remove(self, handle: int) -> int:
        leaf = self.tree.leaf_of[handle]
        self.table.prefetch(leaf)
        self.tree.prefetch(leaf)
        slot = self.tree.slot_of(leaf, handle)
        self.tree.remove(leaf, slot)
        first = self.table.first[leaf]
        for cell in range(first + self.table.counts[leaf] - 1, first - 1, -1):
            mask = self.table.masks[cell]
            self.table.masks[cell] = _with_slot_closed(mask, slot)
            if mask & native.bit(slot):
                if mask & native.bits_below(slot):
                    self._rescan(leaf, cell, slot)
                else:
                    self._drop(leaf, cell)
        if self.tree.is_thin(leaf):
            self._drop_all(leaf)
            self._drop_all(self.tree.neighbour(leaf))
            self.tree.rebalance(leaf)
        return 0

    def load(self, handles: memoryview, starts: memoryview, ends: memoryview) -> int:
        self.tree.load(handles, starts, ends)
        self.table.reserve_leaves(self.tree.capacity)
        self.exposed = False
        return 0

    def _split(self, leaf: int) -> int:
        self.tree.reserve_split()
        self.table.reserve_leaves(self.tree.capacity)
        self._drop_all(leaf)
        self.tree.split(leaf)
        return 0

    def _offer_to_runs(self, leaf: int, slot: int, start: int) -> None:
        """Rescan each run that is free at `start` when it reaches the new interval."""
        first = self.table.first[leaf]
        for cell in range(first, first + self.table.counts[leaf]):
            before = self.table.masks[cell] & native.bits_below(slot)
            if before and self._exit_of(leaf, before) <= start:
                self._rescan(leaf, cell, slot)

    def _divert_edges(self, leaf: int, slot: int, start: int) -> None:
        """Cut the solid edges that pass over the new interval, and should now lead to it.

        This is the paper's insertCF. Its r is the next interval with a later start, and those
        between the two cover the new one. No walk enters them any more, so their runs are dropped,
        which the making of those runs has paid for.
        """
        slot += 1
        while leaf != native.NIL:
            rival = self.tree.scan(leaf, slot, start + 1)
            first = self.table.first[leaf]
            for cell in range(first + self.table.counts[leaf] - 1, first - 1, -1):
                entry = native.lowest_bit(self.table.masks[cell])
                if entry == rival:
                    self._cut_if_free(self.paths.previous[self.table.runs[cell]], start)
                elif slot <= entry < rival:
                    self._drop(leaf, cell)
            if rival < self.tree.sizes[leaf]:
                return
            leaf, slot = self.tree.next_marked(leaf, start + 1), 0

    def _cut_if_free(self, tail: int, start: int) -> None:
        if tail != native.NIL and self.paths.exits[tail] <= start:
            self.paths.cut_after(tail)
            self.exposed = False

    def _rescan(self, leaf: int, cell: int, slot: int) -> None:
        """Redo a run from `slot`, which is past its entry, until it meets one of its old picks."""
        base = leaf * self.tree.width
        old = self.table.masks[cell]
        mask = old & native.bits_below(slot)
        free_at = self._exit_of(leaf, mask)
        while True:
            while self.tree.starts[base + slot] < free_at:
                slot += 1
            if slot == self.tree.sizes[leaf] or old & native.bit(slot):
                break
            mask |= native.bit(slot)
            free_at = self.tree.ends[base + slot]
        mask |= old & ~native.bits_below(slot)
        self.table.masks[cell] = mask
        run = self.table.runs[cell]
        self.paths.reweigh(run, native.popcount(mask))
        if slot == self.tree.sizes[leaf] and free_at != self.paths.exits[run]:
            self.paths.exits[run] = free_at
            self.paths.cut_after(run)
            self.exposed = False

    def _drop(self, leaf: int, cell: int) -> None:
        self.paths.discard(self.table.runs[cell])
        self.table.remove(leaf, cell)
        if self.table.counts[leaf] == 0:
            self.tree.mark(leaf, -1)
        self.exposed = False

    def _drop_all(self, leaf: int) -> None:
        while self.table.counts[leaf]:
            self._drop(leaf, self.table.first[leaf] + self.table.counts[leaf] - 1)

    # Exposing

    def _expose(self, run: int) -> int:
        """Make the path from `run` to its root solid, and return the root."""
        steps = 0
        while True:
            tail = self.paths.last(run)
            entry = self.tree.first_beyond(self.paths.leaves[tail], self.paths.exits[tail])
            if entry == native.NIL:
                return tail
            run = self._run_at(entry)
            steps += 1
            if steps > _AHEAD and self.paths.weights[run] > 1:  # a long walk, from leaf to leaf
                self.tree.prefetch_ahead(self.paths.leaves[run], _AHEAD)
            self.exposed = False  # the edge that this one replaces may be on the main path
            self.paths.cut_before(run)
            self.paths.join(tail, run)

    def _main_path(self) -> int:
        """Expose the main path, and return one of its runs, or NIL if there is no interval."""
        if not self.exposed:
            entry = self.tree.first_from(native.EARLIEST)
            if entry == native.NIL:
                return native.NIL
            self.main = self._expose(self._run_at(entry))
            self.main_exit = self.paths.exits[self.main]
            self.exposed = True
        self.main = self.paths.root(self.main)
        return self.main

    def _run_at(self, position: int) -> int:
        """Find or make the run that begins at a position."""
        leaf = self.tree.node_at(position)
        slot = position - leaf * self.tree.width
        run = self.table.run_beginning(leaf, slot)
        if run == native.NIL:
            self.paths.reserve()
            self.table.reserve(leaf)
            mask = self._walk_leaf(leaf, slot)
            run = self.paths.add(leaf, native.popcount(mask), self._exit_of(leaf, mask))
            if self.table.counts[leaf] == 0:
                self.tree.mark(leaf, 1)
            self.table.add(leaf, run, mask)
        return run

    def _walk_leaf(self, leaf: int, entry: int) -> int:
        """The mask of the greedy walk from `entry`, without a branch on the data."""
        base = leaf * self.tree.width
        mask, free_at = 0, native.EARLIEST
        for slot in range(entry, self.tree.sizes[leaf]):
            end = self.tree.ends[base + slot]
            picked = self.tree.starts[base + slot] >= free_at
            mask |= picked << slot
            free_at = native.either(picked, end, free_at)
        return mask

    def _exit_of(self, leaf: int, mask: int) -> int:
        return self.tree.ends[leaf * self.tree.width + native.highest_bit(mask)]

    def _mask_of(self, run: int) -> int:
        return self.table.mask_of(self.paths.leaves[run], run)

    # Questions

    def is_selected(self, handle: int) -> bool:
        leaf = self.tree.leaf_of[handle]
        main = self._main_path()
        if self.table.counts[leaf] == 0:
            return False
        self.table.prefetch(leaf)
        slot = self.tree.slot_of(leaf, handle)
        by_any, by_all = 0, native.bit(slot)
        first = self.table.first[leaf]
        for cell in range(first, first + self.table.counts[leaf]):
            by_any |= self.table.masks[cell]
            by_all &= self.table.masks[cell]
        if not by_any & native.bit(slot):
            return False
        # No walk can pass over a leaf with two compatible intervals, so one of its runs is main.
        if by_all and native.popcount(self.table.masks[first]) > 1:
            return True
        run = self.paths.first_leaving_from(main, self.tree.ends[leaf * self.tree.width + slot])
        if run == native.NIL or self.paths.leaves[run] != leaf:
            return False
        return self._mask_of(run) & native.bit(slot) != 0

    def count(self) -> int:
        main = self._main_path()
        return 0 if main == native.NIL else self.paths.total(main)

    def picks(self, rank: int, count: int) -> list[int]:
        handles: list[int] = []
        if count == 0:
            return handles
        run = self.paths.holding(self._main_path(), rank)
        mask = self._mask_of(run)
        for _ in range(rank - self.paths.weight_before(run)):
            mask &= mask - 1
        for _ in range(count):
            if mask == 0:
                run = self.paths.next[run]
                mask = self._mask_of(run)
            base = self.paths.leaves[run] * self.tree.width
            handles.append(self.tree.items[base + native.lowest_bit(mask)])
            mask &= mask - 1
        return handles

    def count_between(self, low: int, high: int) -> int:
        first = self._window(low, high)
        if first == native.NIL:
            return 0
        run = self._run_reaching(first, high)
        inside = native.popcount(self._picks_until(run, high))
        return self.paths.weight_before(run) + inside - self.paths.weight_before(first)

    def last_between(self, low: int, high: int) -> int:
        first = self._window(low, high)
        if first == native.NIL:
            return native.NIL
        run = self._run_reaching(first, high)
        mask = self._picks_until(run, high)
        if mask == 0:
            run = self.paths.previous[run]
            mask = self._mask_of(run)
        return self.tree.items[self.paths.leaves[run] * self.tree.width + native.highest_bit(mask)]

    def _window(self, low: int, high: int) -> int:
        """The exposed run that begins at `first_from(low)`, or NIL if that ends after `high`."""
        entry = self.tree.first_from(low)
        if entry == native.NIL or self.tree.ends[entry] > high:
            return native.NIL
        run = self._run_at(entry)
        self._expose(run)
        return run

    def _run_reaching(self, first: int, time: int) -> int:
        """The first run on the path of `first` that reaches `time`, or else the path's last."""
        run = self.paths.first_leaving_from(first, time)
        return self.paths.last(first) if run == native.NIL else run

    def _picks_until(self, run: int, time: int) -> int:
        mask = self._mask_of(run)
        if self.paths.exits[run] <= time:
            return mask
        return mask & native.bits_below(
            self.tree.count_ending_before(self.paths.leaves[run], time + 1)
        )

    # The intervals themselves

    def own_tree(self) -> BTree | None:
        return self.tree

    def in_order(self) -> list[int]:
        return self.tree.in_order()

    def start_of(self, handle: int) -> int:
        return self.tree.starts[self.tree.position_of(handle)]

    def end_of(self, handle: int) -> int:
        return self.tree.ends[self.tree.position_of(handle)]

    def first_from(self, time: int) -> int:
        return self.tree.items[self.tree.first_from(time)]  # the nil node holds only NIL

    def following(self, handle: int) -> int:
        position = self.tree.position_of(handle) + 1
        if self.tree.items[position] == native.NIL:
            position = self.tree.first_beyond(self.tree.leaf_of[handle], native.EARLIEST)
        return self.tree.items[position]


def _with_slot_opened(mask: int, slot: int) -> int:
    """Move the bits from `slot` up by one: adding them to themselves doubles them."""
    return mask + (mask & ~native.bits_below(slot))


def _with_slot_closed(mask: int, slot: int) -> int:
    """Drop the bit at `slot`, and move those above it down by one."""
    below = native.bits_below(slot)
    return (mask & below) | ((mask >> 1) & ~below)
