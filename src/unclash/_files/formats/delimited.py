"""CSV, and text with any other delimiter."""

import csv
import re
from collections import Counter
from itertools import chain, pairwise
from types import SimpleNamespace
from typing import BinaryIO

import numpy as np

from unclash._files.formats.shared import comments, header
from unclash._files.formats.shared.header import Heading
from unclash._files.formats.shared.records import Records
from unclash._files.formats.shared.text_table import TextTable
from unclash._files.model import limits
from unclash._files.model.cells import Mask
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._spelling.as_text import text_of
from unclash._spelling.ranges import split_range
from unclash._spelling.shapes import CellKind, kind_of, looks_like_a_time

DELIMITERS = "\t;|, "  # on a tie the first wins: text is likelier to hold the later ones
SAMPLE_BYTES = 1 << 16
_DECLARED = re.compile(rb'(?i)"?sep=([\t -~])"?[,;\t]*(?=[\r\n]|$)')
# A line that is one quoted cell, or else any other quoted cell, which may span lines.
_WRAPPED = re.compile(rb'(?<![^\r\n])"((?:[^"]++|"")*+)"[,;\t]*+(?![^\r\n])|"(?:[^"]++|"")*+"')
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")


def read(data: bytes, reading: Reading) -> TextTable:
    delimiter = reading.delimiter or ("\t" if reading.format in ("tsv", "tab") else None)
    if declared := _DECLARED.match(data):  # Excel's way to name it, which leaves a blank line
        delimiter, data = delimiter or declared[1].decode(), data[declared.end() :]
    data, was_wrapped = _unwrapped(data, delimiter)
    delimiter = delimiter or _find_delimiter(data, reading)
    records = Records(data, delimiter, quoting=True)
    if delimiter == " " and (records.unclosed.any() or records.has_line_breaks):
        sample = Records(comments.sample_without(data, SAMPLE_BYTES), " ", quoting=False)
        if _are_many(comments.timed_columns(_first_rows(sample))):  # a description has stray quotes
            records = Records(data, delimiter, quoting=False)
    left_out = comments.leave_out(records, reading)
    rows = _first_rows(records)
    heading = header.find_heading(rows, reading)
    body = np.arange(heading.first, len(records), dtype=records.lines.dtype)
    overflows = records.overflows(len(heading.names))[body]
    has_free_text = False
    if delimiter == " " and len(body) and np.ptp(records.counts):
        heading, overflows, has_free_text = _with_free_text(records, rows, heading, overflows)
    width = len(heading.names)

    table = TextTable(records, heading, body)
    table.ends_in_free_text = has_free_text
    if was_wrapped:
        table.notes.append(
            "lines that are quoted whole, as one cell, are read without those quotes"
        )
    if left_out:
        lines = "1 line is" if left_out == 1 else f"{left_out:,} lines are"
        table.notes.append(f"{lines} left out for beginning with #")
    table.decimal = reading.decimal or {",": ".", ";": ","}.get(delimiter)
    table.notes += heading.notes(records.lines[: header.ROWS + 1].tolist(), table.unit)
    if width == 1:
        table.hint = ". If that is several, pass --delimiter"
    table.faults.add(records.unclosed[table.body], "a quote opens and is never closed")
    table.faults.add(
        overflows,
        "it has too many fields",
        lambda row: (
            f"it has {records.counts[table.body[row]]} fields, not {width}; "
            f"a field with {delimiter!r} in it needs quotes"
        ),
    )
    return table


def write(stream: BinaryIO, result: Result) -> None:
    """Write CSV. An input with semicolons keeps them, as CSV has those in many countries."""
    _write(stream, result, ",", also=";")


def write_tsv(stream: BinaryIO, result: Result) -> None:
    _write(stream, result, "\t")


def _write(stream: BinaryIO, result: Result, delimiter: str, also: str = "") -> None:
    table, text = result.table, _never_a_formula
    if isinstance(table, TextTable) and table.format == "csv":
        if table.records.delimiter in (delimiter, also):
            stream.writelines(table.as_typed(result))
            return
        text = text if delimiter == "," else text_of
    names = [*table.names, *result.added_names()] if table.has_header else result.names()
    head = [names] if table.has_header or any(table.names) else []
    # The writer quotes only those line breaks that are in its own line end, so it gets both, and
    # each line is given its LF afterwards. `writerow` returns what `write` does.
    writer = csv.writer(SimpleNamespace(write=str), delimiter=delimiter, lineterminator="\r\n")
    for row in chain(head, zip(*result.columns(), strict=True)):
        stream.write(writer.writerow(map(text, row))[:-2].encode(errors="backslashreplace") + b"\n")


