"""A progress bar that appears only on a terminal, and only once the work has proved long."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    import rich.progress

PATIENCE = 0.5  # seconds before the bar appears


class Progress:
    def __init__(self) -> None:
        self._doing = ""
        self._done = 0.0  # from 0 to 1
        self._timer: threading.Timer | None = None
        self._bar: rich.progress.Progress | None = None
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer.join()
        if self._bar:
            self._bar.stop()

    def step(self, doing: str, done: float) -> None:
        self._doing, self._done = doing, done
        if self._timer is None and sys.stderr and sys.stderr.isatty():
            self._timer = threading.Timer(PATIENCE, self._appear)
            self._timer.start()
        self.advance(0)

    def advance(self, share: float) -> None:
        self._done += share
        if bar := self._bar:
            bar.update(bar.task_ids[0], description=self._doing, completed=self._done)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Take the bar away while something else is written to the terminal."""
        with self._lock:
            if self._bar:
                self._bar.stop()
            yield
            if self._bar:
                self._bar.start()

    def _appear(self) -> None:
        if sys.platform != "win32":
            # Were this thread or the bar's to take Ctrl-C, the main one would sleep on in a read.
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
        from rich import console, progress

        terminal = console.Console(stderr=True)
        if terminal.is_dumb_terminal:
            return
        bar = progress.Progress(
            progress.SpinnerColumn(),
            progress.TextColumn("{task.description:<14}"),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            console=terminal,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        with self._lock:
            bar.add_task(self._doing, total=1, completed=self._done)  # type: ignore[arg-type]
            bar.start()
            self._bar = bar
