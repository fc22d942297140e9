"""Everything that a schedule holds, so that one assignment can replace it all."""

from typing import Any

from unclash import _native as native
from unclash._arrays import int32s, int64s
from unclash._engines import ENGINES
from unclash._schedule.errors import nested
from unclash._schedule.key_index import KeyIndex
from unclash._times import placed
from unclash._times.axis import UNSET, Axis, Kept
from unclash._times.errors import shown
from unclash._times.kinds import Span
from unclash._times.rule import Rule


class Contents:
    """The keys, the engine and the axis between them. An edit that fails changes nothing."""

    def __init__(self, rule: Rule, engine_name: str) -> None:
        if not isinstance(engine_name, str) or engine_name not in ENGINES:
            names = ", ".join(map(repr, ENGINES))
            raise ValueError(f"there is no engine {shown(engine_name)}; choose among {names}")
        self.rule = rule
        self.engine_name = engine_name
        self.engine = ENGINES[engine_name]()
        self.keys = KeyIndex()
        self.axis = UNSET
        self.kept: list[Kept] = []  # by handle; stops short where the rest would be None

    # Editing

    def add(self, key: Any, code: int, start: int, reach: int, kept: Kept) -> int:
        handle = self.keys.next_handle(code)
        if self.engine.monotonic:
            self.refuse_nested(key, start, reach, kept, native.NIL)
        placed.keep_at(self.kept, handle, kept)  # None too: an add that failed may have left a pair
        self.engine.insert(handle, start, reach)
        self.keys.add(handle, key, code)
        return 0

    def move(self, handle: int, start: int, reach: int, kept: Kept) -> int:
        old_start, old_reach = self.engine.start_of(handle), self.engine.end_of(handle)
        old_kept = self.kept_for(handle)
        if start == old_start and reach == old_reach and not self.ends_differ(kept, old_kept):
            placed.keep_at(self.kept, handle, kept)
            return 0
        if self.engine.monotonic:
            self.refuse_nested(self.keys.key_of(handle), start, reach, kept, handle)
        self.engine.remove(handle)
        try:
            placed.keep_at(self.kept, handle, kept)
            self.engine.insert(handle, start, reach)
        except BaseException:  # out of memory, or Ctrl-C while an array grew
            self._restore(handle, old_start, old_reach, old_kept)
            raise
        return 0

    def remove(self, handle: int) -> Any:
        """Returns what `KeyIndex.remove` does."""
        self.engine.remove(handle)
        key = self.keys.remove(handle)
        if self.keys.count == 0:
            self.axis = UNSET
        placed.keep_at(self.kept, handle, None)
        return key

    def refuse_nested(self, key: Any, start: int, reach: int, kept: Kept, ignored: int) -> int:
        other = self.engine.nested_with(start, reach, ignored)
        if other != native.NIL:
            item = key, self.axis.interval(start, reach, kept)
            raise nested(self.engine_name, item, (self.keys.key_of(other), self.interval(other)))
        return 0

    def ends_differ(self, kept: Any, other: Any) -> bool:
        return self.axis.blurs_ends and float(kept[1]) != float(other[1])

    def _restore(self, handle: int, start: int, reach: int, kept: Kept) -> int:
        try:
            placed.keep_at(self.kept, handle, kept)
            return self.engine.insert(handle, start, reach)
        except BaseException:
            self.keys.remove(handle)  # the engine must know every key
            raise

    # Reading

    def kept_for(self, handle: int) -> Kept:
        return self.kept[handle] if handle < len(self.kept) else None

    def interval(self, handle: int) -> tuple[Any, Any]:
        start, reach = self.engine.start_of(handle), self.engine.end_of(handle)
        return self.axis.interval(start, reach, self.kept_for(handle))

    def span(self, handle: int) -> Span:
        start, reach = self.engine.start_of(handle), self.engine.end_of(handle)
        return self.axis.span(start, reach, self.kept_for(handle))

    def keys_of(self, handles: list[int]) -> list[Any]:
        return [self.keys.key_of(handle) for handle in handles]

    def by_insertion(self) -> list[int]:
        handles = []
        handle = self.keys.later[native.NIL]
        while handle != native.NIL:
            handles.append(handle)
            handle = self.keys.later[handle]
        return handles

    def in_rule_order(self) -> list[int]:
        handles = []
        handle = self.engine.first_from(native.EARLIEST)
        while handle != native.NIL:
            handles.append(handle)
            handle = self.engine.following(handle)
        return handles

    # Rebuilding

    def copy(self) -> "Contents":
        """O(n), with no sort, and no call to a key."""
        twin = Contents(self.rule, self.engine_name)
        order = self.in_rule_order()
        handles, starts, reaches = int32s(len(order)), int64s(len(order)), int64s(len(order))
        for index in range(len(order)):
            handle = handles[index] = order[index]
            starts[index], reaches[index] = self.engine.start_of(handle), self.engine.end_of(handle)
        if order:
            twin.engine.load(handles, starts, reaches)
        twin.keys, twin.axis, twin.kept = self.keys.copy(), self.axis, list(self.kept)
        return twin

    def on_axis(self, axis: Axis, ignored: int) -> "Contents | None":
        """A rebuild that shares the keys, or None if a time would be rounded. O(n).

        The new engine lacks the handle `ignored`. Every axis orders intervals alike.
        """
        order = [handle for handle in self.in_rule_order() if handle != ignored]
        handles, starts, reaches = int32s(len(order)), int64s(len(order)), int64s(len(order))
        kept = list(self.kept)
        for index in range(len(order)):
            handle = handles[index] = order[index]
            ticks = axis.place(self.span(handle))
            if ticks is None:
                return None
            starts[index], reaches[index] = ticks
            if axis.blurs_ends:
                placed.keep_at(kept, handle, self.interval(handle))
        rebuilt = Contents(self.rule, self.engine_name)
        if order:
            rebuilt.engine.load(handles, starts, reaches)
        rebuilt.keys, rebuilt.axis, rebuilt.kept = self.keys, axis, kept
        return rebuilt
