"""The options that `select` and `live` share: how to read a file, and the rule."""

import codecs
import dataclasses
import functools
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, tzinfo
from typing import TYPE_CHECKING, Any, TypeVar

import click

from unclash._files.model.reading import Condition, Reading
from unclash._spelling.capacity import ALL, LARGEST, Capacity

if TYPE_CHECKING:
    from unclash._cli.gap import Gap

T = TypeVar("T")
_Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]  # of a command's function

INPUT = click.Path(exists=True, dir_okay=False, allow_dash=True)
DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def _option(flag: str, metavar: str, parse: Callable[[str], object], about: str) -> _Decorator:
    """Make an option read by `parse`, whose `ValueError` completes the sentence "The text ..."."""

    def callback(_context: click.Context, _parameter: click.Parameter, text: str | None) -> object:
        try:
            return None if text is None else parse(text)
        except ValueError as error:
            raise click.BadParameter(f"{text!r} {error}") from None

    return click.option(*flag.split(), metavar=metavar, callback=callback, help=about)


def _gap(text: str, reading: Reading) -> "Gap":
    from unclash._cli.gap import Gap

    try:
        return Gap.parse(text, reading.decimal, reading.unit)
    except ValueError as error:
        raise click.BadParameter(f"{text!r} {error}", param_hint="'--gap'") from None


