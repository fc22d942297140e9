"""One-shot selection. The first call imports NumPy, so that `import unclash` need not."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from unclash._times.rule import Rule

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Frame = TypeVar("Frame")


def select(
    starts: Any,
    ends: Any,
    by: Any = None,
    closed: Literal["left", "both"] = "left",
    gap: Any = None,
    errors: Literal["raise", "skip"] = "raise",
) -> "NDArray[np.bool_]":
    """Mark a largest clash-free set of rows, in input order. O(n log n).

    The columns are lists, NumPy arrays or Series. `by` labels each row's resource, and each
    resource is solved on its own. `closed` and `gap` are as in `Schedule`. A row with a null, or
    with a reversed or refused empty interval, is a `ValueError`; `errors="skip"` leaves it out.

    >>> select([0, 1, 4], [10, 2, 5]).tolist()
    [False, True, True]
    """
    from unclash._select.masks import selection_mask

    resources = [] if by is None else [by]
    return selection_mask(Rule(closed, gap), starts, ends, resources, errors)


def select_rows(
    frame: Frame,
    start: Hashable = "start",
    end: Hashable = "end",
    by: Hashable | list[Any] | None = None,
    closed: Literal["left", "both"] = "left",
    gap: Any = None,
    errors: Literal["raise", "skip"] = "raise",
) -> Frame:
    """The rows that `select` marks in a pandas, Polars or PyArrow table, as the same kind of table.

    `start` and `end` name columns, and `by` names one or is a list of names.
    """
    from unclash._select.frames import selected_rows

    rows: Frame = selected_rows(frame, start, end, by, Rule(closed, gap), errors)
    return rows
