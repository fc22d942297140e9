"""Wall-clock times placed in their time zones."""

from datetime import timedelta, timezone, tzinfo

import numpy as np

from unclash._files.model.cells import Mask, first_true
from unclash._files.model.errors import WrongCallError, quoted
from unclash._files.model.table import Table
from unclash._files.parse.time_column import Times
from unclash._spelling.shapes import CellKind
from unclash._spelling.time_fields import change_of_clocks, offsets_at, zone_named
from unclash._times.kinds import SECOND


def to_utc(table: Table, sides: list[Times], given: tzinfo | None) -> tzinfo | None:
    """If any time has a zone, turn all into UTC in place, and return the zone to show them in."""
    named = {zone for times in sides for zone in _place_named(table, times)}
    sound = table.faults.sound
    if not any((sound & times.has_offset).any() for times in sides):
        return None

    zone = given or table.zone or (named.pop() if len(named) == 1 else None)
    for times in sides:
        loose = sound & ~times.has_offset
        if (row := first_true(loose)) is None:
            continue
        if zone is None:
            raise WrongCallError(
                f"{quoted(times.cells[row])} has no time zone, but other times have one; "
                "say where it is with --tz, as in --tz Europe/Berlin",
                table.place(row),
            )
        _place(table, times, loose, zone)
    for times in sides:
        times.clocks -= times.offsets.astype(np.int64) * SECOND
    first = sides[0].offsets[sound.argmax()]
    return zone or timezone(timedelta(seconds=int(first)))


def _place_named(table: Table, times: Times) -> list[tzinfo]:
    """Place the times that name their zone, and return those zones."""
    zones: list[tzinfo] = []
    unknown = np.zeros(len(table), np.bool_)
    for name, parts in times.zones.items():
        rows = np.concatenate(parts)
        if (zone := zone_named(name)) is None:
            unknown[rows] = True
            continue
        zones.append(zone)
        loose = np.zeros(len(table), np.bool_)
        loose[rows] = ~times.has_offset[rows]
        _place(table, times, loose & table.faults.sound, zone)
    times.blame(unknown, "names a zone that is not known")
    return zones


def _place(table: Table, times: Times, rows: Mask, zone: tzinfo) -> None:
    walls = times.days[rows].astype(np.int64) * 86400 + times.clocks[rows] // SECOND
    distinct, inverse = np.unique(walls, return_inverse=True)
    found = np.array([offsets_at(zone, wall) for wall in distinct.tolist()], np.int32)
    before, after = found.reshape(-1, 2)[inverse].T
    times.has_offset[rows], times.offsets[rows] = True, before
    if table.settles_clock_changes:
        return
    change = np.zeros(len(table), np.int32)
    change[rows] = (after - before) * (times.kinds[rows] != CellKind.DATE)
    times.blame(change < 0, change_of_clocks(zone, is_repeated=True))
    times.blame(change > 0, change_of_clocks(zone, is_repeated=False))
