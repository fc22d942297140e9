"""A file's intervals, with all that the user should hear about reading it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import click

from unclash._cli.progress import Progress
from unclash._cli.terminal import harmless, say
from unclash._files import formats, limits, source
from unclash._files.errors import BadDataError, FileError, WrongCallError
from unclash._files.intervals import Intervals, read_intervals
from unclash._files.reading import Reading
from unclash._files.table import Table

MOST_LISTED = 5  # bad rows; the rest are counted


class _WrongCall(click.UsageError):
    """The flag to pass is in the message, so the usage line would only be in the way."""

    def show(self, file: object = None) -> None:
        click.ClickException(self.message).show()


def load(file: str, reading: Reading, progress: Progress | None = None) -> Intervals:
    """Read `file`, or standard input for "-". Notes and skipped rows go to standard error."""
    name = name_of(file)
    with nullcontext(progress) if progress else Progress() as shown, refusals(name):
        data = _read_bytes(file, shown)
        shown.step("Reading rows", 0.15)
        table = formats.read_table(data, file, reading)
        shown.step("Reading times", 0.4)
        try:
            intervals = read_intervals(table, reading) if _has_hope(table) else None
        finally:
            with shown.paused():
                for note in table.notes:
                    say(f"{name}: {note}")
        bad = table.faults.rows
        if reading.strict and len(bad):
            raise BadDataError(table.faults.describe(bad[0]), table.place(bad[0]))
        with shown.paused():
            _report_skipped(name, table)
        if intervals is None or not len(intervals.rows):
            raise BadDataError("no row is usable")
        return intervals


def name_of(file: str) -> str:
    return "standard input" if file == "-" else click.format_filename(file)


@contextmanager
def refusals(name: str) -> Iterator[None]:
    """Turn a `FileError` about the file `name` into Click's error of the right exit status."""
    try:
        yield
    except FileError as error:
        refusal = _WrongCall if isinstance(error, WrongCallError) else click.ClickException
        raise refusal(harmless(error.about(name))) from None


def _has_hope(table: Table) -> bool:
    return not len(table) or bool(table.faults.sound.any())


def _read_bytes(file: str, progress: Progress) -> bytes:
    if file == "-" and sys.stdin is None:
        raise WrongCallError("it is closed; name a file")
    with nullcontext(sys.stdin.buffer) if file == "-" else Path(file).open("rb") as stream:
        if stream.isatty():
            return source.read(stream, lambda _: None)
        size = (file != "-" and Path(file).stat().st_size) or limits.MOST_EXPANDED_BYTES
        progress.step("Reading", 0)
        return source.read(stream, lambda count: progress.advance(0.15 * count / size))


def _report_skipped(name: str, table: Table) -> None:
    bad = table.faults.rows
    listed = len(bad) if len(bad) <= MOST_LISTED + 1 else MOST_LISTED
    for row in bad[:listed].tolist():
        say(f"{name}, {table.place(row)}: {table.faults.describe(row)}; row skipped")
    for cause, count in table.faults.tally(bad[listed:]):
        say(f"{name}: {count:,} more {'row' if count == 1 else 'rows'} skipped: {cause}")
