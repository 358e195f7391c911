"""Runs another program within a budget, and leaves nothing of it behind."""

import os
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ..core.budget import Budget

_POLL_SECONDS = 0.05
MOST_OUTPUT = 1 << 28


class Finished(NamedTuple):
    # None if we ended it: the budget ran out, or it printed more than MOST_OUTPUT.
    status: int | None
    output: bytes
    errors: bytes


def run_process(command: Sequence[str], budget: Budget, given: bytes = b"") -> Finished:
    # Files, not pipes: a grandchild that keeps a pipe open would keep us waiting.
    with (
        tempfile.TemporaryFile() as stdin,
        tempfile.TemporaryFile() as stdout,
        tempfile.TemporaryFile() as stderr,
    ):
        stdin.write(given)
        stdin.seek(0)
        process = subprocess.Popen(
            command, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
        )
        try:
            while process.poll() is None and not budget.exhausted():
                if max(os.fstat(file.fileno()).st_size for file in (stdout, stderr)) > MOST_OUTPUT:
                    break
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
            status = process.poll()
        finally:
            _end_group(process)
        stdout.seek(0)
        stderr.seek(0)
        return Finished(status, b"" if status is None else stdout.read(), stderr.read(4096))


def _end_group(process: subprocess.Popen[bytes]) -> None:
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
