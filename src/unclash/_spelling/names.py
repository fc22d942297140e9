"""What a column's name says about it."""

import re
from collections.abc import Callable, Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple
from unicodedata import combining, normalize

from unclash._spelling import durations
from unclash._times.kinds import HOUR, MINUTE


class Role(Enum):
    START = "start"
    END = "end"
    DURATION = "duration"
    DAY = "date"


class Sense(NamedTuple):
    """What the name of a start or an end says."""

    qualifier: str  # the "planned" of `planned_start`
    pair: str  # a key of `_PAIRS`
    is_hint: bool


EXACT, QUALIFIED = 2, 1  # "Start Time", and "Planned Start Time"
LONGEST = 100  # characters of a name that are looked at
_REMEMBERED = 1 << 17  # names; each of a table's is asked about many times over

_WHEN = (
    "date|day|time|datetime|timestamp|stamp|ts|dt|tm|at|on|of|hour|utc|gmt|local|iso|epoch|unix"
    "|pos|position|datum|zeit|uhrzeit|tijd|heure|hora|fecha|de"
)
_UNIT = "|".join(durations.UNITS)
_ACT = "(?:sign|clock|punch|log|swipe|checked)?(?:ed)?"
# Each pair's words for its start and its end. Those after ~ are hints, which count only in pairs.
_PAIRS = {
    "start": (
        "start(?:s|ed|ing)?|begin(?:s|n|ning)?|anfang|debut|inicio|inizio",
        "end(?:s|ed|ing|e)?|stop(?:ped)?|finish(?:es|ed|ing)?|fin|finalizacion|fim|eind|einde",
    ),
    "from": ("from|von", "to|until|till|thru|through|bis"),
    "checkin": ("checkin", "checkout"),
    "pickup": ("pickup", "dropoff~return(?:ed)?"),
    "onset": ("onset", "~offset"),
    "arrival": (
        "~arr(?:ivals?|ive[sde]?)?|ankunft|anreise|llegada|entrada",
        "~dep(?:art(?:ures?|s|ed)?)?|abfahrt|abflug|abreise|salida",
    ),
    "in": (f"~{_ACT}(?:in|on)", f"~{_ACT}(?:out|off)"),
    "open": ("~open(?:s|ed|ing)?", "~clos(?:es?|ed|ing)"),
    "entry": ("~entry|enter(?:ed)?|admi(?:t|tted|ssion)", "~exit(?:ed)?|discharged?"),
    "signal": ("~aos", "~los"),  # a satellite's acquisition and loss of signal
    "takeoff": ("~takeoff", "~land(?:ing|ed)"),
}


def _spelled(cores: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{_WHEN}){{0,3}}(?:{cores})(?:{_WHEN}|in|{_UNIT}){{0,3}}")


# A group is named for its pair, with _ added for a hint.
_ENDS = {
    role: _spelled(
        "|".join(
            f"(?P<{pair}{'_' * is_hint}>{core})"
            for pair, cores in _PAIRS.items()
            for is_hint, core in enumerate(cores[side].split("~"))
            if core
        )
    )
    for side, role in enumerate((Role.START, Role.END))
}
_EXACT = {
    Role.DURATION: _spelled("duration|dur|length|runtime|elapsed|dauer|duree|duracion"),
    Role.DAY: re.compile("date|day|datum|fecha|jour"),
}
_WORD, _HUMP = re.compile(r"[^\W_]+"), re.compile("(?<=[a-z])(?=[A-Z])")
_REMARK = re.compile(r"[(\[].*| - (?:hh|mm|ss|msec)\b.*")  # the second as ELAN writes it


@lru_cache(_REMEMBERED)
def words(name: str) -> tuple[str, ...]:
    """The name's words, in lower case and without accents: `startTime` is like `START_TIME`."""
    name = name[:LONGEST]
    if not name.isascii():
        name = "".join(c for c in normalize("NFKD", name) if not combining(c))
    return tuple(_WORD.findall(_HUMP.sub(" ", name).casefold()))


def spelled_alike(name: str, wanted: str) -> bool:
    if folded(name) == folded(wanted):
        return True
    return len(name) <= LONGEST and "".join(words(name)) == "".join(words(wanted)) != ""


def holders(names: Sequence[str], flag: str | None, *roles: Role) -> set[int]:
    """The places of the names that a flag gives; with no such flag, of those with these roles."""
    if not flag or flag.isdecimal():
        return {n for n, x in enumerate(names) if has_role(x) and any(fit(x, r) for r in roles)}
    parts = {flag, *flag.split("+")} - {""}
    return {n for n, name in enumerate(names) if any(spelled_alike(name, part) for part in parts)}


