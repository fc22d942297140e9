"""JSON objects as rows: how one is decoded, and whether its keys name an interval."""

import json
import re
from decimal import Decimal
from functools import lru_cache

import numpy as np

from unclash._files.model import limits
from unclash._files.model.errors import BadDataError, quoted
from unclash._files.model.reading import Reading
from unclash._spelling import names
from unclash._spelling.names import Role

Object = dict[str, object]
Fault = tuple[str, str]  # the cause, and the detail

STRING = rb'"(?:[^"\\]++|\\[\s\S]?)*+"?'  # one that is never closed runs to the end
_DIGIT = re.compile("[0-9]")


def decoded(text: bytes) -> tuple[Object, Fault | None]:
    """The text's object, or an empty one and the fault. Requires text that is not too deep."""
    try:
        found = _DECODER.decode(text.decode(errors="replace").strip())
    except json.JSONDecodeError as error:
        cause = "it is not valid JSON"
        return {}, (cause, f"{cause} ({complaint(error)})")
    except KeyError as repeat:
        return {}, ("it repeats a key", f"it repeats the key {quoted(repeat.args[0])}")
    except (ValueError, ArithmeticError):
        return {}, ("it has a number that is too long",) * 2
    return (found, None) if isinstance(found, dict) else ({}, ("it is not a JSON object",) * 2)


def complaint(error: json.JSONDecodeError) -> str:
    return f"{error.msg.removesuffix(' at')} at column {error.colno}"


def is_too_deep(text: bytes) -> bool:
    if text.count(b"[") + text.count(b"{") <= limits.JSON_DEPTH:
        return False
    brackets = np.frombuffer(re.sub(rb"[^][{}]+", b"", re.sub(STRING, b"", text)), np.uint8)
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    return bool(np.cumsum(steps, dtype=np.int32).max(initial=0) > limits.JSON_DEPTH)


def too_deep(place: str) -> BadDataError:
    return BadDataError(f"the JSON is nested deeper than the limit of {limits.JSON_DEPTH}", place)


def flattened(row: Object) -> Object:
    """Turn `{"slot": {"start": 1}}` into `{"slot.start": 1}`, unless that key is taken."""
    flat: Object = {}
    for key, value in row.items():
        if isinstance(value, dict):
            flat |= {
                f"{key}.{inner}": value[inner] for inner in value if f"{key}.{inner}" not in row
            }
        else:
            flat[key] = value
    return flat


def is_timed(row: Object, reading: Reading) -> bool:
    """Whether the object has keys for a start and an end or a duration, which hold digits."""
    keys = (
        key
        for key, value in row.items()
        if not isinstance(value, dict | list) and _DIGIT.search(str(value))
    )
    return _name_an_interval(tuple(keys), reading.start, reading.end or reading.duration)


def says_when(key: str) -> bool:
    return names.is_time(key) or any(
        names.fit(key, role) for role in (Role.START, Role.END, Role.DURATION)
    )


@lru_cache(maxsize=1024)
def _name_an_interval(keys: tuple[str, ...], start: str | None, end: str | None) -> bool:
    starts = names.holders(keys, start, Role.START, Role.DAY)
    if not start or start.isdecimal():
        starts.update(n for n, key in enumerate(keys) if names.is_time(key))
    ends = names.holders(keys, end, Role.END, Role.DURATION)
    return bool(starts and ends and len(starts | ends) > 1)


def _without_repeats(pairs: list[tuple[str, object]]) -> Object:
    """The members as an object. Raises `KeyError` with the first key that comes a second time."""
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, _ in pairs:
            del found[key]
    return found


_DECODER = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=_without_repeats)
