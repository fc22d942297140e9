"""What a schedule refuses, and how it says so."""

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

from unclash._times.errors import shown


class NotMonotonicError(ValueError):
    """An interval would lie inside another, on an engine that takes only monotonic sets."""

    __module__ = "unclash"
    _keys: tuple[Any, Any]  # for the command, which words the error in its own terms


def nested(engine: str, first: tuple[Any, Any], second: tuple[Any, Any]) -> NotMonotonicError:
    """Each of the two is a (key, interval)."""
    error = NotMonotonicError(
        f"{key_name(first[0])}, {shown(first[1])}, and {key_name(second[0])}, {shown(second[1])}, "
        f'are nested, but engine="{engine}" takes only monotonic sets; '
        'the default engine, "blocked", takes any intervals'
    )
    error._keys = first[0], second[0]
    return error


def key_name(key: Any) -> str:
    return f"key {shown(key)}"


def as_pair(key: Any, interval: Any) -> tuple[Any, Any]:
    """Any ordered collection of two as a tuple. Those refused would unpack into something else."""
    error: type[Exception] = TypeError
    if isinstance(interval, Iterable) and not isinstance(
        interval, str | bytes | bytearray | range | Set | Mapping
    ):
        values = tuple(islice(interval, 3))
        if len(values) == 2:
            return values
        error = ValueError
    raise error(f"{key_name(key)}: {shown(interval)} is not an interval; give (start, end)")
