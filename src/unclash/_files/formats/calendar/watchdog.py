"""A bound on the search for an occurrence, which may never end, as for the 30th of February."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from unclash._files.model import limits
from unclash._files.model.errors import BadDataError

T = TypeVar("T")


class Watchdog:
    """Gives up work that makes no progress.

    The limit is in processor time, so a busy machine does not use it up. Stalled work runs on in
    a daemon thread, so the caller should be about to exit.
    """

    _steps = 0
    _subject = ""

    def progress(self, subject: str | None = None) -> None:
        self._steps += 1
        self._subject = subject or self._subject

    def run(self, work: Callable[["Watchdog"], T]) -> T:
        outcome: Future[T] = Future()

        def attempt() -> None:
            try:
                outcome.set_result(work(self))
            except Exception as error:
                outcome.set_exception(error)

        threading.Thread(target=attempt, daemon=True).start()
        steps, since, patience = 0, time.process_time(), limits.SECONDS_TO_NEXT_OCCURRENCE
        while not wait([outcome], patience / 20).done:
            if steps != self._steps:
                steps, since = self._steps, time.process_time()
            elif time.process_time() - since > patience:
                raise BadDataError(
                    f"the search for the next occurrence of {self._subject} passed the limit of "
                    f"{patience} seconds; check that its rule can ever be met"
                )
        return outcome.result()
