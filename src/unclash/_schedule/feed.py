"""What entered and left the selection, at the cost of what changed."""

import weakref
from collections.abc import Iterator
from typing import Any, Generic, NamedTuple, NoReturn, TypeVar

from sortedcontainers import SortedDict

from unclash._native import EARLIEST, NIL
from unclash._schedule.changes import Changes
from unclash._schedule.contents import Contents
from unclash._schedule.journal import Journal
from unclash._schedule.store import Store
from unclash._times.kinds import Span

K = TypeVar("K")


class _Pick(NamedTuple):
    reach: int
    key: Any
    span: Span


class Feed(Generic[K]):
    """Holds the selection as it last reported it, and a journal of the edits since."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._journal = Journal()
        self._reported: SortedDict[int, _Pick] = SortedDict()
        with store as contents:
            self._record([], _all_picks(contents))
            store.journals.append(self._journal)
        weakref.finalize(self, store.journals.remove, self._journal).atexit = False

    def poll(self) -> Changes[K]:
        """The keys that on balance entered and left the selection since the last poll.

        Amortised O(log n) for each update and each change. Apply `dropped` first.
        """
        with self._store as contents:
            if self._journal.reaches is None:
                old, new = list(self._reported.values()), _all_picks(contents)
            else:
                old, new = self._around(contents, sorted(self._journal.reaches))
            changes = Changes(_keys_only_in(new, old), _keys_only_in(old, new))
            self._record(old, new)
        return changes

    def _around(self, contents: Contents, edits: list[int]) -> tuple[list[_Pick], list[_Pick]]:
        """Walk both selections from each edit, until they are free at the same time again.

        The picks that reach less far than an edit cannot have been changed by it.
        """
        old: list[_Pick] = []
        new: list[_Pick] = []
        agreed_until = EARLIEST
        for edit in edits:
            if edit <= agreed_until:
                continue
            free_at = next(self._reported.irange(maximum=edit - 1, reverse=True), EARLIEST)
            old_picks = map(self._reported.__getitem__, self._reported.irange(minimum=edit))
            new_picks = _picks_from(contents, free_at)
            was, now = next(old_picks, None), next(new_picks, None)
            while was and now and was.reach != now.reach:
                if was.reach < now.reach:
                    old.append(was)
                    was = next(old_picks, None)
                else:
                    new.append(now)
                    now = next(new_picks, None)
            old += [was] if was else []
            new += [now] if now else []
            if not (was and now):
                return [*old, *old_picks], [*new, *new_picks]
            agreed_until = now.reach
        return old, new

    def _record(self, old: list[_Pick], new: list[_Pick]) -> None:
        if len(old) == len(self._reported):
            self._reported.clear()
        else:
            for pick in old:
                del self._reported[pick.reach]
        self._reported.update({pick.reach: pick for pick in new})
        self._journal.reaches, self._journal.reported = set(), len(self._reported)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a feed cannot be copied or pickled; call watch() for another")


def _pick(contents: Contents, handle: int) -> _Pick:
    return _Pick(
        contents.engine.end_of(handle), contents.keys.key_of(handle), contents.span(handle)
    )


def _all_picks(contents: Contents) -> list[_Pick]:
    return [_pick(contents, handle) for handle in contents.engine.picks(0, contents.engine.count())]


def _picks_from(contents: Contents, free_at: int) -> Iterator[_Pick]:
    while (handle := contents.engine.first_from(free_at)) != NIL:
        pick = _pick(contents, handle)
        free_at = pick.reach
        yield pick


def _keys_only_in(picks: list[_Pick], others: list[_Pick]) -> list[Any]:
    spans = {other.key: other.span for other in others}
    return [pick.key for pick in picks if spans.get(pick.key) != pick.span]
