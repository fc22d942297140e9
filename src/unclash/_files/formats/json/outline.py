"""Where the objects of a JSON document lie, found without keeping any of them decoded."""

import json
import re
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from unclash._files.formats.json import objects
from unclash._files.formats.json.objects import STRING, Object
from unclash._files.model import limits
from unclash._files.model.cells import Ints
from unclash._files.model.errors import BadDataError, line_after

Path = tuple[str, ...]  # the keys that lead to a value; arrays add nothing to it
NO_PARENT = -1

_TO_A_BRACKET = re.compile(rb'(?:[^][{}"]++|%b)*+' % STRING)
_STRINGS = re.compile(STRING)
_SCALAR = re.compile(rb'%b|[^\s,"]++' % STRING)
_SPACE = re.compile(r"\s*")


@dataclass
class Group:
    """The objects that have one path, by their numbers."""

    objects: "array[int]" = field(default_factory=lambda: array("q"))
    is_listed: bool = False  # whether they stand in arrays
    # In those arrays, the stretches that hold other values: the start, the end and the parent.
    stretches: list[tuple[int, int, int]] = field(default_factory=list)


class Outline:
    """The place of each object, numbered in order. The text may be several values, as jq prints."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.starts, self.ends, self.parents = array("q"), array("q"), array("q")
        self.paths: list[Path] = []
        self.groups: dict[Path, Group] = {}
        self._scan()
        self._check_syntax()

    def members(self, number: int, levels: int) -> Object:
        """The object's members as text, without arrays or objects more than `levels` below it."""
        text = self.data[self.starts[number] : self.ends[number]].decode(errors="replace")

        def pruned(row: Object, levels: int) -> Object:
            return {
                key: pruned(value, levels - 1) if isinstance(value, dict) else value
                for key, value in row.items()
                if not isinstance(value, list) and (levels or not isinstance(value, dict))
            }

        found: Object = _decoder(lambda row: pruned(row, levels)).decode(text)
        return found

    def ancestors(self, number: int) -> Iterator[int]:
        """The object, and then each that lies around it."""
        while number != NO_PARENT:
            yield number
            number = self.parents[number]

    def rows(self, paths: list[Path]) -> Ints:
        """The start, end, parent and index in `paths` of each value under those paths, in order."""
        known, parts = [np.asarray(each) for each in (self.starts, self.ends, self.parents)], []
        for place, path in enumerate(paths):
            own = np.asarray(self.groups[path].objects)
            parts.append(np.stack([*(each[own] for each in known), np.full(len(own), place)]))
            if strays := [(*stray, place) for stray in self._strays(path)]:
                parts.append(np.transpose(strays))
        rows: Ints = np.concatenate(parts, axis=1)
        return rows[:, np.argsort(rows[0])]

    def _strays(self, path: Path) -> Iterator[tuple[int, int, int]]:
        """The start, end and parent of each value in the path's arrays that is not an object."""
        for start, end, parent in self.groups[path].stretches:
            yield from ((*x.span(), parent) for x in _SCALAR.finditer(self.data, start, end))

    def _scan(self) -> None:
        data, groups, at = self.data, self.groups, 0
        # For each open bracket: its path, the innermost object, and whether it is an array.
        path: Path = ()
        parent, in_array = NO_PARENT, True
        stack: list[tuple[Path, int, bool]] = []
        while (end := _TO_A_BRACKET.match(data, at).end()) < len(data):  # type: ignore[union-attr]
            if in_array and data[at:end].strip(b" \t\r\n,"):
                groups.setdefault(path, Group()).stretches.append((at, end, parent))
            if data[end] in b"[{":
                stack.append((path, parent, in_array))
                if len(stack) > limits.JSON_DEPTH:
                    raise objects.too_deep(line_after(data[:end]))
                if not in_array:
                    strings = _STRINGS.findall(data, at, end)
                    path = (*path, _key(strings[-1]) if strings else "")
                if data[end] == ord("{"):
                    group = groups.get(path) or groups.setdefault(path, Group())
                    group.is_listed |= in_array and (len(stack) > 1 or bool(group.objects))
                    group.objects.append(len(self.starts))
                    self.parents.append(parent)
                    parent = len(self.starts)
                    self.starts.append(end)
                    self.ends.append(end)
                    self.paths.append(path)
                in_array = data[end] == ord("[")
            elif stack:
                if not in_array:
                    self.ends[parent] = end + 1
                path, parent, in_array = stack.pop()
            at = end + 1

    def _check_syntax(self) -> None:
        text, decoder, at = self.data.decode(errors="replace"), _decoder(lambda _: None), 0
        try:
            while (at := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
                at = decoder.raw_decode(text, at)[1]
        except json.JSONDecodeError as error:
            raise BadDataError(
                f"it is not valid JSON ({objects.complaint(error)}); "
                "if it was cut short, export it again",
                f"line {error.lineno}",
            ) from None


def _decoder(hook: Callable[[Object], object]) -> json.JSONDecoder:
    """A decoder that leaves numbers as text, so that none is too long."""
    return json.JSONDecoder(object_hook=hook, parse_int=str, parse_float=str)


def _key(typed: bytes) -> str:
    try:
        return str(json.loads(typed)) if b"\\" in typed else typed[1:-1].decode(errors="replace")
    except ValueError:  # the check of the syntax will say where
        return ""
