# cython: nonecheck=True
"""The hot methods of `Schedule` and its view. A compiled class cannot have a generic base."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from unclash import _native as native

if TYPE_CHECKING:
    from unclash._schedule.store import Store

_LONGEST_BATCH = 1024


class ScheduleBase:
    __slots__ = ("_selected", "_store")  # as when compiled, so that `vars` shows only a user's own

    def __init__(self, store: "Store", selected: Any) -> None:
        self._store = store
        self._selected = selected

    @property
    def selected(self) -> Any:
        """A live, read-only set of the selected keys, in time order."""
        return self._selected

    def __setitem__(self, key: Any, interval: Any) -> None:
        self._store.assign(key, interval)

    def __delitem__(self, key: Any) -> None:
        self._store.remove(key)

    def __getitem__(self, key: Any) -> Any:
        return self._store.read(key)

    def __contains__(self, key: object) -> bool:
        return self._store.holds(key)

    def __len__(self) -> int:
        return self._store.contents.keys.count

    def __iter__(self) -> Iterator[Any]:
        return _Keys(self._store, True)

    def __reversed__(self) -> Iterator[Any]:
        return _Keys(self._store, False)


class SelectedBase:
    def __init__(self, store: "Store") -> None:
        self._store = store

    def __contains__(self, key: object) -> bool:
        return self._store.is_selected(key)

    def __len__(self) -> int:
        return self._store.count_selected()

    def __iter__(self) -> Iterator[Any]:
        return _Picks(self._store, True)

    def __reversed__(self) -> Iterator[Any]:
        return _Picks(self._store, False)


class _Keys:
    """The keys in order of insertion."""

    def __init__(self, store: "Store", forwards: bool) -> None:
        self.store = store
        self.forwards = forwards
        self.key_edits = store.key_edits
        self.handle = native.NIL
        self.done = False

    def __iter__(self) -> "_Keys":
        return self

    def __next__(self) -> Any:
        self.store.acquire()
        try:
            keys = self.store.contents.keys
            if not self.done:
                if self.store.key_edits != self.key_edits:
                    raise RuntimeError(
                        "a key was added or removed during iteration; iterate over list(schedule)"
                    )
                self.handle = (
                    keys.later[self.handle] if self.forwards else keys.earlier[self.handle]
                )
                self.done = self.handle == native.NIL
            if self.done:
                raise StopIteration
            return keys.key_of(self.handle)
        finally:
            self.store.release()


class _Picks:
    """The selected keys. They are fetched in batches that double, so a step costs O(1)."""

    def __init__(self, store: "Store", forwards: bool) -> None:
        self.store = store
        self.forwards = forwards
        self.edits = store.edits
        self.fetched = 0
        self.batch: list[Any] = []  # the next key is last
        self.done = False

    def __iter__(self) -> "_Picks":
        return self

    def __next__(self) -> Any:
        self.store.acquire()
        try:
            if not self.done:
                if self.store.edits != self.edits:
                    raise RuntimeError(
                        "the schedule was updated during iteration; "
                        "iterate over list(schedule.selected)"
                    )
                if not self.batch:
                    self._fetch()
                self.done = not self.batch
            if self.done:
                raise StopIteration
            return self.batch.pop()
        finally:
            self.store.release()

    def _fetch(self) -> int:
        contents = self.store.contents
        left = contents.engine.count() - self.fetched
        count = min(left, self.fetched + 4, _LONGEST_BATCH)
        rank = self.fetched if self.forwards else left - count
        self.batch = contents.keys_of(contents.engine.picks(rank, count))
        if self.forwards:
            self.batch.reverse()
        self.fetched += count
        return 0
