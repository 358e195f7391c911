"""Runs the command line, in this process or in its own."""

import contextvars
import io
import json
import signal
import subprocess
import sys
import time
import warnings
from typing import NamedTuple
from unittest import mock

import psutil

from cnfkit.commands.main import main
from support.places import ENVIRONMENT

HANDLED = signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGXCPU, signal.SIGALRM


class Run(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        return json.loads(self.out)


def run(*arguments, stdin=b""):
    """In this process, which is quick and keeps the oracle in place."""
    given = io.BufferedReader(io.BytesIO(stdin if isinstance(stdin, bytes) else stdin.encode()))
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    streams = {"stdin": io.TextIOWrapper(given), "stdout": out, "stderr": err}
    handlers = {number: signal.getsignal(number) for number in HANDLED}
    digits, hook = sys.get_int_max_str_digits(), sys.excepthook
    argv = ["cnfkit", *map(str, arguments)]
    with mock.patch.multiple(sys, argv=argv, **streams), warnings.catch_warnings():
        try:
            contextvars.copy_context().run(main)
        except SystemExit as end:
            status = end.code
        finally:
            sys.set_int_max_str_digits(digits)
            sys.excepthook = hook
            for number, handler in handlers.items():
                signal.signal(number, handler)
    return Run(status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def shell(line, cwd=None):
    done = subprocess.run(
        ["bash", "-c", line], capture_output=True, text=True, env=ENVIRONMENT, cwd=cwd, timeout=120
    )
    return Run(done.returncode, done.stdout, done.stderr)


def start(*arguments):
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, "-m", "cnfkit", *map(str, arguments)],
        stdout=pipe,
        stderr=pipe,
        text=True,
        # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def interrupt(*arguments, when=None, by=signal.SIGINT):
    """Signals the command once it is hard at work, and asserts that no process outlives it."""
    child = start(*arguments)
    watched = psutil.Process(child.pid)

    def is_busy():
        family = [watched, *watched.children(recursive=True)]
        return sum(member.cpu_times().user for member in family) > 0.7

    try:
        wait_until(when or is_busy)
        descendants = watched.children(recursive=True)
        child.send_signal(by)
        out, err = child.communicate(timeout=60)
    finally:
        child.kill()
    wait_until(lambda: not any(map(is_running, descendants)), 10)
    return Run(child.returncode, out, err)
