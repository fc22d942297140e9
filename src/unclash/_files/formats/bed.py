"""BED and its relatives: a chromosome, a start and an end on each line."""

import re
from collections.abc import Iterable
from typing import BinaryIO

import numpy as np

from unclash._files.formats.shared import features, header
from unclash._files.formats.shared.header import Heading
from unclash._files.formats.shared.records import TABS_OR_SPACES, Records
from unclash._files.formats.shared.text_table import TextTable
from unclash._files.model import limits
from unclash._files.model.cells import Ints, first_true
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._spelling.as_text import text_of

NAMES = [
    *("chrom", "start", "end", "name", "score", "strand", "thickStart", "thickEnd", "itemRgb"),
    *("blockCount", "blockSizes", "blockStarts"),
]
_SIGNAL = ["signalValue", "pValue", "qValue"]
# By extension, or by the type that a track line gives.
RELATIVES = {
    **{name: [*NAMES[:3], "dataValue"] for name in ("bedgraph", "bdg", "bg")},
    "narrowpeak": [*NAMES[:6], *_SIGNAL, "peak"],
    "broadpeak": [*NAMES[:6], *_SIGNAL],
    "gappedpeak": [*NAMES, *_SIGNAL],
    **{f"bed{fields}": NAMES[:fields] for fields in range(3, 13)},
}
_SEVERAL_BLOCKS = re.compile(rb"\s*(?!1\s)[0-9]+\s+[0-9,]+\s+0,[0-9]")  # count, sizes and starts
_TRACK_TYPE = re.compile(rb"(?<![^\r\n])track\s(?:[^\r\n]*\s)?type=[\"']?(\w+)")
# A feature whose first three fields are not set apart by single tabs. BED allows no space in a
# chromosome's name, but one such as `scaffold 12` is still taken as a name.
_LOOSE = (
    rb"(?! *+(?:\S++|[A-Z]?[a-z]{2,} [0-9]++) *+(?:\t *+[0-9]++ *+){2}[\t\r\n])"
    rb"[ \t]*+[^\s#]\S*+(?:[ \t]++[0-9]++){2}(?:\s|$)"
)


class BedTable(TextTable):
    format = "bed"
    times = (1, 2)
    resource = 0
    first_base = 0

    def review(self, reading: Reading, starts: Ints, ends: Ints) -> None:
        rows = self.body[self.faults.sound]
        # By their values and not their names, as a header may rename fields, or a file reuse them.
        full = rows[self.records.counts[rows] >= len(NAMES)]
        blocks = self.records.column(NAMES.index("blockCount"), full, and_the_rest=True)
        if any(map(_SEVERAL_BLOCKS.match, blocks.raw())):
            self.notes.append(features.GAPS_COUNT)
        headings = np.flatnonzero(self.records.beginning(b"t", rb"track[ \t]+\w+="))
        if len(rows) and np.ptp(np.searchsorted(headings, rows)):
            self.notes.append(
                "features of different tracks clash with one another; to solve each track on its "
                "own, put it in a file of its own"
            )


def read(data: bytes, reading: Reading) -> BedTable:
    first = features.first_line(data)
    records = Records(data, reading.delimiter or _delimiter(data, first), quoting=False)
    body = features.body_of(records)
    track = _TRACK_TYPE.search(data, 0, first.start())
    kind = track[1].decode().lower() if track else reading.format

    width = min(int(records.counts[body].max(initial=3)), limits.COLUMNS)
    standard = RELATIVES.get(kind or "", NAMES)
    names, head = standard, None
    if len(body) and reading.header is not False:
        if reading.header or _is_header(records.fields(body[0], width)):
            head, body = int(body[0]), body[1:]
            names = records.fields(head, width)
        elif body[0] and records.counts[body[0] - 1] == width:  # as in #chrom chromStart chromEnd
            comment = [name.lstrip("# ") for name in records.fields(body[0] - 1, width)]
            names = comment if _is_header(comment) else names
    heading = Heading(head, 0 if head is None else head + 1, [*names, *[""] * width][:width])
    table = BedTable(records, heading, body)
    scores = (n for n, name in enumerate(standard[:width]) if name in ("score", "dataValue"))
    table.weight = next(scores, None)
    if records.delimiter == TABS_OR_SPACES and (long := _first_longer(table)) is not None:
        table.notes.append(
            f"{table.place(long)} has more fields than others; where single tabs do not set all "
            "fields apart, a space in a name splits it"
        )
    return table


def write(stream: BinaryIO, result: Result) -> None:
    if isinstance(result.table, BedTable):
        stream.writelines(result.table.as_typed(result))
        return
    result = result.usable()
    found = features.features_of(result, "BED", included_from=0)
    blanks = [""] * len(result.rows)
    columns = [_words(found.sequences), *(map(str, x.tolist()) for x in (found.starts, found.ends))]
    if found.names or found.strands or result.added:
        columns.append(_words(found.names or blanks))
    if found.strands:
        columns.append("0" if score in ("", ".") else score for score in found.scores or blanks)
        columns.append(strand if strand in ("+", "-") else "." for strand in found.strands)
    columns += (_words(map(text_of, values)) for values in result.added_values())
    stream.writelines("\t".join(fields).encode() + b"\n" for fields in zip(*columns, strict=True))


def _delimiter(data: bytes, first: re.Match[bytes]) -> str:
    """A tab if single tabs part the fields throughout, and else any run of tabs and spaces."""
    if b"\t" not in first[0] or re.match(_LOOSE, first[0] + b"\n"):
        return TABS_OR_SPACES
    if b" " not in data and b"\t\t" not in data and b"\n\t" not in data:
        return "\t"
    ended = data if data.endswith(b"\n") else data + b"\n"
    return TABS_OR_SPACES if re.search(rb"[\r\n]" + _LOOSE, ended) else "\t"


def _first_longer(table: BedTable) -> int | None:
    records, body = table.records, table.body
    return first_true(records.overflows(int(records.counts[body].min(initial=99)))[body])


def _is_header(fields: list[str]) -> bool:
    return header.named_header([fields[1:3]], Reading()) is not None


def _words(texts: Iterable[str]) -> Iterable[str]:
    return ("_".join(text.split()) or "." for text in texts)
