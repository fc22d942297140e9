"""A ledger from the rows of a store.

What unclash cannot have written raises `LookupError`, `TypeError` or `ValueError`.
"""

import json
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from unclash._desk import restating
from unclash._desk.ledger import ABSENT, Ledger
from unclash._desk.loading import (
    RowNumbers,
    StoredBookingColumns,
    load_stored,
    rows_past_midnight,
    taken,
)
from unclash._desk.records import (
    AS_LOADED,
    UNNAMED,
    Entry,
    Key,
    Lock,
    Note,
    Numeral,
    Record,
    identity_of,
)
from unclash._desk.settings import (
    DEFAULTS,
    Name,
    Settings,
    name_from,
    value_from,
)
from unclash._desk.times import forms_from, placed_exactly, time_from
from unclash._store.commits import News
from unclash._store.reading import StoredColumns
from unclash._store.schema import (
    BARE_END,
    BARE_KEY,
    BARE_RESOURCE,
    BARE_START,
    BARE_WEIGHT,
    text_from,
)
from unclash._store.store import Snapshot, Store
from unclash._times.kinds import Kind
from unclash._times.placed import Placed

_MOST_DIGITS = 4000  # of an int that Python will read and write


def ledger_of(snapshot: Snapshot | None, store: Store) -> Ledger:
    """If the store has just been migrated, the ledger has a journal of any corrections."""
    ledger = Ledger()
    ledger.loaded_notes = _notes_in(store)
    if snapshot is None:
        return ledger
    for stored, text in snapshot.settings.items():
        name = name_from(stored)
        ledger.settings.put(name, value_from(name, text))
    if snapshot.settings or snapshot.columns.age:
        for name in DEFAULTS:
            ledger.settings.values[name]
    if snapshot.was_migrated:
        restating.begin(ledger)
    if snapshot.columns.age:
        load_stored(ledger, _bookings_of(snapshot, ledger.settings, store))
    if not snapshot.adds_up:
        raise ValueError("its rows are not those of its last commit")
    return ledger


def follow(ledger: Ledger, news: News) -> bool:
    """Take in others' commits, under a new journal. Return whether they fit."""
    settings: dict[Name, Any] = {}
    for stored, text in news.settings.items():
        name = name_from(stored)
        settings[name] = ABSENT if text is None else value_from(name, text)
    records: restating.Records = {identity_of(key): None for key in news.removed}
    kind = Kind[settings.get("kind") or ledger.settings.get("kind") or Kind.NUMBER.name]
    for row in news.rows:
        record = _record_from(row, kind)
        records[identity_of(record.entry.key)] = record
    return restating.restate(ledger, records, settings)


def _record_from(row: Any, kind: Kind) -> Record:
    key, resource, start, end, weight, pinned, selected, age = row[:8]
    exact_start, exact_end, exact_weight, numerals, room, locked_to, forms, arrival = row[8:16]
    entry = Entry(
        _key_from(key, numerals & BARE_KEY),
        _typed(resource or UNNAMED, numerals & BARE_RESOURCE),
        age,
        arrival or age,
        _note_from(row),
        _lock_from(locked_to),
    )
    start_form, end_form = forms_from(forms)
    return Record(
        entry,
        time_from(kind, _exact_from(start if exact_start is None else exact_start), start_form),
        time_from(kind, _exact_from(end if exact_end is None else exact_end), end_form),
        _weight_from(weight if exact_weight is None else exact_weight),
        bool(pinned),
        bool(selected),
        room,
    )


def _notes_in(store: Store) -> Callable[[Entry], Note]:
    """Spellings are seldom needed, so they stay in the store. Another process may remove one."""

    def note_of(entry: Entry) -> Note:
        row = store.row(entry.age)
        return _note_from(row) if row and text_from(row[0]) == str(entry.key) else None

    return note_of


