"""All that a desk must know beside its bookings."""

import json
from collections.abc import Collection
from typing import Any

from unclash._desk.records import UNNAMED
from unclash._desk.times import form_from, form_in_json, time_from
from unclash._engines import ENGINES
from unclash._spelling.capacity import Capacity
from unclash._times.errors import shown
from unclash._times.forms import length_of
from unclash._times.kinds import Kind, measure
from unclash._times.rule import Rule

# A setting's name is a word, or one of these three with a resource's name.
Name = str | tuple[str, str]
CAPACITY, ROOMS, SCALE = "capacity", "rooms", "scale"

# The ways to select. With no weights the rule has no ties; best first among equal weights is that
# very rule, and allows pins and a capacity, which the faster schedule does not.
BY_SCHEDULE, BY_RULE, BY_WEIGHT = range(3)

DEFAULT_ENGINE = "blocked"
DEFAULTS: dict[Name, Any] = {
    "closed": "left",
    "gap": None,  # or its "number" or its "nanoseconds", and its "text" if it was typed
    "engine": DEFAULT_ENGINE,
    "first": None,
    CAPACITY: 1,  # of each resource that has none of its own; None if there may be no such one
    "kind": None,  # it binds nobody while the desk is empty, and nor does the next
    "weight_kind": None,  # None until the first weight
    "has_pins": False,  # whether the desk has ever had one
}
_KINDS = [None, *(kind.name for kind in Kind)]
_CHOICES: dict[Name, list[Any]] = {
    "closed": ["left", "both"],
    "engine": list(ENGINES),
    "first": [None, "highest", "lowest"],
    "kind": _KINDS,
    "weight_kind": _KINDS,
    "has_pins": [False, True],
    # A store that `unclash live` set up has these too.
    "loose_names": [False, True],  # whether a capacity's name matches in any letter case
    "joins_labels": [False, True],  # whether it may match one of a name's parts, between commas
    "day_first": [None, False, True],
    "decimal": [None, ".", ","],
}
_TEXTS = ("currency", "home")
_WIDEST_EXPONENT = 10_000


class NoCapacityError(ValueError):
    """Capacities were given by name, and none for this resource."""

    def __init__(self, message: str, resource: str = UNNAMED) -> None:
        super().__init__(message)
        self.resource = resource


