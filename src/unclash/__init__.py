"""Keep a largest clash-free set of intervals up to date while intervals come and go."""

from unclash._engines import engine as _engine
from unclash._select import select, select_rows

COMPILED: bool = not _engine.__file__.endswith((".py", ".pyc"))
"""Whether the compiled form runs."""

__all__ = ["COMPILED", "select", "select_rows"]