def _note_from(row: Any) -> Note:
    start, end, weight, numerals = row[2], row[3], row[4], row[11]
    weight_as_time = None if numerals & BARE_WEIGHT else text_from(weight)
    first = start if type(start) is int else _typed(start, numerals & BARE_START)
    last = end if type(end) is int else _typed(end, numerals & BARE_END)
    return first, last, weight_as_time


def _typed(value: Any, is_numeral: int) -> str:
    return Numeral(text_from(value)) if is_numeral else text_from(value)


def _key_from(value: Any, is_numeral: int) -> Key:
    if is_numeral and len(value) < _MOST_DIGITS:
        return int(value)
    return value if type(value) is str and not is_numeral else _typed(value, is_numeral)


def _lock_from(stored: str | None) -> Lock:
    names = None if stored is None else json.loads(stored)
    return tuple(names) if isinstance(names, list) else names


def _exact_from(stored: Any) -> Any:
    return int(stored) if type(stored) is str else stored


def _weight_from(stored: Any) -> Any:
    if type(stored) is int:
        return stored
    weight: Any = stored if type(stored) is float else Decimal(stored)
    if weight - weight != 0:
        raise ValueError("a weight is not a finite number")
    return weight


def _bookings_of(snapshot: Snapshot, settings: Settings, store: Store) -> StoredBookingColumns:
    columns, kind = snapshot.columns, settings.kind
    if kind is None:
        raise ValueError("its times have no kind")
    starts, ends = _times_from(columns.start, kind), _times_from(columns.end, kind)
    forms = list(map(forms_from, columns.forms)) if any(columns.forms) else None
    rule, numerals = settings.rule, columns.numerals

    def place(rows: RowNumbers) -> Placed:
        times = taken(starts, rows), taken(ends, rows)
        return placed_exactly(rule, kind, *times, taken(forms, rows), str)

    return StoredBookingColumns(
        keys=[
            _key_from(key, bits & BARE_KEY) for key, bits in zip(columns.key, numerals, strict=True)
        ],
        resources=_resources_from(columns),
        place=place,
        weights=_weights_from(columns.weight, settings),
        pinned=_flags_from(columns.pinned, "pinned", settings.has_pins),
        locked_to=list(map(_lock_from, columns.locked_to)) if any(columns.locked_to) else None,
        rooms=columns.room if settings.has_rooms else None,
        note=AS_LOADED,
        past_midnight=rows_past_midnight(kind, ends),
        ages=columns.age,
        arrivals=columns.arrival,
        selected=_flags_from(columns.selected, "selected", True),
        may_be_corrected=snapshot.was_migrated,
        explained=store.explained,
    )


def _resources_from(columns: StoredColumns) -> list[str]:
    """Each name is one object, in the form of its oldest row."""
    bits = dict(zip(reversed(columns.resource), reversed(columns.numerals), strict=True))
    names = {name: _typed(name or UNNAMED, its & BARE_RESOURCE) for name, its in bits.items()}
    return list(map(names.__getitem__, columns.resource))


def _times_from(exacts: list[Any], kind: Kind) -> list[Any]:
    types = set(map(type, exacts))
    if not types <= {int, float if kind is Kind.NUMBER else str}:
        raise ValueError("a start or an end is not a time")
    return list(map(int, exacts)) if str in types else exacts


def _weights_from(stored: list[Any], settings: Settings) -> list[Any] | None:
    if not settings.weight_kind:
        if stored.count(1) < len(stored):
            raise ValueError("it has a weight that it was never given")
        return None
    if set(map(type, stored)) == {int}:
        return stored
    # Amounts repeat, and one Decimal serves all the rows that have it.
    amounts = {text: _weight_from(text) for text in set(stored) if type(text) is str}
    return [amounts[weight] if type(weight) is str else _weight_from(weight) for weight in stored]


def _flags_from(values: list[Any], name: str, may_be_set: bool) -> list[bool]:
    if not set(values) <= {0, int(may_be_set)}:
        raise ValueError(f"its column {name} has a value that it was never given")
    return list(map(bool, values))
