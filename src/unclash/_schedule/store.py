"""One schedule's state, and the guard that lets a single call at it at a time."""

from time import sleep
from typing import Any

from unclash import _native as native
from unclash._schedule import key_index
from unclash._schedule.contents import Contents
from unclash._schedule.errors import as_pair, key_name
from unclash._schedule.journal import Journal
from unclash._times import placed
from unclash._times.axis import Axis, Kept
from unclash._times.errors import BadTimeError
from unclash._times.kinds import Kind, Span

_PATIENCE = 50e-6  # seconds between two looks at a guard that another thread holds


class Store:
    """Shared by a schedule, its view and its feeds. `with store as contents` takes the guard.

    Python code can run in the middle of any call: a key's `__eq__`, a time zone, a finaliser, a
    signal handler, and through any of those another thread. The guard makes other threads wait
    and refuses a nested call. It is a plain field, which the GIL makes safe to test and set.
    """

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.owner = 0  # the thread that holds the guard
        self.edits = 0
        self.key_edits = 0
        self.journals: list[Journal] = []

    # The guard

    def __enter__(self) -> Contents:
        self.acquire()
        return self.contents

    def __exit__(self, *_: object) -> None:
        self.release()

    def acquire(self) -> int:
        thread = native.thread_id()
        while self.owner != 0:
            if self.owner == thread:
                raise RuntimeError(
                    "a schedule was used in the middle of one of its own calls, such as from a "
                    "key's __eq__; use it after that call returns"
                )
            sleep(_PATIENCE)
        self.owner = thread
        return 0

    def release(self) -> None:
        self.owner = 0

    # The paper's three operations, and reading back

    def assign(self, key: Any, interval: Any) -> int:
        code = key_index.code_of(key)
        pair = (
            interval if type(interval) is tuple and len(interval) == 2 else as_pair(key, interval)
        )
        self.acquire()
        try:
            handle = self.contents.keys.find(key, code)
            start = self.contents.axis.plain_tick(pair[0])
            reach = self.contents.axis.plain_reach(start, pair[1])
            if reach == native.EARLIEST:
                return self._assign_any(handle, key, code, pair)
            kept = pair if self.contents.axis.keeps_pairs else None
            return self._put(handle, key, code, start, reach, kept)
        finally:
            self.release()

    def remove(self, key: Any) -> Any:
        """Returns the stored key, if it is an object, whose finaliser must wait for the guard."""
        code = key_index.code_of(key)
        self.acquire()
        try:
            handle = self._handle(key, code)
            if self.journals:
                self._note(self.contents.engine.end_of(handle))
            stored = self.contents.remove(handle)
            self.edits += 1
            self.key_edits += 1
            return stored
        finally:
            self.release()

    def is_selected(self, key: Any) -> bool:
        code = key_index.code_of(key)
        self.acquire()
        try:
            handle = self.contents.keys.find(key, code)
            return handle != native.NIL and self.contents.engine.is_selected(handle)
        finally:
            self.release()

    def count_selected(self) -> int:
        self.acquire()
        try:
            return self.contents.engine.count()
        finally:
            self.release()

    def holds(self, key: Any) -> bool:
        code = key_index.code_of(key)
        self.acquire()
        try:
            return self.contents.keys.find(key, code) != native.NIL
        finally:
            self.release()

    def read(self, key: Any) -> tuple[Any, Any]:
        code = key_index.code_of(key)
        self.acquire()
        try:
            return self.contents.interval(self._handle(key, code))
        finally:
            self.release()

    # With the guard held

    def replace(self, contents: Contents) -> None:
        self._note_everywhere()
        self.contents = contents
        self.edits += 1
        self.key_edits += 1

    def _handle(self, key: Any, code: int) -> int:
        handle = self.contents.keys.find(key, code)
        if handle == native.NIL:
            raise KeyError(key)
        return handle

    def _put(self, handle: int, key: Any, code: int, start: int, reach: int, kept: Kept) -> int:
        if self.journals:
            self._note(reach)
            if handle != native.NIL:
                self._note(self.contents.engine.end_of(handle))
        if handle == native.NIL:
            self.contents.add(key, code, start, reach, kept)
            self.key_edits += 1
        else:
            try:
                self.contents.move(handle, start, reach, kept)
            except MemoryError:
                self.key_edits += 1  # the key may be lost, and an iterator may stand on it
                raise
        self.edits += 1
        return 0

    def _assign_any(self, handle: int, key: Any, code: int, pair: tuple[Any, Any]) -> int:
        """The general path: any type of time, the first interval, a wider axis, and errors."""
        old = self.contents
        try:
            span = old.rule.span(pair[0], pair[1])
            axis, ticks = old.axis, None
            if old.keys.count:
                placed.require_kind(axis, span, pair)
                ticks = axis.place(span)
            if ticks is None:
                return self._assign_on_new_axis(handle, key, code, pair, span)
        except BadTimeError as bad:
            raise bad.about(key_name(key)) from None
        return self._put(handle, key, code, ticks[0], ticks[1], _kept(axis, span, pair))

    def _assign_on_new_axis(
        self, handle: int, key: Any, code: int, pair: tuple[Any, Any], span: Span
    ) -> int:
        old = self.contents
        for axis in old.rule.axes_for(span):
            ticks = axis.place(span)
            if ticks is None:
                continue
            kept = _kept(axis, span, pair)
            if old.keys.count == 0:
                self._note_everywhere()
                old.axis = axis
                return self._put(handle, key, code, ticks[0], ticks[1], kept)
            new = old.on_axis(axis, handle)
            if new is None:
                continue
            self._note_everywhere()
            if handle == native.NIL:
                new.add(key, code, ticks[0], ticks[1], kept)
                self.key_edits += 1
            else:
                new.refuse_nested(key, ticks[0], ticks[1], kept, native.NIL)
                placed.keep_at(new.kept, handle, kept)
                new.engine.insert(handle, ticks[0], ticks[1])
            self.contents = new
            self.edits += 1
            return 0
        raise old.rule.misfit(span, pair)

    def _note(self, reach: int) -> int:
        for journal in tuple(self.journals):  # a copy, since a feed may be discarded at any time
            journal.note(reach, self.contents.keys.count)
        return 0

    def _note_everywhere(self) -> int:
        for journal in tuple(self.journals):
            journal.reaches = None
        return 0


def _kept(axis: Axis, span: Span, pair: tuple[Any, Any]) -> Kept:
    return pair if axis.keeps_pairs or span.kind is not Kind.NUMBER else None
