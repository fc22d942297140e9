"""The rows of a JSON document, and what the objects around them say, such as a day or a room."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from unclash._files.formats.json.finding import shared_part
from unclash._files.formats.json.objects import Object, says_when
from unclash._files.formats.json.outline import Outline, Path
from unclash._files.formats.json.table import JsonTable
from unclash._files.model.cells import Cells, Ints
from unclash._files.model.errors import quoted
from unclash._files.model.reading import Reading
from unclash._spelling import names
from unclash._spelling.as_text import text_of
from unclash._spelling.shapes import CellKind, kind_of


class Outer(NamedTuple):
    """A member of an object around the rows, or a key on the way to them that varies."""

    depth: int  # in the path
    key: str | None  # None for the key of the path itself


class DocumentTable(JsonTable):
    format = "json"
    unit = "record"
    hint = ". If the rows lie elsewhere, name their key with --records"

    def __init__(self, outline: Outline, paths: list[Path], reading: Reading) -> None:
        starts, ends, parents, places = outline.rows(paths)
        super().__init__(Cells(outline.data, starts, ends), np.arange(len(starts)) + 1, reading)
        # The rows of one parent and one path have the same surroundings, and share a code.
        pairs, self._codes = np.unique(parents * len(paths) + places, return_inverse=True)
        self._places = [(pair // len(paths), paths[pair % len(paths)]) for pair in pairs.tolist()]
        self._outline = outline
        self._members: dict[int, Object] = {}  # of the objects around the rows
        self._seen: dict[Outer, set[object]] = defaultdict(set)
        self._outer: dict[int, Outer] = {}  # by column
        self._look_around()
        for name, outer in list(self._telling()):
            self._outer[len(self.names)] = outer
            self.names.append(name)
        if paths != [()]:
            self.holds_more = "the rest of the document"
            if reading.records is None:
                place = quoted(".".join(shared_part(paths)) or "each key")
                self.notes.append(f"the rows are read from {place}; --records chooses others")

    def values(self, column: int, rows: Ints) -> Sequence[object]:
        if column in self._outer:
            return self._outer_values(self._outer[column], rows)
        return super().values(column, rows)

    def unlisted(self, name: str) -> int | None:
        """Find the outer value that a flag names, by its key or by a path such as `rooms.name`."""
        for outer in self._nearest_first():
            if any(names.spelled_alike(each, name) for each in self._names(outer)):
                return self.add_unlisted(name, partial(self._outer_values, outer))
        return None

    def _look_around(self) -> None:
        """Gather the values that each key and member around the rows takes."""
        outline = self._outline
        for path in dict.fromkeys(path for _, path in self._places):
            for depth, key in enumerate(path):
                self._seen[Outer(depth, None)].add(key)
        for number in (n for parent, _ in self._places for n in outline.ancestors(parent)):
            if number not in self._members:
                self._members[number] = outline.members(number, 0)
                for key, value in self._members[number].items():
                    self._seen[Outer(len(outline.paths[number]), key)].add(value)

    def _telling(self) -> Iterator[tuple[str, Outer]]:
        """The outer values that differ among the rows, by name. A row's own keys hide them."""
        times = (self.cells(n, self.sample) for n, key in enumerate(self.names) if says_when(key))
        are_dated = any(kind_of(text) >= CellKind.DATE for each in times for text in each.texts())
        taken = set(map(names.folded, self.names))
        for outer in self._nearest_first():
            name, seen = self._names(outer)[0], self._seen[outer]
            is_day = name == "days" or all(kind_of(text_of(each)) >= CellKind.DATE for each in seen)
            if len(seen) < 2 or (is_day and are_dated):
                continue
            if is_day and says_when(name):
                name = "day"
            if names.folded(name) not in taken and not says_when(name):
                taken.add(names.folded(name))
                yield name, outer

    def _outer_values(self, outer: Outer, rows: Ints) -> Sequence[object]:
        def value(parent: int, path: Path) -> object:
            if outer.key is None:
                return path[outer.depth] if outer.depth < len(path) else None
            holders = (n for n in outline.ancestors(parent) if len(outline.paths[n]) == outer.depth)
            return next((self._members[number].get(outer.key) for number in holders), None)

        outline, codes = self._outline, self._codes[rows].tolist()
        values = {code: value(*self._places[code]) for code in set(codes)}
        return [values[code] for code in codes]

    def _names(self, outer: Outer) -> list[str]:
        _, path = self._places[0]
        above = path[: outer.depth][-1:]
        if outer.key is not None:
            return [outer.key, ".".join([*above, outer.key])]
        is_named = above and len(self._seen[Outer(outer.depth - 1, None)]) == 1
        return [above[0] if is_named else f"key{outer.depth + 1}"]

    def _nearest_first(self) -> list[Outer]:
        named = (each for each, seen in self._seen.items() if each.key is not None or len(seen) > 1)
        return sorted(named, key=lambda outer: -outer.depth)
