"""GFF3 and GTF: nine fields, with positions from 1 and the end included."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import BinaryIO
from urllib.parse import quote, unquote

import numpy as np

from unclash._files.formats.shared import features
from unclash._files.formats.shared.header import Heading
from unclash._files.formats.shared.records import TABS_OR_SPACES, Records
from unclash._files.formats.shared.text_table import TextTable
from unclash._files.model.cells import Cells, Ints, Mask, batches, first_true
from unclash._files.model.errors import WrongCallError, line_after, quoted
from unclash._files.model.reading import Reading
from unclash._files.model.result import Result
from unclash._spelling.names import folded

NAMES = ["seqid", "source", "type", "start", "end", "score", "strand", "phase", "attributes"]
TYPE, ATTRIBUTES = NAMES.index("type"), NAMES.index("attributes")
NAMING = ("Name", "ID", "gene_name", "transcript_id", "gene_id")  # attributes, the best first
PIECES = ("CDS", "exon", "match_part")  # types whose lines make up their Parent
VERSION = b"##gff-version 3"

_SEQUENCES = re.compile(rb"[\r\n](?:##FASTA|>)")
_DECLARED = re.compile(rb"(?<![^\r\n])##gff-version[ \t]+([0-9])[^\r\n]*")
_GFF3_PAIR = re.compile(r"\s*([^;=]+)=([^;]*)")
_GTF_PAIR = re.compile(r'#.*|([^\s;"#]+) +(?:"([^"]*(?:" "[^"]*)*)"|([^;#]*))')
_RESERVED = re.compile(r"[\0-\x1f\x7f%;=&,]")
_CIRCULAR = re.compile(rb'_circular(?<=[\t ;][Ii]s_circular)[= ]"?(?i:true)')
_SKIPPED_BASES = re.compile(rb"Gap=(?<=[\t ;]Gap=)[^;\r\n]*?(?:[DFN][0-9]|[0-9][DFN])")
_REGION = re.compile(rb"##sequence-region[ \t]+(\S+)[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})\s")
_LATE_FEATURE = re.compile(rb"\t[0-9]+\t[0-9]+\t[^\t\r\n]+\t[-+.?]\t")

Pairs = list[tuple[str, str]]


class GffTable(TextTable):
    """The features of GFF3 or GTF. Attributes are unlisted columns; the first is the label."""

    format = "gff3"  # even for GTF, which is written as it was typed
    times = (3, 4)
    resource = 0
    weight = NAMES.index("score")
    label = len(NAMES)
    includes_ends = True
    first_base = 1

    def __init__(self, records: Records, version: re.Match[bytes] | None, name: str | None) -> None:
        super().__init__(records, Heading(None, 0, NAMES), features.body_of(records))
        self.ends_in_free_text = records.delimiter == TABS_OR_SPACES
        self._escapes = self._positions(re.compile(b"%"))
        self.add_unlisted("Name or ID", partial(self._values_of, NAMING))
        # Programs misname and misdeclare their files, so the attributes are asked first.
        sample = self.cells(ATTRIBUTES, np.arange(min(len(self), 100))).texts()
        signs = [found[1] for text in sample if (found := re.match(r"[^\s=]+(=| +[^\s=])", text))]
        is_declared = version is not None and version[1] == b"3"
        self.is_gff3 = signs[0] == "=" if signs else is_declared or not (version or name == "gtf")
        self.version = version[0] if version and is_declared == self.is_gff3 else None

    def listed_cells(self, column: int, rows: Ints | None) -> Cells:
        cells = super().listed_cells(column, rows)
        if column <= TYPE and self.is_gff3:
            return cells.rewritten(cells.covering(self._escapes), unquote)
        return cells

    def attributes(self, rows: Ints, holding: tuple[str, ...] = ("",)) -> Iterator[Pairs]:
        """Each row's attributes, unescaped, with a pair for each value of a key that has several.

        A row whose text has none of `holding` is not parsed, and gives no pairs.
        """
        for some in batches(len(rows)):
            for text in self.cells(ATTRIBUTES, rows[some]).texts():
                if not any(key in text for key in holding):
                    yield []
                elif self.is_gff3:
                    pairs = (x for x in _GFF3_PAIR.findall(text) if x[0].startswith(holding))
                    yield [(key, unquote(v)) for key, values in pairs for v in values.split(",")]
                else:  # GFF2 lists values as in Note "a" "b"
                    pairs = ((key, a or b.strip()) for key, a, b in _GTF_PAIR.findall(text) if key)
                    yield [(key, v) for key, values in pairs for v in values.split('" "')]

    def unlisted(self, name: str) -> int | None:
        name = name.removeprefix("attributes.")  # as in attributes.type, which a field would hide
        key = re.escape(name.encode(errors="replace"))
        pattern = rb"[\t ;](%b)%b" % (key, b"=" if self.is_gff3 else b" ")
        for flags in (re.NOFLAG, re.IGNORECASE):
            if name and (found := re.search(pattern, self.records.data, flags)):
                name = found[1].decode()
                return self.add_unlisted(name, partial(self._values_of, (name,)))
        return None

    def review(self, reading: Reading, starts: Ints, ends: Ints) -> None:
        if ends.dtype == np.int64:
            self._check_bounds(starts, ends)
        rows = np.flatnonzero(self.faults.sound)
        if self._having(_SKIPPED_BASES)[rows].any():
            self.notes.append(f"the Gap attribute is not followed: {features.GAPS_COUNT}")
        codes, types = self.cells(TYPE, rows).distinct()
        flagged = (*reading.by, *(each.column for each in reading.where))
        if len(set(types)) > 1 and {"type", str(TYPE + 1)}.isdisjoint(map(folded, flagged)):
            example = next((t for t in ("gene", "transcript", "CDS") if t in types), min(types))
            self.notes.append(
                f"features of {len(set(types))} types clash with one another, as a gene does with "
                f"its exons; pass {self.flag('--where', TYPE, value=f'={example}')} for one type, "
                "or --by type"
            )
        key, are_pieces = "ID" if self.is_gff3 else "transcript_id", np.isin(types, PIECES)[codes]
        if reading.together is None and not self._note_shared(key, rows, codes):
            self._note_shared("Parent", rows[are_pieces], codes[are_pieces])

    def _values_of(self, keys: tuple[str, ...], rows: Ints) -> list[tuple[str, ...]]:
        """Each row's values for the first of those keys that it has."""
        return [
            next(filter(None, (tuple(v for k, v in pairs if k == key) for key in keys)), ())
            for pairs in self.attributes(rows, keys)
        ]

    def _positions(self, pattern: re.Pattern[bytes]) -> Ints:
        return np.fromiter((x.start() for x in pattern.finditer(self.records.data)), np.int64)

    def _having(self, pattern: re.Pattern[bytes]) -> Mask:
        """Which rows have the pattern among their attributes."""
        marks = self._positions(pattern)
        return self.cells(ATTRIBUTES).covering(marks) if len(marks) else np.zeros(len(self), bool)

    def _check_bounds(self, starts: Ints, ends: Ints) -> None:
        """Refuse a feature that wraps round a circular sequence, and note one outside any other."""
        found = _REGION.findall(self.records.data)
        regions = {unquote(name): (int(first), int(last)) for name, first, last in found}
        landmarks = self._having(_CIRCULAR) & (starts <= 1)  # a landmark is a whole sequence
        if not regions and not landmarks.any() and starts.min() >= 1:
            return
        codes, sequences = self.cells(0).distinct()
        lengths = np.zeros(len(sequences), ends.dtype)
        np.maximum.at(lengths, codes[landmarks], ends[landmarks])
        self.faults.add(
            (lengths[codes] > 0) & (ends > lengths[codes]),
            "it wraps round the origin of a circular sequence",
            lambda row: (
                f"it ends at {ends[row]}, so it wraps round the origin of the circular sequence "
                f"{quoted(sequences[codes[row]])}; write it as two lines that share an ID"
            ),
        )
        firsts, lasts = np.array([regions.get(name, (1, 2**63 - 1)) for name in sequences]).T
        is_outside = (starts < firsts[codes]) | (ends > lasts[codes])
        if (row := first_true(is_outside & (starts <= ends) & self.faults.sound)) is not None:
            region = regions.get(sequences[codes[row]])
            bounds = "##sequence-region, {} to {}".format(*region) if region else "sequence"
            self.notes.append(
                f"{self.place(row)} runs outside its {bounds}, but counts as it is written; if it "
                "wraps round a circular sequence, write it as two lines that share an ID"
            )

    def _note_shared(self, key: str, rows: Ints, types: Ints) -> bool:
        """Point out lines of one type that share that attribute, and say whether there are any."""
        value = rb'%b[= ]"?([^;"\r\n]+)' % key.encode()
        if key != "Parent":  # which nearly always repeats
            values = re.findall(value, self.records.data)
            if len(set(values)) == len(values):  # which is far quicker to see than row by row
                return False
        search = re.compile(rb"(?:^|;) *" + value).search
        texts = (t for some in batches(len(rows)) for t in self.cells(ATTRIBUTES, rows[some]).raw())
        firsts: dict[tuple[int, bytes], int] = {}
        for row, kind, found in zip(rows.tolist(), types.tolist(), map(search, texts), strict=True):
            if found and (first := firsts.setdefault((kind, found[1]), row)) != row:
                self.notes.append(
                    f"lines {self.lines[first]} and {self.lines[row]} share their {key}, but each "
                    f"line counts on its own; to select such lines all or none, pass "
                    f"--together {key}"
                )
                return True
        return False

    def as_typed(self, result: Result) -> Iterator[bytes]:
        """The rows as typed, with the version and the directives. Added columns are attributes."""
        records, rows = self.records, self.body[result.rows]
        directives = np.flatnonzero(records.beginning(b"#", rb"#!|##(?!#|gff-version)"))
        if version := self.version or (VERSION if self.is_gff3 else None):
            yield version + records.newline
        if result.added:  # such rows may be in any order, and may repeat
            lines = (records.data[a:b] for a, b in zip(*records.spans(rows), strict=True))
            yield from records.as_typed(directives)
            yield from map(self._extended, lines, result.added_texts())
        else:
            yield from records.as_typed(np.sort(np.concatenate((directives, rows))))

    def _extended(self, line: bytes, pairs: Pairs) -> bytes:
        content = line.rstrip(b"\r\n")
        ending = b"\r\n" if line.endswith(b"\r\n") else b"\n"
        fields = content.decode().split(None if self.ends_in_free_text else "\t", ATTRIBUTES)
        if len(fields) < ATTRIBUTES:  # a bad row
            return content + ending
        own = "".join(fields[ATTRIBUTES:]).strip()
        if self.is_gff3:
            # A second run replaces what the first added: a key may not be repeated.
            stale = tuple(f"{key}=" for key, _ in pairs)
            parts = [part for part in own.split(";") if part != "." and not part.startswith(stale)]
            attributes = ";".join(filter(None, [*parts, _spelled(pairs)]))
        else:
            own, comment = re.split(r'((?:#[^"]*)?$)', own, maxsplit=1)[:2]
            parts = [f'{key} "{value}";' for key, value in pairs if value]
            own = "" if own == "." else own.rstrip("; ")
            attributes = " ".join(filter(None, [own and f"{own};", *parts, comment]))
        return "\t".join([*fields[:ATTRIBUTES], attributes]).encode() + ending


