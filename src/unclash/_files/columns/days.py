"""The day of each clock time. Without it, the rows of different days would clash."""

import re

from unclash._files.columns.pairs import Pair
from unclash._files.columns.split_times import time_named
from unclash._files.columns.survey import HHMM, Survey
from unclash._files.model.columns import Side
from unclash._files.model.errors import WrongCallError, quoted
from unclash._spelling import names
from unclash._spelling.amounts import parts_of
from unclash._spelling.calendar_words import count_weekdays
from unclash._spelling.names import Role
from unclash._spelling.shapes import CellKind, kind_of, layout_in
from unclash._times.kinds import DAY

_LIKE_A_CLOCK = re.compile(r"[012]?[0-9](?:[.,][0-9]{1,2}|[0-5][0-9])?")  # 9, 9.30 or 0930
_WAKING_HOUR, _ROUND_MINUTE = "(?:0?[5-9]|1[0-9]|2[0-4])", "(?:[.,]?[0-5][05])"
_ROUND_CLOCK = re.compile(_WAKING_HOUR + _ROUND_MINUTE)  # 9.30 or 1045
_CLOCK_IN_RANGE = re.compile(f"{_WAKING_HOUR}{_ROUND_MINUTE}?")  # also the 9 of 9-10
_DIGITS_AS_CLOCKS = ("%H", HHMM, "%H.%M", "%H,%M", "%H%M%S")
_DIGITS_AS_DATES = ("%Y%m%d", "%Y%m%d%H%M", "%Y%m%d%H%M%S")
# A day of a month, a date as a spreadsheet counts it, or DAY 1, which also looks like a price.
_DAY_NUMBER = re.compile(r"(?:[0-2]?[0-9]|3[01]|[0-9]{5,})(?:\.0)?|[A-Z]{3} ?[0-9]{1,2}")
MOST_NAMED = 6  # of the columns that may give the day


def with_days(survey: Survey, pair: Pair) -> tuple[Pair, tuple[str, ...]]:
    """Give the start and the end their column of days, and return the formats of the times too.

    Those are the formats that were given, and %H%M if numbers prove to be clock times.
    """
    days = _Days(survey, pair)
    day = days.find()
    start, end, column = Side(pair.start.column, day), pair.end, pair.start.column
    if day is not None and survey.repeats_clocks(day, column) and end != pair.start:
        start = Side(day)
    if end and (survey.reading.day == "" or end == pair.start):
        end = Side(end.column)
    days.rule_out_patterns(start)
    days.rule_out_suspects()
    formats = survey.formats
    beside = day if day is not None else pair.duration if days.has_timed_lengths() else None
    if days.are_numbers and beside is not None:
        formats += (HHMM,)
        survey.table.notes.append(
            f"beside {survey.title(beside)}, numbers such as 930 are read as clock times (9:30)"
        )
    elif days.are_numbers:
        days.note_numbers()
    if day is None and survey.reading.day is None:
        days.note_one_day()
    return pair._replace(start=start, end=end), formats


def _may_name_days(texts: list[str]) -> bool:
    """Whether texts can tell days apart, as prices and clock times cannot."""
    numbers = [text for text in texts if parts_of(text) or kind_of(text) == CellKind.CLOCK]
    return 2 * sum(not _DAY_NUMBER.fullmatch(text) for text in numbers) <= len(texts)


