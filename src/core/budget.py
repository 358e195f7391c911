"""The clock that every long loop polls."""

import math
from collections.abc import Callable, Mapping
from time import monotonic

from .errors import InputError, TimeLimitError

Figures = Mapping[str, int]


def require_seconds(seconds: float | None) -> None:
    if seconds is not None and not seconds >= 0:
        raise InputError(f"the time limit must be zero or more seconds, not {seconds}")


class Budget:
    """A time limit that can also be ended early, and a channel for progress.

    Compiled loops call `exhausted` every few milliseconds. Because it is Python code, the call
    also runs signal handlers and lets other threads take their turn.
    """

    def __init__(
        self,
        seconds: float | None = None,
        on_progress: Callable[[Figures], None] | None = None,
        ended: Callable[[], bool] = bool,
    ) -> None:
        require_seconds(seconds)
        self._deadline = math.inf if seconds is None else monotonic() + seconds
        self._on_progress = on_progress
        self._ended = ended
        self.stopped = False

    def stop(self) -> None:
        self.stopped = True

    def exhausted(self) -> bool:
        return self.stopped or monotonic() >= self._deadline or self._ended()

    def part(self, seconds: float | None = None) -> "Budget":
        """A budget that ends with this one at the latest, and reports no progress."""
        return Budget(seconds, ended=self.exhausted)

    def slices(self, count: int) -> "Budget":
        """A part that also ends after `count` reports of progress, so that runs repeat."""
        reports: list[Figures] = []
        return Budget(None, reports.append, lambda: len(reports) >= count or self.exhausted())

    def report(self, figures: Figures) -> None:
        if self._on_progress:
            self._on_progress(figures)

    def ran_out(self) -> TimeLimitError:
        return TimeLimitError("interrupted" if self.stopped else "the time limit was reached")

    def require_time(self) -> None:
        if self.exhausted():
            raise self.ran_out()
