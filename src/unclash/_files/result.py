"""The rows to be written."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from unclash._files.cells import Ints
from unclash._files.intervals import Intervals
from unclash._files.table import Table
from unclash._files.values import encodable

# No leading zero, and few enough digits for a float: postcodes and long identifiers stay text.
_PLAIN_NUMBER = re.compile(r"(?=.{1,16}$)(?:0|-?[1-9][0-9]{0,14}|-?(?:0|[1-9][0-9]*)\.[0-9]+)")
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


@dataclass(frozen=True)
class Result:
    intervals: Intervals
    rows: Ints  # in the table
    added: dict[str, Sequence[bool | int | None]] = field(default_factory=dict)  # more columns

    @property
    def table(self) -> Table:
        return self.intervals.table

    @property
    def entries(self) -> Ints:
        """Where the rows are in `intervals`. Requires that all are usable."""
        return np.searchsorted(self.intervals.rows, self.rows)

    def names(self) -> list[str]:
        """A name for every column, and no two the same."""
        given = (name or f"column{number}" for number, name in enumerate(self.table.names, 1))
        return distinct_names(map(encodable, [*given, *self.added]))

    def added_names(self) -> list[str]:
        return self.names()[len(self.table.names) :]

    def columns(self) -> list[Sequence[object]]:
        table = self.table
        own = [table.values(column, self.rows) for column in range(len(table.names))]
        return [*own, *self.added.values()]

    def typed_columns(self) -> list[Sequence[object]]:
        """As `columns`, but a text file's column of plain numbers becomes numbers."""
        columns, resources = self.columns(), self.intervals.columns.by
        if self.table.typed:
            return columns
        return [
            _as_numbers(column, self.table.decimal, is_label=number in resources)
            for number, column in enumerate(columns)
        ]


def distinct_names(names: Iterable[str]) -> list[str]:
    found: dict[str, int] = {}
    for name in names:
        unique = name
        while unique in found:
            found[name] += 1
            unique = f"{name}_{found[name]}"
        found[unique] = 1
    return list(found)


def _as_numbers(
    column: Sequence[object], decimal: str | None, *, is_label: bool
) -> Sequence[object]:
    """Text stays where a point may be no decimal point: in room 2.10, or in 1.000 for 1000."""
    texts = [value for value in column if isinstance(value, str)]
    if len(texts) < len(column) or not all(map(_PLAIN_NUMBER.fullmatch, filter(None, texts))):
        return column
    if not any("." in text for text in texts):
        return [int(text) if text else None for text in texts]
    fractions = {text for text in texts if "." in text}
    merges = len(set(map(float, fractions))) < len(fractions)
    may_group = decimal == "," and all(map(_THOUSANDS.fullmatch, fractions))
    if is_label or merges or may_group:
        return column
    return [float(text) if text else None for text in texts]
