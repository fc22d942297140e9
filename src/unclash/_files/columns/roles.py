"""Which columns hold the start, the end, the day and the resource."""

from itertools import chain

from unclash._files.columns.days import with_days
from unclash._files.columns.pairs import find_pair
from unclash._files.columns.split_times import note_split_times
from unclash._files.columns.survey import Survey
from unclash._files.model.columns import Columns, Pin, Side
from unclash._files.model.reading import Reading
from unclash._files.model.table import Table
from unclash._spelling import names
from unclash._spelling.names import Role
from unclash._spelling.shapes import CellKind

_LABELS = ("name", "title", "summary", "subject", "event", "label", "task", "job")


def find_columns(table: Table, reading: Reading) -> Columns:
    """Find the role of each column. Requires a row that is sound so far."""
    survey = Survey(table, reading)
    by, optional = survey.by, survey.optional
    (start, end, duration), formats = with_days(survey, find_pair(survey))
    needs = tuple(dict.fromkeys(survey.several("--needs", wanted) for wanted in reading.needs))
    quantity = optional("--quantity", reading.quantity)
    used = {*start, *(end or ()), duration, *by, quantity, *chain(*needs), *survey.joined_parts}
    _note_unused(survey, start, used)
    weight, pin = _weight(survey, reading.weight), _pin(survey, reading.pinned)
    used |= {weight, pin.column if pin and pin.value is None else None}  # these name no row
    note_split_times(survey, start, end, used)
    return Columns(
        start,
        end,
        duration,
        by,
        formats,
        key=optional("--key", reading.key),
        label=_label(survey, used),
        weight=weight,
        pin=pin,
        needs=needs,
        quantity=quantity,
        one_of=optional("--one-of", reading.one_of),
        together=optional("--together", reading.together),
        reference=optional("--key", reading.reference),
        room=optional("--room", reading.room),
    )


def _label(survey: Survey, used: set[int | None]) -> int | None:
    """The column that --label names, or else one named like a title, or else the first of text."""
    if survey.reading.label is not None:
        return survey.named("--label", survey.reading.label)
    free = {n: survey.table.name(n) for n in survey.all if n not in used}
    texts = (n for n in free if survey.kind(n) == CellKind.TEXT)
    named = (n for label in _LABELS for n in free if names.joined(free[n]) == label)
    return next(chain(named, texts), None)


def _weight(survey: Survey, wanted: str | None) -> int | None:
    """The column of --weight. Unless a column is so named, `length` and `score` need none."""
    table, word = survey.table, names.folded(wanted or "")
    implied = {"length": None} | ({} if table.weight is None else {"score": table.weight})
    if word in implied and not names.holders(table.names, wanted):
        return implied[word]
    return survey.optional("--weight", wanted)


def _pin(survey: Survey, wanted: str | None) -> Pin | None:
    if wanted is None:
        return None
    name, equals, value = wanted.partition("=")
    if not equals or survey.has_name(wanted):
        return Pin(survey.named("--pinned", wanted))
    return Pin(survey.named("--pinned", name), value)


def _note_unused(survey: Survey, start: Side, used: set[int | None]) -> None:
    """Point out a column that may have been meant to count."""
    table, kind = survey.table, survey.kind(start.column)
    is_undated = survey.reading.day != "" and start.day is None
    may_lack_days = is_undated and kind == CellKind.NUMBER and not survey.holds_epochs(start.column)
    for column in (n for n in survey.all if n not in used):
        name = table.name(column)
        if kind == CellKind.NUMBER and names.is_chromosome(name) and survey.varies(column):
            advice = "as this is not a BED file; --by would solve each chromosome on its own"
        elif may_lack_days and names.fit(name, Role.DAY) == names.EXACT and survey.varies(column):
            advice = "as the times are plain numbers; --by would solve each day on its own"
        elif kind == CellKind.DATE and survey.kind(column) == CellKind.CLOCK:
            advice = "so only whole days count; --start, --end and --date would use it"
        elif kind > CellKind.NUMBER and names.is_zone(name) and survey.varies(column):
            advice = "though its zones differ; a time's zone must stand in its own cell"
        else:
            continue
        table.notes.append(f"{table.title(column)} is not used, {advice}")
