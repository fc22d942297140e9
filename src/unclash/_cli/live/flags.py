"""The flags that set up a desk, and how they must agree with a store's settings."""

from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass
from typing import Any, Literal

from unclash._cli.gap import Gap
from unclash._desk.ledger import Ledger
from unclash._desk.records import UNNAMED
from unclash._desk.settings import CAPACITY, DEFAULTS, ROOMS, Name, Settings, gap_from
from unclash._files.model.errors import WrongCallError
from unclash._spelling.capacity import Capacity

_SPELLING = ("day_first", "decimal")


@dataclass(frozen=True, kw_only=True)
class Flags:
    closed: Literal["left", "both"]
    gap: Gap | None
    engine: str
    first: Literal["highest", "lowest"] | None
    capacity: Capacity
    rooms: dict[str, list[str]]  # by resource
    day_first: bool | None
    decimal: str | None
    given: Collection[str] = ()  # the names of those that were typed

    def settings(self) -> dict[Name, Any]:
        """Return the settings of a new desk."""
        settings = DEFAULTS | {name: getattr(self, name) for name in ("closed", "engine", "first")}
        settings |= {name: getattr(self, name) for name in _SPELLING}
        settings |= {"gap": self.gap and asdict(self.gap), "loose_names": True}
        settings |= {CAPACITY: self.capacity.others}
        settings |= {(CAPACITY, name): number for name, number in self.capacity.named.items()}
        for name, rooms in self.rooms.items():
            is_given = CAPACITY in self.given and name == UNNAMED
            stated = settings.pop((CAPACITY, name), self.capacity.others if is_given else None)
            if stated not in (None, len(rooms)):
                raise WrongCallError(
                    f"--rooms names {len(rooms):,} rooms, and their number is the capacity, which "
                    f"--capacity {stated} contradicts; leave that out"
                )
            settings[ROOMS, name] = rooms
        return settings

    def blanks_in(self, settings: Settings) -> dict[Name, Any]:
        """Return the settings that these flags add: all of a new desk's, or else a spelling."""
        if settings.is_blank:
            return self.settings()
        spellings = {name: getattr(self, name) for name in _SPELLING if settings.get(name) is None}
        return {name: value for name, value in spellings.items() if value is not None}

    def fill_in(self, ledger: Ledger) -> None:
        for name, value in self.blanks_in(ledger.settings).items():
            ledger.set(name, value)

    def differences(self, settings: Settings, *, is_shared: bool) -> Iterator[str]:
        """Refuse a flag that contradicts a store. Yield a note on one that only sets a store up."""
        stored = {name: settings.get(name) for name in ("closed", "engine", "first", *_SPELLING)}
        stored |= {"gap": gap_of(settings), CAPACITY: capacity_of(settings)}
        stored |= {ROOMS: settings.named(ROOMS)}
        for name, value in stored.items():
            wanted = getattr(self, name)
            if name not in self.given or _meaning(value) == _meaning(wanted):
                continue
            if name == ROOMS or (name == CAPACITY and is_shared):
                yield (
                    f"it has {_as_flag(name, value)}, which stands, since --{name} only sets up a "
                    f"new store; the command {name} changes it"
                )
            elif value is not None or name not in _SPELLING:
                raise WrongCallError(
                    f"it was made with {_as_flag(name, value)}, which {_as_flag(name, wanted)} "
                    "contradicts; leave that out, or name a new store"
                )


def gap_of(settings: Settings) -> Gap | None:
    if not (stored := settings.get("gap")):
        return None
    number, nanoseconds = stored.get("number"), stored.get("nanoseconds")
    return Gap(stored.get("text") or str(number or gap_from(stored)), number, nanoseconds)


def capacity_of(settings: Settings) -> Capacity:
    return Capacity(settings.get(CAPACITY), settings.named(CAPACITY))


def _meaning(value: object) -> object:
    return gap_from(asdict(value)) if isinstance(value, Gap) else value


def _as_flag(name: str, value: Any) -> str:
    match value:
        case bool():
            return "--day-first" if value else "--month-first"
        case Gap():
            return f"--gap {value.text}"
        case Capacity():
            numbers = [f"{resource}={lanes}" for resource, lanes in value.named.items()]
            numbers += [str(value.others)] if value.others else []
            return " ".join(f"--capacity {number}" for number in numbers) or "no --capacity"
        case dict() if value:
            lists = [f"{resource}={','.join(rooms)}" for resource, rooms in value.items()]
            return " ".join(f"--rooms {text.removeprefix('=')}" for text in lists)
    return f"--{name} {value}" if value else f"no --{name}"
