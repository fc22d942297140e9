"""Rows that do not count: those that --where leaves out, and a closing row of totals."""

import re
from collections import Counter, defaultdict

import numpy as np

from unclash._files.columns.survey import MOST_SURVEYED, Survey
from unclash._files.columns.totals import set_totals_aside
from unclash._files.model.cells import Ints
from unclash._files.model.columns import Columns
from unclash._files.model.errors import WrongCallError, quoted, some_of
from unclash._files.model.reading import Condition, Reading
from unclash._files.model.table import Table
from unclash._spelling import names
from unclash._spelling.amounts import read_answer

MOST_LISTED = 8  # values of a column
CHUNK = 1 << 18  # bytes searched at a time

_STATUS = re.compile(
    r"status|stat(?:e|ut|o)$|estado|tat$|outcome$|^(?:result|attendance|show(?:time)?as|transp)$"
)
# The stems stop short of accents, which a wrong encoding turns into one or two other signs.
_CANCELLED = re.compile(
    r"(?<!not[-_ ])(?<!non[-_ ])(?<!nicht )(?<!no )(?<!free )(?<![a-z])"
    r"(?:cancel(?!l?able|lous)|cxl|no[-_ ]?show|storn(?:i|o\b|at)|abgesagt|(?:ge)?ann?ul(?!ar|us)"
    r"|avbok|a[fv]lyst|peruttu|odwo\S{1,3}an|zru\S{1,3}en|i\W?ptal|отмен|キャンセル|取消|취소)"
)
# Each match of that pattern holds one of these, which are far quicker to search for.
_CLUES = [
    clue.encode()
    for clue in (
        *("cancel", "cxl", "show", "storn", "abgesagt", "anul", "annul", "avbok", "lyst"),
        *("peruttu", "odwo", "zru", "ptal", "тмен", "тмен".upper(), "キャンセル", "取消", "취소"),
    )
]
_LOWER, _NO_LETTERS = bytes(range(256)).lower(), bytes(range(ord("A")))
_FREE = re.compile("transparent|free")
_ANSWER = re.compile(r"[01](?:\.0)?|\D{1,5}")  # yes or no, in any language
_NO = re.compile(r"$|[-0nf]")  # how "no" and "false" begin in most languages


def set_rows_aside(table: Table, reading: Reading) -> list[tuple[int, Condition]]:
    """Apply each --where with = or !=. Return those that compare, each with its column."""
    if reading.footer or (reading.footer is None and table.times is None):
        set_totals_aside(table, reading.footer)
    groups, comparisons = defaultdict(list), []
    for column, condition in Survey(table, reading).conditions:
        if condition.sign[0] in "<>":
            comparisons.append((column, condition))
        else:
            groups[column, condition.sign != "!="].append(names.comparable(condition.value))
    for (column, is_wanted), values in groups.items():
        cells, had_any = table.distinct(column), table.faults.sound.any()
        matches, missing = cells.having(*values)
        table.faults.set_aside(matches != is_wanted)
        is_emptied = had_any and not table.faults.sound.any()
        if is_emptied or missing:
            present = dict.fromkeys(item for each in cells.items for item in each or [""])
            listing = f"{table.title(column)}, which has {some_of([*present], MOST_LISTED)}"
            if is_emptied:
                raise WrongCallError(f"no row is left by --where on {listing}")
            table.notes.append(f"--where finds no {quoted(missing[0])} in {listing}")
    return comparisons


