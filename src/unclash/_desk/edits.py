"""The edits beside adding and removing. One that is refused must be undone from a journal."""

from collections.abc import Iterable
from typing import Any

from unclash._desk.errors import RoomError
from unclash._desk.ledger import ABSENT, Ledger
from unclash._desk.records import UNNAMED, Key, Lock, Record, names_in
from unclash._desk.resource import Resource
from unclash._desk.seats import Seats
from unclash._desk.settings import CAPACITY, ROOMS, NoCapacityError
from unclash._mapping.errors import key_name
from unclash._times.errors import BadTimeError, shown
from unclash._times.kinds import measure

# Pins and locks


def pin(ledger: Ledger, record: Record, pinned: bool) -> None:
    """Unpinning also unlocks."""
    _promise(ledger, record, pinned, record.entry.locked_to if pinned else None)


def lock(ledger: Ledger, record: Record, rooms: Lock) -> None:
    """With no `rooms`, lock the booking where it is."""
    entry = record.entry
    if rooms is None and record.room is None and ledger.settings.rooms_of(entry.resource):
        raise RoomError(f"{key_name(entry.key)} is in no room; name one, or pin the booking first")
    _promise(ledger, record, True, (record.room or ()) if rooms is None else rooms)


def unlock(ledger: Ledger, record: Record) -> None:
    _promise(ledger, record, record.pinned, None)


def _promise(ledger: Ledger, record: Record, pinned: bool, locked_to: Lock) -> None:
    entry, weight_kind = record.entry, ledger.settings.weight_kind
    booking = record.start, record.end, record.weight, pinned, entry.resource, locked_to
    ledger.put(entry.key, *booking, ledger.note_of(entry), weight_kind)


def checked_names(names: object, subject: str) -> list[str]:
    """Return the names of some rooms as plain strings. `subject` says what they are for."""
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise TypeError(f"{subject} must be a list of the rooms' names, not {shown(names)}")
    checked: dict[str, None] = {}
    for name in names:
        if not isinstance(name, str):
            raise TypeError(f"{subject}: the room {shown(name)} is not a str; give its name as one")
        if not name.strip() or name.encode(errors="replace").decode() != name:
            raise RoomError(f"{subject}: {shown(name)} cannot name a room; give it some text")
        if name in checked:
            raise RoomError(f"{subject}: the room {shown(name)} is named twice; name it once")
        checked[str.__str__(name)] = None
    if not checked:
        raise RoomError(f"{subject}: no room is named; name at least one")
    return sorted(checked) if isinstance(names, set | frozenset) else list(checked)


# Settings


def set_capacity(ledger: Ledger, capacity: int, name: str | None) -> None:
    """With no `name`, set it for every resource that has none of its own."""
    rooms = ledger.settings.rooms_of(name or UNNAMED)
    if rooms and len(rooms) != capacity:
        subject = f"the resource {shown(name)}" if name else "the desk"
        raise RoomError(
            f"{subject} has {len(rooms):,} rooms, and their number is its capacity; "
            "set the rooms instead"
        )
    if name is None or not rooms:
        _change_capacity(ledger, capacity, name)


def _change_capacity(ledger: Ledger, capacity: object, name: str | None) -> None:
    """Set a capacity, or with ABSENT remove it, and bring into line each resource that has it."""
    names = ledger.resources if name is None else ledger.settings.meant_by([name], ledger.resources)
    resources = list(map(ledger.built, names))
    ledger.set(CAPACITY if name is None else (CAPACITY, name), capacity)
    for resource in resources:
        ledger.reshape(resource)


def set_rooms(ledger: Ledger, names: list[str], name: str) -> None:
    """Bookings in rooms that remain stay there, if they can."""
    resource = ledger.built(name) if name in ledger.resources else None
    before = resource.seats.rooms() if resource and resource.seats else {}
    for identity in before:
        entry = ledger.entries[identity]
        for room in set(names_in(entry.locked_to)).difference(names):
            raise RoomError(
                f"the room {shown(room)} cannot be removed, as {key_name(entry.key)} is locked to "
                "it; unlock that booking, or lock it to another room"
            )
    ledger.set((ROOMS, name), names)
    if ledger.settings.get((CAPACITY, name)):
        try:
            _change_capacity(ledger, ABSENT, name)
        except NoCapacityError as error:
            other = shown(str(error.resource))
            raise RoomError(
                f"these rooms would replace the capacity of {shown(name)}, which {other} has too; "
                f"first give {other} a capacity of its own, or name the rooms for {other}"
            ) from None
    if resource:
        ledger.reshape(resource)
        seat_all(ledger, resource, {key: before.get(key) for key in resource.picks()})


def seat_all(ledger: Ledger, resource: Resource, wishes: dict[Key, str | None]) -> None:
    """Seat a resource's whole selection anew, each key in the room of its wish if it can be."""
    for identity in wishes if ledger.journal else ():
        ledger.remember(identity)
    resource.seats = Seats(ledger.settings.get((ROOMS, resource.name)), ledger.entries)
    resource.seats.wish(resource.guard.contents, ledger.settings.get("now"), wishes)
    ledger.seat(resource)


def set_now(ledger: Ledger, now: Any) -> None:
    settings = ledger.settings
    old, exact = settings.get("now"), None
    if now is not None:
        try:
            kind, exact = measure(now)
        except BadTimeError as bad:
            raise bad.about("now") from None
        if ledger.entries and settings.kind and kind is not settings.kind:
            raise TypeError(f"now: {shown(now)} is {kind.value}; give {settings.kind.value}")
        if kind is not settings.kind:
            ledger.set("kind", kind.name)
    ledger.set("now", now)
    # Only going back can seat somebody. Seats learn of a later time with their next edit.
    if not settings.has_rooms or old is None or (exact is not None and exact >= measure(old)[1]):
        return
    for name in settings.named(ROOMS):
        if name in ledger.resources:
            resource = ledger.built(name)
            resource.seats.follow(resource.guard.contents, old, [])
            resource.seats.follow(resource.guard.contents, now, [])
            ledger.seat(resource)


def clear(ledger: Ledger) -> None:
    for identity in ledger.entries:
        ledger.remember(identity)
    for resource in list(ledger.resources.values()):
        ledger.drop(resource)
    ledger.entries.clear()
    ledger.past_midnight.clear()
