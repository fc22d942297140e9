"""Answers in a user's times, from any engine. The caller holds the guard."""

from typing import Any

from unclash._native import EARLIEST, LATEST, NIL
from unclash._schedule.contents import Contents
from unclash._times.errors import BadTimeError, shown
from unclash._times.forms import STANDARD, WESTERNMOST, Form, form_of
from unclash._times.kinds import Exact, Kind, measure


def blocker(contents: Contents, handle: int) -> Any:
    """No pick with the same reach comes later in the order: this interval would have won."""
    engine = contents.engine
    last = engine.last_between(EARLIEST, engine.end_of(handle))
    return None if last == handle else contents.keys.key_of(last)


def within(contents: Contents, lo: Any, hi: Any) -> list[Any]:
    low, high, last = _window(contents, lo, hi)
    return contents.keys_of(contents.engine.walk(low, high) + last)


def count_within(contents: Contents, lo: Any, hi: Any) -> int:
    low, high, last = _window(contents, lo, hi)
    return contents.engine.count_between(low, high) + len(last)


def gaps(contents: Contents, lo: Any, hi: Any) -> list[tuple[Any, Any]]:
    low, high = _measure_range(contents, lo, hi)
    stretches = []
    free_from, free_time = low, lo
    for handle in _picks_near(contents, low, high):
        span = contents.span(handle)
        if high is not None and span.start >= high:
            break
        if free_from is None or span.end > free_from:
            start, end = contents.interval(handle)
            if free_from is not None and span.start > free_from:
                stretches.append((free_time, start))
            free_from, free_time = span.end, end
    if free_from is not None and high is not None and high > free_from:
        stretches.append((free_time, hi))
    return stretches


def piercing_points(contents: Contents) -> list[Any]:
    picks = contents.engine.picks(0, contents.engine.count())
    if contents.axis.gap:
        return [_end_with_gap(contents, handle) for handle in picks]
    return [contents.interval(handle)[1] for handle in picks]


def _end_with_gap(contents: Contents, handle: int) -> Any:
    """Or the latest time of its type, if that is less and no interval starts too late for it."""
    axis, kept = contents.axis, contents.kept_for(handle)
    form = STANDARD if kept is None else kept if isinstance(kept, Form) else form_of(kept[1])
    end = contents.span(handle).end
    for candidate in (form, WESTERNMOST) if axis.kind is Kind.AWARE else (form,):
        latest = candidate.latest(axis.kind)
        if end + axis.gap <= latest:
            return candidate.write(axis.kind, end + axis.gap)
        if (
            end <= latest
            and contents.engine.first_from(axis.tick_from(latest + axis.closed)) == NIL
        ):
            return candidate.write(axis.kind, latest)
    return form.write(axis.kind, end + axis.gap)


def _picks_near(contents: Contents, low: Exact | None, high: Exact | None) -> list[int]:
    """The picks that touch the range, and at most one more at each side."""
    if not contents.keys.count:
        return []
    engine, axis = contents.engine, contents.axis
    first, limit = 0, engine.count()
    if low is not None:
        first = max(0, engine.count_between(EARLIEST, axis.reach_until(low)) - 1)
    if high is not None:
        limit = min(limit, engine.count_between(EARLIEST, axis.reach_until(high)) + 1)
    return engine.picks(first, limit - first)


def _window(contents: Contents, lo: Any, hi: Any) -> tuple[int, int, list[int]]:
    """The least tick and the greatest reach of a walk, and a last pick that it would miss."""
    lowest, highest = _measure_range(contents, lo, hi)
    if not contents.keys.count:
        return EARLIEST, LATEST, []
    engine, axis = contents.engine, contents.axis
    low = EARLIEST if lowest is None else axis.tick_from(lowest)
    high = LATEST if highest is None else axis.reach_until(highest)
    if highest is None or not axis.blurs_ends:
        return low, high, []
    # `end + gap` is rounded, so intervals with the last reach may end on either side of `hi`.
    previous = engine.last_between(low, high - 1)
    free_at = low if previous == NIL else engine.end_of(previous)
    handle = engine.first_from(free_at)
    while handle != NIL and engine.end_of(handle) == high and engine.start_of(handle) >= free_at:
        if contents.span(handle).end <= highest:
            return low, high - 1, [handle]
        handle = engine.following(handle)
    return low, high - 1, []


def _measure_range(contents: Contents, lo: Any, hi: Any) -> tuple[Exact | None, Exact | None]:
    kind = contents.axis.kind if contents.keys.count else None
    kind, low = _measure_bound("lo", lo, kind)
    kind, high = _measure_bound("hi", hi, kind)
    if low is not None and high is not None and high < low:
        raise ValueError(f"the range is reversed: hi ({shown(hi)}) is before lo ({shown(lo)})")
    return low, high


def _measure_bound(name: str, value: Any, wanted: Kind | None) -> tuple[Kind | None, Exact | None]:
    if value is None:
        return wanted, None
    try:
        kind, exact = measure(value)
    except BadTimeError as bad:
        raise bad.about(name) from None
    if wanted is not None and wanted is not kind:
        raise TypeError(f"{name}: {shown(value)} is {kind.value}; give {wanted.value}, or None")
    return kind, exact
