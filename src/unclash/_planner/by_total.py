"""The contents of a planner that seeks the largest total, and when it needs another scale."""

import math
from typing import Any

from unclash import _native as native
from unclash._arrays import int32s
from unclash._mapping.contents import Contents
from unclash._mapping.errors import key_name
from unclash._planner.contents import PlannerContents
from unclash._planner.draft import MOST_HELD, Draft
from unclash._planner.request import TooHeavyError
from unclash._planner.terms import Terms
from unclash._repair.largest_total import LargestTotal
from unclash._repair.lineup import Lineup
from unclash._times.errors import shown
from unclash._times.rule import Rule
from unclash._weights.scalars import Weight
from unclash._weights.scale import CEILING, USUAL_EXPONENT, Scale

_CEILING = CEILING
_MOST_RETRIED = 2  # shelved intervals; more are placed by solving everything again
# A repair costs at most one search of everything, and solving again costs one for each lane. So a
# new scale is taken in place if it needs no more repairs than there are lanes, and these few.
SPARE_REPAIRS = 8  # tests shrink it
_TOO_HEAVY = "whole weights must add up to less than 2**60; use a coarser unit, or floats"


class ByTotal(PlannerContents):
    """The contents for the largest total.

    Weights are compared as whole *worths* on a scale, whose sum must stay below a ceiling.

    Two kinds of interval stay off the scale. A *giant* is worth the ceiling or more, and so more
    than all the others together. The plan *holds* it like a pin, which is exact while the giants
    fit among the pins. An interval that pins keep out is *shelved*, as idle, if the sum has no
    room for it.

    The scale becomes coarser if the other worths reach the ceiling, or the giants do not fit or
    are too many. It becomes finer as `Scale.is_coarse` says. Both follow from the intervals and
    the present exponent alone, so a copy, a pickle or another process makes the same changes.
    `refresh` makes them at the start of the next call, so that no edit fails after it is made.
    """

    def __init__(self, rule: Rule, capacity: int) -> None:
        self.totals = LargestTotal(capacity)  # the plan, by its own type
        super().__init__(rule, self.totals, capacity)
        self.scale = Scale(0)
        self.held: dict[int, None] = {}  # sets of handles, in a quarter of a set's memory
        self.shelved: dict[int, None] = {}
        self.unsure: list[int] = []  # shelved handles that the pins may no longer keep out
        self.must_solve = False

    def options(self) -> dict[str, object]:
        return {"capacity": self.capacity, "first": None}

    def blank(self) -> Contents:
        return ByTotal(self.rule, self.capacity)

    def load_like(
        self, model: Any, handles: memoryview, starts: memoryview, reaches: memoryview
    ) -> int:
        other = model
        self.scale, self.must_solve = other.scale.copy(), other.must_solve
        self.held, self.shelved = dict(other.held), dict(other.shelved)
        self.unsure = list(other.unsure)
        return PlannerContents.load_like(self, model, handles, starts, reaches)

    def exponent(self) -> int | None:
        return self.scale.exponent

    # Pins, which the plan cannot tell from giants

    def is_pinned(self, handle: int) -> bool:
        is_fixed = self.plan.states[handle] == native.PINNED
        return is_fixed and not (self.held and handle in self.held)

    def pins_in_the_way(self, start: int, reach: int, ignored: int) -> list[int]:
        crowd = self.plan.crowd_of_pins(start, reach, ignored)
        if not (crowd and self.held):
            return crowd
        try:
            for giant in self.held:
                self.plan.states[giant] = native.IN
            return self.plan.crowd_of_pins(start, reach, ignored)
        finally:
            for giant in self.held:
                self.plan.states[giant] = native.PINNED

    def _among(self, handles: dict[int, None], start: int, reach: int) -> list[int]:
        """Those of the handles whose intervals overlap a range."""
        plan = self.plan
        return [one for one in handles if plan.start_of(one) < reach and start < plan.end_of(one)]

    def price(self, start: int, reach: int) -> Any:
        if self.pins_in_the_way(start, reach, native.NIL):
            return math.inf
        if not (self.held and self.plan.crowd_of_pins(start, reach, native.NIL)):
            return self.scale.weight(self.totals.price(start, reach), self.weights.positive)
        giants = self._among(self.held, start, reach)
        if len(giants) == 1:
            lost = self.scale.whole_worth(self.weights.get(giants[0]))
            lost += self.totals.price_without(giants[0], start, reach)
            return self.scale.weight(lost, self.weights.positive)
        draft = self._draft({})  # only a scale that takes the giants can choose between them
        draft.take_scale(draft.fitting_exponent({}))
        return draft.scale.weight(self._solved(draft).price(start, reach), self.weights.positive)

    # Edits

    def check_weight(self, handle: int, key: object, weight: Weight) -> int:
        if type(weight) is int and self.weights.positive.ints + weight >= CEILING:
            old = self.weights.get(handle)
            leaving = old if type(old) is int and old > 0 else 0
            if self.weights.positive.ints - leaving + weight >= CEILING:
                cause = f"{shown(weight)} is too heavy, as {_TOO_HEAVY}"
                raise TooHeavyError(f"{key_name(key)}: {cause}")
        return 0

    def withdraw(self, handle: int) -> int:
        return self.offer(handle, 0, False)

    def offer(self, handle: int, weight: Weight, pinned: bool) -> int:
        plan, was_pinned = self.totals, self.is_pinned(handle)
        if not was_pinned and self.weights.is_positive(handle):
            self.scale.count(self.weights.get(handle), -1)
        worth = self._count_in(weight) if not pinned and weight > 0 else 0
        if self.held or self.shelved:
            self._review_outsiders(handle, was_pinned, pinned)
        if plan.worth_sum - plan.worths[handle] + worth >= _CEILING or (worth and self.must_solve):
            worth, pinned = 0, self._set_aside(handle, worth == _CEILING)
        self.weights.put(handle, weight, plan.is_selected(handle))
        plan.offer(handle, worth, None, pinned)
        self.must_solve |= plan.is_near_overflow()
        self.is_stale |= self.must_solve or len(self.unsure) > 0 or self._may_need_scale()
        return 0

    def _count_in(self, weight: Weight) -> int:
        """Returns the weight's worth. One that is no int takes whole numbers to the usual scale."""
        if self.scale.exponent == 0 and type(weight) is not int:
            usual = self.scale.made_usual()
            if usual is not None:
                self.scale = usual
                self.must_solve |= not self.totals.shift_point(USUAL_EXPONENT)
        return self.scale.count(weight, 1)

    def _set_aside(self, handle: int, is_giant: bool) -> bool:
        """Keep an interval off the scale. Returns whether it is held, and not shelved."""
        plan = self.plan
        start, reach = plan.start_of(handle), plan.end_of(handle)
        if self.pins_in_the_way(start, reach, handle):
            holds = False
        elif is_giant and len(self.held) < MOST_HELD:
            holds = not plan.crowd_of_pins(start, reach, handle)
            self.must_solve |= not holds
        else:
            # Until the scale changes, this leaves the selection that a tie must not disturb.
            holds = plan.is_selected(handle) or plan.room_from(start, reach) == start
            self.must_solve = True
        (self.held if holds else self.shelved)[handle] = None
        return holds

    def _review_outsiders(self, handle: int, was_pinned: bool, pinned: bool) -> int:
        """Before an edit, shelve the giants under a new pin, or retry what an old pin frees."""
        self.held.pop(handle, None)
        self.shelved.pop(handle, None)
        start, reach = self.plan.start_of(handle), self.plan.end_of(handle)
        if was_pinned and not pinned:
            self.unsure += self._among(self.shelved, start, reach)
        elif pinned and self.plan.crowd_of_pins(start, reach, handle):
            for giant in self._among(self.held, start, reach):
                self.prepare(giant)
                self.shelved[giant] = self.held.pop(giant)
                self.unsure.append(giant)
                self.plan.offer(giant, 0, None, False)
                self.count_flips(native.NIL, None)
        return 0

    # The scale

    def _may_need_scale(self) -> bool:
        if not self.scale.claims:
            return self.scale.exponent != 0
        return self.scale.exponent < 0 or self.scale.is_coarse(self.totals.total, bool(self.held))

    def _is_coarse(self) -> bool:
        """Whether to refine the scale. Whole numbers whose sum fits are never left rounded."""
        if self.scale.is_coarse(self.totals.total, bool(self.held)):
            return True
        rounds_wholes = self.scale.exponent < 0 and self.scale.rounded > 0 and self.totals.total > 0
        return rounds_wholes and self.weights.positive.exact() + self.scale.claims < CEILING

    def refresh(self) -> int:
        self.must_solve |= len(self.unsure) > _MOST_RETRIED
        while self.unsure and not self.must_solve:
            if self.unsure[0] in self.shelved:
                self.pin(self.unsure[0], False)
            del self.unsure[0]
        if self.must_solve:
            self._rescale(self._draft({}), self.scale.exponent)
        if self._is_coarse():
            self._refine()
        if not self.scale.claims:
            self.scale = Scale(0)
        return PlannerContents.refresh(self)

    def _refine(self) -> int:
        """Go to a scale that suits all but the giants."""
        draft = self._draft({})
        if self.scale.exponent >= USUAL_EXPONENT:  # which would round a weight, as this one does
            return self._rescale(draft, draft.finest_exponent(self.held))
        return self._rescale(draft, draft.fitting_exponent(self.held))

    def impose(self, sides: dict[int, bool], exponent: int | None) -> bool:
        self.refresh()
        changed = [handle for handle in sides if self.plan.is_selected(handle) != sides[handle]]
        if exponent is not None and exponent != self.scale.exponent:
            draft = self._draft(sides)
            self._rescale(draft, exponent)
            self.refresh()
            draft.lineup = self.plan.lineup()
            changed = [one for one in changed if self.is_pinned(one)] or draft.strays(self.totals)
        for handle in changed:
            self.prepare(handle)
        self.plan.finish()
        is_best = self.totals.exchange(changed)
        self.count_flips(native.NIL, None)
        return is_best

    # All the intervals at once

    def solve(self, lineup: Lineup, wishes: memoryview, terms: Terms) -> int:
        positive, exponent = self.weights.positive, terms.exponent
        if positive.ints >= CEILING:
            raise TooHeavyError(f"the weights are too heavy, as {_TOO_HEAVY}")
        draft = Draft(lineup, self.weights, wishes, self.plan.capacity)
        if exponent is None:
            is_whole = not (positive.float_count or positive.decimal_count)
            exponent = 0 if is_whole else draft.fitting_exponent({})
        draft.take_scale(exponent)
        self.plan.load(lineup.handles, lineup.starts, lineup.ends)
        draft.fill(self.totals, terms.selected is not None)
        self.take_plan(self.totals, lineup, None)
        self._adopt(draft, self.totals)
        if terms.exponent is not None:
            if self.scale.exponent != terms.exponent:
                raise ValueError("its weights do not fit its scale")
            if terms.selected is not None and draft.strays(self.totals):
                raise ValueError("its selection does not fit, or is not a best one")
        return self.refresh()

    def _draft(self, sides: dict[int, bool]) -> Draft:
        """Draft the present intervals, with a wish for the present selection as `sides` changes it.

        A search of the plan overwrites the draft's lineup.
        """
        plan, lineup = self.plan, self.plan.lineup()
        wishes, has_sides = int32s(lineup.count), bool(sides)
        for index in range(lineup.count):
            handle = lineup.handles[index]
            wishes[index] = max(native.OUT, plan.states[handle])
            if (has_sides or wishes[index] == native.PINNED) and not self.is_pinned(handle):
                is_in = sides.get(handle, wishes[index] >= native.IN)
                wishes[index] = native.IN if is_in else native.OUT
        return Draft(lineup, self.weights, wishes, plan.capacity)

    def _rescale(self, draft: Draft, exponent: int) -> int:
        """Go to the scale of that exponent, or to a coarser one if that is too fine."""
        draft.take_scale(exponent)
        if self._repair_onto(draft):
            return self._adopt(draft, self.totals)
        plan = self._solved(draft)
        self.take_plan(plan, draft.lineup, self.plan)
        return self._adopt(draft, plan)

    def _repair_onto(self, draft: Draft) -> bool:
        """Shift the plan's worths and prices to the draft's scale, and correct the rounded worths.

        Returns False if everything must be solved again instead. That includes the case where the
        selection changes before the last correction, since the change may have been needless.
        """
        plan, most = self.totals, self.plan.capacity + SPARE_REPAIRS
        if max(self.scale.rounded, draft.scale.rounded) > most:
            return False
        if not plan.shift_point(draft.scale.exponent - self.scale.exponent):
            return False
        self.scale, self.must_solve, self.is_stale = draft.scale, True, True
        corrections = draft.corrections(plan, most)
        if corrections is None:
            return False
        for place in range(len(corrections)):
            handle, worth = corrections[place]
            self.prepare(handle)
            plan.offer(handle, worth, None, False)
            self.held.pop(handle, None)
            if plan.is_near_overflow() or (plan.flip_count and place < len(corrections) - 1):
                self.count_flips(native.NIL, None)
                draft.lineup = plan.lineup()
                return False
        plan.finish()
        return True

    def _solved(self, draft: Draft) -> LargestTotal:
        """Solve the draft into a new plan. The present one stays whole, in case that fails."""
        plan = LargestTotal(self.capacity)
        plan.share_tree(self.plan)
        draft.fill(plan, True)
        return plan

    def _adopt(self, draft: Draft, plan: LargestTotal) -> int:
        """Take the draft's scale, on which the plan now has a best selection."""
        self.totals, self.scale, self.must_solve = plan, draft.scale, False
        self.held, self.shelved = draft.held, draft.shelved
        self.unsure.clear()
        return self.count_flips(native.NIL, None)
