"""A file's intervals, with all that the user should hear about reading it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from pathlib import Path

import click

from unclash._cli.gap import Gap
from unclash._cli.progress import Progress
from unclash._cli.terminal import harmless, say
from unclash._files import pipeline
from unclash._files.model import limits
from unclash._files.model.errors import BadDataError, FileError, WrongCallError
from unclash._files.model.intervals import Intervals
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table

MOST_LISTED = 5  # bad rows; the rest are counted


class _WrongCall(click.UsageError):
    """A usage error with no usage line, since its message names the flag to pass."""

    def show(self, file: object = None) -> None:
        click.ClickException(self.message).show()


def load(file: str, reading: Reading, gap: Gap | None, progress: Progress) -> Intervals:
    """Read `file`, or standard input for "-", and check that `gap` suits it. Raises `FileError`."""
    if file == "-" and sys.stdin is None:
        raise WrongCallError("it is closed; name a file")
    with nullcontext(sys.stdin.buffer) if file == "-" else Path(file).open("rb") as stream:
        size = (file != "-" and Path(file).stat().st_size) or limits.MOST_EXPANDED_BYTES
        if not stream.isatty():
            progress.step("Reading", 0)
        reporting = partial(_reporting, name_of(file), reading.strict, progress)
        intervals = pipeline.read(
            stream, file, reading, lambda count: progress.advance(0.3 * count / size), reporting
        )
    if gap:
        gap.check(intervals.kind, in_file=True)
    return intervals


def summary(name: str, intervals: Intervals, selected: int) -> list[str]:
    """The parts of the closing line: the count, and then any remarks."""
    count = f"{name}: selected {selected:,} of {counted(len(intervals.rows), 'interval')}"
    return [count, *remarks_on(intervals)]


def remarks_on(intervals: Intervals) -> list[str]:
    """What the closing line says of rows that were skipped, left out or taken to be overnight."""
    parts = []
    if skipped := len(intervals.table.faults.rows):
        parts.append(f"{counted(skipped, 'row')} skipped")
    if aside := int(intervals.table.faults.aside.sum()):
        parts.append(f"{counted(aside, 'row')} left out")
    if overnight := intervals.overnight:
        parts.append(f"{overnight:,} {'ends' if overnight == 1 else 'end'} on the next day")
    return parts


def name_of(file: str) -> str:
    return "standard input" if file == "-" else click.format_filename(file)


@contextmanager
def refusals(name: str) -> Iterator[None]:
    """Turn a failure with the file `name` into Click's error of the right exit status."""
    try:
        yield
    except FileError as error:
        refusal = _WrongCall if isinstance(error, WrongCallError) else click.ClickException
        raise refusal(harmless(error.about(name))) from None
    except MemoryError:
        raise click.ClickException(
            f"{name}: out of memory; the file is held whole, so cut the columns that are not "
            "needed, split it by resource, or use a machine with more"
        ) from None


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


@contextmanager
def _reporting(name: str, strict: bool, progress: Progress, table: Table) -> Iterator[None]:
    """Say on standard error what was assumed and skipped, and refuse what leaves too little."""
    progress.step("Reading times", 0.4)
    try:
        if not len(table) or table.faults.sound.any():  # or else an error below comes first
            yield
    finally:
        with progress.paused():
            for note in table.notes:
                say(f"{name}: {note}")
    bad = table.faults.rows
    if strict and len(bad):
        raise BadDataError(table.faults.describe(bad[0]), table.place(bad[0]))
    with progress.paused():
        _report_skipped(name, table)
    if not table.faults.sound.any():
        raise BadDataError("no row is usable")


def _report_skipped(name: str, table: Table) -> None:
    bad = table.faults.rows
    listed = len(bad) if len(bad) <= MOST_LISTED + 1 else MOST_LISTED
    for row in bad[:listed].tolist():
        say(f"{name}, {table.place(row)}: {table.faults.describe(row)}; row skipped")
    for cause, count in table.faults.tally(bad[listed:]):
        say(f"{name}: {counted(count, 'more row')} skipped: {cause}")
