"""How many rows may share a time, as --capacity gives it."""

import sys
from dataclasses import dataclass, field
from functools import cached_property

ALL = sys.maxsize  # the word `all`, which keeps every row, even one that is worth nothing
LARGEST = ALL - 1  # stands for any larger number too, since no file has that many rows


@dataclass(frozen=True)
class Capacity:
    others: int | None = 1  # the capacity of each resource that is not named
    named: dict[str, int] = field(default_factory=dict)

    @property
    def most(self) -> int:
        return max([self.others or 1, *self.named.values()])

    @property
    def has_all(self) -> bool:
        """Whether the word `all` was given for any resource."""
        return self.most == ALL

    def name_for(self, *labels: str) -> str | None:
        """The key of `named` that is meant for the resource with these labels, one for each --by.

        A key for all the labels is preferred to a key for one, and so is the same letter case.
        """
        for label in (", ".join(labels), *labels):
            if label in self.named:
                return label
            if (name := self._names_by_folded.get(label.casefold())) is not None:
                return name
        return None

    @cached_property
    def _names_by_folded(self) -> dict[str, str]:
        return {name.casefold(): name for name in reversed(self.named)}

    def of(self, *labels: str) -> int | None:
        """The capacity of the resource that has these labels, or None if it has none."""
        name = self.name_for(*labels)
        return self.others if name is None else self.named[name]
