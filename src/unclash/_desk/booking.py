"""A desk's keys and values as Python programs give them, and get them back."""

import operator
from collections.abc import Iterable
from datetime import timedelta
from typing import Any, Generic, NamedTuple, TypeVar

from unclash._desk import loading
from unclash._desk.edits import checked_names
from unclash._desk.ledger import Ledger, require_rooms
from unclash._desk.records import UNNAMED, Key, Lock, Record, identity_of
from unclash._desk.times import time_from
from unclash._mapping.errors import as_tuple, key_name
from unclash._mapping.sources import no_item, unchecked_items
from unclash._planner.request import checked_terms
from unclash._times.errors import BadTimeError, shown
from unclash._times.forms import Form, length_of
from unclash._times.kinds import BareTime, Kind, measure
from unclash._times.placed import Placed, place_lists
from unclash._weights.scalars import Weight

T = TypeVar("T")


class Booking(NamedTuple, Generic[T]):
    """An interval of a resource, what it is worth, and what it is promised.

    `locked_to` names the room that it must have, or the rooms that will do. That also pins it.
    """

    start: T
    end: T
    weight: Weight = 1
    pinned: bool = False
    resource: str | None = None
    locked_to: str | tuple[str, ...] | None = None


Booking.__module__ = "unclash"

# A checked booking: start, end, weight, pinned, the resource's name and the lock.
Fields = tuple[Any, Any, Any, bool, str, Lock]

_DEFAULTS = None, None, 1, False, None, None


# Going in


def checked_key(key: Any) -> Key:
    """Return a key as a plain str or int. Raises `TypeError`."""
    if type(key) is str or type(key) is int:
        return key
    if isinstance(key, str):
        return str.__str__(key)
    if isinstance(key, bool) or not hasattr(key, "__index__"):
        raise TypeError(f"{key_name(key)} is of type {type(key).__name__}; give a str or an int")
    return int(operator.index(key))


def identity_in(ledger: Ledger, key: Any) -> Key | None:
    """Return the identity of a key that is there, or else None."""
    try:
        identity = identity_of(checked_key(key))
    except TypeError:
        return None
    return identity if identity in ledger.entries else None


def checked_resource(resource: object, subject: str = "resource") -> str:
    """Return a resource's name, which for None is UNNAMED."""
    if resource is None:
        return UNNAMED
    if not isinstance(resource, str):
        raise TypeError(
            f"{subject}: the resource {shown(resource)} is not a str; give one, or None"
        )
    if not resource:
        raise ValueError(f"{subject}: the resource is empty; give a name, or None")
    return str.__str__(resource)


def fields_of(ledger: Ledger, key: Key, value: Any) -> Fields:
    """Check all of a booking but its times."""
    if not (type(value) is tuple or type(value) is Booking) or not 2 <= len(value) <= 6:
        wanted = "a booking; give (start, end), and then any weight, pin, resource and lock"
        value = as_tuple(key, value, len(_DEFAULTS), wanted)
    start, end, weight, pinned, resource, locked_to = value + _DEFAULTS[len(value) :]
    settings = ledger.settings
    if settings.kind is _CLOCK:
        start, end = time_in(ledger, start), time_in(ledger, end)
    if settings.weight_kind is not _NUMBER and weight_kind_of(ledger) is not _NUMBER:
        weight = _time_as_weight(key, weight, weight_kind_of(ledger))
    is_plain = type(weight) is int or (type(weight) is float and weight - weight == 0)
    if not is_plain or type(pinned) is not bool:
        weight, pinned = checked_terms(key, weight, pinned)
    if resource is None:
        resource = UNNAMED
    elif type(resource) is not str or not resource:
        resource = checked_resource(resource, key_name(key))
    if locked_to is not None:
        locked_to, pinned = checked_lock(key, locked_to), True
    return start, end, weight, pinned, resource, locked_to


_CLOCK, _NUMBER = Kind.CLOCK, Kind.NUMBER  # an enum's attributes are slow to look up


def checked_lock(key: Key, rooms: object) -> Lock:
    if isinstance(rooms, str):
        return str.__str__(rooms)
    if not isinstance(rooms, Iterable):
        raise TypeError(f"{key_name(key)}: the room {shown(rooms)} is not a str; give its name")
    return tuple(checked_names(rooms, f"{key_name(key)}: locked_to"))


