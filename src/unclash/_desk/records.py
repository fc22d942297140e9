"""What a desk knows of one key, and how two spellings of a key come to be one.

These objects are in no cycle, so the garbage collector need never visit a desk's million entries.
"""

import re
from typing import TYPE_CHECKING, Any

from unclash._times.kinds import measure

if TYPE_CHECKING:
    import cython
else:
    from unclash import _native as cython

UNNAMED = ""  # the resource of a booking that names none
AS_LOADED = ()  # the note of a booking that is still where `Ledger.loaded_notes` finds it

Key = str | int
Lock = str | tuple[str, ...] | None
# The start, the end and any weight that is a time, as they were typed. An int was a JSON number.
Note = tuple[str | int, str | int, str | None] | tuple[()] | None

_SHORT_NEGATIVE = re.compile(r"-[1-9][0-9]{0,17}").fullmatch
_LONG = 10**18


class Numeral(str):
    """A number, digit for digit. It equals the string with the same digits."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def identity_of(key: Key) -> Key:
    """Return the one value that stands for both `7` and `"7"`. Plans find an int fastest."""
    if type(key) is int:
        return key if -_LONG < key < _LONG else str(key)
    text: Any = key
    if text >= ":":  # which follows "9"
        return key
    number = whole_number(text)
    return number if number is not None else int(text) if _SHORT_NEGATIVE(text) else key


def whole_number(text: Any) -> int | None:
    """Return the value of up to 18 digits with no needless zero, or None for any other text."""
    number = length = 0
    for character in text:
        digit, length = ord(character) - 48, length + 1
        if not 0 <= digit <= 9 or length > 18 or (length == 2 and number == 0):
            return None
        number = 10 * number + digit
    return number if length else None


def names_in(locked_to: Lock) -> tuple[str, ...]:
    return (locked_to,) if isinstance(locked_to, str) else locked_to or ()


@cython.no_gc
@cython.cclass
class Entry:
    """What a plan does not keep of a booking. An edit of the booking makes a new entry."""

    def __init__(
        self, key: Key, resource: str, age: int, arrival: int, note: Note, locked_to: Lock
    ) -> None:
        self.key = key  # in the form in which it was first added
        self.resource = resource
        self.age = age  # lower is older; a new time or resource makes it the youngest
        self.arrival = arrival  # its first age, which is its place in iteration
        self.note = note
        self.locked_to = locked_to


@cython.no_gc
@cython.cclass
class Record:
    """The whole state of one key at one moment."""

    def __init__(
        self,
        entry: Entry,
        start: Any,
        end: Any,
        weight: Any,
        pinned: bool,
        selected: bool,
        room: str | None,
    ) -> None:
        self.entry = entry
        self.start = start
        self.end = end
        self.weight = weight
        self.pinned = pinned
        self.selected = selected
        self.room = room


def share_place(one: Record, other: Record) -> bool:
    """Whether two records are of one resource and of equal times, whatever their types."""
    return (
        one.entry.resource == other.entry.resource
        and measure(one.start) == measure(other.start)
        and measure(one.end) == measure(other.end)
    )


class Journal:
    """What some keys and settings were before the edits since a given moment.

    `records` goes by a key's identity, and has None for a key that was absent.
    """

    def __init__(self, outer: "Journal | None") -> None:
        self.outer = outer
        self.records: dict[Key, Record | None] = {}
        self.settings: dict[Any, Any] = {}
