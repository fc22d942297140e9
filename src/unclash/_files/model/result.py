"""The rows to be written."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from unclash._files.model.cells import Ints
from unclash._files.model.intervals import Intervals
from unclash._files.model.table import Table
from unclash._spelling.as_text import encodable, text_of

# No leading zero, and few enough digits for a float: postcodes and long identifiers stay text.
_PLAIN_NUMBER = re.compile(r"(?=.{1,16}$)(?:0|-?[1-9][0-9]{0,14}|-?(?:0|[1-9][0-9]*)\.[0-9]+)")
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


class Added(NamedTuple):
    """A column that the file did not have."""

    name: str
    type: type[bool | int | float | str | date]
    values: Sequence[object]  # one for each row of the result; None is an empty cell


@dataclass(frozen=True)
class Result:
    intervals: Intervals
    rows: Ints  # their numbers in the table
    added: Sequence[Added] = ()

    @property
    def table(self) -> Table:
        return self.intervals.table

    @property
    def entries(self) -> Ints:
        """Where the rows are in `intervals`. Requires that all are usable."""
        return np.searchsorted(self.intervals.rows, self.rows)

    def usable(self) -> "Result":
        """The result without its bad rows, for a format that has no way to write one."""
        kept = np.flatnonzero(self.table.faults.sound[self.rows]).tolist()
        added = [each._replace(values=[each.values[n] for n in kept]) for each in self.added]
        return Result(self.intervals, self.rows[kept], added)

    def names(self) -> list[str]:
        """A name for every column, and no two the same."""
        given = (name or f"column{number}" for number, name in enumerate(self.table.names, 1))
        found: dict[str, int] = {}  # the last number that each name was given
        for name in map(encodable, [*given, *(each.name for each in self.added)]):
            unique = name
            while unique in found:
                found[name] += 1
                unique = f"{name}_{found[name]}"
            found[unique] = 1
        return list(found)

    def added_names(self) -> list[str]:
        return self.names()[len(self.table.names) :]

    def added_values(self) -> list[Sequence[object]]:
        return [each.values for each in self.added]

    def added_texts(self) -> Iterator[list[tuple[str, str]]]:
        """For each row, the name and the text of each added column."""
        for row in range(len(self.rows)):
            yield [(each.name, text_of(each.values[row])) for each in self.added]

    def columns(self) -> list[Sequence[object]]:
        table = self.table
        own = [table.values(column, self.rows) for column in range(len(table.names))]
        return [*own, *self.added_values()]

    def typed_columns(self) -> list[Sequence[object]]:
        """The result's columns, with a text file's plain numbers turned into numbers."""
        table, columns, resources = self.table, self.columns(), self.intervals.columns.by
        for n in () if table.typed else range(len(table.names)):
            columns[n] = _as_numbers(columns[n], table.decimal, is_label=n in resources)
        return columns


def _as_numbers(
    column: Sequence[object], decimal: str | None, *, is_label: bool
) -> Sequence[object]:
    """The column as numbers if all its texts are plain ones, and else unchanged.

    It also stays text where a point may be no decimal point: in room 2.10, or in 1.000 for 1000.
    """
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
