"""A calendar's text, cut into events that can be read, and written again, one by one."""

import re
from typing import NamedTuple

from unclash._files.model.errors import BadDataError, line_after

_FOLDED_LINE = re.compile(r"[^\r\n]++(?:(?:\r\n|[\r\n])[ \t][^\r\n]*+)*+(?:\r\n|[\r\n])?")
_FOLD = re.compile(r"[\r\n]+[ \t]?")
_PROPERTY = re.compile(r'([\w.-]+)(?:;((?:[^":]++|"[^"]*+")*+))?:(.*)', re.DOTALL)
_ESCAPE = re.compile(r"\\([\\;,nN])")


class ContentLine(NamedTuple):
    """One content line, which may be folded over several."""

    name: str  # in capitals; empty if the line is malformed
    parameters: str
    value: str
    typed: str

    @classmethod
    def parse(cls, typed: str) -> "ContentLine":
        if parts := _PROPERTY.fullmatch(_FOLD.sub("", typed)):
            return cls(parts[1].upper(), parts[2] or "", parts[3], typed)
        return cls("", "", "", typed)

    @property
    def text(self) -> str:
        return _ESCAPE.sub(lambda found: "\n" if found[1] in "nN" else found[1], self.value)


class Component:
    """A calendar, an event, a time zone, or a part of one of those."""

    def __init__(self, name: str, begin: str, calendar: "Component | None") -> None:
        self.name = name
        self.begin = begin  # the first line, as typed
        self.calendar: Component = calendar or self  # the one that holds it
        self.properties: list[ContentLine] = []  # its own, but not its parts'
        self.parts: list[Component] = []
        self.lines: list[tuple[str, str]] = []  # as typed, each with its name if it is a property

    def named(self, name: str) -> list["Component"]:
        return [part for part in self.parts if part.name == name]

    def all(self, name: str) -> list[ContentLine]:
        return [line for line in self.properties if line.name == name]

    def text(self, name: str) -> str:
        return next((line.text.strip() for line in self.properties if line.name == name), "")

    def typed(self, *, without: tuple[str, ...] = (), added: str = "") -> str:
        return self.begin + added + "".join(text for text, own in self.lines if own not in without)


def split(text: str) -> list[Component]:
    """The calendars in the text."""
    calendars, nesting = list[Component](), list[Component]()
    for found in _FOLDED_LINE.finditer(text):
        # Each of several files that were joined may begin with a byte order mark.
        line = ContentLine.parse(found[0].removeprefix("\ufeff"))
        subject = line.value.strip().upper() if line.name in ("BEGIN", "END") else None
        is_trailer = calendars and not nesting and subject is None  # a server's comment
        if is_trailer or not line.typed.strip():
            continue
        if not _is_expected(line.name, subject, nesting):
            place = line_after(text[: found.start()].encode())
            expected = f"END:{nesting[-1].name}" if nesting else "BEGIN:VCALENDAR"
            raise BadDataError(f"the calendar is damaged: {expected} is missing", place)

        if len(nesting) > 1:
            nesting[1].lines.append((line.typed, "" if nesting[2:] or subject else line.name))
        if subject is None:
            nesting[-1].properties.append(line)
        elif line.name == "END":
            nesting.pop()
        else:
            component = Component(subject, line.typed, nesting[0] if nesting else None)
            (nesting[-1].parts if nesting else calendars).append(component)
            nesting.append(component)
    if nesting:
        raise BadDataError(f"the calendar is cut short: END:{nesting[-1].name} is missing")
    return calendars


def _is_expected(name: str, subject: str | None, nesting: list[Component]) -> bool:
    if not nesting:
        return (name, subject) == ("BEGIN", "VCALENDAR")
    if name == "BEGIN":
        return subject != "VCALENDAR" and (subject != "VEVENT" or len(nesting) == 1)
    return name != "END" or subject == nesting[-1].name
