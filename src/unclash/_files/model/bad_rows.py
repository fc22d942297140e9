"""Which rows cannot be used, and why."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from unclash._files.model.cells import Cells, Ints, Mask
from unclash._files.model.errors import quoted


class Faults:
    """The first fault that was found in each row. A message is made only if it is shown."""

    def __init__(self, rows: int) -> None:
        self._codes = np.zeros(rows, np.int16)  # 0: none; -1: set aside
        self._causes: list[tuple[str, Callable[[int], str] | None]] = [("", None)]

    @property
    def sound(self) -> Mask:
        return np.logical_not(self._codes)

    @property
    def rows(self) -> Ints:
        """The numbers of the bad rows."""
        return np.flatnonzero(self._codes > 0)

    @property
    def aside(self) -> Mask:
        """The rows that are neither sound nor bad, but do not count."""
        return self._codes < 0

    def set_aside(self, rows: Mask, *, even_if_bad: bool = False) -> None:
        self._codes[rows if even_if_bad else rows & self.sound] = -1

    def add(self, rows: Mask, cause: str, detail: Callable[[int], str] | None = None) -> None:
        """Make those rows bad. `cause` is true of them all, and `detail` adds one row's values."""
        if rows.any():
            self._codes[rows & self.sound] = len(self._causes)
            self._causes.append((cause, detail))

    def add_each(self, faults: dict[int, tuple[str, str]]) -> None:
        """Make rows bad, each with its own cause and detail."""
        for cause in dict.fromkeys(cause for cause, _ in faults.values()):
            rows = np.zeros(len(self._codes), np.bool_)
            rows[[row for row, fault in faults.items() if fault[0] == cause]] = True
            self.add(rows, cause, lambda row: faults[row][1])

    def adopt(self, parts: "Faults", owners: Ints) -> None:
        """Make a bad row of each that has a bad part. `owners` has each part's row, in order."""
        bad = parts.rows
        for code, (cause, _) in enumerate(parts._causes[1:], 1):
            rows = np.isin(np.arange(len(self._codes)), owners[parts._codes == code])
            self.add(rows, cause, lambda row: parts.describe(bad[owners[bad].searchsorted(row)]))

    def describe(self, row: int) -> str:
        cause, detail = self._causes[int(self._codes[row])]
        return detail(row) if detail else cause

    def tally(self, rows: Ints) -> list[tuple[str, int]]:
        """How many of those rows have each cause, the most common first."""
        counts: Counter[str] = Counter()
        for code, count in enumerate(np.bincount(self._codes[rows]).tolist()):
            counts[self._causes[code][0]] += count
        return (+counts).most_common()


@dataclass(frozen=True)
class Blame:
    """Records the faults of one column's cells."""

    faults: Faults
    role: str  # such as "start"
    cells: Cells

    def empty(self, rows: Mask) -> None:
        self.faults.add(rows, f"the {self.role} is empty")

    def __call__(self, rows: Mask, problem: str) -> None:
        self.faults.add(
            rows,
            f"the {self.role} {problem.partition(';')[0]}",
            lambda row: f"the {self.role} {quoted(self.cells[row])} {problem}",
        )
