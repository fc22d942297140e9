"""Selection on the tables of pandas, Polars and PyArrow."""

from typing import Any, TypeVar, cast

import narwhals as nw
import numpy as np

from unclash._select.masks import selection_mask
from unclash._times.errors import shown
from unclash._times.rule import Rule

Frame = TypeVar("Frame")


def selected_rows(frame: Frame, start: Any, end: Any, by: Any, rule: Rule, errors: str) -> Frame:
    table = nw.from_native(cast(Any, frame), pass_through=True)
    if isinstance(table, nw.LazyFrame):
        raise TypeError("the table is lazy; collect it first, or select on each of its partitions")
    if not isinstance(table, nw.DataFrame):
        raise TypeError(
            f"select_rows takes a pandas, Polars or PyArrow table, not a {type(frame).__name__}; "
            "for separate columns, use select"
        )
    several = by not in table.columns and isinstance(by, list | tuple)
    names = list(by) if several else [] if by is None else [by]
    starts, ends, *resources = (_column(table, name) for name in (start, end, *names))
    rows = table[np.flatnonzero(selection_mask(rule, starts, ends, resources, errors)), :]
    return cast(Frame, rows if table is frame else rows.to_native())


def _column(table: nw.DataFrame[Any], name: Any) -> Any:
    if name not in table.columns:
        raise KeyError(f"no column is called {shown(name)}; choose among {shown(table.columns)}")
    return table.get_column(name).to_native()
