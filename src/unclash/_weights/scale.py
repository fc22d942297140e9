"""From a user's weights to the int64s that a plan compares."""

import math
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from typing import Any

from unclash import _native as native
from unclash._times import ticks
from unclash._weights.scalars import Weight
from unclash._weights.tally import EXACT, Tally, nearest_float

CEILING = 2**60  # of the sum of the worths
_CEILING = CEILING
USUAL_EXPONENT = 4  # for weights that are not ints, while it is exact for them, as for money
_SMALL_SUM = 2**55  # of the worths, up to which a finer scale can be had
_AIM = 11 * _SMALL_SUM  # for that sum on a new scale, which leaves it room to grow
_FINE_BITS = 30  # a total of 2**30 for each rounded worth is off by under a part in 10**9
_LAST_EXACT_POWER = 22  # of ten, in a float
_SHORT_DIGITS = 15
_SHORT = 1e15  # no two decimals below this many units are the same float


class Scale:
    """The power of ten at which weights are compared, for the largest total.

    A positive weight's *worth* is `weight * 10**exponent`, rounded up.

    A float counts as the decimal that Python prints for it, so amounts of money stay exact, and
    0.1 and 0.2 tie with 0.3.

    A scale also keeps counts of the weights that are on it, from which `is_coarse` follows.
    """

    def __init__(self, exponent: int) -> None:
        self.exponent = exponent
        self.power = 10.0**exponent if 0 <= exponent <= _LAST_EXACT_POWER else math.inf
        self.claims = 0  # how many weights there are
        self.giants = 0  # how many of those are worth the ceiling or more
        self.rounded = 0  # how many are rounded
        self.lengthy = 0  # how many of these have over 15 digits, and so may never be exact
        self.high_sum = self.low_sum = 0  # of the bits of the worths that are below the ceiling

    def copy(self) -> "Scale":
        twin = Scale(self.exponent)
        twin.claims, twin.rounded, twin.lengthy = self.claims, self.rounded, self.lengthy
        twin.giants, twin.high_sum, twin.low_sum = self.giants, self.high_sum, self.low_sum
        return twin

    def made_usual(self) -> "Scale | None":
        """The same weights on the usual scale, if they are whole numbers with room to go there."""
        factor = 10**USUAL_EXPONENT
        is_large = self.high_sum + (self.low_sum >> 32) >= (_AIM >> 32) // factor
        if self.exponent != 0 or self.rounded or self.giants or is_large:
            return None
        usual = Scale(USUAL_EXPONENT)
        usual.claims, usual.low_sum = self.claims, ((self.high_sum << 32) + self.low_sum) * factor
        return usual

    def count(self, weight: Any, sign: int) -> int:
        """Count a positive weight in (1) or out (-1). Returns its worth, or at most CEILING."""
        if type(weight) is int and self.exponent == 0 and weight < CEILING:
            return self._count_worth(weight, sign)
        is_plain = type(weight) is float or (type(weight) is int and weight < 10**15)
        worth = self.count_float(weight, sign) if is_plain else 0
        return worth or self._count_worth(self._exact_worth(weight, sign), sign)

    def count_float(self, value: float, sign: int) -> int:
        """As `count`, with no object. Returns 0, and counts nothing, if floats are too narrow."""
        if value * self.power >= _SHORT:
            return 0
        units = native.truncated(value * self.power + 0.5)
        back = units / self.power
        if back != value:
            self.rounded += sign
            self.lengthy += sign * _is_lengthy(value, self.power)
        return self._count_worth(units + (back < value), sign)

    def _count_worth(self, worth: int, sign: int) -> int:
        self.claims += sign
        if worth == _CEILING:
            self.giants += sign
        else:
            self.high_sum += sign * (worth >> 32)
            self.low_sum += sign * (worth & native.bits_below(32))
        return worth

    def _exact_worth(self, weight: Weight, sign: int) -> int:
        exact = self._scaled(weight)
        whole = exact.to_integral_value(ROUND_CEILING, EXACT)
        if whole != exact:
            self.rounded += sign
            self.lengthy += sign * (len(exact.normalize(EXACT).as_tuple().digits) > _SHORT_DIGITS)
        return int(whole) if whole < CEILING else CEILING

    def _scaled(self, weight: Weight) -> Decimal:
        decimal = Decimal(repr(weight) if type(weight) is float else weight)
        return EXACT.scaleb(decimal, self.exponent)

    def whole_worth(self, weight: Weight) -> int:
        """A weight's worth, however far above the ceiling."""
        return int(self._scaled(weight).to_integral_value(ROUND_CEILING, EXACT))

    def is_coarse(self, total: int, has_giants: bool) -> bool:
        """Whether a finer scale is both needed and possible, given the worth of the selection.

        One is needed if rounding could cost a part in 10**9 of that total, or if it might make
        every weight exact. One is possible if the worths that could be selected have a small sum.
        Unless giants keep them out, none of those is above the total.
        """
        if not (self.rounded and total) or (self.lengthy and total >> _FINE_BITS >= self.rounded):
            return False
        is_small = self.high_sum + (self.low_sum >> 32) < _SMALL_SUM >> 32
        return is_small or (not has_giants and total <= _SMALL_SUM // self.claims)

    def weight(self, worth: int, like: Tally) -> Weight:
        """The greatest weight that is worth no more than `worth`, in the type of `like`'s sum."""
        exact = worth * Fraction(10) ** -self.exponent
        if like.float_count:
            nearest = nearest_float(exact.numerator, exact.denominator)
            is_above = nearest == math.inf or Fraction(repr(nearest)) > exact
            return math.nextafter(nearest, 0) if is_above else nearest
        if exact.denominator == 1:
            return Decimal(exact.numerator) if like.decimal_count else exact.numerator
        return EXACT.scaleb(worth, -self.exponent).normalize(EXACT)


def _is_lengthy(value: float, power: float) -> bool:
    """Whether no decimal of up to 15 digits and 22 places is this float.

    `power` is a power of ten by which the value stays below 10**15.
    """
    while power < 1e22 and value * power < 0.1 * _SHORT:
        power *= 10
    return native.truncated(value * power + 0.5) / power != value


def finest_exponent(weights: Tally) -> int:
    """The exponent of the finest scale that leaves the sum of these positive weights room to grow.

    Whole numbers are never rounded while their sum is below the ceiling.
    """
    total = weights.exact()
    if not total:
        return 0
    digits = math.log10(total.numerator) - math.log10(total.denominator)
    exponent = math.floor(math.log10(_AIM) - digits)
    return max(exponent, 0) if total < CEILING else exponent


def rank_of(weight: Any, highest_first: bool) -> tuple[int, Any]:
    """For best first: an int64 that rises with merit, and the residue that breaks its ties."""
    residue: Any
    if type(weight) is float or (type(weight) is int and -(10**15) < weight < 10**15):
        nearest, residue = weight, 0
    else:
        nearest = float(Decimal(weight))
        held = Decimal.from_float(nearest if math.isfinite(nearest) else 0)
        residue = EXACT.subtract(weight, held) if highest_first else EXACT.subtract(held, weight)
    return ticks.float_tick(nearest if highest_first else -nearest), residue
