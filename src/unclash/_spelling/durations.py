"""Lengths of time as people write them: 90m, 1.5 Hours, 1h 30min, PT1H30M, 01:30:00, 1-02:00:00."""

import re
from fractions import Fraction

from unclash._spelling.letters import with_ascii_digits
from unclash._spelling.numbers import GroupingError
from unclash._times.kinds import DAY, HOUR, MINUTE, SECOND

UNITS = {
    name: length
    for length, names in {
        1: "ns nanos nanosecond nanoseconds",
        10**3: "us \u00b5s \u03bcs micros microsecond microseconds",
        10**6: "ms msec msecs millis millisecond milliseconds",
        SECOND: "s sec secs second seconds",
        MINUTE: "m min mins minute minutes",
        HOUR: "h hr hrs hour hours",
        DAY: "d day days night nights",
        7 * DAY: "w wk wks week weeks",
    }.items()
    for name in names.split()
}

_AMOUNT = r"[0-9]{1,24}(?:[.,][0-9]{1,24})?|[.,][0-9]{1,24}"
_TERM = re.compile(rf"({_AMOUNT}) ?([^\W\d_]+)\.?(?:,? ?and |,? )?")
_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?(?:[.,]([0-9]{1,24}))?")
_ISO = re.compile(
    rf"p(?=.)(?:({_AMOUNT})w)?(?:({_AMOUNT})d)?"
    rf"(?:t(?=.)(?:({_AMOUNT})h)?(?:({_AMOUNT})m)?(?:({_AMOUNT})s)?)?"
)
SLURM_DAYS = re.compile(r"([0-9]{1,9})-(?=[0-9]{1,2}:)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
NO_LENGTH = "is not a length of time; write it like 90m, 1.5 hours or 01:30:00"


class NoUnitError(ValueError):
    """A duration lacks its unit: 15 could be minutes or days, and 1:30 hours or minutes."""


def nanoseconds(
    text: str, *, unit: int | None = None, colon_unit: int | None = None, decimal: str | None = None
) -> int:
    """The length that `text` spells. A `ValueError` completes the sentence "The text ...".

    `unit` is that of a bare number, and `colon_unit` that of the 1 in 1:30.
    """
    text = " ".join(with_ascii_digits(text).lower().split())
    if text.startswith(("-", "\u2212")):
        raise ValueError("is negative")
    length = _length(text, unit, colon_unit, decimal)
    if length.denominator != 1:
        raise ValueError("is not a whole number of nanoseconds")
    return int(length)


def decimal_marks(text: str) -> set[str]:
    """The marks in `text` that cannot be thousands separators."""
    amounts = (amount for amount in re.findall(_AMOUNT, text) if not _GROUPED.fullmatch(amount))
    return {mark for amount in amounts for mark in ".," if mark in amount}


def _length(text: str, unit: int | None, colon_unit: int | None, decimal: str | None) -> Fraction:
    if re.fullmatch(rf"(?:{_AMOUNT})(?:e[-+]?[0-9]{{1,2}})?", text):
        if unit is None and text.strip("0.,"):
            raise NoUnitError("has no unit")
        return _amount(text, decimal) * (unit or 0)
    if iso := _ISO.fullmatch(text):
        terms = zip(iso.groups("0"), "wdhms", strict=True)
        return Fraction(sum(Fraction(n.replace(",", ".")) * UNITS[name] for n, name in terms))

    if days := SLURM_DAYS.match(text):
        text = f"{days[1]}d {text[days.end() :]}"

    total, position, last_unit = Fraction(0), 0, None
    while (term := _TERM.match(text, position)) and term[2] in UNITS:
        last_unit = UNITS[term[2]]
        total += _amount(term[1], decimal) * last_unit
        position = term.end()
    rest = text[position:]
    if last_unit and not rest:
        return total
    if last_unit == HOUR and re.fullmatch("[0-5][0-9]", rest):  # 1h30
        return total + int(rest) * MINUTE
    clock = _CLOCK.match(rest)
    suffix = rest[clock.end() :].strip() if clock else ""
    if clock and last_unit in (None, DAY) and (not suffix or UNITS.get(suffix) in (HOUR, MINUTE)):
        return total + _clock(clock, UNITS.get(suffix, HOUR if last_unit else colon_unit))
    raise ValueError(NO_LENGTH)


def _amount(text: str, decimal: str | None) -> Fraction:
    if grouped := _GROUPED.fullmatch(text):
        if decimal is None:
            raise GroupingError
        if decimal != grouped[1]:
            return Fraction(text.replace(grouped[1], ""))
    return Fraction(text.replace(",", "."))


def _clock(clock: re.Match[str], colon_unit: int | None) -> Fraction:
    first, second, third, fraction = clock.groups()
    part = Fraction(f"0.{fraction or 0}") * SECOND
    if third:
        return int(first) * HOUR + int(second) * MINUTE + int(third) * SECOND + part
    unit = MINUTE if fraction else colon_unit
    if unit not in (HOUR, MINUTE):
        raise NoUnitError("could be hours and minutes, or minutes and seconds")
    return int(first) * unit + int(second) * (unit // 60) + part
