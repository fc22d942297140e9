"""Reads one sheet in a process of its own: a pickle comes in, and a pickle goes out.

calamine lays a sheet out as one dense array, and aborts if it cannot. A small file with a cell in
the far corner asks for 500 GB, so the work is done where its memory can be capped.
"""

import io
import pickle
import sys
from contextlib import suppress
from itertools import islice

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from unclash._files.formats.shared import header
from unclash._files.formats.workbook import Grid
from unclash._files.formats.workbook.losses import read_rows
from unclash._files.model import limits
from unclash._files.model.errors import BadDataError, FileError, WrongCallError, quoted
from unclash._files.model.reading import Reading
from unclash._spelling.as_text import text_of


def read_sheet(data: bytes, reading: Reading) -> tuple[Grid, list[str], list[str]]:
    """The sheet's rows, the names of the other sheets, and any notes."""
    book, wanted = CalamineWorkbook.from_filelike(io.BytesIO(data)), reading.sheet
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if wanted is None:
        found = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    else:
        found = [name for name in names if name == wanted]
        found += [name for name in names if name.casefold().strip() == wanted.casefold().strip()]
        found += [name for number, name in enumerate(names, 1) if str(number) == wanted]
    if not found:
        listed = ", ".join(map(quoted, names)) or "none"
        missing = "no sheet is visible" if wanted is None else f"{quoted(wanted)} is not a sheet"
        raise WrongCallError(f"{missing}; the choices for --sheet are: {listed}")

    name, notes = found[0], []
    rows = read_rows(data, book, name)
    if wanted is None and found[1:] and not _likeness(rows, reading):  # a cover, or instructions
        likeness = [_likeness(book.get_sheet_by_name(x).to_python(), reading) for x in found[1:]]
        if (most := max(likeness)) and likeness.count(most) == 1:
            only = found[1 + likeness.index(most)]
            notes = [f"the sheet {quoted(only)} is read, as {quoted(name)} has no table of times"]
            name, rows = only, read_rows(data, book, only)
    return rows, [other for other in names if other != name], notes


def _likeness(rows: Grid, reading: Reading) -> int:
    """How like a table a sheet is: 2 if a header names an interval, 1 if it has times, or 0."""
    texts = ([text_of(cell).strip() for cell in row] for row in rows)
    first = list(islice(filter(any, texts), header.ROWS))
    if header.named_header(first, reading) not in (None, len(first) - 1):
        return 2
    timed = sum(header.count_times(row) >= 2 for row in first)
    return int(timed >= 2)


def main() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap is in force already
            resource.setrlimit(resource.RLIMIT_AS, (limits.WORKBOOK_MEMORY_BYTES,) * 2)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    outcome: object
    try:
        outcome = read_sheet(*pickle.load(sys.stdin.buffer))
    except FileError as error:
        outcome = error
    except PasswordError:
        outcome = BadDataError("the workbook has a password; save a copy without one")
    except MemoryError:
        raise
    except Exception as error:
        if "limit exceeded" in str(error):  # calamine's own, in its later versions
            raise MemoryError from error
        outcome = BadDataError(f"it is not a workbook, or it is damaged ({str(error)[:200]})")
    pickle.dump(outcome, sys.stdout.buffer)


if __name__ == "__main__":
    main()