class _Days:
    """The search for the column that gives the day of a pair's times."""

    def __init__(self, survey: Survey, pair: Pair) -> None:
        self.survey, self.pair = survey, pair
        self.name, self.flag = survey.table.name, survey.table.flag
        self.columns = [side.column for side in (pair.start, pair.end) if side]
        self.kind = survey.kind(pair.start.column)
        self.texts = [text for column in self.columns for text in survey.times_in(column)]
        kinds = [layout_in(text, *survey.formats).kind for text in self.texts]
        self.are_numbers = self.kind == CellKind.NUMBER and CellKind.CLOCK not in kinds
        if self.are_numbers:
            self.texts = [t for t, kind in zip(self.texts, kinds, strict=True) if kind == self.kind]
        self.says_clock = any(map(survey.says_clock, self.columns))
        look_like_clocks = self.says_clock or all(map(_LIKE_A_CLOCK.fullmatch, self.texts))
        self.may_be_clocks = not self.are_numbers or look_like_clocks
        taken = {*pair.start, *(pair.end or ()), pair.duration, *survey.joined_parts}
        self.free = [n for n in survey.all if n not in taken]
        self.suspects: list[int] = []  # columns that may give the day, if none plainly does

    def find(self) -> int | None:
        """The column of days: the one that --date gives, the start's own, or else a guess."""
        survey, wanted = self.survey, self.survey.reading.day
        if wanted == "":
            return None
        day = self.pair.start.day if wanted is None else self.given(wanted)
        if day is None:
            is_undated = self.kind < CellKind.DATE and self.may_be_clocks and not survey.table.times
            return self.guessed() if is_undated else None
        if self.are_numbers and not self.fit_hhmm():
            raise WrongCallError(
                f"{survey.title(day)} can be the day only of clock times, but the starts are plain "
                f"numbers; {self.how_to_read_clocks()}, or pass --date '' and "
                f"{self.flag('--by', day)} to solve each day on its own"
            )
        return day

    def given(self, wanted: str) -> int:
        """The column that --date names, or a new column if the flag gives one date for all rows."""
        survey = self.survey
        if layout_in(wanted).kind == CellKind.DATE and not survey.find(wanted):
            return survey.table.add_unlisted(wanted, lambda rows: [wanted] * len(rows))
        return time_named(survey, "--date", wanted)

    def guessed(self) -> int | None:
        """The one column that plainly gives the day. Failing that, this fills `suspects`."""
        survey = self.survey
        fits = {n: names.fit(self.name(n), Role.DAY) for n in self.free}
        plain = [n for n in self.free if fits[n] == names.EXACT]
        named = [n for n in self.free if fits[n] and not names.fit(self.name(n), Role.END)]
        dated = [n for n in self.free if survey.kind(n) == CellKind.DATE]
        dated += [n for n in named if n not in dated and self.may_be_the_day(n)]
        days = [n for n in dated if n in plain] or dated
        if self.are_numbers and not self.says_clock:  # 100 and 230 may be just what they seem
            is_full = all(len(text) > 2 for text in self.texts) and self.fit_hhmm()
            days = [n for n in days if n in plain and n not in survey.by]
            days = [n for n in days if is_full or survey.varies(n)]
        is_plain = len(days) == 1 and (days[0] in named or not survey.table.has_header)
        if is_plain and (not self.are_numbers or self.fit_hhmm()):
            return days[0]
        if self.kind >= CellKind.NUMBER:
            is_faint = self.are_numbers and not self.says_clock
            suspects = [n for n in self.free if n in plain or self.may_give_days(n, is_faint)]
            self.suspects = days or [n for n in suspects if not survey.holds_patterns(n)]
        return None

    def has_timed_lengths(self) -> bool:
        """Whether starts such as 0930 have durations in a unit, and so must be clock times."""
        survey, column = self.survey, self.pair.duration
        if column is None or not self.says_clock or not self.fit_hhmm():
            return False
        is_padded = any(len(text) == 4 and text.startswith("0") for text in self.texts)
        has_unit = survey.reading.unit or names.unit_in(self.name(column))
        return is_padded and bool(has_unit or survey.kind(column) != CellKind.NUMBER)

    def may_be_the_day(self, column: int) -> bool:
        survey = self.survey
        return survey.holds_days(column) or survey.repeats_clocks(column, self.pair.start.column)

    def may_give_days(self, column: int, only_weekdays: bool) -> bool:
        name, texts = self.name(column), self.survey.sampled(column)
        is_counted = names.counts_days(name)
        if not only_weekdays and (is_counted or names.says_weekdays(name) or names.says_date(name)):
            return True
        # The M and F of a column of genders are not enough.
        weekdays = [text for text in texts if count_weekdays(text)]
        return 4 * len(weekdays) > 3 * len(texts) and bool(
            {text.upper() for text in weekdays} - {*"MFSUH", "MS", "US"}
        )

    def rule_out_suspects(self) -> None:
        """Refuse the file if a column may tell its days apart, and --by does not name it."""
        survey, suspects = self.survey, self.suspects
        # A day of the month tells days apart only together with its month and its year.
        is_counted = any(survey.kind(n) == CellKind.NUMBER for n in suspects)
        periods = [n for n in self.free if is_counted and names.says_period(self.name(n))]
        if not any("month" in names.words(self.name(n)) for n in periods):
            periods = []
        periods, suspects = ([n for n in each if survey.varies(n)] for each in (periods, suspects))
        needed = periods + ([n for n in suspects if n in survey.by] or suspects[:1])
        if set(needed) <= set(survey.by):
            return
        advice = ""
        dates = [n for n in suspects if survey.kind(n) == CellKind.DATE or survey.holds_days(n)]
        if dates:
            advice = f"name the day, as in {self.flag('--date', dates[0])}, or "
            if self.are_numbers and not self.fit_hhmm():
                advice = f"{self.how_to_read_clocks()}, or "
        elif any(survey.kind(n) == CellKind.TEXT and survey.may_hold_times(n) for n in suspects):
            advice = "name it with --date and give its spelling with --time-format or --read, or "
        elif periods:
            advice = "join the parts of the date, as in --date year+month+day, or "
        flags = " ".join(self.flag("--by", n) for n in dict.fromkeys(needed))
        raise survey.doubt(
            f"the times have no day, and {survey.either(suspects or periods)} may give it; "
            f"{advice}pass {flags} to solve each day on its own, or --date '' to do without"
        )

    def rule_out_patterns(self, start: Side) -> None:
        """Refuse rows that meet on several weekdays, since each is several intervals."""
        survey, reading = self.survey, self.survey.reading
        if not self.may_be_clocks or survey.table.times:
            return
        # A guessed `Start Date` beside weekdays is the first day of a term, not of a meeting.
        guessed = "" if start.day is None or reading.day is not None else self.name(start.day)
        is_term = bool(names.fit(guessed, Role.START))
        is_weekly = is_term or (self.kind < CellKind.DATE and start.day is None)
        found = filter(survey.holds_patterns, self.free) if is_weekly else survey.named_patterns
        for column in found:
            if not is_term and is_weekly and not survey.varies(column):
                continue
            example = quoted(max(survey.sampled(column), key=count_weekdays))
            cause = f"{survey.title(column)} has patterns of weekdays, such as {example}"
            if not is_weekly or reading.day == "" or (column in survey.by and not is_term):
                limit = "rows of different patterns are not compared, even if they share a day"
                limit = limit if column in survey.by else "each row counts as one interval"
                survey.table.notes.append(f"{cause}, but {limit}")
                continue
            undated = " --date ''" * is_term
            raise WrongCallError(
                f"{cause}, which make one row several intervals; write a row for each weekday and "
                f"pass {self.flag('--by', column)}{undated}, or pass --date '' to treat all rows "
                "as on one day"
            )
        if is_term:
            self.rule_out_terms(start)
        if is_weekly and reading.day is None:
            self.rule_out_ticks(is_term)

    def rule_out_terms(self, start: Side) -> None:
        """Refuse rows that meet on one weekday between two dates, since each is many intervals."""
        survey, end = self.survey, self.pair.end
        if not end or survey.usual_length(start, end) < 7 * DAY:
            return
        for column in self.free:
            name, texts = self.name(column), survey.sampled(column)
            is_named = names.says_weekdays(name) or names.fit(name, Role.DAY) == names.EXACT
            if is_named and texts and all(map(count_weekdays, texts)):
                raise WrongCallError(
                    f"{survey.title(column)} gives a weekday within weeks of dates, which makes "
                    f"one row several intervals; pass {self.flag('--by', column)} --date '' to "
                    f"solve one week, or {self.flag('--date', start.day or 0)} to treat each row "
                    "as one long interval"
                )

    def rule_out_ticks(self, is_term: bool) -> None:
        """Refuse a pattern of weekdays that is given as a column for each weekday."""
        survey = self.survey
        ticks = [n for n in self.free if count_weekdays(self.name(n)[: names.LONGEST]) == 1]
        chosen = {column for column, _ in survey.conditions}
        if len(ticks) < 5 or (chosen & set(ticks) and not is_term):
            return
        if varying := [n for n in ticks if len(set(survey.texts(n))) > 1]:
            example = self.flag("--where", varying[0], value=f"={max(survey.texts(varying[0]))}")
            undated = " --date ''" * is_term
            raise WrongCallError(
                f"{survey.title(ticks[0])} to {survey.title(ticks[-1])} give a pattern of "
                "weekdays, which makes one row several intervals; solve one day at a time, as in "
                f"{example}{undated}, or pass --date '' to treat all rows as "
                "on one day"
            )

    def note_one_day(self) -> None:
        """Say that clock times with no day are taken as one day, and which columns may give it."""
        survey, column = self.survey, self.pair.start.column
        has_hours = any(layout_in(text, *survey.formats).digits("hour") for text in self.texts)
        is_elapsed = column in survey.table.long_clocks or not (has_hours or self.are_numbers)
        pattern = _CLOCK_IN_RANGE if survey.holds_ranges(column) else _ROUND_CLOCK
        are_round = all(map(pattern.fullmatch, self.texts)) and not survey.table.times
        are_clocks = survey.holds_clocks(column) or (self.are_numbers and are_round)
        if not are_clocks or is_elapsed or len(survey.sample) < 2:
            return
        if any(n in self.suspects or self.may_give_days(n, False) for n in survey.by):
            return
        reading = survey.reading
        flagged = (*reading.needs, reading.weight or "", reading.quantity or "")
        taken = {n for name in flagged for part in name.split("+") for n in survey.find(part)}
        counts = {
            n: len(set(survey.sampled(n)))
            for n in self.free
            if n not in taken and n not in survey.by and _may_name_days(survey.sampled(n))
        }
        # A week has few days, so the columns with the fewest different values are the likeliest.
        others = sorted((n for n in counts if counts[n] > 1), key=counts.__getitem__)[:MOST_NAMED]
        advice = f"; if {' or '.join(map(survey.example, others))} gives the day, pass it to --by"
        survey.table.notes.append(
            f"the times have no day, so all rows{' of a resource' * bool(survey.by)} are taken as "
            f"one day{advice * bool(others)}"
        )

    def note_numbers(self) -> None:
        """Point out numbers such as 20260304, which sort as times do but give wrong lengths."""
        formats = _DIGITS_AS_DATES + _DIGITS_AS_CLOCKS[1:] * self.says_clock
        is_padded = any(text.startswith("0") and "." not in text[:2] for text in self.texts)
        found = self.format_among(formats if is_padded else formats[: len(_DIGITS_AS_DATES) + 1])
        if found and (found.startswith("%H") or all(t[:2] in ("19", "20") for t in self.texts)):
            self.survey.table.notes.append(
                f"times such as {quoted(self.texts[0])} are read as plain numbers; "
                f"--time-format {found} would read them as times"
            )

    def fit_hhmm(self) -> bool:
        return all(map(self.survey.fits_hhmm, self.columns)) and any(
            len(text.partition(".")[0]) > 2 for text in self.texts
        )

    def format_among(self, formats: tuple[str, ...]) -> str | None:
        return next((each for each in formats if self.survey.share(self.texts, each) == 1), None)

    def how_to_read_clocks(self) -> str:
        found = self.format_among(_DIGITS_AS_CLOCKS)
        if found is None:
            return "write the times like 9:30"
        return f"pass --time-format {found} if they are clock times"
