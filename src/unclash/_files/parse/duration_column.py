"""A column of durations."""

import numpy as np

from unclash._files.model.bad_rows import Blame
from unclash._files.model.cells import Ints
from unclash._files.model.errors import WrongCallError, quoted
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._files.parse.time_column import respelled
from unclash._spelling import durations, names
from unclash._spelling.durations import NoUnitError
from unclash._spelling.numbers import GroupingError
from unclash._times.kinds import DAY, HOUR, MINUTE

LONGEST = 10_000 * 366 * DAY  # any longer one ends out of range just the same
_TRANSLATE = "; --read translates a unit, as in --read Std=h"


def read_lengths(table: Table, column: int, clocks: Ints, reading: Reading) -> tuple[Ints, Ints]:
    """Each duration's whole days and remaining nanoseconds. `clocks` are the starts' times."""
    cells = respelled(table.cells(column), reading)
    name, sound = table.name(column), table.faults.sound
    codes, texts = cells.distinct()
    unit = reading.unit or names.unit_in(name)
    colon_unit = reading.unit or names.colon_unit_in(name)
    if colon_unit is None and any(map(durations.SLURM_DAYS.match, texts)):
        colon_unit = MINUTE
    elif colon_unit is None and not (clocks[sound] % MINUTE).any():
        colon_unit = HOUR  # a timetable in whole minutes does not count its lengths in seconds
    decimal = reading.decimal or _decimal_mark(table, texts)

    lengths = np.zeros((len(texts), 2), np.int64)
    problems: dict[tuple[type[ValueError], str], list[int]] = {}
    for code, text in enumerate(texts):
        try:
            length = durations.nanoseconds(text, unit=unit, colon_unit=colon_unit, decimal=decimal)
            lengths[code] = divmod(min(length, LONGEST), DAY)
        except ValueError as error:
            problems.setdefault((type(error), str(error)), []).append(code)

    blame = Blame(table.faults, "duration", cells)
    blame.empty(np.array([not text for text in texts])[codes])
    filled = table.faults.sound
    for (kind, problem), troubled in problems.items():
        rows = filled & np.isin(codes, troubled)
        # A few values with no unit are bad rows. More are the column's spelling.
        if kind is NoUnitError and 2 * rows.sum() > filled.sum():
            problem += "; say which unit is meant, as in --unit min or --unit h"
        elif kind is not GroupingError or not rows.any():
            blame(rows, problem + _TRANSLATE * (problem == durations.NO_LENGTH))
            continue
        row = int(rows.argmax())
        raise WrongCallError(f"the duration {quoted(cells[row])} {problem}", table.place(row))
    return lengths[codes, 0], lengths[codes, 1]


def _decimal_mark(table: Table, texts: list[str]) -> str | None:
    shown = {mark for text in texts for mark in durations.decimal_marks(text)}
    if len(shown) == 1:
        return shown.pop()
    return "." if table.decimal == "." and not any("," in text for text in texts) else None
