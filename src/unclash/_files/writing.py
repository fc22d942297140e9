"""The result, in the format that the name of its destination asks for."""

import gzip
from typing import BinaryIO, cast

from unclash._files.errors import WrongCallError
from unclash._files.formats import BY_EXTENSION, FORMATS, Format, extension_of
from unclash._files.formats.delimited import TextTable
from unclash._files.result import Result

NEUTRAL = ("", "txt", "dat", "out")  # extensions that ask for no format in particular


def format_for(name: str) -> Format | None:
    """`None` if the name leaves it open."""
    extension = extension_of(name)
    if extension in NEUTRAL:
        return None
    found = BY_EXTENSION.get(extension)
    if not found or extension not in found.extensions[: found.writable]:
        known = ", ".join(f".{each}" for each in FORMATS)
        raise WrongCallError(f"-o does not write .{extension}; use one of {known}")
    found.check_writable()
    return found


def write(stream: BinaryIO, result: Result, name: str) -> None:
    """Where `name` leaves it open, the format is the input's, or CSV if that will not do."""
    if name.lower().endswith(".gz"):
        with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
            write(cast(BinaryIO, packed), result, name[:-3])
        return
    table, own = result.table, FORMATS[result.table.format]
    if asked := format_for(name):
        asked.write(stream, result)
    elif isinstance(table, TextTable):
        stream.write(table.as_typed(result))
    elif own.is_text and not (own.name == "ics" and result.added):
        own.write(stream, result)
    else:
        FORMATS["csv"].write(stream, result)
