"""pandas' periods, which are stored as a count of them from 1970."""

import json
import re
from typing import NamedTuple

import pyarrow as pa

from unclash._files.model.cells import Ints
from unclash._files.model.errors import BadDataError, quoted

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
_IN_MONTHS = {"Y": 12, "A": 12, "Q": 3, "M": 1}
_UNITS = {"D": "D", "B": "D", "h": "h", "min": "m", "s": "s", "ms": "ms", "us": "us", "ns": "ns"}
_UNITS |= {"H": "h", "T": "m", "S": "s", "L": "ms", "U": "us", "N": "ns"}  # before pandas 2.2
_FREQUENCY = re.compile(r"^[0-9]*([A-Za-z]+?)E?(?:-([A-Z]{3}))?$")


class Periods(NamedTuple):
    starts: pa.Array  # the first instant of each, as text
    names: pa.Array  # as pandas shows them


def periods_in(field: pa.Field, column: pa.ChunkedArray) -> Periods | None:
    """The column's periods, if it has any. Until pandas is imported, only metadata say so."""
    metadata = field.metadata or {}
    if getattr(field.type, "extension_name", None) == "pandas.period":
        about, counts = field.type.__arrow_ext_serialize__(), column.combine_chunks().storage
    elif metadata.get(b"ARROW:extension:name") == b"pandas.period":
        about, counts = metadata.get(b"ARROW:extension:metadata", b""), column.combine_chunks()
    else:
        return None
    try:
        base, last = _FREQUENCY.findall(json.loads(about)["freq"])[0]
        texts = _texts(counts.cast(pa.int64()).fill_null(0).to_numpy(), base, last)
    except (ValueError, LookupError, TypeError):
        raise BadDataError(
            f"{quoted(field.name)} holds periods of a kind that is not known; "
            "convert them with pandas' to_timestamp"
        ) from None
    nulls = counts.is_null().to_numpy(zero_copy_only=False)
    return Periods(*(pa.array(each, pa.string(), mask=nulls) for each in texts))


def _texts(counts: Ints, base: str, last: str) -> tuple[list[str], list[str]]:
    """Each period's first instant and name. `last` is the month or day that ends a year or week."""
    if base == "W":  # week 1 is the first to end on or after Sunday, 4 January 1970
        last_days = 7 * counts - 4 + (_WEEKDAYS.index(last or "SUN") + 1) % 7
        days, ends = ((last_days - back).astype("M8[D]").astype(str).tolist() for back in (6, 0))
        return days, [f"{start}/{end}" for start, end in zip(days, ends, strict=True)]
    if base not in _IN_MONTHS:
        if base == "B":  # weekdays, from a Thursday
            counts = counts + (counts + 3) // 5 * 2
        times = counts.astype(f"M8[{_UNITS[base]}]")
        texts = (times.astype("M8[m]") if _UNITS[base] == "h" else times).astype(str).tolist()
        return texts, texts
    months = (counts * _IN_MONTHS[base] + _MONTHS.index(last or "DEC") - 11).astype("M8[M]")
    if base == "Q":
        names = [f"{1970 + count // 4}Q{count % 4 + 1}" for count in counts.tolist()]
    else:
        names = (months if base == "M" else counts.astype("M8[Y]")).astype(str).tolist()
    return months.astype("M8[D]").astype(str).tolist(), names
