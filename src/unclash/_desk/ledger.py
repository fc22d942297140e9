"""The bookings of every resource in memory, and a journal of what edits have changed."""

from collections.abc import Callable
from typing import Any

from unclash._desk import records
from unclash._desk.errors import RoomError, no_seating, with_keys
from unclash._desk.records import (
    AS_LOADED,
    Entry,
    Journal,
    Key,
    Lock,
    Note,
    Record,
    names_in,
)
from unclash._desk.resource import Resource, blank_contents, refilled
from unclash._desk.seats import NoSeatingError, Seats
from unclash._desk.settings import SCALE, Name, Settings
from unclash._mapping.errors import key_name
from unclash._schedule.errors import NotMonotonicError
from unclash._select.errors import OverbookedError
from unclash._times.errors import BadTimeError, shown
from unclash._times.kinds import DAY, BareTime, Kind
from unclash._weights.tally import Tally

ABSENT = object()  # in a journal, a setting that had no value


class Ledger:
    """Keys are unique over all resources, and each resource is selected on its own.

    While there is a `journal`, it hears of every change. An edit for which `needs_journal` is
    false changes nothing if it is refused. Any other must be undone from a journal.
    """

    def __init__(self) -> None:
        self.settings = Settings()
        self.entries: dict[Key, Entry] = {}  # by identity
        self.resources: dict[str, Resource] = {}  # between edits, none is empty
        self.count = 0  # of the selected keys
        self.next_age = 1
        self.journal: Journal | None = None
        self.past_midnight: set[Key] = set()  # the keys whose clock times reach 24:00
        self.loaded_notes: Callable[[Entry], Note] | None = None
        self._total = Tally()
        self._unsummed: list[Resource] = []  # those whose part in `_total` is out of date

    # Reading

    def kind(self) -> Kind | None:
        """Return the kind that a time must have, or None if any will do."""
        return self.settings.kind if self.entries or self.settings.get("now") is not None else None

    def record(self, identity: Key) -> Record | None:
        entry = self.entries.get(identity)
        return None if entry is None else self.built(entry.resource).record(identity, entry)

    def is_selected(self, identity: Key) -> bool:
        entry = self.entries.get(identity)
        return entry is not None and self.built(entry.resource).is_selected(identity)

    def note_of(self, entry: Entry) -> Note:
        if entry.note != AS_LOADED:
            return entry.note
        return self.loaded_notes(entry) if self.loaded_notes else None

    def total(self) -> Any:
        for resource in self._unsummed:
            self.sum_in(resource, resource.tally() if resource.count else None)
        self._unsummed.clear()
        return self._total.value()

    def built(self, name: str) -> Resource:
        """Return a resource that has bookings, with its plan."""
        resource = self.resources[name]
        if (build := resource.build) is not None:
            try:
                resource.build = None
                build()
            except BaseException:
                resource.build = build
                raise
        return resource

    def opened(self, name: str) -> Resource:
        """Return a resource whose plan is as the settings now need it.

        One that has no bookings is new, and joins the ledger only in `settle`.
        """
        settings = self.settings
        resource = self.resources.get(name)
        if resource is None:
            contents = blank_contents(settings, settings.way, settings.capacity_of(name))
            resource = Resource(name, settings.way, contents)
            if rooms := settings.rooms_of(name):
                resource.seats = Seats(rooms, self.entries)
        elif resource.build is not None or resource.way != settings.way:
            self.reshape(self.built(name))
        return resource

    # Edits

    def needs_journal(self, pinned: bool, weight_kind: Kind | None) -> bool:
        """Whether an edit with these terms could be refused after its first change."""
        settings = self.settings
        return (
            settings.has_rooms
            or (pinned and not settings.has_pins)
            or self._weight_kind_after(weight_kind) is not settings.weight_kind
        )

    def put(
        self,
        key: Key,
        start: Any,
        end: Any,
        weight: Any,
        pinned: bool,
        name: str,
        locked_to: Lock,
        note: Note,
        weight_kind: Kind | None,
    ) -> int:
        """Add a booking, or replace it whole. `weight_kind` is None if it was given no weight.

        Requires a checked weight of the desk's kind, and that a locked booking is pinned.
        """
        settings, identity = self.settings, records.identity_of(key)
        if pinned and not settings.has_pins:
            self.set("has_pins", True)
        weight_kind = self._weight_kind_after(weight_kind)
        if weight_kind is not settings.weight_kind and weight_kind is not None:
            self.set("weight_kind", weight_kind.name)
        resource, old = self.opened(name), self.entries.get(identity)
        kind = settings.kind
        if resource.guard.contents.keys.count == 0:
            kind = self._kind_of(key, start, end)
        if locked_to is not None:
            require_rooms(key, name, settings.rooms_of(name), locked_to)
        self._expect(resource, identity)
        try:
            stays = resource.put(identity, start, end, weight, pinned)
        except (NotMonotonicError, OverbookedError) as error:
            raise with_keys(error, self.entries, name, key) from None
        if old is not None and stays:
            age = old.age
        else:
            age, self.next_age = self.next_age, self.next_age + 1
        if old is None:
            self.entries[identity] = Entry(key, resource.name, age, age, note, locked_to)
        else:
            self.entries[identity] = Entry(
                old.key, resource.name, age, old.arrival, note, locked_to
            )
        if kind is not settings.kind and kind is not None:
            self.set("kind", kind.name)
        if type(end) is BareTime or self.past_midnight:
            self.note_end(identity, end)
        if old is not None and old.resource != name:
            self._take_out(self.opened(old.resource), identity)
        return self._finish(resource, identity)

    def remove(self, identity: Key) -> int:
        """Requires that the key is there."""
        resource = self.opened(self.entries[identity].resource)
        self._expect(resource, identity)
        del self.entries[identity]
        self.past_midnight.discard(identity)
        return self._take_out(resource, identity)

    def set(self, name: Name, value: Any) -> int:
        """Change a setting, or with ABSENT remove it. The caller brings the resources into line."""
        if self.journal is not None and name not in self.journal.settings:
            self.journal.settings[name] = self.settings.values.get(name, ABSENT)
        self.settings.put(name, value, value is not ABSENT)
        return 0

    def _weight_kind_after(self, given: Kind | None) -> Kind | None:
        return given if given is not None or self.settings.weight_kind is None else Kind.NUMBER

    def _kind_of(self, key: Key, start: Any, end: Any) -> Kind:
        """Check a resource's first times against the other resources', and against `now`."""
        try:
            kind = self.settings.rule.span(start, end).kind
        except BadTimeError as bad:
            raise bad.about(key_name(key)) from None
        if (others := self.kind()) and kind is not others:
            raise TypeError(
                f"{key_name(key)}: each time in {shown((start, end))} is {kind.value}, but each "
                f"of the desk's is {others.value}; convert them to one kind"
            )
        return kind

    def _take_out(self, resource: Resource, identity: Key) -> int:
        if self.journal is not None:
            resource.listen()
        resource.remove(identity)
        return self._finish(resource, identity)

    def _finish(self, resource: Resource, identity: Key) -> int:
        flips = self.settle(resource)
        if resource.seats is not None:
            edited = flips if identity in flips else [identity, *flips]
            resource.seats.follow(resource.guard.contents, self.settings.get("now"), edited)
            self.seat(resource)
        if resource.count == 0 and resource.guard.contents.keys.count == 0:
            self.drop(resource)
        return 0

    # The steps of an edit

    def _expect(self, resource: Resource, identity: Key) -> int:
        """Prepare the journal for a change of this key in this resource."""
        if self.journal is not None:
            resource.listen()
            self.remember(identity)
        elif resource.seats is None:
            resource.stop_listening()
        return 0

    def remember(self, identity: Key) -> Record | None:
        """Put the key's present state in the journal. Return it, unless it was there already."""
        journal = self.journal
        if journal is None or identity in journal.records:
            return None
        record = journal.records[identity] = self.record(identity)
        return record

    def note_end(self, identity: Key, end: Any) -> int:
        if type(end) is BareTime and end.kind is Kind.CLOCK and end.exact >= DAY:
            self.past_midnight.add(identity)
        else:
            self.past_midnight.discard(identity)
        return 0

    def settle(self, resource: Resource) -> list[Key]:
        """Bring the count, the scale and the journal up to date with a plan. Return its flips."""
        count = resource.count_selected()
        if resource.count == 0:
            self.resources[resource.name] = resource
        self.count += count - resource.count
        resource.count = count
        if not resource.is_unsummed:
            resource.is_unsummed = True
            self._unsummed.append(resource)
        exponent = resource.scale_exponent()
        if exponent != resource.exponent:
            resource.exponent = exponent
            self.set((SCALE, resource.name), exponent or ABSENT)
        flips = resource.take_flips()
        if self.journal is not None:
            self._remember_flipped(flips)
        return flips

    def _remember_flipped(self, flips: list[Key]) -> int:
        """Put keys that have just changed sides in the journal, on the sides that they left."""
        for identity in flips:
            if (record := self.remember(identity)) is not None:
                record.selected = not record.selected
        return 0

    def seat(self, resource: Resource) -> int:
        """Give out the rooms of a resource. Raises `OverbookedError`."""
        moves: dict[Key, str | None] = {}
        try:
            resource.seats.settle(moves)
        except NoSeatingError as error:
            raise no_seating(error, self.entries, resource) from None
        finally:
            for identity, room in moves.items():
                if (record := self.remember(identity)) is not None:
                    record.room = room
        return 0

    def reshape(self, resource: Resource) -> None:
        """Build a plan again if the settings need another."""
        settings, old = self.settings, resource.guard.contents
        capacity = settings.capacity_of(resource.name)
        if resource.way == settings.way and old.capacity == capacity:
            return
        try:
            new = refilled(old, blank_contents(settings, settings.way, capacity))
        except OverbookedError as error:
            raise with_keys(error, self.entries, resource.name, None) from None
        before = {*resource.picks()}
        resource.replace(settings.way, new)
        flips = sorted(before.symmetric_difference(resource.picks()), key=resource.handle_of)
        self._remember_flipped(flips)
        self.settle(resource)

    def sum_in(self, resource: Resource, tally: Tally | None) -> int:
        """Replace a resource's part in the total."""
        if resource.summed is not None:
            self._total.merge(resource.summed, -1)
        if tally is not None:
            self._total.merge(tally, 1)
        resource.summed, resource.is_unsummed = tally, False
        return 0

    def drop(self, resource: Resource) -> int:
        """Forget a resource, whose entries the caller removes."""
        self.count -= resource.count
        resource.count = 0
        self.total()  # so that nothing holds on to it
        self.sum_in(resource, None)
        del self.resources[resource.name]
        if resource.exponent:
            self.set((SCALE, resource.name), ABSENT)
        return 0


def require_rooms(key: Key, resource: str, rooms: list[str] | None, locked_to: Lock) -> None:
    """Refuse a lock that names a room which the resource has not."""
    if rooms is None:
        subject = f"the resource {shown(str(resource))}" if resource else "its resource"
        raise RoomError(
            f"{key_name(key)} cannot be locked, as {subject} has no rooms; name them first"
        )
    for name in names_in(locked_to):
        if name not in rooms:
            known = ", ".join(map(shown, rooms[:5])) + ", ..." * (len(rooms) > 5)
            raise RoomError(f"{key_name(key)}: there is no room {shown(name)}; name one of {known}")
