"""The formats, and how a file's is told.

Each module has `read(data, reading) -> Table` and `write(stream, result)`, and is imported only
when it is needed, since some need packages of the `files` extra.
"""

import re
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import PurePath
from typing import TYPE_CHECKING, BinaryIO

from unclash._files import decoding, source
from unclash._files.errors import BadDataError, WrongCallError, require
from unclash._files.reading import Reading

if TYPE_CHECKING:
    from unclash._files.result import Result
    from unclash._files.table import Table


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    module: str
    extensions: tuple[str, ...]  # the first ones, up to `writable`, can be written too
    writable: int = 1
    is_text: bool = True
    read_with: dict[str, str] = field(default_factory=dict)  # module: package
    written_with: dict[str, str] = field(default_factory=dict)

    def read(self, data: bytes, reading: Reading) -> "Table":
        require(f"reading {self.title}", "files", **self.read_with)
        table: Table = import_module(f"{__name__}.{self.module}").read(data, reading)
        return table

    def check_writable(self) -> None:
        require(f"writing {self.title}", "files", **self.written_with)

    def write(self, stream: BinaryIO, result: "Result") -> None:
        import_module(f"{__name__}.{self.module}").write(stream, result)


_ARROW = {"pyarrow": "pyarrow"}
_ICALENDAR = {"icalendar": "icalendar", "dateutil": "python-dateutil"}
FORMATS = {
    each.name: each
    for each in (
        Format("csv", "CSV", "delimited", ("csv",)),
        Format("tsv", "TSV", "tabbed", ("tsv", "tab"), 2),
        Format("bed", "BED", "bed", ("bed", "bedgraph", "narrowpeak", "broadpeak"), 4),
        Format("jsonl", "JSON Lines", "json_lines", ("jsonl", "ndjson", "json"), 2),
        Format(
            "xlsx",
            "a workbook",
            "workbook",
            ("xlsx", "xlsm", "xlsb", "xls", "ods", "excel"),
            is_text=False,
            read_with={"python_calamine": "python-calamine"},
            written_with={"xlsxwriter": "xlsxwriter"},
        ),
        Format("parquet", "Parquet", "parquet", ("parquet", "pq"), 2, False, _ARROW, _ARROW),
        Format(
            "ics",
            "a calendar",
            "calendar",
            ("ics", "ical", "icalendar"),
            3,
            True,
            *[_ICALENDAR] * 2,
        ),
    )
}
BY_EXTENSION = {extension: each for each in FORMATS.values() for extension in each.extensions}

_CALENDAR = re.compile(rb"(?i)(?:\xef\xbb\xbf)?\s*BEGIN:VCALENDAR")
_FOLD_IN_CHARACTER = re.compile(rb"(?<=[\x80-\xff])\r?\n[ \t](?=[\x80-\xbf])")
_JSON = re.compile(rb'\s*(?:\[\s*)?\{\s*"')
_BED = re.compile(
    rb"\s*+(?:#[^\r\n]*+\s++)*+(?:track[ \t]+\w+=|browser (?:position|hide|pack|dense|full)"
    rb"|chr(?:[0-9]\w*|[XYZWM]T?|Un\S*|[IVX]+)[ \t]+[0-9]+[ \t]+[0-9]+(?:\s|$))"
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def extension_of(name: str) -> str:
    """In lower case, and without a final .gz."""
    return PurePath(re.sub(r"\.b?gz$", "", name.lower())).suffix.removeprefix(".")


def read_table(data: bytes, name: str, reading: Reading) -> "Table":
    """The format is the given one, or else that which the content or the name shows."""
    claimed = BY_EXTENSION.get(extension_of(name))
    given = FORMATS.get(reading.format or source.binary_format(data) or "")
    if given and not given.is_text:
        return _read(given, data, reading)
    if source.binary_format(data):
        raise WrongCallError(f"it is not text; leave out --format {reading.format}")
    if claimed and not claimed.is_text and not given:
        raise BadDataError(f"it is not {claimed.title}; if it is text, pass --format csv")

    if _CALENDAR.match(data):
        data = _FOLD_IN_CHARACTER.sub(b"", data)
    data, notes = decoding.to_utf8(data, reading.encoding)
    sample = data[: decoding.SAMPLE]
    if not given and len(_CONTROL.findall(sample)) > max(8, len(sample) / 20):
        raise BadDataError("it does not look like text; if it is, pass --encoding or --format")
    table = _read(given or _text_format(data, claimed, reading), data, reading)
    table.notes[:0] = notes
    return table


def _text_format(data: bytes, claimed: Format | None, reading: Reading) -> Format:
    if _CALENDAR.match(data):
        return FORMATS["ics"]
    if claimed and claimed.name not in ("csv", "tsv"):
        return claimed
    if not reading.delimiter and _JSON.match(data):
        return FORMATS["jsonl"]
    return FORMATS["bed" if not reading.delimiter and _BED.match(data) else "csv"]


def _read(form: Format, data: bytes, reading: Reading) -> "Table":
    if reading.sheet is not None and form.name != "xlsx":
        raise WrongCallError(f"--sheet is for workbooks, and this is {form.title}")
    return form.read(data, replace(reading, format=form.name))
