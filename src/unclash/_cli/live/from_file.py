"""A file's rows, into an empty ledger."""

import math
from collections.abc import Callable
from datetime import UTC, time, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unclash._cli.live.refusals import cause_of
from unclash._desk import loading
from unclash._desk.ledger import ABSENT, Ledger
from unclash._desk.records import AS_LOADED, UNNAMED, Entry, Key, Note, Numeral
from unclash._desk.settings import CAPACITY, ROOMS
from unclash._desk.times import placed_exactly
from unclash._files.model.cells import Ints
from unclash._files.model.columns import Side
from unclash._files.model.errors import BadDataError, quoted
from unclash._files.model.intervals import Intervals
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._spelling import shapes
from unclash._spelling.lone_time import Time, write_time
from unclash._times.forms import Form
from unclash._times.kinds import DAY, MICROSECOND, NUMPY_UNITS, SECOND, Kind
from unclash._times.placed import Placed

_AT_ONCE = 2**12  # rows whose spellings are fetched together
_MODELS = {
    Kind.NUMBER: "0",
    Kind.DATE: "2000-01-01",
    Kind.CLOCK: "00:00",
    Kind.NAIVE: "2000-01-01T00:00",
}


def load(ledger: Ledger, intervals: Intervals, reading: Reading) -> None:
    """Raises `BadDataError`, after which the ledger is of no more use."""
    names, weights, kind = _resource_names(intervals), intervals.weights, intervals.kind
    currency = weights.unit if weights and weights.unit not in ("days", "seconds") else ""
    for name, value in {
        "closed": intervals.closed,
        "weight_kind": weights.kind.name if weights else None,
        "currency": currency,
        "has_pins": intervals.pinned is not None,
        "home": max(names.values()) if len(names) == 1 else UNNAMED,
        "joins_labels": len(intervals.columns.by) > 1,
    }.items():
        ledger.set(name, value)

    starts, ends = _exacts(intervals.starts), _exacts(intervals.ends)
    codes = [0] * len(starts) if intervals.resources is None else intervals.resources.tolist()
    resources, form = list(map(names.__getitem__, codes)), Form(zone=intervals.zone or UTC)
    keys: list[Key] = list(intervals.keys or intervals.lines.tolist())

    def place(rows: loading.RowNumbers) -> Placed:
        times = loading.taken(starts, rows), loading.taken(ends, rows)
        forms = [(form, form)] * len(rows) if kind is Kind.AWARE else None
        return placed_exactly(ledger.settings.rule, kind, *times, forms, str)

    bookings = loading.BookingColumns(
        keys=keys,
        resources=resources,
        place=place,
        weights=weights.exact() if weights else None,
        pinned=None if intervals.pinned is None else intervals.pinned.tolist(),
        rooms=_rooms_of(ledger, intervals, resources),
        note=AS_LOADED,
        past_midnight=loading.rows_past_midnight(kind, ends),
    )
    ledger.loaded_notes = _notes_of(intervals, reading, ledger.next_age)
    try:
        loading.load(ledger, bookings)
    except ValueError as error:
        raise BadDataError(cause_of(error, ledger.settings)) from None


def _resource_names(intervals: Intervals) -> dict[int, str]:
    names = intervals.resource_names() or {0: UNNAMED}
    if len(set(names.values())) < len(names):
        raise BadDataError("two resources have one name once commas join their labels; rename one")
    return names


def _exacts(times: NDArray[Any]) -> list[Any]:
    """Return numbers as they are, and other times in nanoseconds."""
    if times.dtype.kind not in "mM":
        return list(times.tolist())
    unit = NUMPY_UNITS[np.datetime_data(times.dtype)[0]]
    return [count * unit for count in times.view(np.int64).tolist()]


