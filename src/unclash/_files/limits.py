"""How much a file may ask of us. docs/files.md states each of these."""

MIB = 1 << 20

LINE_BYTES = 16 * MIB
EXPANSION = 100  # times the size of a compressed file, but within these:
LEAST_EXPANDED_BYTES, MOST_EXPANDED_BYTES = 128 * MIB, 1024 * MIB
COLUMNS = 100_000
JSON_DEPTH = 100
OCCURRENCES = 500_000
SECONDS_TO_NEXT_OCCURRENCE = 3
WORKBOOK_MEMORY_BYTES = 1792 * MIB


def in_words(size: int) -> str:
    return f"{size // MIB:,} MiB"
