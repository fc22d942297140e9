"""A new plan for the largest total, made from all the intervals at once."""

from unclash import _native as native
from unclash._arrays import int32s, int64s
from unclash._planner.weights import PlanWeights
from unclash._repair.largest_total import LargestTotal
from unclash._repair.lineup import Lineup
from unclash._weights.scale import CEILING, USUAL_EXPONENT, Scale, finest_exponent

# More giants than this are no outliers, and get a coarser scale. Stored scales rely on it, so a
# release may never lower it.
MOST_HELD = 64
FEW = 48  # intervals, which are offered one by one sooner than NumPy could be called
LONG_PICK = 64  # ends under a pick, up to which its prices are too near to need trimming
_AHEAD = 16  # weights, whose cache misses are waited for together
_CEILING = CEILING


class Draft:
    """A trial of scales for a set of intervals, which then solves them on one scale.

    `wishes` holds PINNED for a pin, IN for an interval to keep selected wherever that is a best
    choice, and OUT for the rest. A *claim* is an interval with a positive weight and no pin. It is
    *hopeless* if pins fill a time under it. See `ByTotal` for `held` and `shelved`.
    """

    def __init__(
        self, lineup: Lineup, weights: PlanWeights, wishes: memoryview, capacity: int
    ) -> None:
        self.lineup, self.weights, self.wishes, self.capacity = lineup, weights, wishes, capacity
        self.hopeless = self.lineup.over_crowds(wishes, native.PINNED, capacity)
        self.worths, self.states = int64s(self.lineup.count), int32s(self.lineup.count)
        self.scale = Scale(0)
        self.held: dict[int, None] = {}
        self.shelved: dict[int, None] = {}

    def fitting_exponent(self, giants: dict[int, None]) -> int:
        """Choose the usual exponent, which leaves much room, unless it would round a claim."""
        usual, finest = Scale(USUAL_EXPONENT), self.finest_exponent(giants)
        for index in range(self.lineup.count):
            if self.wishes[index] != native.PINNED:
                self.weights.count_on(usual, self.lineup.handles[index])
            if usual.rounded:
                return finest
        return min(finest, USUAL_EXPONENT)

    def finest_exponent(self, giants: dict[int, None]) -> int:
        """The finest scale's exponent for the claims, other than hopeless ones and held giants."""
        left_out, count, tally = int32s(self.lineup.count), 0, self.weights.positive.copy()
        for index in range(self.lineup.count):
            if self.wishes[index] == native.PINNED or self.hopeless[index]:
                left_out[count] = -self.lineup.handles[index]
                count += self.weights.is_positive(self.lineup.handles[index])
        for handle in giants:
            tally.add(self.weights.get(handle), -1)
        self.weights.add_to(tally, left_out, count)
        return finest_exponent(tally)

    def take_scale(self, exponent: int) -> int:
        """Take the scale of that exponent, or a coarser one if that is too fine for the claims."""
        while not self._try_scale(exponent):
            exponent = min(exponent - 1, self.finest_exponent({}))
        return 0

    def _try_scale(self, exponent: int) -> bool:
        """Give each claim its worth on a scale. Returns False if the scale is too fine for them."""
        self.scale, self.held, self.shelved = Scale(exponent), {}, {}
        hopeful_sum, whole_sum, most_held = 0, 0, MOST_HELD
        for index in range(self.lineup.count):
            self.weights.prefetch(self.lineup.handles[min(index + _AHEAD, self.lineup.count - 1)])
            handle, worth, state = self.lineup.handles[index], 0, native.PINNED
            if self.wishes[index] != native.PINNED:
                worth = self.weights.count_on(self.scale, handle)
                state = native.OUT if worth else native.IDLE
            if worth == _CEILING and not self.hopeless[index]:
                self.held[handle] = None
                worth, state = 0, native.PINNED
            self.worths[index], self.states[index] = worth, state
            whole_sum = min(whole_sum + worth, _CEILING)
            hopeful_sum += 0 if self.hopeless[index] else worth
            if hopeful_sum >= _CEILING or len(self.held) > most_held:
                return False
        for index in range(self.lineup.count if whole_sum == _CEILING else 0):
            if self.hopeless[index] and self.worths[index]:
                self.shelved[self.lineup.handles[index]] = None
                self.worths[index], self.states[index] = 0, native.IDLE
        return not (self.held and self.lineup.excess_pins(self.states, self.capacity))

    def corrections(self, plan: LargestTotal, most: int) -> list[tuple[int, int]] | None:
        """List the handles whose terms in the plan differ from this draft's, with their worths.

        Those that lose worth come first, which keeps the sum below the ceiling on the way. Those
        that may come in are last. Returns None if there are over `most`, or if one becomes a pin.
        """
        found: list[tuple[tuple[bool, bool], tuple[int, int]]] = []
        for index in range(self.lineup.count):
            handle, worth = self.lineup.handles[index], self.worths[index]
            is_pin, was_pin = (
                self.states[index] == native.PINNED,
                plan.states[handle] == native.PINNED,
            )
            if worth != plan.worths[handle] or is_pin != was_pin:
                if is_pin or len(found) == most:
                    return None
                turn = worth > plan.worths[handle], not plan.is_selected(handle)
                found.append((turn, (handle, worth)))
        return [correction for _, correction in sorted(found)]

    def strays(self, plan: LargestTotal) -> list[int]:
        """List the handles that are not on their wished side in the plan."""
        return [
            self.lineup.handles[index]
            for index in range(self.lineup.count)
            if (plan.states[self.lineup.handles[index]] >= native.IN)
            != (self.wishes[index] >= native.IN)
        ]

    def fill(self, plan: LargestTotal, has_wishes: bool) -> int:
        """Solve into a plan whose intervals have no terms. With no wishes, ties are `select`'s."""
        lineup = self.lineup
        if has_wishes and lineup.count <= FEW and self._offer_in_turn(plan):
            return 0
        from unclash._planner.solving import largest_total

        wishes = self.wishes if has_wishes else None
        states, prices, may_trim = largest_total(
            lineup, self.worths, self.states, wishes, self.capacity
        )
        longest = plan.adopt(lineup, self.worths, states, prices)
        return plan.trim_all() if may_trim and longest > LONG_PICK else 0

    def _offer_in_turn(self, plan: LargestTotal) -> bool:
        """Offer the pins, then those wished for, then the rest, so that a tie keeps the wishes.

        Returns False, and leaves the plan to be overwritten, if the prices grow too large.
        """
        plan.prepare(native.NIL)
        for turn in range(native.PINNED, native.IDLE, -1):
            for index in range(self.lineup.count):
                if max(self.wishes[index], self.states[index]) == turn:
                    handle, is_pin = self.lineup.handles[index], turn == native.PINNED
                    plan.offer(handle, self.worths[index], None, is_pin)
                    plan.flip_count = 0
                    if plan.is_near_overflow():
                        return False
        plan.finish()
        return True
