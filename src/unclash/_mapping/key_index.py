"""A map from keys to handles and back, in a quarter of the memory of a dict and a list."""

import sys
from typing import Any, TypeAlias

from unclash import _native as native
from unclash import _pool as pool

# A key as it is given back. A compiled class cannot be generic, so the public classes add its type.
UserKey: TypeAlias = Any

_HASH_MODULUS = sys.hash_info.modulus  # an int from 0 up to this is its own hash
_MOST_BITS = 30  # handles are int32
_FIRST_ROWS = 4
_NO_CODE = -1  # of a free row
_SWEEP = 256  # old buckets that each new key empties


def code_of(key: object) -> int:
    """The key's hash, with the sign bit clear only if the code *is* the key.

    Such a key, a plain int, is found without touching any object, and needs none to be stored.
    """
    if type(key) is int:
        value = native.as_int64(key)
        if 0 <= value < _HASH_MODULUS:
            return value
    value = hash(key)
    return value | native.EARLIEST


class KeyIndex:
    """A chained hash table whose rows are the handles, linked in order of insertion.

    Two keys are the same if a dict says so. `find` runs their `__eq__`, so the owner must keep
    that from editing the index. Row NIL closes the order into a ring.

    When the table doubles, its keys move to the new buckets a few at a time, so that no `add` is
    slow. Until then, those whose old bucket is below `unswept` are still in `old_buckets`.
    """

    def __init__(self) -> None:
        self.bits = self.old_bits = 3  # there are at least two buckets for each key
        self.buckets = pool.int32s(1 << self.bits)
        self.old_buckets = self.buckets
        self.unswept = 0
        self.codes = pool.int64s(_FIRST_ROWS)
        self.chain = pool.int32s(_FIRST_ROWS)  # of a free row: the next free one
        self.earlier = pool.int32s(_FIRST_ROWS)
        self.later = pool.int32s(_FIRST_ROWS)
        self.objects: list[object] = []  # by handle; stops short where only plain ints follow
        self.count = 0
        self.free = native.NIL

    def find(self, key: object, code: int) -> int:
        """The key's handle, or NIL. Expected O(1)."""
        if 0 <= code < self.count and self.codes[code + 1] == code:
            return code + 1  # keys that count up from 0 are found with one cache miss less
        handle = self._first_with(code)
        while handle != native.NIL:
            native.prefetch32(self.chain, handle)
            stored = self.codes[handle]
            if (stored ^ code) & native.LATEST == 0:
                if stored | code >= 0:
                    return handle
                candidate = self.key_of(handle)
                if candidate is key or candidate == key:
                    return handle
            handle = self.chain[handle]
        return native.NIL

    def key_of(self, handle: int) -> UserKey:
        code = self.codes[handle]
        return self.objects[handle] if code < 0 else code

    def next_handle(self, code: int) -> int:
        """Make room for one more key, and return the handle that the next `add` must be given."""
        handle = self.free
        if handle == native.NIL:
            handle = self.count + 1
            self.reserve(handle)
        if self.unswept:
            self._sweep(_SWEEP)
        if code < 0:
            while len(self.objects) <= handle:
                self.objects.append(None)
        return handle

    def add(self, handle: int, key: object, code: int) -> None:
        """Append a new key under `next_handle(code)`. Cannot fail."""
        if handle == self.free:
            self.free = self.chain[handle]
        if code < 0:
            self.objects[handle] = key
        self.codes[handle] = code
        self.chain[handle] = self._first_with(code)
        self._put_first(code, handle)
        last = self.earlier[native.NIL]
        self.earlier[handle], self.later[handle] = last, native.NIL
        self.later[last] = self.earlier[native.NIL] = handle
        self.count += 1

    def remove(self, handle: int) -> object:
        """Free a handle. Returns its key if that is stored as an object, and otherwise None.

        That lets the caller decide when the key's finaliser runs.
        """
        code = self.codes[handle]
        ahead = self._first_with(code)
        if ahead == handle:
            self._put_first(code, self.chain[handle])
        else:
            while self.chain[ahead] != handle:
                ahead = self.chain[ahead]
            self.chain[ahead] = self.chain[handle]
        self.later[self.earlier[handle]] = self.later[handle]
        self.earlier[self.later[handle]] = self.earlier[handle]
        self.codes[handle], self.chain[handle] = _NO_CODE, self.free
        self.free = handle
        self.count -= 1
        if code >= 0:
            return None
        key = self.objects[handle]
        self.objects[handle] = None
        return key

    def copy(self) -> "KeyIndex":
        self._sweep(self.unswept)
        twin, length = KeyIndex(), len(self.buckets)
        twin.buckets = twin.old_buckets = pool.copied32(self.buckets, length)
        twin.chain = pool.copied32(self.chain, len(self.chain))
        twin.earlier = pool.copied32(self.earlier, len(self.earlier))
        twin.later = pool.copied32(self.later, len(self.later))
        twin.codes, twin.objects = pool.copied64(self.codes, len(self.codes)), list(self.objects)
        twin.bits, twin.count, twin.free = self.bits, self.count, self.free
        return twin

    def reserve(self, count: int) -> int:
        """Make room for `count` keys."""
        if count >> _MOST_BITS:
            raise MemoryError(f"there is room for fewer than 2**{_MOST_BITS} intervals")
        if count >= len(self.later):
            self._add_rows(max(count + 1, 2 * len(self.later)))
        if 2 * count >> self.bits and self.bits < _MOST_BITS:
            self._add_buckets(min(native.highest_bit(count) + 2, _MOST_BITS))
        return 0

    def _add_rows(self, length: int) -> int:
        self.codes = pool.grown64(self.codes, length)
        self.chain = pool.grown32(self.chain, length)
        self.earlier = pool.grown32(self.earlier, length)
        self.later = pool.grown32(self.later, length)
        return 0

    def _add_buckets(self, bits: int) -> int:
        self._sweep(self.unswept)
        self.buckets = pool.unfilled32s(1 << bits) if self.count else pool.int32s(1 << bits)
        self.old_bits, self.bits = self.bits, bits
        self.unswept = len(self.old_buckets)
        return 0

    def _sweep(self, count: int) -> None:
        """Move the keys of up to `count` old buckets to the new ones."""
        limit = self.unswept
        self.unswept = max(0, limit - count)
        for old in range(self.unswept, limit):
            native.prefetch64(self.codes, self.old_buckets[old])
            native.prefetch32(self.chain, self.old_buckets[old])
        for old in range(self.unswept, limit):
            handle = self.old_buckets[old]
            while handle != native.NIL:
                bucket, behind = _bucket(self.codes[handle], self.bits), self.chain[handle]
                self.chain[handle] = self.buckets[bucket]
                self.buckets[bucket] = handle
                handle = behind
        if self.unswept == 0:
            self.old_buckets = self.buckets

    def _first_with(self, code: int) -> int:
        """The first handle in the chain that a key with this code belongs to, or NIL."""
        if self.unswept and _bucket(code, self.old_bits) < self.unswept:
            return self.old_buckets[_bucket(code, self.old_bits)]
        return self.buckets[_bucket(code, self.bits)]

    def _put_first(self, code: int, handle: int) -> None:
        if self.unswept and _bucket(code, self.old_bits) < self.unswept:
            self.old_buckets[_bucket(code, self.old_bits)] = handle
        else:
            self.buckets[_bucket(code, self.bits)] = handle


def _bucket(code: int, bits: int) -> int:
    """The bucket of a code, in a table of `2**bits` buckets.

    Consecutive ints stay side by side, and ints that share their low bits are spread.
    """
    code &= native.LATEST
    return (code ^ native.scrambled(code >> bits)) & native.bits_below(bits)
