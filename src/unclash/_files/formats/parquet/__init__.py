"""Parquet, through PyArrow."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from unclash._files.formats.parquet.leaves import (
    from_int96,
    from_interval,
    leaves,
    with_leaves,
    within_range,
)
from unclash._files.formats.parquet.periods import periods_in
from unclash._files.model import limits
from unclash._files.model.cells import Cells, Ints
from unclash._files.model.errors import BadDataError
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._files.model.table import Table
from unclash._spelling import durations
from unclash._spelling.as_text import clock_text, encodable, text_of
from unclash._spelling.time_fields import zone_named
from unclash._times.arrow import table_without_views

_NO_PYTHON_VALUE = (pa.ArrowException, ValueError, OverflowError, LookupError)
_TYPES = {bool: pa.bool_(), int: pa.int64(), float: pa.float64(), str: pa.string()}
_FEW_ROWS = 64  # so that text which expands hugely is refused before much of it is in memory


class ArrowTable(Table):
    unit = "record"

    def __init__(self, arrow: pa.Table) -> None:
        super().__init__(arrow.column_names, np.arange(1, arrow.num_rows + 1))
        self.arrow = arrow
        self._periods = list(map(periods_in, arrow.schema, arrow.columns))
        zones = {field.type.tz for field in arrow.schema if pa.types.is_timestamp(field.type)}
        if len(named := zones - {None, "UTC"}) == 1:
            self.zone = zone_named(named.pop())  # None for an offset
        kinds = (  # a column of times with any past 24:00 becomes one of durations
            self._column(n, None).type if pa.types.is_time(kind) else kind
            for n, kind in enumerate(arrow.schema.types)
        )
        self.long_clocks = [n for n, kind in enumerate(kinds) if pa.types.is_duration(kind)]

    def listed_cells(self, column: int, rows: Ints | None) -> Cells:
        array = self._column(column, rows)
        if getattr(array.type, "tz", None):  # Arrow prints an offset without its seconds
            array = array.cast(pa.timestamp(array.type.unit, "UTC"))
        text = _as_text(array).fill_null("")
        _, offsets, data = text.buffers()
        bounds = np.frombuffer(offsets, np.int64)[text.offset : text.offset + len(text) + 1]
        is_typed = pa.types.is_primitive(array.type) or pa.types.is_decimal(array.type)
        typed = np.full(len(text), is_typed)
        return Cells(data.to_pybytes() if data else b"", bounds[:-1], bounds[1:], typed=typed)

    def searchable(self, column: int) -> Cells:
        array = self._column(column, None)
        is_nested = pa.types.is_nested(array.type) and "dictionary" not in str(array.type)
        if not is_nested and not pa.types.is_primitive(array.type):
            return self.cells(column)
        # Every row gets all the words that the column has, since spelling each cell is slow.
        data = b"".join(filter(None, array.buffers())) if "string" in str(array.type) else b""
        return Cells(data, np.zeros(len(self), np.int64), np.full(len(self), len(data)))

    def values(self, column: int, rows: Ints) -> Sequence[object]:
        values: list[object]
        periods = self._periods[column]
        array = periods.names.take(rows) if periods else self._column(column, rows)
        try:
            if pa.types.is_float32(array.type):  # so that 0.1 is not 0.10000000149
                array = array.cast(pa.string()).cast(pa.float64())
            if pa.types.is_nested(array.type):
                array = with_leaves(array, _for_python)
            values = _in_microseconds(array).to_pylist()
        except _NO_PYTHON_VALUE:
            values = _as_text(array).to_pylist()
        return values

    def _column(self, column: int, rows: Ints | None) -> pa.Array:
        periods = self._periods[column]
        chunks = pa.chunked_array([periods.starts]) if periods else self.arrow[column]
        if pa.types.is_dictionary(chunks.type):
            chunks = chunks.cast(chunks.type.value_type)
        chunks = chunks if rows is None else chunks.take(rows)
        return with_leaves(chunks.combine_chunks(), within_range)


def read(data: bytes, reading: Reading) -> ArrowTable:
    try:
        return ArrowTable(_within_limit(data))
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise BadDataError(f"it is not Parquet, or it is damaged ({str(error)[:200]})") from None


def write(stream: BinaryIO, result: Result) -> None:
    table = result.table
    if isinstance(table, ArrowTable):
        arrow = table.arrow.take(result.rows)
    else:
        own = len(table.names)
        arrow = pa.table([*map(_as_array, result.typed_columns()[:own])], result.names()[:own])
    for name, added in zip(result.added_names(), result.added, strict=True):
        arrow = arrow.append_column(name, pa.array(added.values, _TYPES.get(added.type)))
    # pandas keeps a RangeIndex in the metadata, and it no longer fits these rows.
    has_range = b'"kind": "range"' in (arrow.schema.metadata or {}).get(b"pandas", b"")
    pq.write_table(arrow.replace_schema_metadata() if has_range else arrow, stream)


def _within_limit(data: bytes) -> pa.Table:
    about = pq.read_metadata(pa.BufferReader(data))
    # Not from each column's own metadata: where that is damaged, PyArrow aborts the process.
    stored = sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups))
    limits.check_expansion(data, max(stored, 4 * about.num_rows * about.num_columns))

    # Read as dictionaries, text shows what it would expand to without doing so.
    stored_columns = [about.schema.column(number) for number in range(about.num_columns)]
    texts = [each.path for each in stored_columns if each.physical_type == "BYTE_ARRAY"]
    compact = pq.ParquetFile(pa.BufferReader(data), read_dictionary=texts, pre_buffer=False)
    whole = pq.ParquetFile(pa.BufferReader(data), pre_buffer=False)
    try:
        _measure(data, _batches(compact))
    except (OSError, pa.ArrowNotImplementedError):  # text in a delta encoding cannot be read so
        _measure(data, _batches(whole, _FEW_ROWS))
    arrow = pa.Table.from_batches(_batches(whole), whole.schema_arrow)
    arrow.validate()
    for leaf in leaves(part for column in arrow.columns for part in column.chunks):
        leaf.validate(full=not pa.types.is_time(leaf.type))  # Arrow has no 24:00
    return _mended(table_without_views(arrow), data, stored_columns)


def _mended(arrow: pa.Table, data: bytes, stored: list[pq.ColumnSchema]) -> pa.Table:
    """The table with the right values for INT96 and INTERVAL, two types that Arrow lacks."""
    kinds = ["INT96" if each.physical_type == "INT96" else each.converted_type for each in stored]
    if not {"INT96", "INTERVAL"} & set(kinds):
        return arrow
    file = pq.ParquetFile(pa.BufferReader(data), coerce_int96_timestamp_unit="us", pre_buffer=False)
    coarse = pa.Table.from_batches(_batches(file), file.schema_arrow) if "INT96" in kinds else arrow
    twins = leaves(column.combine_chunks() for column in coarse.columns)
    pairs = zip(kinds, twins, strict=True)

    def mend(leaf: pa.Array) -> pa.Array:
        kind, twin = next(pairs)
        if kind == "INT96":
            return from_int96(leaf, twin)
        return from_interval(leaf) if kind == "INTERVAL" else leaf

    for number, field in enumerate(arrow.schema):
        column = with_leaves(arrow[number].combine_chunks(), mend)
        arrow = arrow.set_column(number, field.with_type(column.type), column)
    return arrow


def _measure(data: bytes, batches: Iterator[pa.RecordBatch]) -> None:
    size = 0
    for batch in batches:
        batch.validate()
        for leaf in leaves(batch.columns):
            if pa.types.is_dictionary(leaf.type):
                size += pc.sum(pc.binary_length(leaf.dictionary).take(leaf.indices)).as_py() or 0
                leaf = leaf.indices
            size += leaf.nbytes
        limits.check_expansion(data, size)


def _batches(file: pq.ParquetFile, rows: int = 1 << 16) -> Iterator[pa.RecordBatch]:
    """The rows in batches within row groups, as PyArrow cannot join nested dictionaries."""
    for group in range(file.num_row_groups):
        yield from file.iter_batches(rows, row_groups=[group], use_threads=False)


def _in_microseconds(array: pa.Array) -> pa.Array:
    """Cast nanoseconds to the microseconds of Python's types. It fails if it would round."""
    if getattr(array.type, "unit", None) != "ns":
        return array
    if pa.types.is_timestamp(array.type):
        return array.cast(pa.timestamp("us", array.type.tz))
    return array.cast(pa.duration("us") if pa.types.is_duration(array.type) else pa.time64("us"))


