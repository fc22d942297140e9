"""A table whose rows are JSON objects in a text, and whose columns are their keys."""

import io
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from unclash._files.formats.json import objects
from unclash._files.formats.json.objects import Fault, Object
from unclash._files.model import limits
from unclash._files.model.cells import Cells, Ints, batches
from unclash._files.model.errors import BadDataError
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._files.model.table import Table
from unclash._spelling.as_text import json_of, text_of

SAMPLE = 64  # rows looked at to tell where their times are


class _Column:
    """The text of a key's values, end to end, for the rows that have it."""

    def __init__(self, typecode: str) -> None:
        self.text = io.BytesIO()
        self.rows, self.bounds = array(typecode), array(typecode, [0])
        self.numbers = array(typecode)  # the rows whose value is no string
        self.is_nested = False  # such values are seldom asked for, and so not spelled ahead

    def add(self, row: int, value: object) -> None:
        if type(value) is not str:
            if isinstance(value, dict | list):
                self.is_nested = True
                return
            value = text_of(value)
            self.numbers.append(row)
        self.text.write(value.encode("utf-8", "backslashreplace"))
        self.rows.append(row)
        self.bounds.append(self.text.tell())

    def cells(self, size: int, rows: Ints | None) -> Cells:
        bounds, typed = np.asarray(self.bounds), np.zeros(size, np.bool_)
        typed[np.asarray(self.numbers)] = True
        if len(self.rows) == size:
            starts, ends = bounds[:-1], bounds[1:]
            cells = Cells(self.text.getvalue(), starts, ends, typed=typed)
            return cells if rows is None else cells.take(rows)
        rows = np.arange(size) if rows is None else rows
        starts, ends = (bounds[np.searchsorted(self.rows, rows + step)] for step in (0, 1))
        return Cells(self.text.getvalue(), starts, ends, typed=typed[rows])


class JsonTable(Table):
    """Rows that are JSON objects. They are kept as text, since decoded they are much larger."""

    format = "jsonl"
    hint = ". If the rows lie under a key, name it with --records"

    def __init__(self, texts: Cells, lines: Ints, reading: Reading) -> None:
        super().__init__([], lines)
        self.texts = texts
        self._latest: tuple[Ints | None, list[Object]] = (None, [])
        self._is_flattened = False
        self.sample = np.arange(0, len(self), max(1, len(self) // SAMPLE))
        sample = self._objects(self.sample)
        if not any(objects.is_timed(row, reading) for row in sample):
            flat = map(objects.flattened, sample)
            self._is_flattened = any(objects.is_timed(row, reading) for row in flat)

        columns: dict[str, _Column] = {}
        faults: dict[int, Fault] = {}
        typecode = "i" if len(texts.data) < 2**30 else "q"
        for row, (found, fault) in enumerate(self._decoded(np.arange(len(self)))):
            if fault:
                faults[row] = fault
            for key, value in found.items():
                if key not in columns:
                    if len(columns) == limits.COLUMNS:
                        raise BadDataError(
                            f"it has more than the limit of {limits.COLUMNS:,} different keys"
                        )
                    columns[key] = _Column(typecode)
                columns[key].add(row, value)
        self.names, self._columns = list(columns), list(columns.values())
        self.faults.add_each(faults)

    def listed_cells(self, column: int, rows: Ints | None) -> Cells:
        if column < len(self._columns) and not self._columns[column].is_nested:
            return self._columns[column].cells(len(self), rows)
        rows = np.arange(len(self)) if rows is None else rows
        values = (each for some in batches(len(rows)) for each in self.values(column, rows[some]))
        return Cells.of(map(text_of, values))

    def searchable(self, column: int) -> Cells:
        is_nested = column < len(self._columns) and self._columns[column].is_nested
        return self.texts if is_nested else self.cells(column)

    def values(self, column: int, rows: Ints) -> Sequence[object]:
        name = self.names[column]
        return [row.get(name) for row in self._objects(rows)]

    def typed_rows(self, result: Result) -> Iterator[bytes]:
        """Each row as it was typed, with the added columns after its last key if it has one."""
        texts = (text for _, text in self._texts(result.rows))
        if not result.added:
            yield from texts
            return
        names, additions = result.added_names(), zip(*result.added_values(), strict=True)
        sound = self.faults.sound[result.rows].tolist()
        for text, is_sound, values in zip(texts, sound, additions, strict=True):
            if is_sound or objects.decoded(text)[0]:
                body, _, after = text.rpartition(b"}")
                members = body.rstrip()
                addition = json_of(dict(zip(names, values, strict=True)))[1:-1].encode()
                text = b"%b, %b%b}%b" % (members, addition, body[len(members) :], after)
            yield text

    def _objects(self, rows: Ints) -> list[Object]:
        """The rows, decoded. The latest are kept, since a writer asks for them for each column."""
        if self._latest[0] is None or not np.array_equal(self._latest[0], rows):
            self._latest = rows, [found for found, _ in self._decoded(rows)]
        return self._latest[1]

    def _decoded(self, rows: Ints) -> Iterator[tuple[Object, Fault | None]]:
        for row, text in self._texts(rows):
            if len(text) > limits.JSON_DEPTH and objects.is_too_deep(text):
                raise objects.too_deep(self.place(row))
            found, fault = objects.decoded(text)
            yield objects.flattened(found) if self._is_flattened else found, fault

    def _texts(self, rows: Ints) -> Iterator[tuple[int, bytes]]:
        for some in batches(len(rows)):
            yield from zip(rows[some].tolist(), self.texts.take(rows[some]).raw(), strict=True)
