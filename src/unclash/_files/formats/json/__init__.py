"""JSON: an object on each line, an array of rows, or rows that lie somewhere in a document."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from unclash._files.formats.json import objects
from unclash._files.formats.json.document import DocumentTable
from unclash._files.formats.json.finding import RowSearch
from unclash._files.formats.json.outline import Outline
from unclash._files.formats.json.table import JsonTable
from unclash._files.formats.shared.records import Records
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._spelling.as_text import json_of

_LINE = re.compile(rb"\s*+([^\r\n]++)")
_BREAK = re.compile(rb"[\r\n]\s*+")  # none can stand in a string
_INDENT = re.compile(rb"\n( *|\t*)\}$")


def read(data: bytes, reading: Reading) -> JsonTable:
    """Read a JSON document or JSON Lines. The content decides, as extensions often mislead."""
    if reading.records is not None or not _is_lines(data, reading):
        outline = Outline(data)
        paths = RowSearch(outline, reading).find()
        is_one_row = paths == [()] and not outline.groups[()].is_listed
        if not (is_one_row and re.fullmatch(rb"\s*+[^\r\n]*+\s*+", data)):
            return DocumentTable(outline, paths, reading)
    records = Records(data, None, quoting=False)
    return JsonTable(records.column(0, slice(None)), records.lines, reading)


def write(stream: BinaryIO, result: Result) -> None:
    """Write an array of the rows. A row of several lines is indented as its last line is."""
    if result.table.format == "jsonl":  # where a bad row may be no JSON at all
        result = result.usable()
    before = b"["
    for row in map(bytes.strip, _spelled_rows(result)):
        indent = _INDENT.match(row, max(0, row.rfind(b"\n")))
        stream.write(b"%b\n%b%b" % (before, indent[1] if indent else b"  ", row))
        before = b","
    stream.write(b"[]\n" if before == b"[" else b"\n]\n")


def write_lines(stream: BinaryIO, result: Result) -> None:
    rows = _spelled_rows(result)
    if result.table.format == "json":
        rows = (_BREAK.sub(b" ", row) for row in rows)
    stream.writelines(row + b"\n" for row in rows)


def _is_lines(data: bytes, reading: Reading) -> bool:
    """Whether the data is JSON Lines. Its first line may be damaged, if the next is an object."""
    if not (first := _LINE.match(data)) or objects.is_too_deep(first[1]):
        return True  # and refused as such
    if re.match(rb"\[\s*+(?:[\[{]|$)", first[1]):
        return False
    row, is_named_so = objects.decoded(first[1])[0], reading.format in ("jsonl", "ndjson")
    if not (second := _LINE.match(data, first.end())):
        return is_named_so and (not row or objects.is_timed(row, reading))
    if row or first[1].rstrip().endswith((b"[", b"{")):
        return bool(row)
    return second[1].startswith(b"{") or (is_named_so and not first[1].startswith(b"{"))


def _spelled_rows(result: Result) -> Iterator[bytes]:
    """Each row of any table as a JSON object. A row that was one stays as it was typed."""
    if isinstance(result.table, JsonTable):
        return result.table.typed_rows(result)
    names = result.names()
    return (
        json_of(dict(zip(names, row, strict=True))).encode(errors="backslashreplace")
        for row in zip(*result.typed_columns(), strict=True)
    )
