"""Excel workbooks, and others that calamine reads."""

import io
import math
import pickle
import subprocess
import sys
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, BinaryIO

import numpy as np

from unclash._files.formats.shared import header
from unclash._files.model import limits
from unclash._files.model.cells import Cells, Ints
from unclash._files.model.errors import BadDataError, FileError, WrongCallError, quoted
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._files.model.table import Table
from unclash._spelling.as_text import encodable, text_of
from unclash._spelling.names import Role, fit

# What a sheet can hold.
MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT, DIGITS = 1_048_576, 16_384, 32_767, 15
FIRST_SOUND_YEAR = 1901
# Day 0 of each of Excel's two date systems, as calamine counts.
ORIGINS = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
STYLES = {
    datetime: "yyyy-mm-dd hh:mm:ss",
    date: "yyyy-mm-dd",
    time: "hh:mm:ss",
    timedelta: "[h]:mm:ss",
}

Value = int | float | str | time | date | timedelta  # of a cell
Grid = list[list[Value]]


class SheetTable(Table):
    unit = "row"

    def __init__(self, rows: Grid, reading: Reading) -> None:
        filled = [n for n, row in enumerate(rows) if any(str(cell).strip() for cell in row)]
        first_rows = [[text_of(cell).strip() for cell in rows[n]] for n in filled[: header.ROWS]]
        heading = header.find_heading(first_rows, reading)
        lines = np.array(filled, np.int64) + 1
        super().__init__(
            heading.names, lines[heading.first :], has_header=heading.header is not None
        )
        self.notes += heading.notes(lines[: header.ROWS + 1].tolist(), self.unit)
        body = [rows[n] for n in filled[heading.first :]]
        has_clocks = any(isinstance(cell, time) for row in body[: header.ROWS] for cell in row)
        roles = (Role.DURATION, Role.END) if has_clocks else (Role.DURATION,)
        self._columns = [
            _tidied([row[n] for row in body], may_be_hours=any(fit(name, role) for role in roles))
            for n, name in enumerate(self.names)
        ]
        self.long_clocks = [n for n, x in enumerate(self._columns) if timedelta in map(type, x)]

    def listed_cells(self, column: int, rows: Ints | None) -> Cells:
        return Cells.of_values(self.values(column, rows))

    def values(self, column: int, rows: Ints | None) -> Sequence[object]:
        values = self._columns[column]
        return values if rows is None else [values[row] for row in rows.tolist()]


def read(data: bytes, reading: Reading) -> SheetTable:
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):  # calamine will say
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        limits.check_expansion(data, sum(part.file_size for part in parts))
    command = [sys.executable, "-P", "-m", f"{__name__}.process"]
    done = subprocess.run(
        command, input=pickle.dumps((data, reading)), capture_output=True, check=False
    )
    if done.returncode:
        limit = limits.in_words(limits.WORKBOOK_MEMORY_BYTES)
        raise BadDataError(
            f"the sheet is damaged, or needs more memory than the limit of {limit}; "
            "clear any cell far from the table, or save it as CSV"
        )
    outcome = pickle.loads(done.stdout)
    if isinstance(outcome, FileError):
        raise outcome
    rows, others, notes = outcome
    hint = f". For another sheet, pass --sheet: {', '.join(map(quoted, others))}" if others else ""
    try:
        table = SheetTable(rows, reading)
    except BadDataError as error:
        raise (WrongCallError if others else BadDataError)(f"{error}{hint}") from None
    table.hint, table.holds_more = hint, "its other sheets" if others else ""
    table.notes[:0] = notes
    return table


def write(stream: BinaryIO, result: Result) -> None:
    import xlsxwriter

    names, columns = result.names(), result.typed_columns()
    if len(result.rows) >= MOST_ROWS or len(names) > MOST_COLUMNS:
        raise WrongCallError(
            f"a sheet holds {MOST_ROWS:,} rows of {MOST_COLUMNS:,} cells; write .csv or .parquet"
        )
    packed = io.BytesIO()
    book = xlsxwriter.Workbook(packed, {"in_memory": True})
    sheet = book.add_worksheet()
    styles = {kind: book.add_format({"num_format": code}) for kind, code in STYLES.items()}
    bold = book.add_format({"bold": True})
    sheet.freeze_panes(1, 0)
    for column, (name, values) in enumerate(zip(names, columns, strict=True)):
        longest = max(len(text_of(value)) for value in (name, *values[: header.ROWS]))
        sheet.set_column(column, column, min(longest, 50) + 2)
        _write_text(sheet, 0, column, name, bold)
        for row, value in enumerate(values, 1):
            if _is_exact_number(value) or _is_exact_time(value):
                sheet.write(row, column, value, styles.get(type(value)))
            else:
                _write_text(sheet, row, column, text_of(value))
    book.close()
    stream.write(packed.getvalue())


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> None:
    text = encodable(text)
    if len(text) > LONGEST_TEXT:
        raise WrongCallError(
            f"{quoted(text)} is longer than a cell's {LONGEST_TEXT:,} characters; "
            "write .csv or .parquet"
        )
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and write it unescaped.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *style)
    elif text:
        sheet.write_string(row, column, text, *style)  # never `write`, which makes formulas


def _tidied(values: list[Value], *, may_be_hours: bool) -> list[object]:
    """The cells as the sheet shows them. From 24:00 on, calamine gives a clock time as a date."""
    has_clocks = any(isinstance(value, time | timedelta) for value in values) or (
        may_be_hours and all(value.year in ORIGINS for value in values if isinstance(value, date))
    )
    has_datetimes = not has_clocks and any(isinstance(value, datetime) for value in values)

    def tidy(value: object) -> object:
        if isinstance(value, float) and math.isfinite(value):
            # A formula leaves noise past the digits that Excel shows: 0.1 + 0.2 is 0.3 there.
            shown = value if value.is_integer() else float(f"{value:.{DIGITS}g}")
            return int(shown) if shown.is_integer() and abs(shown) < 2**63 else shown
        if isinstance(value, date):
            moment = value if isinstance(value, datetime) else datetime.combine(value, time())
            if has_clocks and value.year in ORIGINS:  # 24:00 is stored as day 1
                return moment - ORIGINS[value.year]
            return moment if has_datetimes else value
        return None if value == "" else value

    return list(map(tidy, values))


def _is_exact_number(value: object) -> bool:
    if isinstance(value, int):
        return bool(abs(value) < 10**DIGITS)
    if not isinstance(value, float | Decimal) or not abs(float(value)) < 10**DIGITS:
        return False
    return Decimal(f"{float(value):.{DIGITS}g}") == Decimal(str(value))


def _is_exact_time(value: object) -> bool:
    """Whether a sheet can hold the time: it has no zone, no fraction and no year before 1901."""
    if type(value) not in STYLES or getattr(value, "tzinfo", None):
        return False
    if isinstance(value, timedelta):
        return value >= timedelta() and not value.microseconds
    return not getattr(value, "microsecond", 0) and getattr(value, "year", 9999) >= FIRST_SOUND_YEAR