def weight_kind_of(ledger: Ledger) -> Kind:
    """Weights are numbers, unless `unclash live --first` was given times."""
    return (ledger.settings.weight_kind if ledger.entries else None) or _NUMBER


def _time_as_weight(key: Key, weight: object, wanted: Kind) -> Any:
    try:
        kind, exact = measure(weight)
    except BadTimeError as bad:
        raise bad.about(key_name(key)) from None
    if kind is not wanted:
        raise TypeError(f"{key_name(key)}: each weight is {wanted.value}, but not {shown(weight)}")
    return exact


def time_in(ledger: Ledger, time: Any) -> Any:
    """Where `unclash live` gave clock times, which may pass 24:00, a timedelta is one too."""
    if (
        ledger.kind() is _CLOCK
        and ledger.settings.get("loose_names")
        and isinstance(time, timedelta)
    ):
        return time_from(_CLOCK, measure(time)[1])
    return time


def bound_in(ledger: Ledger, time: Any) -> Any:
    """As `time_in`, for a question whose answer may then pass 24:00 too."""
    held = time_in(ledger, time)
    return held if held is time else BareTime(*measure(held))


def assign(ledger: Ledger, key: Key, fields: Fields) -> None:
    start, end, weight, pinned, resource, locked_to = fields
    weight_kind = ledger.settings.weight_kind
    if weight_kind is not _NUMBER:
        weight_kind = weight_kind_of(ledger)
    ledger.put(key, start, end, weight, pinned, resource, locked_to, None, weight_kind)


def assign_value(ledger: Ledger, key: Key, value: Any) -> None:
    assign(ledger, key, fields_of(ledger, key, value))


def items_of(*sources: Any) -> list[tuple[Key, Any]]:
    """Return the items of mappings, or of iterables of pairs, as `dict` takes them."""
    items = []
    for source in sources:
        for item in unchecked_items(source):
            try:
                key, value = item
            except (TypeError, ValueError) as error:
                raise no_item(item, error, "booking") from None
            items.append((checked_key(key), value))
    return items


def assign_all(ledger: Ledger, items: list[tuple[Key, Any]]) -> None:
    """Assign each item in turn; or into an empty ledger, as one bulk build."""
    keys = [key for key, _ in items]
    if ledger.entries or len({identity_of(key) for key in keys}) < max(len(keys), 1):
        for key, value in items:
            assign_value(ledger, key, value)
        return
    with loading.uncollected():
        rows = [fields_of(ledger, key, value) for key, value in items]
        starts, ends, weights, pinned, resources, locks = map(list, zip(*rows, strict=True))
        if ledger.settings.weight_kind is not _NUMBER:
            ledger.set("weight_kind", _NUMBER.name)
        if any(pinned) and not ledger.settings.has_pins:
            ledger.set("has_pins", True)
        for key, resource, locked_to in zip(keys, resources, locks, strict=True):
            if locked_to is not None:
                require_rooms(key, resource, ledger.settings.rooms_of(resource), locked_to)

        def place(own: loading.RowNumbers) -> Placed:
            times = loading.taken(starts, own), loading.taken(ends, own)
            return place_lists(ledger.settings.rule, *times, lambda row: key_name(keys[own[row]]))

        columns: dict[str, Any] = {"weights": weights, "pinned": pinned, "locked_to": locks}
        loading.load(
            ledger, loading.BookingColumns(keys=keys, resources=resources, place=place, **columns)
        )


# Coming out


def time_out(ledger: Ledger, time: Any) -> Any:
    """Give a time one of Python's types. Clock times are timedeltas while any reaches 24:00."""
    if ledger.past_midnight and time is not None:
        return length_of(int(measure(time)[1]))
    return Form(zone=time.zone).write(time.kind, time.exact) if type(time) is BareTime else time


def booking_of(ledger: Ledger, record: Record) -> Booking[Any]:
    entry, weight, weight_kind = record.entry, record.weight, ledger.settings.weight_kind
    if weight_kind is not _NUMBER and weight_kind is not None:
        weight = Form().write(weight_kind, weight)
    start, end = time_out(ledger, record.start), time_out(ledger, record.end)
    return Booking(start, end, weight, record.pinned, str(entry.resource) or None, entry.locked_to)
