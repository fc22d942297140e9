"""What `unclash select` does."""

import io
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import click
import numpy as np

import unclash
from unclash._cli.loading import load, name_of, refusals
from unclash._cli.progress import Progress
from unclash._cli.terminal import say
from unclash._files import writing
from unclash._files.atomic import replacing
from unclash._files.cells import Ints, Mask
from unclash._files.errors import BadDataError, WrongCallError, require
from unclash._files.gap import Gap
from unclash._files.intervals import Intervals
from unclash._files.reading import Reading
from unclash._files.result import Result
from unclash._times.forms import length_of

IMAGES = ("png", "svg", "pdf")


def run(
    file: str,
    reading: Reading,
    gap: Gap | None,
    *,
    count: bool,
    annotate: bool,
    output: Path | None,
    plot: Path | None,
) -> None:
    name, is_piped = name_of(file), output == Path("-") or not sys.stdout.isatty()
    output = None if output == Path("-") else output
    _check_destinations(output, plot)

    piped = io.BytesIO()
    with _exit_on_termination(), refusals(name), Progress() as progress, ExitStack() as drafts:
        intervals = load(file, reading, progress)
        if output and intervals.table.has_other_sheets and _is_same_file(file, output):
            raise WrongCallError("writing over it would lose its other sheets; give -o a new name")
        progress.step("Selecting", 0.7)
        turnaround = _turnaround(gap, intervals)
        selected = _select(intervals, reading, turnaround)
        result = Result(intervals, intervals.rows[selected])
        if annotate:
            result = _annotated(intervals, selected, turnaround)
        progress.step("Writing", 0.8)
        if output:
            with refusals(name_of(str(output))):
                writing.write(drafts.enter_context(replacing(output)), result, output.name)
        elif is_piped and not count:
            writing.write(piped, result, "")
        if plot:
            progress.step("Drawing", 0.9)
            _draw(drafts.enter_context(replacing(plot)), plot, intervals, selected, Path(name).name)

    if count:
        click.echo(selected.sum())
    elif is_piped:
        _write_all(memoryview(piped.getvalue()))
    elif not output:
        from unclash._cli import table_view

        with refusals(name):
            table_view.show(result)
    remarks = _remarks(intervals)
    if remarks or not count:
        total = f"{len(selected):,} {'interval' if len(selected) == 1 else 'intervals'}"
        say("; ".join([f"{name}: selected {selected.sum():,} of {total}", *remarks]))


def _check_destinations(output: Path | None, plot: Path | None) -> None:
    """Refuse a wrong one before any long work."""
    for path in filter(None, (output, plot)):
        with refusals(name_of(str(path))):
            if not path.absolute().parent.is_dir():
                raise WrongCallError("its folder does not exist")
            if path is output:
                writing.format_for(path.name)
            elif _image_format(path) not in IMAGES:
                raise WrongCallError("--plot draws .png, .svg or .pdf")
            else:
                require("--plot", "plot", matplotlib="matplotlib")


def _is_same_file(file: str, output: Path) -> bool:
    return file != "-" and output.exists() and output.samefile(file)


@contextmanager
def _exit_on_termination() -> Iterator[None]:
    """Let SIGTERM unwind as Ctrl-C does, so that no draft of a file is left behind."""
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def _turnaround(gap: Gap | None, intervals: Intervals) -> Any:
    times = intervals.starts.dtype
    if gap is None:
        return None
    if times.kind in "if":
        return gap.for_numbers()
    return length_of(gap.for_times(whole_days=times == "datetime64[D]"))


def _select(intervals: Intervals, reading: Reading, gap: Any) -> Mask:
    try:
        return unclash.select(
            intervals.starts, intervals.ends, by=intervals.resources, closed=reading.closed, gap=gap
        )
    except ValueError:  # the rows are sound, so the gap is the cause
        raise BadDataError(
            "with that --gap added, an end is too large to hold exactly; shift the times, or use a "
            "coarser unit"
        ) from None


def _annotated(intervals: Intervals, selected: Mask, gap: Any) -> Result:
    table = intervals.table
    chosen, blockers = np.zeros(len(table), np.bool_), np.zeros(len(table), np.int64)
    chosen[intervals.rows] = selected
    blockers[intervals.rows] = intervals.lines[_blockers(intervals, selected, gap)] * ~selected
    added: dict[str, Sequence[bool | int | None]] = {
        "selected": chosen.tolist(),
        "blocked_by": [line or None for line in blockers.tolist()],
    }
    return Result(intervals, np.arange(len(table)), added)


def _blockers(intervals: Intervals, selected: Mask, gap: Any) -> Ints:
    """For each interval, the last selected one of its resource that ends no later."""
    ends = intervals.ends
    if gap and (ends.dtype.kind == "f" or isinstance(gap, float)):
        ends = ends + gap  # which can round two ends to one, and the rule orders by this
    resources = () if intervals.resources is None else (intervals.resources,)
    order = np.lexsort((~selected, ends, *resources))
    latest = np.maximum.accumulate(np.arange(len(order)) * selected[order])
    blockers = np.empty_like(order)
    blockers[order] = order[latest]
    return blockers


def _image_format(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def _draw(stream: BinaryIO, path: Path, intervals: Intervals, selected: Mask, title: str) -> None:
    from unclash import _plot

    columns, lanes = intervals.columns, None
    if intervals.resources is not None:
        # One spelling for each resource, though its rows may differ in spacing.
        spellings: dict[int, str] = {}
        pairs = zip(intervals.resources.tolist(), intervals.texts(*columns.by), strict=True)
        lanes = [spellings.setdefault(code, text) for code, text in pairs]
    _plot.draw(
        stream,
        _image_format(path),
        starts=intervals.starts,
        ends=intervals.ends,
        selected=selected,
        lanes=lanes,
        labels=None if columns.label is None else intervals.texts(columns.label),
        zone=intervals.zone,
        title=title,
    )


def _write_all(data: memoryview) -> None:
    """An unbuffered stream may take only a part at a time."""
    while data:
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.flush()


def _remarks(intervals: Intervals) -> list[str]:
    remarks = []
    if skipped := len(intervals.table) - len(intervals.rows):
        remarks.append(f"{skipped:,} {'row' if skipped == 1 else 'rows'} skipped")
    if overnight := intervals.overnight:
        remarks.append(f"{overnight:,} {'ends' if overnight == 1 else 'end'} on the next day")
    return remarks
