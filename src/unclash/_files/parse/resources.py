"""The resources that rows hold: their names, from --by and --needs, and their capacities."""

import shlex
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from unclash._files.model.cells import Ints
from unclash._files.model.columns import Columns
from unclash._files.model.errors import WrongCallError, quoted, some_of
from unclash._files.model.intervals import resource_labels
from unclash._files.model.table import Table
from unclash._select.needs import Listing, Need
from unclash._select.resources import factorised, resource_codes
from unclash._spelling import names
from unclash._spelling.capacity import Capacity

MOST_NAMED = 5
# What people put between the names in a cell. A name itself may hold any but the first kind.
_SURE_MARKS = ";|\n\N{IDEOGRAPHIC COMMA}\N{FULLWIDTH COMMA}\N{FULLWIDTH SEMICOLON}"
_MARKS = (*_SURE_MARKS, *",/&+\N{ARABIC COMMA}", " and ")


def read_resources(table: Table, columns: list[int]) -> Ints | None:
    """A code for each row's resource. Spacing, and how an accent is encoded, do not count."""
    coded = []
    for column in columns:
        codes, texts, items = table.distinct(column)
        merged, labels = factorised([names.plain(text) for text in texts])
        codes = merged[codes]
        if "" in labels:
            table.faults.add(codes == labels.index(""), f"{table.title(column)} is empty")
        note_lookalikes(table, table.title(column), labels)
        if column != table.resource:
            _look_for_lists(table, column, texts, items)
        coded.append(codes)
    return resource_codes(coded, len(table)) if coded else None


def read_needs(table: Table, columns: Columns, split: str | None) -> tuple[Need, ...]:
    """What the sound rows need, for each kind of resource."""
    needs, mark = [], "\n" if split == r"\n" else split  # as a note shows a line break

    def listing(column: int) -> Listing:
        codes, _, items = table.distinct(column, np.flatnonzero(table.faults.sound))
        parts = (chain(*(item.split(mark) for item in each)) if mark else each for each in items)
        return codes, [list(filter(None, map(names.plain, each))) for each in parts]

    for alike in columns.needs:
        kind = "+".join(table.name(column) or f"column{column + 1}" for column in alike)
        needs.append(Need.of(kind, map(listing, alike)))
        labels = list(map(str, needs[-1].labels))
        note_lookalikes(table, quoted(kind), labels)
        if split is None and (found := _find_list(labels)):
            _note_list(table, quoted(kind), found[0], f"--split {shlex.quote(found[1])}")
    return tuple(needs)


def read_capacity(
    table: Table, by: list[int], resources: Ints | None, needs: Sequence[Need], capacity: Capacity
) -> int | dict[Any, int]:
    """One capacity for all resources, or a dict by resource code; with `needs`, by name."""
    if not capacity.named:
        return capacity.others or 1
    labels: dict[Any, tuple[str, ...]]
    if needs:
        labels = {label: (str(label),) for need in needs for label in need.labels}
    elif resources is None:
        raise WrongCallError("a --capacity for one resource needs --by, to name their column")
    else:
        rows = np.flatnonzero(table.faults.sound)
        labels = resource_labels(table, by, rows, resources[rows])
    found = {code: capacity.of(*parts) for code, parts in labels.items()}
    used = {capacity.name_for(*parts) for parts in labels.values()}
    table.notes.extend(
        f"--capacity names {quoted(name)}, which is no row's resource"
        for name in capacity.named
        if name not in used
    )
    if lacking := [", ".join(labels[code]) for code, lanes in found.items() if lanes is None]:
        raise WrongCallError(
            f"there is no capacity for {some_of(lacking, MOST_NAMED)}; add "
            f"--capacity {shlex.quote(lacking[0] + '=N')}, or a bare --capacity N for all the rest"
        )
    return {code: lanes for code, lanes in found.items() if lanes is not None}


def note_lookalikes(table: Table, title: str, labels: list[str], noun: str = "resources") -> None:
    seen: dict[str, str] = {}
    for label in labels:
        if (other := seen.setdefault(names.folded(label).rstrip(".,;:"), label)) != label:
            table.notes.append(
                f"{quoted(other)} and {quoted(label)} in {title} are not spelled "
                f"quite alike, and count as two {noun}"
            )
            return


def _find_list(labels: list[str]) -> tuple[str, str] | None:
    """A label that seems to list several resources, and the mark between them.

    Such a label shares a part with another. But `Ng, Ida` and `Ng, Bo` only share a surname. So
    with a mark that names may hold, the shared part must differ in its position, or the two labels
    in their number of parts.
    """
    everything = "".join(labels)
    for mark in (mark for mark in _MARKS if mark in everything):
        seen: dict[str, tuple[object, str]] = {}
        for label in labels:
            parts = list(filter(None, map(names.plain, label.split(mark))))
            for number, part in enumerate(parts):
                place = label if mark in _SURE_MARKS else (number, len(parts))
                other_place, other = seen.setdefault(part, (place, label))
                if place != other_place and mark in label + other:
                    return label if mark in label else other, mark
    return None


def _look_for_lists(table: Table, column: int, texts: list[str], items: list[list[str]]) -> None:
    flags = table.flag("--needs", column)
    example = next((text for text, each in zip(texts, items, strict=True) if len(each) > 1), None)
    if example is None and (found := _find_list(list(dict.fromkeys(texts)))):
        example, flags = found[0], f"{flags} --split {shlex.quote(found[1])}"
    if example is not None:
        _note_list(table, table.title(column), example, f"{flags} in place of its --by")


def _note_list(table: Table, title: str, label: str, flags: str) -> None:
    table.notes.append(
        f"{quoted(label)} in {title} counts as one resource; if it is several, pass {flags}"
    )
