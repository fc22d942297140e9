"""A time that is split over columns, such as a year, a month and a day."""

import re
from collections.abc import Callable, Sequence
from itertools import chain, takewhile

from unclash._files.columns.survey import Survey
from unclash._files.model.cells import Ints
from unclash._files.model.columns import Side
from unclash._spelling import durations, names
from unclash._spelling.calendar_words import month_named
from unclash._spelling.letters import with_ascii_digits
from unclash._spelling.names import Role
from unclash._spelling.shapes import CellKind, layout_in
from unclash._spelling.time_fields import PIVOT
from unclash._times.kinds import MINUTE

MOST_PARTS = 6  # from the year to the second
_UNITS = {*durations.UNITS, "month"}
_CODES = {"year": "%Y", "month": "%m", "day": "%d", "hour": "%H", "minute": "%M"}
_AS_FLOAT = re.compile(r"[0-9]{1,9}(?:\.0|(?:\.[0-9]+)?[eE]\+?[0-9]{1,2})")
_SMALL = re.compile(r"[0-5]?[0-9]")
_YEAR = re.compile(r"(?:1[6-9]|2[01])[0-9]{2}")
_HALF = re.compile(r"(?i)[ap]\.? ?m\.?")
_HOW_NUMBERS_JOIN = (
    "three numbers are year+month+day, and two are hour+minute; for a day and an hour, add "
    "--time-format '%j %H', and for a month and a day, --time-format '%m %d'"
)


def time_named(survey: Survey, flag: str, wanted: str) -> int:
    """The column of times that a flag names. For year+month+day, a new one is made."""
    table, parts = survey.table, survey.several(flag, wanted)
    if len(parts) == 1:
        return parts[0]

    def joined(rows: Ints) -> list[str]:
        columns = (table.cells(column, rows).texts() for column in parts)
        return [_time_of_parts(row, survey.formats) for row in zip(*columns, strict=True)]

    survey.joined_parts.update(parts)
    column = table.add_unlisted(wanted, joined)
    is_clock = (survey.kind(column), survey.kind(parts[1])) == (CellKind.CLOCK, CellKind.NUMBER)
    is_sure = survey.formats or names.unit_in(table.name(parts[1])) == MINUTE
    if is_clock and not is_sure and flag == "--start":
        table.notes.append(f"in {flag} {survey.example(column)}, {_HOW_NUMBERS_JOIN}")
    return column


def _time_of_parts(parts: Sequence[str], formats: Sequence[str]) -> str:
    """The parts as one text, joined with spaces, except for whole numbers.

    Three of those are a year, a month and a day. Two are an hour and a minute, and so are any that
    follow a date. But numbers that one of `formats` reads stay as they are.
    """
    texts = [_plain(part) for part in parts]
    spaced = " ".join(filter(None, texts))
    if not all(texts) or (formats and layout_in(spaced, *formats).time_format):
        return spaced
    date, half = [], [texts.pop()] if _HALF.fullmatch(texts[-1]) else []
    if len(texts) > 2 + len(half) and all(map(str.isdecimal, texts[:3])):
        century = "" if len(texts[0]) != 2 else "20" if int(texts[0]) < PIVOT else "19"
        date, texts = [century + "-".join(texts[:3])], texts[3:]
    elif layout_in(texts[0]).kind == CellKind.DATE:
        date = [texts.pop(0)]
    if texts and all(map(_SMALL.fullmatch, texts)):
        texts = [":".join(text.zfill(2) for text in [*texts, "0"][: max(2, len(texts))])]
    return " ".join([*date, *texts, *half])


def _plain(part: str) -> str:
    """The part, with a whole number that was printed as a float, such as 5.0, in digits alone."""
    part = with_ascii_digits(part).strip()
    is_whole = _AS_FLOAT.fullmatch(part) and float(part).is_integer()
    return str(int(float(part))) if is_whole else part


