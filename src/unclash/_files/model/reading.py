"""What the caller says about a file."""

import re
from dataclasses import dataclass, field
from datetime import date, tzinfo
from typing import Literal, NamedTuple

from unclash._spelling.capacity import Capacity


class Condition(NamedTuple):
    """One --where, in three parts that together are the text as it was typed."""

    column: str
    sign: str  # =, ==, !=, <, <=, > or >=
    value: str

    @classmethod
    def parse(cls, text: str, signs: str = "!=|<=|>=|==?|<|>") -> "Condition | None":
        parts = re.fullmatch(f"(.+?)({signs})(.*)", text, re.DOTALL)
        return cls(*parts.groups()) if parts else None

    def as_equality(self) -> "Condition | None":
        """The same text split at = or !=, since a column's name may have < or > in it."""
        return self.parse("".join(self), "!=|==?")


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The flags that say how to read a file. Whatever is `None` is found from the file."""

    start: str | None = None
    end: str | None = None
    duration: str | None = None
    day: str | None = None  # empty: there is no such column
    by: tuple[str, ...] = ()
    key: str | None = None  # a column that names each row once
    weight: str | None = None  # a column, or "length" or "score"
    first: Literal["highest", "lowest"] | None = None
    pinned: str | None = None  # COL, or COL=VALUE
    needs: tuple[str, ...] = ()  # each a column, or several joined by +
    split: str | None = None  # what parts the resources in a cell of `needs`
    quantity: str | None = None
    one_of: str | None = None
    together: str | None = None
    label: str | None = None  # the column that names a row for people
    reference: str | None = None  # the column by which output refers to a row; it may repeat
    room: str | None = None  # the column of the room that a row is in
    capacity: Capacity = field(default_factory=Capacity)
    closed: Literal["left", "both"] = "left"
    until: date | None = None
    zone: tzinfo | None = None
    sheet: str | None = None
    records: str | None = None
    encoding: str | None = None
    format: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    footer: bool | None = None
    day_first: bool | None = None
    time_format: str | None = None
    respellings: tuple[tuple[str, str], ...] = ()  # a text in times, and what it is read as
    unit: int | None = None  # of bare durations, in nanoseconds
    either_way: bool = False
    where: tuple[Condition, ...] = ()
    strict: bool = False

    @property
    def column_names(self) -> list[str]:
        """The names by which the flags refer to columns. Numbers are not among them."""
        single = [self.start, self.end, self.duration, self.day, self.key, self.weight, self.label]
        single += [self.quantity, self.one_of, self.together, self.reference, self.room]
        single += [(self.pinned or "").partition("=")[0], *(each.column for each in self.where)]
        given = [name for name in (*single, *self.by, *self.needs) if name]
        parts = dict.fromkeys(part for name in given for part in (name, *name.split("+")))
        return [name for name in parts if name.strip() and not name.strip().isdecimal()]
