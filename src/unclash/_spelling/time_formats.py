"""The codes of `strptime`, as a pattern over shapes.

`strptime` itself is no use here: it reads 130 under %H%M as 13:00, refuses 2400, drops nanoseconds,
and takes one cell at a time.
"""

import re
from functools import lru_cache

from unclash._spelling.letters import LETTER, plain, with_ascii_digits

_SHORTHANDS = {
    "F": "%Y-%m-%d",
    "D": "%m/%d/%y",
    "x": "%m/%d/%y",
    "c": "%a %b %d %H:%M:%S %Y",
    "T": "%H:%M:%S",
    "X": "%H:%M:%S",
    "R": "%H:%M",
    "r": "%I:%M:%S %p",
    "e": "%d",
    "k": "%H",
    "l": "%H",
    "I": "%H",
    "B": "%b",
    "h": "%b",
    "A": "%a",
    "P": "%p",
}
_NUMBERS = {  # the field, and its digits
    "Y": ("year", 4),
    "y": ("year", 2),
    "m": ("month", 2),
    "d": ("day", 2),
    "j": ("ordinal", 3),
    "G": ("year", 4),
    "V": ("week", 2),
    "u": ("weekday", 1),
    "H": ("hour", 2),
    "M": ("minute", 2),
    "S": ("second", 2),
}
_OTHERS = {
    "f": r"(?P<fraction>0{1,9}+)(?P<excess>0+)?",
    "b": rf"(?P<name>{LETTER}{{3,12}})\.?",
    "a": rf"{LETTER}{{2,12}}\.?",
    "p": r"(?P<half>[ap])(?:\.? ?m)?\.?",
    "z": r"(?:(?P<utc>z)|(?P<sign>[-+])(?P<zone_hour>00)(?::?(?P<zone_minute>00))?)",
    "Z": r"(?:(?P<zone>[a-z_]+(?:/[a-z_-]+)+)|(?P<abbreviation>[a-z]{1,4}))",
    "*": "[^ ]+",  # any one word, which is skipped; strptime has no such code
    "%": "%",
}
# Each key needs one of the codes in its value, or else different times would be read as one.
_NEEDS = {"a": "djV", "u": "V", "G": "V", "d": "mb", "p": "H", "f": "S"}
_INSTEAD = {"a": "; --read Mon=2024-01-01 gives a weekday a date", "d": "; %j counts days alone"}
_CODE = re.compile(r"%[-#]?(.?)", re.DOTALL)


@lru_cache(64)
def pattern_of(time_format: str) -> re.Pattern[str]:
    """The pattern for a format's shapes. A `ValueError` completes the sentence "The text ..."."""
    parts = _CODE.split(_expanded(time_format).strip())
    texts, codes = parts[::2], parts[1::2]
    _check(texts, codes)
    is_packed = not any(texts) and all(code in _NUMBERS for code in codes)
    pattern = _literal(texts[0])
    for n, code in enumerate(codes):
        if code not in _NUMBERS:
            pattern += _OTHERS[code]
        else:
            field, width = _NUMBERS[code]
            follows_digits = n and not texts[n] and codes[n - 1] in _NUMBERS
            least, most = width if follows_digits or field == "year" else 1, width
            if not n and not is_packed and code in "HMS":
                most = 6  # the time since some origin, as in 75:30
            pattern += f"(?P<{field}>0{{{least},{most}}})"
        pattern += _literal(texts[n + 1])
    if is_packed and codes == ["H", "M"]:  # as a number, 00:05 is 5
        pattern = "(?P<hour>0{0,2}?)(?P<minute>00?)"
    if is_packed:  # and as a float, 5.0
        pattern += r"(?:\.(?P<excess>0))?"
    try:
        return re.compile(f" *+{pattern} *+")
    except re.error:
        raise ValueError("gives one part of a time twice") from None


def check_format(time_format: str) -> None:
    """Raise a `ValueError` that completes the sentence "The text ...", unless it can be used."""
    first, *_ = formats = side_formats(time_format) or ("",)
    for each in formats:
        pattern_of(each)
    if first != time_format and not _CODE.split(first)[-1]:
        raise ValueError("gives one part of a time twice")


def side_formats(time_format: str | None) -> tuple[str, ...]:
    """The formats that a start or an end may have, given a --time-format.

    They are the whole format and its clock time, whose date may stand in another column. A format
    that repeats a code describes a range, and gives the formats of its start and of its end.
    """
    expanded, seen = _expanded(time_format or ""), set()
    for code in _CODE.finditer(expanded):
        if code[1] in seen and code[1] not in "*%":
            return expanded[: code.start()], expanded[code.start() :]
        seen.add(code[1])
    return tuple(filter(None, (time_format, _halves(time_format or "")[1])))


def up_to_joint(shape: str, time_format: str) -> int:
    """How far the format of a range's start matches, with the text that ends it; or 0."""
    has_joint = bool(_CODE.split(time_format)[-1])
    return found.end() if has_joint and (found := pattern_of(time_format).match(shape)) else 0


def day_formats(time_format: str | None) -> tuple[str, ...]:
    """The formats that a column of dates may have. In such a column, 20260304 is a date."""
    time_format = time_format and side_formats(time_format)[0]
    date = _halves(time_format or "")[0]
    return (time_format, date, "%Y%m%d") if time_format and date else ("%Y%m%d",)


def _halves(time_format: str) -> tuple[str, str]:
    expanded = _expanded(time_format)
    cut = clock.start() if (clock := re.search("%[HMS]", expanded)) else len(expanded)
    halves = expanded[:cut].rstrip(" T,_"), expanded[cut:]
    try:
        return halves if all(map(pattern_of, filter(None, halves))) else ("", "")
    except ValueError:
        return "", ""


def _expanded(time_format: str) -> str:
    return _CODE.sub(lambda code: _SHORTHANDS.get(code[1], f"%{code[1]}"), time_format)


def _check(texts: list[str], codes: list[str]) -> None:
    if unknown := [code for code in codes if code not in _NUMBERS and code not in _OTHERS]:
        known = " ".join(f"%{code}" for code in (*_NUMBERS, "I", *_OTHERS))
        raise ValueError(f"has the code %{unknown[0]}, which is not one of {known}")
    if not any(code in _NUMBERS for code in codes):
        raise ValueError("has no code for a date or a time; write it like %Y%m%d or %H%M")
    if re.search("[0-9]", "".join(texts)):
        raise ValueError("has a digit of its own; put a code such as %S in its place")
    for code, needed in _NEEDS.items():
        if code in codes and set(needed).isdisjoint(codes):
            advice = _INSTEAD.get(code, "")
            raise ValueError(f"has %{code}, which tells no time without %{needed[0]}{advice}")


def _literal(text: str) -> str:
    typed = with_ascii_digits(text).encode(errors="replace")
    return " +".join(map(re.escape, re.split(" +", plain(typed).lower())))
