"""The algorithms behind `Schedule(engine=...)`."""

from collections.abc import Callable

from unclash._engines.blocked import Blocked
from unclash._engines.engine import Engine
from unclash._engines.forest import Forest
from unclash._engines.linearised import Linearised
from unclash._engines.linearised_worst_case import LinearisedWorstCase
from unclash._engines.monotonic_forest import MonotonicForest
from unclash._engines.naive import Naive

ENGINES: dict[str, Callable[[], Engine]] = {
    "blocked": Blocked,
    "forest": Forest,
    "monotonic-forest": MonotonicForest,
    "linearised": Linearised,
    "linearised-worst-case": LinearisedWorstCase,
    "naive": Naive,
}
