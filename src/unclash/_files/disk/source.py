"""The bytes of a file or a pipe, decompressed, and within the limits."""

import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from typing import BinaryIO

from unclash._files.model import limits
from unclash._files.model.errors import BadDataError, line_after

CHUNK = limits.MIB
GZIP = b"\x1f\x8b"
BGZF = re.compile(rb"\x1f\x8b\x08\x04.{8,256}BC\x02\x00", re.DOTALL)  # BC need not come first
# No data, deflated or stored, and then its checksum and its length.
EMPTY_BLOCK_ENDS = (b"\x03\0" + bytes(8), b"\x01\0\0\xff\xff" + bytes(8))
OTHER_COMPRESSION = {
    **{b"BZh%d1AY&SY" % level: "bzip2" for level in range(1, 10)},
    b"\xfd7zXZ\0": "xz",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"7z\xbc\xaf\x27\x1c": "7-Zip",
}


def read(stream: BinaryIO, binary: tuple[bytes, ...], on_read: Callable[[int], None]) -> bytes:
    """Read the whole stream, and decompress it.

    `binary` has the first bytes of the formats that have no lines. `on_read` is told the size of
    each piece.
    """
    data = _gather(_chunks(stream, on_read), binary)
    if data.startswith(GZIP):
        data = _gather(_expanded(data), binary)
    for magic, tool in OTHER_COMPRESSION.items():
        if data.startswith(magic):
            raise BadDataError(f"it is compressed with {tool}; decompress it first")
    return data


def _chunks(stream: BinaryIO, on_read: Callable[[int], None]) -> Iterator[bytes]:
    while chunk := stream.read(CHUNK):
        on_read(len(chunk))
        yield chunk
        if len(chunk) < CHUNK and stream.isatty():  # reading on would wait for a second Ctrl-D
            return


def _expanded(data: bytes) -> Iterator[bytes]:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while chunk := stream.read(CHUNK):
                limits.check_expansion(data, stream.tell())
                yield chunk
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise BadDataError(f"the gzip data is damaged or cut short ({error})") from None
    # Each block of BGZF is sound gzip, so only its last, empty block shows that none is missing.
    if BGZF.match(data) and not data.endswith(EMPTY_BLOCK_ENDS):
        raise BadDataError(
            "it lacks the empty block that ends BGZF, so it seems to be cut short; copy it again, "
            "or if it is whole, decompress it first with gzip -d"
        )


def _gather(chunks: Iterator[bytes], binary: tuple[bytes, ...]) -> bytes:
    """Join the chunks, but stop at once at a line of text that is too long."""
    whole, is_text, open_line = io.BytesIO(), None, 0
    for chunk in chunks:
        if is_text is None:
            is_text = not chunk.startswith((GZIP, *binary))
        if is_text:
            breaks = [at for at in (chunk.find(b"\n"), chunk.find(b"\r")) if at >= 0]
            open_line += min(breaks, default=len(chunk))
            if open_line > limits.LINE_BYTES:
                raise BadDataError(
                    f"the line is longer than the limit of {limits.in_words(limits.LINE_BYTES)}; "
                    "is this a table, with a row on each line?",
                    line_after(whole.getvalue()),
                )
            if breaks:
                open_line = len(chunk) - 1 - max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
        whole.write(chunk)
    return whole.getvalue()
