"""The algorithms behind `Schedule(engine=...)`."""

from collections.abc import Callable

from unclash._engines.blocked import Blocked
from unclash._engines.engine import Engine

ENGINES: dict[str, Callable[[], Engine]] = {
    "blocked": Blocked,
}