def _last_day(text: str, day_first: bool | None, time_format: str | None) -> date:
    from unclash._spelling.lone_time import read_flagged_time
    from unclash._spelling.time_fields import date_at
    from unclash._times.kinds import DAY, SECOND, Kind

    try:
        with suppress(ValueError):
            return date.fromisoformat(text)
        time = read_flagged_time(text, day_first, time_format)
        if time.kind is Kind.CLOCK or time.lacks_year:
            raise ValueError(f"is not a date with a year, such as {datetime.now().year}-12-31")
        return date_at((int(time.exact) + time.offset * SECOND) // DAY)
    except ValueError as error:
        raise click.BadParameter(f"{text!r} {error}", param_hint="'--until'") from None


def _zone(text: str) -> tzinfo:
    import zoneinfo

    try:
        if text.startswith(("+", "-")):
            return datetime.strptime(text.ljust(5, "0"), "%z").tzinfo or zoneinfo.ZoneInfo("UTC")
        return zoneinfo.ZoneInfo(text)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        for name in zoneinfo.available_timezones():
            if name.lower() == text.lower():
                return zoneinfo.ZoneInfo(name)
        raise ValueError("is not a time zone such as Europe/Berlin, UTC or +05:30") from None


def _encoding(text: str) -> str:
    try:
        "a".encode(text)  # also refuses the codecs that are not for text
        return codecs.lookup(text).name
    except (LookupError, ValueError):
        raise ValueError("is not an encoding such as utf-8, cp1251 or shift_jis") from None


def _format(text: str) -> str:
    from unclash._files.formats import BY_EXTENSION, NAMES

    if (extension := text.lower().removeprefix(".")) in BY_EXTENSION:
        return extension
    raise ValueError(f"is not one of {', '.join(NAMES)}")


def _delimiter(text: str) -> str:
    mark = DELIMITERS.get(text.lower(), text)
    if len(mark) != 1 or not mark.isascii() or mark.isalnum() or mark in '"\r\n':
        raise ValueError("is not one ASCII sign, such as ';' or '|', or the word tab or space")
    return mark


def _capacity(_context: click.Context, _: click.Parameter, texts: tuple[str, ...]) -> Capacity:
    if not texts:
        return Capacity()
    from unclash._spelling.names import plain

    given: dict[str | None, int] = {}
    for text in texts:
        name, equals, number = map(plain, text.rpartition("="))
        whole = "[0-9]{1,100}" if equals else "0*[1-9][0-9]{0,99}"  # 0 closes one resource
        if number.lower() != "all" and not re.fullmatch(whole, number):
            raise click.BadParameter(f"{text!r} is not a number from 1, 'all', or like Double=12")
        lanes = ALL if number.lower() == "all" else min(int(number), LARGEST)
        if given.setdefault(name if equals else None, lanes) != lanes:
            raise click.BadParameter(f"{text!r} contradicts an earlier --capacity")
    named = {name: lanes for name, lanes in given.items() if name is not None}
    return Capacity(given.get(None), named)


def _time_format(text: str) -> str:
    from unclash._spelling.time_formats import check_format

    check_format(text)
    return text


def _respellings(
    _context: click.Context, _: click.Parameter, texts: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    meanings: dict[str, str] = {}
    for text in texts:
        word, equals, meaning = text.partition("=")
        if not equals or not word.strip():
            raise click.BadParameter(f"{text!r} is not like maj=May, noon=12:00 or Std=h")
        for other in meanings:
            if other.lower() == word.strip().lower() and meanings[other] != meaning:
                raise click.BadParameter(f"{text!r} contradicts an earlier --read")
        meanings[word.strip()] = meaning
    return tuple(meanings.items())


def _unit(text: str) -> int:
    from unclash._spelling.durations import UNITS

    if (unit := UNITS.get(text.strip().lower())) is None:
        raise ValueError("is not a unit such as ms, s, min, h, d or w")
    return unit


def _conditions(
    _context: click.Context, _: click.Parameter, texts: tuple[str, ...]
) -> tuple[Condition, ...]:
    conditions = []
    for text in texts:
        if not (condition := Condition.parse(text)):
            raise click.BadParameter(f"{text!r} is not like status=paid, status!=void or price>=90")
        conditions.append(condition)
    return tuple(conditions)


_COLUMNS = [
    click.option(
        "--start",
        metavar="COL",
        help="The start column: a name, a number from 1, or year+month+day.",
    ),
    click.option("--end", metavar="COL", help="The end column."),
    click.option("--duration", metavar="COL", help="A column of lengths, in place of the end."),
    click.option(
        "--date",
        "day",
        metavar="COL",
        help="The day of clock times: a column, or one date for all rows.",
    ),
    click.option(
        "--where",
        metavar="COL=VALUE",
        multiple=True,
        callback=_conditions,
        help="Only those rows take part. Also with !=, <, <=, > or >=. May be repeated.",
    ),
]
_GOAL = [
    click.option(
        "--weight",
        metavar="COL",
        help="Select the largest total of this column, or of each row's 'length'.",
    ),
    click.option(
        "--first",
        type=click.Choice(["highest", "lowest"]),
        help="Take each row that still fits, from the best weight to the worst.",
    ),
    click.option(
        "--pinned",
        metavar="COL[=VALUE]",
        help="Rows that must be selected: where the column says yes, or has that value.",
    ),
]
_CAPACITY = click.option(
    "--capacity",
    metavar="N",
    multiple=True,
    callback=_capacity,
    help="How many may share a time, or 'all'. Double=12 is for one resource. May be repeated.",
)
_RULE = [
    click.option(
        "--closed",
        type=click.Choice(["left", "both"]),
        default="left",
        show_default=True,
        help="With 'both', ends are included, so intervals that touch clash.",
    ),
    click.option(
        "--gap",
        metavar="LENGTH",
        help="The turnaround time, such as 15m; a bare number, for numeric times.",
    ),
]
_FILE = [
    click.option(
        "--until", metavar="DATE", help="The last day on which recurring events are expanded."
    ),
    _option("--tz zone", "ZONE", _zone, "The zone of times that have none, where others have one."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook, if not the first."),
    click.option("--records", metavar="KEY", help="The key of a JSON document's rows."),
    _option("--encoding", "NAME", _encoding, "Such as cp1251 or gbk."),
    _option("--format", "NAME", _format, "The input's, as an extension: csv, bed, gff3, json..."),
    _option("--delimiter", "C", _delimiter, "Such as ';', or tab."),
    click.option("--decimal", metavar="C", type=click.Choice([".", ","]), help="'.' or ','."),
    click.option("--header/--no-header", default=None, help="Whether the columns have names."),
    click.option("--footer/--no-footer", default=None, help="Whether the last row is of totals."),
    click.option("--day-first", is_flag=True, help="03/04/2026 is 3 April."),
    click.option("--month-first", is_flag=True, help="03/04/2026 is March 4."),
    _option(
        "--time-format",
        "FORMAT",
        _time_format,
        "For an unknown spelling: strptime's codes, as %H%M.",
    ),
    click.option(
        "--read",
        "respellings",
        metavar="WORD=TEXT",
        multiple=True,
        callback=_respellings,
        help="What a word in times or durations means: maj=May, noon=12:00. May be repeated.",
    ),
    _option("--unit", "UNIT", _unit, "The unit of bare durations, such as h."),
    click.option("--either-way", is_flag=True, help="Turn a row round if its end comes first."),
    click.option("--strict", is_flag=True, help="A bad row is an error, and is not skipped."),
]


def reading_options(command: Callable[..., T], *, selects: bool = True) -> Callable[..., T]:
    """Add the shared options. The command gets them as `reading: Reading` and `gap: Gap | None`.

    An option of the command's own goes into `reading` too, if it is named as a field there.
    A command that `selects` nothing gets no --weight, --first or --pinned.
    """

    @functools.wraps(command)
    def gathered(*, day_first: bool, month_first: bool, gap: str | None, **given: Any) -> T:
        if day_first and month_first:
            raise click.UsageError("pass --day-first or --month-first, not both")
        if given["end"] is not None and given["duration"] is not None:
            raise click.UsageError("pass --end or --duration, not both")
        given["day_first"] = day_first if day_first or month_first else None
        if given["until"] is not None:
            given["until"] = _last_day(given["until"], given["day_first"], given["time_format"])
        fields = {field.name for field in dataclasses.fields(Reading)} & set(given)
        reading = Reading(**{name: given.pop(name) for name in fields})
        return command(reading=reading, gap=None if gap is None else _gap(gap, reading), **given)

    decorated: Callable[..., T] = gathered
    for option in reversed([*(_GOAL if selects else []), _CAPACITY, *_COLUMNS, *_RULE, *_FILE]):
        decorated = option(decorated)
    return decorated


def repeated_flags(command: click.Command, words: list[str], parent: click.Context) -> list[str]:
    """A note for each flag that takes one value but is given several, of which the last counts."""
    context = click.Context(command, parent, resilient_parsing=True)  # the parent brings -h
    values, _, given = command.make_parser(context).parse_args(list(words))
    return [
        f"{'/'.join(option.opts + option.secondary_opts)} is given {count} times, "
        f"and only the last counts{'' if option.is_flag else f': {values.get(option.name)!r}'}"
        for option, count in Counter(given).items()
        if count > 1
        and isinstance(option, click.Option)
        and not option.multiple
        and (option.secondary_opts or not option.is_flag)
    ]
