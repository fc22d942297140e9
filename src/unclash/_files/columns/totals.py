"""The closing rows of totals, which are no intervals."""

import math
import re

import numpy as np

from unclash._files.model.errors import quoted
from unclash._files.model.table import Table
from unclash._spelling import names
from unclash._spelling.shapes import LONGEST, CellKind, kind_of

MOST_COLUMNS = 100  # that are looked at
MOST_ROWS = 6  # as in a subtotal, a grand total and a footer

_IN_DOUBT = (
    "it may be a row of totals or an interval; pass --footer to leave it out, or --no-footer to "
    "let it take part"
)
_TOTAL = re.compile(
    r"\W*(?:(?:grand|sub|overall)[- ]?)?(?:total(?:s|e|es)?|totaux|sum|summe|suma|somme|gesamt\w*"
    r"|insgesamt)(?: g[eé]n[eé]ral)?(?: for .*| ?\([0-9].*|(?:[\W\d]|rows|hours)*)"
)


def set_totals_aside(table: Table, has_footer: bool | None) -> None:
    """Leave out the closing rows of totals. One that may be an interval after all is a bad row."""
    for row in range(len(table) - 1, 0, -1)[:MOST_ROWS]:
        cells = _cells(table, row)
        column = next((n for n, cell in enumerate(cells) if kind_of(cell) == CellKind.TEXT), None)
        label = "" if column is None else cells[column]
        says_total = len(label) <= LONGEST and _TOTAL.fullmatch(names.comparable(label))
        if has_footer and row == len(table) - 1:
            is_total = is_sure = True
        elif column is not None and says_total:
            has_sum = _count_sums(table, row) > 0
            is_total, is_sure = has_sum or not _has_own_times(table, row), has_sum or not all(cells)
            if not is_total:
                flag = table.flag("--where", column, value=f"!={label.strip()}")
                table.notes.append(
                    f"{table.place(row)} says {quoted(label)}, but takes part, as it has times of "
                    f"its own; if it is a row of totals, pass {flag}"
                )
        elif label and sum(map(bool, cells)) == 1 < len(cells):
            continue  # a closing remark
        else:
            lacks_label = not label and CellKind.TEXT in map(kind_of, _cells(table, row - 1))
            may_be = row > 2 and (lacks_label or "total" in label.lower())
            is_total, is_sure = may_be and _count_sums(table, row) > 1, False
        if not is_total:
            return
        this = np.arange(len(table)) == row
        if not is_sure and not has_footer and _has_times(table, row):
            table.faults.add(this, _IN_DOUBT)
            continue
        table.faults.set_aside(this, even_if_bad=True)
        said = f" ({quoted(label)})" if label else ""
        table.notes.append(f"{table.place(row)} is a row of totals{said}, and left out")


def _has_times(table: Table, row: int) -> bool:
    """Whether the row fills enough of the columns that may hold times to be an interval."""
    above = zip(_cells(table, row), _cells(table, 0), table.names, strict=False)
    times = [x for x, top, name in above if kind_of(top) > CellKind.NUMBER or names.has_role(name)]
    return sum(map(bool, times)) >= min(2, len(times))


def _has_own_times(table: Table, row: int) -> bool:
    """Whether the row has a time that no row above it has.

    A row of totals may repeat the first and the last time. It may also add up hours, so clock times
    count only if all its cells are filled.
    """
    cells = _cells(table, row)
    least = CellKind.CLOCK if all(cells) else CellKind.DATE
    times = ((n, cell.strip()) for n, cell in enumerate(cells) if kind_of(cell) >= least)
    return any(cell not in _above(table, n, row) for n, cell in times)


def _count_sums(table: Table, row: int) -> int:
    def is_sum(column: int, cell: str) -> bool:
        try:
            return float(cell) != 0 and math.isclose(
                float(cell), sum(float(text or 0) for text in _above(table, column, row))
            )
        except ValueError:
            return False

    return sum(is_sum(column, cell) for column, cell in enumerate(_cells(table, row)))


def _cells(table: Table, row: int) -> list[str]:
    return [table.cells(n, np.array([row]))[0] for n in range(len(table.names))[:MOST_COLUMNS]]


def _above(table: Table, column: int, row: int) -> list[str]:
    return [text.strip() for text in table.cells(column, np.arange(row)).texts()]