class Settings:
    """Values by name, each as JSON holds it but for `now`, and what follows from them."""

    def __init__(self) -> None:
        self.values: dict[Name, Any] = {}
        self.rule = Rule()
        self.kind: Kind | None = None
        self.weight_kind: Kind | None = None
        self.has_pins = False
        self.has_rooms = False
        self.way = BY_SCHEDULE
        self._wide: set[Name] = set()  # the rooms, and the capacities above 1
        self._loose: Capacity | None = None  # the named capacities, once one is looked up loosely

    @property
    def is_blank(self) -> bool:
        """Whether nobody has set the desk up yet."""
        return "closed" not in self.values

    def get(self, name: Name) -> Any:
        return self.values.get(name, DEFAULTS.get(name))

    def named(self, word: str) -> dict[str, Any]:
        """Return one of the resources' own settings, by resource."""
        return {
            name[1]: value
            for name, value in self.values.items()
            if type(name) is tuple and name[0] == word
        }

    def put(self, name: Name, value: Any, is_present: bool = True) -> None:
        if is_present:
            self.values[name] = value
        else:
            self.values.pop(name, None)
        word = name[0] if type(name) is tuple else name
        if word in ("closed", "gap"):
            self.rule = Rule(self.get("closed"), gap_from(self.get("gap")))
        elif word in ("kind", "weight_kind", "has_pins", CAPACITY, ROOMS):
            kinds = self.get("kind"), self.get("weight_kind")
            self.kind, self.weight_kind = (kind and Kind[kind] for kind in kinds)
            self.has_pins = self.get("has_pins")
            if word == ROOMS:
                self.has_rooms = is_present or bool(self.named(ROOMS))
            if word == CAPACITY:
                self._loose = None
            if word in (ROOMS, CAPACITY):
                is_wide = is_present and (word == ROOMS or (value or 1) > 1)
                (self._wide.add if is_wide else self._wide.discard)(name)
            plainest = BY_RULE if self.has_pins or self._wide else BY_SCHEDULE
            self.way = BY_WEIGHT if self.weight_kind else plainest

    def knows(self, resource: str) -> bool:
        """Whether a capacity or rooms were given under this very name."""
        return (CAPACITY, resource) in self.values or (ROOMS, resource) in self.values

    def rooms_of(self, resource: str) -> list[str] | None:
        return self.values.get((ROOMS, resource)) if self.has_rooms else None

    def capacity_of(self, resource: str) -> int:
        """Raises `NoCapacityError`."""
        if rooms := self.rooms_of(resource):
            return len(rooms)
        capacity: int | None = self.values.get((CAPACITY, resource))
        if capacity is None and self.values.get("loose_names"):
            capacity = self._loosely(resource)
        if capacity := capacity or self.get(CAPACITY):
            return int(capacity)
        known = [*self.named(CAPACITY), *self.named(ROOMS)]
        names = ", ".join(shown(name or None) for name in known[:5]) + ", ..." * (len(known) > 5)
        raise NoCapacityError(
            f"there is no capacity for the resource {shown(resource or None)}, only for {names}; "
            "name one of those, or call set_capacity",
            resource,
        )

    def meant_by(self, names: Collection[str], resources: Collection[str]) -> list[str]:
        """Return the resources to which a capacity under one of these names may apply."""
        if not (names and self.values.get("loose_names")):
            return [name for name in names if name in resources]
        # This must find all that `Capacity.name_for` would, which is too slow to ask of each.
        folded = {name.casefold() for name in names}
        return [
            resource
            for resource in resources
            if (whole := resource.casefold()) in folded
            or (", " in whole and not folded.isdisjoint(whole.split(", ")))
        ]

    def _loosely(self, resource: str) -> int | None:
        """Match the named capacities as --capacity does for a file."""
        if self._loose is None:
            # Where two names fit equally the first wins, so they are put in a store's order.
            named = self.named(CAPACITY)
            names = sorted(named, key=lambda name: name_in_store((CAPACITY, name)))
            self._loose = Capacity(None, {name: named[name] for name in names})
        labels = resource.split(", ") if self.values.get("joins_labels") else [resource]
        return self._loose.of(*labels)


def gap_from(stored: dict[str, Any] | None) -> Any:
    """Return the gap as a `Rule` takes it. Zero is None, which suits every kind of time."""
    if stored and stored.get("nanoseconds"):
        return length_of(stored["nanoseconds"])
    return (stored and stored.get("number")) or None


def gap_in_json(gap: Any) -> dict[str, Any] | None:
    kind, exact = measure(gap) if gap is not None else (Kind.NUMBER, 0)
    return {"number" if kind is Kind.NUMBER else "nanoseconds": exact} if exact else None


# In a store, where a name and a value are both text


def name_in_store(name: Name) -> str:
    return name if isinstance(name, str) else f"{name[0]} {json.dumps(name[1])}"


def value_in_store(name: Name, value: Any) -> str:
    if name == "now" and value is not None:
        kind, exact = measure(value)
        value = [kind.name, exact, form_in_json(value)]
    return json.dumps(value)


def name_from(stored: str) -> Name:
    word, _, resource = stored.partition(" ")
    return (word, str(json.loads(resource))) if resource else word


def value_from(name: Name, stored: str) -> Any:
    """Raises `LookupError`, `TypeError` or `ValueError` if it is damaged."""
    value = json.loads(stored)
    if name == "now" and value is not None:
        return time_from(Kind[value[0]], value[1], form_from(value[2]))
    if not _is_sound(name, value):
        raise ValueError(f"its setting {name_in_store(name)} is not one that unclash writes")
    return value


def _is_sound(name: Name, value: Any) -> bool:
    match name:
        case "capacity" if value is None:
            return True
        case "capacity" | ("capacity", _):
            return type(value) is int and value > 0
        case ("rooms", _):
            return set(map(type, value)) == {str} and len(set(value)) == len(value)
        case ("scale", _):
            return type(value) is int and abs(value) < _WIDEST_EXPONENT
        case "gap":
            return value is None or type(value) is dict
    if name in _TEXTS:
        return type(value) is str
    return name == "now" or value in _CHOICES.get(name, [])
