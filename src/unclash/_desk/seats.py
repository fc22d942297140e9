"""The named rooms of one resource: its plan's selection, carried over to a `Seating`."""

from collections.abc import Iterable
from typing import Any

from unclash import _native as native
from unclash._desk.records import Entry, Key, names_in
from unclash._mapping import key_index
from unclash._rooms.seating import NO_ROOM, Seating
from unclash._times.kinds import measure


class NoSeatingError(Exception):
    """A pinned booking was left with no room. The ledger words that for users."""

    def __init__(
        self, identity: Key, locks: list[Key], was_cut_short: bool, begun_in: str | None
    ) -> None:
        self.identity = identity
        self.locks = locks
        self.was_cut_short = was_cut_short
        self.begun_in = begun_in


class Seats:
    """Seats have handles of their own, which outlast a plan that is built again."""

    def __init__(self, names: list[str], entries: dict[Key, Entry]) -> None:
        self.names = names
        self.numbers = {name: number for number, name in enumerate(names)}
        self._entries = entries
        self._seating = Seating(len(names))
        self._axis: Any = None  # whose ticks the seating has
        self._now: Any = None
        self._handles: dict[Key, int] = {}
        self._identities: list[Any] = [None]  # by handle
        self._free: list[int] = []

    # Questions

    def room_of(self, identity: Key) -> str | None:
        handle = self._handles.get(identity)
        return None if handle is None else self._name_of(self._seating.room_of(handle))

    def rooms(self) -> dict[Key, str | None]:
        """Return the room of each selected key."""
        return {identity: self.room_of(identity) for identity in self._handles}

    def roomless(self) -> list[Key]:
        return [self._identities[handle] for handle in self._seating.roomless()]

    # Edits

    def follow(self, contents: Any, now: Any, identities: list[Key]) -> int:
        """Take in what the plan now says of these keys. `settle` then gives out the rooms."""
        wishes = None
        if contents.axis is not self._axis:
            rooms = self.rooms()
            wishes = {identity: rooms.pop(identity, None) for identity in identities}
            self._begin_on(contents, now, rooms)
        self._set_now(now)
        for identity in identities:
            self._enter(contents, identity, None if wishes is None else wishes[identity], False)
        return 0

    def wish(self, contents: Any, now: Any, wishes: dict[Key, str | None]) -> None:
        """Take in keys that are new here, each with the room that it should get if it can."""
        self.follow(contents, now, [])
        for identity, room in wishes.items():
            self._enter(contents, identity, room, False)

    def settle(self, moves: dict[Key, str | None]) -> int:
        """Give out rooms, and put in `moves` the old room of each key whose room changed.

        Raises `NoSeatingError`.
        """
        unseated = self._seating.settle()
        for handle, room in self._seating.take_moves():
            moves[self._identities[handle]] = self._name_of(room)
        if unseated is not None:
            locks = [self._identities[handle] for handle in unseated.locks]
            identity, begun_in = self._identities[unseated.handle], self._name_of(unseated.begun_in)
            raise NoSeatingError(identity, locks, unseated.was_cut_short, begun_in)
        return 0

    def restore(self, contents: Any, now: Any, rooms: dict[Key, str | None]) -> bool:
        """Put these keys in exactly these rooms, and return whether they could all go there."""
        if contents.axis is not self._axis:
            return self._begin_on(contents, now, self.rooms() | rooms)
        self._set_now(now)
        self._leave(rooms)
        return self._place(contents, rooms)

    def _begin_on(self, contents: Any, now: Any, rooms: dict[Key, str | None]) -> bool:
        if self._axis is not None:  # or else the first seating is still unused
            self._seating = Seating(len(self.names))
        self._axis, self._now = contents.axis, None
        self._handles, self._identities, self._free = {}, [None], []
        self._set_now(now)
        return self._place(contents, rooms)

    def _place(self, contents: Any, rooms: dict[Key, str | None]) -> bool:
        fits = True
        for identity, room in rooms.items():
            fits &= self._enter(contents, identity, room, True)
        self._seating.mark_settled()
        return fits

    def _set_now(self, now: Any) -> int:
        if now is not self._now and self._axis.unit >= 0:
            tick = native.EARLIEST
            if now is not None:
                exact = measure(now)[1]
                tick = self._axis.tick_from(exact)
                tick -= native.EARLIEST < tick < native.LATEST and self._axis.exact(tick) > exact
            self._seating.set_now(tick)
            self._now = now
        return 0

    def _enter(self, contents: Any, identity: Key, room: str | None, is_exact: bool) -> bool:
        """Enter or place a key if it is selected, and otherwise take it out."""
        plan = contents.selector
        in_plan = contents.keys.find(identity, key_index.code_of(identity))
        if in_plan == native.NIL or not plan.is_selected(in_plan):
            self._leave((identity,))
            return True
        handle = self._handles.get(identity, native.NIL)
        if handle == native.NIL:
            if not self._free:
                self._free.append(len(self._identities))
                self._identities.append(None)
            handle = self._handles[identity] = self._free.pop()
            self._identities[handle] = identity
        entry = self._entries[identity]
        start, reach = plan.start_of(in_plan), plan.end_of(in_plan)
        pinned, allowed = contents.is_pinned(in_plan), None
        if entry.locked_to is not None:
            allowed = tuple(sorted([self.numbers[name] for name in names_in(entry.locked_to)]))
        number = NO_ROOM if room is None else self.numbers.get(room, NO_ROOM)
        if not is_exact:
            self._seating.enter(handle, start, reach, pinned, allowed, number, entry.age)
            return True
        fits = self._seating.place(handle, start, reach, pinned, allowed, number, entry.age)
        return fits and (room is None or number != NO_ROOM)

    def _leave(self, identities: Iterable[Key]) -> int:
        for identity in identities:
            handle = self._handles.pop(identity, native.NIL)
            if handle != native.NIL:
                self._seating.leave(handle)
                self._identities[handle] = None
                self._free.append(handle)
        return 0

    def _name_of(self, number: int) -> str | None:
        return None if number == NO_ROOM else self.names[number]
