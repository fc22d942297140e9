"""What BED and GFF share: lines that are no features, and how positions are counted."""

import re
from typing import NamedTuple

import numpy as np

from unclash._files.formats.shared.records import Records
from unclash._files.model.cells import Ints
from unclash._files.model.errors import BadDataError, WrongCallError
from unclash._files.model.result import Result

# A chromosome may be called track, but then a number follows.
_NOT_DATA = rb" *(?:#|(?:track|browser)(?![^ \t\r\n]|[ \t]+[0-9]))"
_FIRST_DATA = re.compile(rb"(?<![^\r\n])(?!%b)[ \t]*+[^\s][^\r\n]*" % _NOT_DATA)
GAPS_COUNT = (
    "a feature of several blocks counts from its start to its end, with the gaps between its "
    "blocks; to count only the blocks, write a line for each"
)


class Features(NamedTuple):
    """Rows of any table, as BED has them: from 0, and with the end excluded."""

    sequences: list[str]
    starts: Ints
    ends: Ints
    names: list[str] | None
    scores: list[str] | None
    strands: list[str] | None


def first_line(data: bytes) -> re.Match[bytes]:
    """The first line that is no comment, track line or browser line."""
    if not (first := _FIRST_DATA.search(data)):
        raise BadDataError("it has no rows")
    return first


def body_of(records: Records) -> Ints:
    return np.flatnonzero(~records.beginning(b" #tb", _NOT_DATA))


def features_of(result: Result, title: str, *, included_from: int) -> Features:
    """The result's rows as features.

    Requires that they are usable. A plain table whose ends are included is taken to count from
    `included_from`.
    """
    table, intervals = result.table, result.intervals
    columns, first = intervals.columns, table.first_base
    includes_ends = intervals.closed == "both" if first is None else first == 1
    if first is None:
        first = included_from if includes_ends else 0
    has_sequence = len(columns.by) == 1 or table.resource is not None
    if not has_sequence or intervals.starts.dtype != np.int64 or intervals.starts.min() < first:
        raise WrongCallError(
            f"{title} needs a chromosome, named with one --by, and times that are whole numbers "
            f"from {first}"
        )

    def texts(column: int | None) -> list[str] | None:
        return None if column is None else table.cells(column, result.rows).texts()

    titles = [name.casefold() for name in table.names]
    return Features(
        table.cells(columns.by[0], result.rows).texts(),
        intervals.starts[result.entries] - first,
        intervals.ends[result.entries] - first + includes_ends,
        texts(columns.label if table.label is None else table.label),
        texts(table.weight),
        texts(titles.index("strand") if "strand" in titles else None),
    )
