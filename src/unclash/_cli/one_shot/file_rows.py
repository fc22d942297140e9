"""From a file's intervals to the rows that the library solves."""

import numpy as np

from unclash._cli.input_file import load
from unclash._cli.one_shot.flags import Job
from unclash._cli.progress import Progress
from unclash._files.model.cells import Ints, Mask
from unclash._files.model.errors import BadDataError
from unclash._files.model.intervals import Intervals
from unclash._spelling.capacity import ALL
from unclash._tables.links import QuantitiesError
from unclash._tables.rows import Rows
from unclash._times.rule import Rule


def read(job: Job, progress: Progress) -> Intervals:
    return load(job.file, job.reading, job.gap or job.overlap, progress)


def rows_of(intervals: Intervals, job: Job) -> Rows:
    """Make a file's `Rows`. A resource of --by is labelled by its code, one of --needs by name."""
    weights, resources, links = intervals.weights, intervals.resources, intervals.links
    first, pinned = job.reading.first, intervals.pinned
    if job.reading.capacity.has_all and (kept := _kept_by_all(intervals)) is not None:
        pinned = kept if pinned is None else kept | pinned
    try:
        return Rows(
            Rule(intervals.closed, job.gap and job.gap.value, job.overlap and job.overlap.value),
            intervals.starts,
            intervals.ends,
            [] if resources is None else [resources],
            weights=weights and weights.in_proportion(to_add=not first),
            first=first,
            capacity=intervals.capacity,
            pinned=pinned,
            one_of=_labels(links.one_of),
            together=_labels(links.together),
            quantity=links.quantities,
            needs=links.needs,
        )
    except QuantitiesError as error:
        raise BadDataError(str(error)) from None
    except ValueError:  # the rows are sound, so the length is the cause
        cause = "with that --gap added" if job.gap else "beside that --overlap"
        raise BadDataError(
            f"{cause}, an end is too large to hold exactly; shift the times, or use a coarser unit"
        ) from None


def references(intervals: Intervals, entries: Ints) -> list[int | str]:
    """Name the given intervals as the output does: by their text in --key, or by their lines."""
    table, column, rows = intervals.table, intervals.columns.reference, intervals.rows[entries]
    if column is None:
        return list(table.lines[rows].tolist())
    return [text.strip() for text in table.cells(column, rows).texts()]


def _labels(codes: Ints | None) -> object:
    return None if codes is None else np.ma.masked_less(codes, 0)


def _kept_by_all(intervals: Intervals) -> Mask | None:
    """The rows that `--capacity all` keeps even if they are worth nothing. A link overrules it."""
    capacity, links = intervals.capacity, intervals.links
    if links.one_of is not None:
        return None
    if isinstance(capacity, int):
        return np.full(len(intervals.rows), capacity == ALL)
    if links.together is not None or links.needs or intervals.resources is None:
        return None
    return np.isin(intervals.resources, [code for code in capacity if capacity[code] == ALL])