def note_split_times(survey: Survey, start: Side, end: Side | None, used: set[int | None]) -> None:
    table = survey.table
    if table.times:
        return
    other = end.column if end else None
    parts = _parts(survey, start.column, other, used)
    joins = {"--start": parts}
    if other is not None:  # with no parts of its own, the end shares the year and the month
        shared = [other if n == start.column else n for n in parts]
        own = _parts(survey, other, start.column, used)
        is_number = survey.kind(other) == CellKind.NUMBER
        joins["--end"] = own if len(own) > 1 or not is_number else shared
    if unused := [table.title(n) for n in dict.fromkeys(chain(*joins.values())) if n not in used]:
        flags = " ".join(table.flag(flag, *each) for flag, each in joins.items())
        table.notes.append(
            f"the times are read without {', '.join(unused)}; to join the parts of a time, pass "
            f"{flags} {_format_for(survey, parts) or f'({_HOW_NUMBERS_JOIN})'}"
        )


def _format_for(survey: Survey, parts: list[int]) -> str | None:
    """The flag that reads these numbers as their names say, if a join would read them otherwise."""
    words = [names.words(survey.table.name(n)) for n in parts if survey.kind(n) == CellKind.NUMBER]
    codes = " ".join(_CODES[word] for each in words for word in each if word in _CODES)
    if len(set(codes.split())) != len(parts) or codes.startswith(("%Y %m %d", "%H %M")):
        return None
    return f"--time-format '{codes if '%m' in codes else codes.replace('%d', '%j')}'"


def _parts(survey: Survey, column: int, other: int | None, used: set[int | None]) -> list[int]:
    """The column and the unused ones that may be parts of its time, the largest unit first.

    `other` is the column of the interval's other end.
    """

    def holds(test: Callable[[str], object], n: int) -> bool:
        return bool(survey.sampled(n)) and all(test(_plain(text)) for text in survey.sampled(n))

    def words(n: int) -> set[str]:
        return set(names.words(survey.table.name(n)))

    free = [n for n in survey.all if n not in used and "week" not in words(n)]
    halves = [n for n in free if n == column + 1 and holds(_HALF.fullmatch, n)]
    is_date = survey.kind(column) == CellKind.DATE
    if not is_date and not holds(_is_part, column):
        return [column, *halves]

    # A part has a word in common with the column, as startDay and startMonth do; or it stands
    # beside it, and there is a year, a unit's name, or nothing to say that the column is a start.
    parts = [n for n in free if holds(_is_part, n) or holds(_HALF.fullmatch, n)]
    before, after = (
        list(takewhile(parts.__contains__, range(column + way, column + way * MOST_PARTS, way)))
        for way in (-1, 1)
    )
    own = words(column) - _UNITS - (set() if other is None else words(other))
    if is_date:  # only an hour and a minute can be missing
        timed = (n for n in after if words(n) & (own | {"hour", "minute"}))
        return [column, *(n for n in timed if not words(n) & {"year", "month", "day"})]
    # Words are compared by how they begin, for the sake of compounds such as Starttag.
    found = [n for n in parts if {word[:5] for word in own} & {word[:5] for word in words(n)}]
    years = {n for n in (column, *parts) if holds(_YEAR.fullmatch, n)}
    is_bare = other is None and not names.fit(survey.table.name(column), Role.START)
    if not found and any(is_bare or n in years or words(n) & _UNITS for n in before + after):
        found = before + after
    found = sorted({column, *found, *halves})
    if len(found) == 3 and years.intersection(found):
        found = found[::-1] if found[-1] in years else found
        found.sort(key=lambda n: not any(x[0] == "m" for x in words(n) - own))  # month, mois, Monat
        found.sort(key=lambda n: (n not in years, not holds(_may_be_month, n)))
    return found if len(found) <= MOST_PARTS else [column]


def _is_part(text: str) -> object:
    """Whether the text may be a year, a month, a day, an hour or a minute."""
    is_month = len(text) > 2 and month_named(names.joined(text) or "?")
    return is_month or _YEAR.fullmatch(text) or _SMALL.fullmatch(text)


def _may_be_month(text: str) -> bool:
    return not text[:2].isdecimal() or int(text[:2]) <= 12
