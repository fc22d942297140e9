"""Where a command's rows and its plot go. Nothing is written unless all the work succeeds."""

import io
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from unclash._cli.images import image_format, require_drawable
from unclash._cli.input_file import name_of, refusals
from unclash._cli.one_shot.flags import Job
from unclash._cli.progress import Progress
from unclash._files.disk.atomic import replacing
from unclash._files.formats import destination
from unclash._files.model.errors import WrongCallError
from unclash._files.model.result import Result
from unclash._files.model.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PIECE = 1 << 18  # bytes


class _Pieces(io.RawIOBase):
    """Keeps what is written in pieces, which fit into the memory that reading a file has freed."""

    def __init__(self) -> None:
        self.pieces: list[bytes] = []

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self.pieces.append(bytes(data))
        return len(self.pieces[-1])


class Output:
    """The destinations of one job. With `is_quiet`, standard output gets no rows."""

    def __init__(self, job: Job, *, is_quiet: bool) -> None:
        self.name = name_of(job.file)
        self._job, self._is_quiet = job, is_quiet
        self._is_piped = job.output == Path("-") or not sys.stdout.isatty()
        self._path = None if job.output == Path("-") else job.output
        self._piped, self._drafts, self._progress = _Pieces(), ExitStack(), Progress()
        self._check_destinations()

    @property
    def takes_rows(self) -> bool:
        """Whether rows go to a file or a pipe."""
        return self._path is not None or (self._is_piped and not self._is_quiet)

    @property
    def shows_rows(self) -> bool:
        """Whether rows are for a person at a terminal."""
        return not self.takes_rows and not self._is_quiet

    @contextmanager
    def working(self) -> Iterator[Progress]:
        """Surround the work. If it succeeds, the files appear and a pipe gets its rows."""
        with _exit_on_termination(), refusals(self.name), self._progress, self._drafts:
            yield self._progress
        for piece in self._piped.pieces:
            data = memoryview(piece)
            while data:  # an unbuffered stream may take only a part at a time
                data = data[sys.stdout.buffer.write(data) :]
        sys.stdout.flush()

    def require_no_loss(self, loss: str) -> None:
        """Refuse to write over the input, if that would lose something that `loss` names."""
        file, path = self._job.file, self._path
        if loss and path and file != "-" and path.exists() and path.samefile(file):
            raise WrongCallError(f"writing over it would lose {loss}; give -o a new name")

    def has_fixed_fields(self, table: Table) -> bool:
        """Whether the rows go to a format such as BED, whose readers expect no added column."""
        name = self._path.name if self._path else ""
        return self.takes_rows and destination.has_fixed_fields(table, name)

    def write(self, result: Result) -> None:
        """Write the rows to the pipe, or to a draft of the file. Requires `takes_rows`."""
        self._progress.step("Writing", 0.9)
        if self._path is None:
            with io.BufferedWriter(self._piped, PIECE) as stream:
                destination.write(stream, result, "")
            return
        with refusals(name_of(str(self._path))):
            draft = self._drafts.enter_context(replacing(self._path))
            destination.write(draft, result, self._path.name)

    def draw(self, figure: Callable[[], "Figure"]) -> None:
        """Write the figure to a draft of its file. Requires --plot."""
        assert self._job.plot is not None
        self._progress.step("Drawing", 0.95)
        from unclash import _plot

        draft = self._drafts.enter_context(replacing(self._job.plot))
        _plot.save(figure(), draft, image_format(self._job.plot))

    def _check_destinations(self) -> None:
        """Refuse a wrong path or format before any long work."""
        for path in filter(None, (self._path, self._job.plot)):
            with refusals(name_of(str(path))):
                if not path.absolute().parent.is_dir():
                    raise WrongCallError("its folder does not exist")
                if path is self._path:
                    destination.format_for(path.name)
                else:
                    require_drawable(path, "--plot")


@contextmanager
def _exit_on_termination() -> Iterator[None]:
    """Let SIGTERM unwind as Ctrl-C does, so that no draft of a file is left behind."""
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
