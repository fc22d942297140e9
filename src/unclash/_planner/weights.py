"""Each interval's weight, as the user gave it."""

import math
from typing import Any

from unclash import _native as native
from unclash import _pool as pool
from unclash._arrays import int32s
from unclash._times import placed
from unclash._weights.scalars import Weight
from unclash._weights.scale import Scale
from unclash._weights.tally import BatchSum, Tally

_MANY = 128  # weights, from which a batch is quicker than adding each
_NOT_PLAIN = math.nan
_SHORT = 10**15  # a float holds any smaller int


class PlanWeights:
    """The weight of each handle. An int64 needs no object, and a free handle weighs 0."""

    def __init__(self) -> None:
        self.wholes = pool.int64s(0)  # EARLIEST where the weight is an object
        self.objects: list[Any] = []  # stops short where the rest would be None
        self.positive = Tally()
        self.selected = Tally()  # the owner keeps this up to date

    def reserve(self, handle: int) -> int:
        if handle >= len(self.wholes):
            self.wholes = pool.grown64(self.wholes, max(handle + 1, 2 * len(self.wholes), 4))
        return 0

    def prefetch(self, handle: int) -> None:
        native.prefetch64(self.wholes, handle)

    def get(self, handle: int) -> Any:
        whole = self.wholes[handle]
        return self.objects[handle] if whole == native.EARLIEST else whole

    def as_float(self, handle: int) -> float:
        """The weight, if it is a float or an int of up to 15 digits, and else 0."""
        whole = self.wholes[handle]
        if whole != native.EARLIEST:
            return 1.0 * whole if -_SHORT < whole < _SHORT else 0.0
        weight = self.objects[handle]
        return weight if type(weight) is float else 0.0

    def is_positive(self, handle: int) -> bool:
        value = self.as_float(handle)
        return value > 0 if value else bool(self.get(handle) > 0)

    def count_on(self, scale: Scale, handle: int) -> int:
        """Count a weight in on a scale, and return its worth. One that is not positive has none."""
        value = self.as_float(handle)
        worth = scale.count_float(value, 1) if value > 0 else 0
        return scale.count(self.get(handle), 1) if not worth and self.is_positive(handle) else worth

    def load(self, handles: memoryview, weights: list[Weight], count: int) -> int:
        """Fill the handles from 1 to `count`. Of the rows that share one, the last counts."""
        self.reserve(count)
        for row in range(len(handles)):
            self._store(handles[row], weights[row])
        positive, found = int32s(count), 0
        for handle in range(1, count + 1):
            positive[found] = handle
            found += self.is_positive(handle)
        return self.add_to(self.positive, positive, found)

    def _store(self, handle: int, weight: Any) -> int:
        whole = native.as_int64(weight) if type(weight) is int else native.EARLIEST
        if whole == native.EARLIEST or handle < len(self.objects):
            placed.keep_at(self.objects, handle, weight if whole == native.EARLIEST else None)
        self.wholes[handle] = whole
        return 0

    def put(self, handle: int, weight: Weight, is_selected: bool) -> int:
        old = self.get(handle)
        self._store(handle, weight)
        if old > 0:
            self.positive.add(old, -1)
        if weight > 0:
            self.positive.add(weight, 1)
        if is_selected:
            self.selected.add(old, -1)
            self.selected.add(weight, 1)
        return 0

    def add_to(self, tally: Tally, handles: memoryview, count: int) -> int:
        """Add the first `count` handles' weights to a tally. A negated handle is subtracted."""
        batch = BatchSum() if count >= _MANY else None
        for index in range(count):
            sign = 1 if handles[index] > 0 else -1
            handle = sign * handles[index]
            if batch is None:
                tally.add(self.get(handle), sign)
            elif self.wholes[handle] != native.EARLIEST:
                batch.add_int(self.wholes[handle], sign)
            elif type(self.objects[handle]) is float:
                batch.add_float(self.objects[handle], sign)
            else:
                tally.add(self.objects[handle], sign)
        return 0 if batch is None else batch.pour_into(tally)

    def copy(self) -> "PlanWeights":
        twin = PlanWeights()
        twin.wholes = pool.copied64(self.wholes, len(self.wholes))
        twin.objects = list(self.objects)
        twin.positive, twin.selected = self.positive.copy(), self.selected.copy()
        return twin


def are_plain(weights: list[Any], pins: list[Any]) -> bool:
    """Whether each weight is an int or a finite float, and each pin a bool."""
    for weight in weights:
        value = weight if type(weight) is float else 0.0 if type(weight) is int else _NOT_PLAIN
        if value - value != 0:
            return False
    others = 0
    for pin in pins:
        others += type(pin) is not bool
    return not others