def read(data: bytes, reading: Reading) -> GffTable:
    notes = []
    may_have_sequences = b">" in data or b"##FASTA" in data  # far quicker than the pattern
    if may_have_sequences and (sequences := _SEQUENCES.search(data)):
        if late := _LATE_FEATURE.search(data, sequences.start()):  # as where files were joined
            place = line_after(data[: late.start()])
            notes.append(f"features from {place} on are left out; move them above the FASTA")
        data = data[: sequences.start() + 1]
    first = features.first_line(data)
    delimiter = reading.delimiter or ("\t" if b"\t" in first[0] else TABS_OR_SPACES)
    records = Records(data, delimiter, quoting=False)
    table = GffTable(records, _DECLARED.search(data, 0, first.start()), reading.format)
    table.notes += notes
    table.faults.add(
        records.counts[table.body] < ATTRIBUTES, "it lacks some of GFF's nine fields, between tabs"
    )
    return table


def write(stream: BinaryIO, result: Result) -> None:
    table = result.table
    if isinstance(table, GffTable) and table.is_gff3:
        stream.writelines(table.as_typed(result))
        return
    own: Iterable[Pairs]
    result = result.usable()
    if isinstance(table, GffTable):
        columns = [table.cells(column, result.rows).texts() for column in range(ATTRIBUTES)]
        own = table.attributes(result.rows)
    else:
        found = features.features_of(result, "GFF3", included_from=1)
        dots = ["."] * len(result.rows)
        # A site between two bases goes by the one on its left.
        ends = np.maximum(found.ends, 1)
        columns = [
            [quote(name.strip(), ".:^*$@!+?|") for name in found.sequences],
            dots,
            ["region"] * len(dots),
            *(list(map(str, each.tolist())) for each in (np.minimum(found.starts + 1, ends), ends)),
            [score or "." for score in found.scores or dots],
            [strand if strand in ("+", "-") else "." for strand in found.strands or dots],
            dots,
        ]
        own = ([("Name", name)] * (name != ".") for name in found.names or dots)
    stream.write(VERSION + b"\n")
    for *fields, pairs, added in zip(*columns, own, result.added_texts(), strict=True):
        stream.write("\t".join([*fields, _spelled(pairs + added) or "."]).encode() + b"\n")


def write_gtf(stream: BinaryIO, result: Result) -> None:
    table = result.table
    if not isinstance(table, GffTable) or table.is_gff3:
        raise WrongCallError("GTF needs a gene and a transcript for each row; write .gff3 or .bed")
    stream.writelines(table.as_typed(result))


def _spelled(pairs: Pairs) -> str:
    """Spell attributes as GFF3 does: escaped, with each key once and no value empty."""
    values: dict[str, list[str]] = {}
    for key, value in pairs:
        if value:
            values.setdefault(key, []).append(_RESERVED.sub(lambda c: f"%{ord(c[0]):02X}", value))
    return ";".join(f"{key}={','.join(each)}" for key, each in values.items())
