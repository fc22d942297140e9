"""The weights and the pins of a bulk build."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from unclash._mapping import pickling
from unclash._mapping.contents import Fields
from unclash._mapping.key_index import UserKey
from unclash._planner.request import checked_terms
from unclash._planner.weights import are_plain
from unclash._weights.scalars import Weight

_WIDEST_EXPONENT = 10_000  # far beyond what any weight needs


class Terms(NamedTuple):
    """The checked weight and pin of each row."""

    weights: list[Weight]
    pinned: list[bool]
    selected: list[bool] | None = None  # this and `exponent` come from a stored planner
    exponent: int | None = None


def terms_of_fields(rows: list[Fields]) -> Terms:
    weights = [fields[2] if len(fields) > 2 else 1 for fields in rows]
    return Terms(weights, [len(fields) > 3 and fields[3] for fields in rows])


def terms_of_columns(keys: list[UserKey] | None, count: int, weights: Any, pinned: Any) -> Terms:
    weights = [1] * count if weights is None else _as_list(weights, "weights", count)
    pinned = [False] * count if pinned is None else _as_list(pinned, "pinned", count)
    return _checked(range(count) if keys is None else keys, weights, pinned)


def stored_terms(state: pickling.State) -> Terms:
    keys, weights, pinned, selected = pickling.lists_in(
        state, "keys", "weights", "pinned", "selected"
    )
    exponent = state["scale"]
    if exponent is not None and not (type(exponent) is int and abs(exponent) < _WIDEST_EXPONENT):
        raise ValueError("its scale is not an exponent")
    terms = _checked(keys, weights, pinned)
    return terms._replace(selected=selected, exponent=exponent)


def _as_list(column: object, name: str, count: int) -> list[Any]:
    from unclash._times.columns import unwrap

    values: Any = unwrap(column, name)
    if len(values) != count:
        raise ValueError(f"{name} has {len(values)} values for {count} rows; give one for each")
    if isinstance(values, list):
        return values
    if not hasattr(values, "tolist"):
        if str(values.dtype) not in ("Float16", "Float32") or values.null_count():
            return list(values.to_list())
        values = values.to_numpy()
    # With `tolist`, times would become ints, and a float32 would gain digits.
    is_narrow = values.dtype.kind == "f" and values.dtype.itemsize < 8
    return list(values if is_narrow or values.dtype.kind in "mM" else values.tolist())


def _checked(keys: Iterable[object], weights: list[Any], pinned: list[Any]) -> Terms:
    if are_plain(weights, pinned):
        return Terms(weights, pinned)
    pairs = list(map(checked_terms, keys, weights, pinned))
    return Terms([weight for weight, _ in pairs], [pin for _, pin in pairs])
