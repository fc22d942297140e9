"""What a row's cells say of its place among the others: its key, its pin and its links."""

from contextlib import suppress

import numpy as np

from unclash._files.model.bad_rows import Blame
from unclash._files.model.cells import Ints, Mask, first_true
from unclash._files.model.columns import Columns, Pin
from unclash._files.model.errors import WrongCallError, quoted
from unclash._files.model.intervals import Links
from unclash._files.model.reading import Reading
from unclash._files.model.table import Distinct, Table
from unclash._files.model.weights import INT64_DIGITS
from unclash._files.parse.number_column import settle_decimal
from unclash._files.parse.resources import note_lookalikes, read_needs
from unclash._select.resources import MISSING, factorised
from unclash._spelling.amounts import read_answer
from unclash._spelling.names import plain
from unclash._spelling.numbers import read_number


def read_keys(table: Table, column: int) -> list[str]:
    """Each row's key. Of the sound rows that share one, all but the first are bad."""
    keys = [text.strip() for text in table.cells(column).texts()]
    table.faults.add(np.array([not key for key in keys]), "the key is empty")
    owners: dict[str, int] = {}
    repeats = np.zeros(len(table), np.bool_)
    for row in np.flatnonzero(table.faults.sound).tolist():
        repeats[row] = owners.setdefault(keys[row], row) != row
    table.faults.add(
        repeats,
        "the key is repeated",
        lambda row: (
            f"the key {quoted(keys[row])} is repeated from {table.place(owners[keys[row]])}"
        ),
    )
    return keys


def read_pins(table: Table, pin: Pin) -> Mask:
    """Which rows are pinned. Call this last, so that it can warn of a pinned row that is bad."""
    cells, title = table.distinct(pin.column), table.title(pin.column)
    if pin.value is None:
        pinned = _said_yes(table, pin.column, cells)
    else:
        pinned, missing = cells.having(pin.value)
        if missing:
            table.notes.append(f"no row has {quoted(pin.value)} in {title}, so none is pinned")
    if len(lost := np.flatnonzero(pinned & ~table.faults.sound)):
        more = f", as are {len(lost) - 1:,} more" if len(lost) > 1 else ""
        table.notes.append(
            f"{table.place(lost[0])} is pinned but bad{more}, and no room is kept for a bad row"
        )
    return pinned


def _said_yes(table: Table, column: int, cells: Distinct) -> Mask:
    answers = list(map(read_answer, cells.texts))
    unclear = np.array([answer is None for answer in answers])[cells.codes]
    if (row := first_true(unclear & table.faults.sound)) is not None:
        text = cells.texts[cells.codes[row]]
        raise WrongCallError(
            f"{quoted(text)} in {table.title(column)} is neither yes nor no; correct it, or say "
            f"which value pins a row, as in {table.flag('--pinned', column, value=f'={text}')}",
            table.place(row),
        )
    return np.array(answers, np.bool_)[cells.codes]


def read_links(table: Table, columns: Columns, reading: Reading) -> Links:
    """Read the links. Call this once all bad rows are known, since each spoils its bundle."""
    quantities = None if columns.quantity is None else _quantities(table, columns.quantity, reading)
    one_of, together = (
        None if column is None else _labels(table, column)
        for column in (columns.one_of, columns.together)
    )
    if together is not None:
        _spoil_bundles(table, together)
    rows = table.faults.sound
    return Links(
        read_needs(table, columns, reading.split),
        *(None if column is None else column[rows] for column in (quantities, one_of, together)),
    )


def _quantities(table: Table, column: int, reading: Reading) -> Ints:
    cells = table.cells(column).in_ascii_digits()
    mark = settle_decimal(table, [cells], reading.decimal)
    codes, texts = cells.with_mark(mark).distinct()
    quantities: Ints = np.array([_quantity(text, mark) for text in texts], np.int64)[codes]
    blame = Blame(table.faults, "quantity", cells)
    blame.empty(cells.empty)
    blame(quantities == 0, "is not a whole number from 1")
    return quantities


def _quantity(text: str, mark: str) -> int:
    """The quantity that the text spells, or 0 if it spells none."""
    with suppress(ValueError):
        if (exact := read_number(text, mark)) and 1 <= exact < 10**INT64_DIGITS and not exact % 1:
            return int(exact)
    return 0


def _labels(table: Table, column: int) -> Ints:
    codes, texts, items = table.distinct(column)
    lists = (text for text, each in zip(texts, items, strict=True) if len(each) > 1)
    if example := next(lists, None):
        table.notes.append(
            f"{quoted(example)} in {table.title(column)} counts as one label, and not as each of "
            "its values; to link the row by one of them, leave only that"
        )
    merged, labels = factorised(["", *map(plain, texts)])
    note_lookalikes(table, table.title(column), labels[1:], "labels")
    return np.asarray(merged[1:][codes] + MISSING)  # the empty label had the code 0


def _spoil_bundles(table: Table, together: Ints) -> None:
    bad = table.faults.rows[::-1]  # so that the first of a bundle is the one named
    culprits = dict(zip(together[bad].tolist(), bad.tolist(), strict=True))
    culprits.pop(MISSING, None)
    table.faults.add(
        np.isin(together, list(culprits)),
        "it goes together with a bad row",
        lambda row: f"it goes together with {table.place(culprits[together[row]])}, which is bad",
    )
