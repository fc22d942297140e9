"""One operation for undoing a transaction and for following another process.

It says that some keys now have given values, and that exactly some of them are selected. Inverse
edits alone would not bring back ties, ages or rooms.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile
from operator import itemgetter
from typing import Any

from unclash._desk.edits import seat_all
from unclash._desk.ledger import Ledger
from unclash._desk.records import Journal, Key, Record, share_place
from unclash._desk.resource import Resource
from unclash._desk.seats import Seats
from unclash._desk.settings import BY_SCHEDULE, CAPACITY, ROOMS, SCALE, Name

Records = dict[Key, Record | None]  # by identity; None for a key that is absent


def begin(ledger: Ledger) -> None:
    """Open a journal, inside any that is open."""
    ledger.journal = Journal(ledger.journal)


def keep(ledger: Ledger) -> Journal:
    """Close the innermost journal, and hand what it holds on to the next."""
    journal = ledger.journal
    assert journal is not None
    if (outer := journal.outer) is not None:
        for identity, record in journal.records.items():
            outer.records.setdefault(identity, record)
        for name, value in journal.settings.items():
            outer.settings.setdefault(name, value)
    ledger.journal = outer
    return journal


def undo(ledger: Ledger) -> Journal:
    """Close the innermost journal, and undo its edits. Return a journal of the undoing."""
    journal = ledger.journal
    assert journal is not None
    undoing = ledger.journal = Journal(journal)
    is_sound = restate(ledger, journal.records, journal.settings)
    assert is_sound, "the state before the edits was a sound one"
    ledger.journal = journal.outer
    return undoing


@contextmanager
def atomically(ledger: Ledger) -> Iterator[None]:
    """Undo the edits of a block that raises."""
    begin(ledger)
    try:
        yield
    except BaseException:
        undo(ledger)
        raise
    keep(ledger)


def state_before(ledger: Ledger, journal: Journal | None) -> tuple[Records, dict[Name, Any]]:
    """Return every record and setting as it was before a journal, and those outside it, began.

    An edit may have stopped halfway, and the ledger is of no more use.
    """
    ledger.journal = journal
    try:
        for resource in list(ledger.resources.values()):
            if resource.build is None:
                ledger.settle(resource)  # so that the journal hears of the last flips
    finally:
        ledger.journal = None
    records: Records = {}
    settings = dict(ledger.settings.values)
    while journal is not None:
        records |= journal.records
        settings |= journal.settings
        journal = journal.outer
    for identity, entry in ledger.entries.items():
        if identity not in records and entry.resource in ledger.resources:
            records[identity] = ledger.record(identity)
    return records, settings


def ledger_with(records: Records, settings: dict[Name, Any]) -> Ledger:
    """Return a new ledger in this state, or with a best selection and rooms that are near it."""
    ledger = Ledger()
    begin(ledger)
    is_sound = restate(ledger, records, settings)
    ledger.journal = None
    for resource in ledger.resources.values():
        if resource.seats is not None and (resource.seats.roomless() or not is_sound):
            picks = {identity: records[identity] for identity in resource.picks()}
            seat_all(ledger, resource, {key: its.room for key, its in picks.items() if its})
    return ledger


def restate(ledger: Ledger, records: Records, settings: dict[Name, Any]) -> bool:
    """Give keys and settings these values, and leave every other key's side and room as it is.

    Requires a new journal. Return whether the outcome is a best selection in rooms that fit.
    The cost follows the keys, unless a capacity, the rooms or a scale is another.
    """
    journal = ledger.journal
    assert journal is not None
    touched = _take_out(ledger, records)
    for name in _affected(ledger, settings):
        touched[name] = ledger.built(name)
    for setting, value in settings.items():
        if not _is_scale(setting):
            ledger.set(setting, value)
    for resource in touched.values():
        ledger.reshape(resource)
    _put_in(ledger, records, touched)
    exponents = {name[1]: value for name, value in settings.items() if _is_scale(name)}
    return _impose(ledger, records, journal, touched, exponents)


def _is_scale(name: Name) -> bool:
    return type(name) is tuple and name[0] == SCALE


def _affected(ledger: Ledger, settings: dict[Name, Any]) -> list[str]:
    """Return the resources with bookings that these settings may change."""
    if CAPACITY in settings:
        return list(ledger.resources)
    names = [name for name in settings if type(name) is tuple]
    capacities = [resource for word, resource in names if word == CAPACITY]
    affected = [name[1] for name in names] + ledger.settings.meant_by(capacities, ledger.resources)
    if "now" in settings and ledger.settings.has_rooms:
        affected += ledger.settings.named(ROOMS)
    return [name for name in affected if name in ledger.resources]


def _take_out(ledger: Ledger, records: Records) -> dict[str, Resource]:
    """Take out what will be otherwise, so that no pin or weight overflows on the way back in."""
    leaving: dict[str, list[Key]] = {}
    changing = []
    for identity, wanted in records.items():
        if (present := ledger.remember(identity)) is None:
            continue
        own = leaving.setdefault(present.entry.resource, [])
        if wanted is not None and wanted.entry is present.entry:
            continue
        if wanted is None or not _is_same_interval(present, wanted):
            own.append(identity)
        elif (present.weight, present.pinned) != (wanted.weight, wanted.pinned):
            changing.append((identity, present))
    touched = {name: ledger.built(name) for name in leaving}
    for resource in touched.values():
        resource.listen()
    for identity, present in changing:
        touched[present.entry.resource].put(identity, present.start, present.end, 0, False)
    for name, own in leaving.items():
        resource = touched[name]
        if len(own) == resource.guard.contents.keys.count:
            ledger.drop(touched.pop(name))
        else:
            for identity in own:
                resource.remove(identity)
            ledger.settle(resource)
        for identity in own:
            del ledger.entries[identity]
            ledger.past_midnight.discard(identity)
    return touched


def _is_same_interval(one: Record, other: Record) -> bool:
    return one.entry.age == other.entry.age and share_place(one, other)


def _put_in(ledger: Ledger, records: Records, touched: dict[str, Resource]) -> None:
    entries, youngest = ledger.entries, ledger.next_age - 1
    wanted = [
        (record.entry.age, identity, record) for identity, record in records.items() if record
    ]
    wanted.sort(key=itemgetter(0))
    revived = []  # the keys that enter a plan though they may not be its youngest
    for age, identity, record in wanted:
        entry, old = record.entry, entries.get(identity)
        if old is entry:
            continue
        resource = touched.get(entry.resource) or ledger.opened(entry.resource)
        touched[entry.resource] = resource
        resource.listen()
        resource.put(identity, record.start, record.end, record.weight, record.pinned)
        entries[identity] = entry
        ledger.note_end(identity, record.end)
        if old is None and age < youngest:
            revived.append((resource, identity))
        ledger.next_age = max(ledger.next_age, age + 1)
    for resource in touched.values():
        ledger.settle(resource)
    _restore_ages(ledger, revived)


def _restore_ages(ledger: Ledger, revived: list[tuple[Resource, Key]]) -> None:
    """Put the *twins* of these keys, which have the same two ends, in order of age again.

    A plan takes twins to be as old as their last entry, so the younger ones must enter it again.
    Requires that the keys entered last, in this order, which is that of their ages.
    """
    entries = ledger.entries
    misplaced: dict[Key, Resource] = {}
    for resource, identity in revived:
        if identity in misplaced:
            continue
        age, before = entries[identity].age, resource.twins_of(identity, -1)
        if younger := list(takewhile(lambda twin: entries[twin].age > age, before)):  # noqa: B023
            misplaced |= dict.fromkeys([*younger, *resource.twins_of(identity, 1)], resource)
    for identity in misplaced:
        ledger.remember(identity)
    for identity in sorted(misplaced, key=lambda twin: entries[twin].age):
        resource = misplaced[identity]
        record = resource.record(identity, entries[identity])
        resource.remove(identity)
        resource.put(identity, record.start, record.end, record.weight, record.pinned)
    for resource in dict.fromkeys(misplaced.values()):
        ledger.settle(resource)


def _impose(
    ledger: Ledger,
    records: Records,
    journal: Journal,
    touched: dict[str, Resource],
    exponents: dict[str, Any],
) -> bool:
    """Give each key that the edits reached its stated side and room, or else its old ones."""
    wanted: dict[str, dict[Key, Record | None]] = {name: {} for name in touched}
    for identity, before in journal.records.items():
        record = records.get(identity, before)
        if before is not None and before.entry.resource in wanted:
            wanted[before.entry.resource][identity] = None
        if record is not None:
            wanted[record.entry.resource][identity] = record
    is_sound = True
    for name, own in wanted.items():
        resource = touched[name]
        sides = {resource.handle_of(key): its.selected for key, its in own.items() if its}
        contents = resource.guard.contents
        if resource.way == BY_SCHEDULE:
            is_sound &= all(contents.selector.is_selected(at) == side for at, side in sides.items())
        else:
            before = journal.settings.get((SCALE, name), resource.exponent)
            exponent = exponents.get(name, before)
            resource.listen()
            is_sound &= contents.impose(sides, exponent if type(exponent) is int else 0)
            ledger.settle(resource)
        rooms = {identity: record and record.room for identity, record in own.items()}
        is_sound &= _restore_rooms(ledger, resource, rooms)
    return is_sound


def _restore_rooms(ledger: Ledger, resource: Resource, rooms: dict[Key, Any]) -> bool:
    names, seats = ledger.settings.rooms_of(resource.name), resource.seats
    if names is None:
        resource.seats = None
        return True
    if seats is None or seats.names != names:
        rooms = dict.fromkeys(resource.picks()) | (seats.rooms() if seats else {}) | rooms
        resource.seats = Seats(names, ledger.entries)
    fits: bool = resource.seats.restore(resource.guard.contents, ledger.settings.get("now"), rooms)
    return fits
