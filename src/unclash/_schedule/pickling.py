"""The stored form of a schedule. Every later release must go on reading each format."""

from datetime import datetime
from typing import Any

from unclash._schedule.contents import Contents
from unclash._schedule.loading import fill
from unclash._schedule.sources import Items
from unclash._times.errors import shown
from unclash._times.rule import Rule

FORMAT = 1
_LISTS = ("keys", "starts", "ends", "ages")


def state_of(contents: Contents, attributes: dict[str, Any]) -> dict[str, Any]:
    """Format 1. The lists are in order of insertion, and `ages` orders equal intervals.

    Pickle protocols before 4 lose a datetime's `fold`, so `folds` lists the rows that have one.
    """
    handles = contents.by_insertion()
    ranks = {handle: rank for rank, handle in enumerate(contents.in_rule_order())}
    intervals = list(map(contents.interval, handles))
    starts, ends = [start for start, _ in intervals], [end for _, end in intervals]
    return {
        "format": FORMAT,
        "closed": contents.rule.closed,
        "gap": contents.rule.gap,
        "engine": contents.engine_name,
        "keys": contents.keys_of(handles),
        "starts": starts,
        "ends": ends,
        "ages": [ranks[handle] for handle in handles],
        "folds": {"starts": _folded(starts), "ends": _folded(ends)},
        "attributes": attributes,
    }


def restored(state: Any) -> tuple[Contents, dict[str, Any]]:
    version = state.get("format") if isinstance(state, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise ValueError(
            f"this Schedule was pickled in format {version}, and this release reads up to "
            f"{FORMAT}; upgrade unclash"
        )
    try:
        if version != FORMAT:
            raise ValueError(f"its format is {shown(version)}")
        return _from_format_1(state), dict(state["attributes"])
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise ValueError(
            f"this pickled Schedule is damaged ({error}); load another copy"
        ) from error


def _from_format_1(state: dict[str, Any]) -> Contents:
    contents = Contents(Rule(state["closed"], state["gap"]), state["engine"])
    items = Items()
    items.keys, items.starts, items.ends, ages = (list(state[name]) for name in _LISTS)
    if not len(items.keys) == len(items.starts) == len(items.ends) == len(ages):
        raise ValueError("its lists differ in length")
    for name, times in (("starts", items.starts), ("ends", items.ends)):
        for row in state["folds"][name]:
            times[row] = times[row].replace(fold=1)
    fill(contents, items.keys, items.placed(contents.rule), ages)
    return contents


def _folded(times: list[Any]) -> list[int]:
    return [row for row, time in enumerate(times) if type(time) is datetime and time.fold]
