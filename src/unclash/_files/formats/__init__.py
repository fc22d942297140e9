"""Stage 2: turn bytes into a table, and a result into bytes. `FORMATS` lists the formats.

A format's module has `read(data, reading) -> Table` and `write(stream, result)`. It is imported
only when it is needed, since some need packages of the `files` extra. In what `read` gets,
`reading.format` is the file's extension, if that is one of the format's own.
"""

import re
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import PurePath
from typing import BinaryIO

from unclash._files.model.errors import WrongCallError, require
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._files.model.table import Table


@dataclass(frozen=True)
class Format:
    title: str
    module: str
    extensions: tuple[str, ...]  # the first is what --format calls it
    writable: int = 1  # how many of the extensions, from the first, -o accepts
    magic: tuple[bytes, ...] = ()  # how it begins, if it is not text
    signature: bytes = b""  # a pattern: text that begins so is this, whatever it is called
    likeness: bytes = b""  # a pattern: text that begins so is this, unless its name says otherwise
    is_generic: bool = False  # whether text of other formats goes by its extensions too
    breaks: bytes = b""  # a pattern: what it may put inside a character, to be cut before decoding
    writer: str = "write"  # the function that writes it, where formats share a module
    has_sheets: bool = False
    has_records: bool = False
    has_columns: bool = True  # if not, rows with added columns are written as CSV by default
    has_fixed_fields: bool = False  # whether other programs would trip over an added column
    read_with: dict[str, str] = field(default_factory=dict)  # module: package
    written_with: dict[str, str] = field(default_factory=dict)

    def read(self, data: bytes, reading: Reading) -> Table:
        if reading.sheet is not None and not self.has_sheets:
            raise WrongCallError(f"--sheet is for workbooks, and this is {self.title}")
        if reading.records is not None and not self.has_records:
            raise WrongCallError(f"--records is for JSON, and this is {self.title}")
        require(f"reading {self.title}", "files", **self.read_with)
        table: Table = import_module(f"{__name__}.{self.module}").read(data, reading)
        return table

    def write(self, stream: BinaryIO, result: Result) -> None:
        getattr(import_module(f"{__name__}.{self.module}"), self.writer)(stream, result)


_ARROW = {"pyarrow": "pyarrow"}
_ICALENDAR = {"icalendar": "icalendar", "dateutil": "python-dateutil"}
_BEDS = (
    *("bed", "bedgraph", "bdg", "bg", "narrowpeak", "broadpeak", "gappedpeak"),
    *(f"bed{fields}" for fields in range(3, 13)),
)
CSV = Format("CSV", "delimited", ("csv",), is_generic=True)
FORMATS = [
    CSV,
    Format("TSV", "delimited", ("tsv", "tab"), writable=2, writer="write_tsv", is_generic=True),
    Format(
        "GFF3",
        "gff",
        ("gff3", "gff"),
        writable=2,
        has_fixed_fields=True,
        signature=rb"\s*##gff-version\s",
        likeness=rb"\s*+(?:(?:#|track[ \t]|browser )[^\r\n]*+\s++)*+"
        rb"(?:[^\t\r\n]++\t){3}(?:[0-9]++\t){2}[-+.0-9eE]++\t[-+.?]\t[.012](?:\s|$)",
    ),
    Format("GTF", "gff", ("gtf", "gff2"), writable=2, writer="write_gtf", has_fixed_fields=True),
    Format(
        "BED",
        "bed",
        _BEDS,
        writable=len(_BEDS),
        has_fixed_fields=True,
        likeness=rb"\s*+(?:#[^\r\n]*+\s++)*+"
        rb"(?:track[ \t]+\w+=|browser (?:position|hide|pack|dense|full)"
        rb"|chr(?:[0-9]\w*|[XYZWM]T?|Un\S*|[IVX]+)[ \t]+[0-9]+[ \t]+[0-9]+(?:\s|$))",
    ),
    Format(
        "JSON",
        "json",
        ("json",),
        likeness=rb'\s*+(?:(?:\[\s*+)*+\{\s*+"|\[\s*+(?:\]\s*+$|\[\s*+["0-9]))',
        has_records=True,
    ),
    Format(
        "JSON Lines",
        "json",
        ("jsonl", "ndjson"),
        writable=2,
        has_records=True,
        writer="write_lines",
    ),
    Format(
        "a workbook",
        "workbook",
        ("xlsx", "xlsm", "xlsb", "xls", "ods", "excel"),
        magic=(b"PK\x03\x04", b"\xd0\xcf\x11\xe0"),
        has_sheets=True,
        read_with={"python_calamine": "python-calamine"},
        written_with={"xlsxwriter": "xlsxwriter"},
    ),
    Format(
        "Parquet",
        "parquet",
        ("parquet", "pq"),
        writable=2,
        magic=(b"PAR1\x15",),
        read_with=_ARROW,
        written_with=_ARROW,
    ),
    Format(
        "a calendar",
        "calendar",
        ("ics", "ical", "icalendar"),
        writable=3,
        has_fixed_fields=True,
        signature=rb"(?i)(?:\xef\xbb\xbf)?\s*BEGIN:VCALENDAR",
        breaks=rb"(?<=[\x80-\xff])\r?\n[ \t](?=[\x80-\xbf])",
        has_columns=False,
        read_with=_ICALENDAR,
        written_with=_ICALENDAR,
    ),
]
NAMES = [each.extensions[0] for each in FORMATS]
BY_EXTENSION = {extension: each for each in FORMATS for extension in each.extensions}
MAGIC = tuple(magic for each in FORMATS for magic in each.magic)


def extension_of(name: str) -> str:
    """A file name's extension in lower case, ignoring a final .gz or .bgz."""
    return PurePath(re.sub(r"\.b?gz$", "", name.lower())).suffix.removeprefix(".")
