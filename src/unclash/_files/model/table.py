"""What a file of any format is read into."""

import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from datetime import tzinfo
from typing import Literal, NamedTuple

import numpy as np

from unclash._files.model.bad_rows import Faults
from unclash._files.model.cells import Cells, Ints, Mask
from unclash._files.model.errors import quoted
from unclash._files.model.reading import Reading
from unclash._select.resources import factorised
from unclash._spelling.as_text import items_in, text_of
from unclash._spelling.names import comparable

Values = Callable[[Ints], Sequence[object]]  # gives a column's values in those rows


class Distinct(NamedTuple):
    """A column's different cells. A cell may list several values, as a JSON array does."""

    codes: Ints  # for each row
    texts: list[str]  # for each code
    items: list[list[str]]  # for each code: the values that it lists, or else its text alone

    def having(self, *values: str) -> tuple[Mask, list[str]]:
        """Which rows are one of the values, or list one; and the values that no row has.

        Letter case and spacing are ignored.
        """
        wanted, met, found = set(map(comparable, values)), set(), []
        for text, items in zip(self.texts, self.items, strict=True):
            matches = wanted.intersection(map(comparable, {text, *items}))
            met |= matches
            found.append(bool(matches))
        missing = [value for value in values if comparable(value) not in met]
        return np.array(found, np.bool_)[self.codes], missing


class Table(ABC):
    """Rows under named columns. Titles, the header and blank rows are not among the rows.

    Its attributes declare all that the format implies, since no later stage knows the format.
    """

    format = "csv"  # the one in which its rows are written, unless -o asks for another
    unit = "line"  # what `lines` counts
    typed = True  # whether its values have types of their own, or are all text
    decimal: str | None = "."  # the decimal mark that usually goes with its delimiter
    zone: tzinfo | None = None  # the time zone that the file declares
    times: tuple[int, int] | None = None  # the start and the end, where the format fixes them
    resource: int | None = None  # the column of the resource, where the format fixes it
    weight: int | None = None  # the column that the format has for a score
    label: int | None = None  # the column that the format has for a name
    status: int | None = None  # an unlisted column that can say that a row takes no time
    long_clocks: Sequence[int] = ()  # the columns typed as lengths, in which 25:00 is no mistake
    includes_ends = False  # whether the format includes ends, whatever --closed says
    first_base: int | None = None  # the first position of a sequence: 0 in BED, and 1 in GFF
    settles_clock_changes = False  # whether a doubtful wall time has the offset before the change
    holds_more = ""  # what else the file has, which writing over it would lose
    hint = ""  # what else to try when the columns are not found

    def __init__(self, names: list[str], lines: Ints, *, has_header: bool = True) -> None:
        self.names = names  # empty for a column that has none
        self.lines = lines
        self.has_header = has_header
        self.faults = Faults(len(lines))
        self.notes: list[str] = []  # what the user should know of how the file was read
        self._unlisted: dict[int, tuple[str, Values]] = {}

    def __len__(self) -> int:
        return len(self.lines)

    @abstractmethod
    def listed_cells(self, column: int, rows: Ints | None) -> Cells:
        """The text of one of the columns in `names`, in those rows or in all."""

    def cells(self, column: int, rows: Ints | None = None) -> Cells:
        """The column's text in those rows, or in all."""
        if column not in self._unlisted:
            return self.listed_cells(column, rows)
        values = self._unlisted_values(column, rows)
        return Cells.of(_joined(v) if isinstance(v, tuple) else text_of(v) for v in values)

    def searchable(self, column: int) -> Cells:
        """For each row, text that holds the column's words. A format may have a quicker one."""
        return self.cells(column)

    def distinct(self, column: int, rows: Ints | None = None) -> Distinct:
        if column not in self._unlisted:
            codes, texts = self.cells(column, rows).distinct()
            return Distinct(codes, texts, list(map(items_in, texts)))
        codes, values = factorised(list(self._unlisted_values(column, rows)))
        items = [list(v) if isinstance(v, tuple) else [text_of(v)] for v in values]
        return Distinct(codes, [",".join(each).strip() for each in items], items)

    def values(self, column: int, rows: Ints) -> Sequence[object]:
        """The column's values in those rows, to write in another format. None is an empty cell."""
        return self.cells(column, rows).texts()

    def unlisted(self, name: str) -> int | None:
        """Find a column that the format offers beyond `names`, such as an attribute of GFF."""
        return None

    def add_unlisted(self, name: str, values: Values) -> int:
        """Add a column that flags can name, but that is never guessed or written.

        A value that is a tuple lists several texts. A name that was added before keeps its column.
        """
        known = (column for column, (other, _) in self._unlisted.items() if other == name)
        column = next(known, len(self.names) + len(self._unlisted))
        self._unlisted.setdefault(column, (name, values))
        return column

    def name(self, column: int) -> str:
        return self._unlisted[column][0] if column in self._unlisted else self.names[column]

    def review(self, reading: Reading, starts: Ints, ends: Ints) -> None:
        """Apply the format's own rules to the rows that take part, adding notes and bad rows."""
        return

    def closed(self, reading: Reading) -> Literal["left", "both"]:
        return "both" if self.includes_ends else reading.closed

    def place(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def handle(self, column: int) -> str:
        """What a flag can call the column."""
        name = self.name(column)
        is_clear = name.isprintable() and "=" not in name and self.names.count(name) < 2
        return name if name and is_clear else str(column + 1)

    def flag(self, flag: str, *columns: int, value: str = "") -> str:
        """A flag that names those columns, joined by +, as it is typed in a shell."""
        return f"{flag} {shlex.quote('+'.join(map(self.handle, columns)) + value)}"

    def title(self, column: int) -> str:
        """How a message refers to the column."""
        return quoted(self.name(column)) if self.name(column) else f"column {column + 1}"

    def _unlisted_values(self, column: int, rows: Ints | None) -> Sequence[object]:
        return self._unlisted[column][1](np.arange(len(self)) if rows is None else rows)


def _joined(items: tuple[str, ...]) -> str:
    """Several values as one text. A space keeps 1 and 200 from being read as one number."""
    return (", " if items[1:] and items[1][:1].isdigit() else ",").join(items)
