"""The contents of a planner that takes the best first."""

from unclash import _native as native
from unclash._arrays import int64s
from unclash._mapping.contents import Contents
from unclash._planner import draft
from unclash._planner.contents import PlannerContents
from unclash._planner.terms import Terms
from unclash._repair.best_first import BestFirst
from unclash._repair.lineup import Lineup
from unclash._times import ticks
from unclash._times.rule import Rule
from unclash._weights import scale
from unclash._weights.scalars import Weight

_AHEAD = 16  # weights, whose cache misses are waited for together


class ByRank(PlannerContents):
    """The contents under `first`. If the plan gives up a repair, `refresh` solves everything."""

    def __init__(self, rule: Rule, capacity: int, first: str) -> None:
        self.ranking = BestFirst(capacity)  # the plan, by its own type
        super().__init__(rule, self.ranking, capacity)
        self.first = first
        self.highest_first = first == "highest"

    def options(self) -> dict[str, object]:
        return {"capacity": self.capacity, "first": self.first}

    def blank(self) -> Contents:
        return ByRank(self.rule, self.capacity, self.first)

    def offer(self, handle: int, weight: Weight, pinned: bool) -> int:
        rank, residue = scale.rank_of(weight, self.highest_first)
        self.weights.put(handle, weight, self.plan.is_selected(handle))
        self.plan.offer(handle, rank, residue, pinned)
        self.is_stale |= self.ranking.has_given_up
        return 0

    def withdraw(self, handle: int) -> int:
        self.weights.put(handle, 0, self.plan.is_selected(handle))
        self.ranking.withdraw(handle)
        self.is_stale |= self.ranking.has_given_up
        return 0

    def refresh(self) -> int:
        if self.ranking.has_given_up:
            lineup, ranks = self.ranking.unsettled()
            self._solve_among(lineup, ranks)
            self.count_flips(native.NIL, None)
        return PlannerContents.refresh(self)

    def solve(self, lineup: Lineup, wishes: memoryview, terms: Terms) -> int:
        self.plan.load(lineup.handles, lineup.starts, lineup.ends)
        ranks, is_few = int64s(lineup.count), lineup.count <= draft.FEW
        for index in range(lineup.count):
            self.weights.prefetch(lineup.handles[min(index + _AHEAD, lineup.count - 1)])
            handle, pinned = lineup.handles[index], wishes[index] == native.PINNED
            value = self.weights.as_float(handle)
            rank, residue = ticks.float_tick(value if self.highest_first else -value), None
            if not value:
                rank, residue = scale.rank_of(self.weights.get(handle), self.highest_first)
            ranks[index] = self.ranking.set_rank(handle, rank, residue, pinned)
            if is_few:
                self.plan.prepare(handle)
                self.plan.offer(handle, rank, residue, pinned)
                self.plan.flip_count = 0
        if self.ranking.has_given_up or not is_few:
            self._solve_among(lineup, ranks)
        self.take_plan(self.plan, lineup, None)
        return self.count_flips(native.NIL, None)

    def _solve_among(self, lineup: Lineup, ranks: memoryview) -> int:
        from unclash._planner.solving import best_first

        states = best_first(lineup, ranks, self.ranking.residues, self.plan.capacity)
        return self.ranking.adopt(lineup, states)
