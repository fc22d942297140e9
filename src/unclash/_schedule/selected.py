"""The view `Schedule.selected`."""

import operator
from collections.abc import Iterable, Iterator, Set
from itertools import islice
from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, TypeVar, overload

from unclash._native import EARLIEST, NIL
from unclash._schedule.bases import SelectedBase
from unclash._schedule.errors import key_name
from unclash._schedule.key_index import code_of
from unclash._times.errors import shown

K = TypeVar("K")

_SHOWN_KEYS = 5


class UnknownKeyError(ValueError, KeyError):
    """A missing key, which is an unselected one too."""

    __str__ = ValueError.__str__


class Selected(SelectedBase, Set[K]):
    """The selected keys of a schedule: a live, read-only set, in time order.

    `in`, `len`, indexing and `index` take amortised O(log n), and a step of iteration O(1).
    """

    __slots__ = ()

    if TYPE_CHECKING:

        def __iter__(self) -> Iterator[K]: ...
        def __reversed__(self) -> Iterator[K]: ...

    @overload
    def __getitem__(self, rank: SupportsIndex) -> K: ...
    @overload
    def __getitem__(self, rank: slice) -> list[K]: ...
    def __getitem__(self, rank: Any) -> Any:
        if isinstance(rank, slice):
            return self._slice(rank)
        rank = operator.index(rank)
        with self._store as contents:
            count = contents.engine.count()
            if not -count <= rank < count:
                raise IndexError(f"index {rank} is out of range: {count} keys are selected")
            return contents.keys.key_of(contents.engine.picks(rank % count, 1)[0])

    def index(self, key: K) -> int:
        """How many selected keys come before this one. `ValueError` if it is not selected."""
        code = code_of(key)
        with self._store as contents:
            handle = contents.keys.find(key, code)
            engine = contents.engine
            if handle != NIL and engine.is_selected(handle):
                return engine.count_between(EARLIEST, engine.end_of(handle)) - 1
        if handle == NIL:
            raise UnknownKeyError(f"{key_name(key)} is not in the schedule")
        raise ValueError(f"{key_name(key)} is not selected; blocker(key) says why")

    def _slice(self, part: slice) -> list[K]:
        with self._store as contents:
            engine = contents.engine
            ranks = range(engine.count())[part]
            if ranks and abs(ranks.step) == 1:
                handles = engine.picks(min(ranks[0], ranks[-1]), len(ranks))[:: ranks.step]
            else:
                handles = [engine.picks(rank, 1)[0] for rank in ranks]
            return contents.keys_of(handles)

    @classmethod
    def _from_iterable(cls, keys: Iterable[Any]) -> set[Any]:
        """`&`, `|`, `-` and `^` give a plain set, as they do on a dict's keys."""
        return set(keys)

    def __reduce__(self) -> NoReturn:
        raise TypeError("selected is a live view; copy or pickle list(schedule.selected) instead")

    def __repr__(self) -> str:
        keys = [shown(key) for key in islice(self, _SHOWN_KEYS)]
        more = [f"... {len(self)} in all"] if len(self) > _SHOWN_KEYS else []
        return f"<selected: [{', '.join(keys + more)}]>"
