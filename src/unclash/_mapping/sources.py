"""What a mapping can be built from: items, or columns."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from unclash._mapping.contents import Contents, Fields
from unclash._mapping.errors import key_name
from unclash._mapping.key_index import UserKey
from unclash._memory import numpy_allocates
from unclash._times.errors import shown
from unclash._times.forms import STANDARD
from unclash._times.kinds import MICROSECOND, Kind, measure
from unclash._times.placed import Placed, place_lists
from unclash._times.rule import Rule

if TYPE_CHECKING:
    from unclash._times.columns import Column


def unchecked_items(source: Any) -> Any:
    """The items of a mapping, or of anything else that `dict` takes. They are not yet checked."""
    if hasattr(source, "keys"):
        return (source if isinstance(source, Mapping) else dict(source)).items()
    return source


def no_item(item: object, error: Exception, value: str) -> Exception:
    """The error for an item that did not unpack. `value` says what should follow the key."""
    message = f"{shown(item)} is not an item; give (key, {value})"
    return (TypeError if isinstance(error, TypeError) else ValueError)(message)


class GivenItems:
    """The items of a bulk build, copied to two lists from anything that `dict` takes."""

    def __init__(self, contents: Contents, *sources: Any) -> None:
        self.keys: list[UserKey] = []
        self.fields: list[Fields] = []
        for source in sources:
            self._extend(contents, unchecked_items(source))

    def _extend(self, contents: Contents, items: Any) -> None:
        for item in items:
            try:
                key, value = item
            except (TypeError, ValueError) as error:
                raise no_item(item, error, "(start, end)") from None
            if type(value) is not tuple or len(value) != 2:
                value = contents.fields_of(key, value)
            self.keys.append(key)
            self.fields.append(value)

    def placed(self, rule: Rule) -> Placed:
        starts, ends = [fields[0] for fields in self.fields], [fields[1] for fields in self.fields]
        return place_lists(rule, starts, ends, namer(self.keys))


@numpy_allocates
def placed_columns(
    rule: Rule, starts: Any, ends: Any, keys: Any
) -> tuple[list[UserKey] | None, Placed]:
    from unclash._times.columns import Column, as_column, as_list
    from unclash._times.vectors import fault_in, place_columns

    starts, ends = as_column(starts, "starts"), as_column(ends, "ends")
    keys = None if keys is None else _key_list(keys, len(starts))
    name = namer(keys)
    rows = place_columns(rule, starts, ends, name)
    if len(rows.skipped):
        row = rows.skipped[0]
        raise ValueError(f"{name(row)}: {fault_in(rule, starts, ends, row)}")
    for column in (starts, ends):
        if isinstance(column, Column):
            _require_readable(column, name)
    if isinstance(starts, Column) and isinstance(ends, Column) and not rows.kept:
        if rows.axis.blurs_ends or starts.form.zone != ends.form.zone:
            rows = rows._replace(kept=list(zip(as_list(starts), as_list(ends), strict=True)))
        elif starts.form != STANDARD:
            rows = rows._replace(kept=[starts.form] * len(starts))
    # The ticks may be the user's own arrays, which another thread could change after the checks.
    starts, reaches = (
        memoryview(ticks.tobytes()).cast("q") for ticks in (rows.starts, rows.reaches)
    )
    return keys, rows._replace(starts=starts, reaches=reaches)


def _require_readable(column: "Column", name: Callable[[int], str]) -> None:
    """Refuse a time that Polars or Arrow holds, but that Python has no type to give back in."""
    if column.kind in (Kind.AWARE, Kind.CLOCK) and len(column):
        values = column.values
        finest = (values % MICROSECOND).argmax() if column.unit == 1 else 0
        for row in map(int, (finest, values.argmin(), values.argmax())):
            if measure(column.times(slice(row, row + 1))[0])[0] is not column.kind:
                way_out = ", or install pandas" if column.kind is Kind.AWARE else ""
                raise ValueError(
                    f"{name(row)}: {column.kind.value} in Python has no nanoseconds, nor a year "
                    f"past 9999, so this one could not be read back; round the column{way_out}"
                )


def _key_list(column: object, count: int) -> list[UserKey]:
    from unclash._times.columns import as_column, as_list, unwrap

    keys: Any = unwrap(column, "keys")
    if len(keys) != count:
        raise ValueError(f"there are {len(keys)} keys for {count} intervals; give one for each")
    if isinstance(keys, list):
        return keys
    # Where there are nanoseconds, `tolist` gives ints, and `to_list` outside pandas rounds.
    if hasattr(keys, "tolist"):
        return list(keys if keys.dtype.kind in "mM" else keys.tolist())
    if keys.dtype.is_temporal() and not keys.implementation.is_pandas():
        return as_list(as_column(column, "keys"))
    return list(keys.to_list())


def namer(keys: list[UserKey] | None) -> Callable[[int], str]:
    return lambda row: key_name(row if keys is None else keys[row])
