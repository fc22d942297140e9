"""Open the store or load the file, if there is one, then answer standard input until it ends."""

import gc
import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import cast

import click

from unclash._cli.input_file import counted, load, name_of, refusals, summary
from unclash._cli.live import lines
from unclash._cli.live.flags import Flags, capacity_of, gap_of
from unclash._cli.live.protocol import OPERATIONS, BadLineError
from unclash._cli.live.session import Session
from unclash._cli.live.values import numeral_of, read_rooms
from unclash._cli.progress import Progress
from unclash._cli.terminal import say
from unclash._desk.clerk import Clerk
from unclash._desk.ledger import Ledger
from unclash._desk.loading import uncollected
from unclash._desk.settings import ROOMS, Settings
from unclash._files.model.errors import BadDataError, WrongCallError, quoted
from unclash._files.model.intervals import Intervals
from unclash._files.model.reading import Reading
from unclash._spelling.capacity import Capacity
from unclash._spelling.names import plain
from unclash._store.errors import StoreError, UnavailableError
from unclash._times.kinds import Kind

_SHARED_TIMEOUT, _ALONE_TIMEOUT = 30, 5  # seconds for which an edit waits for the write lock


def rooms_in(flags: Iterable[str]) -> dict[str, list[str]]:
    """Return the rooms that each --rooms names, by resource."""
    rooms: dict[str, list[str]] = {}
    for flag in flags:
        resource, _, names = flag.rpartition("=")
        if (resource := plain(resource)) in rooms:
            subject = f"for {quoted(resource)}" if resource else "with no resource"
            raise click.UsageError(f"--rooms is given twice {subject}; list them all in one")
        try:
            rooms[resource] = read_rooms(names)
        except BadLineError as error:
            raise click.UsageError(f"--rooms {error}") from None
    return rooms


def run(
    file: str | None,
    path: Path | None,
    reading: Reading,
    flags: Flags,
    *,
    shared: bool,
    changes: bool,
) -> bool:
    """Return whether every line was good. `path` is the store's."""
    if sys.stdin is None:
        raise click.UsageError("standard input is closed; the commands must arrive on it")
    clerk = Clerk(_SHARED_TIMEOUT if shared else _ALONE_TIMEOUT)
    with ExitStack() as stack:
        stack.callback(clerk.close)
        with _store_refusals(path), Progress() as progress, uncollected():
            remarks = _open(clerk, file, path, reading, flags, shared, progress)
            gc.freeze()
        for remark in remarks:
            say(remark)
        typed = sys.stdin.isatty()
        session = Session(clerk, changes=changes, on_terminal=typed)
        stream = cast(io.BufferedIOBase, sys.stdin.buffer)
        for arrived in lines.from_prompt(OPERATIONS) if typed else lines.from_stream(stream):
            for answers in session.answer_all(arrived):
                _show(answers, on_terminal=typed)
        if session.end():
            say("the input ended inside a transaction, which is rolled back; end it with commit")
        return not session.refused_any


def _show(answers: list[str], *, on_terminal: bool) -> None:
    """At the prompt, Ctrl-C cuts a long answer short and keeps the schedule."""
    try:
        sys.stdout.write("\n".join([*answers, ""]))
        sys.stdout.flush()
    except KeyboardInterrupt:
        if not on_terminal:
            raise
        print()


@contextmanager
def _store_refusals(path: Path | None) -> Iterator[None]:
    """Give a failure with the store the right exit status."""
    with refusals(name_of(str(path)) if path else "unclash live"):
        try:
            yield
        except StoreError as error:
            refusal = WrongCallError if isinstance(error, UnavailableError) else BadDataError
            raise refusal(str(error).removeprefix(f"{path}: ")) from None


def _open(
    clerk: Clerk,
    file: str | None,
    path: Path | None,
    reading: Reading,
    flags: Flags,
    shared: bool,
    progress: Progress,
) -> list[str]:
    """Open the store and load the file, and return the lines to say of that."""
    if path:
        progress.step("Reading", 0.1)
        clerk.open(path, alone=not shared, on_read=lambda share: progress.advance(0.5 * share))
    name, settings = name_of(str(path)), clerk.ledger.settings
    notes = [] if settings.is_blank else list(flags.differences(settings, is_shared=shared))
    intervals, additions = None, flags.blanks_in(settings)
    if file:
        _require_empty(clerk.ledger)
        planned = Settings()
        for setting, value in (settings.values | additions).items():
            planned.put(setting, value)
        reading = _reading_under(planned, reading)
        with refusals(name_of(file)):
            intervals = load(file, reading, gap_of(planned), progress)
    clerk.accept()
    with clerk as ledger:  # another process may have set the store up meanwhile
        must_write = bool(intervals or flags.blanks_in(ledger.settings))
    if must_write:
        progress.step("Building", 0.6)
        _fill(clerk, flags, file, intervals, reading)
    ledger = clerk.ledger
    notes = notes or list(flags.differences(ledger.settings, is_shared=shared) if shared else ())
    remarks = []
    if file and intervals:
        remarks = summary(name_of(file), intervals, ledger.count)
    elif ledger.entries:
        remarks = [
            f"{name}: selected {ledger.count:,} of {counted(len(ledger.entries), 'interval')}"
        ]
    if remarks and ledger.settings.weight_kind is Kind.NUMBER:
        remarks.insert(1, f"total {Decimal(numeral_of(ledger.total())):,}")
    return [f"{name}: {note}" for note in notes] + ["; ".join(remarks)] * bool(remarks)


def _reading_under(settings: Settings, reading: Reading) -> Reading:
    capacity, rooms = capacity_of(settings), settings.named(ROOMS)
    options = {name: settings.get(name) for name in ("closed", "first", "day_first", "decimal")}
    if rooms or reading.room:  # the desk checks each resource's capacity itself
        capacity = Capacity()
    return replace(reading, capacity=capacity, **options)


def _fill(
    clerk: Clerk, flags: Flags, file: str | None, intervals: Intervals | None, reading: Reading
) -> None:
    """Store the settings and any file's rows, all or none. With no store, none need be undone."""

    def fill(ledger: Ledger) -> None:
        flags.fill_in(ledger)
        if file and intervals:
            from unclash._cli.live import from_file

            _require_empty(ledger)
            with refusals(name_of(file)):
                from_file.load(ledger, intervals, reading)

    if clerk.store is None:
        fill(clerk.ledger)
        return
    stored_notes = clerk.ledger.loaded_notes
    clerk.edit(fill)
    clerk.ledger.loaded_notes = stored_notes  # which frees the file's table


def _require_empty(ledger: Ledger) -> None:
    if ledger.entries:
        raise WrongCallError("it is not empty; leave FILE out, or name a new store")
