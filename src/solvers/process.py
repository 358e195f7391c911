"""Runs another program within a budget, and leaves nothing of it behind."""

import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, NamedTuple

from ..core.budget import Budget

_POLL_SECONDS = 0.05
_MOST_OUTPUT = 1 << 28


class Finished(NamedTuple):
    # None if the budget ran out, and we ended it.
    status: int | None
    output: bytes
    errors: bytes


class _Drain(threading.Thread):
    """Empties a pipe, so that the writer never blocks. Keeps a bounded part."""

    def __init__(self, pipe: IO[bytes] | None) -> None:
        super().__init__(daemon=True)
        assert pipe
        self._pipe = pipe
        self.kept = bytearray()
        self.start()

    def run(self) -> None:
        with self._pipe:
            while chunk := self._pipe.read(1 << 16):
                if len(self.kept) < _MOST_OUTPUT:
                    self.kept += chunk


def run_process(command: Sequence[str], budget: Budget, given: bytes = b"") -> Finished:
    with tempfile.TemporaryFile() as stdin:
        stdin.write(given)
        stdin.seek(0)
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            command, bufsize=0, stdin=stdin, stdout=pipe, stderr=pipe, start_new_session=True
        )
    try:
        drains = _Drain(process.stdout), _Drain(process.stderr)
        while process.poll() is None and not budget.exhausted():
            budget.report({})
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL_SECONDS)
        status = process.poll()
    finally:
        _end_group(process)
    for drain in drains:
        drain.join(1)  # A descendant that left the group may hold the pipe open for ever.
    return Finished(status, bytes(drains[0].kept), bytes(drains[1].kept))


def _end_group(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
