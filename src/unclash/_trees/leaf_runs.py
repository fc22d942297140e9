"""The runs of each leaf, side by side in memory, since an edit visits all of them."""

from unclash import _native as native
from unclash import _pool as pool


class LeafRuns:
    """For each leaf an unordered list of up to WIDTH (run, mask) pairs.

    The list is the *cells* from `first[leaf]` up to `first[leaf] + counts[leaf]` of `runs` and
    `masks`. It lies in a block whose length is a power of two, and freed blocks are reused.
    """

    def __init__(self) -> None:
        self.first = pool.int32s(2)
        self.counts = pool.int32s(2)
        self.rooms = pool.int32s(2)
        self.runs = pool.int32s(2)  # in a free block's first cell: the next one of its length
        self.masks = pool.int64s(2)  # a leaf has at most 63 intervals, so none is negative
        self.free = pool.int32s(7)  # by the logarithm of the length
        self.used = 1

    def reserve_leaves(self, count: int) -> int:
        if count > len(self.rooms):
            self.first = pool.grown32(self.first, count)
            self.counts = pool.grown32(self.counts, count)
            self.rooms = pool.grown32(self.rooms, count)
        return 0

    def reserve(self, leaf: int) -> int:
        """Make room for one `add` to the leaf. Its cells may move."""
        count = self.counts[leaf]
        if count == self.rooms[leaf]:
            room = max(1, 2 * count)
            block = self._new_block(room)
            for index in range(count):
                self.runs[block + index] = self.runs[self.first[leaf] + index]
                self.masks[block + index] = self.masks[self.first[leaf] + index]
            self._free_block(leaf)
            self.first[leaf] = block
            self.rooms[leaf] = room
        return 0

    def add(self, leaf: int, run: int, mask: int) -> None:
        cell = self.first[leaf] + self.counts[leaf]
        self.runs[cell] = run
        self.masks[cell] = mask
        self.counts[leaf] += 1

    def remove(self, leaf: int, cell: int) -> None:
        """Remove a cell. The leaf's last cell takes its place, so remove in descending order."""
        self.counts[leaf] -= 1
        last = self.first[leaf] + self.counts[leaf]
        self.runs[cell] = self.runs[last]
        self.masks[cell] = self.masks[last]
        if self.counts[leaf] == 0:
            self._free_block(leaf)

    def prefetch(self, leaf: int) -> None:
        """Start loading the leaf's first cells."""
        native.prefetch32(self.counts, leaf)
        native.prefetch64(self.masks, self.first[leaf])
        native.prefetch32(self.runs, self.first[leaf])

    def run_beginning(self, leaf: int, slot: int) -> int:
        """The run whose mask has `slot` as its lowest bit, or NIL."""
        entry = native.bit(slot)
        up_to_entry = entry | native.bits_below(slot)
        for cell in range(self.first[leaf], self.first[leaf] + self.counts[leaf]):
            if self.masks[cell] & up_to_entry == entry:
                return self.runs[cell]
        return native.NIL

    def mask_of(self, leaf: int, run: int) -> int:
        cell = self.first[leaf]
        while self.runs[cell] != run:
            cell += 1
        return self.masks[cell]

    def _new_block(self, length: int) -> int:
        block = self.free[native.lowest_bit(length)]
        if block != native.NIL:
            self.free[native.lowest_bit(length)] = self.runs[block]
            return block
        block = self.used
        if block + length > len(self.masks):
            self.runs = pool.grown32(self.runs, 2 * (block + length))
            self.masks = pool.grown64(self.masks, 2 * (block + length))
        self.used += length
        return block

    def _free_block(self, leaf: int) -> None:
        length = self.rooms[leaf]
        if length:
            self.runs[self.first[leaf]] = self.free[native.lowest_bit(length)]
            self.free[native.lowest_bit(length)] = self.first[leaf]
            self.rooms[leaf] = 0
