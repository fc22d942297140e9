"""The result, in the format that the name of its destination asks for."""

import gzip
import io
import struct
import zlib
from collections.abc import Iterator
from typing import BinaryIO, cast

from unclash._files.formats import BY_EXTENSION, CSV, NAMES, Format, extension_of
from unclash._files.formats.shared.text_table import TextTable
from unclash._files.model.errors import WrongCallError, require
from unclash._files.model.result import Result
from unclash._files.model.table import Table

NEUTRAL = ("", "txt", "dat", "out")  # extensions that ask for no format in particular
# A gzip header with one extra field, BC, whose value follows: the size of the block, less one.
BGZF_HEADER = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"
BGZF_BLOCK = 0xFF00  # so many bytes, however badly they compress, fit a block of 64 KiB


def format_for(name: str) -> Format | None:
    """The format that an output's name asks for, or None if the name leaves it open."""
    extension = extension_of(name)
    if extension in NEUTRAL:
        return None
    found = BY_EXTENSION.get(extension)
    if not found or extension not in found.extensions[: found.writable]:
        known = ", ".join(f".{each}" for each in NAMES)
        raise WrongCallError(f"-o does not write .{extension}; use one of {known}")
    require(f"writing {found.title}", "files", **found.written_with)
    return found


def has_fixed_fields(table: Table, name: str) -> bool:
    """Whether the format that `write` would use has fixed fields."""
    return (format_for(name) or BY_EXTENSION[table.format]).has_fixed_fields


def write(stream: BinaryIO, result: Result, name: str) -> None:
    """Write the result in the format that `name` asks for, or else the input's, or else CSV."""
    table = result.table
    if name.lower().endswith(".gz"):
        with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
            write(cast(BinaryIO, packed), result, name[:-3])
    elif name.lower().endswith(".bgz"):
        plain = io.BytesIO()
        write(plain, result, name[:-4])
        stream.writelines(_blocked_gzip(plain.getvalue()))
    elif asked := format_for(name):
        asked.write(stream, result)
    elif isinstance(table, TextTable):  # whatever its delimiter
        stream.writelines(table.as_typed(result))
    else:
        own = BY_EXTENSION[table.format]
        (CSV if result.added and not own.has_columns else own).write(stream, result)


def _blocked_gzip(data: bytes) -> Iterator[bytes]:
    """Compress the data as BGZF, which the SAM specification defines and tabix needs."""
    for start in (*range(0, len(data), BGZF_BLOCK), len(data)):
        block = data[start : start + BGZF_BLOCK]
        body = zlib.compress(block, wbits=-15) + struct.pack("<II", zlib.crc32(block), len(block))
        yield BGZF_HEADER + struct.pack("<H", len(BGZF_HEADER) + len(body) + 1) + body
