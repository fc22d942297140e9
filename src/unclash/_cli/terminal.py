"""Text from a file, made safe to show."""

import re

import click

# Control characters, the marks that reorder text, and halves of surrogate pairs.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def harmless(text: str) -> str:
    """`text` on one line, with whatever a terminal would obey spelled out as an escape."""
    return _UNSAFE.sub(lambda found: repr(found[0])[1:-1], text)


def say(message: str) -> None:
    click.echo(harmless(message), err=True)
