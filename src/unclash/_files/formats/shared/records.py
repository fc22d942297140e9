"""Delimited text, split into records and fields without a loop over either."""

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from unclash._files.model.cells import Cells, Ints, Mask, batches

LF, CR, SPACE, QUOTE = b'\n\r "'
BLANK = b' \t\r\n"\0\x1a'  # DOS ended a file with the last of these
TABS_OR_SPACES = "\t "  # a delimiter: any run of them
BYTES_AT_A_TIME = 1 << 20


class Records:
    """The records that are not blank. With no delimiter, each has one field: its line.

    A line ends with LF, CR LF or CR. A run of spaces is one delimiter. A quote opens only at the
    start of a field, so the one in `5" disk` is text.
    """

    def __init__(self, data: bytes, delimiter: str | None, *, quoting: bool) -> None:
        self.newline = b"\r\n" if re.match(rb"[^\r\n]*+\r\n", data) else b"\n"
        self.data = data if data.endswith((b"\n", b"\r")) else data + self.newline
        self.delimiter = delimiter
        self.quoting = quoting
        self._bytes = np.frombuffer(self.data, np.uint8)
        self._index = np.int32 if len(self.data) < 2**31 else np.int64  # the narrower saves memory

        marks = self._positions(self._marked)
        breaks = marks[self._is_break(marks)]
        unclosed = np.empty(0, np.int64)
        if quoting and b'"' in data:
            edges, unclosed = self._quoted_spans()
            outside = [np.searchsorted(edges, marks[some]) % 2 == 0 for some in batches(len(marks))]
            marks = marks[np.concatenate(outside)]
        # Field k lies between bounds k and k + 1.
        self._bounds = np.insert(marks, 0, -1)
        lasts = np.flatnonzero(self._is_break(marks)).astype(self._index) + 1
        firsts = np.insert(lasts[:-1], 0, 0)
        kept = self._is_filled(self._bounds[firsts] + 1)

        self._firsts = firsts[kept]
        self.counts: Ints = lasts[kept] - self._firsts  # of fields
        starts, ends = self.spans(slice(None))
        self.has_line_breaks = len(lasts) < len(breaks)  # within quotes
        before = np.searchsorted(breaks, starts) if self.has_line_breaks else np.flatnonzero(kept)
        self.lines: Ints = np.add(before, 1, dtype=self._index)
        self.unclosed: Mask = np.zeros(len(self), np.bool_)
        holders = np.searchsorted(ends, unclosed, "right")
        is_held = holders < np.searchsorted(starts, unclosed, "right")
        self.unclosed[holders[is_held]] = True

    def __len__(self) -> int:
        return len(self.lines)

    def spans(self, records: Ints | slice) -> tuple[Ints, Ints]:
        """Where each of those records starts, and the position after its line end."""
        firsts = self._firsts[records]
        return self._bounds[firsts] + 1, self._bounds[firsts + self.counts[records]] + 1

    def beginning(self, initials: bytes, pattern: bytes = b"") -> Mask:
        """Which records begin with one of `initials`, and match the pattern from there."""
        starts, match = self._bounds[self._firsts] + 1, re.compile(pattern).match
        found = np.isin(self._bytes[starts], list(initials))
        if pattern:
            found[found] = [bool(match(self.data, start)) for start in starts[found].tolist()]
        return found

    def keep(self, kept: Mask) -> None:
        self._firsts, self.counts = self._firsts[kept], self.counts[kept]
        self.lines, self.unclosed = self.lines[kept], self.unclosed[kept]

    def column(self, column: int, records: Ints | slice, *, and_the_rest: bool = False) -> Cells:
        """One field of each of those records. It is empty where a record is too short."""
        counts, firsts = self.counts[records], self._firsts[records]
        fields = firsts + np.minimum(column, counts - 1)
        ends = self._bounds[firsts + counts if and_the_rest else fields + 1]
        starts = np.where(column < counts, self._bounds[fields] + 1, ends)
        return Cells(self.data, starts, ends, self.quoting, padded=True)

    def fields(self, record: int, most: int) -> list[str]:
        first = self._firsts[record]
        bounds = self._bounds[first : first + min(self.counts[record], most) + 1]
        cells = Cells(self.data, bounds[:-1] + 1, bounds[1:], self.quoting)
        return [text.strip() for text in cells.texts()]

    def overflows(self, width: int) -> Mask:
        """Which records have something in a field past the first `width`."""
        found = self.counts > width
        if len(long := np.flatnonzero(found)):
            tails = self._bounds[self._firsts[long] + width], self.spans(long)[1] - 1
            found[long] = self._is_filled(np.column_stack(tails).ravel())[::2]
        return found

    def as_typed(self, records: Ints) -> Iterator[bytes]:
        """The text of those records, a batch at a time. A lone CR at the end of one becomes LF."""
        for some in batches(len(self)):
            first, past = np.searchsorted(records, (some.start, some.stop))
            if first == past:
                continue
            starts, ends = self.spans(records[first:past])
            edges = np.column_stack((starts, ends)).ravel()
            wanted = np.repeat(np.arange(len(edges)) % 2 == 1, np.diff(edges, prepend=starts[0]))
            text = self._bytes[starts[0] : ends[-1]][wanted]
            text[np.cumsum(ends - starts) - 1] = LF
            yield text.tobytes()

    def extended(
        self, records: Ints, width: int, additions: Iterable[bytes], *, pad: bool = True
    ) -> bytes:
        """Those records, each with its addition after field `width`, or at its end."""
        assert self.delimiter is not None
        data, delimiter, counts = self.data, self.delimiter[0].encode(), self.counts[records]
        cuts = self._bounds[self._firsts[records] + np.minimum(counts, width)]
        cuts -= (self._bytes[cuts] == LF) & (self._bytes[cuts - 1] == CR)
        missing = np.maximum(width - counts, 0) * pad
        starts, ends = self.spans(records)
        spans = (starts, cuts, ends - 1, missing + 1)
        text = bytearray()
        for start, cut, end, gaps, addition in zip(
            *(a.data for a in spans), additions, strict=True
        ):
            text += b"%b%b%b%b\n" % (data[start:cut], delimiter * gaps, addition, data[cut:end])
        return bytes(text)

    def _positions(self, test: Callable[[NDArray[np.uint8]], Mask]) -> Ints:
        """The positions of the bytes that pass `test`, which gets a spare byte on each side."""
        found = []
        for first in range(0, len(self.data), BYTES_AT_A_TIME):
            past, start = first + BYTES_AT_A_TIME, max(first - 1, 0)
            passed = test(self._bytes[start : past + 1])[first - start : past - start]
            found.append(np.flatnonzero(passed).astype(self._index) + first)
        return np.concatenate(found)

    def _marked(self, text: NDArray[np.uint8]) -> Mask:
        """Which bytes are delimiters, or the last byte of a line end."""
        marked: Mask = text == LF
        if (lone_returns := text == CR).any():
            lone_returns[:-1] &= ~marked[1:]
            marked |= lone_returns
        if self.delimiter in (" ", TABS_OR_SPACES):
            blanks = (text == SPACE) | (text == ord(self.delimiter[0]))
            marked[1:] |= blanks[1:] & (text[:-1] > SPACE)
        elif self.delimiter:
            marked |= text == ord(self.delimiter)
        return marked

    def _is_break(self, marks: Ints) -> Mask:
        found = self._bytes[marks]
        breaks: Mask = (found == LF) | (found == CR)
        return breaks

    def _is_filled(self, starts: Ints) -> Mask:
        """Whether there is any content from each start to the next."""
        blank = BLANK + (self.delimiter or "").encode()
        is_content = bytes(byte not in blank for byte in range(256))
        filled = np.empty(len(starts), np.bool_)
        for some in batches(len(starts)):
            first, past = starts[some.start], starts[some.stop] if some.stop < len(starts) else None
            content = np.frombuffer(self.data[first:past].translate(is_content), np.bool_)
            filled[some] = np.logical_or.reduceat(content, starts[some] - first)
        return filled

    def _quoted_spans(self) -> tuple[Ints, Ints]:
        """The positions of opening and closing quotes by turns, and of those that never close."""
        assert self.delimiter is not None
        quotes = self._positions(lambda text: text == QUOTE)
        if len(quotes) % 2 == 0 and all(
            self._are_edges(self._bytes[beside]) for beside in (quotes[::2] - 1, quotes[1::2] + 1)
        ):
            return quotes, quotes[:0]

        # Only a field that is properly closed may span lines: a stray quote swallows no row.
        edge = rb"\r\n" + re.escape(self.delimiter.encode())
        padding = b"" if self.delimiter == " " else b" *+"
        field = re.compile(
            rb'(?<![^%b])%b(?:("(?:[^"]++|"")*+")(?=%b[%b])|("(?:[^"\r\n]++|"")*+")|")'
            % (edge, padding, padding, edge)
        )
        edges: list[int] = []
        unclosed = []
        for match in field.finditer(self.data):
            if match.lastindex:
                edges += match.start(match.lastindex), match.end() - 1
            else:
                unclosed.append(match.end() - 1)
        return np.array(edges, np.int64), np.array(unclosed, np.int64)

    def _are_edges(self, found: NDArray[np.uint8]) -> bool:
        return not found.tobytes().translate(None, f'{self.delimiter}\r\n"'.encode())