def _rooms_of(
    ledger: Ledger, intervals: Intervals, resources: list[str]
) -> list[str | None] | None:
    """Return each row's room under --room. A resource with no --rooms has those of its rows."""
    settings = ledger.settings
    unnamed = settings.rooms_of(UNNAMED)
    if unnamed and resources and UNNAMED not in resources:
        if len(set(resources)) > 1:
            raise BadDataError(
                "it has several resources, so --rooms must name one, as in "
                f"--rooms {quoted(resources[0] + '=' + ','.join(unnamed[:2]))}"
            )
        ledger.set((ROOMS, UNNAMED), ABSENT)
        ledger.set((ROOMS, resources[0]), unnamed)
    if intervals.columns.room is None:
        return None
    rooms = intervals.texts(intervals.columns.room)
    found: dict[str, dict[str, None]] = {}
    for row, (resource, room) in enumerate(zip(resources, rooms, strict=True)):
        if room and room not in found.setdefault(resource, {}):
            found[resource][room] = None
            if room not in (settings.rooms_of(resource) or [room]):
                place = intervals.table.place(intervals.rows[row])
                raise BadDataError(f"the room {quoted(room)} is not in --rooms; add it", place)
    for resource, names in found.items():
        if not settings.rooms_of(resource):
            ledger.set((CAPACITY, resource), ABSENT)
            ledger.set((ROOMS, resource), sorted(names, key=lambda name: (len(name), name)))
    return [room or None for room in rooms]


def _notes_of(intervals: Intervals, reading: Reading, first_age: int) -> Callable[[Entry], Note]:
    """Spelling a row is slow and seldom needed, so it is done on demand, a block at a time."""
    table, columns, kind, zone = intervals.table, intervals.columns, intervals.kind, intervals.zone
    is_verbatim = not (reading.either_way or reading.time_format or reading.respellings)
    weights = intervals.weights
    sides = (columns.start, columns.end) if is_verbatim else (None, None)

    @lru_cache(maxsize=1)
    def block(first: int) -> list[Any]:
        part = slice(first, first + _AT_ONCE)
        rows = intervals.rows[part]
        texts: list[list[Any]] = [
            _texts(table, side, rows, _exacts(times[part]), kind, zone)
            for side, times in zip(sides, (intervals.starts, intervals.ends), strict=True)
        ]
        if weights and weights.kind is not Kind.NUMBER:
            side = None if columns.weight is None or not is_verbatim else Side(columns.weight)
            exacts = weights[np.arange(first, first + len(rows))].exact()
            texts.append(_texts(table, side, rows, exacts, weights.kind, zone))
        else:
            texts.append([None] * len(rows))
        return list(zip(*texts, strict=True))

    def note_of(entry: Entry) -> Note:
        row = entry.age - first_age
        note: Note = block(row - row % _AT_ONCE)[row % _AT_ONCE]
        return note

    return note_of


def _texts(
    table: Table, side: Side | None, rows: Ints, exacts: list[Any], kind: Kind, zone: tzinfo | None
) -> list[str]:
    """Each time as in its cell, if a command could be given that; or else in ISO 8601."""
    if side is None or kind is Kind.NUMBER:
        return [_spelled(exact, kind, zone) for exact in exacts]
    cells = map(str.strip, table.cells(side.column, rows).texts())
    return [
        cell
        if _kind_alone(cell.encode().translate(shapes.TO_SHAPE)) is kind
        else _spelled(exact, kind, zone)
        for cell, exact in zip(cells, exacts, strict=True)
    ]


@lru_cache(maxsize=1024)
def _kind_alone(shape: bytes) -> Kind | None:
    """The kind of a cell of that shape, if it needs no other cell to settle its meaning."""
    layout = shapes.layout_of(shape[: shapes.LONGEST])
    if "former" in layout.fields or len(shape) > shapes.LONGEST:
        return None
    if layout.offset_sign or layout.zone:
        return Kind.AWARE if layout.kind == shapes.CellKind.DATETIME else None
    kinds = {shapes.CellKind.DATE: Kind.DATE, shapes.CellKind.CLOCK: Kind.CLOCK}
    return Kind.NAIVE if layout.kind == shapes.CellKind.DATETIME else kinds.get(layout.kind)


def _spelled(exact: Any, kind: Kind, zone: tzinfo | None) -> str:
    if type(exact) is int and kind is Kind.NUMBER:
        return Numeral(exact)
    if kind is Kind.CLOCK and exact == DAY:
        return "24:00"
    if kind is not Kind.AWARE:
        text = write_time(exact, Time(_MODELS[kind], kind, 0))
        return Numeral(text) if kind is Kind.NUMBER and math.isfinite(exact) else text
    moment = Form(zone=zone or UTC).write(kind, exact - exact % MICROSECOND)
    minutes = moment.utcoffset() // timedelta(minutes=1)  # an offset is typed with no seconds
    offset = time(tzinfo=timezone(timedelta(minutes=minutes))).isoformat()[len("00:00:00") :]
    return _spelled(exact + minutes * 60 * SECOND, Kind.NAIVE, None) + offset
