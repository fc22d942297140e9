"""A table whose rows are the records of delimited text."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import chain

import numpy as np

from unclash._files.formats.shared.header import Heading
from unclash._files.formats.shared.records import Records
from unclash._files.model.cells import Cells, Ints
from unclash._files.model.result import Result
from unclash._files.model.table import Table
from unclash._spelling.as_text import text_of


class TextTable(Table):
    """The records of a text file, which can be written again as they were typed."""

    typed = False
    ends_in_free_text = False  # whether the last column takes in all further fields

    def __init__(self, records: Records, heading: Heading, body: Ints) -> None:
        """`body` are the records that are rows."""
        is_tail = len(body) and body[0] + len(body) == len(records)  # so that a view will do
        lines = records.lines[body[0] :] if is_tail else records.lines[body]
        super().__init__(heading.names, lines, has_header=heading.header is not None)
        self.records = records
        self.body = body
        self.head = np.arange(heading.first)[heading.header :] if self.has_header else body[:0]

    def listed_cells(self, column: int, rows: Ints | None) -> Cells:
        is_open = self.ends_in_free_text and column == len(self.names) - 1
        records = self.body if rows is None else self.body[rows]
        return self.records.column(column, records, and_the_rest=is_open)

    def as_typed(self, result: Result) -> Iterable[bytes]:
        records, rows = self.records, np.concatenate((self.head, self.body[result.rows]))
        if not result.added:
            return records.as_typed(rows)

        @lru_cache(maxsize=1024)
        def joined(*values: object) -> bytes:
            return (records.delimiter or "")[:1].join(map(self._field, values)).encode()

        names = [joined(*result.added_names())] * len(self.head)
        additions = chain(names, map(joined, *result.added_values()))
        width = int(records.counts.max()) if self.ends_in_free_text else len(self.names)
        return [records.extended(rows, width, additions, pad=not self.ends_in_free_text)]

    def _field(self, value: object) -> str:
        text = text_of(value)
        if isinstance(value, float):
            text = text.replace(".", self.decimal or ".")
        if set(text).isdisjoint(f'{self.records.delimiter}"\r\n'):
            return text
        return (
            '"' + text.replace('"', '""') + '"' if self.records.quoting else "_".join(text.split())
        )
