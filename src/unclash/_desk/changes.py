"""What entered and left a desk's selection, or changed rooms, since a journal began."""

from typing import Any

from unclash._desk.ledger import Ledger
from unclash._desk.records import Key, Record, share_place
from unclash._times.kinds import Exact, measure


def changes_since(
    ledger: Ledger, before: dict[Key, Record | None]
) -> tuple[list[Record], list[Record]]:
    """Return the records of the added keys, and the old ones of the dropped, in the rule's order.

    A key that stayed selected is in both if its times, its resource or its room are others.
    """
    added, dropped = [], []
    for identity, old in before.items():
        new = ledger.record(identity)
        if old is not None and not old.selected:
            old = None
        if new is not None and not new.selected:
            new = None
        if old is not None and new is not None and _is_as_it_was(old, new):
            continue
        if old is not None:
            dropped.append(old)
        if new is not None:
            added.append(new)
    return in_order(added), in_order(dropped)


def moves_since(ledger: Ledger, before: dict[Key, Record | None]) -> list[Record]:
    """Return the records of the keys that were there before, and whose room is another."""
    pairs = [(old, ledger.record(identity)) for identity, old in before.items()]
    return in_order([new for old, new in pairs if old and new and old.room != new.room])


def in_order(records: list[Record]) -> list[Record]:
    """Sort records by the rule, and those of equal times by their resource's name."""
    return sorted(records, key=_rank) if len(records) > 1 else records


def _rank(record: Record) -> tuple[Exact, Exact, str, int]:
    entry = record.entry
    return _exact(record.end), -_exact(record.start), entry.resource, entry.age


def _exact(time: Any) -> Exact:
    return time if type(time) is int else measure(time)[1]


def _is_as_it_was(old: Record, new: Record) -> bool:
    return old.room == new.room and (old.entry is new.entry or share_place(old, new))
