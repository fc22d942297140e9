"""The stages of reading a file. Each is a folder, which imports `model` and no other stage."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import BinaryIO

import numpy as np

from unclash._files.columns.roles import find_columns
from unclash._files.columns.taking_part import note_absent_rows, set_rows_aside
from unclash._files.disk import source
from unclash._files.formats import MAGIC
from unclash._files.formats.recognition import read_table
from unclash._files.model.errors import BadDataError
from unclash._files.model.intervals import Intervals
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._files.parse.comparisons import compare
from unclash._files.parse.links import read_keys, read_links, read_pins
from unclash._files.parse.resources import read_capacity, read_resources
from unclash._files.parse.spans import check_order, read_spans
from unclash._files.parse.weight_column import read_weights


def read(
    stream: BinaryIO,
    name: str,
    reading: Reading,
    on_read: Callable[[int], None] = lambda size: None,
    reporting: Callable[[Table], AbstractContextManager[object]] = nullcontext,
) -> Intervals:
    """Read a file's intervals. `reporting` surrounds the stages that add notes and bad rows."""
    data = source.read(stream, MAGIC, on_read)  # 1. disk

    table = read_table(data, name, reading)  # 2. formats
    closed = table.closed(reading)

    with reporting(table):
        if not len(table):
            raise BadDataError(f"it has no rows{table.hint}")
        for column, condition in set_rows_aside(table, reading):  # 3. columns
            compare(table, column, condition, reading)
        columns = find_columns(table, reading)

        spans = read_spans(table, columns, reading)  # 4. parse
        table.review(reading, spans.starts, spans.ends)
        check_order(table, columns, spans, closed)
        resources = read_resources(table, columns.by)
        keys = None if columns.key is None else read_keys(table, columns.key)
        weights = read_weights(table, columns, reading, spans, closed)
        links = read_links(table, columns, reading)
        pinned = None if columns.pin is None else read_pins(table, columns.pin)
        capacity = read_capacity(table, columns.by, resources, links.needs, reading.capacity)
        note_absent_rows(table, reading, columns)

    rows = np.flatnonzero(table.faults.sound)
    usable = rows if len(rows) < len(table) else slice(None)  # which copies nothing
    return Intervals(
        table,
        columns,
        closed,
        rows,
        spans.kind,
        spans.starts[usable],
        spans.ends[usable],
        spans.zone,
        overnight=0 if spans.overnight is None else int(spans.overnight[rows].sum()),
        lacks_year=spans.lacks_year,
        resources=None if resources is None else resources[rows],
        keys=None if keys is None else [keys[row] for row in rows.tolist()],
        weights=None if weights is None else weights[rows],
        pinned=None if pinned is None else pinned[rows],
        capacity=capacity,
        links=links,
    )
