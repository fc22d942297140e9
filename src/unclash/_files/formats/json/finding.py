"""Which of a document's objects are its rows."""

import re
import shlex
from collections import Counter
from functools import cache

from unclash._files.formats.json import objects
from unclash._files.formats.json.objects import Object
from unclash._files.formats.json.outline import Outline, Path
from unclash._files.model.errors import BadDataError, WrongCallError, quoted
from unclash._files.model.reading import Reading
from unclash._spelling import names

SAMPLE = 32  # objects looked at, of each path
MOST_LISTED = 8
TOP = "."  # what --records calls the top of the document


def shared_part(paths: list[Path]) -> Path:
    size = next((n for n, keys in enumerate(zip(*paths, strict=False)) if len(set(keys)) > 1), None)
    return min(paths, key=len)[:size]


class RowSearch:
    def __init__(self, outline: Outline, reading: Reading) -> None:
        self.outline, self.reading = outline, reading
        self.paths = [path for path, group in outline.groups.items() if group.objects]
        self.sample = cache(self._sample)

    def find(self) -> list[Path]:
        """The paths of the rows. Several paths hold one list that is split by room or by day."""
        if not self.paths:
            raise BadDataError(
                "it has no rows: a row of JSON is an object, whose keys are the columns"
            )
        if self.reading.records is not None:
            return self.named(self.reading.records)
        if not self.are_one_list(found := self.likely(self.paths)):
            raise WrongCallError(f"the rows could lie in several places; pass {self.flags(found)}")
        return found

    def named(self, wanted: str) -> list[Path]:
        """The paths of the rows under that key, or under those keys joined by points."""
        places = {path[:size] for path in self.paths for size in range(len(path) + 1)}
        key = wanted.removeprefix(".")
        matches = [
            {path for path in places if ".".join(path) in (wanted, key)},
            {path for path in places if ".".join(path).endswith(f".{key}")},
            {path for path in places if path and names.spelled_alike(path[-1], key)},
        ]
        if not any(matches):
            raise WrongCallError(
                f"--records {quoted(wanted)} is no key with objects under it; "
                f"pass {self.flags(self.likely(self.paths))}"
            )
        tops = max(
            filter(None, matches), key=lambda tops: any(map(self.is_timed, self.under(tops)))
        )
        below = self.under(tops)
        own = [path for path in below if path in tops and self.is_timed(path)]
        found = [path for path in own if self.is_plural(path)] or self.likely(below)
        if _outermost(found) != found:
            raise WrongCallError(f"rows lie within rows there; pass {self.flags(found)}")
        return found

    def under(self, tops: set[Path]) -> list[Path]:
        return [path for path in self.paths if any(path[:n] in tops for n in range(len(path) + 1))]

    def likely(self, paths: list[Path]) -> list[Path]:
        """The paths likeliest to hold rows: those with times, and of those the ones in arrays."""
        listed = [path for path in paths if self.outline.groups[path].is_listed]
        if timed := list(filter(self.is_timed, listed)):
            holders = {path[:size] for path in timed for size in range(len(path))}
            return [path for path in timed if path not in holders or not self.is_a_day(path)]
        # An object with a member for each row, or a single row.
        timed = [path for path in paths if self.is_timed(path, flattened=False)]
        siblings = Counter(path[:-1] for path in timed if path)
        if members := [path for path in timed if path and siblings[path[:-1]] > 1]:
            return members
        if timed == [()] or not listed:
            return timed or _outermost(paths)
        return _outermost(listed)

    def are_one_list(self, paths: list[Path]) -> bool:
        """Whether the paths differ only in keys that are data, such as the names of rooms."""
        if len(set(map(len, paths))) > 1:
            return False
        for depth, keys in enumerate(zip(*paths, strict=True)):
            word = r"[a-z][A-Za-z_-]*" if depth else r"\D*"
            if len(set(keys)) > 1 and not all(
                not re.fullmatch(word, key) or any(key in row.values() for row in self.sample(path))
                for key, path in zip(keys, paths, strict=True)
            ):
                return False
        return True

    def flags(self, paths: list[Path]) -> str:
        def flag(path: Path) -> str:
            name = ".".join(path) or TOP
            return f"--records {shlex.quote(name) if name.isprintable() else quoted(name)}"

        counts = (len(self.outline.groups[path].objects) for path in paths)
        each = [
            f"{flag(path)} ({n:,})" for path, n in zip(paths[:MOST_LISTED], counts, strict=False)
        ]
        if len(paths) > 1 and (shared := shared_part(paths)) not in paths:
            each += [f"{flag(shared)} for all"] * (_outermost(paths) == paths)
        return " or ".join(each)

    def is_timed(self, path: Path, *, flattened: bool = True) -> bool:
        rows = self.sample(path)
        rows = [*rows, *map(objects.flattened, rows)] if flattened else rows
        return any(objects.is_timed(row, self.reading) for row in rows)

    def is_plural(self, path: Path) -> bool:
        group = self.outline.groups[path]
        return group.is_listed or len(group.objects) > 1

    def is_a_day(self, path: Path) -> bool:
        """Whether the objects are the days of a programme, whose hours do not make them rows."""
        keys = [*path[-1:], *filter(objects.says_when, self.sample(path)[0])]
        return any({"day", "days"} & set(names.words(key)) for key in keys)

    def _sample(self, path: Path) -> list[Object]:
        numbers = self.outline.groups[path].objects
        return [self.outline.members(n, 1) for n in numbers[:: max(1, len(numbers) // SAMPLE)]]


def _outermost(paths: list[Path]) -> list[Path]:
    known = set(paths)
    return [path for path in paths if not any(path[:size] in known for size in range(len(path)))]
