"""Standard output and error, progress, and Ctrl-C."""

import os
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any

from ..core.budget import Budget, Figures
from ..core.errors import InputError
from ..formats.output import write_file

_QUIET_SECONDS, _REFRESH_SECONDS = 1.0, 0.2
_CLOSED_PIPE = 141


class _Progress:
    """One line on a terminal, which appears only once a run is long."""

    def __init__(self) -> None:
        self._live: Any = None
        self.start()

    def start(self) -> None:
        self._started = monotonic()
        self._due = self._started + _QUIET_SECONDS

    def show(self, figures: Figures) -> None:
        if monotonic() < self._due:
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if self._live is None:
            self._live = Live(
                console=Console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start()
        self._due = monotonic() + _REFRESH_SECONDS
        parts = [f"{name.replace('_', ' ')} {count:,}" for name, count in figures.items() if count]
        line = "  ".join([f"{monotonic() - self._started:.0f} s", *parts])
        self._live.update(Text(line, no_wrap=True, overflow="ellipsis"), refresh=True)

    def clear(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None


_progress = _Progress()


def note(message: str) -> None:
    _progress.clear()
    if sys.stderr:
        with suppress(OSError):
            print(message, file=sys.stderr)


def note_endless(solver: str, seconds: float | None) -> None:
    if solver == "walk" and seconds is None:
        note("note: walk never ends where there is no model; --timeout S gives it a limit")


def timed(seconds: float | None) -> Budget:
    """Make the budget before reading the input, so that the limit covers both."""
    _progress.start()
    return Budget(seconds, _progress.show if sys.stderr and sys.stderr.isatty() else None)


@contextmanager
def interruptible(budget: Budget) -> Iterator[Budget]:
    """Inside, Ctrl-C ends the budget so that the work so far is reported. A second one aborts."""

    def stop(*_: object) -> None:
        if budget.stopped:
            raise KeyboardInterrupt
        budget.stop()

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield budget
    finally:
        signal.signal(signal.SIGINT, before)
        _progress.clear()


def emit_bytes(chunks: Iterable[bytes], output: str | None, live: bool = False) -> None:
    """To the file, whole or not at all, or else to standard output. `live` flushes each chunk."""
    try:
        if output not in (None, "-"):
            write_file(str(output), chunks)
            return
        if sys.stdout is None:
            raise InputError("standard output is closed")
        for chunk in chunks:
            _progress.clear()
            sys.stdout.buffer.write(chunk)
            if live:
                sys.stdout.buffer.flush()
    except BrokenPipeError:
        sys.exit(_CLOSED_PIPE)
    finally:
        _flush_output()


def _flush_output() -> None:
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError as error:
        # Python flushes again on exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(_CLOSED_PIPE)
        raise InputError(f"cannot write it: {error.strerror}", "<stdout>") from None


def emit(lines: Iterable[str], output: str | None, live: bool = False) -> None:
    emit_bytes((f"{line}\n".encode(errors="backslashreplace") for line in lines), output, live)


def emit_json(document: object, output: str | None) -> None:
    import json

    emit([json.dumps(document)], output)