def _as_text(array: pa.Array) -> pa.Array:
    texts: list[str | None]
    if pa.types.is_duration(array.type):
        unit, counts = durations.UNITS[array.type.unit], array.cast(pa.int64()).to_pylist()
        texts = [None if count is None else clock_text(count * unit) for count in counts]
        return pa.array(texts, pa.large_string())
    if getattr(array.type, "extension_name", None) != "arrow.uuid":
        with suppress(pa.ArrowException):
            return array.cast(pa.large_string())
    try:
        texts = [text_of(value) for value in with_leaves(array, _for_python).to_pylist()]
    except _NO_PYTHON_VALUE as error:
        raise BadDataError(f"a column of {array.type} cannot be read ({error})") from None
    return pa.array(texts, pa.large_string())


def _for_python(leaf: pa.Array) -> pa.Array:
    """The leaf in a type that Python can hold, or else as text."""
    if not pa.types.is_temporal(leaf.type):
        return leaf
    try:
        (plain := _in_microseconds(leaf)).to_pylist()
    except _NO_PYTHON_VALUE:
        return _as_text(leaf)
    return plain


def _as_array(values: Sequence[object]) -> pa.Array:
    """An array of the values in their own type if they share one, and otherwise as text."""
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) == 1 or kinds == {int, float}:
        with suppress(*_NO_PYTHON_VALUE, TypeError):
            if not pa.types.is_nested((array := pa.array(values)).type):
                return array
    texts = (encodable(text_of(value)) for value in values)
    return pa.array([text or None for text in texts], pa.string())
