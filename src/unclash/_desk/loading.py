"""Many bookings at once into an empty ledger: from `update`, from a file or from a store."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from unclash._desk.edits import seat_all
from unclash._desk.errors import with_keys
from unclash._desk.ledger import Ledger
from unclash._desk.records import Entry, Key, Lock, Note, identity_of
from unclash._desk.resource import Resource, blank_contents
from unclash._desk.seats import Seats
from unclash._desk.settings import BY_SCHEDULE, SCALE
from unclash._mapping.errors import key_name
from unclash._mapping.loading import fill
from unclash._planner.terms import Terms
from unclash._schedule.errors import NotMonotonicError
from unclash._select.errors import OverbookedError
from unclash._times.kinds import DAY, Kind
from unclash._times.placed import Placed
from unclash._weights.tally import sum_of

RowNumbers = Sequence[int]  # ascending

_MANY_RESOURCES = 100  # from which a stored one waits for its first use to be built


@dataclass(kw_only=True)
class BookingColumns:
    """Columns of bookings with distinct keys, oldest first. A column that is None has defaults."""

    keys: list[Key]
    resources: list[str]
    place: Callable[[RowNumbers], Placed]  # which lays the times of some rows on an axis
    weights: list[Any] | None = None
    pinned: list[bool] | None = None
    locked_to: list[Lock] | None = None
    rooms: list[str | None] | None = None  # wishes, unless the rows were stored
    note: Note = None  # of every row
    past_midnight: Sequence[int] = ()  # the rows whose clock times reach 24:00


@dataclass(kw_only=True)
class StoredBookingColumns(BookingColumns):
    ages: list[int]
    arrivals: list[int | None]
    selected: list[bool]
    may_be_corrected: bool  # whether its scale may be one that was too coarse
    explained: Callable[[], AbstractContextManager[None]]  # round a late build


def taken(values: Any, rows: RowNumbers) -> Any:
    """Return some rows of a column, or None of None."""
    if values is None or len(rows) == len(values):
        return values
    return [values[row] for row in rows]


def rows_past_midnight(kind: Kind, ends: list[Any]) -> list[int]:
    """Return the rows whose ends, in nanoseconds, are clock times of 24:00 or later."""
    return [row for row, end in enumerate(ends) if end >= DAY] if kind is Kind.CLOCK else []


@contextmanager
def uncollected() -> Iterator[None]:
    """Rows have no cycles, and Python would search millions of them for one again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def load(ledger: Ledger, bookings: BookingColumns) -> None:
    """Select among new bookings. If that is refused, the ledger must be undone from a journal."""
    identities = [identity_of(key) for key in bookings.keys]
    count, first = len(identities), ledger.next_age
    entries = _entries_of(bookings, identities, range(first, first + count), None)
    groups, resources, settings = _groups_of(bookings.resources), [], ledger.settings
    kind = ledger.kind()
    for name, rows in groups.items():
        try:
            resource = Resource(
                name, settings.way, _filled(ledger, name, bookings, identities, rows)
            )
        except (NotMonotonicError, OverbookedError) as error:
            raise with_keys(error, entries, name, None) from None
        own_kind = resource.guard.contents.axis.kind
        if kind and own_kind is not kind:
            raise TypeError(
                f"{key_name(bookings.keys[rows[0]])}: each of its times is {own_kind.value}, but "
                f"each of the desk's is {kind.value}; convert them to one kind"
            )
        kind = own_kind
        resources.append(resource)
    if ledger.journal is not None:
        ledger.journal.records = dict.fromkeys(identities) | ledger.journal.records
    _enter(ledger, bookings, identities, entries, first + count, kind)
    for resource in resources:
        ledger.settle(resource)
    for resource in resources:
        if settings.rooms_of(resource.name):
            rows = groups[resource.name]
            rooms = taken(bookings.rooms, rows) or [None] * len(rows)
            seat_all(ledger, resource, dict(zip(taken(identities, rows), rooms, strict=True)))