def note_absent_rows(table: Table, reading: Reading, columns: Columns) -> None:
    """Say so if rows take part although some cell says that they are cancelled, or free."""
    settled = {n for n, each in Survey(table, reading).conditions if each.sign != "!="}
    settled.update(columns.times)
    listed = dict.fromkeys([*range(len(table.names))[:MOST_SURVEYED], table.status])
    free = [n for n in listed if n is not None and n not in settled]
    named = [n for n in free if _is_status(table, n) or _says_cancelled(table, n, in_part=True)]
    # The columns of a text file share its bytes, which are searched only once.
    searched = table.cells(columns.start.column, np.arange(1)).data
    clues, sound = _clues_in(searched), table.faults.sound
    unsaid = sound.copy()
    for column in dict.fromkeys(named + free):
        rows = sound
        if column not in named:
            if not len(clues) and table.cells(column, np.arange(1)).data is searched:
                continue
            if (cells := table.searchable(column)).data is not searched:
                searched, clues = cells.data, _clues_in(cells.data)
            if not len(clues) or not unsaid[rows := rows & cells.covering(clues)].any():
                continue
        absent, values = _absent(table, column, np.flatnonzero(rows))
        count, unsaid[absent] = len(absent), False
        if not count:
            continue
        shown = values[:MOST_LISTED]
        flags = " ".join(table.flag("--where", column, value=f"!={value}") for value in shown)
        if len(values) > len(shown) and _says_cancelled(table, column):
            flags = table.flag("--where", column, value="=")  # such as the times of cancelling
        table.notes.append(
            f"{'1 row takes' if count == 1 else f'{count:,} rows take'} part although "
            f"{table.title(column)} says {' or '.join(map(quoted, shown))}; "
            f"to leave such rows out, pass {flags}"
        )


def _clues_in(data: bytes) -> Ints:
    """The positions, in order, at which a word for cancelled may stand."""
    found: list[int] = []
    for first in range(0, len(data), CHUNK):
        chunk = data[first : first + CHUNK + max(map(len, _CLUES))]
        letters = chunk.translate(_LOWER, _NO_LETTERS)
        for clue in _CLUES:
            if clue[:1] in letters and clue in letters:  # one byte is much the quicker to find
                found += (first + each.start() for each in re.finditer(clue, chunk.lower()))
    return np.sort(np.array(found, np.int64))


def _absent(table: Table, column: int, rows: Ints) -> tuple[Ints, list[str]]:
    """Which of the rows the column calls absent, and the values by which it does."""
    codes, texts = table.cells(column, rows).distinct()
    texts, counts = list(map(names.comparable, texts)), Counter[str]()
    for text, count in zip(texts, np.bincount(codes).tolist(), strict=True):
        counts[text] += count
    answers = [text for text, _ in counts.most_common() if text]
    is_status = _is_status(table, column)
    is_yes_or_no = len(answers) <= 2 and all(map(_ANSWER.fullmatch, answers))

    def says_absent(text: str) -> bool:
        if found := _CANCELLED.search(text):  # but a talk on noise cancellation is not cancelled
            is_topic = len(text.split()) > 2 and re.match(r"\w*(?:tion|ing)\b", text[found.end() :])
            return bool(is_status or not (is_topic and found.start()))
        return bool(is_status and _FREE.fullmatch(text))

    if _says_cancelled(table, column, in_part=is_yes_or_no):
        values = [text for text in counts if not _NO.match(text)]
        if is_yes_or_no and len(values) == 2 and not any(map(read_answer, answers[:1])):
            values = answers[1:]  # in an unknown language, the rarer answer is the yes
    else:
        values = list(filter(says_absent, counts))
    said = set(values)
    return rows[np.array([text in said for text in texts], np.bool_)[codes]], values


def _is_status(table: Table, column: int) -> bool:
    return bool(_STATUS.search(names.joined(table.name(column))))


def _says_cancelled(table: Table, column: int, *, in_part: bool = False) -> bool:
    """Whether the column's name is like `is_cancelled`, `No-show` or `cancelled_at`.

    With `in_part`, it may have more words, as `guestCancelled` has. A plural is a count.
    """
    name = " ".join(names.words(table.name(column)))
    in_part = in_part or name.endswith((" at", " on"))  # the time of it, as in guestCancelledAt
    name = re.sub(r"^(?:is|was) ?| (?:at|on|date)$", "", name)
    found = _CANCELLED.search(name) if in_part else _CANCELLED.match(name)
    rest = name[found.end() :].split(" ") if found else []
    return bool(found) and not rest[0].endswith("s") and (in_part or len(rest) == 1)