def folded(name: str) -> str:
    return normalize("NFKC", name).casefold().strip()


def plain(text: str) -> str:
    """The text with its spacing, and the encoding of its accents, made regular."""
    return " ".join(normalize("NFC", text).replace("\0", " ").split())


def comparable(text: str) -> str:
    """The text in a form that ignores its letter case and its spacing."""
    return folded(plain(text))


def fit(name: str, role: Role) -> int:
    """How plainly the name gives the role: EXACT, QUALIFIED, or 0 for not at all."""
    if role in _ENDS:
        sense = sense_of(name, role)
        return 0 if not sense or sense.is_hint else QUALIFIED if sense.qualifier else EXACT
    parts = _parts(name)
    whole = "".join(parts)
    if _EXACT[role].fullmatch(whole):
        return EXACT
    if role is Role.DAY:
        return QUALIFIED if any(map(_EXACT[role].fullmatch, parts)) else 0
    in_units = len(whole) > 2 and whole.endswith(("s", "min")) and whole in durations.UNITS
    tails = ("".join(parts[first:]) for first in range(1, len(parts)))
    is_qualified = in_units or "duration" in whole or any(map(_EXACT[role].fullmatch, tails))
    return QUALIFIED if is_qualified else 0


@lru_cache(_REMEMBERED)
def has_role(name: str) -> bool:
    """Whether the name is that of a start, an end, a duration, a day or a time."""
    senses = sense_of(name, Role.START) or sense_of(name, Role.END)
    return bool(senses or fit(name, Role.DURATION) or fit(name, Role.DAY) or is_time(name))


def sense_of(name: str, role: Role) -> Sense | None:
    """How the name gives a start or an end, if it does."""
    parts, found = _parts(name), []
    for first in range(len(parts)):
        if match := _ENDS[role].fullmatch("".join(parts[first:])):
            pair = match.lastgroup or ""
            found.append(Sense("".join(parts[:first]), pair.rstrip("_"), pair.endswith("_")))
    return min(found, key=lambda sense: sense.is_hint, default=None)


def stem(name: str) -> str:
    """The name without words such as date and time: `start` for `Start Date` and `Start Time`."""
    return re.sub("date|day|time|hour|datum|uhrzeit|zeit|tijd|heure|hora|fecha", "", joined(name))


def unit_in(name: str) -> int | None:
    """The nanoseconds in the one unit that a name such as `Duration (min)` gives."""
    parts = words(re.sub(r"(?i)(?<=[a-z])\(s\)", "s", name[:LONGEST]))
    parts += tuple(re.sub("^(?:duration|length)(?:in)?", "", part) for part in parts)
    units = {durations.UNITS[part] for part in parts if part in durations.UNITS}
    return units.pop() if len(units) == 1 and ":" not in name else None


def colon_unit_in(name: str) -> int | None:
    """The unit of the 1 in 1:30, from a name such as `Length (mm:ss)`."""
    if re.search(r"(?i)\b(?:h+|hours?):m", name):
        return HOUR
    return MINUTE if re.search(r"(?i)\b(?:m+|min\w*):s", name) else unit_in(name)


@lru_cache(_REMEMBERED)
def _parts(name: str) -> tuple[str, ...]:
    return () if len(name) > LONGEST else words(_REMARK.sub("", normalize("NFKC", name)))


def joined(name: str) -> str:
    return "".join(words(name))


def _having(pattern: str, between: str = "") -> Callable[[str], bool]:
    """A test for whether a name has the pattern, once `between` joins its words."""
    return lambda name: bool(re.search(pattern, between.join(words(name))))


# A bare `Time` is the start, if it stands beside an end or a duration.
is_time = _having("^(?:time|datetime|timestamp|when|uhrzeit|heure|hora)$")
says_time = _having(r"time|zeit|heure|hora|tijd|hh ?mm|\bts\b", " ")
says_range = _having("when|hours|slot|period|range|interval|span|schedule|date|datum|fecha|creneau")
says_date = _having(r"\bdate\b", " ")
says_period = _having(r"\b(?:year|month)\b", " ")
says_weekdays = _having(
    "^(?:meet(?:ing)?s?|class)?(?:days|pattern)$|weekday|days?of(?:the)?week|wochentag"
    "|^(?:dow|tage|jours|dias)$"
)
# `day_no` may number the days, but `All day` does not.
counts_days = _having(
    r"^(?!.*\b(?:all|per|full|half|same|next) day).*\bday(?: (?:no|nr|num|number|id|index))?$", " "
)
is_zone = _having("timezone$|^(?:tz|tzid|utcoffset)$")
is_chromosome = _having("^(?:chr|chrom|chromosome|seqnames?|contig)$")
