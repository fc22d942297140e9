"""The rule, applied once to whole columns."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from unclash._select.order import by_reach
from unclash._select.resources import MISSING, resource_codes
from unclash._select.scan import mark_picks
from unclash._times.columns import as_column
from unclash._times.errors import shown
from unclash._times.rule import Rule
from unclash._times.vectors import fault_in, place_columns


def selection_mask(
    rule: Rule, starts: Any, ends: Any, resources: list[Any], errors: str
) -> NDArray[np.bool_]:
    if errors not in ("raise", "skip"):
        raise ValueError(f'errors must be "raise" or "skip", not {shown(errors)}')
    columns = as_column(starts, "starts"), as_column(ends, "ends")
    count = len(columns[0])
    placed = place_columns(rule, *columns, name="row {}".format)
    ticks, reaches = np.asarray(placed.starts), np.asarray(placed.reaches)
    codes = resource_codes(resources, count) if resources else None
    if not len(placed.skipped) and (codes is None or MISSING not in codes):
        return _greedy(ticks, reaches, codes)

    timed = np.ones(count, np.bool_)
    timed[np.asarray(placed.skipped, np.intp)] = False
    usable = timed if codes is None else timed & (codes != MISSING)
    if errors == "raise":
        row = int(np.argmin(usable))
        cause = "the resource is missing; give one" if timed[row] else fault_in(rule, *columns, row)
        raise ValueError(f'row {row}: {cause}; or pass errors="skip"')
    mask = np.zeros(count, np.bool_)
    wanted = usable[timed]
    mask[usable] = _greedy(ticks[wanted], reaches[wanted], None if codes is None else codes[usable])
    return mask


def _greedy(
    starts: NDArray[np.int64], reaches: NDArray[np.int64], codes: NDArray[np.int64] | None
) -> NDArray[np.bool_]:
    mask = np.zeros(len(starts), np.uint8)
    if len(starts):
        sizes = np.array([len(starts)]) if codes is None else np.bincount(codes)
        rows = by_reach(reaches, codes)
        mark_picks(mask.data, rows.data, sizes.astype(np.int64).data, starts.data, reaches.data)
    return mask.view(np.bool_)
