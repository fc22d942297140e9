"""What the pickles of both mappings share. Every later release must read each format."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from unclash._mapping.contents import Contents
from unclash._mapping.loading import fill
from unclash._mapping.sources import namer
from unclash._times.errors import shown
from unclash._times.kinds import UserTime
from unclash._times.placed import place_lists

State = dict[str, Any]


def state_of(contents: Contents, handles: list[int]) -> State:
    """The options and the intervals. The lists follow `handles`, and `ages` orders equal ones.

    Pickle protocols before 4 lose a datetime's `fold`, so `folds` lists the rows that have one.
    """
    ranks = {handle: rank for rank, handle in enumerate(contents.selector.in_order())}
    intervals = list(map(contents.interval, handles))
    starts, ends = [start for start, _ in intervals], [end for _, end in intervals]
    return {
        "closed": contents.rule.closed,
        "gap": contents.rule.gap,
        **contents.options(),
        "keys": contents.keys_of(handles),
        "starts": starts,
        "ends": ends,
        "ages": [ranks[handle] for handle in handles],
        "folds": {"starts": _folded(starts), "ends": _folded(ends)},
    }


def restored(
    state: Any, name: str, readers: dict[int, Callable[[State], Contents]]
) -> tuple[Contents, dict[str, object]]:
    """Restore the contents and the attributes, with the reader for the state's format."""
    version = state.get("format") if isinstance(state, dict) else None
    if isinstance(version, int) and version > max(readers):
        raise ValueError(
            f"this {name} was pickled in format {version}, and this release reads up to "
            f"{max(readers)}; upgrade unclash"
        )
    try:
        if version not in list(readers):
            raise ValueError(f"its format is {shown(version)}")
        return readers[version](state), dict(state["attributes"])
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise ValueError(f"this pickled {name} is damaged ({error}); load another copy") from error


def lists_in(state: State, *names: str) -> list[list[Any]]:
    """The state's own lists of those names, which the caller must not change."""
    lists = [state[name] if type(state[name]) is list else list(state[name]) for name in names]
    if any(len(column) != len(state["keys"]) for column in lists):
        raise ValueError("its lists differ in length")
    return lists


def fill_from(state: State, contents: Contents, terms: object = None) -> Contents:
    keys, starts, ends, ages = lists_in(state, "keys", "starts", "ends", "ages")
    starts = _with_folds(starts, state["folds"]["starts"])
    ends = _with_folds(ends, state["folds"]["ends"])
    fill(contents, keys, place_lists(contents.rule, starts, ends, namer(keys)), terms, ages)
    return contents


def _with_folds(times: list[Any], rows: list[int]) -> list[Any]:
    times = list(times) if rows else times
    for row in rows:
        times[row] = times[row].replace(fold=1)
    return times


def _folded(times: list[UserTime]) -> list[int]:
    return [row for row, time in enumerate(times) if type(time) is datetime and time.fold]
