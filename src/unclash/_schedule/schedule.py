"""The public class. Its hot methods are in the compiled `ScheduleBase`."""

import copyreg
import reprlib
from collections.abc import Hashable, Iterable, Iterator, Mapping, MutableMapping
from itertools import islice
from types import MemberDescriptorType
from typing import TYPE_CHECKING, Any, Literal, Self, TypeVar

from unclash._native import NIL
from unclash._schedule import pickling, questions, views
from unclash._schedule.bases import ScheduleBase
from unclash._schedule.contents import Contents
from unclash._schedule.key_index import code_of
from unclash._schedule.loading import fill
from unclash._schedule.selected import Selected
from unclash._schedule.sources import Items, fill_from_columns
from unclash._schedule.store import Store
from unclash._times.errors import shown
from unclash._times.rule import Rule

if TYPE_CHECKING:
    from unclash._schedule.feed import Feed

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")

_SHOWN_ITEMS = 3
_DEFAULT_ENGINE = "blocked"


class Schedule(ScheduleBase, MutableMapping[K, tuple[T, T]]):
    """A mapping from keys to `(start, end)` that keeps a largest clash-free set of them selected.

    Ends are not included, unless `closed="both"`. `gap` is the turnaround time between two
    selected intervals. An update costs amortised O(log² n) on monotonic sets, and O(d log² n)
    where at most d intervals overlap. Costs here are those of the default `engine`.

    >>> room = Schedule({"workshop": (9, 17), "standup": (9, 10)})
    >>> room["lunch"] = (12, 13)
    >>> list(room.selected)
    ['standup', 'lunch']
    """

    __module__ = "unclash"

    if TYPE_CHECKING:

        @property
        def selected(self) -> Selected[K]: ...
        def __getitem__(self, key: K) -> tuple[T, T]: ...
        def __setitem__(self, key: K, interval: tuple[T, T]) -> None: ...
        def __delitem__(self, key: K) -> None: ...
        def __iter__(self) -> Iterator[K]: ...
        def __reversed__(self) -> Iterator[K]: ...

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        """Unpickling, and a subclass, may never call `__init__`."""
        self = super().__new__(cls)
        store = Store(Contents(Rule(), _DEFAULT_ENGINE))
        ScheduleBase.__init__(self, store, Selected(store))
        return self

    def __init__(
        self,
        items: Mapping[K, tuple[T, T]] | Iterable[tuple[K, tuple[T, T]]] = (),
        *,
        closed: Literal["left", "both"] = "left",
        gap: Any = None,
        engine: str = _DEFAULT_ENGINE,
    ) -> None:
        contents = Contents(Rule(closed, gap), engine)
        batch = Items().extend(items)
        fill(contents, batch.keys, batch.placed(contents.rule))
        self._replace(contents)

    @classmethod
    def from_arrays(cls, starts: Any, ends: Any, *, keys: Any = None, **options: Any) -> Self:
        """Build from lists, arrays or Series. The default keys are 0 to n - 1. O(n log n).

        >>> list(Schedule.from_arrays([0, 1, 4], [10, 2, 5]).selected)
        [1, 2]
        """
        self = cls(**options)
        contents = self._new_contents()
        fill_from_columns(contents, starts, ends, keys)
        self._replace(contents)
        return self

    @property
    def closed(self) -> Literal["left", "both"]:
        """`"left"` if ends are not included, or `"both"`."""
        return self._store.contents.rule.closed

    @property
    def gap(self) -> Any:
        """The turnaround time, as it was given."""
        return self._store.contents.rule.gap

    @property
    def engine(self) -> str:
        """The name of the algorithm."""
        return self._store.contents.engine_name

    # Questions

    def blocker(self, key: K) -> K | None:
        """The selected key that keeps this one out, or None if it is selected. O(log n).

        >>> Schedule({"day": (9, 17), "lunch": (12, 13)}).blocker("day")
        'lunch'
        """
        code = code_of(key)
        with self._store as contents:
            handle = contents.keys.find(key, code)
            if handle == NIL:
                raise KeyError(key)
            blocker: K | None = questions.blocker(contents, handle)
            return blocker

    def within(self, lo: T | None = None, hi: T | None = None) -> list[K]:
        """What the rule selects among the intervals inside a range. O(log n) a key.

        >>> Schedule({"a": (0, 4), "b": (3, 6)}).within(2, None)
        ['b']
        """
        with self._store as contents:
            return questions.within(contents, lo, hi)

    def count_within(self, lo: T | None = None, hi: T | None = None) -> int:
        """The length of `within(lo, hi)`, at the cost of an update."""
        with self._store as contents:
            return questions.count_within(contents, lo, hi)

    def gaps(self, lo: T | None = None, hi: T | None = None) -> list[tuple[T, T]]:
        """The stretches of a range that no selected interval occupies. O(log n + picks in it).

        `gap` is ignored. On a side left open with None, the endless stretch is left out.

        >>> Schedule({"a": (1, 3), "b": (6, 8)}).gaps(0, 10)
        [(0, 1), (3, 6), (8, 10)]
        """
        with self._store as contents:
            return questions.gaps(contents, lo, hi)

    def piercing_points(self) -> list[T]:
        """`end + gap` of each selected interval. O(answer).

        Every interval holds one of these points, which proves that no larger selection exists.

        >>> Schedule({"a": (0, 4), "b": (3, 6), "c": (5, 9)}).piercing_points()
        [4, 9]
        """
        with self._store as contents:
            return questions.piercing_points(contents)

    def watch(self) -> "Feed[K]":
        """A feed whose `poll()` says what entered and left the selection. O(selected) to make.

        >>> room = Schedule({"day": (9, 17)})
        >>> feed = room.watch()
        >>> room["lunch"] = (12, 13)
        >>> feed.poll()
        Changes(added=['lunch'], dropped=['day'])
        """
        from unclash._schedule.feed import Feed

        return Feed(self._store)

    # The rest of a dict

    def keys(self) -> views.Keys[K]:
        return views.Keys(self)

    def values(self) -> views.Values[tuple[T, T]]:
        return views.Values(self)

    def items(self) -> views.Items[K, tuple[T, T]]:
        return views.Items(self)

    def update(  # type: ignore[override]
        self,
        items: Mapping[K, tuple[T, T]] | Iterable[tuple[K, tuple[T, T]]] = (),
        /,
        **named: tuple[T, T],
    ) -> None:
        """Assign each item in turn; into an empty schedule, as one bulk build.

        The items are checked first, so one bad interval among them changes nothing.
        """
        batch = Items().extend(items).extend(named)
        rule = self._store.contents.rule
        placed = batch.placed(rule)
        if not self:
            loaded = self._new_contents()
            fill(loaded, batch.keys, placed)
            with self._store as contents:
                if contents.keys.count == 0 and contents.rule is rule and batch.keys:
                    self._store.replace(loaded)
                    return
        set(batch.keys)  # an unhashable key fails here, before the first assignment
        for key, start, end in zip(batch.keys, batch.starts, batch.ends, strict=True):
            self._store.assign(key, (start, end))

    def popitem(self) -> tuple[K, tuple[T, T]]:
        """Remove and return the item that was inserted last."""
        for key in reversed(self):
            return key, self.pop(key)
        raise KeyError("popitem(): the schedule is empty")

    def clear(self) -> None:
        """Remove every item, and give back the memory."""
        if self:
            self._replace(self._new_contents())

    def copy(self) -> Self:
        """An independent schedule with the same options, order and ages."""
        twin = type(self).__new__(type(self))
        with self._store as contents:
            twin._replace(contents.copy())
        twin._set_attributes(self._attributes())
        return twin

    __copy__ = copy

    def __getstate__(self) -> dict[str, Any]:
        with self._store as contents:
            return pickling.state_of(contents, self._attributes())

    def __setstate__(self, state: dict[str, Any]) -> None:
        contents, attributes = pickling.restored(state)
        self._replace(contents)
        self._set_attributes(attributes)

    def __reduce__(self) -> tuple[Any, ...]:
        return copyreg.__newobj__, (type(self),), self.__getstate__()  # type: ignore[attr-defined]

    @reprlib.recursive_repr()
    def __repr__(self) -> str:
        items = [f"{shown(key)}: {shown(self[key])}" for key in islice(self, _SHOWN_ITEMS)]
        items += [f"... {len(self)} in all"] * (len(self) > _SHOWN_ITEMS)
        arguments = [f"{{{', '.join(items)}}}"] if items else []
        arguments += [f"closed={self.closed!r}"] * (self.closed != "left")
        arguments += [f"gap={self.gap!r}"] * (self.gap is not None)
        arguments += [f"engine={self.engine!r}"] * (self.engine != _DEFAULT_ENGINE)
        return f"{type(self).__name__}({', '.join(arguments)})"

    def _attributes(self) -> dict[str, Any]:
        """Those that a user or a subclass has set, in slots too."""
        own_classes = set(type(self).__mro__) - set(Schedule.__mro__)
        members = {name: member for cls in own_classes for name, member in vars(cls).items()}
        slots = [name for name in members if isinstance(members[name], MemberDescriptorType)]
        return vars(self) | {name: getattr(self, name) for name in slots if hasattr(self, name)}

    def _set_attributes(self, attributes: dict[str, Any]) -> None:
        for name, value in attributes.items():
            object.__setattr__(self, name, value)

    def _new_contents(self) -> Contents:
        return Contents(self._store.contents.rule, self.engine)

    def _replace(self, contents: Contents) -> None:
        with self._store as old:
            self._store.replace(contents)
        del old  # only now, so that the finalisers of its keys can use the schedule
