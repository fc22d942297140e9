"""A planner's contents: the selector is a plan, and each handle also has a weight."""

from typing import Any

from unclash import _native as native
from unclash._arrays import int32s
from unclash._mapping.contents import Contents, Fields
from unclash._planner.request import Request, checked_request
from unclash._planner.terms import Terms, terms_of_fields
from unclash._planner.weights import PlanWeights
from unclash._repair.lineup import Lineup
from unclash._repair.plan import Plan
from unclash._repair.queues import Queues
from unclash._select.errors import OverbookedError, overbooked
from unclash._times import placed
from unclash._times.axis import Kept
from unclash._times.rule import Rule
from unclash._trees.btree import BTree
from unclash._trees.overlaps import Overlaps
from unclash._weights.scalars import Weight


class PlannerContents(Contents):
    """What both kinds of planner hold. Every check of an edit comes before its first change.

    Work that needs much memory, or that can be interrupted, is left to `refresh`. Further edits
    may come before that call, but no question may.
    """

    def __init__(self, rule: Rule, plan: Plan, capacity: int) -> None:
        super().__init__(rule, plan, capacity)
        self.plan = plan
        self.weights = PlanWeights()
        self.queues: Queues | None = None  # until a slot is crowded
        self.crowded = native.NIL  # a handle in a slot whose queue `refresh` should form

    # What each way of selecting implements

    def check_weight(self, handle: int, key: object, weight: Weight) -> int:
        """Raise if the handle cannot be given this weight."""
        return 0

    def offer(self, handle: int, weight: Weight, pinned: bool) -> int:
        """Give an interval of the plan new terms. It sets `is_stale` if it leaves work undone."""
        raise NotImplementedError

    def withdraw(self, handle: int) -> int:
        """Make an interval idle, with a weight of 0, so that it can be removed."""
        raise NotImplementedError

    def solve(self, lineup: Lineup, wishes: memoryview, terms: Terms) -> int:
        """Select among the intervals of a bulk build, whose weights are in place and whose pins
        fit. Each wish is PINNED, IN if `terms` has the interval selected, or else OUT.
        """
        raise NotImplementedError

    def exponent(self) -> int | None:
        """The power of ten at which weights are compared, or None if there is no scale.

        Beside the rows and the selection, it is all that must be kept to restore these contents.
        """
        return None

    def impose(self, sides: dict[int, bool], exponent: int | None) -> bool:
        """Put these handles in or out of the selection, on the scale of that exponent.

        Returns whether that makes a best selection that fits. If not, some best selection is left.
        On the present scale, for which None also stands, the cost follows `sides`. No `refresh`
        is pending afterwards.
        """
        self.refresh()
        return not [one for one in sides if self.plan.is_selected(one) != sides[one]]

    # Values

    def fields_of(self, key: object, value: Any) -> Fields:
        is_tuple = type(value) is tuple or type(value) is Request
        if is_tuple and (len(value) == 3 or (len(value) == 4 and type(value[3]) is bool)):
            weight = value[2]
            if type(weight) is int or (type(weight) is float and weight - weight == 0):
                return tuple(value)
        return checked_request(key, value)

    def value(self, handle: int) -> object:
        start, end = self.interval(handle)
        return Request(start, end, self.weights.get(handle), self.is_pinned(handle))

    def is_pinned(self, handle: int) -> bool:
        return self.plan.states[handle] == native.PINNED

    def pins_in_the_way(self, start: int, reach: int, ignored: int) -> list[int]:
        """Pins that fill the capacity at one time in a range, if any do."""
        return self.plan.crowd_of_pins(start, reach, ignored)

    # Editing

    def enter(
        self, handle: int, key: object, start: int, reach: int, kept: Kept, fields: Fields
    ) -> int:
        return self._assign(handle, key, start, reach, kept, fields, False)

    def move(self, handle: int, start: int, reach: int, kept: Kept, fields: Fields) -> int:
        self.weights.prefetch(handle)
        self.plan.prefetch_move(handle, start, reach)
        return self._assign(handle, self.keys.key_of(handle), start, reach, kept, fields, True)

    def pin(self, handle: int, pinned: bool) -> int:
        start, reach = self.plan.start_of(handle), self.plan.end_of(handle)
        fields = None, None, self.weights.get(handle), pinned
        return self.move(handle, start, reach, self.kept_for(handle), fields)

    def _assign(
        self,
        handle: int,
        key: object,
        start: int,
        reach: int,
        kept: Kept,
        fields: Fields,
        moves: bool,
    ) -> int:
        weight = fields[2] if len(fields) > 2 else 1
        pinned = len(fields) > 3 and fields[3]
        self.weights.reserve(handle)
        if pinned and (pins := self.pins_in_the_way(start, reach, handle)):
            raise self._overbooked(pins, key, self.axis.interval(start, reach, kept)[0], start)
        self.check_weight(handle, key, weight)
        self.prepare(handle)
        stays = (
            moves
            and reach == self.plan.end_of(handle)
            and start == self.plan.start_of(handle)
            and not (self.axis.blurs_ends and self.ends_differ(kept, self.kept_for(handle)))
        )
        placed.keep_at(self.kept, handle, kept)
        if moves and not stays:
            self._take_out(handle)
        if not stays:
            self.plan.insert(handle, start, reach)
            if self.queues is not None:
                self.queues.note_arrival(handle)
        self.offer(handle, weight, pinned)
        self.count_flips(handle, key)
        if self.plan.is_in_a_crowd(handle):
            self.crowded, self.is_stale = handle, True
        return self.plan.finish()

    def vacate(self, handle: int) -> int:
        self.prepare(handle)
        self._take_out(handle)
        return self.plan.finish()

    def prepare(self, handle: int) -> int:
        """Do what an edit of this handle needs memory for. `plan.finish` must follow."""
        if self.queues is not None:
            self.queues.reserve(handle)
            self.queues.release(handle)
        return self.plan.prepare(handle)

    def _take_out(self, handle: int) -> int:
        self.withdraw(handle)
        self.count_flips(native.NIL, None)
        if handle == self.crowded:
            self.crowded = native.NIL
        return self.plan.remove(handle)

    def count_flips(self, edited: int, key: object) -> int:
        """Take note of the plan's flips. `key` is that of `edited`, which may be new."""
        plan, log, count = self.plan, self.log, self.plan.flip_count
        plan.flip_count = 0
        self.weights.add_to(self.weights.selected, plan.flips, count)
        if log.watchers and count > len(log.ring):
            log.note_everywhere()
        elif log.watchers:
            for index in range(count):
                log.note(plan.end_of(max(plan.flips[index], -plan.flips[index])))
        if log.flipped is not None:
            for index in range(count):
                handle = max(plan.flips[index], -plan.flips[index])
                log.flipped.append(key if handle == edited else self.keys.key_of(handle))
        return 0

    def refresh(self) -> int:
        """Form a pending queue. Requires a best selection, which a subclass must restore first."""
        if self.crowded != native.NIL:
            if self.queues is None:
                self.queues = Queues(self.plan)
            self.queues.form(self.plan.start_of(self.crowded), self.plan.end_of(self.crowded))
        self.crowded, self.is_stale = native.NIL, False
        return 0

    def _overbooked(
        self, pins: list[int], key: object, time: object, start: int
    ) -> OverbookedError:
        latest_start, latest = max([(self.plan.start_of(pin), pin) for pin in pins])
        time = time if start >= latest_start else self.interval(latest)[0]
        return overbooked([key, *self.keys_of(pins)], self.capacity, "key", time=time)

    # Bulk builds

    def load(self, handles: memoryview, starts: memoryview, reaches: memoryview, terms: Any) -> int:
        row_handles, terms = terms
        terms = terms if isinstance(terms, Terms) else terms_of_fields(terms)
        lineup = Lineup(handles, starts, reaches)
        if {len(terms.weights), len(terms.pinned)} != {len(row_handles)} or (
            terms.selected is not None and len(terms.selected) != len(row_handles)
        ):
            raise ValueError("its lists differ in length")
        self.weights.load(row_handles, terms.weights, lineup.count)
        wishes = self._wishes(lineup, row_handles, terms.pinned, terms.selected)
        if pins := lineup.excess_pins(wishes, self.plan.capacity):
            _, last = max([(starts[index], index) for index in pins])
            time, _ = self.axis.interval(starts[last], reaches[last], self.kept_for(handles[last]))
            keys = self.keys_of(sorted([handles[index] for index in pins]))
            raise overbooked(keys, self.capacity, "key", time=time)
        if terms.exponent is not None and terms.selected is not None:
            self._require_pins_selected(terms.pinned, terms.selected)
        return self.solve(lineup, wishes, terms)

    def _wishes(
        self, lineup: Lineup, row_handles: memoryview, pins: list[bool], picks: list[bool] | None
    ) -> memoryview:
        """Make each interval's wish for `solve`.

        Of the rows that share a handle, the last counts.
        """
        by_handle, wishes = int32s(lineup.count + 1), int32s(lineup.count)
        for row in range(len(row_handles)):
            wish = native.IN if picks is not None and picks[row] else native.OUT
            by_handle[row_handles[row]] = native.PINNED if pins[row] else wish
        for index in range(lineup.count):
            wishes[index] = by_handle[lineup.handles[index]]
        return wishes

    def _require_pins_selected(self, pins: list[bool], picks: list[bool]) -> int:
        for row in range(len(pins)):
            if pins[row] and not picks[row]:
                raise ValueError("its selection leaves out a pin")
        return 0

    def take_plan(self, plan: Plan, lineup: Lineup, old: Plan | None) -> int:
        """Adopt a plan that has just been solved. Its flips become its changes from `old`."""
        queues, first, starts, ends = None, 0, lineup.starts, lineup.ends
        for index in range(lineup.count):
            if starts[index] != starts[first] or ends[index] != ends[first]:
                first = index
            if index - first == plan.crowd:
                queues = Queues(plan) if queues is None else queues
                queues.form(starts[index], ends[index])
        plan.flip_from(old)
        self.selector = self.plan = plan
        self.queues, self.crowded = queues, native.NIL
        return 0

    def load_like(
        self, model: Any, handles: memoryview, starts: memoryview, reaches: memoryview
    ) -> int:
        other = model
        self.weights, self.is_stale = other.weights.copy(), other.is_stale
        self.plan.imitate(other.plan)
        self.plan.load(handles, starts, reaches)
        self.queues = None if other.queues is None else other.queues.copy(self.plan)
        return 0

    # Questions

    def total(self) -> Weight:
        return self.weights.selected.value()

    def overlaps(self) -> Overlaps:
        return self.plan.listing

    def picks_near(self, low: int, high: int) -> list[int]:
        count = self.plan.gather(low, high, native.IN, native.NIL)
        picks = [self.plan.found.handles[index] for index in range(count)]
        return picks if self.queues is None else self.queues.in_order(picks)

    def room_from(self, start: int, reach: int) -> int:
        return self.plan.room_from(start, reach)

    def compare_from(self, reported: BTree, edit: int, old: list[int], new: list[int]) -> int:
        """Compare only the picks with this very reach, since every change of sides is logged."""
        old += reported.ending_at(edit)
        picks = [one for one in self.plan.tree.ending_at(edit) if self.plan.is_selected(one)]
        new += picks if self.queues is None else self.queues.in_order(picks)
        return edit