def load_stored(ledger: Ledger, bookings: StoredBookingColumns) -> None:
    """Take the stored selection, which must be a best one. Raises `ValueError`.

    A corrected selection differs from the stored one, and the journal then says where.
    """
    identities = [identity_of(key) for key in bookings.keys]
    entries = _entries_of(bookings, identities, bookings.ages, bookings.arrivals)
    if len(entries) < len(identities):
        raise ValueError("a key is repeated")
    _enter(ledger, bookings, identities, entries, bookings.ages[-1] + 1, ledger.settings.kind)
    groups = _groups_of(bookings.resources)
    for name, rows in groups.items():
        resource = ledger.resources[name] = Resource(name, ledger.settings.way, None)
        resource.exponent = ledger.settings.get((SCALE, name)) or 0
        resource.build = partial(_build, ledger, resource, bookings, identities, rows)
        if len(groups) < _MANY_RESOURCES or bookings.may_be_corrected:
            ledger.built(name)
        else:
            weights = [
                bookings.weights[row] if bookings.weights else 1
                for row in rows
                if bookings.selected[row]
            ]
            resource.count = len(weights)
            ledger.count += resource.count
            ledger.sum_in(resource, sum_of(weights))


def _entries_of(
    bookings: BookingColumns,
    identities: list[Key],
    ages: Sequence[int],
    arrivals: list[int | None] | None,
) -> dict[Key, Entry]:
    entries = {}
    keys, resources = bookings.keys, bookings.resources
    locks, note = bookings.locked_to, bookings.note
    for row, age in enumerate(ages):
        arrival = age if arrivals is None else arrivals[row] or age
        locked_to = None if locks is None else locks[row]
        entries[identities[row]] = Entry(keys[row], resources[row], age, arrival, note, locked_to)
    return entries


def _enter(
    ledger: Ledger,
    bookings: BookingColumns,
    identities: list[Key],
    entries: dict[Key, Entry],
    next_age: int,
    kind: Kind | None,
) -> None:
    ledger.entries.update(entries)
    ledger.past_midnight.update(taken(identities, bookings.past_midnight))
    ledger.next_age = next_age
    if kind and kind is not ledger.settings.kind:
        ledger.set("kind", kind.name)


def _groups_of(resources: list[str]) -> dict[str, RowNumbers]:
    if resources and resources.count(resources[0]) == len(resources):
        return {resources[0]: range(len(resources))}
    groups: dict[str, Any] = {}
    for row, name in enumerate(resources):
        groups.setdefault(name, []).append(row)
    return groups


def _filled(
    ledger: Ledger,
    name: str,
    bookings: BookingColumns,
    identities: list[Key],
    rows: RowNumbers,
    selected: list[bool] | None = None,
    way: int | None = None,
) -> Any:
    settings = ledger.settings
    way = settings.way if way is None else way
    contents, terms = blank_contents(settings, way, settings.capacity_of(name)), None
    if way != BY_SCHEDULE:
        weights = taken(bookings.weights, rows) or [1] * len(rows)
        exponent = None if selected is None else settings.get((SCALE, name)) or 0
        terms = Terms(
            weights, taken(bookings.pinned, rows) or [False] * len(rows), selected, exponent
        )
    fill(contents, taken(identities, rows), bookings.place(rows), terms)
    return contents


def _build(
    ledger: Ledger,
    resource: Resource,
    bookings: StoredBookingColumns,
    identities: list[Key],
    rows: RowNumbers,
) -> None:
    """Build a stored resource's plan. Whoever changes its settings has called this first."""
    name, selected, own = resource.name, taken(bookings.selected, rows), taken(identities, rows)
    with bookings.explained():
        try:
            contents = _filled(ledger, name, bookings, identities, rows, selected, resource.way)
        except ValueError:
            raise ValueError("its intervals and selection do not fit its settings") from None
        resource.replace(resource.way, contents)
        contents = resource.guard.contents
        resource.count_selected()
        # Handles were given out in the order of the rows, from 1.
        is_selected = contents.selector.is_selected
        wrong = {row + 1: side for row, side in enumerate(selected) if is_selected(row + 1) != side}
        if bookings.may_be_corrected and resource.scale_exponent() != resource.exponent:
            for handle, side in wrong.items():
                record = ledger.remember(own[handle - 1])
                assert record is not None
                record.selected = side
        elif (wrong or resource.scale_exponent() != resource.exponent) and not (
            resource.way != BY_SCHEDULE and contents.impose(wrong, resource.exponent)
        ):
            raise ValueError("its selection is not the best one")
        ledger.settle(resource)
        if names := ledger.settings.rooms_of(name):
            rooms = dict(zip(own, taken(bookings.rooms, rows) or [None] * len(own), strict=True))
            resource.seats = Seats(names, ledger.entries)
            if not resource.seats.restore(contents, ledger.settings.get("now"), rooms):
                raise ValueError("its rooms do not fit its bookings")
