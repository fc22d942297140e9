"""One resource's intervals, in the fastest plan that the desk's settings allow."""

from collections.abc import Callable, Iterator
from typing import Any

from unclash import _native as native
from unclash._desk.records import Entry, Key, Record
from unclash._desk.settings import BY_RULE, BY_SCHEDULE, Settings
from unclash._mapping import key_index
from unclash._mapping.contents import Contents
from unclash._mapping.feed import MappingFeed
from unclash._mapping.guard import Guard
from unclash._mapping.loading import fill
from unclash._planner.by_rank import ByRank
from unclash._planner.by_total import ByTotal
from unclash._planner.terms import Terms
from unclash._schedule.contents import ScheduleContents
from unclash._times.placed import Placed
from unclash._weights.tally import Tally

_NO_FLIPS: list[Key] = []


def blank_contents(settings: Settings, way: int, capacity: int) -> Contents:
    if way == BY_SCHEDULE:
        return ScheduleContents(settings.rule, settings.get("engine"))
    first = "highest" if way == BY_RULE else settings.get("first")
    if first is None:
        return ByTotal(settings.rule, capacity)
    return ByRank(settings.rule, capacity, first)


def refilled(old: Any, new: Contents) -> Contents:
    """Fill blank contents from others, and keep the selection wherever it is still a best one."""
    handles, starts, reaches = old.columns()
    order = list(handles)
    terms = None
    if type(new) is not ScheduleContents:
        has_terms = type(old) is not ScheduleContents
        terms = Terms(
            [old.weights.get(handle) if has_terms else 1 for handle in order],
            [has_terms and old.is_pinned(handle) for handle in order],
            [old.selector.is_selected(handle) for handle in order],
        )
    kept = [old.kept_for(handle) for handle in order] if old.kept else []
    fill(new, old.keys_of(order), Placed(old.axis, starts, reaches, kept, []), terms)
    return new


class Resource:
    """A plan whose keys are identities, and what the desk has last counted of it.

    A small one that was loaded among many has no plan until `build` is called.
    """

    def __init__(self, name: str, way: int, contents: Contents | None) -> None:
        self.name = name  # in the form in which it was first given
        self.way, self.is_schedule = way, way == BY_SCHEDULE
        self.guard: Any = None if contents is None else Guard(contents, "desk")
        self.build: Callable[[], None] | None = None
        self.seats: Any = None  # its `Seats`, if it has rooms
        self.count = 0
        self.exponent = 0  # of its scale, as the settings have it
        self.summed: Tally | None = None  # its part in the desk's total
        self.is_unsummed = False
        self.priced: Guard | None = None  # a twin that knows prices, where the plan does not
        self._feed: MappingFeed | None = None

    def replace(self, way: int, contents: Contents) -> None:
        self.way, self.guard = way, Guard(contents, "desk")
        self.is_schedule = way == BY_SCHEDULE
        self.priced = self._feed = None

    # Edits

    def put(self, identity: Key, start: Any, end: Any, weight: Any, pinned: bool) -> bool:
        """Add or change an interval. Return whether it was there with these very times."""
        guard = self.guard
        contents = guard.contents
        handle = contents.keys.find(identity, key_index.code_of(identity))
        axis, span, old_start, old_reach = contents.axis, None, 0, 0
        if handle != native.NIL:
            old_start = contents.selector.start_of(handle)
            old_reach = contents.selector.end_of(handle)
            span = contents.span(handle) if axis.blurs_ends else None
        fields = (start, end) if self.is_schedule else (start, end, weight, pinned)
        guard.assign(identity, fields)
        if self.priced is not None:
            self.priced.assign(identity, (start, end, weight, pinned))
        if handle == native.NIL:
            return False
        contents = guard.contents
        if span is None and contents.axis is axis:
            plan = contents.selector
            return bool(old_start == plan.start_of(handle) and old_reach == plan.end_of(handle))
        return bool((span or axis.span(old_start, old_reach, None)) == contents.span(handle))

    def remove(self, identity: Key) -> None:
        self.guard.remove(identity)
        if self.priced is not None:
            self.priced.remove(identity)

    def listen(self) -> None:
        """From now on, let `take_flips` tell who changes sides."""
        if not self.is_schedule:
            if self.guard.contents.log.flipped is None:
                self.guard.contents.log.flipped = []
        elif self._feed is None:
            self._feed = MappingFeed(self.guard)

    def stop_listening(self) -> None:
        """Stop listing a plan's flips. A schedule's feed stays, as it is costly to make anew."""
        self.guard.contents.log.flipped = None

    def take_flips(self) -> list[Key]:
        """Return the keys that have changed sides since the last call, and maybe the edited one."""
        if self._feed is not None:
            added, dropped = self._feed.poll()
            return list(added + dropped)
        log = self.guard.contents.log
        flipped = log.flipped
        if not flipped:
            return _NO_FLIPS
        log.flipped = []
        if len(flipped) == 1:
            return list(flipped)
        odd: dict[Key, bool] = {}
        for identity in flipped:
            if not odd.pop(identity, False):
                odd[identity] = True
        return list(odd)

    # Questions

    def handle_of(self, identity: Key) -> int:
        """Return the key's handle, or NIL."""
        handle: int = self.guard.contents.keys.find(identity, key_index.code_of(identity))
        return handle

    def is_selected(self, identity: Key) -> bool:
        return bool(self.guard.is_selected(identity))

    def count_selected(self) -> int:
        """Count the selected keys, after any change of scale that an edit has left pending."""
        return int(self.guard.count_selected())

    def record(self, identity: Key, entry: Entry) -> Record:
        contents, handle = self.guard.contents, self.handle_of(identity)
        start, end = contents.interval(handle)
        selected = contents.selector.is_selected(handle)
        if self.is_schedule:
            return Record(entry, start, end, 1, False, selected, None)
        planner = contents
        room = None if self.seats is None else self.seats.room_of(identity)
        weight, pinned = planner.weights.get(handle), planner.is_pinned(handle)
        return Record(entry, start, end, weight, pinned, selected, room)

    def twins_of(self, identity: Key, side: int) -> Iterator[Key]:
        """Yield the keys with the same two ends that entered before (-1) or after (1) this one."""
        handle = self._twin_beside(self.handle_of(identity), side)
        while handle != native.NIL:
            yield self.guard.contents.keys.key_of(handle)
            handle = self._twin_beside(handle, side)

    def _twin_beside(self, handle: int, side: int) -> int:
        tree = self.guard.contents.overlaps().tree
        own = tree.position_of(handle)
        other = tree.stepped(own, side)
        if other == native.NIL or tree.starts[other] != tree.starts[own]:
            return native.NIL
        return int(tree.items[other]) if tree.ends[other] == tree.ends[own] else native.NIL

    def picks(self) -> list[Key]:
        """Return the selected keys, in the rule's order."""
        contents = self.guard.contents
        count = contents.selector.count()
        handles = contents.selector.more_picks(0, native.NIL, count, True) if count else []
        picks: list[Key] = contents.keys_of(handles)
        return picks

    def tally(self) -> Tally:
        """Return a sum of the selected weights that later edits leave alone."""
        if self.is_schedule:
            tally = Tally()
            tally.add(self.count, 1)
            return tally
        planner = self.guard.contents
        copy: Tally = planner.weights.selected.copy()
        return copy

    def scale_exponent(self) -> int:
        if self.is_schedule:
            return 0
        planner = self.guard.contents
        return planner.exponent() or 0