def _never_a_formula(value: object) -> str:
    """The value as text, with a ' before any that a spreadsheet would run, such as =1+1."""
    text = text_of(value)
    is_text = isinstance(value, str | bytes) and len(text) > 1
    is_formula = is_text and _FORMULA.match(text) and kind_of(text) != CellKind.NUMBER
    return f"'{text}" if is_formula else text


def _unwrapped(data: bytes, delimiter: str | None) -> tuple[bytes, bool]:
    """Undo what a spreadsheet does to a file that it did not split: it quotes whole lines.

    That is taken to have happened if most of the first lines hold a row of times in one cell, or
    if any such row has quoted cells of its own.
    """
    lines = list(filter(None, data[:SAMPLE_BYTES].splitlines()[: header.ROWS]))
    cells = [found[1] for line in lines if (found := _WRAPPED.fullmatch(line)) and found[1]]
    rows = [
        cell
        for cell in cells
        for mark in delimiter or DELIMITERS.strip(" ")
        if _is_row(cell.decode(errors="replace"), mark)
    ]
    if 2 * len(rows) < max(len(lines), 1) and not any(b'""' in row for row in rows):
        return data, False
    return _WRAPPED.sub(lambda x: x[0] if x[1] is None else x[1].replace(b'""', b'"'), data), True


def _is_row(text: str, delimiter: str) -> bool:
    fields = text.split(delimiter)
    is_one_value = kind_of(text) > CellKind.TEXT or split_range(text)
    return len(fields) > 1 and not is_one_value and any(map(looks_like_a_time, fields))


def _first_rows(records: Records) -> list[list[str]]:
    rows, cells = [], 0
    for record in range(min(len(records), header.ROWS)):
        rows.append(records.fields(record, limits.COLUMNS + 1))
        if (cells := cells + len(rows[-1])) > 2 * limits.COLUMNS:
            break
    return rows


def _with_free_text(
    records: Records, rows: list[list[str]], heading: Heading, overflows: Mask
) -> tuple[Heading, Mask, bool]:
    """Where spaces part the fields, take the words after the last number as one description.

    Returns the heading, the rows that still have too many fields, and whether there is one.
    """
    timed, counts = comments.timed_columns(rows[heading.first :]), records.counts[heading.first :]
    if len(timed) < 2:
        return heading, overflows, False
    after = timed[-1] + 1
    narrowest = int(counts[counts >= after].min())
    width = max(narrowest, after + 1) if heading.header is None else len(heading.names)
    if width <= after or counts.max() <= width:
        return heading, overflows, False
    shifted = np.zeros(len(counts), np.bool_)
    if not _are_many(timed):  # a number there may have been pushed on by a space in a name
        codes, words = records.column(after, slice(heading.first, None)).distinct()
        is_time = np.array([kind_of(word) >= CellKind.NUMBER for word in words])
        shifted = is_time[codes] & (counts > narrowest)
    return heading._replace(names=[*heading.names, *[""] * width][:width]), shifted, True


def _are_many(timed: list[int]) -> bool:
    """Whether so many columns of numbers adjoin that a program, such as HMMER, wrote them."""
    return sum(right - left == 1 for left, right in pairwise(timed)) >= 5


def _find_delimiter(data: bytes, reading: Reading) -> str:
    """The delimiter that makes the first lines look most like a table of intervals."""
    sample = comments.sample_without(data, SAMPLE_BYTES)
    if not re.search(rb"[0-9]", sample):  # every row begins with #
        first = content.start() if (content := re.search(rb"\S", data)) else 0
        sample = data[first : first + SAMPLE_BYTES]

    def merit(delimiter: str) -> tuple[bool, bool, bool, int]:
        """Whether a header appears, most rows have times, and any has; and how many are as wide."""
        rows = _first_rows(Records(sample, delimiter, quoting=True))
        timed = sum(header.count_times(row) >= 2 for row in rows)
        named = header.named_header(rows, reading) is not None
        widths = Counter(len(row) for row in rows if len(row) > 1)
        regular = max(widths.values(), default=0)
        if delimiter == " ":  # a title can look like a header, and a datetime like two times
            if not split_by(rb"\t") and _are_many(comments.timed_columns(rows)):
                return named and not split_by(rb"[;,]"), True, True, header.ROWS + 1
            is_timed = timed > 0 and not split_by(rb"[\t;,]")
            return named and not split_by(rb"[\t;|,]"), False, is_timed, 0
        return named, 2 * timed > len(rows), timed > 0, regular

    def split_by(marks: bytes) -> bool:
        return 2 * sum(bool(re.search(marks, line)) for line in lines) > len(lines)

    lines = [line for line in sample.splitlines()[: header.ROWS] if line.strip()]
    present = [mark for mark in DELIMITERS if mark.encode() in sample]
    return max(present, key=merit, default=",")
