"""What reading the start and the end of every row gives, whatever kind of time they are."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import Any

from numpy.typing import NDArray

from unclash._files.cells import Cells, Mask
from unclash._files.errors import quoted
from unclash._files.faults import Faults


@dataclass(frozen=True)
class Spans:
    """The entries of bad rows mean nothing."""

    starts: NDArray[Any]
    ends: NDArray[Any]
    zone: tzinfo | None = None
    overnight: Mask | None = None  # whose end was taken to be on the next day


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
